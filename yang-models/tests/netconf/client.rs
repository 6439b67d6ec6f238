//! The blocking client, against a script of what a server sends.

use std::collections::VecDeque;
use std::io::{self, Read};

use yang_dynamic::{Datastore, Notification};
use yang_models::ietf_datastores::Datastore::Operational;
use yang_models::netconf::operations::{GetData, Source};
use yang_models::netconf::{Client, ClientError, Hello, SessionOptions};
use yang_runtime::{Document, Filter};

use crate::sessions::leak;
use crate::{NETCONF, PLANT, document, plant};

/// Gives one message or error for each read.
struct Script(VecDeque<Result<String, io::ErrorKind>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.0.pop_front().transpose()?.unwrap_or_default();
        bytes.as_bytes().read(buffer)
    }
}

fn reply(id: u32, content: &str) -> Result<String, io::ErrorKind> {
    Ok(format!(
        r#"<rpc-reply {NETCONF} message-id="{id}">{content}</rpc-reply>]]>]]>"#
    ))
}

fn connect(
    script: impl IntoIterator<Item = Result<String, io::ErrorKind>>,
    sent: &mut Vec<u8>,
) -> Client<Script, &mut Vec<u8>> {
    let mut hello = Hello::new([Hello::BASE_1_0]);
    hello.session_id = Some(4);
    let script = [Ok(hello.to_xml().unwrap() + "]]>]]>")]
        .into_iter()
        .chain(script);
    Client::connect_with(
        Script(script.collect()),
        sent,
        &SessionOptions::new().schema(plant()),
    )
    .unwrap()
}

#[test]
fn data_is_read_among_notifications() {
    let site = format!("<site {PLANT}><rpm>7</rpm></site>");
    let event = || Ok(leak().to_xml().unwrap() + "]]>]]>");
    let nmda =
        format!(r#"<data xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-nmda">{site}</data>"#);
    let script = [
        event(),
        Err(io::ErrorKind::Interrupted),
        reply(1, &format!("<data>{site}</data>")),
        reply(2, &nmda),
        event(),
        reply(3, "<ok/>"),
    ];
    let mut sent = Vec::new();
    let mut client = connect(script, &mut sent);
    let filter = Filter::xpath("/plant:site".parse().unwrap());
    assert_eq!(
        client
            .get_config::<Datastore>(Source::Running, Some(&filter))
            .unwrap(),
        document(&site)
    );
    assert_eq!(
        client.read::<Datastore>(GetData::new(Operational)).unwrap(),
        document(&site)
    );
    assert_eq!(client.waiting_notifications(), 1);
    for _ in 0..2 {
        assert_eq!(client.notification::<Notification>().unwrap().value, leak());
    }
    client.close().unwrap();
    assert!(
        String::from_utf8(sent)
            .unwrap()
            .contains(r#"xmlns:p="urn:example:plant""#)
    );
}

#[test]
fn a_failed_commit_is_an_error_and_warnings_can_be_seen() {
    let results = |severity| {
        format!(
            "<results><rpc-error><error-severity>{severity}</error-severity><error-message>\nlocked\n</error-message></rpc-error></results><ok/>"
        )
    };
    let mut sent = Vec::new();
    let mut client = connect(
        [reply(1, &results("error")), reply(2, &results("warning"))],
        &mut sent,
    );
    assert_eq!(
        client.commit().unwrap_err().to_string(),
        "the server refused: operation-failed: locked"
    );
    client.commit().unwrap();
    assert_eq!(client.device_warnings().len(), 1);
    assert_ne!(client.warnings(), []);
}

#[test]
fn a_late_reply_is_not_taken_for_the_next() {
    let mut sent = Vec::new();
    let mut client = connect(
        [
            Err(io::ErrorKind::TimedOut),
            reply(1, "<ok/>"),
            reply(2, "<rpc-error/>"),
        ],
        &mut sent,
    );
    assert!(
        matches!(client.commit(), Err(ClientError::Io(error)) if error.kind() == io::ErrorKind::TimedOut)
    );
    assert!(matches!(client.commit(), Err(ClientError::Refused(_))));
}

#[test]
fn the_end_of_the_stream_is_an_error() {
    let mut sent = Vec::new();
    let error = connect([Ok("<rpc-reply".into())], &mut sent)
        .commit()
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the stream ends in the middle of a message"
    );
    let error = Client::connect(io::empty(), io::sink()).unwrap_err();
    assert_eq!(error.to_string(), "the stream ends before the peer's hello");
}

#[test]
fn the_format_of_a_schema_is_named_where_the_server_has_several() {
    let ambiguous = "<rpc-error><error-app-tag>data-not-unique</error-app-tag></rpc-error>";
    let mut sent = Vec::new();
    let mut client = connect(
        [reply(1, ambiguous), reply(2, "<data>module a {}</data>")],
        &mut sent,
    );
    assert_eq!(
        client.get_schema("a", Some("2026-01-01")).unwrap(),
        "module a {}"
    );
    assert_eq!(
        String::from_utf8(sent)
            .unwrap()
            .matches(":yang</format>")
            .count(),
        1
    );
}
