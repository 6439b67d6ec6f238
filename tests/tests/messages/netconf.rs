//! `<rpc>`, `<rpc-reply>` and instance-data files.

use yang_models::ietf_subscribed_notifications::establish_subscription;
use yang_models::ietf_yang_instance_data::InstanceDataSet;
use yang_models::ietf_yang_push::EstablishSubscriptionDatastoreErrorInfo as Hints;
use yang_models::netconf::{ErrorTag, ErrorType, Reply, Request, RpcError};
use yang_runtime::{Document, ErrorKind, ReadOptions, WarningKind, WriteOptions};
use yang_tests::router::acme_router::{ports::port::reset, reboot};
use yang_tests::router::{self, Datastore, Rpc};

use crate::{kinds, lenient, strict};

const NETCONF: &str = r#"xmlns="urn:ietf:params:xml:ns:netconf:base:1.0""#;
const REBOOT: &str = r#"<reboot xmlns="urn:acme:router"><delay>1</delay></reboot>"#;
const RESET: &str = r#"<ports xmlns="urn:acme:router"><port><name>a</name><reset><delay>1</delay></reset></port></ports>"#;
const CLASS: &str = "<error-type>application</error-type><error-tag>in-use</error-tag>";

fn rpc(content: &str) -> String {
    format!(r#"<rpc {NETCONF} message-id="1">{content}</rpc>"#)
}

fn reply(content: &str) -> String {
    format!(r#"<rpc-reply {NETCONF} message-id="1">{content}</rpc-reply>"#)
}

fn action(content: &str) -> String {
    rpc(&format!(
        r#"<action xmlns="urn:ietf:params:xml:ns:yang:1">{content}</action>"#
    ))
}

fn rpc_error(severity: &str, rest: &str) -> String {
    format!("<rpc-error>{CLASS}<error-severity>{severity}</error-severity>{rest}</rpc-error>")
}

#[track_caller]
fn comes_back<T: Document>(xml: &str) -> T {
    let value: T = strict(xml).unwrap();
    assert_eq!(value.to_xml().unwrap(), xml);
    value
}

/// The error that a client reads when a server refuses `request`.
fn refusal(request: &str) -> (Option<String>, RpcError) {
    let error = strict::<Request<Rpc>>(request).unwrap_err();
    let answer = Reply::<Datastore>::faults(&error).answering_bytes(request.as_bytes());
    let mut read: Reply<Datastore> = strict(answer.to_xml().unwrap()).unwrap();
    (read.message_id, read.errors.remove(0))
}

#[test]
fn an_rpc_holds_its_operation() {
    let request: Request<Rpc> = comes_back(&rpc(REBOOT));
    let input = reboot::Input {
        delay: Some(1),
        ..Default::default()
    };
    assert_eq!(request, Request::new("1", input.into()));
    assert_eq!(request.to_json().unwrap_err().kind(), ErrorKind::Unwritable);
}

#[test]
fn an_action_stands_in_its_element() {
    let request: Request<Rpc> = comes_back(&action(RESET));
    assert!(matches!(&request.operation, Rpc::Reset(reset) if reset.port_name == "a"));
    for misplaced in [rpc(RESET), action(REBOOT)] {
        assert_eq!(
            strict::<Request<Rpc>>(&misplaced).unwrap_err().kind(),
            ErrorKind::Shape
        );
    }
    assert_eq!(lenient::<Request<Rpc>>(rpc(RESET)).value, request);
}

#[test]
fn unknown_operations_are_written_back() {
    for xml in [rpc(REBOOT), action(RESET)] {
        let request = lenient::<Request>(&xml).value;
        assert!(matches!(request.operation, yang_models::Rpc::Unknown(_)));
        assert_eq!(
            lenient::<Request<Rpc>>(request.to_xml().unwrap()).value,
            strict(&xml).unwrap()
        );
    }
}

#[test]
fn a_reply_returns_the_attributes() {
    let attributes =
        r#"message-id="&lt;1" xmlns:ex="urn:ex" ex:user="fred &amp; co" xml:lang="de" plain="""#;
    let request: Request<Rpc> = comes_back(&format!("<rpc {NETCONF} {attributes}>{REBOOT}</rpc>"));
    let expected = format!("<rpc-reply {NETCONF} {attributes}><ok/></rpc-reply>");
    assert_eq!(
        <Reply>::ok().answering(&request).to_xml().unwrap(),
        expected
    );
    comes_back::<Reply>(&expected);
}

#[test]
fn netconf_may_have_a_prefix() {
    let prefixed = NETCONF.replace("xmlns", "xmlns:nc");
    let xml = format!(r#"<nc:rpc {prefixed} message-id="1">{REBOOT}</nc:rpc>"#);
    let request: Request<Rpc> = strict(xml).unwrap();
    assert_eq!(
        strict::<Request<Rpc>>(request.to_xml().unwrap()).unwrap(),
        request
    );
}

#[test]
fn attributes_that_xml_cannot_have_are_refused() {
    for (name, value) in [
        ("a b", ""),
        ("x:y", ""),
        ("message-id", "2"),
        ("xmlns", "u"),
        ("a", "\0"),
    ] {
        let mut request = Request::new("1", reboot::Input::default());
        request.attributes.push((name.into(), value.into()));
        assert_eq!(
            request.to_xml().unwrap_err().kind(),
            ErrorKind::Unwritable,
            "{name}"
        );
    }
}

#[test]
fn each_bad_request_gets_its_error() {
    let (id, error) = refusal(&format!("<rpc {NETCONF}>{REBOOT}</rpc>"));
    assert_eq!(
        (id, error.error_type, error.error_tag),
        (None, ErrorType::Rpc, ErrorTag::MissingAttribute)
    );
    assert_eq!(
        error.error_info.bad_attribute.as_deref(),
        Some("message-id")
    );
    assert_eq!(error.error_info.bad_element.as_deref(), Some("rpc"));

    let reboot = |content| {
        rpc(&format!(
            r#"<reboot xmlns="urn:acme:router">{content}</reboot>"#
        ))
    };
    let path = Some("/acme-router:reboot");
    let delay = Some("/acme-router:reboot/delay");
    for (request, tag, path, element) in [
        (
            reboot("<delay>256</delay>"),
            ErrorTag::InvalidValue,
            delay,
            None,
        ),
        (
            reboot(r#"<x xmlns="http://a/b'"/>"#),
            ErrorTag::UnknownNamespace,
            path,
            Some("x"),
        ),
        (reboot("<x/>"), ErrorTag::UnknownElement, path, Some("x")),
        (
            reboot("<delay>1</delay><delay>1</delay>"),
            ErrorTag::BadElement,
            delay,
            Some("delay"),
        ),
        (
            reboot(r#"<delay a="1">1</delay>"#),
            ErrorTag::UnknownAttribute,
            delay,
            Some("delay"),
        ),
        (reboot("<delay>"), ErrorTag::MalformedMessage, delay, None),
        (
            rpc(r#"<halt xmlns="http://a/b"/>"#),
            ErrorTag::OperationNotSupported,
            None,
            None,
        ),
        (rpc(""), ErrorTag::MissingElement, None, Some("rpc")),
    ] {
        let (id, error) = refusal(&request);
        assert_eq!(
            (id.as_deref(), error.error_tag),
            (Some("1"), tag),
            "{request}"
        );
        assert_eq!(
            error.error_path.as_ref().map(|path| path.as_str()),
            path,
            "{request}"
        );
        assert_eq!(
            error.error_info.bad_element.as_deref(),
            element,
            "{request}"
        );
    }
    assert_eq!(
        refusal("\u{1}\u{ffff}").1.error_tag,
        ErrorTag::MalformedMessage
    );
}

#[test]
fn a_wrong_attribute_is_named_with_its_element() {
    let netconf = NETCONF.replace("xmlns", "xmlns:x");
    for (attribute, tag, name) in [
        (r#"a="1""#.to_owned(), ErrorTag::UnknownAttribute, "a"),
        (
            r#"xmlns:x="http://a/b" x:a="1""#.into(),
            ErrorTag::UnknownAttribute,
            "a",
        ),
        (
            format!(r#"{netconf} x:operation="shred""#),
            ErrorTag::BadAttribute,
            "operation",
        ),
    ] {
        let xml = format!(
            r#"<streams xmlns="urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications" {attribute}/>"#
        );
        let error = RpcError::from(strict::<yang_models::Datastore>(xml).unwrap_err());
        assert_eq!(error.error_tag, tag, "{attribute}");
        assert_eq!(
            error.error_info.bad_attribute.as_deref(),
            Some(name),
            "{attribute}"
        );
        assert_eq!(
            error.error_info.bad_element.as_deref(),
            Some("streams"),
            "{attribute}"
        );
    }
}

#[test]
fn an_error_path_is_written_as_far_as_its_modules_are_known() {
    let json = r#"{"acme-router:ports":{"port":[{"name":"a/b","enabled":3}]}}"#;
    let answer = <Reply>::error(strict::<Datastore>(json).unwrap_err());
    assert!(!answer.to_xml().unwrap().contains("<error-path"));
    let mut out = Vec::new();
    answer
        .encode(&mut out, &WriteOptions::xml().schema(&router::SCHEMA))
        .unwrap();
    let path = strict::<Reply<Datastore>>(out)
        .unwrap()
        .errors
        .remove(0)
        .error_path;
    assert_eq!(
        path.unwrap().as_str(),
        "/acme-router:ports/port[name='a/b']/enabled"
    );
}

#[test]
fn a_reply_is_ok_output_or_data() {
    assert_eq!(
        comes_back::<Reply<reboot::Output>>(&reply("<ok/>")).content,
        None
    );
    assert_eq!(Reply::new(reboot::Output::default()), Reply::ok());
    assert_eq!(
        comes_back::<Reply<Datastore>>(&reply("<data/>")).content,
        Some(Datastore::default())
    );
    let data = r#"<data><ports xmlns="urn:acme:router"><port><name>a</name></port></ports></data>"#;
    let ports = comes_back::<Reply<router::acme_router::Ports>>(&reply(data)).content;
    assert_eq!(ports.unwrap().port.len(), 1);

    let id = r#"<id xmlns="urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications">4</id>"#;
    type Established = Reply<establish_subscription::Output>;
    assert_eq!(comes_back::<Established>(&reply(id)).content.unwrap().id, 4);
    let warned = comes_back::<Established>(&reply(&(rpc_error("warning", "") + id)));
    assert_eq!(warned.into_result().unwrap().unwrap().id, 4);
    let failed = comes_back::<Established>(&reply(&rpc_error("error", "")));
    assert_eq!(
        failed.into_result().unwrap_err()[0].error_tag,
        ErrorTag::InUse
    );

    for bad in [
        "",
        "<ok/>",
        "<data/>",
        &id.replace('4', "x"),
        &format!("<ok/>{id}"),
    ] {
        assert!(strict::<Established>(reply(bad)).is_err(), "{bad}");
    }
    let bad = reply(&id.replace('4', "x"));
    assert!(
        lenient::<Established>(&bad)
            .value
            .to_xml()
            .unwrap()
            .contains(">x</id>")
    );
}

#[test]
fn the_output_of_an_action_takes_its_keys_from_the_request() {
    let request: Request<reset::Input> = strict(action(RESET)).unwrap();
    let xml = reply(r#"<took xmlns="urn:acme:router">2</took>"#);
    let options = ReadOptions::strict();
    let read = request
        .decode_reply(xml.as_bytes(), &options)
        .unwrap()
        .value;
    assert_eq!(read.to_xml().unwrap(), xml);
    let output = read.content.unwrap();
    assert_eq!((&*output.port_name, output.took), ("a", Some(2)));

    assert!(
        strict::<Reply<reset::Output>>(&xml)
            .unwrap_err()
            .reason()
            .contains("decode_reply")
    );
    let other = xml.replace("id=\"1", "id=\"2");
    assert!(request.decode_reply(other.as_bytes(), &options).is_err());
}

#[test]
fn an_rpc_error_keeps_all_its_parts() {
    let rest = concat!(
        "<error-app-tag>busy</error-app-tag>",
        r#"<error-message xml:lang="de">besetzt</error-message>"#,
        "<error-info><bad-element>x</bad-element><session-id>4</session-id>",
        r#"<establish-subscription-datastore-error-info xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-push">"#,
        "<period-hint>5</period-hint></establish-subscription-datastore-error-info>",
        r#"<trace xmlns="urn:x"><line>3</line></trace></error-info>"#,
    );
    let xml = reply(&rpc_error("error", rest));
    let read: Reply = strict(&xml).unwrap();
    let error = &read.errors[0];
    assert_eq!(
        (error.error_info.session_id, error.language.as_deref()),
        (Some(4), Some("de"))
    );
    assert_eq!(
        error.error_info.other[0]
            .get::<Hints>()
            .unwrap()
            .period_hint,
        Some(5)
    );
    assert_eq!(error.to_string(), "in-use (busy): besetzt");
    assert_eq!(read.to_xml().unwrap(), xml);

    let bad = xml.replace(">5<", ">soon<");
    assert!(
        strict::<Reply>(&bad)
            .unwrap_err()
            .path()
            .ends_with("/period-hint")
    );
}

#[test]
fn an_error_tag_of_a_vendor_is_kept() {
    let xml = reply(&rpc_error("error", "")).replace("in-use", "on-fire");
    assert!(strict::<Reply>(&xml).is_err());
    let decoded = lenient::<Reply>(&xml);
    assert_eq!(kinds(&decoded), [WarningKind::InvalidValue]);
    let written = decoded.value.to_xml().unwrap();
    assert!(
        written.contains("on-fire") && !written.contains("operation-failed"),
        "{written}"
    );
}

#[test]
fn the_class_of_an_error_is_written_back_as_it_came() {
    let whole = reply(&rpc_error("error", ""));
    let tag = "<error-tag>in-use</error-tag>";
    for (xml, tags) in [
        (whole.replace(tag, ""), vec![]),
        (
            whole.replace(tag, &format!("{tag}<error-tag>too-big</error-tag>")),
            vec!["in-use", "too-big"],
        ),
        (
            whole.replace(
                tag,
                &format!(r#"<error-tag xmlns="urn:x">7</error-tag>{tag}"#),
            ),
            vec!["in-use", "7"],
        ),
    ] {
        let read = lenient::<Reply>(&xml).value;
        let written = read.to_xml().unwrap();
        let tree = roxmltree::Document::parse(&written).unwrap();
        let found = tree
            .descendants()
            .filter(|node| node.has_tag_name("error-tag"));
        assert_eq!(found.flat_map(|node| node.text()).collect::<Vec<_>>(), tags);
        assert_eq!(lenient::<Reply>(&written).value, read);
    }

    let mut read = lenient::<Reply>(whole.replace(tag, "")).value;
    read.errors[0].error_tag = ErrorTag::InUse;
    assert_eq!(read.to_xml().unwrap(), whole);
}

#[test]
fn an_ok_is_neither_lost_nor_invented() {
    let (warning, failure) = (rpc_error("warning", ""), rpc_error("error", ""));
    let mut warned: Reply = comes_back(&reply(&format!("{warning}<ok/>")));
    comes_back::<Reply>(&reply(&warning));
    for (content, count) in [
        (format!("{failure}<ok/>"), 1),
        (r#"<ok/><note xmlns="urn:x"/>"#.into(), 1),
        ("<data/><ok/>".into(), 1),
        ("<ok/><ok/>".into(), 2),
        (String::new(), 0),
    ] {
        let written = lenient::<Reply>(reply(&content)).value.to_xml().unwrap();
        assert_eq!(written.matches("<ok").count(), count, "{written}");
    }

    warned.errors.push(RpcError::new(ErrorTag::InUse));
    assert!(!warned.to_xml().unwrap().contains("<ok"));
}

#[test]
fn an_instance_data_file_lists_the_modules_in_use() {
    let json = r#"{"acme-router:ports":{"port":[{"name":"a","counters":{"acme-optics:symbol-errors":1}}]}}"#;
    let data: Datastore = strict(json).unwrap();
    let set = InstanceDataSet::with_content("lab", data.clone()).unwrap();
    assert!(
        set.to_json()
            .unwrap()
            .contains(r#"["acme-optics","acme-router@2026-01-01"]"#)
    );
    for file in [set.to_json(), set.to_xml()] {
        let read: InstanceDataSet = strict(file.unwrap()).unwrap();
        assert_eq!(
            read.content::<Datastore>(&ReadOptions::strict())
                .unwrap()
                .value,
            data
        );
    }
}

#[test]
fn an_annotation_of_the_whole_data_is_not_dropped_from_a_reply() {
    let mut data = Datastore::default();
    let module = router::SCHEMA.module("acme-router").unwrap();
    let note = yang_runtime::Annotation::new(module, "note", String::from("v"));
    data.extra.annotate(note);
    let reply = Reply::new(data);
    let error = reply.to_xml().unwrap_err();
    assert!(error.reason().contains("acme-router:note"), "{error}");
    let lossy = WriteOptions::xml().lossy();
    reply.encode(&mut Vec::new(), &lossy).unwrap();
}
