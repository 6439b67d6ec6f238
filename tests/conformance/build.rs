//! Generates one set of types for each list of modules in `conformance/data/*/INDEX.tsv`.
//!
//! The sets are large, and all of them in one crate take far longer to compile, so each folder has
//! a file in `tests/`. `YANG_CONFORMANCE_ONLY=types,rfc` builds and judges just those folders.

use std::collections::BTreeSet;
use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("cargo::rustc-check-cfg=cfg(test_data)");
    println!("cargo::rerun-if-env-changed=YANG_TEST_DATA");
    println!("cargo::rerun-if-env-changed=YANG_CONFORMANCE_ONLY");
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let only = env::var("YANG_CONFORMANCE_ONLY").ok();
    let root = env::var_os("YANG_TEST_DATA").map(PathBuf::from);
    if root.is_some() {
        println!("cargo::rustc-cfg=test_data");
    }
    for entry in fs::read_dir("tests")? {
        let file = entry?.file_name();
        let Some(test) = file.to_str().and_then(|name| name.strip_suffix(".rs")) else {
            continue;
        };
        let label = test.replace('_', "-");
        let is_wanted = only
            .as_ref()
            .is_none_or(|only| only.split(',').any(|wanted| wanted == label));
        let (modules, table) = match &root {
            Some(root) if is_wanted => generate(
                &root.join("conformance/data").join(&label),
                &label,
                &out_dir,
            )?,
            _ => Default::default(),
        };
        let code = format!("{modules}pub static SETS: &[&crate::data::judge::Set] = &[{table}];");
        let path = out_dir.join(format!("{test}-sets.rs"));
        if fs::read_to_string(&path).ok().as_ref() != Some(&code) {
            fs::write(path, code)?;
        }
    }
    Ok(())
}

/// Generates the sets of one folder. Gives their modules, and the items of their table.
fn generate(folder: &Path, label: &str, out_dir: &Path) -> Result<(String, String)> {
    let (mut code, mut table) = (String::new(), String::new());
    let modules = folder.join("modules");
    for (number, roots) in module_lists(folder)?.iter().enumerate() {
        let name = format!("{}_{number}", label.replace('-', "_"));
        yang_codegen::Builder::new()
            .name(&name)
            .search_path(&modules)
            .modules(roots.split(' ').map(|root| modules.join(root)))
            .generate()?;
        let outputs = outputs(&fs::read_to_string(out_dir.join(format!("{name}.rs")))?);
        writeln!(
            code,
            "mod {name} {{
                yang_runtime::include_modules!({name:?});
                set!({label:?}, {roots:?}, [{outputs}]);
            }}"
        )?;
        write!(table, "&{name}::SET, ")?;
    }
    Ok((code, table))
}

/// The distinct values of the column `roots`, each with its modules sorted.
fn module_lists(folder: &Path) -> Result<BTreeSet<String>> {
    let index = folder.join("INDEX.tsv");
    println!("cargo::rerun-if-changed={}", index.display());
    let sorted = |roots: &str| Vec::from_iter(BTreeSet::from_iter(roots.split(' '))).join(" ");
    let text = fs::read_to_string(index)?;
    let rows = text.lines().skip(1);
    Ok(rows
        .filter_map(|row| row.split('\t').nth(1))
        .map(sorted)
        .collect())
}

/// The output types that the set's `SCHEMA` lists. No enum holds them, as a reply needs its request.
fn outputs(root_file: &str) -> String {
    let code: String = root_file.split_whitespace().collect();
    let documents = code.split("DocumentType::of::<").skip(1);
    let types = documents.filter_map(|rest| Some(rest.split_once('>')?.0.trim_end_matches(',')));
    Vec::from_iter(types.filter(|ty| ty.ends_with("::Output"))).join(", ")
}
