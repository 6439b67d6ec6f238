//! Telling a document's kind and modules without its schema.

use yang_models::detect::{Detected, Kind, ModuleId, Wrapper};
use yang_models::{Header, Message, Style, ietf_yang_push::PushUpdate};
use yang_runtime::{AnyData, Document, ErrorKind, ReadOptions};

const BASE: &str = r#"xmlns="urn:ietf:params:xml:ns:netconf:base:1.0""#;
const FAN: &str = r#"<fan xmlns="urn:acme"><duty>1</duty></fan>"#;

fn detect(bytes: impl AsRef<[u8]>) -> Detected {
    Detected::read(bytes.as_ref(), &ReadOptions::strict()).unwrap()
}

fn joined(modules: &[ModuleId]) -> String {
    Vec::from_iter(modules.iter().map(ModuleId::to_string)).join(" ")
}

#[test]
fn each_kind_is_told_with_its_wrapper_and_modules() {
    use {Kind as K, Wrapper as W};
    let action = r#"<action xmlns="urn:ietf:params:xml:ns:yang:1">"#;
    let rfc_5277 = r#"xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0""#;
    #[rustfmt::skip]
    let cases = [
        (format!("{FAN}{FAN}"), K::Data, W::None, "urn:acme"),
        (format!("\u{feff}<?xml version=\"1.0\"?><data>{FAN}</data>"), K::Data, W::NetconfData, "urn:acme"),
        (format!("<config {BASE}>{FAN}</config>"), K::Data, W::NetconfConfig, "urn:acme"),
        (r#"<config xmlns="urn:acme"/>"#.into(), K::Data, W::None, "urn:acme"),
        (format!("<rpc-reply {BASE}><data>{FAN}</data></rpc-reply>"), K::Data, W::NetconfReply, "urn:acme"),
        (format!("<rpc-reply {BASE}>{FAN}</rpc-reply>"), K::Reply, W::NetconfReply, "urn:acme"),
        (format!("<rpc-reply {BASE}><ok/></rpc-reply>"), K::Reply, W::NetconfReply, ""),
        (format!("<rpc-reply {BASE}><rpc-error/><ok/></rpc-reply>"), K::Reply, W::NetconfReply, ""),
        (format!("<rpc-reply {BASE}><rpc-error/></rpc-reply>"), K::Errors, W::NetconfReply, ""),
        (format!("<rpc {BASE}>{action}{FAN}</action></rpc>"), K::Rpc, W::NetconfRpc, "urn:acme"),
        (format!("<notification {rfc_5277}><eventTime/><up xmlns='urn:acme'/></notification>"), K::Notification, W::Header, "urn:acme"),
        (r#"{"x:notification":{"eventTime":"","sysName":"a","acme:up":{}}}"#.into(), K::Notification, W::Header, "acme"),
        (r#"{"acme:notification":{"enabled":true}}"#.into(), K::Data, W::None, "acme"),
        (r#"{"ietf-restconf:data":{"acme:fan":[{"b:c":1},{"a:c":[null]}]}}"#.into(), K::Data, W::RestconfData, "a acme b"),
        (r#"{"acme:input":{"delay":1}}"#.into(), K::Rpc, W::RestconfOperation, "acme"),
        (r#"{"acme:output":{}}"#.into(), K::Reply, W::RestconfOperation, "acme"),
        (r#"{"ietf-restconf:errors":{}}"#.into(), K::Errors, W::None, "ietf-restconf"),
        (r#"{"ietf-yang-patch:yang-patch":{}}"#.into(), K::Patch, W::None, "ietf-yang-patch"),
        (r#"{"ietf-yang-instance-data:instance-data-set":{}}"#.into(), K::InstanceData, W::None, "ietf-yang-instance-data"),
        (r#"{"ietf-yang-push:push-update":{}}"#.into(), K::Notification, W::None, "ietf-yang-push"),
        (r#"{"ietf-yang-push:resync-subscription":{}}"#.into(), K::Rpc, W::None, "ietf-yang-push"),
        ("{}".into(), K::Data, W::None, ""),
    ];
    for (text, kind, wrapper, modules) in cases {
        let detected = detect(&text);
        let found = (
            detected.kind(),
            detected.wrapper(),
            joined(&detected.modules()),
        );
        assert_eq!(found, (kind, wrapper, modules.into()), "{text}");
    }
}

#[test]
fn an_envelope_names_the_same_modules_in_each_encoding() {
    let payload = r#"{"ietf-interfaces:interfaces":{"interface":[{"name":"a"}]}}"#;
    let update = PushUpdate {
        datastore_contents: Some(AnyData::from_json(payload).unwrap()),
        ..Default::default()
    };
    for style in [Style::Envelope, Style::ContentsEnvelope] {
        let header = Header::new(style, "2025-01-27T10:00:00Z".parse().unwrap());
        let message = Message::new(header.with_hostname("pe1"), update.clone());
        let (json, xml) = (message.to_json().unwrap(), message.to_xml().unwrap());
        let (cbor, sids) = (message.to_cbor().unwrap(), message.to_cbor_sid().unwrap());
        for bytes in [json.into(), xml.into(), cbor, sids] {
            let detected = detect(&bytes);
            assert_eq!(detected.kind(), Kind::Notification);
            let modules = joined(&detected.modules()).replace("urn:ietf:params:xml:ns:yang:", "");
            assert_eq!(modules, "ietf-interfaces ietf-yang-push", "{detected:?}");
        }
    }
}

#[test]
fn values_and_annotations_mention_modules() {
    let json = r#"{"acme:fan":{"@":{"origin:origin":"more:learned"},"kind":["types:axial"],
        "peer":"/a:b/c[d='1']/e:f","mac":"aa:bb:cc:dd:ee:ff","url":"http://x/y","own":"acme:z",
        "note":"see also:this","any":[[1,{"no:name":2}]]}}"#;
    assert_eq!(
        joined(&detect(json).mentioned_modules()),
        "a e more origin types"
    );
    let xml = r#"<fan xmlns="urn:acme" xmlns:unused="urn:unused" xmlns:o="urn:o" o:origin="x">
        <kind xmlns:t="urn:t"> t:axial </kind><any>mixed <b>content</b> here</any></fan>"#;
    assert_eq!(joined(&detect(xml).mentioned_modules()), "urn:o urn:t");
}

#[test]
fn broken_and_too_deep_input_is_refused() {
    let refusal = |bytes: &[u8]| Detected::read(bytes, &ReadOptions::strict()).unwrap_err();
    assert_eq!(refusal(b"{\"a\":\n}").line(), Some(2));
    assert_eq!(refusal(b"<a><b></a>").kind(), ErrorKind::Syntax);
    assert_eq!(refusal(b"[1]").kind(), ErrorKind::Shape);
    for opening in [&b"{\"a\":"[..], b"{\"@\":[", b"<a>", b"\xa1\x01"] {
        assert_eq!(refusal(&opening.repeat(100_000)).kind(), ErrorKind::Limit);
    }
}
