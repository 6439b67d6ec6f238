//! Which modules are loaded, and the subcommands for modules.

use crate::support::{Lab, json};

fn module(name: &str, body: &str) -> String {
    format!(
        r#"module {name} {{ yang-version 1.1; namespace "urn:{name}"; prefix x; import rack {{ prefix r; }} {body} }}"#
    )
}

#[test]
fn only_the_named_modules_and_those_that_augment_their_nodes_are_loaded() {
    let lab = Lab::new();
    lab.write("yang/unparsable.yang", "module unparsable {")
        .write("yang/elsewhere.yang", module("elsewhere", "augment /r:stalled { leaf x { type nothing; } }"))
        .write(
            "yang/paint.yang",
            module(
                "paint",
                "augment /r:rack/r:fan { leaf colour { type string; must '. != \"pink\"'; default pink; } }
                 leaf brand { type string; mandatory true; }",
            ),
        );
    let messages = lab
        .run("validate -p yang data.json")
        .fails(1, &["paint:colour"]);
    assert_eq!(
        messages.matches("error:").count() + messages.matches("warning:").count(),
        1,
        "{messages}"
    );
    lab.run("validate -p yang -m rack data.json").clean();

    let unprefixed = r#"{"rack:rack":{"fan":[{"id":1,"colour":"red"}]}}"#;
    let typed = lab
        .pipe("convert -p yang --lenient --to json -", unprefixed)
        .output();
    assert_eq!(
        json(&typed),
        json(&unprefixed.replace("colour", "paint:colour"))
    );
}

#[test]
fn a_faulty_module_fails_only_if_the_data_is_of_it() {
    let lab = Lab::new();
    lab.write(
        "yang/bad.yang",
        module("bad", "augment /r:rack { leaf x { type nothing; } }"),
    )
    .write("yang/unparsable.yang", "module unparsable {");
    lab.run("validate -p yang data.json")
        .says(&["warning: `bad`", "left out"])
        .output();
    lab.pipe("validate -p yang -", r#"{"rack:rack":{"bad:x":1}}"#)
        .fails(1, &["bad.yang:1:"]);
    lab.pipe("validate -p yang -", r#"{"unparsable:x":1}"#)
        .fails(1, &["unparsable.yang:1:"]);
}

#[test]
fn a_missing_module_is_named() {
    let lab = Lab::new();
    lab.run("validate data.json").fails(1, &["`rack`", "-p"]);
    lab.pipe("validate -p yang -", r#"{"reck:rack":{}}"#)
        .fails(1, &["did you mean `rack`?"]);
    lab.pipe("validate -p yang -", "<rack xmlns='urn:rak'/>")
        .fails(1, &["did you mean `urn:rack`?"]);
    lab.run("validate -p yang -m ietf-interfaces data.json")
        .fails(1, &["`rack` is not among"]);
}

#[test]
fn features_apply_to_modules_that_are_found() {
    let (lab, data) = (Lab::new(), r#"{"rack:rack":{"boost":true}}"#);
    lab.pipe("validate -p yang -F rack:turbo -", data).clean();
    lab.pipe("validate -p yang -F rack: -", data)
        .fails(1, &["boost"]);
}

#[test]
fn the_users_modules_come_before_the_bundled_ones() {
    let lab = Lab::new();
    let update = r#"{"ietf-yang-push:push-update":{"datastore-contents":{"ietf-interfaces:interfaces":{"own":1}}}}"#;
    lab.pipe("validate -", update).fails(1, &["\"own\""]);
    let own = r#"module ietf-interfaces { namespace "urn:ietf:params:xml:ns:yang:ietf-interfaces"; prefix if;
        container interfaces { leaf own { type uint8; }
          list interface { key name; leaf name { type string; } } }
        typedef interface-ref { type string; } }"#;
    lab.write("own/ietf-interfaces.yang", own);
    for schema in ["-p own", "-m own/ietf-interfaces.yang"] {
        let leaves = lab
            .pipe(&format!("convert {schema} --to leaves -"), update)
            .output();
        assert_eq!(leaves, "/ietf-interfaces:interfaces/own\t1\n");
    }

    let types = r#"module ietf-inet-types { namespace "urn:own"; prefix i; }"#;
    lab.run("check yang/rack.yang").clean();
    lab.write("yang/ietf-inet-types.yang", types);
    lab.run("check yang/rack.yang").fails(1, &["ipv4-address"]);
}

#[test]
fn either_bundled_revision_is_read_strictly() {
    for key in ["module-name", "name"] {
        let started = format!(
            r#"{{"ietf-subscribed-notifications:subscription-started":{{"id":1,"stream":"s",
            "ietf-yang-push-revision:module-version":[{{"{key}":"rack","revision":"2026-01-01"}}]}}}}"#
        );
        let converted = Lab::new().pipe("convert --to json -", &started).clean();
        assert_eq!(json(&converted), json(&started));
    }
}

#[test]
fn modules_are_checked_drawn_and_generated() {
    let lab = Lab::new();
    assert!(
        lab.run("tree -p yang -m rack")
            .clean()
            .starts_with("module: rack\n  +--rw rack\n")
    );
    lab.run("generate -p yang rack -o out").clean();
    assert!(lab.path("out/yang_modules.rs").exists());
    lab.run("check -p yang reck").fails(1, &["rack.yang"]);
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    let lab = Lab::new();
    for subcommand in [
        "", "check", "tree", "generate", "validate", "convert", "diff", "apply", "fetch",
    ] {
        let help = lab.run(&format!("{subcommand} --help")).clean();
        assert!(
            help.contains(&format!("Examples:\n  yang {subcommand}")),
            "{help}"
        );
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            lab.run(&format!("completions {shell}"))
                .clean()
                .contains("config-only")
        );
    }
}
