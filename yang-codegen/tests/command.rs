//! The command, run as a user runs it.
#![cfg(feature = "cli")]

use std::process::Command;

/// The exit status, output and messages of the command in a folder with three modules and a hello.
fn run(arguments: &str) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let good = "module good { namespace urn:good; prefix g; feature f;
                leaf x { if-feature f; type string { pattern '^a'; } } }";
    std::fs::write(folder.path().join("good.yang"), good).unwrap();
    std::fs::write(folder.path().join("bad.yang"), "module bad {").unwrap();
    let faulty = "module faulty { namespace urn:faulty; prefix f; container c; augment /d; }";
    std::fs::write(folder.path().join("faulty.yang"), faulty).unwrap();
    let hello =
        "<hello><capabilities><capability>urn:good?module=good</capability></capabilities></hello>";
    std::fs::write(folder.path().join("hello.xml"), hello).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_yang-codegen"))
        .args(arguments.split_whitespace())
        .current_dir(folder.path())
        .output()
        .unwrap();
    let [out, messages] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, messages)
}

#[test]
fn a_good_module_exits_with_0_even_with_warnings() {
    assert_eq!(
        run("check --pattern-anchors -p . good"),
        (0, String::new(), String::new())
    );
    let (status, _, messages) = run("check good.yang");
    assert_eq!(status, 0);
    assert!(messages.starts_with("warning: "), "{messages}");
}

#[test]
fn a_faulty_or_missing_module_exits_with_1() {
    for arguments in ["check bad.yang", "tree -p . good bad", "check -p . absent"] {
        let (status, out, messages) = run(arguments);
        assert_eq!((status, &*out), (1, ""), "{arguments}");
        assert!(messages.starts_with("error: "), "{messages}");
    }
}

#[test]
fn lenient_modules_make_a_warning_of_a_fault() {
    let (status, _, messages) = run("check faulty.yang");
    assert!(
        status == 1 && messages.contains("--lenient-modules"),
        "{messages}"
    );
    let (status, _, messages) = run("check --lenient-modules faulty.yang");
    assert!(
        status == 0 && messages.starts_with("warning: "),
        "{messages}"
    );
}

#[test]
fn a_library_stands_in_for_the_modules_and_their_features() {
    let (status, tree, _) = run("tree -p . --library hello.xml");
    assert_eq!((status, &*tree), (0, "module: good\n"));
    assert_eq!(run("check -p . --library absent.xml").0, 2);
}

#[test]
fn a_wrong_call_exits_with_2() {
    for arguments in [
        "",
        "check",
        "generate good.yang",
        "frob good.yang",
        "check -p nowhere good",
        "check absent.yang",
        "check -F good good.yang",
        "generate -o out --sid-file absent.sid good.yang",
        "generate -o out --name a.b good.yang",
    ] {
        assert_eq!(run(arguments).0, 2, "{arguments}");
    }
}

#[test]
fn tree_follows_the_features() {
    assert_eq!(
        run("tree good.yang").1,
        "module: good\n  +--rw x?   string {f}?\n"
    );
    assert_eq!(run("tree -F good: good.yang").1, "module: good\n");
}

#[test]
fn generate_writes_a_set_and_says_nothing_to_cargo() {
    let folder = tempfile::tempdir().unwrap();
    let out_dir = folder.path().join("new");
    let call = format!("generate -o {} --name set good.yang", out_dir.display());
    let (status, out, _) = run(&call);
    assert_eq!((status, &*out), (0, ""));
    let code = std::fs::read_to_string(out_dir.join("set.rs")).unwrap();
    assert!(code.contains("pub x:"), "{code}");
    assert_eq!(run(&format!("{call} --only /good:y")).0, 1);
}
