use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use yang_runtime::{Document, Error, ErrorKind, ReadOptions, Result, WriteOptions};

pub use crate::lab_set::Datastore;

pub const SAMPLE: &str = include_str!("../../yang/exact/lab/sample.json");
pub const XMLNS: &str = r#"xmlns="urn:example:lab""#;

pub fn sample() -> Datastore {
    Datastore::from_json(SAMPLE).unwrap()
}

pub fn encodings() -> [WriteOptions; 4] {
    [
        WriteOptions::xml(),
        WriteOptions::json(),
        WriteOptions::cbor(),
        WriteOptions::cbor_sid(),
    ]
}

pub fn write(document: &impl Document, options: &WriteOptions) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    document.encode(&mut out, options).map(|()| out)
}

pub fn read(bytes: impl AsRef<[u8]>) -> Result<Datastore> {
    Ok(Datastore::decode(bytes.as_ref(), &ReadOptions::strict())?.value)
}

/// JSON or XML whose container `name` has this content, which says which of the two it is.
pub fn inside(name: &str, content: &str) -> String {
    match content.starts_with('"') {
        true => format!(r#"{{"lab:{name}":{{{content}}}}}"#),
        false => format!("<{name} {XMLNS}>{content}</{name}>"),
    }
}

pub fn values(content: &str) -> Result<Datastore> {
    read(inside("values", content))
}

pub fn shapes(content: &str) -> Result<Datastore> {
    read(inside("shapes", content))
}

/// CBOR with names for one child of a top-level container.
pub fn cbor_inside(container: &str, child: &str, value: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    for name in [&format!("lab:{container}"), child] {
        out.push(0xa1);
        ciborium::into_writer(name, &mut out).unwrap();
    }
    [&out, value].concat()
}

pub fn hex(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}

#[track_caller]
pub fn refusal<T: std::fmt::Debug>(outcome: Result<T>, kind: ErrorKind, words: &str) -> Error {
    let error = outcome.expect_err(words);
    assert_eq!(error.kind(), kind, "{error}");
    assert!(
        error.to_string().contains(words),
        "no `{words}` in: {error}"
    );
    error
}

#[track_caller]
pub fn assert_survives(data: &Datastore, encodings: &[WriteOptions]) {
    for first in encodings {
        let once = read(write(data, first).unwrap()).unwrap();
        for second in encodings {
            assert_eq!(
                read(write(&once, second).unwrap()).unwrap(),
                *data,
                "{first:?} {second:?}"
            );
        }
    }
}

/// Checks the same `cases` values on every run. `YANG_PROPERTY_SCALE=100` takes that many times more.
pub fn for_all<S: Strategy>(cases: u32, strategy: S, check: impl Fn(S::Value)) {
    let scale = std::env::var("YANG_PROPERTY_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let config = Config {
        cases: cases * scale,
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&strategy, |value| {
        check(value);
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}

/// One change to a document.
#[derive(Clone, Debug)]
pub struct Edit {
    at: Index,
    from: Index,
    length: usize,
    byte: u8,
    kind: u8,
}

pub fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let byte = prop_oneof![
        any::<u8>(),
        prop::sample::select(&b"<>/&;#\"'=:,[]{}\\ !?-]09az@"[..])
    ];
    let edit = (any::<(Index, Index)>(), 1..24_usize, byte, 0..5_u8);
    let edit = edit.prop_map(|((at, from), length, byte, kind)| Edit {
        at,
        from,
        length,
        byte,
        kind,
    });
    prop::collection::vec(edit, 1..3)
}

pub fn edited(original: &[u8], edits: &[Edit]) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for edit in edits {
        let (at, from) = (edit.at.index(bytes.len()), edit.from.index(original.len()));
        match edit.kind {
            0 | 1 => bytes[at] = edit.byte,
            2 => bytes.insert(at, edit.byte),
            3 => drop(bytes.drain(at..bytes.len().min(at + edit.length))),
            _ => drop(bytes.splice(at..at, original[from..].iter().copied().take(edit.length))),
        }
    }
    bytes
}
