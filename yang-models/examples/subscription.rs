//! A router publishes its interfaces, and a collector mirrors them, over TCP on loopback.
//!
//! The collector switches the envelope on and subscribes. The router loses one message on purpose,
//! and the collector sees the gap and asks for a resync.

use std::error::Error;
use std::io::{self, BufRead, BufReader, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, SystemTime};

use yang_models::ietf_datastores::Datastore::Operational;
use yang_models::ietf_interfaces::interfaces::{Interface, interface::OperStatus};
use yang_models::ietf_subscribed_notifications::establish_subscription::Output;
use yang_models::netconf::{Reply, Request, RpcError};
use yang_models::push::publisher::{Origin, Recipient};
use yang_models::push::{Publisher, PublisherOptions, Receiver};
use yang_models::{Datastore, Message, Rpc, ietf_yang_push::resync_subscription};
use yang_runtime::Document;

type Result<T = ()> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const HOSTNAME: &str = "pe1.example.net";
const SESSION: u32 = 1;
const LOST_NUMBER: u32 = 3;
const PAUSE: Duration = Duration::from_millis(200);
const LINK_EVENTS: [(&str, OperStatus); 5] = [
    ("eth0", OperStatus::Up),
    ("eth1", OperStatus::Up),
    ("eth0", OperStatus::Down),
    ("eth2", OperStatus::Testing),
    ("eth0", OperStatus::Up),
];

const ENABLE: &str = r#"{"ietf-yp-notification:enable-notif-envelope": {
    "enable-notification-envelope": true}}"#;
const ESTABLISH: &str = r#"{"ietf-subscribed-notifications:establish-subscription": {
    "ietf-yang-push:datastore": "ietf-datastores:operational",
    "ietf-yang-push:datastore-xpath-filter": "/ietf-interfaces:interfaces",
    "ietf-yang-push:on-change": {"dampening-period": 5}}}"#;

fn main() -> Result {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let socket = TcpStream::connect(listener.local_addr()?)?;
    let router = thread::spawn(move || router(listener.accept()?.0));
    let mirror = collector(socket)?;
    let source = router.join().expect("the router does not panic")?;
    assert_eq!(mirror, Some(source));
    println!("The mirror equals the router's data.");
    Ok(())
}

/// One document is one line of XML.
fn send(mut socket: &TcpStream, document: &impl Document) -> Result {
    Ok(socket.write_all((document.to_xml()? + "\n").as_bytes())?)
}

/// Serves one session until it ends, with a link event whenever all is quiet. Gives its data.
fn router(socket: TcpStream) -> Result<Datastore> {
    let options = PublisherOptions::new(HOSTNAME.parse()?);
    let mut publisher = Publisher::new(options, [(Operational, Datastore::default())])?;
    let (sender, requests) = mpsc::channel::<io::Result<String>>();
    let mut lines = BufReader::new(socket.try_clone()?).lines();
    thread::spawn(move || lines.try_for_each(|line| sender.send(line)));

    let mut events = LINK_EVENTS.into_iter();
    loop {
        let due = publisher.next_call();
        let wait = due.map(|due| due.duration_since(SystemTime::now()).unwrap_or_default());
        let request = requests.recv_timeout(wait.unwrap_or(PAUSE));
        let now = SystemTime::now();
        match request {
            Ok(line) => {
                let request = Request::from_xml(line?)?;
                send(&socket, &publisher.answer(SESSION, &request, now))?;
            }
            Err(RecvTimeoutError::Disconnected) => break,
            Err(_) if due.is_some() => publisher.advance(now),
            Err(_) if publisher.subscriptions().subscription.is_empty() => {}
            Err(_) => {
                let Some((name, status)) = events.next() else {
                    continue;
                };
                println!("router:    {name} is {status}");
                let mut interface = Interface::new(name.into());
                interface.oper_status = Some(status);
                let set = |data: &mut Datastore| drop(data.interfaces.interface.insert(interface));
                publisher.edit_with(&Operational, set, Origin::system(now), now)?;
            }
        }
        while let Some(outgoing) = publisher.take(&Recipient::Session(SESSION), now) {
            match outgoing.message.header.sequence_number {
                Some(LOST_NUMBER) => println!("router:    message {LOST_NUMBER} gets lost"),
                _ => send(&socket, &outgoing.message)?,
            }
        }
    }
    publisher.close_session(SESSION, SystemTime::now());
    Ok(publisher
        .datastore(&Operational)
        .cloned()
        .unwrap_or_default())
}

/// Subscribes, and follows the messages until its mirror shows the last link event.
fn collector(socket: TcpStream) -> Result<Option<Datastore>> {
    socket.set_read_timeout(Some(Duration::from_secs(10)))?;
    send(&socket, &Request::new("enable", Rpc::from_json(ENABLE)?))?;
    send(
        &socket,
        &Request::new("establish", Rpc::from_json(ESTABLISH)?),
    )?;

    let mut receiver = Receiver::<Datastore>::new();
    for line in BufReader::new(&socket).lines() {
        let line = line?;
        if line.starts_with("<rpc-reply") {
            println!("collector: {}", outcome(&line)?);
            continue;
        }
        let message = Message::from_xml(&line)?;
        let receipt = receiver.receive(&message);
        let mirror = receipt
            .subscription
            .and_then(|id| receiver.mirror(HOSTNAME, id));
        let number = message.header.sequence_number.unwrap_or_default();
        let shown = mirror.map_or("not to be trusted".into(), summary);
        println!(
            "collector: message {number}, {:?}; mirror: {shown}",
            receipt.arrival
        );
        for id in receipt.distrusted {
            send(
                &socket,
                &Request::new("resync", resync_subscription::Input::new(id)),
            )?;
        }
        if shown == "[eth0 up, eth1 up, eth2 testing]" {
            return Ok(mirror.cloned());
        }
    }
    Ok(None)
}

/// Of the three operations, only `establish-subscription` has an output.
fn outcome(reply: &str) -> Result<String> {
    let first = |mut errors: Vec<RpcError>| errors.remove(0);
    if let Ok(reply) = Reply::<Output>::from_xml(reply)
        && let Some(output) = reply.into_result().map_err(first)?
    {
        return Ok(format!("subscribed with id {}", output.id));
    }
    let reply: Reply = Reply::from_xml(reply)?;
    let name = reply.message_id.clone().unwrap_or_default();
    reply.into_result().map_err(first)?;
    Ok(format!("{name} is ok"))
}

fn summary(data: &Datastore) -> String {
    let interfaces = data.interfaces.interface.iter();
    let states = interfaces
        .filter_map(|interface| Some(format!("{} {}", interface.name, interface.oper_status?)));
    format!("[{}]", states.collect::<Vec<_>>().join(", "))
}
