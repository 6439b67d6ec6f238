use yang_models::ietf_subscribed_notifications as sn;
use yang_models::ietf_yang_push::{self as yp, EstablishSubscriptionDatastoreErrorInfo as Info};
use yang_models::netconf::{ErrorTag, Reply, Request};
use yang_models::push::Publisher;
use yang_models::push::publisher::{PublisherOptions, Recipient};
use yang_models::restconf::{self, Errors};
use yang_models::{Rpc, ietf_datastores::Datastore::Running};
use yang_runtime::{Document, Encoding, Name, ReadOptions};

use crate::capabilities::offering;
use crate::lab::SCHEMA;
use crate::rig::*;

#[test]
fn each_fault_of_a_request_has_its_error_and_changes_nothing() {
    let whole = on_change("", "");
    let stream = r#""stream": "NETCONF""#;
    let cases = [
        (
            whole.replace("running", "startup"),
            "invalid-value datastore-not-subscribable",
        ),
        (RUNNING.into(), "invalid-value -"),
        (
            periodic("", r#""period": 0"#),
            "invalid-value period-unsupported",
        ),
        (
            on_change("/lab:lab/nothing", ""),
            "operation-failed unchanging-selection",
        ),
        (
            on_change("/lab:lab/port[guess(.)]", ""),
            "invalid-value filter-unsupported",
        ),
        (
            format!(r#"{whole}, "ietf-yang-push:selection-filter-ref": "none""#),
            "invalid-value filter-unsupported",
        ),
        (
            format!(r#"{whole}, "stop-time": "2020-01-01T00:00:00Z""#),
            "invalid-value -",
        ),
        (
            format!(r#"{whole}, "weighting": 3"#),
            "operation-not-supported -",
        ),
        (r#""stream": "other""#.into(), "invalid-value -"),
        (
            format!(r#"{stream}, "ietf-yang-push:on-change": {{}}"#),
            "invalid-value -",
        ),
        (
            format!(r#"{stream}, "replay-start-time": "2020-01-01T00:00:00Z""#),
            "operation-not-supported replay-unsupported",
        ),
    ];
    let mut rig = Rig::new();
    for (members, expected) in cases {
        assert_eq!(refusal(rig.establish(1, &members)), expected, "{members}");
    }
    let mut request = establishing(&whole);
    request.encoding = Some(sn::Encoding::Unlisted(Name::new("other", "morse")));
    let refused = rig.publisher.establish(1, &request, rig.now);
    assert_eq!(refusal(refused), "invalid-value encoding-unsupported");
    assert!(rig.publisher.subscriptions().subscription.is_empty());
    assert!(rig.publisher.ready().is_empty());
    assert_eq!(rig.establish(1, &whole), Ok(1));
}

#[test]
fn a_bad_filter_gets_a_hint_in_the_structure_for_its_target() {
    let mut rig = Rig::new();
    let error = rig.establish(1, &on_change("guess()", "")).unwrap_err();
    let hint = error.info::<Info>().unwrap().filter_failure_hint;
    assert!(hint.unwrap().contains("guess"));
    let error = rig.establish(
        1,
        r#""stream": "NETCONF", "stream-xpath-filter": "guess()""#,
    );
    let info: sn::EstablishSubscriptionStreamErrorInfo = error.unwrap_err().info().unwrap();
    assert!(info.filter_failure_hint.unwrap().contains("guess"));
    assert_eq!(info.reason, None, "the error-app-tag has it");
}

#[test]
fn a_refused_modification_leaves_all_as_it_was() {
    let mut rig = Rig::new();
    let id = rig.watch("/lab:lab/port", "");
    let before = rig.publisher.subscriptions();
    let own = r#""ietf-yang-push-noti-filter:excluded-self-change": "enable""#;
    let error = rig.modify(1, id, &on_change("guess()", own)).unwrap_err();
    let info: yp::ModifySubscriptionDatastoreErrorInfo = error.info().unwrap();
    assert!(info.reason.is_none() && info.filter_failure_hint.is_some());
    let other_kind = rig.modify(1, id, r#""stream-xpath-filter": "/lab:alarm""#);
    assert_eq!(refusal(other_kind), "invalid-value -");
    assert_eq!(rig.publisher.subscriptions(), before);
    rig.set(1, SPEED_A, 5);
    assert_eq!(rig.heard(), ["1 replace port=a/speed 5"]);
}

#[test]
fn a_modification_keeps_what_it_does_not_name() {
    let mut rig = Rig::new();
    let id = rig.watch("/lab:lab/port", r#""excluded-change": ["delete"]"#);
    rig.modify(1, id, &on_change("", r#""dampening-period": 100"#))
        .unwrap();
    rig.set(2, "/lab:lab/title", "x");
    rig.remove(2, SPEED_B);
    rig.set(2, SPEED_A, 5);
    assert_eq!(rig.heard(), NOTHING);
    rig.wait_until(1000);
    assert_eq!(rig.heard(), ["1 replace port=a/speed 5"]);
}

#[test]
fn a_modification_can_change_the_trigger() {
    let mut rig = Rig::new();
    let id = rig.watch("", "");
    rig.modify(1, id, &periodic("", r#""period": 100"#))
        .unwrap();
    rig.set(2, SPEED_A, 5);
    assert_eq!(rig.heard(), ["1 update"]);
    rig.modify(1, id, &on_change("", "")).unwrap();
    rig.set(2, SPEED_A, 6);
    rig.wait_until(5000);
    assert_eq!(rig.heard(), ["1 update", "1 replace port=a/speed 6"]);
}

#[test]
fn a_session_cannot_touch_the_subscription_of_another_or_a_configured_one() {
    let mut rig = Rig::new();
    rig.configure(&[&entry(9, &on_change("", ""), &["r"])]);
    let id = rig.watch("", "");
    let before = rig.publisher.subscriptions();
    for id in [id, 9, 77] {
        let unknown = "invalid-value no-such-subscription";
        assert_eq!(refusal(rig.modify(2, id, RUNNING)), unknown);
        assert_eq!(refusal(rig.delete(2, id)), unknown);
        assert_eq!(refusal(rig.resync(2, id)), format!("{unknown}-resync"));
    }
    assert_eq!(refusal(rig.kill(9)), "invalid-value no-such-subscription");
    assert_eq!(rig.publisher.subscriptions(), before);
}

#[test]
fn kill_tells_the_owner_and_is_not_open_to_any_request() {
    let mut rig = Rig::new();
    let id = rig.watch("", "");
    let request = Request::new("7", Rpc::from(sn::kill_subscription::Input::new(id)));
    let reply = rig.publisher.answer(2, &request, rig.now);
    assert_eq!(reply.errors[0].error_tag, ErrorTag::AccessDenied);
    assert_eq!(reply.message_id.as_deref(), Some("7"));
    rig.kill(id).unwrap();
    rig.set(2, SPEED_A, 5);
    assert_eq!(rig.heard(), ["1 terminated no-such-subscription"]);
}

#[test]
fn nothing_follows_a_delete_even_if_it_was_queued() {
    let mut rig = Rig::new();
    let first = rig.watch("", "");
    rig.watch("", "");
    rig.set(2, SPEED_A, 5);
    rig.delete(1, first).unwrap();
    assert_eq!(rig.heard(), ["2 replace port=a/speed 5"]);
}

#[test]
fn subscriptions_end_with_their_session() {
    let mut rig = Rig::new();
    rig.establish(1, &periodic("", r#""period": 1"#)).unwrap();
    rig.establish(2, &on_change("", "")).unwrap();
    rig.publisher.close_session(1, rig.now);
    assert_eq!(rig.publisher.ready(), [Recipient::Session(2)]);
    assert_eq!(rig.publisher.next_call(), None);
    assert_eq!(rig.publisher.subscriptions().subscription.len(), 1);
}

#[test]
fn only_an_on_change_subscription_can_be_resynced() {
    let mut rig = Rig::new();
    let id = rig.watch("", r#""sync-on-start": false"#);
    rig.resync(1, id).unwrap();
    assert_eq!(rig.heard(), ["1 update"]);
    let id = rig.establish(1, &periodic("", r#""period": 100"#)).unwrap();
    let expected = "operation-not-supported on-change-sync-unsupported";
    assert_eq!(refusal(rig.resync(1, id)), expected);
}

#[test]
fn the_transport_learns_the_encoding_and_dscp() {
    let mut rig = Rig::new();
    let terms = on_change("", "") + r#", "encoding": "encode-json", "dscp": 46"#;
    rig.establish(1, &terms).unwrap();
    let sent = rig.publisher.take(&SESSION, rig.now).unwrap();
    assert_eq!(
        (sent.subscription, sent.encoding, sent.dscp),
        (1, Some(Encoding::Json), 46)
    );
}

#[test]
fn dynamic_ids_are_in_the_upper_half_and_skip_those_in_use() {
    let options = PublisherOptions::new("pe1".parse().unwrap());
    let mut rig = Rig::new();
    rig.publisher = Publisher::new(options, [(Running, data("{}"))]).unwrap();
    assert_eq!(rig.establish(1, &on_change("", "")), Ok(1 << 31));

    let mut rig = Rig::with(|options| options.first_id(u32::MAX));
    rig.configure(&[&entry(u32::MAX, &on_change("", ""), &["r"])]);
    assert_eq!(rig.establish(1, &on_change("", "")), Ok(1 << 31));
}

fn xml_request(declaration: &str, filter: &str) -> String {
    format!(
        r#"<rpc xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
        <establish-subscription xmlns="urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications"
            xmlns:yp="urn:ietf:params:xml:ns:yang:ietf-yang-push">
          <yp:datastore xmlns:ds="urn:ietf:params:xml:ns:yang:ietf-datastores">ds:running</yp:datastore>
          <yp:datastore-xpath-filter {declaration}>{filter}</yp:datastore-xpath-filter>
          <yp:on-change/>
        </establish-subscription></rpc>"#
    )
}

#[test]
fn in_xml_the_name_of_a_module_is_a_prefix_unless_it_is_declared_as_another() {
    let mut rig = Rig::new();
    let request = read(&xml_request("", "/lab:lab/lab:title"));
    assert_eq!(rig.publisher.answer(1, &request, rig.now).errors, []);
    let title = data(r#"{"lab:lab": {"title": "t"}}"#);
    assert_eq!(contents(&rig.messages(&SESSION)[0]), title);

    let request = read(&xml_request(r#"xmlns:lab="urn:optics""#, "/lab:lab"));
    let error = rig.publisher.answer(1, &request, rig.now).errors.remove(0);
    assert_eq!(
        refusal(Err::<(), _>(error)),
        "operation-failed unchanging-selection"
    );
}

#[test]
fn a_filter_that_cannot_be_parsed_is_unsupported_however_it_is_read() {
    const EXPECTED: &str = "invalid-value filter-unsupported";
    for filter in ["/lab:lab[", "/unknown:top"] {
        let xml = xml_request("", filter);
        let read =
            |options: ReadOptions| <Request>::decode(xml.as_bytes(), &options.schema(&SCHEMA));
        let mut reply = <Reply>::faults(&read(ReadOptions::strict()).unwrap_err());
        assert_eq!(refusal(Err::<(), _>(reply.errors.remove(0))), EXPECTED);
        let request = read(ReadOptions::lenient()).unwrap().value;
        let mut reply = Rig::new().publisher.answer(1, &request, at(0));
        assert_eq!(refusal(Err::<(), _>(reply.errors.remove(0))), EXPECTED);
    }
    let resource = "/operations/ietf-subscribed-notifications:modify-subscription";
    let body = br#"{"ietf-subscribed-notifications:input": {"id": 1, "stream-xpath-filter": "["}}"#;
    let read = <restconf::Input>::decode_at(resource, body, &ReadOptions::strict());
    assert_eq!(refusal(read), EXPECTED);
}

#[test]
fn the_http_status_goes_by_the_identity() {
    let mut rig = offering(r#""max-objects-per-update": 1"#, &[]);
    let errors = [
        rig.delete(1, 9).unwrap_err(),
        rig.resync(1, 9).unwrap_err(),
        rig.establish(1, &on_change("", "")).unwrap_err(),
        rig.establish(1, &periodic("", r#""period": 1"#))
            .unwrap_err(),
        rig.establish(1, &on_change("/lab:none", "")).unwrap_err(),
        yang_models::netconf::RpcError::new(ErrorTag::TooBig),
    ];
    let statuses = errors.map(|error| Errors::from(error).http_status());
    assert_eq!(statuses, [404, 404, 400, 400, 500, 413]);
}

#[test]
fn a_session_has_one_dscp_among_those_that_the_agent_allows() {
    const UNAVAILABLE: &str = "invalid-value dscp-unavailable";
    let mut rig = Rig::with(|options| options.dscp_values([10, 46, 200]));
    let marked = |dscp: u8| format!(r#""stream": "NETCONF", "dscp": {dscp}"#);
    assert_eq!(refusal(rig.establish(1, &marked(8))), UNAVAILABLE);
    let first = rig.establish(1, &marked(46)).unwrap();
    let second = rig.establish(1, &marked(46)).unwrap();
    assert_eq!(refusal(rig.establish(1, &marked(10))), UNAVAILABLE);
    assert_eq!(
        refusal(rig.establish(1, r#""stream": "NETCONF""#)),
        UNAVAILABLE
    );
    rig.establish(2, &marked(10)).unwrap();
    [first, second]
        .into_iter()
        .for_each(|id| rig.delete(1, id).unwrap());
    rig.establish(1, &marked(10)).unwrap();
    let refused = rig.configure(&[&entry(70, &marked(8), &["r"])]);
    assert_eq!(refused, [format!("70 {UNAVAILABLE}")]);
}
