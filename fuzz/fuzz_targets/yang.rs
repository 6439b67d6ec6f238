//! The module `m`, and then further files, each after a line with `--- ` and its name.
#![no_main]

use yang_dynamic::{Datastore, Loader};
use yang_fuzz::{as_file, parts};
use yang_runtime::{Defaults, Document, ErrorKind, ReadOptions, WriteOptions};
use yang_schema::{Compiled, Outline, Root, Settings, compile, tree};

fn settings(bytes: &[u8]) -> Settings {
    let (parts, mut settings) = (parts(bytes), Settings::default());
    match str::from_utf8(parts[0]) {
        Ok(text) => {
            settings.sources.push(("m.yang".into(), text.into()));
            settings.roots.push(Root::Name("m".into()));
        }
        Err(_) => settings.roots.push(Root::File(as_file(parts[0], "m.yang"))),
    }
    for part in &parts[1..] {
        if let Some((name, text)) = String::from_utf8_lossy(part).split_once('\n') {
            settings.sources.push((name.into(), text.into()));
        }
    }
    settings
}

fn diagram(compiled: &Compiled) -> String {
    tree(&compiled.schema, &compiled.roots)
}

/// The compiler checks defaults without the runtime, so the two must agree on them.
fn check_defaults(settings: Settings) {
    let schema = Loader::from(settings).load().unwrap();
    yang_test_data::parity::outline(schema);
    let Ok(empty) = Datastore::new(schema) else {
        return;
    };
    let mut json = Vec::new();
    match empty.encode(
        &mut json,
        &WriteOptions::json().defaults(Defaults::ReportAll),
    ) {
        Ok(()) => drop(Datastore::decode(&json, &ReadOptions::strict().schema(schema)).unwrap()),
        Err(error) => assert_eq!(error.kind(), ErrorKind::Limit, "{error}"),
    }
    let _ = empty.validate();
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut settings = settings(bytes);
    let outline = str::from_utf8(parts(bytes)[0]).map(Outline::skim);
    let strict = compile(&settings).map_err(|error| error.to_string());
    settings.lenient_modules = true;
    let lenient = match compile(&settings) {
        Ok(compiled) => compiled,
        Err(error) => return assert!(strict.is_err(), "only strict modules take it: {error}"),
    };
    let warnings = Vec::from_iter(lenient.warnings.iter().map(ToString::to_string));
    match strict {
        Ok(strict) => {
            assert_eq!(diagram(&strict), diagram(&lenient));
            assert!(!matches!(outline, Ok(None)), "it cannot be skimmed");
        }
        Err(error) => {
            assert!(!warnings.is_empty(), "no warning for: {error}");
            diagram(&lenient);
        }
    }
    check_defaults(settings);
});

yang_fuzz::mutate_by_syntax!();
