//! The generated names. The compiler holds the generator to the snapshot, and the test here keeps
//! the snapshot complete.

mod quarry;
#[rustfmt::skip]
mod snapshot;

use std::fs;
use std::path::Path;

/// The path of each public item in a generated file and those that it includes.
fn items(file: &str, module: &[String]) -> Vec<String> {
    let text = fs::read_to_string(Path::new(env!("OUT_DIR")).join(file)).unwrap();
    let (mut found, mut path) = (Vec::new(), module.to_vec());
    for line in text.lines() {
        let code = line.trim_start();
        if let Some(included) = code.strip_prefix("include!(\"") {
            found.extend(items(included.trim_end_matches("\");"), &path));
        }
        let mut words = code.split([' ', '(', ';']);
        if let (Some("pub"), Some(kind), Some(name)) = (words.next(), words.next(), words.next())
            && !kind.ends_with(':')
        {
            let name = name.trim_end_matches(':').rsplit(':').next().unwrap();
            path.truncate(module.len() + (line.len() - code.len()) / 4);
            path.push(name.into());
            found.push(path.join("::"));
        }
    }
    found
}

#[test]
fn every_generated_item_is_in_the_snapshot() {
    let snapshot = include_str!("snapshot.rs");
    let is_in_path = |it: char| it.is_alphanumeric() || "_:#".contains(it);
    let listed: Vec<_> = snapshot.split(|it| !is_in_path(it)).collect();

    let mut generated = items("compatibility-vault.rs", &["model".into()]);
    assert!(generated.contains(&"model::vault::room::r#box::Lid".into()));
    generated.retain(|path| !listed.iter().any(|it| it.trim_end_matches(':') == path));
    assert!(
        generated.is_empty(),
        "These names are new, and a release will promise them. Add each to names/snapshot.rs, \
         with a line like those of its kind: {generated:#?}"
    );
}
