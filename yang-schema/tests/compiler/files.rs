use std::fs;
use std::path::Path;

use tempfile::{TempDir, tempdir};
use yang_schema::{Root, Settings, compile};

use crate::support::{assert_has, module, node, refusal, settings};

fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

fn searching(top: &Path, folders: &[&str], roots: &[&str]) -> Settings {
    Settings {
        search_paths: folders.iter().map(|folder| top.join(folder)).collect(),
        ..settings(roots, &[])
    }
}

fn dated(revision: &str) -> Vec<u8> {
    module("m", &format!("revision {revision};")).into_bytes()
}

fn revision_of_m(settings: &Settings) -> String {
    let schema = compile(settings).unwrap().schema;
    schema[schema.module("m").unwrap()]
        .revision
        .as_deref()
        .unwrap()
        .to_owned()
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let text = module("m", "// é\nleaf x { type string; default \"é😀\n  b\"; }");
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let mut saved = vec![
        marked.clone().into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        format!("{text}\u{1A}").into_bytes(),
    ];
    for text in [&text, &marked] {
        saved.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        saved.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        saved.push(
            text.chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
        );
        saved.push(
            text.chars()
                .flat_map(|c| u32::from(c).to_be_bytes())
                .collect(),
        );
    }
    for bytes in saved {
        let folder = folder(&[("m.yang", &bytes)]);
        let schema = compile(&searching(folder.path(), &[""], &["m"]))
            .unwrap()
            .schema;
        assert_eq!(
            &*node(&schema, "/m:x").leaf.as_ref().unwrap().defaults[0],
            "é😀\nb"
        );
    }
}

#[test]
fn latin_1_passes_in_a_comment_is_noted_in_prose_and_refused_in_a_value() {
    let outcome = |body: &str| {
        let bytes: Vec<u8> = module("m", body).chars().map(|c| c as u8).collect();
        compile(&searching(
            folder(&[("m.yang", &bytes)]).path(),
            &[""],
            &["m"],
        ))
    };
    assert!(
        outcome("// © Müller\nleaf /* é */ x { type string; }")
            .unwrap()
            .warnings
            .is_empty()
    );
    let prose = outcome("description \"Müller\u{92}s\";").unwrap();
    assert_eq!(
        prose.schema.modules[0].description.as_deref(),
        Some("Müller’s")
    );
    assert_has(prose.warnings[0].message(), "Windows-1252");
    let error = outcome("leaf x { type enumeration { enum é; } }").unwrap_err();
    assert_has(&error.to_string(), "save the file as UTF-8");
}

#[test]
fn broken_utf_16_is_named_as_the_cause() {
    let folder = folder(&[("m.yang", b"\xFF\xFEm\0o")]);
    assert_has(
        &refusal(&searching(folder.path(), &[""], &["m"])),
        "not valid UTF-16",
    );
}

#[test]
fn the_newest_revision_is_taken_whether_or_not_its_name_says_so() {
    let folder = folder(&[
        ("m@2020-01-01.yang", &dated("2020-01-01")),
        ("m.yang", &dated("2022-01-01")),
        ("m@2021-01-01.yang", &dated("2021-01-01")),
    ]);
    let revision = |roots: &[&str]| revision_of_m(&searching(folder.path(), &[""], roots));
    assert_eq!(revision(&["m"]), "2022-01-01");
    assert_eq!(revision(&["m@2022-01-01"]), "2022-01-01");
    assert_eq!(revision(&["m", "m@2020-01-01"]), "2020-01-01");
    let both = searching(folder.path(), &[""], &["m@2020-01-01", "m@2021-01-01"]);
    assert_has(&refusal(&both), "only one revision can be implemented");
}

#[test]
fn the_first_folder_wins_and_its_own_files_win_over_its_subfolders() {
    let folder = folder(&[
        ("a/deep/er/m.yang", &dated("2020-01-01")),
        ("b/m.yang", &dated("2021-01-01")),
        ("b/sub/m.yang", &dated("2022-01-01")),
    ]);
    let revision =
        |folders: &[&str], root| revision_of_m(&searching(folder.path(), folders, &[root]));
    assert_eq!(revision(&["a", "b"], "m"), "2020-01-01");
    assert_eq!(revision(&["b", "a"], "m"), "2021-01-01");
    assert_eq!(revision(&["a", "b"], "m@2022-01-01"), "2022-01-01");
}

#[test]
fn an_import_without_a_revision_gets_the_one_that_is_named() {
    let importer = module("a", "import m { prefix m; }");
    let folder = folder(&[
        ("a.yang", importer.as_bytes()),
        ("m@2020-01-01.yang", &dated("2020-01-01")),
        ("m@2021-01-01.yang", &dated("2021-01-01")),
    ]);
    let compiled = compile(&searching(folder.path(), &[""], &["a", "m@2020-01-01"])).unwrap();
    assert_eq!(compiled.schema.modules.len(), 2);
}

#[test]
fn a_named_file_finds_its_neighbours_and_a_submodule_its_module() {
    let main = module("m", "import lib { prefix l; } include s;");
    let folder = folder(&[
        ("m.yang", main.as_bytes()),
        ("lib.yang", module("lib", "").as_bytes()),
        ("other.yang", b"never read"),
        (
            "any name.yang",
            b"submodule s { yang-version 1.1; belongs-to m { prefix m; } container c; }",
        ),
    ]);
    let settings = Settings {
        roots: vec![Root::File(folder.path().join("any name.yang"))],
        ..Settings::default()
    };
    let compiled = compile(&settings).unwrap();
    node(&compiled.schema, "/m:c");
    assert_eq!(
        compiled.files_read,
        ["any name.yang", "lib.yang", "m.yang"].map(|name| folder.path().join(name))
    );
    assert_eq!(compiled.folders_read, [folder.path()]);
}

#[test]
fn a_named_submodule_that_its_module_leaves_out_is_refused() {
    let mut settings = settings(&["s"], &[("m", "")]);
    let submodule = "submodule s { yang-version 1.1; belongs-to m { prefix m; } }";
    settings.sources.push(("s.yang".into(), submodule.into()));
    assert_has(
        &refusal(&settings),
        "`m` does not include this revision of `s`",
    );
}

#[test]
fn a_missing_import_names_the_folders_and_the_nearest_file() {
    let importer = module("m", "import acme-type { prefix t; }");
    let folder = folder(&[
        ("a/m.yang", importer.as_bytes()),
        ("b/acme-types@2020-01-01.yang", b""),
    ]);
    let error = refusal(&searching(folder.path(), &["a", "b"], &["m"]));
    let [a, b] = ["a", "b"].map(|name| folder.path().join(name));
    assert_has(&error, "cannot find module `acme-type`");
    assert_has(
        &error,
        &format!("searched `{}`, `{}`", a.display(), b.display()),
    );
    assert_has(&error, "acme-types@2020-01-01.yang");
    assert_has(
        &refusal(&searching(folder.path(), &["c"], &["m"])),
        "cannot search the folder",
    );
}

#[test]
fn hidden_folders_and_build_output_are_not_searched() {
    let folder = folder(&[
        (".git/m.yang", &dated("2020-01-01")),
        ("target/m.yang", &dated("2020-01-01")),
        ("target/CACHEDIR.TAG", b""),
    ]);
    assert_has(
        &refusal(&searching(folder.path(), &[""], &["m"])),
        "cannot find module `m`",
    );
}

#[cfg(unix)]
#[test]
fn a_link_that_leads_in_a_circle_is_followed_once() {
    let folder = folder(&[("sub/m.yang", &dated("2020-01-01"))]);
    std::os::unix::fs::symlink(folder.path(), folder.path().join("sub/up")).unwrap();
    let compiled = compile(&searching(folder.path(), &[""], &["m"])).unwrap();
    assert_eq!(compiled.folders_read.len(), 2);
}
