//! The keys in a path.
//!
//! Add to this file; do not edit what is there.

use yang_runtime::{KeyValue, Path};

#[test]
fn only_a_step_that_names_its_keys_has_them() {
    let path: Path = "/m:a/b[x='1'][y='2']/c[.='3']".parse().unwrap();
    let keys: Vec<(&str, &KeyValue)> = path.steps().iter().flat_map(|step| step.keys()).collect();
    assert_eq!(keys, [("x", &"1".into()), ("y", &"2".into())]);

    let resource: Path = "/m:a/b=1,2".parse().unwrap();
    assert_eq!(resource.steps()[1].keys().count(), 0);
}
