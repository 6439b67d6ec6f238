//! The same modules, loaded at run time.

use yang_dynamic::{Datastore, Loader};
use yang_models::moi;
use yang_moi_tests::shapes;
use yang_runtime::{Document, ReadOptions};

use crate::random::state;

#[test]
fn a_loaded_schema_gives_and_takes_the_same_changes_as_generated_types() {
    let loader = Loader::new().search_path(concat!(env!("CARGO_MANIFEST_DIR"), "/yang"));
    let schema = loader.modules(["shapes", "shapes-vendor"]).load().unwrap();
    let options = ReadOptions::strict().schema(schema);
    let load = |tree: &shapes::Datastore| {
        Datastore::decode(tree.to_json().unwrap().as_bytes(), &options)
            .unwrap()
            .value
    };
    for seed in 0..30 {
        let (mut old, new) = (state(seed, 0), state(seed, 1));
        let (changes, mut mirror) = (moi::changes(&old, &new, 0).unwrap(), load(&old));
        assert_eq!(
            moi::changes(&mirror, &load(&new), 0).unwrap(),
            changes,
            "seed {seed}"
        );
        for item in &changes {
            let generated = item.decode::<shapes::Datastore>(&options).unwrap().value;
            let loaded = item.decode::<Datastore>(&options).unwrap().value;
            assert_eq!((loaded.case, loaded.path), (generated.case, generated.path));
            let error = item
                .decode::<Datastore>(&ReadOptions::strict())
                .unwrap_err();
            assert!(error.reason().contains("loaded schema"));
        }
        // The mirror knows its schema, so these options need none.
        assert_eq!(
            moi::apply(&mut mirror, &changes, &ReadOptions::strict()),
            Ok(vec![])
        );
        moi::apply(&mut old, &changes, &ReadOptions::strict()).unwrap();
        assert_eq!(mirror.to_json(), old.to_json(), "seed {seed}");
    }
}
