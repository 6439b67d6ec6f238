//! What the doc comments of generated code say, and which files hold it.

use std::fs;
use std::path::Path;

use yang_codegen::Builder;

fn builder(body: &str, folder: &Path) -> Builder {
    let module = format!("module m {{ yang-version 1.1; namespace urn:m; prefix m; {body} }}");
    let units = "module units { namespace urn:u; prefix u; typedef watts { type uint8; } }";
    let sources = [("m.yang", &*module), ("units.yang", units)];
    Builder::new().sources(sources).module("m").out_dir(folder)
}

fn generate(body: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    builder(body, folder.path()).generate().unwrap();
    fs::read_to_string(folder.path().join("yang_modules.m.rs")).unwrap()
}

/// The list in the comment of the first item whose line starts so.
#[track_caller]
fn facts<'a>(code: &'a str, item: &str) -> Vec<&'a str> {
    let lines = Vec::from_iter(code.lines().map(str::trim));
    let at = lines.iter().position(|line| line.starts_with(item));
    let above = lines[..at.expect(item)].iter().rev();
    let comment = above.take_while(|line| line.starts_with(['#', '/']));
    let mut facts = Vec::from_iter(comment.filter_map(|line| line.strip_prefix("/// * ")));
    facts.reverse();
    facts
}

#[test]
fn a_field_has_all_that_the_module_says_of_its_node() {
    let code = generate(
        r#"feature fast;
        typedef label { type string { length 1..8; pattern '[a-z]+'; } }
        container rack {
          presence "It is built.";
          list fan {
            key id; unique config/id; min-elements 1; max-elements 4; ordered-by user;
            leaf id { type leafref { path "../config/id"; } }
            container config { leaf id { type label { pattern 'x.*' { modifier invert-match; } } } }
            leaf duty {
              if-feature fast; status deprecated; units percent; default 2.5;
              when "../id
                    != 'a'";
              must ". < 90" { error-message "Too <loud>."; }
              type decimal64 { fraction-digits 1; range "0..max"; }
            }
            leaf mode { config false; mandatory true; type enumeration { enum on { value 4; } enum off; } }
          }
        }"#,
    );
    assert_eq!(
        facts(&code, "pub duty:"),
        [
            "Path: `/m:rack/fan/duty`",
            "Node: leaf, config",
            "Type: `decimal64`, `fraction-digits 1`, range `0..922337203685477580.7`",
            "Units: percent",
            "Default: `2.5`",
            "When: `../id != 'a'`",
            "If feature: `fast`",
            r"Must: `. < 90` (Too \<loud\>.)",
            "Status: deprecated",
        ]
    );
    assert_eq!(
        facts(&code, "pub id: super")[1..],
        [
            "Node: leaf, config, key",
            "Type: `label` (string), length `1..8`, not pattern `x.*`, pattern `[a-z]+`",
            "Leafref: `../config/id`",
            "Target: `/m:rack/fan/config/id`",
        ]
    );
    assert_eq!(
        facts(&code, "pub mode:")[1..],
        [
            "Node: leaf, state (`config false`), mandatory",
            "Type: `enumeration`, one of `on`, `off`"
        ]
    );
    assert_eq!(facts(&code, "Off,"), ["Enum: `off`, value 5"]);
    let fan = facts(&code, "pub fan:");
    let role = "Node: list, config, ordered by user, `min-elements 1`, `max-elements 4`";
    assert_eq!((fan[1], fan[3]), (role, "Unique: `config/id`"));
    assert!(fan[2].starts_with("Keys: `id`") && fan[2].contains("with_key"));
    assert_eq!(facts(&code, "pub struct Rack")[2], "Presence: It is built.");
}

#[test]
fn a_shared_type_claims_nothing_for_a_path_where_it_is_untrue() {
    let code = generate(
        r#"grouping g {
          container c { leaf size { type uint8; units bytes; } leaf to { type leafref { path "../../name"; } } }
          leaf name { type string; }
        }
        container a { uses g; } container b { uses g; } container d { uses g; }
        deviation /b/c/size { deviate replace { units bits; } }"#,
    );
    assert_eq!(
        facts(&code, "pub struct C ")[0],
        "Paths: `/m:a/c`, `/m:b/c`, `/m:d/c`"
    );
    assert_eq!(
        facts(&code, "pub size:"),
        [
            "Paths: `/m:a/c/size` and 2 more",
            "Node: leaf, config",
            "Type: `uint8`",
            "Units: bytes (at 2 of the 3 paths)",
            "Units: bits (at 1 of the 3 paths)",
        ]
    );
    assert_eq!(facts(&code, "pub to:").pop(), Some("Leafref: `../../name`"));
}

#[test]
fn the_variant_of_a_case_of_one_node_speaks_of_both() {
    let code = generate(
        r#"container c {
          leaf on { type boolean; }
          choice pick { default few; case few { when "on"; leaf count { type uint8; } } }
        }"#,
    );
    assert_eq!(
        facts(&code, "Few("),
        [
            "Path: `/m:c/pick/few/count`",
            "Node: leaf, config",
            "Type: `uint8`",
            "When: `on` (from the parent node)",
        ]
    );
    assert_eq!(facts(&code, "pub pick:")[2], "Default: `few`");
}

#[test]
fn a_long_pattern_stands_once_at_its_typedef() {
    let pattern = "[0-9]".repeat(20);
    let code = generate(&format!(
        "typedef serial {{ type string {{ pattern '{pattern}'; }} }} container c {{ leaf s {{ type serial; }} }}"
    ));
    assert_eq!(
        facts(&code, "pub struct Serial")[1],
        format!("Type: `string`, pattern `{pattern}`")
    );
    assert_eq!(
        facts(&code, "pub s:")[2],
        "Type: `serial` (string), the pattern of `serial`"
    );
}

#[test]
fn a_module_without_types_has_no_file_and_loses_that_of_an_earlier_run() {
    let folder = tempfile::tempdir().unwrap();
    let generate = |ty: &str| {
        let body = format!("import units {{ prefix u; }} leaf power {{ type {ty}; }} container c;");
        builder(&body, folder.path()).generate().unwrap();
        folder.path().join("yang_modules.units.rs").exists()
    };
    assert!(generate("u:watts"));
    assert!(!generate("uint8"));
    let root = fs::read_to_string(folder.path().join("yang_modules.rs")).unwrap();
    let (_, units) = root.split_once("pub mod units {").unwrap();
    assert!(
        units
            .split('}')
            .next()
            .unwrap()
            .contains("pub static MODULE")
    );
}
