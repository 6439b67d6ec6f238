use yang_schema::compile;
use yang_schema::schema::{NodeKind, Schema, Status, TargetUse, TypedefScope, WhenContext};

use crate::support::{assert_has, node, paths, refusal, schema_of, settings};

fn defaults<'s>(schema: &'s Schema, path: &str) -> Vec<&'s str> {
    node(schema, path)
        .leaf
        .as_ref()
        .unwrap()
        .defaults
        .iter()
        .map(|text| &**text)
        .collect()
}

fn target(schema: &Schema, path: &str) -> String {
    schema.path(node(schema, path).leaf.as_ref().unwrap().leafrefs[0].target)
}

#[test]
fn quoted_strings_lose_their_layout_and_keep_their_escapes() {
    let schema = schema_of(
        "description\n  \"one  \n   two\\t\n     three\n\tfour\n\n \\\"\\\\n\" + ' \\n\n  x';",
    );
    let expected = "one\ntwo\t\n  three\n     four\n\n\"\\n \\n\n  x";
    assert_eq!(schema.modules[0].description.as_deref(), Some(expected));
}

#[test]
fn cases_inputs_and_outputs_are_made_explicit() {
    let schema = schema_of("choice c { default x; leaf x { type string; } } rpc r;");
    assert_eq!(
        paths(&schema),
        [
            "/m:c",
            "/m:c/x",
            "/m:c/x/x",
            "/m:r",
            "/m:r/input",
            "/m:r/output"
        ]
    );
    assert!(schema[node(&schema, "/m:c").default_case.unwrap()].implicit);
    assert_eq!(node(&schema, "/m:r/input").config, None);
}

#[test]
fn defaults_are_in_the_form_of_json() {
    let lib =
        "identity a; identity b { base a; } typedef t { type identityref { base a; } default b; }
               list l { key k; leaf k { type string; } }";
    let main = "import lib { prefix p; }
        leaf-list n { type int16; default 0x1F; default -010; default +7; }
        leaf d { type decimal64 { fraction-digits 3; } default -0.50; }
        leaf b { type bits { bit x { position 9; } bit y { position 1; } } default 'x  y'; }
        leaf u { type union { type int8; type string; } default 0x100; }
        leaf r { type leafref { path ../n; } default 0x10; }
        leaf t { type p:t; }
        leaf required { type p:t; mandatory true; }
        leaf i { type instance-identifier; default \"/p:l[p:k='p:x']/p:k\"; }
        list l { key k; leaf k { type p:t; } }";
    let schema = compile(&settings(&["m"], &[("m", main), ("lib", lib)]))
        .unwrap()
        .schema;
    assert_eq!(defaults(&schema, "/m:n"), ["31", "-8", "7"]);
    assert_eq!(defaults(&schema, "/m:d"), ["-0.5"]);
    assert_eq!(defaults(&schema, "/m:b"), ["y x"]);
    assert_eq!(defaults(&schema, "/m:u"), ["0x100"]);
    assert_eq!(defaults(&schema, "/m:r"), ["16"]);
    assert_eq!(defaults(&schema, "/m:t"), ["lib:b"]);
    assert_eq!(defaults(&schema, "/m:i"), ["/lib:l[k='p:x']/k"]);
    assert!(defaults(&schema, "/m:required").is_empty());
    assert!(defaults(&schema, "/m:l/k").is_empty());
}

#[test]
fn each_level_of_a_type_has_only_what_it_adds() {
    let schema = schema_of(
        "typedef level { type decimal64 { fraction-digits 2; range '-1..10'; } units dB; }
         container c { typedef inner { type level; }
           leaf x { type inner { range '0.5..max' { error-app-tag low; } } } }
         typedef e { type enumeration { enum a { value 5; } enum b; enum c { value -1; } enum d; } }
         leaf y { type e { enum d; enum a; } }",
    );
    let x = node(&schema, "/m:c/x").leaf.as_ref().unwrap();
    let ranges: Vec<_> = schema
        .type_chain(x.ty)
        .map(|ty| schema[ty].range.as_ref().map(|r| r.parts[0]))
        .collect();
    assert_eq!(ranges, [Some((50, 1000)), None, Some((-100, 1000))]);
    assert_eq!(
        schema.range(x.ty).unwrap().error.app_tag.as_deref(),
        Some("low")
    );
    assert_eq!(
        (schema.fraction_digits(x.ty), x.units.as_deref()),
        (Some(2), Some("dB"))
    );
    let inner = schema
        .typedefs
        .iter()
        .find(|typedef| &*typedef.name == "inner")
        .unwrap();
    assert_eq!(inner.scope, TypedefScope::Nested(vec!["c".into()]));
    let y = node(&schema, "/m:y").leaf.as_ref().unwrap();
    let enums: Vec<_> = schema
        .enums(y.ty)
        .iter()
        .map(|item| (&*item.name, item.value))
        .collect();
    assert_eq!(enums, [("d", 7), ("a", 5)]);
}

#[test]
fn a_leafref_in_a_typedef_is_resolved_for_each_leaf() {
    let schema = schema_of(
        "typedef t { type union { type empty; type leafref { path ../n; } } }
         container a { leaf n { type int8; } choice c { leaf x { type t; } } }
         container b { leaf n { type string; } leaf x { type t; } }",
    );
    assert_eq!(target(&schema, "/m:a/c/x/x"), "/m:a/n");
    assert_eq!(target(&schema, "/m:b/x"), "/m:b/n");
}

#[test]
fn a_grouping_is_refined_for_one_use_only_and_takes_the_users_namespace() {
    let lib = "grouping g { leaf x { type int8; must '. > 0'; } }";
    let main = "import lib { prefix p; } container a { uses p:g; }
        container b { uses p:g { when 'true()'; status deprecated; refine x { default 2; config false; must '. < 9'; } } }";
    let schema = compile(&settings(&["m"], &[("m", main), ("lib", lib)]))
        .unwrap()
        .schema;
    let (plain, refined) = (node(&schema, "/m:a/x"), node(&schema, "/m:b/x"));
    assert_eq!(
        (plain.config, plain.must.len(), plain.when.len()),
        (Some(true), 1, 0)
    );
    assert_eq!(
        (refined.config, refined.status),
        (Some(false), Status::Deprecated)
    );
    assert_eq!(refined.when[0].context, WhenContext::Parent);
    assert_eq!(refined.grouping_module, schema.module("lib"));
    assert_eq!(refined.must[0].xpath.module, schema.module("lib").unwrap());
    assert_eq!(&*refined.must[1].xpath.prefixes["p"], "lib");
    assert_eq!(defaults(&schema, "/m:b/x"), ["2"]);
}

#[test]
fn modules_are_implemented_when_their_nodes_are_needed() {
    let modules = [
        ("m", "import a { prefix a; } import b { prefix b; } import c { prefix c; } import d { prefix d; }
               augment /a:top { leaf x { type b:ref; } uses c:g; } deviation /d:gone { deviate not-supported; }"),
        ("a", "container top;"),
        ("b", "leaf name { type string; } typedef ref { type leafref { path /b:name; } }"),
        ("c", "import a { prefix a; } grouping g; container unseen; augment /a:top { container unseen; }"),
        ("d", "container gone; container kept;"),
    ];
    let schema = compile(&settings(&["m"], &modules)).unwrap().schema;
    assert_eq!(
        paths(&schema),
        ["/a:top", "/a:top/m:x", "/b:name", "/d:kept"]
    );
    assert!(!schema[schema.module("c").unwrap()].implemented);
    assert_eq!(
        schema.path(schema.typedefs[0].leafrefs[0].target),
        "/b:name"
    );
}

#[test]
fn the_order_in_which_modules_are_named_does_not_matter() {
    let modules = [
        (
            "a",
            "import z { prefix z; } import b { prefix b; } augment /z:top/b:c { container e; } augment /z:top { container d; }",
        ),
        (
            "b",
            "import z { prefix z; } augment /z:top { container c; }",
        ),
        ("z", "container top { container own; }"),
    ];
    for roots in [["a", "b", "z"], ["z", "b", "a"], ["b", "a", "a"]] {
        let schema = compile(&settings(&roots, &modules)).unwrap().schema;
        assert_eq!(
            paths(&schema),
            [
                "/z:top",
                "/z:top/own",
                "/z:top/a:d",
                "/z:top/b:c",
                "/z:top/b:c/a:e"
            ]
        );
    }
}

#[test]
fn features_turn_off_nodes_enums_and_identities() {
    let body = "feature a; feature b; feature c { if-feature b; }
        identity i { if-feature b; }
        leaf e { if-feature 'a and not (b or c)'; type enumeration { enum x { if-feature b; } enum y; } }
        choice h { leaf z { if-feature b; type string; } }
        container off { if-feature c; } augment /off { container deeper; }";
    let mut settings = settings(&["m"], &[("m", body)]);
    let all_on = compile(&settings).unwrap().schema;
    assert_eq!(
        paths(&all_on),
        ["/m:h", "/m:h/z", "/m:h/z/z", "/m:off", "/m:off/deeper"]
    );

    settings.features.insert("m".into(), ["a".into()].into());
    let schema = compile(&settings).unwrap().schema;
    assert_eq!(paths(&schema), ["/m:e", "/m:h"]);
    let enums = schema.enums(node(&schema, "/m:e").leaf.as_ref().unwrap().ty);
    assert_eq!((enums.len(), enums[0].value), (1, 1));
    assert!(!schema.identities[0].enabled);

    settings
        .features
        .insert("m".into(), ["c".into(), "d".into()].into());
    settings.features.insert("n".into(), [].into());
    let error = refusal(&settings);
    assert_has(
        &error,
        "the feature `c` is turned on, but its `if-feature` is false",
    );
    assert_has(&error, "no feature `d` in `m`");
    assert_has(&error, "features are set for `n`, which is not loaded");
}

#[test]
fn deviations_change_what_they_name() {
    let lib = "list l { key k; unique 'c/a/a/v'; unique w; leaf k { type string; } leaf w { type string; }
                 choice c { container a { leaf v { type string; default x; units s; } } } }";
    let main = "import lib { prefix p; }
        deviation /p:l/p:w { deviate not-supported; }
        deviation /p:l { deviate add { max-elements 4; } }
        deviation /p:l/p:c/p:a/p:a/p:v { deviate replace { type int8; default 3; } deviate delete { units s; } }";
    let schema = compile(&settings(&["m"], &[("m", main), ("lib", lib)]))
        .unwrap()
        .schema;
    let list = node(&schema, "/lib:l");
    assert_eq!(
        (list.max_elements, list.children.len(), list.unique.len()),
        (Some(4), 2, 1)
    );
    let steps: Vec<&str> = list.unique[0].paths[0]
        .iter()
        .map(|&id| &*schema[id].name)
        .collect();
    assert_eq!(steps, ["a", "v"]);
    assert_eq!(defaults(&schema, "/lib:l/c/a/a/v"), ["3"]);
    assert_eq!(
        node(&schema, "/lib:l/c/a/a/v").leaf.as_ref().unwrap().units,
        None
    );
}

#[test]
fn known_extensions_have_their_meaning_and_others_are_kept() {
    let main = "import ietf-yang-structure-ext { prefix sx; } import ietf-restconf { prefix rc; }
        import ietf-yang-metadata { prefix md; } import ietf-yang-schema-mount { prefix mnt; }
        extension note { argument text; }
        md:annotation seen { type boolean; }
        sx:structure s { list l { leaf a { type string; } } leaf r { type leafref { path /s/l/a; } } }
        sx:augment-structure /s { leaf more { type string; } }
        rc:yang-data d { container s; }
        container root { mnt:mount-point inner; m:note hello; }";
    let modules = [
        ("m", main),
        (
            "ietf-yang-structure-ext",
            "extension structure { argument n; } extension augment-structure { argument p; }",
        ),
        ("ietf-restconf", "extension yang-data { argument n; }"),
        ("ietf-yang-metadata", "extension annotation { argument n; }"),
        (
            "ietf-yang-schema-mount",
            "extension mount-point { argument n; }",
        ),
    ];
    let schema = compile(&settings(&["m"], &modules)).unwrap().schema;
    assert_eq!(node(&schema, "/m:s").kind, NodeKind::Structure);
    assert_eq!(node(&schema, "/m:d").kind, NodeKind::YangData);
    assert!(node(&schema, "/m:s/more").augmenting);
    assert_eq!(target(&schema, "/m:s/r"), "/m:s/l/a");
    assert_eq!(
        &*schema[schema.module("m").unwrap()].annotations[0].name,
        "seen"
    );
    let root = node(&schema, "/m:root");
    assert_eq!(root.mount_point.as_deref(), Some(&"inner".into()));
    let kept: Vec<_> = root
        .extensions
        .iter()
        .map(|e| (&*e.name, e.argument.as_deref()))
        .collect();
    assert_eq!(kept, [("note", Some("hello"))]);

    let two = main.replace("{ container s; }", "{ container s; container t; }");
    let mut modules = modules;
    modules[0].1 = &two;
    assert_has(
        &refusal(&settings(&["m"], &modules)),
        "exactly one container",
    );
}

#[test]
fn the_option_for_anchors_removes_them() {
    let body = "leaf x { type string { pattern '^up$|^down$'; } default down; }";
    let mut settings = settings(&["m"], &[("m", body)]);
    settings.pattern_anchors = true;
    let compiled = compile(&settings).unwrap();
    assert_eq!(&*compiled.schema.types[0].patterns[0].text, "up|down");
    assert!(compiled.warnings.is_empty());
}

#[test]
fn leaves_share_a_plain_type_and_typedefs_do_not() {
    let schema = schema_of(
        "typedef a { type int8; } typedef b { type int8; } leaf x { type int8; } leaf y { type int8; }",
    );
    let type_of = |path| node(&schema, path).leaf.as_ref().unwrap().ty;
    assert_eq!(type_of("/m:x"), type_of("/m:y"));
    assert_ne!(schema.typedefs[0].ty, schema.typedefs[1].ty);
}

#[test]
fn a_subtree_demands_nothing_that_depends_on_a_node_outside_it() {
    let body = "leaf outside { type int8; }
        container c { list l { key k; leaf k { type int8; } }
          leaf near { type leafref { path ../l/k; } }
          leaf far { type leafref { path '../l[k = current()/../../outside]/k'; } }
          container guarded { when /outside; leaf x { type int8; mandatory true; } } }";
    let mut settings = settings(&["m"], &[("m", body)]);
    settings.only.push("/m:c".into());
    let schema = compile(&settings).unwrap().schema;
    let target_use = |path| node(&schema, path).leaf.as_ref().unwrap().leafrefs[0].target_use;
    assert_eq!(target_use("/m:c/near"), TargetUse::AsWritten);
    assert_eq!(target_use("/m:c/far"), TargetUse::TypeOnly);
    assert!(!node(&schema, "/m:c/guarded/x").mandatory);
}
