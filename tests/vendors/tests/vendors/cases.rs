//! The cases of the reference data, each with the reading that its README gives.

use std::fs;
use std::path::Path;

use yang_dynamic::Loader;
use yang_runtime::{Document, ReadOptions};
use yang_test_data::test_data;

use crate::accepted;

fn assert_data<D: Document>(folder: &Path, options: &ReadOptions) {
    let text = |name| fs::read_to_string(folder.join(name));
    // The input of this case has state data.
    let validate = match folder.ends_with("deviation-removes-leafref-target") {
        true => D::validate,
        false => D::validate_config,
    };
    let expected = serde_json::from_str(&text("expected.json").unwrap()).unwrap();
    assert_eq!(
        accepted::<D>(&text("input.json").unwrap(), options, validate),
        Ok(expected)
    );
    for refused in ["refused.json", "dangling.json"].into_iter().flat_map(text) {
        assert!(
            accepted::<D>(&refused, options, validate).is_err(),
            "{refused} is accepted"
        );
    }
}

/// `refusal` is a part of what a strict compile says, or `None` if it says nothing.
fn assert_case<D: Document>(folder: &str, modules: &[&str], refusal: Option<&str>) {
    let folder = test_data(folder);
    let loader = Loader::new().search_path(&folder).modules(modules);
    match (loader.load_with_warnings(), refusal) {
        (Ok((_, warnings)), None) => assert_eq!(warnings, []),
        (Err(error), Some(refusal)) => {
            let text = error.to_string();
            assert!(
                text.contains(refusal) && text.contains("--lenient-modules"),
                "{text}"
            );
        }
        (outcome, _) => panic!("a strict compile gave {:?}", outcome.err()),
    }
    let (schema, warnings) = loader.lenient_modules(true).load_with_warnings().unwrap();
    assert!(
        matches!(&warnings[..], [only] if only.location().is_some()),
        "{warnings:#?}"
    );
    assert_data::<D>(&folder, &ReadOptions::strict());
    assert_data::<yang_dynamic::Datastore>(&folder, &ReadOptions::strict().schema(schema));
}

macro_rules! cases {
    ($($name:ident: $modules:expr, $refusal:expr;)*) => {
        $(#[test]
        fn $name() {
            let folder = format!("cases/modules/{}", stringify!($name).replace('_', "-"));
            assert_case::<yang_vendors::$name::Datastore>(&folder, &$modules, $refusal);
        })*

        #[test]
        fn no_case_is_passed_over() {
            let with_yang_library = 1 + [$(stringify!($name)),*].len();
            assert_eq!(fs::read_dir(test_data("cases/modules")).unwrap().count(), with_yang_library);
        }
    };
}

cases! {
    augment_of_a_leaf: ["tap", "tap-notes"], Some("cannot be augmented");
    bare_identity_in_when: ["net", "net-types"], None;
    boolean_leaf_equals_false: ["link"], None;
    config_leafref_to_state: ["dock"], Some("cannot refer to the state");
    derived_from_in_yang_1: ["dock"], Some("needs `yang-version 1.1`");
    deviate_delete_default_prefix: ["lamp", "lamp-dev"], Some("to delete");
    deviated_key_config: ["dock", "dev"], Some("this deviation changes the leaf `id`");
    deviated_key_empty: ["dock", "dev"], Some("this deviation changes the leaf `zone`");
    deviation_makes_augment_mandatory: ["cart", "cart-ext", "cart-dev"], Some("this deviation changes the leaf `load`");
    deviation_removes_leafref_target: ["dock", "dock-dev"], Some("this deviation removes the container `config`");
    removed_list_not_a_key: ["dock", "dev"], Some("this deviation removes the container `bays`");
    replace_must_in_import: ["dock", "extras"], Some("not allowed in `deviate replace`");
    replace_then_not_supported: ["dock", "dev"], Some("can have no other deviation");
    when_cycle: ["gate"], Some("form a cycle");
}

#[test]
fn deref_in_path() {
    let refusal = Some("bad leafref path");
    assert_case::<yang_vendors::deref_in_path::Datastore>(
        "cases/reports/deref-in-path",
        &["patch"],
        refusal,
    );
}

#[test]
fn yang_library() {
    fn assert_features<D: Document>(options: &ReadOptions) {
        let text = |name| fs::read_to_string(test_data("cases/modules/yang-library").join(name));
        let validate = D::validate_config;
        assert!(accepted::<D>(&text("accepted.json").unwrap(), options, validate).is_ok());
        assert!(accepted::<D>(&text("input.json").unwrap(), options, validate).is_err());
    }
    assert_features::<yang_vendors::yang_library::Datastore>(&ReadOptions::strict());
    let folder = test_data("cases/modules/yang-library");
    for list in ["library.json", "modules-state.xml", "hello.xml"] {
        let loader = Loader::new()
            .search_path(&folder)
            .yang_library(folder.join(list));
        let (schema, warnings) = loader.load_with_warnings().unwrap();
        assert_eq!(warnings, []);
        assert_features::<yang_dynamic::Datastore>(&ReadOptions::strict().schema(schema));
    }
}
