//! `when` conditions that an edit turns false, or finds false.

use serde_json::{Value, json};
use yang_runtime::{Change, Changes, ConfigEdit, Document, NodeValue, Result};

use crate::{data, element, fault, json_of, outcome, schema};

/// The content of `dryer` after these top-level elements were applied. Both trees are valid.
fn dried(before: Value, elements: &[(&str, &str)]) -> Result<Value> {
    let xml: String = elements
        .iter()
        .map(|(name, content)| element(name, content))
        .collect();
    let before = data(before);
    before.validate().unwrap();
    let mut after = outcome(&before, &ConfigEdit::from_xml(schema(), xml)?)?;
    data(after.clone()).validate().unwrap();
    Ok(after["mill:dryer"].take())
}

fn dryer(before: Value, content: &str) -> Result<Value> {
    dried(json!({"mill:dryer": before}), &[("dryer", content)])
}

#[test]
fn one_deletion_leads_to_the_next_and_a_condition_that_holds_again_spares_its_node() {
    let before = json!({"minutes": 5, "bell": {"tone": 1}, "manual": true});
    assert_eq!(
        dryer(before, "<mode>off</mode>").unwrap(),
        json!({"mode": "off", "manual": true})
    );
}

#[test]
fn data_for_a_node_whose_condition_is_false_is_refused() {
    for (before, content, path) in [
        (json!({"mode": "off"}), "<minutes>5</minutes>", "minutes"),
        (
            json!({"minutes": 5}),
            "<minutes>5</minutes><mode>off</mode>",
            "minutes",
        ),
        (
            json!({"minutes": 5}),
            "<mode>off</mode><bell><tone>1</tone></bell>",
            "bell",
        ),
        (
            json!({"minutes": 5, "bell": {"tone": 1}}),
            "<mode>off</mode><bell><hour>1</hour></bell>",
            "bell",
        ),
        (
            json!({}),
            "<tray><id>1</id><mesh>1</mesh></tray>",
            "tray[id='1']/mesh",
        ),
    ] {
        assert_eq!(
            fault(dryer(before, content)),
            format!("unknown-element /mill:dryer/{path}")
        );
    }
}

#[test]
fn conditions_are_judged_at_the_end() {
    let after = dryer(
        json!({"mode": "off"}),
        "<minutes>5</minutes><mode nc:operation='delete'/>",
    );
    assert_eq!(after.unwrap(), json!({"minutes": 5}));
    let after = dryer(
        json!({"minutes": 5}),
        "<manual>true</manual><mode>off</mode>",
    );
    assert_eq!(after.unwrap(), json!({"mode": "off", "manual": true}));
}

#[test]
fn a_deletion_is_no_data() {
    let before = json!({"minutes": 5, "bell": {"hour": [1, 2]}});
    let content = "<mode>off</mode><minutes nc:operation='delete'/><bell><hour nc:operation='delete'>1</hour></bell>";
    assert_eq!(dryer(before, content).unwrap(), json!({"mode": "off"}));
}

#[test]
fn a_default_that_goes_out_of_use_turns_conditions_false() {
    let before = json!({"mill:season": "winter", "mill:dryer": {"fan": true, "ash": true}});
    assert_eq!(
        dried(before.clone(), &[("season", "harvest")]).unwrap(),
        json!({"ash": true})
    );
    assert_eq!(
        dried(before, &[("dryer", "<gas>1</gas>")]).unwrap(),
        json!({"fan": true, "gas": 1})
    );
}

#[test]
fn a_condition_follows_a_reference_into_another_container() {
    let tray = |id: u8, stone: &str| json!({"id": id, "stone": stone, "dust": true});
    let before = json!({"mill:mill": {"stone": [{"id": "a", "gap": 1}, {"id": "b", "gap": 1}]},
        "mill:dryer": {"tray": [tray(1, "a"), tray(2, "b")]}});
    let expected = json!({"tray": [tray(1, "a"), {"id": 2, "stone": "b"}]});
    for content in [
        "<stone><id>b</id><gap>9</gap></stone>",
        "<stone nc:operation='delete'><id>b</id></stone>",
    ] {
        assert_eq!(
            dried(before.clone(), &[("mill", content)]).unwrap(),
            expected
        );
    }
}

#[test]
fn a_condition_that_goes_through_its_own_list_knows_its_own_entry() {
    let alone = json!({"tray": [{"id": 1, "alone": true, "first": true}]});
    let content = "<tray><id>1</id><alone>true</alone><first>true</first></tray>";
    assert_eq!(dryer(json!({}), content).unwrap(), alone);
    let after = dryer(alone, "<tray><id>2</id></tray>");
    assert_eq!(
        after.unwrap(),
        json!({"tray": [{"id": 1, "first": true}, {"id": 2}]})
    );
}

#[test]
fn a_condition_looks_an_entry_up_by_its_key() {
    let stones = json!({"stone": [{"id": "a", "grit": 1}, {"id": "b"}]});
    let chaff = |stone: &str| {
        let content = format!("<tray><id>1</id><stone>{stone}</stone><chaff>true</chaff></tray>");
        dried(json!({"mill:mill": stones}), &[("dryer", &content)])
    };
    assert_eq!(chaff("a").unwrap()["tray"][0]["chaff"], true);
    for stone in ["b", "c"] {
        assert_eq!(
            fault(chaff(stone)),
            "unknown-element /mill:dryer/tray[id='1']/chaff"
        );
    }
    let twins = dryer(
        json!({"tray": [{"id": 1}]}),
        "<tray><id>2</id><twin>true</twin></tray>",
    );
    assert_eq!(twins.unwrap()["tray"][1]["twin"], true);
}

/// Each `mesh` here is there against its condition, so it goes as soon as that is evaluated.
#[test]
fn a_condition_that_the_edit_cannot_affect_is_not_evaluated() {
    let tray = |id: u8| json!({"id": id, "mesh": 1});
    let before = data(json!({"mill:dryer": {"tray": [tray(1), tray(2), tray(3)]}}));
    let content = "<mode>off</mode><tray><id>1</id><stone>a</stone></tray><tray><id>2</id><kind>coarse</kind></tray>";
    let edit = ConfigEdit::from_xml(schema(), element("dryer", content)).unwrap();
    assert_eq!(
        outcome(&before, &edit).unwrap()["mill:dryer"]["tray"],
        json!([{"id": 1, "mesh": 1, "stone": "a"}, {"id": 2, "kind": "coarse"}, tray(3)])
    );
}

#[test]
fn changes_enforce_conditions_only_as_an_edit() {
    let before = data(json!({"mill:dryer": {"minutes": 5}}));
    let set = |leaf: &str, text: &str| {
        Change::replace(
            format!("/mill:dryer/{leaf}").parse().unwrap(),
            NodeValue::leaf(text.to_owned()),
        )
    };
    let (off, mut plain, mut as_edit) = (
        Changes::from([set("mode", "off")]),
        before.clone(),
        before.clone(),
    );
    off.apply(&mut plain).unwrap();
    off.apply_as_edit(&mut as_edit).unwrap();
    assert_eq!(
        json_of(&plain)["mill:dryer"],
        json!({"mode": "off", "minutes": 5})
    );
    assert_eq!(json_of(&as_edit)["mill:dryer"], json!({"mode": "off"}));

    let mut tree = before.clone();
    let refused =
        Changes::from([set("bell/tone", "1"), set("mode", "off")]).apply_as_edit(&mut tree);
    assert_eq!(fault(refused), "unknown-element /mill:dryer/bell");
    assert_eq!(tree, before);
}
