use yang_models::ietf_system_capabilities::SystemCapabilities;
use yang_models::ietf_yang_push::{
    EstablishSubscriptionDatastoreErrorInfo as Info, ResyncSubscriptionError,
};
use yang_models::push::capabilities::Proposal;
use yang_models::push::publisher::PublisherOptions;
use yang_models::push::{Capabilities, Publisher};

use crate::lab::{Data, Port};
use crate::rig::*;

const STATED: &str = "ietf-notification-capabilities:subscription-capabilities";

/// With members at the system level, and for nodes of `running`.
pub fn capabilities(system: &str, nodes: &[(&str, &str)]) -> SystemCapabilities {
    let node = |(selector, members): &(&str, &str)| {
        format!(r#"{{"node-selector": "{selector}", "{STATED}": {{{members}}}}}"#)
    };
    let nodes = nodes.iter().map(node).collect::<Vec<_>>().join(",");
    read(&format!(
        r#"{{"ietf-system-capabilities:system-capabilities": {{"{STATED}": {{{system}}},
            "datastore-capabilities": [{{"datastore": "ietf-datastores:running", "per-node-capabilities": [{nodes}]}}]}}}}"#
    ))
}

pub fn offering(system: &str, nodes: &[(&str, &str)]) -> Rig {
    Rig::with(|options| options.capabilities(capabilities(system, nodes)))
}

const NONE: &str = r#""on-change-supported": "no-notifications-supported""#;
const ALL: &str = r#""on-change-supported": "notifications-for-all-changes-supported""#;

#[test]
fn the_publisher_refuses_just_what_its_advertised_capabilities_refuse() {
    let system = r#""minimum-update-period": 500, "minimum-dampening-period": 10,
        "supported-excluded-change-type": ["move"]"#;
    let mut rig = offering(system, &[("/lab:lab/title", NONE)]);
    let advertised = Capabilities::new(rig.publisher.capabilities()).unwrap();
    let dampened = |more| format!(r#""dampening-period": 10, "excluded-change": [{more}]"#);
    let cases = [
        (
            periodic("", r#""period": 499"#),
            Some(("period-unsupported", Some(500))),
        ),
        (periodic("", r#""period": 500"#), None),
        (on_change("", ""), Some(("period-unsupported", Some(10)))),
        (on_change("", &dampened(r#""move""#)), None),
        (
            on_change("", &dampened(r#""delete""#)),
            Some(("cant-exclude", None)),
        ),
        (
            on_change("/lab:lab/title", &dampened("")),
            Some(("on-change-unsupported", None)),
        ),
    ];
    for (members, expected) in cases {
        let expected = expected.map(|(name, hint)| (format!("ietf-yang-push:{name}"), hint));
        let answer = rig.establish(1, &members).err().map(|error| {
            let hint = error.info::<Info>().and_then(|info| info.period_hint);
            (error.error_app_tag.unwrap(), hint)
        });
        assert_eq!(answer, expected, "{members}");
        let proposal = Proposal::from_request(&establishing(&members)).unwrap();
        let foreseen = advertised.check::<Data>(&proposal).err();
        let foreseen =
            foreseen.map(|refusal| (refusal.reason.identity().to_owned(), refusal.period_hint));
        assert_eq!(foreseen, expected, "{members}");
    }
}

#[test]
fn a_node_without_on_change_support_is_never_sent() {
    let nodes = [
        ("/lab:lab/port[name='b']", NONE),
        ("/lab:lab/port/stats", NONE),
        ("/lab:lab/port/stats/errors", ALL),
    ];
    let mut rig = offering(ALL, &nodes);
    rig.establish(1, &on_change("/lab:lab/port", "")).unwrap();
    let only_a = r#"{"lab:lab": {"port": [{"name": "a", "speed": 1, "enabled": true, "stats": {"errors": 0}}]}}"#;
    assert_eq!(contents(&rig.messages(&SESSION)[0]), data(only_a));
    rig.set(2, SPEED_B, 5);
    rig.set(2, "/lab:lab/port=a/stats/octets", 5);
    rig.set(2, "/lab:lab/port=a/stats/errors", 5);
    assert_eq!(rig.heard(), ["1 replace port=a/stats/errors 5"]);
}

#[test]
fn a_request_for_too_much_is_told_the_size_and_the_limit() {
    let mut rig = offering(r#""max-objects-per-update": 6"#, &[]);
    let error = rig.establish(1, &periodic("/lab:lab/rule", r#""period": 1"#));
    let info: Info = error.clone().unwrap_err().info().unwrap();
    assert_eq!(refusal(error), "too-big update-too-big");
    assert_eq!(
        (info.object_count_estimate, info.object_count_limit),
        (Some(7), Some(6))
    );
    assert_eq!(
        refusal(rig.establish(1, &on_change("", ""))),
        "too-big sync-too-big"
    );
    let id = rig.watch("", r#""sync-on-start": false"#);
    let info: ResyncSubscriptionError = rig.resync(1, id).unwrap_err().info().unwrap();
    assert_eq!(info.object_count_limit, Some(6));
}

#[test]
fn a_subscription_is_suspended_while_its_data_is_too_big() {
    let mut rig = offering(r#""max-objects-per-update": 7"#, &[]);
    rig.establish(1, &periodic("/lab:lab/rule", r#""period": 100"#))
        .unwrap();
    rig.set(2, "/lab:lab/rule=1/level", 1);
    rig.wait_until(3500);
    assert_eq!(rig.heard(), ["1 update", "1 suspended update-too-big"]);
    rig.remove(2, "/lab:lab/rule=1");
    rig.wait_until(4000);
    assert_eq!(rig.heard(), ["1 resumed", "1 update"]);
}

/// Subscribes to the ports, which have 12 objects, with room for 14.
fn watching_ports(sync: bool) -> Rig {
    let mut rig = offering(r#""max-objects-per-update": 14"#, &[]);
    rig.watch("/lab:lab/port", &format!(r#""sync-on-start": {sync}"#));
    rig
}

fn set_more_ports(rig: &mut Rig, count: u32) {
    rig.change(|data| {
        data.lab
            .port
            .retain(|port| port.name.parse::<u32>().is_err());
        data.lab
            .port
            .extend((0..count).map(|name| Port::new(name.to_string())));
    });
}

#[test]
fn a_patch_that_stays_too_big_gives_way_once_the_data_fits_again() {
    for (sync, stand_in) in [(true, "1 update"), (false, "1 incomplete ")] {
        let mut rig = watching_ports(sync);
        set_more_ports(&mut rig, 20);
        assert_eq!(rig.heard(), ["1 suspended update-too-big"]);
        set_more_ports(&mut rig, 0);
        assert_eq!(rig.heard(), ["1 resumed", stand_in]);
        rig.set(2, SPEED_A, 5);
        assert_eq!(rig.heard(), ["1 replace port=a/speed 5"]);
    }
}

#[test]
fn a_patch_that_is_too_big_needs_no_suspension_if_the_data_fits() {
    let mut rig = watching_ports(true);
    for count in [7, 14, 21] {
        set_more_ports(&mut rig, count);
    }
    assert_eq!(rig.heard().len(), 3);
    set_more_ports(&mut rig, 0);
    assert_eq!(rig.heard(), ["1 update"]);
}

#[test]
fn a_refused_modification_names_no_identity_that_is_only_for_establishing() {
    let mut rig = offering(NONE, &[]);
    let id = rig.establish(1, &periodic("", r#""period": 100"#)).unwrap();
    let refused = rig.modify(1, id, &on_change("", ""));
    assert_eq!(refusal(refused), "operation-not-supported -");
}

#[test]
fn selectors_that_overlap_are_refused_at_the_start() {
    let options = PublisherOptions::new("pe1".parse().unwrap());
    let nodes = [("/lab:lab/port", ALL), ("/lab:lab/port[name='b']", NONE)];
    let options = options.capabilities(capabilities("", &nodes));
    let error = Publisher::<Data>::new(options, []).unwrap_err();
    assert!(
        error.to_string().contains("/lab:lab/port[name='b']"),
        "{error}"
    );
}
