//! draft-ietf-netconf-yang-notifications-versioning

use yang_models::push::ModuleVersion;
use yang_models::{Message, Notification};

use crate::rig::*;

const NO_REVISION: &str = "invalid-value revision-unsupported";
const NO_LABEL: &str = "invalid-value revision-label-unsupported";

fn demand(module: &str, leaf: &str, value: &str) -> String {
    format!(
        r#""ietf-yang-push-revision:module-version": [{{"module-name": "{module}", "{leaf}": "{value}"}}]"#
    )
}

fn demanding(leaf: &str, value: &str) -> String {
    let terms = on_change("/lab:lab/title", "");
    format!("{terms}, {}", demand("lab", leaf, value))
}

fn upgrade(rig: &mut Rig, name: &str, revision: &str, label: &str) {
    let version = ModuleVersion::new(name, revision).with_label(label.parse().unwrap());
    rig.publisher
        .set_module_versions([version], rig.now)
        .unwrap();
}

fn versions(message: &Message) -> Vec<String> {
    let list = match &message.notification {
        Notification::SubscriptionStarted(body) => &body.module_version,
        Notification::SubscriptionModified(body) => &body.module_version,
        other => panic!("{other:?}"),
    };
    let texts = list.iter().map(|version| match &version.revision_label {
        Some(label) => format!("{}@{} {label}", version.module_name, version.revision),
        None => format!("{}@{}", version.module_name, version.revision),
    });
    texts.collect()
}

#[test]
fn establish_and_modify_refuse_any_other_revision() {
    let mut rig = Rig::new();
    let id = rig
        .establish(1, &demanding("revision", "2025-01-01"))
        .unwrap();
    for other in ["2024-12-31", "2025-01-02", "1.0.0"] {
        assert_eq!(
            refusal(rig.establish(1, &demanding("revision", other))),
            NO_REVISION
        );
        assert_eq!(
            refusal(rig.modify(1, id, &demanding("revision", other))),
            NO_REVISION
        );
    }
    let unknown = format!(
        r#""stream": "NETCONF", {}"#,
        demand("other", "revision", "2025-01-01")
    );
    assert_eq!(refusal(rig.establish(1, &unknown)), NO_REVISION);
}

#[test]
fn establish_and_modify_take_a_label_only_if_the_module_is_compatible_with_it() {
    let mut rig = Rig::new();
    assert_eq!(
        refusal(rig.establish(1, &demanding("revision-label", "1.0.0"))),
        NO_LABEL
    );
    let cases = [
        ("1.2.0", "1.2.0", true),
        ("1.2.0", "1.0.3", true),
        ("1.2.1_compatible", "1.1.0", true),
        ("1.2.1_non_compatible", "1.2.1_non_compatible", true),
        ("1.2.1_non_compatible", "1.2.0", false),
        ("1.2.0", "1.1.1_compatible", false),
        ("1.2.0", "1.3.0", false),
        ("2.0.0", "1.2.0", false),
    ];
    for (implemented, wanted, is_met) in cases {
        upgrade(&mut rig, "lab", "2025-01-01", implemented);
        let terms = demanding("revision-label", wanted);
        let other = rig.establish(1, &on_change("", "")).unwrap();
        for outcome in [
            rig.establish(1, &terms).map(drop),
            rig.modify(1, other, &terms),
        ] {
            let refused = outcome.is_err().then(|| refusal(outcome));
            assert_eq!(
                refused.as_deref(),
                (!is_met).then_some(NO_LABEL),
                "{implemented} {wanted}"
            );
        }
    }
}

#[test]
fn the_start_lists_the_modules_that_the_filter_covers_augmenting_ones_too() {
    let (lab, optics) = ("lab@2025-01-01 1.0.0", "optics@2024-06-01");
    let cases: [(String, &[&str]); 6] = [
        (on_change("", ""), &[lab, optics]),
        (on_change("/lab:lab/port[name='a']", ""), &[lab, optics]),
        (on_change("/lab:lab/port/optics:power", ""), &[lab, optics]),
        (on_change("/lab:lab/port/speed", ""), &[lab]),
        (on_change(r#"{"lab:lab": {"rule": [{}]}}"#, ""), &[lab]),
        (r#""stream": "NETCONF""#.into(), &[lab]),
    ];
    for (terms, expected) in cases {
        let mut rig = Rig::new();
        upgrade(&mut rig, "lab", "2025-01-01", "1.0.0");
        rig.configure(&[&entry(9, &terms, &["r"])]);
        assert_eq!(
            versions(&rig.messages(&receiver("r"))[0]),
            expected,
            "{terms}"
        );
    }
}

#[test]
fn an_upgrade_modifies_the_subscriptions_that_cover_the_module_and_no_others() {
    let mut rig = Rig::new();
    rig.watch("/lab:lab/title", "");
    rig.watch("/lab:lab/port", "");
    upgrade(&mut rig, "optics", "2025-03-01", "2.0.0");
    let messages = rig.messages(&SESSION);
    assert_eq!(
        messages.iter().map(line).collect::<Vec<_>>(),
        ["2 modified", "2 update"]
    );
    assert_eq!(
        versions(&messages[0]),
        ["lab@2025-01-01", "optics@2025-03-01 2.0.0"]
    );
    upgrade(&mut rig, "optics", "2025-03-01", "2.0.0");
    assert_eq!(rig.heard(), NOTHING);
}

#[test]
fn an_upgrade_ends_the_subscriptions_whose_demand_it_breaks() {
    let mut rig = Rig::new();
    upgrade(&mut rig, "lab", "2025-01-01", "1.0.0");
    rig.establish(1, &demanding("revision", "2025-01-01"))
        .unwrap();
    rig.establish(1, &demanding("revision-label", "1.0.0"))
        .unwrap();
    assert_eq!(rig.heard(), ["1 update", "2 update"]);
    upgrade(&mut rig, "lab", "2025-02-01", "1.1.0");
    assert_eq!(
        rig.heard(),
        ["1 terminated filter-unavailable", "2 modified", "2 update"]
    );
    upgrade(&mut rig, "lab", "2025-03-01", "1.1.1_non_compatible");
    assert_eq!(rig.heard(), ["2 terminated filter-unavailable"]);
}

#[test]
fn a_configured_subscription_runs_while_the_demand_of_its_stored_filter_is_met() {
    let mut rig = Rig::new();
    let demand = demand("lab", "revision-label", "2.0.0");
    let filters = format!(r#""stream-filter": [{{"name": "f", {demand}}}]"#);
    let config = entry(
        9,
        r#""stream": "NETCONF", "stream-filter-name": "f""#,
        &["r"],
    );
    assert_eq!(
        rig.configure_with(&[&config], &filters),
        [format!("9 {NO_LABEL}")]
    );
    upgrade(&mut rig, "lab", "2025-02-01", "2.1.0");
    upgrade(&mut rig, "lab", "2025-03-01", "3.0.0");
    assert_eq!(
        rig.lines(&receiver("r")),
        ["9 started", "9 terminated filter-unavailable"]
    );
}

#[test]
fn a_version_that_cannot_be_sent_is_refused_with_all_beside_it() {
    let mut rig = Rig::new();
    let versions = [
        ModuleVersion::new("lab", "2026-01-01"),
        ModuleVersion::new("a b", "2026-01-01"),
    ];
    assert!(
        rig.publisher
            .set_module_versions(versions, rig.now)
            .is_err()
    );
    assert!(
        rig.establish(1, &demanding("revision", "2025-01-01"))
            .is_ok()
    );
}
