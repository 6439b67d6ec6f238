//! What is special to loaded schemas. That they act as generated types do is tested beside those.

use std::fmt::Write;

use yang_dynamic::{Datastore, Loader, Notification, Output, Rpc, Structure};
use yang_runtime::{Document, ErrorKind, NodeValue, Path, ReadOptions, Result, Schema};

fn module(body: &str) -> String {
    format!(r#"module lamp {{ yang-version 1.1; namespace "urn:lamp"; prefix l; {body} }}"#)
}

fn loader(body: &str) -> Loader {
    Loader::new()
        .sources([("lamp.yang", module(body))])
        .module("lamp")
}

fn read<T: Document>(schema: &'static Schema, text: &str) -> Result<T> {
    Ok(T::decode(text.as_bytes(), &ReadOptions::strict().schema(schema))?.value)
}

fn path(text: &str) -> Path {
    text.parse().unwrap()
}

#[test]
fn the_same_modules_give_the_same_schema_wherever_they_are() {
    let body = "feature dim; container lamp { leaf level { if-feature dim; type uint8; } leaf on { type boolean; } }";
    let first = loader(body).load().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("copy.yang");
    std::fs::write(&file, module(body)).unwrap();
    assert!(std::ptr::eq(
        Loader::new().module(&file).load().unwrap(),
        first
    ));
    assert!(std::ptr::eq(
        loader(body).features("lamp", ["dim"]).load().unwrap(),
        first
    ));

    std::fs::write(&file, module(&body.replace("uint8", "uint16"))).unwrap();
    for other in [
        Loader::new().module(&file),
        loader(body).no_features("lamp"),
        loader(body).only("/lamp:lamp/on"),
        loader(body).pattern_anchors(true),
    ] {
        assert!(!std::ptr::eq(other.load().unwrap(), first), "{other:?}");
    }
}

#[test]
fn two_revisions_of_a_module_stand_side_by_side_in_any_thread() {
    let old = loader("revision 2025-01-01; leaf watts { type uint8; }")
        .load()
        .unwrap();
    let new = loader("revision 2026-01-01; leaf watts { type uint16; }")
        .load()
        .unwrap();
    let reads = [old, new].map(|schema| {
        std::thread::spawn(move || read::<Datastore>(schema, r#"{"lamp:watts": 300}"#))
    });
    let [of_old, of_new] = reads.map(|thread| thread.join().unwrap());
    assert_eq!(of_old.unwrap_err().kind(), ErrorKind::InvalidValue);
    assert_eq!(of_new.unwrap().to_json().unwrap(), r#"{"lamp:watts":300}"#);
    assert_ne!(Datastore::new(old).unwrap(), Datastore::new(new).unwrap());
}

#[test]
fn a_call_without_a_schema_says_so() {
    static GENERATED: Schema = Schema::new(&[]);
    let at = path("/lamp:watts");
    let errors = [
        Datastore::from_json("{}").map(drop),
        Notification::from_xml("<a/>").map(drop),
        Rpc::decode(b"{}", &ReadOptions::lenient()).map(drop),
        read::<Structure>(&GENERATED, "{}").map(drop),
        Datastore::new(&GENERATED).map(drop),
        Output::new(&GENERATED, &at).map(drop),
        NodeValue::from_json::<Datastore>(&at, "1", &ReadOptions::strict()).map(drop),
    ];
    for error in errors.map(Result::unwrap_err) {
        assert!(error.reason().contains("`ReadOptions::schema`"), "{error}");
    }
}

#[test]
fn documents_are_built_by_path_and_checked_on_the_way() {
    let schema = loader(
        "list lamp { key id; leaf id { type uint8; } leaf watts { type uint8 { range 1..100; } }
           action test { input { leaf times { type uint8; mandatory true; } } } }",
    );
    let schema = schema.load().unwrap();
    let mut data = Datastore::new(schema).unwrap();
    let watts = path("/lamp:lamp=7/watts");
    data.set_at(&watts, NodeValue::leaf(40_u8)).unwrap();
    assert_eq!(
        data.set_at(&watts, NodeValue::leaf(101_u8))
            .unwrap_err()
            .kind(),
        ErrorKind::InvalidValue
    );
    assert_eq!(
        data.to_json().unwrap(),
        r#"{"lamp:lamp":[{"id":7,"watts":40}]}"#
    );
    let value =
        NodeValue::from_json::<Datastore>(&watts, "40", &ReadOptions::strict().schema(schema));
    assert_eq!(data.get_at(&watts).unwrap(), Some(value.unwrap().value));

    let mut action = Rpc::new(schema, &path("/lamp:lamp=7/test")).unwrap();
    let lacking = action.validate().unwrap_err();
    assert_eq!(
        (lacking.kind(), lacking.path()),
        (ErrorKind::Missing, "/lamp:lamp[id='7']/test/times")
    );
    action
        .set_at(&path("/lamp:lamp=7/test/times"), NodeValue::leaf(2_u8))
        .unwrap();
    assert_eq!(
        action.to_json().unwrap(),
        r#"{"lamp:lamp":[{"id":7,"test":{"times":2}}]}"#
    );
    action.validate_with(&data).unwrap();
    assert!(Rpc::new(schema, &path("/lamp:lamp=7/watts")).is_err());
}

#[test]
fn a_wide_node_keeps_its_leaves_in_schema_order_however_they_come() {
    let leaves = (0..200).fold(String::new(), |mut text, at| {
        let ty = ["uint8;", "union { type boolean; type uint8; }"][at % 2];
        write!(text, "leaf l{at} {{ type {ty} }}").unwrap();
        text
    });
    let schema = loader(&format!("container wide {{ {leaves} }}"))
        .load()
        .unwrap();
    let json = |order: &[usize]| {
        let members = Vec::from_iter(order.iter().map(|at| format!(r#""l{at}":{at}"#)));
        format!(r#"{{"lamp:wide":{{{}}}}}"#, members.join(","))
    };
    for step in [1, 7, 63, 199] {
        let mut order = Vec::from_iter((0..150).map(|at| at * step % 200));
        let data: Datastore = read(schema, &json(&order)).unwrap();
        order.sort();
        assert_eq!(data.clone().to_json().unwrap(), json(&order));
    }
}

#[test]
fn chains_at_the_compilers_limits_fit_a_threads_stack() {
    let mut body =
        String::from("typedef t0 { type uint8; } leaf r0 { type t1; } leaf narrow { type t250; }");
    for at in 1..=250 {
        let before = at - 1;
        write!(
            body,
            "typedef t{at} {{ type t{before} {{ range 0..{}; }} }}",
            255 - at
        )
        .unwrap();
        write!(
            body,
            "leaf r{at} {{ type leafref {{ path ../r{before}; require-instance false; }} }}"
        )
        .unwrap();
    }
    let nested = format!(
        "{} leaf end {{ type uint8; default 1; }} {}",
        "container c {".repeat(250),
        "}".repeat(250)
    );
    let schema = loader(&format!(
        "container top {{ leaf last {{ type leafref {{ path /l:r250; require-instance false; }} }} }} {body} {nested}"
    ));
    let schema = schema.load().unwrap();
    let data: Datastore = read(schema, r#"{"lamp:top": {"last": 5}}"#).unwrap();
    data.validate().unwrap();
    assert!(read::<Datastore>(schema, r#"{"lamp:narrow": 6}"#).is_err());
}

#[test]
fn faulty_and_doubtful_modules_are_reported() {
    let error = loader("leaf on { type bool; }").load().unwrap_err();
    assert_eq!(error.diagnostics()[0].message(), "no type `bool` in `lamp`");
    let (_, warnings) = loader("leaf on { type boolean; must ../nothing; }")
        .load_with_warnings()
        .unwrap();
    assert!(warnings[0].message().contains("nothing"), "{warnings:?}");
}
