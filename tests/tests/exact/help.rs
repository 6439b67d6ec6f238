//! Errors name the type and suggest the nearest name, with generated types and loaded schemas.

use yang_runtime::{ConfigEdit, Document, Error, Path, ReadOptions};

use crate::lab_set::{self, lab};
use crate::loaded::LAB;
use crate::support::*;

/// The error of a strict read, which is the same for both kinds of tree.
fn error_of(input: &str) -> Error {
    let options = ReadOptions::strict().schema(*LAB);
    let loaded = yang_dynamic::Datastore::decode(input.as_bytes(), &options).unwrap_err();
    let generated = read(input).unwrap_err();
    assert_eq!(generated.to_string(), loaded.to_string());
    generated
}

#[track_caller]
fn assert_suggests(error: impl ToString, name: &str) {
    let text = error.to_string();
    assert!(
        text.contains(&format!("; did you mean `{name}`?")),
        "{text}"
    );
}

#[test]
fn a_reason_names_the_typedef_and_not_its_pattern() {
    for (given, reason) in [
        (
            r#""mac":"x""#,
            r#""x" is not a valid mac-address: it does not match the type's pattern"#,
        ),
        (
            r#""word":"a1""#,
            r#""a1" is not a valid short-word: it does not match the type's pattern, which it has from word"#,
        ),
        (
            r#""address":"x""#,
            "\"x\" is not a valid ip-address: no member of the union takes it; \
             (ipv4-address) it does not match the type's pattern; \
             (ipv6-address) it does not match the type's pattern",
        ),
        (
            r#""consonants":"a""#,
            r#""a" is not a valid string: it does not match the pattern '[a-z-[aeiou]]+$?'"#,
        ),
    ] {
        assert_eq!(error_of(&inside("values", given)).reason(), reason);
    }
    let error = "a1".parse::<lab::Word>().unwrap_err();
    assert_eq!(error.pattern(), Some(r"\p{L}+"));
    assert!(!error.to_string().contains(r"\p{L}"), "{error}");
}

#[test]
fn a_read_suggests_the_nearest_name() {
    let in_namespace = |name| {
        Some(format!(
            "did you mean `{name}` in the namespace `urn:example:lab`?"
        ))
    };
    let meant = |name| Some(format!("did you mean `{name}`?"));
    for (input, help) in [
        (inside("values", r#""adress":1"#), meant("address")),
        (inside("values", "<adress/>"), meant("address")),
        (inside("values", r#""unheard-of":1"#), None),
        (inside("values", r#""vendor:adress":1"#), None),
        (r#"{"lab:valeus":{}}"#.into(), meant("lab:values")),
        (r#"{"lba:values":{}}"#.into(), meant("lab:values")),
        (
            "<values xmlns='urn:example:lba'/>".into(),
            in_namespace("values"),
        ),
        (inside("values", r#""colour":"blakc""#), meant("black")),
        (inside("values", r#""flags":"low nxet""#), meant("next")),
        (
            inside("values", r#""metal":"lab:steal""#),
            meant("lab:steel"),
        ),
        (
            inside("values", "<metal>steal</metal>"),
            in_namespace("steel"),
        ),
        (
            inside("values", r#""@":{"lab:wieght":"1"}"#),
            meant("lab:weight"),
        ),
    ] {
        assert_eq!(error_of(&input).help(), help, "{input}");
    }
}

#[test]
fn so_do_warnings_validation_writes_paths_edits_and_parsing() {
    let json = inside("values", r#""adress":1"#);
    let kept = Datastore::decode(json.as_bytes(), &ReadOptions::lenient()).unwrap();
    assert_suggests(&kept.warnings[0], "address");
    assert_suggests(kept.value.validate().unwrap_err(), "address");
    assert_suggests(kept.value.to_xml().unwrap_err(), "address");
    assert_suggests(
        serde_json::from_str::<Datastore>(&json).unwrap_err(),
        "address",
    );

    for (path, name) in [
        ("/lab:values/adress", "address"),
        ("/lab:valeus", "lab:values"),
        (
            "/lab:shapes/cell[metal='lab:steal'][size='1.0']",
            "lab:steel",
        ),
    ] {
        let path: Path = path.parse().unwrap();
        assert_suggests(kept.value.get_at(&path).unwrap_err(), name);
        assert_suggests(path.bind(*LAB).unwrap_err(), name);
    }

    let xml = inside("values", "<adress/>");
    let edit = ConfigEdit::decode(&lab_set::SCHEMA, xml.as_bytes(), &ReadOptions::strict());
    assert_suggests(edit.unwrap_err(), "address");
    assert_suggests("blakc".parse::<lab::Colour>().unwrap_err(), "black");
}
