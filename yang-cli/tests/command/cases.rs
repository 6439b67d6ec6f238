//! The cases of the reference data that a user meets through the command.

use std::fs;

use yang_test_data::test_data;

use crate::support::{Outcome, command_in, finish, json};

fn run(case: &str, arguments: &str) -> Outcome {
    let mut command = command_in(&test_data(&format!("cases/{case}")));
    finish(command.args(arguments.split(' ')).args(["-p", "."]), b"")
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn each_gives_its_expected_data() {
    let cases = [
        ("edits/apply-edit-config", "apply before.json input.xml"),
        ("edits/leaf-delete", "apply before.json config.xml"),
        ("edits/insert-attributes", "apply before.json config.xml"),
        ("edits/when-turns-false", "apply input.json edit.xml"),
        (
            "edits/drop-state-data",
            "convert --config-only --to json input.json",
        ),
        (
            "edits/vendor-attribute",
            "convert --lenient --lossy --to json input.xml",
        ),
        (
            "modules/when-cycle",
            "convert --lenient-modules --to json input.json",
        ),
        (
            "modules/deviated-key-empty",
            "convert --lenient-modules -m dock -m dev --to json input.json",
        ),
        ("reports/mount-merge", "apply before.json input.json"),
    ];
    for (case, arguments) in cases {
        let expected =
            fs::read_to_string(test_data(&format!("cases/{case}/expected.json"))).unwrap();
        assert_eq!(
            json(&run(case, arguments).output()),
            json(&expected),
            "{case}"
        );
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn a_library_decides_the_features() {
    for library in ["library.json", "modules-state.xml", "hello.xml"] {
        let validate = |file| {
            run(
                "modules/yang-library",
                &format!("validate --library {library} {file}"),
            )
        };
        validate("accepted.json").clean();
        validate("input.json").fails(1, &["boost"]);
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn mounted_data_is_compared_and_with_a_declaration_validated() {
    assert_eq!(
        run("reports/mount-path", "diff --to text input.json input.xml").clean(),
        ""
    );
    let leaves = run(
        "reports/mount-path",
        "convert --mount site:room=lamp --to leaves input.xml",
    )
    .clean();
    assert!(
        leaves.contains("/root/lamp:lamps/lamp[id='1']/watts\t40\n"),
        "{leaves}"
    );
    run("reports/mount-validate", "validate input.json")
        .says(&["not checked without --mount"])
        .output();
    let path = "/site:site/room[name='hall']/root/lamp:lamps/lamp[id='1']/watts";
    run(
        "reports/mount-validate",
        "validate --mount site:room=lamp input.json",
    )
    .fails(1, &["input.json:1:", path]);
}
