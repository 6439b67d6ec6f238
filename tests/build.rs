//! Generates the types that the tests use.
//!
//! Each folder of `yang/` that has modules in it is a set, exported as `yang_tests::<folder>`. Its
//! modules may import from subfolders and from `yang_modules::BASE`, and its `.sid` files are used.
//! A folder that has only folders is a group: each of those is a set `<group>-<folder>`, which is
//! not exported but included by the one test that needs it. The set without a name is for the README, the
//! tutorial and the guides.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use yang_codegen::Builder;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Further settings, for the sets that need some.
fn settings(set: &str, builder: Builder) -> Builder {
    match set {
        "compatibility-quarry" => builder.lenient_modules(true),
        "manual-push" => builder.modules(yang_modules::BASE_MODULES),
        "settings-anchors" => builder.pattern_anchors(true),
        "settings-features" => builder.features("kiln", ["vent"]),
        "settings-only" => builder.only("/plant:site/line/speed").only("/plant:halt"),
        "settings-replace" => builder
            .replace_type("/plant:site/line/speed", "crate::Speed")
            .replace_type("/plant:site/line/label", "::yang_runtime::Text")
            .replace_type("/plant:site/power", "crate::Power")
            .type_attribute("/plant:site/line/mode", "#[repr(u32)]")
            .field_attribute("/plant:site/line/id", "#[doc(alias = \"number\")]"),
        _ => builder,
    }
}

fn main() -> Result<()> {
    println!("cargo::rustc-check-cfg=cfg(test_data)");
    println!("cargo::rerun-if-env-changed=YANG_TEST_DATA");
    println!("cargo::rerun-if-changed=yang");

    let mut exports = String::new();
    for folder in entries(Path::new("yang"), Path::is_dir)? {
        let name = file_name(&folder);
        if entries(&folder, is_module)?.is_empty() {
            for member in entries(&folder, Path::is_dir)? {
                generate_folder(&format!("{name}-{}", file_name(&member)), &member)?;
            }
        } else {
            generate_folder(&name, &folder)?;
            export(&mut exports, &name)?;
        }
    }

    let manual = Builder::new()
        .sources(yang_modules::BASE)
        .sources([("rack.yang", tutorial_module()?)]);
    manual.modules(["ietf-interfaces", "rack"]).generate()?;

    if let Some(data) = env::var_os("YANG_TEST_DATA") {
        println!("cargo::rustc-cfg=test_data");
        // As in docs/guides/configure.md.
        Builder::new()
            .name("openconfig")
            .search_path(Path::new(&data).join("corpus/openconfig"))
            .modules(["openconfig-interfaces", "openconfig-if-ip", "iana-if-type"])
            .only("/openconfig-interfaces:interfaces")
            .pattern_anchors(true)
            .generate()?;
    }

    let path = Path::new(&env::var("OUT_DIR")?).join("exports.rs");
    if fs::read_to_string(&path).ok().as_ref() != Some(&exports) {
        fs::write(path, exports)?;
    }
    Ok(())
}

fn tutorial_module() -> Result<&'static str> {
    let page = include_str!("../docs/tutorial.md");
    let module = page
        .split("```")
        .find_map(|block| block.strip_prefix("yang"));
    Ok(module.ok_or("the tutorial has no module")?)
}

fn generate_folder(name: &str, folder: &Path) -> Result<()> {
    let builder = Builder::new()
        .name(name)
        .search_path(folder)
        .sources(yang_modules::BASE)
        .modules(entries(folder, is_module)?);
    let sid_files = entries(folder, |path| path.extension().is_some_and(|e| e == "sid"))?;
    let builder = sid_files.iter().fold(builder, Builder::sid_file);
    Ok(settings(name, builder).generate()?)
}

fn export(exports: &mut String, name: &str) -> std::fmt::Result {
    let module = name.replace('-', "_");
    writeln!(exports, "/// The set `{name}`.")?;
    writeln!(
        exports,
        "pub mod {module} {{ yang_runtime::include_modules!({name:?}); }}"
    )
}

/// Submodules are found through their module.
fn is_module(path: &Path) -> bool {
    let is_submodule = |text: String| text.lines().any(|line| line.starts_with("submodule "));
    path.extension()
        .is_some_and(|extension| extension == "yang")
        && !fs::read_to_string(path).is_ok_and(is_submodule)
}

fn entries(folder: &Path, wanted: fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        paths.extend(Some(entry?.path()).filter(|path| wanted(path)));
    }
    paths.sort();
    Ok(paths)
}

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}
