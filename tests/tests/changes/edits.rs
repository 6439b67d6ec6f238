//! Edit-config on generated types.

use serde_json::json;
use yang_runtime::{
    Annotation, AnyData, Change, Changes, ConfigEdit, Document, EditOperation, NodeValue,
    ReadOptions, Resource, WriteOptions,
};

use crate::properties::jumble;
use crate::yard::SCHEMA;
use crate::yard::yard::{MODULE, Yard};
use crate::{Datastore, at, content, path, random, tree};

fn through_xml(edit: &ConfigEdit, indent: u8) -> ConfigEdit {
    let mut xml = Vec::new();
    edit.encode(&mut xml, &WriteOptions::xml().indent(indent))
        .unwrap();
    ConfigEdit::from_xml(&SCHEMA, xml).unwrap()
}

/// A tree whose anydata is the same in XML, and that has no key which only JSON tells apart.
fn configuration(family: u64, member: u64) -> Datastore {
    let mut data = random::tree(family, member, family.is_multiple_of(2));
    data.remove_state();
    data.remove_at(&at("siding=7")).unwrap();
    data
}

#[test]
fn the_diff_as_an_edit_gives_the_second_tree() {
    let mut all = String::new();
    for seed in 0..150 {
        let (old, new) = (configuration(seed, 0), configuration(seed, 1));
        let edit = ConfigEdit::between(&old, &new).unwrap();
        for edit in [&edit, &through_xml(&edit, seed as u8 % 3)] {
            let mut data = old.clone();
            let applied = edit.apply(&mut data);
            assert!(applied.is_ok(), "seed {seed}: {applied:?} {edit:?}");
            assert_eq!(data, new, "seed {seed}: {edit:?}");
        }
        assert!(ConfigEdit::between(&new, &new).unwrap().is_empty());
        all += &edit.to_xml().unwrap();
    }
    for part in [
        "\"create\"",
        "\"delete\"",
        "\"replace\"",
        "\"first\"",
        "\"last\"",
        ":key=",
        ":value=",
    ] {
        assert!(all.contains(part), "{part}");
    }
}

#[test]
fn an_edit_of_another_tree_is_made_whole_or_not_at_all() {
    let mut refused = 0;
    for seed in 0..100 {
        let edit = ConfigEdit::between(&configuration(seed, 0), &configuration(seed, 1)).unwrap();
        let (other, mut data) = (configuration(seed, 2), configuration(seed, 2));
        if edit.apply(&mut data).is_err() {
            assert_eq!(data.to_xml(), other.to_xml(), "seed {seed}");
            refused += 1;
        }
    }
    assert!(refused > 25, "{refused}");
}

#[test]
fn changes_that_meet_do_as_an_edit_what_they_do_one_by_one() {
    let mut taken = 0;
    for seed in 0..80 {
        let old = configuration(2 * seed, 0);
        let (mut stepwise, mut edit) = (old.clone(), ConfigEdit::new(&SCHEMA).unwrap());
        let mut good = Changes::new();
        // A case that comes and goes again has deleted the others, which one element cannot say.
        // A change of a whole leaf-list knows the old values of another tree.
        let is_usable = |change: &Change| {
            let name = change.path().steps().get(1).map_or("", |step| step.name());
            ["name", "speed", "lights", "gate", "track", "route"].contains(&name)
                && *change.path() != at("route")
        };
        for change in jumble(2 * seed).into_iter().filter(is_usable) {
            if Changes::from([change.clone()]).apply(&mut stepwise).is_ok() {
                let pushed = edit.push(&change);
                assert!(pushed.is_ok(), "seed {seed}: {pushed:?} after {good:#?}");
                good.push(change);
            }
        }
        let mut data = old.clone();
        let applied = through_xml(&edit, 0).apply(&mut data);
        assert!(
            applied.is_ok(),
            "seed {seed}: {applied:?} {good:#?} {edit:?}"
        );
        assert_eq!(data, stepwise, "seed {seed}: {good:#?} {edit:?}");
        taken += good.len();
    }
    assert!(taken > 800, "{taken}");
}

#[test]
fn an_edit_serves_a_datastore_and_a_top_level_container_alike() {
    let (old, new) = (
        tree(json!({"name": "a", "speed": 2})),
        tree(json!({"name": "b"})),
    );
    let edits = [
        ConfigEdit::between(&old, &new),
        ConfigEdit::between::<Yard>(&old.yard, &new.yard),
    ];
    for edit in edits.map(Result::unwrap) {
        let (mut data, mut yard) = (old.clone(), Yard::clone(&old.yard));
        edit.apply(&mut data).unwrap();
        edit.apply(&mut yard).unwrap();
        assert_eq!((&data, &yard), (&new, &*new.yard));
        let error = edit.apply(&mut yard).unwrap_err();
        assert_eq!(
            (error.error_tag(), error.path()),
            ("data-missing", "/yard:yard/speed")
        );
    }
    let gone = ConfigEdit::from_changes(&*new.yard, &[Change::delete(path("/yard:yard"))]).unwrap();
    let mut yard = Yard::clone(&old.yard);
    gone.apply(&mut yard).unwrap();
    assert_eq!(yard, Yard::default());
}

fn with_operation(member: &str, operation: EditOperation) -> Datastore {
    let mut data = Datastore::default();
    data.yard
        .extra
        .annotate_member(member, Annotation::operation(operation));
    data
}

#[test]
fn an_operation_on_an_unset_member_is_written_and_applied() {
    let before = json!({"speed": 2, "name": "a", "lights": {}, "diesel": 1});
    for member in ["speed", "name", "lights", "diesel"] {
        let marked = with_operation(member, EditOperation::Delete);
        let xml = marked.to_xml().unwrap();
        assert!(
            xml.contains(&format!(r#"<{member} nc:operation="delete""#)),
            "{xml}"
        );
        assert!(marked.to_json().is_err() && marked.to_cbor().is_err());

        let whole = Change::merge(
            path("/yard:yard"),
            NodeValue::node(Yard::clone(&marked.yard)),
        );
        let typed =
            ConfigEdit::from_anydata(&SCHEMA, &AnyData::new(marked), &ReadOptions::strict());
        for edit in [
            ConfigEdit::from_xml(&SCHEMA, xml),
            typed.map(|read| read.value),
            ConfigEdit::from_changes(&SCHEMA, &[whole]),
        ] {
            let (mut data, mut expected) = (tree(before.clone()), before.clone());
            edit.unwrap().apply(&mut data).unwrap();
            expected.as_object_mut().unwrap().remove(member);
            assert_eq!(content(&data), expected);
        }
    }
}

#[test]
fn an_operation_in_the_struct_of_a_case_is_written() {
    let mut data = tree(json!({"wire": 1}));
    let Some(crate::yard::yard::yard::Power::Electric(case)) = &mut data.yard.power else {
        panic!("{data:?}");
    };
    case.extra
        .annotate_member("volts", Annotation::operation(EditOperation::Remove));
    let xml = data.to_xml().unwrap();
    assert_eq!(
        xml.matches(r#"<volts nc:operation="remove""#).count(),
        1,
        "{xml}"
    );
}

#[test]
fn an_operation_that_no_element_can_carry_is_an_error() {
    for (member, operation) in [
        ("speed", EditOperation::Replace),
        ("sped", EditOperation::Delete),
        ("route", EditOperation::Delete),
        ("track", EditOperation::Remove),
    ] {
        let error = with_operation(member, operation).to_xml().unwrap_err();
        assert_eq!(error.path(), format!("/yard:yard/{member}"));
    }
    let mut noted = Datastore::default();
    noted
        .yard
        .extra
        .annotate_member("speed", Annotation::new(&MODULE, "note", String::new()));
    assert_eq!(noted.to_xml().unwrap(), "");
}

#[test]
fn a_deleted_leaf_without_a_value_reads_as_unset() {
    let marked = with_operation("speed", EditOperation::Delete);
    let (xml, options) = (
        marked.to_xml().unwrap(),
        ReadOptions::strict().schema(&yang_models::SCHEMA),
    );
    let read = Datastore::decode(xml.as_bytes(), &options).unwrap().value;
    assert_eq!((read.yard.speed, read.to_xml().unwrap()), (None, xml));
}

#[test]
fn a_container_reads_from_a_wrapper_and_a_value_from_a_body() {
    let yard = Yard::from_xml(r#"<data><yard xmlns="urn:test:yard"><name>a</name></yard></data>"#);
    assert_eq!(yard.unwrap(), *tree(json!({"name": "a"})).yard);
    let (options, leaf) = (
        ReadOptions::strict().sids(crate::properties::sids()),
        b"\xa1\x1a\x00\x01\x5f\x92\x61a",
    );
    assert_eq!(
        Yard::decode(leaf, &options).unwrap().value,
        *tree(json!({"name": "a"})).yard
    );

    let data = tree(json!({"name": "a", "track": [{"name": "t"}]}));
    for path in [at("name"), at("track=t"), at("track"), path("/yard:yard")] {
        let value = data.get_at(&path).unwrap().unwrap();
        let body = Resource::new(&*data.yard, &path, &value)
            .unwrap()
            .to_json()
            .unwrap();
        let read = NodeValue::from_json::<Datastore>(&path, body, &options);
        assert_eq!(read.unwrap().value, value);
    }
}
