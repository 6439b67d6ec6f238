//! Generates one set for each corpus, and one for each valid module of the conformance cases.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use yang_codegen::Builder;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("cargo::rerun-if-env-changed=YANG_TEST_DATA");
    let data = PathBuf::from(env::var_os("YANG_TEST_DATA").ok_or("YANG_TEST_DATA is not set")?);
    let mut sets = Vec::new();
    if cfg!(feature = "conformance") {
        let cases = data.join("conformance/modules/good");
        for row in lines(&cases.join("INDEX.tsv"), 1 + 75)?.iter().skip(1) {
            let columns: Vec<&str> = row.split('\t').collect();
            sets.push(generate(&cases.join(columns[0]), &[columns[1].to_owned()])?);
        }
    }
    for (is_on, name, roots) in [
        (cfg!(feature = "ietf"), "ietf", 215),
        (cfg!(feature = "openconfig"), "openconfig", 176),
    ] {
        if is_on {
            let folder = data.join("corpus").join(name);
            sets.push(generate(
                &folder,
                &lines(&folder.join("ROOTS.txt"), roots)?,
            )?);
        }
    }
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("sets.rs"),
        sets.concat(),
    )?)
}

/// Generates a set named after the folder, and gives the Rust module that includes it.
fn generate(folder: &Path, roots: &[String]) -> Result<String> {
    let name = folder.file_name().ok_or("no folder")?.to_string_lossy();
    let name = name.to_lowercase().replace(['-', '.'], "_");
    let builder = Builder::new().name(&name).search_path(folder);
    builder
        .modules(roots.iter().map(|root| folder.join(root)))
        .generate()?;
    Ok(format!(
        "/// A set.\npub mod {name} {{ yang_runtime::include_modules!({name:?}); }}\n"
    ))
}

fn lines(path: &Path, expected: usize) -> Result<Vec<String>> {
    let lines: Vec<String> = fs::read_to_string(path)?
        .lines()
        .map(String::from)
        .collect();
    assert_eq!(lines.len(), expected, "the lines of {}", path.display());
    Ok(lines)
}
