//! Each subcommand, flag and exit status.
//!
//! Add to this file; do not edit what is there.

use super::{pipe, run};
use crate::support::{Lab, json};

#[test]
fn each_subcommand_that_loads_modules_takes_their_flags() {
    let lab = Lab::new();
    lab.write("edit.xml", "<rack xmlns='urn:rack'><name>b</name></rack>")
        .write("rack.sid", r#"{"ietf-sid-file:sid-file": {"module-name": "rack", "item": []}}"#)
        .write("hello.xml", "<hello><capabilities><capability>urn:rack?module=rack</capability></capabilities></hello>");
    for call in [
        "check",
        "tree",
        "generate -o short",
        "generate --out-dir long --name own --only /rack:rack/name",
        "validate data.json",
        "convert --to xml data.json",
        "diff --to text data.json data.json",
        "apply data.json edit.xml",
    ] {
        lab.run(&format!("{call} -p yang -m rack -F rack:turbo"))
            .output();
        lab.run(&format!(
            "{call} --path yang --module yang/rack.yang --features rack: --library hello.xml \
             --sid-file rack.sid --lenient-modules --pattern-anchors --all-warnings"
        ))
        .output();
    }
    assert!(lab.path("short/yang_modules.rs").exists() && lab.path("long/own.rs").exists());
}

#[test]
fn the_flags_for_modules_change_what_is_valid() {
    let wheel = |leaf: &str| format!(r#"{{"mill:mill": {{"wheel": [{{"id": 1, {leaf}}}]}}}}"#);
    for (flags, data, without, with) in [
        ("-F mill:", wheel(r#""brake": true"#), 0, 1),
        ("--pattern-anchors", wheel(r#""grain": "rye""#), 1, 0),
    ] {
        let status = |flags| pipe(&format!("validate -p yang {flags} -"), &data).status;
        assert_eq!((status(""), status(flags)), (without, with), "{flags}");
    }
    let mounted = r#"{"mill:mill": {"loft": {"hoist:sacks": 300}}}"#;
    pipe("validate -p yang --mount mill:loft=hoist -", mounted).fails(1, &["invalid-value"]);
}

#[test]
fn the_flags_for_data_do_what_they_did() {
    let lab = Lab::new();
    lab.run("validate -p yang --config data.json")
        .fails(1, &["/rack:rack/fan[id='1']/rpm"]);
    for (flags, input, expected) in [
        (
            "--config-only",
            r#"{"rack:rack": {"fan": [{"id": 1, "rpm": 9}]}}"#,
            r#"{"rack:rack": {"fan": [{"id": 1}]}}"#,
        ),
        (
            "--lenient",
            r#"{"rack:rack": {"fan": [{"id": "1"}]}}"#,
            r#"{"rack:rack": {"fan": [{"id": 1}]}}"#,
        ),
        (
            "--lenient --lossy",
            "<rack xmlns='urn:rack'><odd>x</odd></rack>",
            r#"{"rack:rack": {"odd": "x"}}"#,
        ),
        (
            "--at /rack:rack/fan=1",
            "<fan xmlns='urn:rack'><id>1</id></fan>",
            r#"{"rack:fan": [{"id": 1}]}"#,
        ),
    ] {
        let converted = lab.pipe(&format!("convert -p yang --to json {flags} -"), input);
        assert_eq!(json(&converted.output()), json(expected), "{flags}");
    }

    let two = r#"{"rack:rack":{"name":"a\tb"}}"#.to_owned()
        + "\n"
        + r#"{"rack:rack":{"name":"c"}}"#
        + "\n";
    assert_eq!(lab.pipe("convert -p yang --to json -", &two).clean(), two);
    assert!(
        lab.pipe("convert -p yang --to leaves -", &two)
            .clean()
            .starts_with("/rack:rack/name\ta\\tb\n")
    );
}

#[cfg(unix)]
#[test]
fn fetch_writes_each_module_and_the_library() {
    for flag in ["-o", "--out-dir"] {
        let lab = Lab::new();
        std::fs::copy(super::samples().join("device.xml"), lab.path("device.xml")).unwrap();
        let play = "cat device.xml; cat >requests.xml";
        let arguments = ["fetch", flag, "out", "--timeout", "240", "--command", play];
        crate::support::finish(lab.command().args(arguments), b"").output();
        for file in ["library.xml", "gear@2026-01-01.yang"] {
            assert!(lab.path("out").join(file).exists(), "{file}");
        }
    }
}

#[test]
fn help_version_and_completions_are_printed() {
    let shells =
        ["bash", "zsh", "fish", "elvish", "powershell"].map(|shell| format!("completions {shell}"));
    for call in
        shells
            .iter()
            .map(String::as_str)
            .chain(["-h", "--help", "help fetch", "-V", "--version"])
    {
        assert!(run(call).clean().contains("yang"), "{call}");
    }
}

#[test]
fn faulty_input_exits_with_1_and_a_wrong_call_with_2() {
    for (call, status) in [
        (
            "diff -p yang --pattern-anchors --to text old.xml new.json",
            0,
        ),
        ("check -p yang -p faulty mill-race", 1),
        ("check -p yang -p faulty --lenient-modules mill-race", 0),
        ("validate -p yang tree.txt", 1),
        (
            "apply -p yang --pattern-anchors new.json edit-config.xml",
            1,
        ),
        ("validate -p yang absent.json", 2),
        ("check -p absent mill", 2),
        ("convert old.json", 2),
        ("", 2),
    ] {
        assert_eq!(run(call).status, status, "{call}");
    }
}
