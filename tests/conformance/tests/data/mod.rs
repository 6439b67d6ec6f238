//! Every document of `conformance/data` gets its verdict through generated types, and the same
//! through a loaded schema.

mod index;
#[allow(dead_code, reason = "there are no sets without the data")]
mod judge;
mod reasons;

#[allow(
    dead_code,
    unused_macros,
    reason = "there are no sets without the data"
)]
mod sets {
    macro_rules! set {
        ($folder:literal, $roots:literal, [$($output:ty),*]) => {
            pub static SET: crate::data::judge::Set = crate::data::judge::Set {
                folder: $folder,
                roots: $roots,
                schema: &SCHEMA,
                readers: crate::data::judge::Readers {
                    datastore: crate::data::judge::read::<Datastore, Datastore>,
                    notification: crate::data::judge::read::<Notification, Datastore>,
                    rpc: crate::data::judge::read::<Rpc, Datastore>,
                    outputs: &[$(crate::data::judge::read::<$output, Datastore>),*],
                },
            };
        };
    }

    include!(concat!(
        env!("OUT_DIR"),
        "/",
        env!("CARGO_CRATE_NAME"),
        "-sets.rs"
    ));
}

use index::{Case, cases};
use yang_runtime::{Defaults, Encoding, WriteOptions};
use yang_test_data::parity::{difference, outline, verdict};

/// yanglint's `get` takes these with `locations` twice in one entry, but a container has at most
/// one instance (RFC 7950 section 3).
fn repeats_a_container(case: &Case) -> bool {
    case.name().starts_with("ietf-service/valid/rfc8299-23.")
}

/// yanglint added the defaults of state leaves when it converted this one (RFC 6243 section 3.3),
/// so the two are equal only in the values in effect.
fn has_state_defaults_in_xml_only(case: &Case) -> bool {
    case.name() == "openconfig/valid/system-cpu.xml"
}

/// The verdict of the RFCs.
fn is_valid(case: &Case) -> bool {
    match case.is_disputed() {
        true => case.get("note").starts_with("expected valid"),
        false => case.is_valid() && !repeats_a_container(case),
    }
}

/// Runs `check` on each case that is `wanted`, and reports all failures together.
fn check_all(wanted: impl Fn(&Case) -> bool, check: impl Fn(&Case) -> Result<(), String>) {
    assert!(!sets::SETS.is_empty() || option_env!("YANG_CONFORMANCE_ONLY").is_some());
    let cases: Vec<_> = cases().into_iter().filter(wanted).collect();
    let failure = |case: &Case| {
        check(case)
            .err()
            .map(|why| format!("{}: {why:.700}", case.name()))
    };
    let failures: Vec<_> = cases.iter().filter_map(failure).collect();
    println!("{} documents", cases.len());
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(otherwise()) }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn valid_documents_are_taken() {
    check_all(is_valid, |case| {
        case.judge().map_err(|error| error.to_string())
    });
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn invalid_documents_are_refused_for_their_reason_at_their_node() {
    check_all(
        |case| !is_valid(case),
        |case| {
            let error = case.judge().err().ok_or("it was taken")?;
            let (cause, path) = (case.get("cause"), case.get("path"));
            let fits =
                |fault| reasons::is_cause(cause, fault) && reasons::is_at(path, fault.path());
            let is_explained = match case.is_disputed() {
                // yanglint's cause is not ours to match.
                true => error.kind() == yang_runtime::ErrorKind::InvalidValue,
                false if repeats_a_container(case) => {
                    error.kind() == yang_runtime::ErrorKind::Duplicate
                        && error.path().ends_with("/locations")
                }
                false => error.faults().any(fits),
            };
            require(is_explained, || {
                format!("{cause} at {path}, but: {:?} {error}", error.kind())
            })
        },
    );
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn xml_and_json_of_a_pair_are_equal() {
    let is_paired = |case: &Case| {
        case.file()
            .extension()
            .is_some_and(|extension| extension == "xml")
            && !case.is_lossy()
    };
    check_all(
        |case| is_valid(case) && !case.is_disputed() && is_paired(case),
        |case| {
            let read = |extension: &str| {
                let document = case.read_file(&case.file().with_extension(extension))?;
                if !has_state_defaults_in_xml_only(case) {
                    return Ok::<_, String>(document);
                }
                let filled = document.write(&WriteOptions::json().defaults(Defaults::ReportAll));
                case.read(&filled.map_err(|error| error.to_string())?)
                    .map_err(|error| error.to_string())
            };
            let (xml, json) = (read("xml")?, read("json")?);
            require(xml.equals(&*json), || format!("{xml:?} is not {json:?}"))
        },
    );
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn defaults_are_filled_in_as_the_reference_has_them() {
    check_all(
        |case| case.is_valid() && case.with_defaults().exists(),
        |case| {
            let mode = match case.get("kind") {
                "config" => Defaults::ReportAllConfig,
                _ => Defaults::ReportAll,
            };
            let written = case
                .read_file(&case.file())?
                .write(&WriteOptions::json().defaults(mode));
            let ours = case
                .read(&written.map_err(|error| error.to_string())?)
                .map_err(|error| error.to_string())?;
            let theirs = case.read_file(&case.with_defaults())?;
            require(ours.equals(&*theirs), || {
                format!("{ours:?} is not {theirs:?}")
            })
        },
    );
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn valid_documents_survive_every_pair_of_encodings() {
    const ENCODINGS: [Encoding; 3] = [Encoding::Xml, Encoding::Json, Encoding::Cbor];
    check_all(is_valid, |case| {
        let original = case.read_file(&case.file())?;
        let has_annotations = original
            .write(&WriteOptions::cbor())
            .is_err_and(|error| error.reason().contains("annotation"));
        // RFC 9254 has no annotations, and XML cannot tell a union's 5 from its "5".
        let can_carry = |encoding: &Encoding| match encoding {
            Encoding::Cbor => !has_annotations,
            Encoding::Xml => !case.is_lossy(),
            _ => true,
        };
        let usable: Vec<_> = ENCODINGS.into_iter().filter(can_carry).collect();
        for &first in &usable {
            let once = case.read_written(&*original, first)?;
            for &second in &usable {
                let twice = case.read_written(&*once, second)?;
                require(twice.equals(&*original), || {
                    format!("{first}, then {second}: {twice:?} is not {original:?}")
                })?;
            }
        }
        Ok(())
    });
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn a_loaded_schema_gives_the_same_verdicts_and_bytes() {
    let observe = |case: &Case| {
        let read = case.read(&std::fs::read(case.file()).unwrap());
        let mut lines = read.map(|data| data.observe()).unwrap_or_default();
        lines.push(verdict(case.judge()));
        lines
    };
    check_all(
        |_| true,
        |case| difference(&observe(case), &observe(&case.loaded())).map_or(Ok(()), Err),
    );
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn a_loaded_schema_has_the_same_nodes() {
    for set in sets::SETS {
        if let Some(difference) = difference(&outline(set.schema), &outline(index::load(set))) {
            panic!("{}: {difference}", set.roots);
        }
    }
}
