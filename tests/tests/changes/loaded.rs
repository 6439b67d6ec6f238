//! Diff, apply and filters give the same on a loaded schema as on generated types.

use std::sync::LazyLock;

use yang_dynamic::{Datastore, Loader};
use yang_runtime::{Changes, Document, Filter, ReadOptions, Schema, XPath, diff};

use crate::random::tree;

static YARD: LazyLock<&Schema> = LazyLock::new(|| {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/yang/changes/yard");
    let loader = Loader::new()
        .search_path(folder)
        .sources(yang_modules::BASE);
    loader.modules(["yard", "yard-signals"]).load().unwrap()
});

fn loaded(generated: &crate::Datastore) -> Datastore {
    let text = generated.to_json().unwrap();
    Datastore::decode(text.as_bytes(), &ReadOptions::strict().schema(*YARD))
        .unwrap()
        .value
}

fn described(changes: &Changes) -> Vec<String> {
    let describe = |change: &yang_runtime::Change| {
        format!("{change} {:?}", change.value().map(|value| value.to_json()))
    };
    changes.iter().map(describe).collect()
}

#[test]
fn the_diff_is_the_same_and_applies_and_undoes() {
    for seed in 0..200 {
        let (old, new) = (tree(seed, 0, true), tree(seed, 1, true));
        let changes = diff(&loaded(&old), &loaded(&new));
        assert_eq!(
            described(&changes),
            described(&diff(&old, &new)),
            "seed {seed}"
        );
        let mut data = loaded(&old);
        let undo = changes.apply_with_undo(&mut data).unwrap();
        assert_eq!(data, loaded(&new), "seed {seed}");
        undo.apply(&mut data).unwrap();
        assert_eq!(data.to_json(), old.to_json(), "seed {seed}");
    }
}

#[test]
fn changes_of_either_kind_of_tree_apply_to_the_other() {
    for seed in 0..100 {
        // A path cannot tell a union's 5 from its "5", which only JSON has.
        let (old, new) = (tree(seed, 0, false), tree(seed, 1, false));
        let (mut as_loaded, mut as_generated) = (loaded(&old), old.clone());
        diff(&old, &new).apply(&mut as_loaded).unwrap();
        diff(&loaded(&old), &loaded(&new))
            .apply(&mut as_generated)
            .unwrap();
        assert_eq!(
            (as_loaded, as_generated),
            (loaded(&new), new),
            "seed {seed}"
        );
    }
}

#[test]
fn filters_select_the_same() {
    let mut selected = 0;
    for seed in 0..50 {
        let data = tree(seed, 0, true);
        for text in [
            "/yard:yard/track[1]",
            "//*[. = 1]",
            "/yard:yard/*[2]/*",
            "/",
        ] {
            let filter = Filter::xpath(text.parse::<XPath>().unwrap());
            let expected = filter.select(&data).unwrap().to_json().unwrap();
            assert_eq!(
                filter.select(&loaded(&data)).unwrap().to_json().unwrap(),
                expected
            );
            selected += usize::from(expected != "{}");
        }
    }
    assert!(selected > 100, "{selected}");
}
