//! What the targets share: a schema with sample data, and the checks that hold for any reader.

use std::fmt::Debug;
use std::path::PathBuf;
use std::sync::LazyLock;

use yang_runtime::{
    Decoded, Document, Encoding, ErrorKind, ReadOptions, Result, Schema, Warning, WarningKind,
    WriteOptions,
};

#[macro_use]
mod modules;
pub mod codec;
mod mutate;

pub use mutate::mutate;

pub mod model {
    yang_runtime::include_modules!();
}

/// The modules of [`model`], loaded at run time.
pub static LOADED: LazyLock<&Schema> =
    LazyLock::new(|| with_modules!(yang_dynamic::Loader::new()).load().unwrap());

pub static SAMPLE: LazyLock<model::Datastore> = LazyLock::new(|| {
    let lab = include_str!("../../tests/yang/exact/lab/sample.json").trim_end();
    let others = include_str!("../sample.json");
    let both = format!("{},{}", &lab[..lab.len() - 1], &others[1..]);
    model::Datastore::from_json(both).unwrap()
});

/// What stands between the messages or files of one input.
pub const SEPARATOR: &[u8] = b"\n--- ";

pub fn parts(bytes: &[u8]) -> Vec<&[u8]> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for end in memchr::memmem::find_iter(bytes, SEPARATOR) {
        parts.push(&bytes[start..end]);
        start = end + SEPARATOR.len();
    }
    parts.push(&bytes[start..]);
    parts
}

/// Puts the input where a parser that takes only a path can read it.
pub fn as_file(bytes: &[u8], name: &str) -> PathBuf {
    let folder = std::env::temp_dir().join(format!("yang-fuzz-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    let path = folder.join(name);
    std::fs::write(&path, bytes).unwrap();
    path
}

pub fn strict() -> ReadOptions {
    ReadOptions::strict().schema(&model::SCHEMA)
}

pub fn lenient() -> ReadOptions {
    ReadOptions::lenient().schema(&model::SCHEMA)
}

pub fn write(document: &impl Document, options: WriteOptions) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    let outcome = document.encode(&mut out, &options.schema(&model::SCHEMA));
    assert!(
        outcome.is_ok() || out.is_empty(),
        "a failed write left bytes"
    );
    outcome.map(|()| out)
}

/// Gives the strict read with `true`, or else the lenient one. A strict read must succeed exactly
/// where leniency adds no warning, and then the two values are equal.
pub fn read_both_ways<T: PartialEq + Debug>(
    read: impl Fn(ReadOptions) -> Result<Decoded<T>>,
) -> Option<(T, bool)> {
    // A strict read clears host bits too, without a word.
    let count = |warnings: &[Warning]| {
        let is_fault = |warning: &&Warning| warning.kind() != WarningKind::HostBits;
        warnings.iter().filter(is_fault).count()
    };
    match (read(strict()), read(lenient())) {
        (Err(_), Err(_)) => None,
        (Ok(_), Err(error)) => panic!("only a strict read takes it: {error}"),
        (Err(error), Ok(read)) => {
            assert!(count(&read.warnings) > 0, "no warning for: {error}");
            Some((read.value, false))
        }
        (Ok(strict), Ok(read)) => {
            let warnings = &read.warnings;
            assert_eq!(count(&strict.warnings), count(warnings), "{warnings:?}");
            assert_eq!(strict.value, read.value);
            Some((strict.value, true))
        }
    }
}

/// Reads a document both ways, and checks that it can be written and reads back equal.
pub fn round_trip<T: Document + Debug>(bytes: &[u8], encoding: Encoding) -> Option<(T, bool)> {
    let (value, is_valid) =
        read_both_ways(|options| T::decode(bytes, &options.encoding(encoding)))?;
    match write(
        &value,
        WriteOptions::new(encoding).indent(bytes.len() as u8 % 2),
    ) {
        Ok(written) => {
            let again = read_back::<T>(&written, is_valid);
            assert_same(&again, &value, is_valid);
        }
        // A message with SIDs may have kept entries that only SIDs can stand around.
        Err(error) => assert_eq!(encoding, Encoding::Cbor, "{error}"),
    }
    check_lossy(&value);
    Some((value, is_valid))
}

pub fn read_back<T: Document>(written: &[u8], is_valid: bool) -> T {
    match T::decode(written, &if is_valid { strict() } else { lenient() }) {
        Ok(read) => read.value,
        Err(error) => panic!("{error} in {}", written.escape_ascii()),
    }
}

/// In XML, a node that is kept raw keeps a wrong namespace that its parent has lost in writing. The
/// next read may then keep it for another reason, so only the bytes are the same.
pub fn assert_same<T: Document + Debug>(again: &T, first: &T, is_valid: bool) {
    let xml = |value| write(value, WriteOptions::xml()).ok();
    if again != first && (is_valid || xml(first).is_none() || xml(first) != xml(again)) {
        panic!("it reads back as\n{again:?}\nand not as\n{first:?}");
    }
}

/// Whatever the writer guesses, its output is well-formed.
pub fn check_lossy<T: Document>(value: &T) {
    for options in [
        WriteOptions::xml(),
        WriteOptions::json(),
        WriteOptions::cbor_sid(),
    ] {
        if let Ok(written) = write(value, options.lossy())
            && let Err(error) = T::decode(&written, &lenient())
        {
            let written = written.escape_ascii();
            assert_ne!(error.kind(), ErrorKind::Syntax, "{error} in {written}");
        }
    }
}
