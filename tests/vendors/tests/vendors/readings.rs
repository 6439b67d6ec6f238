//! What data the modules in `yang/faulty` take.

use yang_dynamic::Loader;
use yang_runtime::{Document, ReadOptions};

use crate::accepted;

/// A container of `mill`, and content that is valid, and content that is not.
const DATA: &[(&str, &[&str], &[&str])] = &[
    (
        "missing",
        &[r#""guarded":9"#, r#""checked":4"#],
        &[
            r#""lost":"a""#,
            r#""chained":"a""#,
            r#""by-lost":[{"id":"a"}]"#,
            r#""featured":1"#,
            r#""guarded":10"#,
            r#""checked":5"#,
        ],
    ),
    (
        "ranges",
        &[
            r#""wide":5"#,
            r#""wide":9"#,
            r#""unordered":1"#,
            r#""unordered":4"#,
            r#""unordered":8"#,
        ],
        &[r#""wide":4"#, r#""wide":10"#, r#""unordered":5"#],
    ),
    (
        "enums",
        &[r#""twins":"a""#, r#""twins":"b""#],
        &[r#""twins":"c""#],
    ),
    (
        "defaults",
        &[r#""demanded":2"#],
        &["", r#""demanded":2,"bad":1"#],
    ),
    (
        "lists",
        &[
            r#""keyless":[{"n":1},{"n":1}]"#,
            r#""keyed":[{"id":1},{"id":2}]"#,
        ],
        &[r#""keyed":[{"n":1}]"#, r#""keyed":[{"id":1},{"id":1}]"#],
    ),
    ("repeats", &[r#""twice":1"#], &[]),
    ("state", &[], &[r#""forced":1"#]),
    (
        "booleans",
        &[
            r#""on":true,"when-on":[null]"#,
            r#""on":false,"when-off":[null],"unless-on":[null]"#,
            r#""when-off":[null],"unless-on":[null]"#,
        ],
        &[
            r#""on":false,"when-on":[null]"#,
            r#""when-on":[null]"#,
            r#""on":true,"when-off":[null]"#,
            r#""on":true,"unless-on":[null]"#,
        ],
    ),
    (
        "identities",
        &[
            r#""grain":"mill-types:rye","copy":"mill-types:rye","for-rye":[null]"#,
            r#""grain":"mill-extras:oats","for-oats":[null]"#,
            r#""grain":"mill:local","for-local":[null]"#,
        ],
        &[
            r#""grain":"mill:local","copy":"mill:local","for-rye":[null]"#,
            r#""grain":"mill-types:rye","for-oats":[null]"#,
            r#""grain":"mill-types:rye","for-local":[null]"#,
        ],
    ),
    (
        "paths",
        &[
            r#""bin":[{"no":1,"kind":"full"}],"full":1"#,
            r#""shade":"dark""#,
        ],
        &[
            r#""bin":[{"no":1,"kind":"empty"}],"full":1"#,
            r#""shade":"grey""#,
            r#""removed":{"shade":"dark"}"#,
        ],
    ),
    (
        "deviated",
        &[
            r#""replaced":7"#,
            r#""added":"text""#,
            r#""kept":9"#,
            r#""belt":true"#,
            r#""gear":true"#,
            r#""mill-extras:extra":1,"mill-twin:twin":2"#,
            r#""mill-extras:grain":"mill-extras:oats""#,
            r#""mill-extras:grain":"mill-twin:spelt""#,
        ],
        &[
            r#""replaced":1"#,
            r#""added":1"#,
            r#""kept":10"#,
            r#""belt":1"#,
            r#""gear":1"#,
        ],
    ),
];

fn assert_readings(read: impl Fn(&str) -> Result<serde_json::Value, String>) {
    for (container, valid, invalid) in DATA {
        let document =
            |content| format!(r#"{{"mill:{container}":{{{content}}},"mill-twin:top":1}}"#);
        for text in valid.iter().map(document) {
            assert_eq!(read(&text), Ok(serde_json::from_str(&text).unwrap()));
        }
        for text in invalid.iter().map(document) {
            assert!(read(&text).is_err(), "{text} is accepted");
        }
    }
}

#[test]
fn generated_types_go_by_the_readings() {
    assert_readings(|text| {
        accepted::<yang_vendors::faulty::Datastore>(
            text,
            &ReadOptions::strict(),
            Document::validate_config,
        )
    });
}

#[test]
fn a_loaded_schema_goes_by_the_readings() {
    let loader = Loader::new()
        .lenient_modules(true)
        .search_path("yang/faulty");
    let schema = loader
        .modules(["mill", "mill-deviations", "mill-extras", "mill-twin"])
        .load();
    let options = ReadOptions::strict().schema(schema.unwrap());
    assert_readings(|text| {
        accepted::<yang_dynamic::Datastore>(text, &options, Document::validate_config)
    });
}
