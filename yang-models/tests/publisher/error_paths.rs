//! A refusal points at the parameter that caused it.

use yang_models::ietf_subscribed_notifications::establish_subscription::Input;
use yang_models::netconf::{Reply, RpcError};
use yang_models::{Datastore, restconf};
use yang_runtime::{Document, Path, ReadOptions};

use crate::capabilities::offering;
use crate::rig::*;

const MODULE: &str = "/ietf-subscribed-notifications:";

/// The `error-path` as a client of either protocol reads it, without the first module.
#[track_caller]
fn path<T: std::fmt::Debug>(result: Result<T, RpcError>) -> String {
    let error = result.unwrap_err();
    let body = restconf::Errors::from(error.clone()).to_json().unwrap();
    let restconf = restconf::Errors::from_json(body)
        .unwrap()
        .to_rpc_errors()
        .unwrap();
    let reply: Reply = Reply::from_xml(<Reply>::error(error).to_xml().unwrap()).unwrap();
    assert_eq!(reply.errors[0].error_path, restconf[0].error_path);
    let path = restconf[0].error_path.as_ref().unwrap().as_str();
    path.split_once(':').unwrap().1.into()
}

#[test]
fn establish_names_a_parameter_that_the_request_has() {
    let mut rig = offering(
        r#""minimum-update-period": 5, "minimum-dampening-period": 5"#,
        &[],
    );
    let good = periodic("", r#""period": 5"#);
    let stream = r#""stream": "NETCONF""#;
    let version = r#""ietf-yang-push-revision:module-version": [{"module-name": "lab", "revision": "2020-01-01"}]"#;
    let cases = [
        (
            good.replace("running", "startup"),
            "ietf-yang-push:datastore",
        ),
        (
            periodic("", r#""period": 4"#),
            "ietf-yang-push:periodic/period",
        ),
        (
            on_change("", r#""dampening-period": 4"#),
            "ietf-yang-push:on-change/dampening-period",
        ),
        (
            on_change("", r#""dampening-period": 5, "excluded-change": ["move"]"#),
            "ietf-yang-push:on-change/excluded-change",
        ),
        (
            on_change("guess()", ""),
            "ietf-yang-push:datastore-xpath-filter",
        ),
        (
            on_change(r#"{"lab:nothing": {}}"#, ""),
            "ietf-yang-push:datastore-subtree-filter",
        ),
        (
            format!(r#"{good}, "ietf-yang-push:selection-filter-ref": "f""#),
            "ietf-yang-push:selection-filter-ref",
        ),
        (
            format!(r#"{good}, "stop-time": "2020-01-01T00:00:00Z""#),
            "stop-time",
        ),
        (format!(r#"{good}, "dependency": 3"#), "dependency"),
        (
            format!("{good}, {version}"),
            "ietf-yang-push-revision:module-version[module-name='lab']",
        ),
        (r#""stream": "other""#.into(), "stream"),
        (
            format!(r#"{stream}, "stream-xpath-filter": "guess()""#),
            "stream-xpath-filter",
        ),
        (
            format!(r#"{stream}, "stream-filter-name": "f""#),
            "stream-filter-name",
        ),
        (
            format!(r#"{stream}, "replay-start-time": "2020-01-01T00:00:00Z""#),
            "replay-start-time",
        ),
    ];
    for (members, parameter) in cases {
        let found = path(rig.establish(1, &members));
        assert_eq!(found, format!("establish-subscription/{parameter}"));
        let found: Path = format!("{MODULE}{found}").parse().unwrap();
        assert!(
            establishing(&members).get_at(&found).unwrap().is_some(),
            "{found}"
        );
    }
    assert_eq!(path(rig.establish(1, RUNNING)), "establish-subscription");
}

#[test]
fn each_other_operation_names_its_own_parameter() {
    let mut rig = Rig::new();
    let id = rig.watch("", "");
    assert_eq!(
        path(rig.modify(1, id, &periodic("", r#""period": 0"#))),
        "modify-subscription/ietf-yang-push:periodic/period"
    );
    assert_eq!(path(rig.modify(2, id, RUNNING)), "modify-subscription/id");
    assert_eq!(path(rig.delete(2, id)), "delete-subscription/id");
    assert_eq!(path(rig.kill(77)), "kill-subscription/id");
    assert_eq!(path(rig.resync(2, id)), "resync-subscription/id");
    assert_eq!(
        path(rig.enable_envelope(true)),
        "enable-notif-envelope/enable-notification-envelope"
    );
}

#[test]
fn an_invalid_configured_subscription_is_named_by_its_entry() {
    let entry = entry(7, &on_change("guess()", ""), &["r"]);
    let config: Datastore = read(&format!(
        r#"{{"ietf-subscribed-notifications:subscriptions": {{"subscription": [{entry}]}}}}"#
    ));
    let mut publisher = Rig::new().publisher;
    let mut refused = publisher.configure(&config.subscriptions, &config.filters, at(0));
    assert_eq!(
        path::<()>(Err(refused.remove(0).1)),
        "subscriptions/subscription[id='7']/ietf-yang-push:datastore-xpath-filter"
    );
}

#[test]
fn a_parameter_that_a_lenient_read_kept_raw_is_refused_and_a_vendors_is_not() {
    let mut rig = Rig::new();
    let mut establish = |members: String| {
        let json =
            format!(r#"{{"ietf-subscribed-notifications:establish-subscription": {{{members}}}}}"#);
        let request = Input::decode(json.as_bytes(), &ReadOptions::lenient()).unwrap();
        rig.publisher.establish(1, &request.value, at(0))
    };
    assert_eq!(
        path(establish(on_change("/lab:lab[", ""))),
        "establish-subscription/ietf-yang-push:datastore-xpath-filter"
    );
    assert_eq!(
        path(establish(on_change("", r#""dampening-period": -1"#))),
        "establish-subscription/ietf-yang-push:on-change/dampening-period"
    );
    assert_eq!(
        establish(on_change("", r#""acme:priority": 1"#))
            .unwrap()
            .id,
        1
    );
}

#[test]
fn configuration_that_a_lenient_read_kept_raw_makes_its_subscription_invalid() {
    let own = entry(7, &on_change("/lab:lab[", ""), &["r"]);
    let by_reference = on_change("", "") + r#", "ietf-yang-push:selection-filter-ref": "f""#;
    let stored = entry(8, &by_reference, &["r"]);
    let json = format!(
        r#"{{"ietf-subscribed-notifications:subscriptions": {{"subscription": [{own}, {stored}]}},
            "ietf-subscribed-notifications:filters": {{"ietf-yang-push:selection-filter":
                [{{"filter-id": "f", "datastore-xpath-filter": "/lab:lab["}}]}}}}"#
    );
    let config = Datastore::decode(json.as_bytes(), &ReadOptions::lenient())
        .unwrap()
        .value;
    let mut publisher = Rig::new().publisher;
    let refused = publisher.configure(&config.subscriptions, &config.filters, at(0));
    let paths: Vec<_> = refused
        .into_iter()
        .map(|refusal| path::<()>(Err(refusal.1)))
        .collect();
    assert_eq!(
        paths,
        [
            "subscriptions/subscription[id='7']/ietf-yang-push:datastore-xpath-filter",
            "subscriptions/subscription[id='8']/ietf-yang-push:selection-filter-ref",
        ]
    );
    assert_eq!(publisher.ready(), []);
}
