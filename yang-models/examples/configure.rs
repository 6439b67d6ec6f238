//! Describes eth0 and deletes eth1, on the device behind a command: `configure ssh -s pe1 netconf`.

use std::error::Error;
use std::process::{Command, Stdio};

use yang_models::Datastore;
use yang_models::netconf::Client;
use yang_models::netconf::operations::{EditTarget, Source};
use yang_runtime::ConfigEdit;

fn main() -> Result<(), Box<dyn Error>> {
    configure(&std::env::args().skip(1).collect::<Vec<_>>())
}

pub fn configure(command: &[String]) -> Result<(), Box<dyn Error>> {
    let (program, arguments) = command.split_first().ok_or("usage: configure COMMAND...")?;
    let mut command = Command::new(program);
    let command = command.args(arguments).stdin(Stdio::piped());
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    let (reader, writer) = (child.stdout.take(), child.stdin.take());
    let mut client = Client::connect(reader.ok_or("no stdout")?, writer.ok_or("no stdin")?)?;

    let old: Datastore = client.get_config(Source::Running, None)?;
    let mut new = old.clone();
    let interfaces = &mut new.interfaces.interface;
    interfaces.get_mut("eth0").ok_or("no eth0")?.description = Some("uplink".into());
    interfaces.remove("eth1");

    client.edit_config(EditTarget::Candidate, &ConfigEdit::between(&old, &new)?)?;
    client.commit()?;
    client.close()?;
    child.wait()?;
    Ok(())
}
