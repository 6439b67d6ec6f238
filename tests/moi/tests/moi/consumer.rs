//! What other producers may send, and what they must not.

use serde_json::{Value, json};
use yang_models::moi::{self, Case};
use yang_moi_tests::shapes::Datastore;
use yang_runtime::{Document, ErrorKind, ReadOptions, WarningKind};

use crate::support::{ATTRIBUTES, NET, item, net, with_attributes};

fn change(op: &str, attribute: &str, mut others: Value) -> moi::MoiChange {
    others["op"] = op.into();
    others["path"] = format!("{ATTRIBUTES}/{attribute}").into();
    item(others)
}

/// Compares text, so that the order of every list counts.
#[track_caller]
fn check(old: Value, change: moi::MoiChange, new: Value) {
    let mut mirror = with_attributes(old);
    let warnings = moi::apply(&mut mirror, &[change], &ReadOptions::strict()).unwrap();
    assert_eq!(warnings, []);
    let expected = with_attributes(new).to_json().unwrap();
    assert_eq!(mirror.to_json().unwrap(), expected);
}

#[test]
fn an_element_goes_before_its_neighbour_unless_insert_says_otherwise() {
    let old = || json!({"steps": ["a", "b"]});
    let add = |members| change("add", "steps=a", members);
    let (before, after) = (json!(["x", "a", "b"]), json!(["a", "x", "b"]));
    check(old(), add(json!({"value": "x"})), json!({"steps": before}));
    let members = json!({"value": "x", "insert": "after"});
    check(old(), add(members), json!({"steps": after}));
}

#[test]
fn an_element_without_a_neighbour_is_taken_from_the_value() {
    for path in ["tags", "tags=x", "tags=a", "tags=absent"] {
        let add = change("add", path, json!({"value": "x"}));
        let typed = add.decode::<Datastore>(&ReadOptions::strict()).unwrap();
        assert_eq!(typed.value.case, Some(Case::ElementAdded));
        let path = typed.value.path.to_resource().unwrap();
        assert_eq!(path, format!("{ATTRIBUTES}/tags=x"));
        check(json!({"tags": ["a"]}), add, json!({"tags": ["a", "x"]}));
    }
    let add = change("add", "peers", json!({"value": {"name": "p"}}));
    check(json!({}), add, json!({"peers": [{"name": "p"}]}));
}

#[test]
fn insert_is_followed_in_an_unordered_attribute_if_the_neighbour_is_there() {
    let add = |path| change("add", path, json!({"value": "x", "insert": "before"}));
    let old = || json!({"tags": ["a"]});
    check(old(), add("tags=a"), json!({"tags": ["x", "a"]}));
    check(old(), add("tags=b"), json!({"tags": ["a", "x"]}));
}

#[test]
fn an_element_that_replaces_another_takes_its_position() {
    check(
        json!({"steps": ["a", "b", "c"]}),
        change("replace", "steps=b", json!({"value": "x"})),
        json!({"steps": ["a", "x", "c"]}),
    );
    check(
        json!({"peers": [{"name": "p", "weight": 2}, {"name": "q"}]}),
        change("replace", "peers=p", json!({"value": {"name": "r"}})),
        json!({"peers": [{"name": "r"}, {"name": "q"}]}),
    );
}

#[test]
fn a_gap_check_tells_a_lost_notification_from_a_repeated_one() {
    let mut gaps = moi::GapCheck::new();
    for (own, ids, expected) in [
        (7, vec![8, 9], None),
        (10, vec![10, 11], None),
        (13, vec![12], None),
        (13, vec![12], Some(ErrorKind::Duplicate)),
        (15, vec![16], Some(ErrorKind::Missing)),
        (17, vec![18, 20], Some(ErrorKind::Missing)),
        (21, vec![], None),
    ] {
        let changes = ids
            .iter()
            .map(|&id| moi::MoiChange::new(id, moi::Op::Remove, NET));
        let time = "2026-03-01T12:00:00Z".parse().unwrap();
        let notification = moi::NotifyMoiChanges::new("net", own, time, "Net=n", changes.collect());
        assert_eq!(
            gaps.check(&notification).err().map(|error| error.kind()),
            expected,
            "{own}"
        );
    }
}

#[test]
fn a_bad_change_is_named_and_leaves_the_mirror_as_it_was() {
    use ErrorKind::{InvalidValue, Missing, Shape, UnknownNode};
    let at = |path: &str| item(json!({"op": "remove", "path": path}));
    let add = |path, value: Value| change("add", path, json!({"value": value}));
    let other_moi = json!({"op": "add", "path": format!("{NET}/Unit=u"), "value": {"id": "v"}});
    for (bad, kind, reason) in [
        (add("nothing", json!(1)), UnknownNode, "nothing"),
        (at("/other:Net=n"), UnknownNode, "other:Net"),
        (at(""), InvalidValue, "empty"),
        (at("/shapes:Net=%ZZ"), InvalidValue, "%ZZ"),
        (at("/shapes:Net=n//attributes"), InvalidValue, "not a name"),
        (at("/shapes:Net/attributes"), Missing, "names no entry"),
        (at("/shapes:Net=n/id"), InvalidValue, "a key"),
        (add("log[1]", json!({})), InvalidValue, "log[1]"),
        (add("log=1", json!({})), InvalidValue, "no keys"),
        (add("rules=a", json!({})), InvalidValue, "name, rank"),
        (add("level", json!(300)), InvalidValue, "300"),
        (add("steps=absent", json!("x")), Missing, "next to"),
        (change("add", "level", json!({})), Missing, "needs a value"),
        (item(other_moi), InvalidValue, "another entry"),
        (add("limits", json!(1)), Shape, "object"),
    ] {
        for options in [ReadOptions::strict(), ReadOptions::lenient()] {
            let before = with_attributes(json!({"steps": ["a"]}));
            let (mut mirror, changes) = (before.clone(), [add("label", json!("x")), bad.clone()]);
            let error = moi::apply(&mut mirror, &changes, &options).unwrap_err();
            assert_eq!(error.failed_change(), Some(1), "{error}");
            assert!(error.reason().starts_with("change 2: "), "{error}");
            assert!(error.reason().contains(reason), "{error}");
            assert!(options.is_lenient() || error.kind() == kind, "{error}");
            assert_eq!(mirror, before);
        }
    }
}

#[test]
fn each_deviation_is_a_warning_or_in_a_strict_read_an_error() {
    use WarningKind::{Duplicate, Missing, WrongPrefix, WrongShape, WrongValueKind};
    let old = json!({"tags": ["a"], "peers": [{"name": "p", "weight": 2}]});
    let set = |path: &str| item(json!({"op": "add", "path": path, "value": "x"}));
    let add = |path, value: Value| change("add", path, json!({"value": value}));
    let labelled = || ("label", json!("x"));
    for (odd, kind, (name, value)) in [
        (set("shapes:Net=n/attributes/label"), WrongShape, labelled()),
        (set("/Net=n/attributes/label"), WrongPrefix, labelled()),
        (
            set("/shapes:Net=n#/attributes/label"),
            WrongShape,
            labelled(),
        ),
        (
            add("colour", json!("x")),
            WrongPrefix,
            ("shapes-vendor:colour", json!("x")),
        ),
        (
            add("tags/tags=a", json!("x")),
            WrongShape,
            ("tags", json!(["a", "x"])),
        ),
        (
            add("level", json!("3")),
            WrongValueKind,
            ("level", json!(3)),
        ),
        (
            add("limits", json!({"shapes:limits:low": 1})),
            WrongPrefix,
            ("limits", json!({"low": 1})),
        ),
        (
            change("replace", "peers=p", json!({"value": [{"name": "p"}]})),
            WrongShape,
            ("peers", json!([{"name": "p"}])),
        ),
        (
            change("remove", "tags", json!({"value": null})),
            WrongShape,
            ("tags", json!([])),
        ),
        (add("tags", json!(["x"])), Duplicate, ("tags", json!(["x"]))),
        (
            change("remove", "tags=b", json!({})),
            Missing,
            ("tags", json!(["a"])),
        ),
    ] {
        let (mut mirror, changes) = (with_attributes(old.clone()), [odd]);
        let strict = moi::apply(&mut mirror, &changes, &ReadOptions::strict());
        assert!(strict.is_err(), "{changes:?}");
        let warnings = moi::apply(&mut mirror, &changes, &ReadOptions::lenient()).unwrap();
        let kinds: Vec<_> = warnings.iter().map(|warning| warning.kind()).collect();
        assert_eq!(kinds, [kind], "{changes:?}");
        let mut new = old.clone();
        new[name] = value;
        assert_eq!(mirror, with_attributes(new));
    }
}

#[test]
fn a_change_that_has_no_case_is_applied_too() {
    let value = json!({"id": "n", "attributes": {"label": "x"}});
    let changes = [item(json!({"op": "replace", "path": NET, "value": value}))];
    let options = ReadOptions::strict();
    let typed = changes[0].decode::<Datastore>(&options).unwrap();
    assert_eq!(typed.value.case, None);
    let mut mirror = net(json!({"Unit": [{"id": "u"}]}));
    moi::apply(&mut mirror, &changes, &options).unwrap();
    assert_eq!(mirror, net(value));
}

#[test]
fn names_in_anydata_are_left_as_they_are() {
    let info = json!({"3x:a:label": 1});
    let add = change("add", "info", json!({"value": info}));
    check(json!({}), add, json!({"info": info}));
}
