//! Generates the types of `yang/faulty`, and of each case in `cases/modules` of the reference data.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use yang_codegen::Builder;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let faulty = Builder::new()
        .name("faulty")
        .lenient_modules(true)
        .search_path("yang/faulty");
    faulty
        .modules(["mill", "mill-deviations", "mill-extras", "mill-twin"])
        .generate()?;

    println!("cargo::rustc-check-cfg=cfg(test_data)");
    println!("cargo::rerun-if-env-changed=YANG_TEST_DATA");
    let mut code = String::new();
    if let Some(data) = env::var_os("YANG_TEST_DATA").map(PathBuf::from) {
        println!("cargo::rustc-cfg=test_data");
        let mut folders = files_in(&data.join("cases/modules"))?;
        folders.push(data.join("cases/reports/deref-in-path"));
        for folder in folders {
            let name = folder
                .file_name()
                .ok_or("no name")?
                .to_string_lossy()
                .replace('-', "_");
            let builder = Builder::new().name(&name).search_path(&folder);
            let mut modules = files_in(&folder)?;
            modules.retain(|file| {
                file.extension()
                    .is_some_and(|extension| extension == "yang")
            });
            match &*name {
                "yang_library" => builder.yang_library(folder.join("library.json")),
                "replace_must_in_import" => {
                    builder.lenient_modules(true).modules(["dock", "extras"])
                }
                _ => builder.lenient_modules(true).modules(modules),
            }
            .generate()?;
            writeln!(
                code,
                "/// A case.\npub mod {name} {{ yang_runtime::include_modules!({name:?}); }}"
            )?;
        }
    }
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("cases.rs"),
        code,
    )?)
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    files.sort();
    Ok(files)
}
