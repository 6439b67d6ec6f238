//! A subscription from our client to our publisher, over a session on loopback.

use std::error::Error;
use std::io::{Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::thread;
use std::time::{Duration, SystemTime};

use yang_models::ietf_datastores::Datastore::Operational;
use yang_models::ietf_interfaces::interfaces::Interface;
use yang_models::ietf_subscribed_notifications::{delete_subscription, establish_subscription};
use yang_models::netconf::{
    Client, ClientError, Reply, ServerEvent, ServerSession, SessionOptions,
};
use yang_models::push::publisher::{Origin, Recipient};
use yang_models::push::{Publisher, PublisherOptions, Receiver};
use yang_models::{Datastore, Notification};
use yang_runtime::Document;

type Result<T = ()> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const SESSION: u32 = 7;

const ESTABLISH: &str = r#"{"ietf-subscribed-notifications:establish-subscription": {
    "ietf-yang-push:datastore": "ietf-datastores:operational",
    "ietf-yang-push:datastore-xpath-filter": "/ietf-interfaces:interfaces",
    "ietf-yang-push:on-change": {}}}"#;

/// Each standard request adds an interface, and gets all data.
fn serve(mut socket: TcpStream) -> Result {
    let now = SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_000_000);
    let mut publisher = Publisher::new(
        PublisherOptions::new("pe1".parse()?),
        [(Operational, Datastore::default())],
    )?;
    let mut session = <ServerSession>::new(SESSION, &SessionOptions::new())?;
    // A small buffer splits each message.
    let mut buffer = [0; 7];
    loop {
        socket.write_all(&session.take_output())?;
        match session.next_event()? {
            None => match socket.read(&mut buffer)? {
                0 => return Err("the client did not close the session".into()),
                count => session.receive(&buffer[..count]),
            },
            Some(ServerEvent::Request(request)) => {
                session.reply(
                    &request.value,
                    publisher.answer(SESSION, &request.value, now),
                )?;
            }
            Some(ServerEvent::Standard(request)) => {
                let name = format!(
                    "eth{}",
                    request.value.message_id.as_deref().unwrap_or_default()
                );
                let add = |data: &mut Datastore| {
                    drop(data.interfaces.interface.insert(Interface::new(name)))
                };
                publisher.edit_with(&Operational, add, Origin::system(now), now)?;
                let data = publisher
                    .datastore(&Operational)
                    .cloned()
                    .unwrap_or_default();
                session.reply(&request.value, Reply::new(data))?;
            }
            Some(ServerEvent::Closed) => return Ok(socket.write_all(&session.take_output())?),
            Some(_) => {}
        }
        publisher.advance(now);
        while let Some(outgoing) = publisher.take(&Recipient::Session(SESSION), now) {
            session.notify(&outgoing.message)?;
        }
    }
}

#[test]
fn a_mirror_follows_the_publisher() -> Result {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let socket = TcpStream::connect(listener.local_addr()?)?;
    socket.set_read_timeout(Some(Duration::from_secs(60)))?;
    let server = thread::spawn(move || serve(listener.accept()?.0));

    let mut client = Client::connect(&socket, &socket)?;
    assert_eq!(client.hello().session_id, Some(SESSION));
    let id = client
        .call(establish_subscription::Input::from_json(ESTABLISH)?)?
        .unwrap()
        .id;
    let mut data = Datastore::default();
    for _ in 0..3 {
        data = client.get(None)?;
    }
    assert_eq!(data.interfaces.interface.len(), 3);

    let mut receiver = Receiver::<Datastore>::new();
    // The first state, and three changes.
    for _ in 0..4 {
        let message = client.notification::<Notification>()?;
        assert_eq!(message.warnings, []);
        receiver.receive_from("pe1", &message.value);
    }
    assert_eq!(receiver.mirror("pe1", id), Some(&data));

    client.call(delete_subscription::Input::new(id))?;
    assert!(matches!(
        client.call(delete_subscription::Input::new(id)),
        Err(ClientError::Refused(_))
    ));
    assert_eq!(client.waiting_notifications(), 0);
    client.close()?;
    server.join().expect("the server does not panic")
}
