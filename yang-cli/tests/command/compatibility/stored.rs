//! Files that a release wrote, and the values that they stand for.
//!
//! Add to this file; do not edit what is there.

use std::fs;

use super::{pipe, run, samples};

const SCHEMA: &str = "-p yang --pattern-anchors --sid-file yang/mill.sid --mount mill:loft=hoist";

/// What each file `old.*` holds.
const OLD: &str = "\
/mill:mill/wheel[id='1']/id\t1
/mill:mill/wheel[id='1']/turns\t18446744073709551615
/mill:mill/wheel[id='1']/load\t40
/mill:mill/wheel[id='2']/id\t2
/mill:mill/wheel[id='2']/brake\ttrue
/mill:mill/loft/hoist:sacks\t3
";
/// What `new.json` holds.
const NEW: &str = "\
/mill:mill/wheel[id='1']/id\t1
/mill:mill/wheel[id='1']/turns\t18446744073709551615
/mill:mill/wheel[id='1']/load\t50
/mill:mill/wheel[id='3']/id\t3
/mill:mill/wheel[id='3']/grain\trye
/mill:mill/loft/hoist:sacks\t4
";

#[test]
fn converted_data_opens() {
    for file in ["old.json", "old.xml", "old.cbor", "old.sid.cbor"] {
        assert_eq!(
            run(&format!("convert {SCHEMA} --to leaves {file}")).clean(),
            OLD,
            "{file}"
        );
    }
}

#[test]
fn stored_differences_apply() {
    for edit in ["edit-config.xml", "yang-patch.json"] {
        let edited = run(&format!("apply {SCHEMA} old.xml {edit}")).clean();
        assert_eq!(
            pipe(&format!("convert {SCHEMA} --to leaves -"), &edited).clean(),
            NEW,
            "{edit}"
        );
    }
}

#[test]
fn each_format_is_written_as_it_was() {
    for (call, file) in [
        ("convert --to json old.xml", "old.json"),
        ("convert --to xml old.json", "old.xml"),
        ("convert --to cbor old.json", "old.cbor"),
        ("convert --to cbor-sid old.json", "old.sid.cbor"),
        ("diff --to text old.xml new.json", "diff.txt"),
        ("diff --to edit-config old.xml new.json", "edit-config.xml"),
        ("diff --to yang-patch old.xml new.json", "yang-patch.json"),
        ("apply --to json old.xml edit-config.xml", "new.json"),
        ("apply --to xml old.json yang-patch.json", "new.xml"),
    ] {
        let written = run(&format!("{call} {SCHEMA}"));
        assert_eq!(
            written.bytes,
            fs::read(samples().join(file)).unwrap(),
            "{call}: {written:?}"
        );
    }
    let tree = fs::read_to_string(samples().join("tree.txt")).unwrap();
    assert_eq!(run("tree -p yang --pattern-anchors mill").clean(), tree);
}

/// Each folder is from a device that lists `gear` in another way, and never its feature `oiled`.
#[test]
fn fetched_folders_give_their_modules_and_features() {
    for folder in ["yang-library", "modules-state", "hello", "schemas"] {
        let call = format!(
            "convert --to leaves -p fetched/{folder} --library fetched/{folder}/library.xml -"
        );
        assert_eq!(
            pipe(&call, r#"{"gear:teeth": 9}"#).clean(),
            "/gear:teeth\t9\n",
            "{folder}"
        );
        pipe(&call, r#"{"gear:oil": true}"#).fails(1, &["unknown-element"]);
    }
}
