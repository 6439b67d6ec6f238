//! What `Builder` writes, leaves alone and refuses.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use yang_codegen::Builder;

fn empty_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("builder")
        .join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    fs::create_dir_all(&folder).unwrap();
    folder
}

fn module(name: &str, body: &str) -> (String, String) {
    let header = format!("yang-version 1.1; namespace \"urn:{name}\"; prefix {name};");
    (
        format!("{name}.yang"),
        format!("module {name} {{ {header} {body} }}"),
    )
}

/// Has the modules `pump` and `valve`, which augments it, and names neither.
fn builder(out_dir: &Path) -> Builder {
    let pump = "typedef mode { type enumeration { enum on; } }
        grouping g { container limits { leaf top { type uint8; } } }
        container pump { uses g; leaf mode { type mode; } choice c { leaf flow { type uint8; } } }";
    let valve = "import pump { prefix p; } typedef mode { type enumeration { enum shut; } }
        augment /p:pump { leaf mode { type mode; } uses p:g; }";
    let sources = [module("pump", pump), module("valve", valve)];
    Builder::new().sources(sources).out_dir(out_dir)
}

fn contents(folder: &Path) -> BTreeMap<String, String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let read = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().unwrap();
        (name, fs::read_to_string(entry.path()).unwrap())
    };
    entries.map(read).collect()
}

#[track_caller]
fn assert_refused(builder: Builder, words: &[&str]) {
    let error = builder.generate().unwrap_err().to_string();
    assert!(words.iter().all(|word| error.contains(word)), "{error}");
}

#[test]
fn the_order_of_modules_changes_nothing() {
    let (first, second) = (empty_folder("order-1"), empty_folder("order-2"));
    builder(&first)
        .modules(["pump", "valve"])
        .generate()
        .unwrap();
    builder(&second)
        .modules(["valve", "pump"])
        .generate()
        .unwrap();
    assert_eq!(contents(&first).len(), 3);
    assert_eq!(contents(&first), contents(&second));
}

#[test]
fn a_further_module_leaves_every_declaration_as_it_was() {
    let (alone, both) = (empty_folder("alone"), empty_folder("both"));
    builder(&alone).module("pump").generate().unwrap();
    builder(&both).module("valve").generate().unwrap();
    let (alone, both) = (contents(&alone), contents(&both));
    let file = "yang_modules.pump.rs";
    assert!(both[file].contains("pub valve_mode:"));
    for line in alone[file]
        .lines()
        .filter(|line| line.trim().starts_with("pub "))
    {
        assert!(both[file].contains(line), "{line}");
    }
}

/// People commit the output, and then move to a newer runtime.
#[test]
fn the_output_names_no_hidden_item_of_the_runtime() {
    let folder = empty_folder("public");
    let builder = Builder::new().sources(yang_modules::BASE).out_dir(&folder);
    builder
        .modules(yang_modules::BASE_MODULES)
        .generate()
        .unwrap();
    let code: String = contents(&folder).into_values().collect();
    assert!(code.contains("::yang_runtime::Schema::new("));
    assert!(!code.contains("__"));
}

#[test]
fn unchanged_files_are_left_alone() {
    let folder = empty_folder("unchanged");
    builder(&folder).module("pump").generate().unwrap();
    let path = folder.join("yang_modules.pump.rs");
    let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1 << 30);
    fs::File::options()
        .write(true)
        .open(&path)
        .unwrap()
        .set_modified(long_ago)
        .unwrap();
    let is_old = || fs::metadata(&path).unwrap().modified().unwrap() == long_ago;

    builder(&folder).module("pump").generate().unwrap();
    assert!(is_old());
    builder(&folder).module("valve").generate().unwrap();
    assert!(!is_old());
}

#[test]
fn only_stale_files_of_the_same_set_are_removed() {
    let folder = empty_folder("stale");
    builder(&folder)
        .name("a")
        .module("valve")
        .generate()
        .unwrap();
    builder(&folder)
        .name("b")
        .module("valve")
        .generate()
        .unwrap();
    fs::write(folder.join("a.notes.rs"), "// mine").unwrap();
    builder(&folder)
        .name("a")
        .module("pump")
        .generate()
        .unwrap();
    let names: Vec<String> = contents(&folder).into_keys().collect();
    assert_eq!(
        names,
        [
            "a.notes.rs",
            "a.pump.rs",
            "a.rs",
            "b.pump.rs",
            "b.rs",
            "b.valve.rs"
        ]
    );
}

#[test]
fn a_file_that_was_not_generated_is_not_overwritten() {
    let folder = empty_folder("in-the-way");
    fs::write(folder.join("main.rs"), "fn main() {}").unwrap();
    assert_refused(
        builder(&folder).name("main").module("pump"),
        &["main.rs is in the way"],
    );
    assert_eq!(contents(&folder)["main.rs"], "fn main() {}");
}

#[test]
fn a_path_that_names_no_node_gets_a_suggestion() {
    let builder = builder(&empty_folder("paths")).module("valve");
    assert_refused(
        builder.clone().only("/pump:pump/limit"),
        &["`only`", "mean `limits`"],
    );
    assert_refused(builder.clone().only("/pump"), &["mean `pump:pump`"]);
    let misspelt = builder.clone().replace_type("/pump:pump/valv:mode", "u8");
    assert_refused(misspelt, &["`replace_type`", "mean `valve:mode`"]);
    assert_refused(builder.only(""), &["names no node"]);
}

#[test]
fn a_path_may_name_choices_and_cases_or_not() {
    let (long, short) = (empty_folder("long-path"), empty_folder("short-path"));
    builder(&long)
        .module("pump")
        .only("/pump:pump/c/flow/flow")
        .generate()
        .unwrap();
    builder(&short)
        .module("pump")
        .only("/pump:pump/flow")
        .generate()
        .unwrap();
    assert_eq!(contents(&long), contents(&short));
    assert!(!contents(&long)["yang_modules.pump.rs"].contains("limits"));
}

#[test]
fn a_field_attribute_lands_on_its_field() {
    let folder = empty_folder("field-attribute");
    let builder = builder(&folder).module("pump");
    builder
        .field_attribute("/pump:pump/mode", "#[doc(hidden)]")
        .generate()
        .unwrap();
    let code = &contents(&folder)["yang_modules.pump.rs"];
    assert!(
        code.contains("#[doc(hidden)]\n    #[yang(leaf = \"mode\")]"),
        "{code}"
    );
}

#[test]
fn settings_that_can_have_no_effect_are_refused() {
    let folder = empty_folder("no-effect");
    assert_refused(builder(&folder), &["no module is named"]);
    let builder = builder(&folder).module("pump");
    let on_leaf = builder
        .clone()
        .type_attribute("/pump:pump/limits/top", "#[repr(C)]");
    assert_refused(on_leaf, &["no struct or enum", "/pump:pump/limits/top"]);
    assert_refused(
        builder.clone().type_attribute("/pump:pump", "repr(C)"),
        &["is no attribute"],
    );
    assert_refused(
        builder.clone().replace_type("/pump:pump", "a b"),
        &["is no Rust type"],
    );
    assert_refused(builder.name("../up"), &["cannot be named"]);
    assert!(contents(&folder).is_empty());
}

#[test]
fn sid_files_are_matched_by_module() {
    let sid_file = |module: &str, sid: u64| {
        let item = format!(r#"{{"namespace":"data","identifier":"/{module}:pump","sid":"{sid}"}}"#);
        format!(r#"{{"ietf-sid-file:sid-file":{{"module-name":"{module}","item":[{item}]}}}}"#)
    };
    let folder = empty_folder("sids");
    let root = || contents(&folder)["yang_modules.rs"].clone();
    let sources = [
        ("a.sid", sid_file("pump", 61_000)),
        ("b.sid", sid_file("other", 62_000)),
    ];
    let builder = builder(&folder).module("pump").sources(sources);
    builder.generate().unwrap();
    assert!(root().contains("(61000, \"/pump:pump\")") && !root().contains("62000"));

    let path = folder.join("own.sid");
    fs::write(&path, sid_file("pump", 63_000)).unwrap();
    builder.clone().sid_file(&path).generate().unwrap();
    assert!(root().contains("63000") && !root().contains("61000"));

    fs::write(&path, sid_file("other", 63_000)).unwrap();
    assert_refused(
        builder.clone().sid_file(&path),
        &["own.sid", "`other`, which is not in the set"],
    );
    assert_refused(builder.sid_file("absent.sid"), &["absent.sid"]);
}

#[test]
fn a_very_long_module_name_makes_a_short_file_name() {
    let (folder, name) = (empty_folder("long-name"), "m".repeat(300));
    let builder = Builder::new()
        .sources([module(&name, "container c;")])
        .out_dir(&folder);
    builder.module(name).generate().unwrap();
    assert_eq!(contents(&folder).len(), 2);
}

#[test]
fn the_deepest_schema_that_compiles_is_generated() {
    let body = "container c {".repeat(250) + &"}".repeat(250);
    let folder = empty_folder("deepest");
    let builder = Builder::new().sources([module("m", &body)]).module("m");
    builder.out_dir(&folder).generate().unwrap();
    assert_eq!(
        contents(&folder)["yang_modules.m.rs"]
            .matches("pub struct C ")
            .count(),
        250
    );
}

/// Runs itself a second time, with the variables that Cargo gives a build script.
#[test]
fn cargo_is_told_of_imported_files_and_searched_folders() {
    if let Some(folder) = std::env::var_os("BUILDER_TEST_FOLDER") {
        let builder = Builder::new().search_path(folder).module("top");
        return builder.show_warnings(true).generate().unwrap();
    }
    let folder = empty_folder("watched");
    let top = "import low { prefix l; } leaf a { must '../absent'; type string; }";
    for (name, text) in [module("top", top), module("low", "")] {
        fs::write(folder.join(name), text).unwrap();
    }
    let printed = |out_dir: PathBuf| {
        let output = std::process::Command::new(std::env::current_exe().unwrap())
            .args(["cargo_is_told_of_imported_files", "--nocapture"])
            .env("BUILDER_TEST_FOLDER", &folder)
            .env("OUT_DIR", out_dir)
            .env("TARGET", "any")
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    let watches = |text: &str, path: &Path| {
        text.contains(&format!("cargo::rerun-if-changed={}\n", path.display()))
    };

    let text = printed(empty_folder("watched-out"));
    assert!(
        watches(&text, &folder) && watches(&text, &folder.join("low.yang")),
        "{text}"
    );
    assert!(
        text.contains("cargo::warning=") && text.contains("top.yang:1:"),
        "{text}"
    );

    // Watching a folder that holds the output would run the script at every build.
    let text = printed(folder.join("out"));
    assert!(
        !watches(&text, &folder) && watches(&text, &folder.join("low.yang")),
        "{text}"
    );
}

#[test]
fn units_are_inherited_and_keep_no_types_apart() {
    let body = "typedef span { type uint8; units seconds; }
        grouping g { container c { leaf wait { type span; } leaf size { type uint8; units bytes; } } }
        container a { uses g; }
        container b { uses g; choice pick { leaf rate { type uint8; units hertz; } } }
        deviation /b/c/size { deviate replace { units bits; } }";
    let folder = empty_folder("units");
    let builder = Builder::new().sources([module("m", body)]).module("m");
    builder.out_dir(&folder).generate().unwrap();
    let code = &contents(&folder)["yang_modules.m.rs"];
    assert_eq!(code.matches("pub struct C ").count(), 1, "{code}");
    for attribute in [
        r#"#[yang(leaf = "wait", units = "seconds")]"#,
        r#"#[yang(leaf = "size")]"#,
        r#"leaf = "rate", units = "hertz")]"#,
    ] {
        assert!(code.contains(attribute), "{attribute} in {code}");
    }
}
