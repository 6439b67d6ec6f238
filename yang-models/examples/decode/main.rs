//! Reads any YANG-Push document and prints it in another encoding.
//!
//! ```text
//! cargo run -p yang-models --example decode -- message.json --to xml
//! ```

#[cfg(test)]
mod tests;
mod types;

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use yang_runtime::{ErrorKind, WriteOptions};

const USAGE: &str = "\
usage: decode FILE [--to json|xml|cbor|cbor-sid] [--strict] [--lossy]

Reads a notification in any header, an RPC, a reply, an error, an instance-data file or plain
data, in XML, JSON or CBOR. FILE may be - for standard input. Warnings go to standard error.

  --to      the encoding to print; the default is json
  --strict  refuse what the standards do not allow, instead of warning
  --lossy   guess the new encoding of data whose modules are not known

Exit status: 0 if it was printed, 1 if it is invalid or cannot be converted, 2 for a wrong
command line or a file that cannot be read.";

struct Command {
    file: PathBuf,
    to: WriteOptions,
    is_xml: bool,
    is_text: bool,
    strict: bool,
}

/// The exit status, and what to say.
type Failure = (u8, String);

/// `None` asks for help.
fn parse(arguments: impl IntoIterator<Item = OsString>) -> Result<Option<Command>, String> {
    let (mut file, mut to, mut strict, mut lossy) = (None, String::from("json"), false, false);
    let mut arguments = arguments.into_iter();
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "-h" | "--help" => return Ok(None),
            "--strict" => strict = true,
            "--lossy" => lossy = true,
            "--to" => {
                let value = arguments.next().ok_or("--to needs an encoding")?;
                to = value.to_string_lossy().into();
            }
            other if other.starts_with("--to=") => to = other["--to=".len()..].into(),
            other if other.starts_with('-') && other != "-" => {
                return Err(format!("there is no option {other}"));
            }
            _ if file.is_some() => return Err("only one FILE can be given".into()),
            _ => file = Some(PathBuf::from(&argument)),
        }
    }
    let options = match &*to {
        "json" => WriteOptions::json().indent(2),
        "xml" => WriteOptions::xml().indent(2),
        "cbor" => WriteOptions::cbor(),
        "cbor-sid" => WriteOptions::cbor_sid(),
        other => return Err(format!("there is no encoding {other:?}")),
    };
    let options = options.schema(&yang_models::push::TRANSPORTS);
    Ok(Some(Command {
        file: file.ok_or("FILE is missing")?,
        to: if lossy { options.lossy() } else { options },
        is_xml: to == "xml",
        is_text: !to.starts_with("cbor"),
        strict,
    }))
}

/// The converted document. `warn` gets each warning.
fn convert(command: &Command, bytes: &[u8], mut warn: impl FnMut(&str)) -> Result<Vec<u8>, String> {
    if bytes.trim_ascii().is_empty() {
        return Err("it is empty".into());
    }
    let read = types::read(bytes, command.strict).map_err(|error| error.to_string())?;
    for warning in &read.warnings {
        warn(&format!("{:?}: {warning}", warning.kind()));
    }
    let document = match read.unframed {
        Some(content) if !command.is_xml => {
            warn("NETCONF's framing exists only in XML, so this is what it holds");
            content
        }
        _ => read.document,
    };
    let mut out = Vec::new();
    let written = document.encode(&mut out, &command.to);
    written.map_err(|error| match error.kind() {
        ErrorKind::Unwritable => format!("{error}\n--lossy guesses where it can"),
        _ => error.to_string(),
    })?;
    if command.is_text && !out.ends_with(b"\n") {
        out.push(b'\n');
    }
    Ok(out)
}

fn run() -> Result<Vec<u8>, Failure> {
    let parsed = parse(std::env::args_os().skip(1));
    let Some(command) = parsed.map_err(|reason| (2, format!("{reason}\n\n{USAGE}")))? else {
        return Ok(format!("{USAGE}\n").into());
    };
    let (name, mut bytes) = (command.file.display(), Vec::new());
    let loaded = match command.file.as_os_str() == "-" {
        true => io::stdin().read_to_end(&mut bytes),
        false => {
            std::fs::File::open(&command.file).and_then(|mut file| file.read_to_end(&mut bytes))
        }
    };
    loaded.map_err(|error| (2, format!("{name}: {error}")))?;
    convert(&command, &bytes, |warning| eprintln!("warning: {warning}"))
        .map_err(|reason| (1, format!("{name}: {reason}")))
}

fn main() -> ExitCode {
    let printed = run().and_then(|out| match io::stdout().write_all(&out) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err((2, error.to_string())),
        _ => Ok(()),
    });
    let Err((status, reason)) = printed else {
        return ExitCode::SUCCESS;
    };
    eprintln!("error: {reason}");
    ExitCode::from(status)
}
