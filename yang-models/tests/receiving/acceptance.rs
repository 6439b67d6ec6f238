use serde_json::json;
use yang_models::Datastore;
use yang_models::ietf_subscribed_notifications::establish_subscription;
use yang_models::ietf_yang_push::ChangeType;
use yang_models::push::capabilities::{Capabilities, Proposal, RefusalReason};
use yang_runtime::{AnyData, Document, XPath};

use crate::stated::{ALL, CONFIG, NONE, STATE, dampening, interfaces, operational, text};

fn below(rest: &str) -> XPath {
    interfaces(rest).parse().unwrap()
}

fn periodic(period: u32, rest: &str) -> Proposal {
    Proposal::periodic("operational", period).xpath(below(rest))
}

fn on_change(dampening: u32, rest: &str) -> Proposal {
    Proposal::on_change("operational", dampening).xpath(below(rest))
}

fn reason(capabilities: &Capabilities, proposal: Proposal) -> Option<RefusalReason> {
    capabilities
        .check::<Datastore>(&proposal)
        .err()
        .map(|refusal| refusal.reason)
}

/// The period that is offered in place of a refused one.
fn hint(capabilities: &Capabilities, proposal: Proposal) -> Option<u32> {
    let refusal = capabilities.check::<Datastore>(&proposal).err()?;
    assert_eq!(refusal.reason, RefusalReason::PeriodUnsupported);
    Some(refusal.period_hint.unwrap())
}

#[test]
fn a_period_must_be_at_least_the_minimum_of_every_selected_node() {
    let nodes = [("/interface/speed", json!({"minimum-update-period": 900}))];
    let capabilities = operational(json!({"minimum-update-period": 100}), &nodes);
    assert_eq!(
        hint(&capabilities, periodic(99, "/interface/type")),
        Some(100)
    );
    assert_eq!(hint(&capabilities, periodic(100, "/interface/type")), None);
    assert_eq!(hint(&capabilities, periodic(99, "")), Some(900));
    assert_eq!(hint(&capabilities, periodic(900, "")), None);
}

#[test]
fn a_period_must_be_one_of_those_listed() {
    let nodes = [
        ("/interface/speed", json!({"minimum-update-period": 150})),
        (
            "/interface/ietf-ip:ipv4",
            json!({"supported-update-period": [7]}),
        ),
    ];
    let capabilities = operational(json!({"supported-update-period": [100, 500, 200]}), &nodes);
    for (period, expected) in [
        (100, None),
        (1, Some(100)),
        (101, Some(200)),
        (501, Some(500)),
    ] {
        assert_eq!(
            hint(&capabilities, periodic(period, "/interface/type")),
            expected
        );
    }
    let two = periodic(
        100,
        "/interface/type | /ietf-interfaces:interfaces/interface/speed",
    );
    assert_eq!(hint(&capabilities, two), Some(200));
    let refusal = capabilities
        .check::<Datastore>(&periodic(100, ""))
        .unwrap_err();
    assert_eq!(
        (refusal.reason, refusal.period_hint),
        (RefusalReason::PeriodUnsupported, None)
    );
}

#[test]
fn config_and_state_nodes_differ() {
    for (support, config, state) in [
        (ALL, true, true),
        (CONFIG, true, false),
        (STATE, false, true),
        (NONE, false, false),
    ] {
        let both =
            json!({"on-change-supported": support, "periodic-notifications-supported": support});
        let capabilities = operational(both, &[]);
        for (node, is_supported) in [
            ("/interface/enabled", config),
            ("/interface/statistics/in-octets", state),
            ("", config || state),
        ] {
            let refused = |reason| (!is_supported).then_some(reason);
            assert_eq!(
                reason(&capabilities, on_change(0, node)),
                refused(RefusalReason::OnChangeUnsupported)
            );
            assert_eq!(
                reason(&capabilities, periodic(1, node)),
                refused(RefusalReason::DatastoreNotSubscribable)
            );
        }
    }
}

#[test]
fn nodes_that_are_not_reported_are_listed_and_set_no_limit() {
    let silent = json!({"on-change-supported": NONE, "minimum-dampening-period": 999});
    let capabilities = operational(
        json!({"on-change-supported": ALL}),
        &[("/interface/speed", silent)],
    );
    let accepted = capabilities.check::<Datastore>(&on_change(0, "")).unwrap();
    let unreported: Vec<_> = accepted
        .unreported
        .iter()
        .map(|path| path.to_string())
        .collect();
    assert_eq!(unreported, [interfaces("/interface/speed")]);
    assert_eq!(accepted.unknown, ["minimum-dampening-period"]);
}

#[test]
fn state_counts_as_part_of_running_without_nmda() {
    let check = |listed, datastore| {
        let data = Datastore::from_json(text(json!({"on-change-supported": STATE}), listed, &[]));
        reason(
            &Capabilities::new(&data.unwrap()).unwrap(),
            Proposal::on_change(datastore, 0),
        )
    };
    assert_eq!(check("running", "running"), None);
    assert_eq!(
        check("operational", "running"),
        Some(RefusalReason::OnChangeUnsupported)
    );
    assert_eq!(
        check("running", "candidate"),
        Some(RefusalReason::OnChangeUnsupported)
    );
}

#[test]
fn a_filter_meets_the_limits_of_just_the_nodes_that_it_can_select() {
    let nodes = [
        ("/interface[name='lo']", dampening(20)),
        ("/interface/statistics/in-octets", dampening(30)),
    ];
    let capabilities = operational(dampening(10), &nodes);
    let xpaths = [
        ("/interface[name='eth0']/type", 10),
        ("/interface[name='lo']/type", 20),
        ("/interface[enabled='true']/type/text()", 20),
        ("/interface[enabled='true' and name='eth0']//out-octets", 10),
        ("//in-octets", 30),
        ("/*[name='eth0']/ietf-ip:*", 10),
        ("/interface[name='eth0']/statistics/out-octets/..", 30),
        ("/interface[name='eth0']/type/following-sibling::*", 30),
        ("/acme:absent", 10),
    ];
    for (rest, least) in xpaths {
        assert_eq!(
            hint(&capabilities, on_change(0, rest)),
            Some(least),
            "{rest}"
        );
    }
    let subtrees = [
        ("<interface><name>eth0</name><type/></interface>", 10),
        ("<interface><name/></interface>", 20),
        ("<interface><name>eth0</name></interface>", 30),
        (
            "<interface><name>a</name><type/></interface><interface><name>lo</name><type/></interface>",
            20,
        ),
        ("", 30),
    ];
    for (inner, least) in subtrees {
        let xml = format!(
            r#"<interfaces xmlns="urn:ietf:params:xml:ns:yang:ietf-interfaces">{inner}</interfaces>"#
        );
        let proposal =
            Proposal::on_change("operational", 0).subtree(AnyData::from_xml(xml).unwrap());
        assert_eq!(hint(&capabilities, proposal), Some(least), "{inner}");
    }
}

#[test]
fn a_filter_of_absurd_cost_counts_as_everything() {
    let capabilities = operational(dampening(1), &[("/interface/speed", dampening(2))]);
    let filter = format!("{}//acme:absent", "//*/..".repeat(200))
        .parse()
        .unwrap();
    assert_eq!(
        hint(
            &capabilities,
            Proposal::on_change("operational", 0).xpath(filter)
        ),
        Some(2)
    );
}

#[test]
fn only_the_stated_kinds_of_change_can_be_excluded() {
    let capabilities = operational(
        json!({"supported-excluded-change-type": ["create", "move"]}),
        &[],
    );
    assert_eq!(
        reason(
            &capabilities,
            on_change(0, "").excluding([ChangeType::Move])
        ),
        None
    );
    let proposal = on_change(0, "").excluding([ChangeType::Create, ChangeType::Delete]);
    let refusal = capabilities.check::<Datastore>(&proposal).unwrap_err();
    assert_eq!(refusal.not_excludable, [ChangeType::Delete]);
    assert_eq!(refusal.to_string(), "ietf-yang-push:cant-exclude: delete");
}

#[test]
fn a_full_copy_must_fit_in_an_update() {
    let capabilities = operational(json!({"max-objects-per-update": 4}), &[]);
    let data = r#"{"ietf-interfaces:interfaces":{"interface":[{"name":"a","higher-layer-if":["b","c"]}]}}"#;
    let data = Datastore::from_json(data).unwrap();
    let refusal = capabilities
        .check::<Datastore>(&periodic(1, "").objects_of(&data))
        .unwrap_err();
    assert_eq!(refusal.reason, RefusalReason::UpdateTooBig);
    assert_eq!(
        (refusal.object_count_estimate, refusal.object_count_limit),
        (Some(5), Some(4))
    );
    assert_eq!(reason(&capabilities, periodic(1, "").objects(4)), None);
    assert_eq!(
        reason(&capabilities, on_change(0, "").objects(5)),
        Some(RefusalReason::SyncTooBig)
    );
    assert_eq!(
        reason(
            &capabilities,
            on_change(0, "").objects(5).sync_on_start(false)
        ),
        None
    );
}

#[test]
fn a_request_gives_its_terms() {
    let capabilities = operational(dampening(50), &[("/interface/speed", dampening(5))]);
    let proposal = |terms| {
        let request = json!({"ietf-subscribed-notifications:establish-subscription": {
            "ietf-yang-push:datastore": "ietf-datastores:operational",
            "ietf-yang-push:datastore-xpath-filter": interfaces("/interface/speed"),
            "ietf-yang-push:on-change": terms,
        }});
        Proposal::from_request(
            &establish_subscription::Input::from_json(request.to_string()).unwrap(),
        )
        .unwrap()
    };
    assert_eq!(hint(&capabilities, proposal(json!({}))), Some(5));
    assert_eq!(
        reason(&capabilities, proposal(json!({"dampening-period": 5}))),
        None
    );
    let excluding = proposal(json!({"dampening-period": 5, "excluded-change": ["move"]}));
    assert_eq!(
        reason(&capabilities, excluding),
        Some(RefusalReason::CantExclude)
    );
}

#[test]
fn what_is_unknown_refuses_nothing_and_is_named() {
    let accepted = Capabilities::default()
        .check::<Datastore>(&periodic(1, ""))
        .unwrap();
    assert_eq!(
        accepted.unknown,
        ["periodic-notifications-supported", "update-period"]
    );
}
