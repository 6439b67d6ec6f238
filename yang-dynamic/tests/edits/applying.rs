//! What each operation does.

use serde_json::{Value, json};
use yang_runtime::{ConfigEdit, DefaultOperation, Document};

use crate::{data, edit, edited, element, fault, json_of, mill, outcome, schema};

fn stones(ids: &str) -> Value {
    json!({"stone": ids.chars().map(|id| json!({"id": id})).collect::<Vec<_>>()})
}

#[test]
fn merge_is_the_default_and_keeps_the_rest() {
    let before = json!({"name": "old", "speed": 3, "hand": [{"id": 1, "wage": 2}]});
    let content =
        "<hand><wage>9</wage><id>02</id></hand><name>new</name><hand><id>+1</id></hand><lamp/>";
    let hands = json!([{"id": 1, "wage": 2}, {"id": 2, "wage": 9}]);
    assert_eq!(
        edited(before, content).unwrap(),
        json!({"name": "new", "speed": 3, "hand": hands, "lamp": {}})
    );
}

#[test]
fn create_and_delete_demand_what_remove_does_not() {
    let full = json!({"speed": 25, "shift": [1], "lamp": {}, "door": {"code": 1}, "hand": [{"id": 1}], "papers": {}});
    for (name, content, path) in [
        ("speed", "25", "speed"),
        ("shift", "01", "shift[.='1']"),
        ("lamp", "", "lamp"),
        ("door", "<code>1</code>", "door"),
        ("hand", "<id>1</id>", "hand[id='1']"),
        ("papers", "", "papers"),
    ] {
        let with = |operation| format!("<{name} nc:operation='{operation}'>{content}</{name}>");
        let mut without = full.clone();
        without.as_object_mut().unwrap().remove(name);
        let on = |before: &Value, operation| edited(before.clone(), &with(operation));

        assert_eq!(fault(on(&full, "create")), format!("data-exists {path}"));
        assert_eq!(on(&without, "create").unwrap(), full);
        assert_eq!(
            fault(on(&without, "delete")),
            format!("data-missing {path}")
        );
        assert_eq!(on(&full, "delete").unwrap(), without);
        assert_eq!(on(&full, "remove").unwrap(), without);
        assert_eq!(on(&without, "remove").unwrap(), without);
        assert_eq!(on(&without, "replace").unwrap(), full);
    }
}

#[test]
fn a_late_fault_undoes_all_before_it() {
    let before = json!({"shift": [1, 2], "sails": 4, "stone": stones("abc")["stone"]});
    let content = "<shift nc:operation='delete'>1</shift><volts>9</volts>
        <stone y:insert='first'><id>c</id><gap>1</gap></stone><stone nc:operation='delete'><id>a</id></stone>
        <hand><id>7</id><wage nc:operation='delete'/></hand>";
    assert_eq!(
        fault(edited(before, content)),
        "data-missing hand[id='7']/wage"
    );
}

#[test]
fn replace_leaves_only_what_it_gives_in_the_order_that_it_gives() {
    let before = mill(
        json!({"name": "x", "@": {"mill:note": "old"}, "shift": [1, 2, 3], "speed": 2,
        "stone": [{"id": "a", "gap": 1}, {"id": "b"}, {"id": "c", "gap": 3, "grit": 4}]}),
    );
    let content = "<shift>3</shift><shift>4</shift><shift>1</shift><speed nc:operation='delete'/>
        <stone nc:operation='merge'><id>c</id><gap>5</gap></stone><stone><id>d</id></stone><stone><id>a</id></stone>";
    let xml = element("mill", content).replacen("<mill ", "<mill nc:operation='replace' ", 1);
    let after = outcome(&before, &ConfigEdit::from_xml(schema(), xml).unwrap());
    let stones = json!([{"id": "c", "gap": 5, "grit": 4}, {"id": "d"}, {"id": "a"}]);
    assert_eq!(
        after.unwrap()["mill:mill"],
        json!({"shift": [3, 4, 1], "stone": stones})
    );
}

#[test]
fn a_replaced_entry_keeps_its_place() {
    let before = json!({"stone": [{"id": "a", "gap": 1}, {"id": "b"}]});
    let after = edited(
        before,
        "<stone nc:operation='replace'><id>a</id><grit>2</grit></stone>",
    );
    assert_eq!(
        after.unwrap(),
        json!({"stone": [{"id": "a", "grit": 2}, {"id": "b"}]})
    );
}

#[test]
fn the_default_operation_replace_replaces_the_whole_datastore() {
    let before = data(json!({"mill:season": "winter", "mill:mill": {"speed": 2}}));
    let replacing = |edit: ConfigEdit| {
        outcome(
            &before,
            &edit.with_default_operation(DefaultOperation::Replace),
        )
    };
    assert_eq!(
        replacing(edit("<name>x</name>").unwrap()).unwrap(),
        json!({"mill:mill": {"name": "x"}})
    );
    assert_eq!(
        replacing(ConfigEdit::new(schema()).unwrap()).unwrap(),
        json!({})
    );
}

#[test]
fn the_default_operation_none_only_leads_to_the_operations() {
    let before = json!({"name": "old", "hand": [{"id": 1, "wage": 2}]});
    let with_none = |content: &str| {
        let edit = edit(content)
            .unwrap()
            .with_default_operation(DefaultOperation::None);
        outcome(&mill(before.clone()), &edit).map(|mut all| all["mill:mill"].take())
    };
    assert_eq!(with_none("<name>new</name>").unwrap(), before);
    let content = "<hand><id>1</id><wage nc:operation='remove'/></hand><door><code nc:operation='merge'>1</code></door>";
    assert_eq!(
        with_none(content).unwrap(),
        json!({"name": "old", "hand": [{"id": 1}], "door": {"code": 1}})
    );
    for (content, path) in [
        (
            "<hand><id>2</id><wage nc:operation='remove'/></hand>",
            "hand[id='2']",
        ),
        (
            "<lamp><watts nc:operation='create'>1</watts></lamp>",
            "lamp",
        ),
        ("<speed>25</speed>", "speed"),
        ("<shift>1</shift>", "shift[.='1']"),
    ] {
        assert_eq!(fault(with_none(content)), format!("data-missing {path}"));
    }
}

#[test]
fn entries_are_placed_one_at_a_time() {
    let stone = |id: &str, attributes: &str| format!("<stone {attributes}><id>{id}</id></stone>");
    for (elements, expected) in [
        (vec![stone("d", ""), stone("a", "")], "abcd"),
        (
            vec![
                stone("d", "y:insert='first'"),
                stone("c", "y:insert='first'"),
            ],
            "cdab",
        ),
        (
            vec![stone("a", "y:insert='last' nc:operation='replace'")],
            "bca",
        ),
        (
            vec![stone("a", r#"y:insert='before' y:key="[m:id='c']""#)],
            "bac",
        ),
        (
            vec![stone("b", r#"y:insert='after' y:key="[m:id='b']""#)],
            "abc",
        ),
        (
            vec![
                stone("d", ""),
                stone("a", r#"y:insert='after' y:key=' [ id = "d" ] '"#),
            ],
            "bcda",
        ),
    ] {
        assert_eq!(
            edited(stones("abc"), &elements.concat()).unwrap(),
            stones(expected),
            "{elements:?}"
        );
    }
    let early = stone("a", r#"y:insert='after' y:key="[m:id='d']""#) + &stone("d", "");
    let error = edited(stones("abc"), &early).unwrap_err();
    assert_eq!(error.error_app_tag(), Some("missing-instance"));
    assert_eq!(fault::<()>(Err(error)), "bad-attribute stone[id='a']");
}

#[test]
fn keys_and_values_in_attributes_are_compared_as_values() {
    let bin = |grain: &str, number: u8| json!({"grain": format!("mill:{grain}"), "number": number});
    let before =
        json!({"shift": [1, 2, 3], "crop": ["mill:rye"], "bin": [bin("rye", 1), bin("oat", 1)]});
    let content = r#"<shift y:insert="before" y:value="+02">3</shift>
        <crop xmlns:g="urn:test:mill" y:insert="before" y:value="g:rye">oat</crop>
        <bin xmlns:g="urn:test:mill" y:insert="after" y:key="[g:number='01'][m:grain='g:rye']">
          <number>2</number><grain>rye</grain></bin>"#;
    let bins = json!([bin("rye", 1), bin("rye", 2), bin("oat", 1)]);
    assert_eq!(
        edited(before.clone(), content).unwrap(),
        json!({"shift": [1, 3, 2], "crop": ["mill:oat", "mill:rye"], "bin": bins})
    );
    let absent = "<shift y:insert='after' y:value='9'>1</shift>";
    assert_eq!(fault(edited(before, absent)), "bad-attribute shift[.='1']");
}

#[test]
fn data_for_one_case_deletes_the_others() {
    let motor = || json!({"volts": 9, "amps": 1});
    assert_eq!(
        edited(motor(), "<sails>4</sails>").unwrap(),
        json!({"sails": 4})
    );
    let both = "<wheel><paddles>8</paddles></wheel><volts nc:operation='delete'/>";
    assert_eq!(
        edited(motor(), both).unwrap(),
        json!({"wheel": {"paddles": 8}})
    );
    let no_data = "<wheel><paddles nc:operation='remove'/></wheel><amps>2</amps>";
    assert_eq!(
        edited(motor(), no_data).unwrap(),
        json!({"volts": 9, "amps": 2})
    );
    assert_eq!(
        fault(edited(motor(), "<sails>4</sails><amps>2</amps>")),
        "bad-element amps"
    );
}

#[test]
fn a_leaf_that_is_tagged_as_its_default_is_removed() {
    let before = || json!({"name": "x", "speed": 3});
    for tag in ["true", "1"] {
        let content = format!("<speed wd:default='{tag}'>025</speed>");
        assert_eq!(edited(before(), &content).unwrap(), json!({"name": "x"}));
    }
    assert_eq!(
        edited(before(), "<speed wd:default='0'>25</speed>").unwrap()["speed"],
        25
    );
    for (content, expected) in [
        ("<speed wd:default='true'>24</speed>", "invalid-value speed"),
        ("<name wd:default='true'>x</name>", "invalid-value name"),
        ("<door wd:default='true'/>", "invalid-value door"),
        (
            "<speed wd:default='true' nc:operation='delete'>25</speed>",
            "invalid-value speed",
        ),
        (
            "<speed wd:default='true' nc:operation='create'>25</speed>",
            "data-exists speed",
        ),
    ] {
        assert_eq!(fault(edited(before(), content)), expected);
    }
}

#[test]
fn annotations_are_stored_and_anydata_is_opaque() {
    let content = "<name m:note='a'>x</name><hand m:note='b'><id m:note='c'>1</id></hand>";
    let note = |text| json!({"mill:note": text});
    assert_eq!(
        edited(json!({"hand": [{"id": 1}]}), content).unwrap(),
        json!({"name": "x", "@name": note("a"), "hand": [{"@": note("b"), "id": 1, "@id": note("c")}]})
    );
    let mut tree = mill(json!({"papers": {"mill:season": "winter"}}));
    edit("<papers><deed nc:operation='delete'/></papers>")
        .unwrap()
        .apply(&mut tree)
        .unwrap();
    let xml = tree.to_xml().unwrap();
    assert!(
        xml.contains("<deed nc:operation='delete'/>") && !xml.contains("winter"),
        "{xml}"
    );
}

#[test]
fn without_state_data_the_entries_and_presence_containers_stay() {
    let mut tree = mill(
        json!({"lamp": {"burnt": true}, "door": {"open": true}, "wheel": {"flow": 1},
        "stone": [{"id": "a", "wear": 2, "@wear": {"mill:note": "x"}}, {"id": "b", "gap": 1}]}),
    );
    assert!(tree.validate_config().is_err());
    tree.remove_state();
    tree.validate_config().unwrap();
    let stones = json!([{"id": "a"}, {"id": "b", "gap": 1}]);
    assert_eq!(
        json_of(&tree)["mill:mill"],
        json!({"lamp": {}, "stone": stones})
    );
}

#[test]
fn a_long_list_still_finds_each_entry_after_edits_near_its_end() {
    let ids = Vec::from_iter((0..60).map(|id| json!({"id": id.to_string()})));
    let mut tree = mill(json!({"stone": ids}));
    let mut expected = Vec::from_iter(0..60);
    for (gone, new) in [(59, 60), (55, 61), (60, 62), (50, 59), (3, 55)] {
        let content = format!(
            "<stone nc:operation='delete'><id>{gone}</id></stone><stone nc:operation='create' \
             y:insert='before' y:key='[id=\"57\"]'><id>{new}</id></stone>"
        );
        edit(&content).unwrap().apply(&mut tree).unwrap();
        expected.retain(|id| *id != gone);
        expected.insert(expected.iter().position(|id| *id == 57).unwrap(), new);
        let stones = expected.iter().map(|id| json!({"id": id.to_string()}));
        assert_eq!(
            json_of(&tree)["mill:mill"]["stone"],
            Value::from_iter(stones)
        );
        for id in 0..63 {
            let found = tree.get_at(&crate::at(&format!("stone={id}"))).unwrap();
            assert_eq!(found.is_some(), expected.contains(&id), "{id}");
        }
    }
}
