//! A device's list of modules, and the catalog of a search path.

use yang_schema::{Catalog, Compiled, Error, Settings, compile};

use crate::support::{assert_has, module, node, paths, settings};

const MODULES: &[(&str, &str)] = &[
    ("a", "import types { prefix t; } feature on; feature off;
           container a { container on { if-feature on; } container off { if-feature off; } container old;
                         leaf kind { type identityref { base t:kind; } } }"),
    ("b", "import a { prefix a; } container b; augment /a:a/a:on { container more; }"),
    ("c", "import a { prefix a; } container c { when /a:a/a:on; }"),
    ("dev", "import a { prefix a; } import c { prefix c; } description \"not {a} 'deviation\\\"\";
             /* } */ deviation /a:a/a:old { deviate not-supported; } deviation /c:c { deviate add { config false; } }"),
    ("kinds", "import types { prefix t; } identity red { base t:kind; }"),
    ("types", "identity kind; container types { leaf id { type int8; } }"),
    ("unlisted", "import a { prefix a; } augment /a:a { container unlisted; }"),
    ("user", "import types { prefix t; } leaf r { type leafref { path /t:types/t:id; } } augment /t:types { container lost; }"),
];

const ALL: [&str; 6] = [
    "/a:a",
    "/a:a/on",
    "/a:a/on/b:more",
    "/a:a/kind",
    "/b:b",
    "/c:c",
];

const RFC_8525: &str = r#"{"ietf-yang-library:yang-library": {
    "module-set": [
        {"name": "main", "module": [{"name": "a", "feature": ["on"]}, {"name": "b"}, {"name": "c"}, {"name": "dev"}, {"name": "kinds"}],
         "import-only-module": [{"name": "types", "revision": ""}]},
        {"name": "mounted", "module": [{"name": "unlisted"}]}],
    "schema": [{"name": "s", "module-set": ["main"]}, {"name": "t", "module-set": ["mounted"]}],
    "datastore": [{"name": "ietf-datastores:running", "schema": "s"}]}}"#;

fn compile_with(list: &str, settings: Settings) -> Result<Compiled, Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, list).unwrap();
    let compiled = compile(&Settings {
        library: Some(file.path().into()),
        ..settings
    })?;
    assert!(compiled.files_read.iter().any(|read| read == file.path()));
    Ok(compiled)
}

fn hello(queries: &[&str]) -> String {
    let capabilities: String = queries
        .iter()
        .map(|query| format!("<nc:capability>\n urn:x?{query}\n</nc:capability>"))
        .collect();
    format!(
        "<nc:hello xmlns:nc='a>b'><!-- <x> --><nc:capabilities>{capabilities}</nc:capabilities></nc:hello>]]>]]>"
    )
}

fn said(compiled: &Compiled) -> String {
    compiled.warnings.iter().map(ToString::to_string).collect()
}

#[test]
fn every_form_of_the_list_gives_the_same_schema() {
    let rest = "<module><name>b</name></module><module><name>c</name></module><module><name>kinds</name></module>";
    let hello = hello(&[
        "module=a&amp;features=on&amp;amp;deviations=dev",
        "module=b",
        "x=1&module=c",
        "module=kinds",
        "id=1",
    ]);
    let (start, end) = hello.trim_end_matches("]]>]]>").split_at(30);
    for list in [
        RFC_8525.to_owned(),
        format!(r#"{{"ietf-restconf:data": {RFC_8525}}}"#),
        format!("\n#30\n{start}\n#{}\n{end}\n##\n", end.len()),
        hello.clone(),
        format!(
            "\u{feff}<?xml version='1.0'?><yang-library><module-set><module><name>a</name><feature><![CDATA[on]]></feature>
             <deviation>dev</deviation></module>{rest}</module-set></yang-library><modules-state><module-set-id/></modules-state>"
        ),
        format!(
            "<rpc-reply><data><yang-library/><modules-state><module><name>a</name><revision/><feature>&#111;n</feature>
             <deviation><name>dev</name><revision/></deviation></module>{rest}
             <module><name>types</name><conformance-type>import</conformance-type></module></modules-state></data></rpc-reply>"
        ),
    ] {
        let compiled = compile_with(&list, settings(&[], MODULES)).unwrap();
        assert_eq!(paths(&compiled.schema), ALL, "{list}");
        assert_eq!(said(&compiled), "", "{list}");
    }
}

#[test]
fn named_modules_get_the_features_deviations_and_identities_of_the_device() {
    let compiled = compile_with(RFC_8525, settings(&["a"], MODULES)).unwrap();
    assert_eq!(paths(&compiled.schema), ["/a:a", "/a:a/on", "/a:a/kind"]);
    assert!(
        compiled
            .schema
            .identities
            .iter()
            .any(|identity| &*identity.name == "red")
    );
    assert_eq!(compiled.schema.module("b"), None);

    let schema = compile_with(RFC_8525, settings(&["c"], MODULES))
        .unwrap()
        .schema;
    assert_eq!(paths(&schema), ["/c:c"]);
    let c = node(&schema, "/c:c");
    assert_eq!(
        (c.config, c.when.len(), c.has_unchecked_condition),
        (Some(false), 0, true)
    );
}

#[test]
fn the_settings_win_over_the_list() {
    let mut settings = settings(&["unlisted"], MODULES);
    settings.features.insert("a".into(), ["off".into()].into());
    let compiled = compile_with(RFC_8525, settings).unwrap();
    assert_eq!(
        paths(&compiled.schema),
        ["/a:a", "/a:a/off", "/a:a/kind", "/a:a/unlisted:unlisted"]
    );
    assert_has(
        &said(&compiled),
        "`unlisted` is named, but the device's list does not implement it",
    );
}

#[test]
fn a_subtree_takes_only_the_modules_that_it_needs() {
    for (subtree, needs_b) in [
        ("/a:a", true),
        ("/a:a/on", true),
        ("/a:a/on/b:more", true),
        ("/a:a/kind", false),
    ] {
        let settings = Settings {
            only: vec![subtree.into()],
            ..settings(&[], MODULES)
        };
        let found = paths(&compile_with(RFC_8525, settings).unwrap().schema);
        let mut expected = ALL.to_vec();
        expected.retain(|path| !path.contains("c:") && (needs_b || !path.contains("b:")));
        assert_eq!(found, expected, "{subtree}");
    }
}

#[test]
fn a_module_that_the_device_does_not_implement_has_no_nodes() {
    let list = "<modules-state><module><name>user</name></module></modules-state>";
    let compiled = compile_with(list, settings(&[], MODULES)).unwrap();
    assert_eq!(paths(&compiled.schema), ["/user:r"]);
    assert_has(
        &said(&compiled),
        "the nodes of `types`, which the device's list does not implement",
    );
    // A hello need not name YANG 1.1 modules.
    let compiled = compile_with(&hello(&["module=user"]), settings(&[], MODULES)).unwrap();
    assert_eq!(paths(&compiled.schema).len(), 4);
}

#[test]
fn the_list_chooses_the_revision_whatever_the_file_is_called() {
    let revision = |year: u32| module("r", &format!("revision {year}-01-01; container of-{year};"));
    let sources = [
        ("r.yang", 2023),
        ("r@2021-01-01.yang", 2021),
        ("renamed.yang", 2022),
    ];
    for roots in [&[][..], &["r"]] {
        let mut settings = Settings {
            sources: sources
                .map(|(file, year)| (file.into(), revision(year)))
                .into(),
            ..settings(roots, &[])
        };
        let list = |year| hello(&[&format!("module=r&amp;revision={year}-01-01")]);
        for year in [2021, 2022, 2023] {
            let schema = compile_with(&list(year), settings.clone()).unwrap().schema;
            assert_eq!(paths(&schema), [format!("/r:of-{year}")]);
        }
        let error = compile_with(&list(2020), settings.clone()).unwrap_err();
        assert_has(&error.to_string(), "cannot find `r@2020-01-01`");
        settings.lenient_modules = true;
        assert_eq!(
            paths(&compile_with(&list(2020), settings).unwrap().schema),
            ["/r:of-2023"]
        );
    }
}

#[test]
fn what_is_wrong_in_the_list_is_named() {
    let list = hello(&[
        "module=c&amp;features=magic",
        "module=absent",
        "module=../c",
    ]);
    let mut settings = settings(&[], MODULES);
    let error = compile_with(&list, settings.clone()).unwrap_err();
    assert_has(
        &error.to_string(),
        "cannot find module `absent`, which the device's list names",
    );
    settings.lenient_modules = true;
    let said = said(&compile_with(&list, settings).unwrap());
    for fragment in [
        "`absent`",
        "\"magic\", which `c` does not define",
        "\"../c\"",
    ] {
        assert_has(&said, fragment);
    }
}

#[test]
fn a_file_that_is_no_list_is_refused() {
    for (list, why) in [
        ("", "neither XML nor a JSON object"),
        ("{\"a\": ", "not valid JSON"),
        ("<a>\n<b></a>", "`</a>` closes nothing in line 2"),
        ("<a><b/>", "it ends inside `<a>`"),
        (
            "<rpc-reply><rpc-error/></rpc-reply>",
            "names no implemented module",
        ),
        (
            &hello(&["content-id=1"]),
            "ask the device for its `ietf-yang-library` data",
        ),
        (&"<a>".repeat(100_000), "nested more than 256 deep"),
    ] {
        assert_has(
            &compile_with(list, settings(&[], MODULES))
                .unwrap_err()
                .to_string(),
            why,
        );
    }
}

#[test]
fn every_truncation_of_a_list_is_refused() {
    let list =
        "<l><!--é--><module><name><![CDATA[c]]></name><feature a='>'>&amp;é</feature></module></l>";
    for (end, _) in list.char_indices() {
        assert!(
            compile_with(&list[..end], settings(&[], MODULES)).is_err(),
            "{end}"
        );
    }
}

#[test]
fn a_catalog_has_the_links_of_modules_and_their_submodules() {
    let mut settings = settings(&[], MODULES);
    let submodule = "submodule sub { belongs-to whole { prefix w; } import c { prefix x; } grouping g { leaf a; } augment '/x:c' { anyxml x; } }";
    let files = [
        ("whole.yang", &*module("whole", "include sub;")),
        ("sub.yang", submodule),
        ("bad.yang", "module bad { \""),
    ];
    settings
        .sources
        .extend(files.map(|(name, text)| (name.into(), text.into())));
    let catalog = Catalog::new(&settings);
    assert_eq!(catalog.modules().count(), MODULES.len() + 1);
    assert_eq!(&*catalog.with_namespace("urn:kinds").unwrap().name, "kinds");
    assert!(catalog.named("whole").unwrap().imports.contains("c"));
    let changing = catalog.modules().filter(|outline| outline.changes("c"));
    assert_eq!(
        changing.map(|outline| &*outline.name).collect::<Vec<_>>(),
        ["dev", "whole"]
    );
}
