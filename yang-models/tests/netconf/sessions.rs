//! Each side of a session, with the other played by hand.

use yang_dynamic::{Datastore, Notification, Rpc};
use yang_models::netconf::operations::{self, CloseSession, Commit, Get, GetData};
use yang_models::netconf::{
    ClientEvent, ClientSession, Deframer, ErrorTag, Framing, Hello, Reply, ServerEvent,
    ServerSession, SessionOptions,
};
use yang_models::{Header, MessageOf, Style, ietf_datastores};
use yang_runtime::{Document, ErrorKind, Result};

use crate::{NETCONF, PLANT, document, plant, rpc};

fn options() -> SessionOptions {
    SessionOptions::new().schema(plant())
}

fn hello(versions: &[&str], session_id: Option<u32>) -> Vec<u8> {
    let mut hello = Hello::new(versions.iter().copied());
    hello.session_id = session_id;
    framed(Framing::EndOfMessage, &hello.to_xml().unwrap())
}

fn framed(framing: Framing, message: &str) -> Vec<u8> {
    let mut out = Vec::new();
    framing.write(message.as_bytes(), &mut out).unwrap();
    out
}

fn client() -> ClientSession {
    let mut client = ClientSession::new(&options()).unwrap();
    client.receive(&hello(&[Hello::BASE_1_1], Some(4)));
    assert!(matches!(
        client.next_event(),
        Ok(Some(ClientEvent::Hello(_)))
    ));
    client
}

fn server(version: &str, options: &SessionOptions) -> ServerSession<Rpc> {
    let mut server = ServerSession::new(4, options).unwrap();
    server.receive(&hello(&[version], None));
    assert!(matches!(
        server.next_event(),
        Ok(Some(ServerEvent::Hello(_)))
    ));
    server.take_output();
    server
}

fn messages(framing: Framing, bytes: &[u8]) -> Vec<String> {
    let mut deframer = Deframer::new(framing, usize::MAX);
    deframer.receive(bytes);
    std::iter::from_fn(|| deframer.next_message().unwrap())
        .map(|message| String::from_utf8(message).unwrap())
        .collect()
}

pub fn leak() -> MessageOf<Notification> {
    let header = Header::new(Style::Netconf, "2026-01-01T00:00:00Z".parse().unwrap());
    MessageOf::new(
        header,
        document::<Notification>(r#"{"plant:leak":{"valve":"a"}}"#),
    )
}

#[test]
fn a_hello_is_asked_for_capabilities_by_their_short_names() {
    let hello = Hello::new([
        "\n urn:ietf:params:netconf:base:1.1?x=y\n",
        "urn:ietf:params:netconf:capability:with-defaults:1.0?basic-mode=trim&also-supported=explicit",
        "urn:ietf:params:netconf:capability:validate:1.0",
    ]);
    for name in [
        Hello::BASE_1_1,
        ":base:1.1",
        ":with-defaults",
        ":validate",
        ":validate:1.0",
    ] {
        assert!(hello.supports(name), "{name}");
    }
    for name in [
        Hello::BASE_1_0,
        ":with",
        ":validate:1.1",
        ":validate:1",
        "",
        "urn:ietf",
    ] {
        assert!(!hello.supports(name), "{name}");
    }
    assert_eq!(
        hello.parameter(":with-defaults", "also-supported"),
        Some("explicit")
    );
    assert_eq!(hello.parameter(":with-defaults", "basic"), None);
}

#[test]
fn both_sides_talk_a_byte_at_a_time_in_the_highest_common_version() -> Result<()> {
    let old = options().without_capability(Hello::BASE_1_1);
    for (of_client, of_server, is_chunked) in [
        (&options(), &options(), true),
        (&old, &options(), false),
        (&options(), &old, false),
    ] {
        let mut client = ClientSession::new(of_client)?;
        let mut server = ServerSession::<Rpc>::new(4, of_server)?;
        assert!(client.send(Get::default()).is_err());
        let (mut requests, mut events, mut is_closed) = (None, Vec::new(), false);
        for _ in 0..2 {
            let sent = client.take_output();
            assert_eq!(sent.starts_with(b"\n#"), is_chunked && requests.is_some());
            for byte in sent {
                server.receive(&[byte]);
                match server.next_event()? {
                    Some(ServerEvent::Request(request)) => {
                        server.notify(&leak())?;
                        let path = request.value.view().path();
                        let mut output = yang_dynamic::Output::new(plant(), &path)?;
                        output.set_at(
                            &path.join(&"/plant:litres".parse()?),
                            yang_runtime::NodeValue::leaf(9_u32),
                        )?;
                        server.reply(&request.value, Reply::new(output))?;
                    }
                    event => is_closed |= event == Some(ServerEvent::Closed),
                }
            }
            for byte in server.take_output() {
                client.receive(&[byte]);
                events.extend(client.next_event()?);
            }
            if requests.is_none() {
                requests = Some(client.send(document::<Rpc>(
                    r#"{"plant:site":{"valve":[{"id":"a","flush":{}}]}}"#,
                ))?);
                client.send(CloseSession::default())?;
            }
        }
        let [
            ClientEvent::Hello(hello),
            ClientEvent::Notification(notification),
            ClientEvent::Reply { xml, .. },
            ClientEvent::Reply { message_id, .. },
        ] = &events[..]
        else {
            panic!("{events:?}");
        };
        assert_eq!(
            (hello.session_id, &**message_id, is_closed),
            (Some(4), "2", true)
        );
        assert_eq!(
            MessageOf::decode(notification, client.read_options())?.value,
            leak()
        );
        // The request knows its schema.
        let output = requests
            .unwrap()
            .decode_reply(xml, &Default::default())?
            .value;
        assert_eq!(
            output.content.unwrap().to_json()?,
            r#"{"plant:site":{"valve":[{"id":"a","flush":{"litres":9}}]}}"#
        );
        client.end_of_input()?;
        server.end_of_input()?;
    }
    Ok(())
}

#[test]
fn hellos_that_do_not_agree_end_the_session() {
    let both = [Hello::BASE_1_0, Hello::BASE_1_1];
    for (first, words) in [
        (hello(&both, None), "session-id"),
        (
            hello(&["urn:ietf:params:netconf:base:2.0"], Some(1)),
            "in common",
        ),
        (b"Password: ]]>]]>".to_vec(), "no valid <hello>"),
        (
            framed(Framing::EndOfMessage, &crate::reply("<ok/>")),
            "no valid <hello>",
        ),
    ] {
        let mut client = ClientSession::new(&options()).unwrap();
        client.receive(&[first, hello(&both, Some(1))].concat());
        let error = client.next_event().unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(client.next_event(), Err(error.clone()));
        assert_eq!(client.send(Get::default()), Err(error));
    }
    let mut server = <ServerSession>::new(1, &options()).unwrap();
    server.receive(&hello(&both, Some(1)));
    assert!(
        server
            .next_event()
            .unwrap_err()
            .reason()
            .contains("session-id")
    );
    assert!(<ServerSession>::new(0, &options()).is_err());
    assert!(
        ClientSession::new(
            &both
                .into_iter()
                .fold(options(), SessionOptions::without_capability)
        )
        .is_err()
    );
}

#[test]
fn a_reply_finds_its_request() {
    let mut client = client();
    for _ in 0..3 {
        client.send(Commit::default()).unwrap();
    }
    let mut answer = |attribute: &str| {
        let xml = format!("<!-- a --><rpc-reply {NETCONF} {attribute}><ok a='\u{8}'/></rpc-reply>");
        client.receive(&framed(Framing::Chunked, &xml));
        match client.next_event()? {
            Some(ClientEvent::Reply { message_id, .. }) => {
                Ok::<_, yang_runtime::Error>((message_id, client.end_of_input().is_ok()))
            }
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(answer(r#"message-id="2""#), Ok(("2".into(), false)));
    assert_eq!(answer(""), Ok(("1".into(), false)));
    assert_eq!(answer(r#"message-id="3""#), Ok(("3".into(), true)));
    assert!(
        answer(r#"message-id="3""#)
            .unwrap_err()
            .reason()
            .contains("no request waits")
    );
}

#[test]
fn replies_go_out_in_the_order_of_the_requests() {
    let mut server = server(Hello::BASE_1_1, &options());
    let mut client = client();
    client.take_output();
    client
        .send(GetData::new(ietf_datastores::Datastore::Running))
        .unwrap();
    client
        .send(yang_models::ietf_yang_push::resync_subscription::Input::new(1))
        .unwrap();
    client.send(Commit::default()).unwrap();
    client.send(CloseSession::default()).unwrap();
    client.send(Commit::default()).unwrap();
    server.receive(&client.take_output());
    let mut events: Vec<_> = (0..3)
        .map(|_| server.next_event().unwrap().unwrap())
        .collect();
    server.notify(&leak()).unwrap();
    events.extend(std::iter::from_fn(|| server.next_event().unwrap()));
    let [
        ServerEvent::Standard(get),
        ServerEvent::Refused(_),
        ServerEvent::Standard(commit),
        ServerEvent::Closed,
    ] = &events[..]
    else {
        panic!("{events:?}");
    };
    server.reply(&commit.value, <Reply>::ok()).unwrap();
    assert!(server.reply(&commit.value, <Reply>::ok()).is_err());
    assert_eq!(server.take_output(), b"");
    server
        .reply(&get.value, Reply::new(document::<Datastore>("{}")))
        .unwrap();

    let sent = messages(Framing::Chunked, &server.take_output());
    let words = [
        r#"id="1"><data xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-nmda"/>"#,
        "operation-not-supported",
        "<leak",
        r#"id="3"><ok/>"#,
        r#"id="4"><ok/>"#,
    ];
    assert_eq!(sent.len(), words.len());
    for (message, words) in sent.iter().zip(words) {
        assert!(message.contains(words), "{message}");
    }
    assert!(server.notify(&leak()).is_err());
}

#[test]
fn a_faulty_request_is_answered_and_the_session_goes_on() {
    for (version, framing, malformed) in [
        (
            Hello::BASE_1_1,
            Framing::Chunked,
            ErrorTag::MalformedMessage,
        ),
        (
            Hello::BASE_1_0,
            Framing::EndOfMessage,
            ErrorTag::OperationFailed,
        ),
    ] {
        let mut server = server(version, &options());
        for (request, id, tag) in [
            (rpc("<get>"), Some("1"), malformed),
            (rpc("<get>\u{8}</get>"), Some("1"), malformed),
            (rpc("<get/>").replace("\"1\"", "\"\u{8}\""), None, malformed),
            ("hello".into(), None, malformed),
            (
                format!("<rpc {NETCONF}><get/></rpc>"),
                None,
                ErrorTag::MissingAttribute,
            ),
            (rpc("<halt/>"), Some("1"), ErrorTag::OperationNotSupported),
            (rpc("<get><x/></get>"), Some("1"), ErrorTag::UnknownElement),
            (
                rpc(r#"<get><x xmlns="urn:x"/></get>"#),
                Some("1"),
                ErrorTag::UnknownNamespace,
            ),
            (
                rpc("<kill-session><session-id>0</session-id></kill-session>"),
                Some("1"),
                ErrorTag::InvalidValue,
            ),
            (
                rpc(&format!("<inspect {PLANT}><x/></inspect>")),
                Some("1"),
                ErrorTag::UnknownElement,
            ),
        ] {
            server.receive(&framed(framing, &request));
            assert!(
                matches!(server.next_event(), Ok(Some(ServerEvent::Refused(_)))),
                "{request}"
            );
            let reply: Reply = document(&messages(framing, &server.take_output())[0]);
            assert_eq!(
                (reply.message_id.as_deref(), reply.errors[0].error_tag),
                (id, tag),
                "{request}"
            );
        }
        server.receive(&framed(framing, &rpc("<get/>")));
        let Ok(Some(ServerEvent::Standard(request))) = server.next_event() else {
            panic!()
        };
        assert_eq!(
            request.value.operation,
            operations::Rpc::Get(Get::default())
        );
    }
}

#[test]
fn a_request_that_is_too_large_is_told_so_once() {
    let mut server = server(Hello::BASE_1_1, &options().max_message_size(500));
    server.receive(b"\n#501\n");
    for _ in 0..2 {
        assert_eq!(server.next_event().unwrap_err().kind(), ErrorKind::Limit);
    }
    let sent = messages(Framing::Chunked, &server.take_output());
    assert!(
        matches!(&sent[..], [only] if only.contains("too-big")),
        "{sent:?}"
    );
}
