//! Each way in which captured messages go against the standards: what a strict read says, and what
//! a lenient one gives.

use yang_models::ietf_subscribed_notifications::{self as sn, SubscriptionStarted};
use yang_models::{Datastore, Message, Notification, v2026};
use yang_runtime::{AnyData, Decoded, Document, ErrorKind, ReadOptions, WarningKind};
use yang_tests::router;

use crate::{kinds, lenient, strict, vector};

fn capture(name: &str) -> Vec<u8> {
    vector(&format!("routers/{name}"))
}

fn started(members: &str) -> String {
    format!(r#"{{"ietf-subscribed-notifications:subscription-started":{{"id":1,{members}}}}}"#)
}

const DATASTORE: &str = r#""ietf-yang-push:datastore":"ietf-datastores:operational""#;

/// Checks that a strict read refuses at a path that ends so, and that a lenient one warns once.
#[track_caller]
fn deviates<T: Document>(input: &str, path: &str, error: ErrorKind, warning: WarningKind) -> T {
    let refusal = strict::<T>(input).unwrap_err();
    assert!(
        refusal.kind() == error && refusal.path().ends_with(path),
        "{refusal}"
    );
    let decoded = lenient::<T>(input);
    assert_eq!(kinds(&decoded), [warning], "{:?}", decoded.warnings);
    decoded.value
}

#[track_caller]
fn assert_warns<T>(decoded: &Decoded<T>, kind: WarningKind, path: &str) {
    let mut warnings = decoded.warnings.iter();
    let is_there = warnings.any(|sent| sent.kind() == kind && sent.path().ends_with(path));
    assert!(is_there, "{:?}", decoded.warnings);
}

fn port(members: &str) -> String {
    format!(r#"{{"acme-router:ports":{{"port":[{{"name":"a",{members}}}]}}}}"#)
}

fn payload(name: &str) -> AnyData {
    match lenient::<Message>(capture(name)).value.notification {
        Notification::PushUpdate(update) => update.datastore_contents.unwrap(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn augment_unprefixed_is_the_only_node_of_that_name() {
    let input = port(r#""counters":{"symbol-errors":3}"#);
    let data: router::Datastore = deviates(
        &input,
        "/symbol-errors",
        ErrorKind::UnknownNode,
        WarningKind::WrongPrefix,
    );
    assert_eq!(
        data.ports.port.get("a").unwrap().counters.symbol_errors,
        Some(3)
    );
}

#[test]
fn module_version_unprefixed_is_typed() {
    let versions = r#""module-version":[{"module-name":"a","revision":"2024-02-29"}]"#;
    let input = started(&format!("{DATASTORE},{versions}"));
    let sent: SubscriptionStarted = deviates(
        &input,
        "/module-version",
        ErrorKind::UnknownNode,
        WarningKind::WrongPrefix,
    );
    assert_eq!(sent.module_version.len(), 1);
    let current = lenient::<v2026::ietf_subscribed_notifications::SubscriptionStarted>(&input);
    assert_warns(&current, WarningKind::WrongPrefix, ":module-version");
}

#[test]
fn a_64_bit_counter_as_a_number_is_exact() {
    let input = port(r#""counters":{"octets":18446744073709551615}"#);
    let data: router::Datastore = deviates(
        &input,
        "/octets",
        ErrorKind::InvalidValue,
        WarningKind::WrongValueKind,
    );
    assert_eq!(
        data.ports.port.get("a").unwrap().counters.octets,
        Some(u64::MAX)
    );
}

#[test]
fn patch_id_as_a_number_is_its_digits() {
    let input = r#"{"ietf-yang-push:push-change-update":{"datastore-changes":{"yang-patch":{"patch-id":20}}}}"#;
    let update: yang_models::ietf_yang_push::PushChangeUpdate = deviates(
        input,
        "/patch-id",
        ErrorKind::InvalidValue,
        WarningKind::WrongValueKind,
    );
    assert!(update.to_json().unwrap().contains(r#""patch-id":"20""#));
}

#[test]
fn a_boolean_as_a_string_is_the_boolean() {
    let input = port(r#""enabled":"true""#);
    let data: router::Datastore = deviates(
        &input,
        "/enabled",
        ErrorKind::InvalidValue,
        WarningKind::WrongValueKind,
    );
    assert_eq!(data.ports.port.get("a").unwrap().enabled, Some(true));
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn a_cbor_enumeration_as_text_is_the_enum() {
    type Current = yang_models::MessageOf<v2026::Notification>;
    let bytes = capture("6wind-vsr-push-update-d21d9d.cbor");
    let refusal = strict::<Current>(&bytes).unwrap_err();
    assert!(refusal.path().ends_with(":point-in-time"), "{refusal}");
    let decoded = lenient::<Current>(&bytes);
    assert_eq!(kinds(&decoded), [WarningKind::WrongValueKind]);
    let v2026::Notification::PushUpdate(update) = decoded.value.notification else {
        panic!();
    };
    assert_eq!(update.point_in_time.unwrap().name(), "current-accounting");
}

#[test]
fn datastore_unprefixed_is_the_only_identity_of_that_name() {
    let input = started(r#""ietf-yang-push:datastore":"operational""#);
    let sent: SubscriptionStarted = deviates(
        &input,
        ":datastore",
        ErrorKind::InvalidValue,
        WarningKind::WrongPrefix,
    );
    assert_eq!(sent, strict(started(DATASTORE)).unwrap());
}

#[test]
fn datastore_ios_xr_is_unlisted() {
    let input = started(r#""ietf-yang-push:datastore":"IOS-XR""#);
    let sent: SubscriptionStarted = deviates(
        &input,
        ":datastore",
        ErrorKind::InvalidValue,
        WarningKind::UnknownIdentity,
    );
    assert_eq!(sent.to_json().unwrap(), input);
}

#[test]
fn the_base_identity_as_transport_is_unlisted() {
    let input = started(&format!(r#"{DATASTORE},"transport":"transport""#));
    let sent: SubscriptionStarted = deviates(
        &input,
        "/transport",
        ErrorKind::InvalidValue,
        WarningKind::UnknownIdentity,
    );
    assert!(
        matches!(sent.transport, Some(sn::Transport::Unlisted(sent)) if sent.name() == "transport")
    );
}

#[test]
fn an_unknown_reason_is_unlisted() {
    let input = r#"{"ietf-subscribed-notifications:subscription-terminated":{"id":5,"reason":"receiver-unavailable"}}"#;
    let sent: sn::SubscriptionTerminated = deviates(
        input,
        "/reason",
        ErrorKind::InvalidValue,
        WarningKind::UnknownIdentity,
    );
    assert_eq!(sent.reason.to_string(), "receiver-unavailable");
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn choices_as_members_give_the_nodes_inside() {
    let refusal = strict::<Notification>(started(r#""target":{"stream":{}}"#)).unwrap_err();
    assert!(refusal.kind() == ErrorKind::UnknownNode && refusal.path().ends_with("/target"));

    let decoded = lenient::<Message>(capture("arrcus-arcos-subscription-started-b3aa65.json"));
    for name in [
        "/target",
        "/datastore",
        "/selection-filter",
        "/within-subscription",
    ] {
        assert_warns(&decoded, WarningKind::ChoiceAsNode, name);
    }
    assert_warns(&decoded, WarningKind::Missing, ":datastore");
    let json = decoded.value.to_json().unwrap();
    let filter = r#""id":205,"ietf-yang-push:datastore-xpath-filter":"/openconfig-interfaces:"#;
    assert!(json.contains(filter), "{json}");
    assert!(
        json.contains(r#"revision:module-version":[{"module-name":"#),
        "{json}"
    );
}

#[test]
fn a_stream_filter_without_a_stream_is_typed_and_the_stream_missed() {
    let input = started(r#""stream-xpath-filter":"a:b""#);
    let sent: SubscriptionStarted =
        deviates(&input, "/stream", ErrorKind::Missing, WarningKind::Missing);
    assert_eq!(sent.to_json().unwrap(), input);
}

/// It is well-formed XPath, which selects nothing. Only who evaluates it can tell.
#[test]
fn an_xpath_without_a_module_is_read_as_it_is() {
    let input = started(&format!(
        r#"{DATASTORE},"ietf-yang-push:datastore-xpath-filter":"/state/vrf""#
    ));
    let sent: SubscriptionStarted = strict(&input).unwrap();
    assert!(sent.to_json().unwrap().contains(r#"filter":"/state/vrf""#));
    let decoded = lenient::<SubscriptionStarted>(&input);
    assert_eq!((decoded.value, decoded.warnings), (sent, vec![]));
}

/// One message does not show it.
#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn an_id_that_differs_is_read_as_sent() {
    type Current = yang_models::MessageOf<v2026::Notification>;
    let bytes = capture("6wind-vsr-push-update-0bde3a.json");
    let message: Current = strict(&bytes).unwrap();
    assert_eq!(lenient::<Current>(&bytes).value, message);
    assert!(
        matches!(message.notification, v2026::Notification::PushUpdate(sent) if sent.id == Some(3))
    );
}

#[test]
fn a_repeated_list_key_keeps_both_entries() {
    let input = r#"{"acme-router:ports":{"port":[{"name":"a","enabled":true},{"name":"a","enabled":false}]}}"#;
    let data: router::Datastore = deviates(
        input,
        "port[name='a']",
        ErrorKind::Duplicate,
        WarningKind::Duplicate,
    );
    assert_eq!(data.ports.port.get("a").unwrap().enabled, Some(true));
    assert_eq!(data.to_json().unwrap(), input);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn a_misspelt_module_is_the_unknown_variant() {
    let bytes = capture("simulator-subscription-modified-2147ce.xml");
    let decoded = lenient::<Message>(&bytes);
    assert_warns(
        &decoded,
        WarningKind::UnknownNode,
        "notification}subscription-modified",
    );
    let alone = decoded.value.notification.to_xml().unwrap();
    assert!(matches!(
        decoded.value.notification,
        Notification::Unknown(_)
    ));
    assert_eq!(
        strict::<Notification>(alone).unwrap_err().kind(),
        ErrorKind::UnknownNode
    );
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn a_container_as_an_array_is_the_container() {
    let contents = payload("simulator-push-update-41a434.cbor");
    assert_eq!(
        contents.decode::<Datastore>().unwrap_err().kind(),
        ErrorKind::Shape
    );
    let decoded = contents
        .decode_with::<Datastore>(&ReadOptions::lenient())
        .unwrap();
    assert_warns(&decoded, WarningKind::WrongShape, ":interfaces");
    let eth0 = decoded.value.interfaces.interface.get("eth0").unwrap();
    assert_eq!(eth0.oper_status.unwrap().name(), "up");
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn a_padded_time_is_the_time() {
    let bytes = capture("simulator-push-update-8b9214.xml");
    let Notification::PushUpdate(update) = lenient::<Message>(bytes).value.notification else {
        panic!();
    };
    assert_eq!(
        update.timestamp.unwrap().as_str(),
        "2022-09-02T10:59:55.32Z"
    );

    let padded = r#"{"ietf-yang-push:push-update":{"ietf-yp-observation:timestamp":" 2022-09-02T10:59:55Z "}}"#;
    deviates::<Notification>(
        padded,
        ":timestamp",
        ErrorKind::InvalidValue,
        WarningKind::PaddedValue,
    );
}
