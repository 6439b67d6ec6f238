use yang_schema::{compile, tree};

use crate::support::{assert_has, compile_body, error_of, nodes, refusal, schema_of, settings};

/// `count` definitions, each made from its number and the next.
fn chain(count: usize, link: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|n| link(n, n + 1) + "\n").collect()
}

fn nested_containers(depth: usize) -> String {
    "container c {".repeat(depth) + &"}".repeat(depth)
}

#[test]
fn nesting_is_accepted_up_to_the_limit() {
    let compiled = compile_body(&nested_containers(255)).unwrap();
    assert_eq!(tree(&compiled.schema, &compiled.roots).lines().count(), 256);
    assert_has(
        &error_of(&nested_containers(256)),
        "nested more than 256 deep",
    );
    assert_has(
        &error_of(&"container c {".repeat(100_000)),
        "nested more than 256 deep",
    );
}

#[test]
fn nesting_through_groupings_is_limited_too() {
    let link = |n, next| format!("grouping g{n} {{ container c {{ uses g{next}; }} }}");
    let deepest = chain(255, link) + "grouping g255 { leaf x { type string; } } uses g0;";
    assert_eq!(nodes(&schema_of(&deepest)).len(), 256);
    let link =
        |n, next| format!("grouping g{n} {{ container c {{ container d {{ uses g{next}; }} }} }}");
    assert_has(
        &error_of(&(chain(200, link) + "grouping g200; uses g0;")),
        "nodes are nested more than 256",
    );
    let link = |n, next| format!("grouping g{n} {{ uses g{next}; }}");
    assert_has(
        &error_of(&(chain(10_000, link) + "grouping g10000;")),
        "`uses` nested more than 256",
    );
}

#[test]
fn groupings_that_double_are_refused_without_being_expanded() {
    let link = |n, next| {
        format!(
            "grouping g{n} {{ container a {{ uses g{next}; }} container b {{ uses g{next}; }} }}"
        )
    };
    assert_has(
        &error_of(&(chain(40, link) + "grouping g40; uses g0;")),
        "more than 2000000 nodes",
    );
    let link = |n, next| format!("grouping g{n} {{ uses g{next}; uses g{next}; }}");
    assert_has(
        &error_of(&(chain(40, link) + "grouping g40;")),
        "more than 20000000 statements",
    );
}

#[test]
fn many_uses_of_a_large_grouping_count_together() {
    let link = |n, next| {
        format!(
            "grouping g{n} {{ container a {{ uses g{next}; }} container b {{ uses g{next}; }} }}"
        )
    };
    let uses = chain(100, |n, _| format!("container c{n} {{ uses g0; }}"));
    assert_has(
        &error_of(&(chain(16, link) + "grouping g16;" + &uses)),
        "the set of modules expands",
    );
}

#[test]
fn unions_that_double_are_refused() {
    let link = |n, next| format!("typedef t{n} {{ type union {{ type t{next}; type t{next}; }} }}");
    assert_has(
        &error_of(&(chain(40, link) + "typedef t40 { type int8; }")),
        "more than 10000 members",
    );
    let link = |n, next| {
        let member = format!("type leafref {{ path ../l{next}; }}");
        format!("leaf l{n} {{ type union {{ {member} {member} }} default x; }}")
    };
    assert_has(
        &error_of(&(chain(40, link) + "leaf l40 { type int8; }")),
        "more than 10000 members",
    );
}

#[test]
fn long_chains_of_types_are_refused() {
    let link = |n, next| format!("typedef t{n} {{ type t{next}; }}");
    assert_has(
        &error_of(&(chain(10_000, link) + "typedef t10000 { type int8; }")),
        "more than 256 deep",
    );
    let link = |n, next| format!("leaf l{n} {{ type leafref {{ path ../l{next}; }} default 1; }}");
    assert_has(
        &error_of(&(chain(10_000, link) + "leaf l10000 { type int8; }")),
        "more than 256 deep",
    );
}

#[test]
fn long_chains_of_identities_features_and_imports_need_no_stack() {
    let identities = chain(20_000, |n, next| {
        format!("identity i{n} {{ base i{next}; }}")
    });
    assert_eq!(
        schema_of(&(identities.clone() + "identity i20000;"))
            .identities
            .len(),
        20_001
    );
    assert_has(
        &error_of(&(identities + "identity i20000 { base i0; }")),
        "i11 -> ... -> i0",
    );

    let features = chain(20_000, |n, next| {
        format!("feature f{n} {{ if-feature f{next}; }}")
    });
    assert!(schema_of(&(features + "feature f20000;")).modules[0].features[0].enabled);

    let mut bodies: Vec<_> = (0..3000)
        .map(|n| {
            (
                format!("m{n}"),
                format!("import m{} {{ prefix p; }}", n + 1),
            )
        })
        .collect();
    bodies.push(("m3000".to_owned(), String::new()));
    let modules: Vec<(&str, &str)> = bodies
        .iter()
        .map(|(name, body)| (&**name, &**body))
        .collect();
    assert_eq!(
        compile(&settings(&["m0"], &modules))
            .unwrap()
            .schema
            .modules
            .len(),
        3001
    );
}

#[test]
fn deep_brackets_in_expressions_are_refused() {
    let deep = "(".repeat(100_000) + "f" + &")".repeat(100_000);
    assert_has(
        &error_of(&format!(
            "feature f; container c {{ if-feature '{deep}'; }}"
        )),
        "`if-feature`",
    );
    assert_has(
        &error_of(&format!("container c {{ must '{deep}'; }}")),
        "bad XPath",
    );
    assert_has(
        &error_of(&format!("leaf x {{ type string {{ pattern '{deep}'; }} }}")),
        "bad pattern",
    );
}

#[test]
fn a_file_over_the_size_limit_is_refused() {
    let mut settings = settings(&["m"], &[]);
    settings
        .sources
        .push(("m.yang".into(), " ".repeat((64 << 20) + 1)));
    assert_has(&refusal(&settings), "larger than 64 MiB");
}
