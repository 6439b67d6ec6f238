//! Edits that are made of changes.

use serde_json::{Value, json};
use yang_runtime::{
    Change, Changes, ConfigEdit, DefaultOperation, Document, NodeValue, Path, Position,
    WriteOptions,
};

use crate::{at, data, fault, json_of, mill, outcome, schema};

/// The content of `mill` in an edit, without the declarations of prefixes.
fn shown(edit: &ConfigEdit) -> String {
    let xml = edit.to_xml().unwrap();
    let mut parts = xml.split(" xmlns");
    let mut text = parts.next().unwrap().to_owned();
    text.extend(parts.map(|part| part.splitn(3, '"').nth(2).unwrap()));
    text.replace("<config><mill>", "")
        .replace("</mill></config>", "")
        .replace('"', "'")
}

fn between(old: Value, new: Value) -> String {
    let edit = ConfigEdit::between(&mill(old.clone()), &mill(new.clone())).unwrap();
    assert_eq!(outcome(&mill(old), &edit).unwrap(), json_of(&mill(new)));
    shown(&edit)
}

fn text(value: &str) -> NodeValue {
    NodeValue::leaf(value.to_owned())
}

fn value_at(content: Value, path: &str) -> NodeValue {
    mill(content).get_at(&at(path)).unwrap().unwrap()
}

#[test]
fn a_diff_names_only_what_changed_and_the_keys() {
    let old = json!({"name": "x", "speed": 2, "hand": [{"id": 1, "wage": 1}, {"id": 2, "wage": 2}, {"id": 3, "wage": 3}]});
    let new = json!({"name": "x", "hand": [{"id": 1, "wage": 1}, {"id": 2, "wage": 5}, {"id": 4}]});
    assert_eq!(
        between(old.clone(), new),
        "<speed nc:operation='delete'/><hand><id>2</id><wage>5</wage></hand>\
         <hand nc:operation='delete'><id>3</id></hand><hand nc:operation='create'><id>4</id></hand>"
    );
    assert_eq!(between(old.clone(), old), "<config/>");
}

#[test]
fn a_diff_names_one_case_and_creates_nothing_that_a_server_may_imply() {
    assert_eq!(
        between(
            json!({"volts": 9, "amps": 1}),
            json!({"speed": 25, "wheel": {"paddles": 2}})
        ),
        "<speed>25</speed><wheel><paddles>2</paddles></wheel>"
    );
}

#[test]
fn a_diff_names_a_neighbour_only_where_it_must() {
    assert_eq!(
        between(
            json!({"shift": [1, 2, 3]}),
            json!({"shift": [2, 9, 3, 8, 1]})
        ),
        "<shift nc:operation='create' yang:insert='after' yang:value='2'>9</shift>\
         <shift nc:operation='create'>8</shift><shift yang:insert='last'>1</shift>"
    );
    let bins = |numbers: [u8; 3]| json!({"bin": numbers.map(|number| json!({"grain": "mill:oat", "number": number}))});
    let xml = between(bins([1, 2, 3]), bins([1, 4, 3]));
    assert!(
        xml.contains("yang:key='[mill:grain='mill:oat'][mill:number='1']'"),
        "{xml}"
    );
}

#[test]
fn a_diff_leaves_state_data_out_and_a_program_cannot_edit_it() {
    let old = mill(json!({"door": {"open": true}, "lamp": {"burnt": true}}));
    let new = mill(
        json!({"lamp": {"burnt": false}, "wheel": {"flow": 1}, "stone": [{"id": "a", "wear": 1}]}),
    );
    let edit = ConfigEdit::between(&old, &new).unwrap();
    assert_eq!(
        shown(&edit),
        "<stone nc:operation='create'><id>a</id></stone>"
    );
    for change in [
        Change::remove(at("door/open")),
        Change::merge(at("door"), old.get_at(&at("door")).unwrap().unwrap()),
    ] {
        assert_eq!(
            fault(ConfigEdit::from_changes(schema(), &[change])),
            "unknown-element door/open"
        );
    }
}

#[test]
fn changes_of_one_node_are_folded_into_one_element() {
    let before = mill(json!({"name": "x", "stone": [{"id": "a", "gap": 1}, {"id": "b"}]}));
    let stone = |id: &str| {
        value_at(
            json!({"stone": [{"id": id, "grit": 2}]}),
            &format!("stone={id}"),
        )
    };
    for (changes, expected) in [
        (
            vec![
                Change::replace(at("name"), text("y")),
                Change::delete(at("name")),
            ],
            "<name nc:operation='remove'/>",
        ),
        (
            vec![
                Change::delete(at("name")),
                Change::create(at("name"), text("y")),
            ],
            "<name>y</name>",
        ),
        (
            vec![
                Change::delete(at("stone=a")),
                Change::create(at("stone=a"), stone("a")),
            ],
            "<stone nc:operation='replace' yang:insert='last'><id>a</id><grit>2</grit></stone>",
        ),
        (
            vec![
                Change::create(at("stone=c"), stone("c")),
                Change::delete(at("stone=c/grit")),
                Change::merge(at("stone=c/gap"), text("7")),
            ],
            "<stone nc:operation='create'><id>c</id><gap>7</gap></stone>",
        ),
        (
            vec![
                Change::remove(at("stone=a/gap")),
                Change::create(at("stone=c"), stone("c")),
                Change::move_to(at("stone=a"), Position::Last),
            ],
            "<stone nc:operation='create'><id>c</id><grit>2</grit></stone>\
             <stone yang:insert='last'><id>a</id><gap nc:operation='remove'/></stone>",
        ),
    ] {
        let (edit, mut expected_tree) = (
            ConfigEdit::from_changes(schema(), &changes).unwrap(),
            before.clone(),
        );
        Changes::from(changes).apply(&mut expected_tree).unwrap();
        assert_eq!(outcome(&before, &edit).unwrap(), json_of(&expected_tree));
        assert_eq!(shown(&edit), expected);
    }
}

#[test]
fn what_no_edit_can_say_is_refused() {
    for (changes, expected) in [
        (
            vec![Change::delete(at("name")), Change::delete(at("name"))],
            "data-missing name",
        ),
        (
            vec![
                Change::merge(at("name"), text("x")),
                Change::create(at("name"), text("x")),
            ],
            "data-exists name",
        ),
        (vec![Change::remove(at("hand"))], "operation-failed hand"),
        (
            vec![Change::remove(at("hand=1/id"))],
            "invalid-value hand[id='1']/id",
        ),
        (
            vec![Change::remove(at("shift[2]"))],
            "missing-element shift[2]",
        ),
        (
            vec![Change::merge(at("speed"), text("99"))],
            "invalid-value speed",
        ),
    ] {
        let outcome = ConfigEdit::from_changes(schema(), &changes);
        assert_eq!(
            outcome.as_ref().unwrap_err().failed_change(),
            Some(changes.len() - 1)
        );
        assert_eq!(fault(outcome), expected);
    }
    let empty = ConfigEdit::new(schema()).unwrap();
    assert!(
        empty
            .encode(&mut Vec::new(), &WriteOptions::json())
            .is_err()
    );
}

#[test]
fn with_the_default_operation_none_each_change_has_its_operation() {
    let changes = [
        Change::remove(at("hand=1/wage")),
        Change::merge(at("name"), text("x")),
    ];
    let edit = ConfigEdit::from_changes(schema(), &changes)
        .unwrap()
        .with_default_operation(DefaultOperation::None);
    assert_eq!(
        shown(&edit),
        "<hand><id>1</id><wage nc:operation='remove'/></hand><name nc:operation='merge'>x</name>"
    );
}

#[test]
fn to_replace_the_root_sets_the_default_operation() {
    let (old, new) = (
        data(json!({"mill:season": "winter"})),
        mill(json!({"name": "x"})),
    );
    let all = new.get_at(&Path::root()).unwrap().unwrap();
    let edit = ConfigEdit::from_changes(schema(), &[Change::replace(Path::root(), all)]).unwrap();
    assert_eq!(edit.default_operation(), DefaultOperation::Replace);
    assert_eq!(outcome(&old, &edit).unwrap(), json_of(&new));
}
