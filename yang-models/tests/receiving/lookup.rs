use serde_json::json;
use yang_models::Datastore;
use yang_models::ietf_system_capabilities::SystemCapabilities;
use yang_models::ietf_yang_push::ChangeType;
use yang_models::push::capabilities::{Capabilities, Limits, Periods};
use yang_runtime::{Document, ErrorKind, Path, ReadOptions};

use crate::stated::{dampening, interfaces, operational, text};

fn at(capabilities: &Capabilities, rest: &str) -> Limits {
    capabilities.at(
        "ietf-datastores:operational",
        &interfaces(rest).parse().unwrap(),
    )
}

#[test]
fn the_system_level_holds_where_nothing_else_does() {
    let capabilities = operational(dampening(7), &[("/interface/speed", dampening(9))]);
    assert_eq!(
        at(&capabilities, "/interface=a/type").minimum_dampening,
        Some(7)
    );
    assert_eq!(at(&capabilities, "").minimum_dampening, Some(7));
}

#[test]
fn only_the_entry_of_that_datastore_counts() {
    let capabilities = operational(dampening(7), &[("/", dampening(8))]);
    assert_eq!(
        capabilities
            .at("operational", &Path::root())
            .minimum_dampening,
        Some(8)
    );
    for other in ["running", "acme:operational"] {
        assert_eq!(
            capabilities.at(other, &Path::root()).minimum_dampening,
            Some(7)
        );
    }
}

#[test]
fn the_deepest_selector_that_states_a_capability_gives_it() {
    let mut nodes = [
        (
            "/",
            json!({"minimum-dampening-period": 1, "minimum-update-period": 10}),
        ),
        ("/interface", dampening(2)),
        (
            "/interface/statistics",
            json!({"max-objects-per-update": 5}),
        ),
        ("/interface/statistics/in-errors", dampening(3)),
    ];
    for _ in 0..2 {
        let capabilities = operational(dampening(0), &nodes);
        let limits = at(&capabilities, "/interface=a/statistics/in-errors");
        assert_eq!(
            (limits.minimum_dampening, limits.max_objects),
            (Some(3), Some(5))
        );
        assert_eq!(limits.periods, Some(Periods::AtLeast(10)));
        assert_eq!(
            at(&capabilities, "/interface=a/statistics/in-octets").minimum_dampening,
            Some(2)
        );
        assert_eq!(at(&capabilities, "").minimum_dampening, Some(1));
        nodes.reverse();
    }
}

#[test]
fn what_no_level_states_is_unknown() {
    let limits = at(&operational(dampening(1), &[("/", dampening(2))]), "");
    assert_eq!(
        (limits.periods, limits.on_change, limits.max_objects),
        (None, None, None)
    );
}

#[test]
fn both_wrapper_containers_hold_every_capability() {
    let all = json!({
        "supported-update-period": [30, 20], "max-objects-per-update": 4,
        "minimum-dampening-period": 5, "supported-excluded-change-type": ["move"],
        "on-change-supported": crate::stated::STATE,
        "periodic-notifications-supported": crate::stated::CONFIG,
    });
    let limits = at(&operational(all.clone(), &[]), "");
    assert_eq!(limits, at(&operational(dampening(0), &[("/", all)]), ""));
    assert_eq!(limits.periods, Some(Periods::OneOf(vec![20, 30])));
    assert_eq!(
        (limits.max_objects, limits.minimum_dampening),
        (Some(4), Some(5))
    );
    assert_eq!(limits.excludable, Some(vec![ChangeType::Move]));
    assert_eq!(
        limits
            .on_change
            .map(|support| (support.config, support.state)),
        Some((false, true))
    );
    assert_eq!(
        limits
            .periodic
            .map(|support| (support.config, support.state)),
        Some((true, false))
    );
}

#[test]
fn the_required_modules_are_implemented() {
    let revision = |name| yang_models::SCHEMA.module(name).unwrap().revision();
    assert_eq!(revision("ietf-yang-library"), Some("2019-01-04"));
    let data = r#"{"ietf-yang-library:yang-library":{"content-id":"1"},
        "ietf-system-capabilities:system-capabilities":{},
        "ietf-subscribed-notifications:filters":{"ietf-yang-push:selection-filter":[{"filter-id":"f"}]}}"#;
    Datastore::from_json(data).unwrap();
}

#[test]
fn a_key_narrows_a_selector_and_a_module_tells_names_apart() {
    let nodes = [
        ("/interface[name='lo']", dampening(2)),
        ("/interface/ietf-ip:ipv4", dampening(3)),
    ];
    let capabilities = operational(dampening(1), &nodes);
    let cases = [
        ("/interface[name='lo']/speed", 2),
        ("/interface=lo/speed", 2),
        ("/interface=eth0/speed", 1),
        ("/interface/speed", 1),
        ("/interface=lo/ietf-ip:ipv4/mtu", 3),
        ("/interface=eth0/acme:ipv4", 1),
    ];
    for (path, expected) in cases {
        assert_eq!(
            at(&capabilities, path).minimum_dampening,
            Some(expected),
            "{path}"
        );
    }
}

#[test]
fn the_default_of_none_does_not_hide_what_the_system_states() {
    let nodes = [("/", dampening(2))];
    let all = json!({"supported-excluded-change-type": ["all"]});
    assert_eq!(
        at(&operational(all, &nodes), "").excludable.unwrap().len(),
        5
    );
    assert_eq!(
        at(&operational(dampening(1), &nodes), "").excludable,
        Some(Vec::new())
    );
}

#[test]
fn selectors_that_overlap_at_equal_depth_are_reported() {
    let selectors = [
        "/interface[name='a']/ietf-ip:ipv4/address",
        "/interface[name='b']/ietf-ip:ipv4/address",
        "/interface[name='a']/ietf-ip:ipv4",
        "/interface[name='a']/ietf-ip:ipv6/address",
        "/interface/ietf-ip:ipv4/address[ip='192.0.2.1']",
        "/interface[name='c']/ietf-ip:ipv4/address[ip='192.0.2.2']",
    ];
    let nodes: Vec<_> = selectors.into_iter().zip((1..).map(dampening)).collect();
    let capabilities = operational(dampening(0), &nodes);
    let [overlap] = &capabilities.overlaps()[..] else {
        panic!("{:?}", capabilities.overlaps());
    };
    assert_eq!(overlap.datastore, "operational");
    assert_eq!(overlap.first, interfaces(selectors[0]));
    assert_eq!(overlap.second, interfaces(selectors[4]));
    let both = at(&capabilities, "/interface=a/ietf-ip:ipv4/address=192.0.2.1");
    assert_eq!(both.minimum_dampening, Some(1));
}

#[test]
fn what_would_give_wrong_answers_is_an_error() {
    let bad = [
        (
            text(dampening(1), "conventional", &[]),
            "family of datastores",
        ),
        (
            text(dampening(1), "running", &[("//speed", dampening(2))]),
            "is not a path",
        ),
        (
            text(
                dampening(1),
                "running",
                &[("/", json!({"minimum-update-period": -1}))],
            ),
            "minimum-update-period",
        ),
    ];
    for (text, expected) in bad {
        let error = Capabilities::decode(text.as_bytes(), &ReadOptions::lenient()).unwrap_err();
        assert!(error.reason().contains(expected), "{error}");
        assert!(error.path().contains("datastore-capabilities"), "{error}");
    }
    let error = Capabilities::new(&Datastore::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Missing);
}

#[test]
fn a_selector_in_a_module_that_the_reader_lacks_still_applies() {
    let xml = r#"<system-capabilities xmlns="urn:ietf:params:xml:ns:yang:ietf-system-capabilities">
      <datastore-capabilities>
        <datastore xmlns:d="urn:ietf:params:xml:ns:yang:ietf-datastores">d:running</datastore>
        <per-node-capabilities>
          <node-selector xmlns:k="urn:example:kiln">/k:kiln/k:door</node-selector>
          <subscription-capabilities xmlns="urn:ietf:params:xml:ns:yang:ietf-notification-capabilities">
            <minimum-dampening-period>4</minimum-dampening-period>
          </subscription-capabilities>
        </per-node-capabilities>
      </datastore-capabilities>
    </system-capabilities>"#;
    let capabilities = Capabilities::new(&SystemCapabilities::from_xml(xml).unwrap()).unwrap();
    let least = |path: &str| {
        capabilities
            .at("running", &path.parse().unwrap())
            .minimum_dampening
    };
    assert_eq!(
        (least("/kiln:kiln/door/open"), least("/kiln:kiln/fan")),
        (Some(4), None)
    );
}

#[cfg(feature = "v2026")]
#[test]
fn in_rfc_9196_the_first_entry_that_states_a_capability_gives_it() {
    let nodes = [
        ("/interface", dampening(1)),
        (
            "/interface/speed",
            json!({"minimum-dampening-period": 2, "max-nodes-per-update": 9}),
        ),
        ("/interface", json!({"on-change-supported": ""})),
    ];
    let text = text(
        json!({"on-change-supported": "config-changes"}),
        "operational",
        &nodes,
    );
    let capabilities = Capabilities::decode(text.as_bytes(), &ReadOptions::strict())
        .unwrap()
        .value;
    let limits = at(&capabilities, "/interface=a/speed");
    assert_eq!(
        (limits.minimum_dampening, limits.max_objects),
        (Some(1), Some(9))
    );
    assert_eq!(
        limits
            .on_change
            .map(|support| (support.config, support.state)),
        Some((false, false))
    );
    assert_eq!(
        at(&capabilities, "")
            .on_change
            .map(|support| (support.config, support.state)),
        Some((true, false))
    );
    assert_eq!(capabilities.overlaps(), []);
}
