//! A NETCONF client and server on tokio.
//!
//! They talk through a pipe in memory here. A TLS stream or the channel of an SSH library serves
//! just as well, as the sessions only take and give bytes.

use std::error::Error;

use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use yang_models::ietf_interfaces::interfaces::Interface;
use yang_models::netconf::operations::{
    CloseSession, EditConfig, EditTarget, GetConfig, Rpc, Source,
};
use yang_models::netconf::{
    ClientEvent, ClientSession, ErrorTag, Reply, RpcError, ServerEvent, ServerSession,
    SessionOptions,
};
use yang_models::{Datastore, SCHEMA};
use yang_runtime::{ConfigEdit, Document, ReadOptions};

type Result<T = ()> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

fn main() -> Result {
    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    let (near, far) = tokio::io::duplex(64 << 10);
    let server = runtime.spawn(serve(far));
    let running = runtime.block_on(add_interface(near, "eth0"))?;
    runtime.block_on(server)??;
    assert!(running.interfaces.interface.contains_key("eth0"));
    println!("{}", running.to_json()?);
    Ok(())
}

/// Sends three requests at once, and gives the configuration that the second one reads.
async fn add_interface(
    mut stream: impl AsyncRead + AsyncWrite + Unpin,
    name: &str,
) -> Result<Datastore> {
    let mut wanted = Datastore::default();
    wanted
        .interfaces
        .interface
        .insert(Interface::new(name.into()));
    let edit = ConfigEdit::between(&Datastore::default(), &wanted)?;

    let mut session = ClientSession::new(&SessionOptions::new())?;
    let (mut running, mut buffer) = (None, [0; 4096]);
    loop {
        stream.write_all(&session.take_output()).await?;
        stream.flush().await?;
        match session.next_event()? {
            None => match stream.read(&mut buffer).await? {
                0 => break session.end_of_input()?,
                count => session.receive(&buffer[..count]),
            },
            Some(ClientEvent::Hello(_)) => {
                session.send(EditConfig::new(EditTarget::Running, &edit)?)?;
                session.send(GetConfig::new(Source::Running))?;
                session.send(CloseSession::default())?;
            }
            Some(ClientEvent::Reply { xml, .. }) => {
                let reply = Reply::<Datastore>::decode(&xml, session.read_options())?.value;
                let data = reply.into_result().map_err(|mut errors| errors.remove(0))?;
                running = data.or(running);
            }
            Some(_) => {}
        }
    }
    Ok(running.ok_or("no reply had data")?)
}

/// Serves one session, with `get-config` and `edit-config` on one datastore.
async fn serve(mut stream: impl AsyncRead + AsyncWrite + Unpin) -> Result {
    let options =
        SessionOptions::new().capability("urn:ietf:params:netconf:capability:writable-running:1.0");
    let mut session = <ServerSession>::new(1, &options)?;
    let (mut running, mut buffer) = (Datastore::default(), [0; 4096]);
    loop {
        let event = session.next_event();
        stream.write_all(&session.take_output()).await?;
        stream.flush().await?;
        match event? {
            None => match stream.read(&mut buffer).await? {
                0 => return Ok(session.end_of_input()?),
                count => session.receive(&buffer[..count]),
            },
            Some(ServerEvent::Standard(request)) => {
                let reply = answer(&request.value.operation, &mut running);
                session.reply(
                    &request.value,
                    reply.unwrap_or_else(|error| Reply::faults(&error)),
                )?;
            }
            Some(ServerEvent::Request(request)) => {
                session.reply(&request.value, not_supported())?
            }
            Some(ServerEvent::Closed) => return Ok(()),
            Some(_) => {}
        }
    }
}

fn answer(operation: &Rpc, running: &mut Datastore) -> yang_runtime::Result<Reply> {
    match operation {
        Rpc::GetConfig(get) if get.source() == Some(&Source::Running) => {
            let selected = get.filter()?.map(|filter| filter.select(running));
            Ok(Reply::new(selected.unwrap_or_else(|| Ok(running.clone()))?))
        }
        Rpc::EditConfig(edit) if edit.target() == Some(&EditTarget::Running) => {
            edit.edit(&SCHEMA, &ReadOptions::strict())?
                .value
                .apply(running)?;
            Ok(Reply::ok())
        }
        _ => Ok(not_supported()),
    }
}

fn not_supported() -> Reply {
    Reply::error(RpcError::new(ErrorTag::OperationNotSupported))
}

#[test]
fn the_client_reads_what_it_wrote() -> Result {
    main()
}
