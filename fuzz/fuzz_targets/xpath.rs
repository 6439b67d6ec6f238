//! XPath expressions, instance-identifiers and resource identifiers.
#![no_main]

use std::sync::LazyLock;

use yang_fuzz::model::{Datastore, SCHEMA};
use yang_runtime::{Path, Selector, XPath};

static SAMPLE: LazyLock<Datastore> = LazyLock::new(yang_fuzz::sample);

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(xpath) = text.parse::<XPath>() {
        assert_eq!(xpath.to_string().parse::<XPath>().unwrap(), xpath);
        let _ = xpath.select(&*SAMPLE);
    }
    for path in [
        text.parse(),
        Path::from_resource(text),
        Path::parse_lenient(text),
    ] {
        let Ok(path) = path else { continue };
        let _ = (path.to_string(), path.to_resource());
        if let Ok(bound) = path.bind(&SCHEMA) {
            let has = |test: fn(&Selector) -> bool| {
                bound.steps().iter().any(|step| test(step.selector()))
            };
            // No standard form has positions beside what only a resource identifier can hold.
            let again = match bound.to_string().parse::<Path>() {
                Err(_) if has(|selector| matches!(selector, Selector::Position(_))) => {
                    Path::parse_lenient(&bound.to_string()).unwrap()
                }
                parsed => parsed.unwrap(),
            };
            let again = again.bind(&SCHEMA).unwrap();
            assert_eq!(again.to_string(), bound.to_string());
            // Only a resource identifier has bare values or both kinds of quote, and it names no key.
            let needs_resource = has(|selector| matches!(selector, Selector::Values(_)))
                || (text.contains('"') || text.contains("%22"))
                    && (text.contains('\'') || text.contains("%27"));
            if !(needs_resource
                && has(|selector| matches!(selector, Selector::Keys(_) | Selector::Value(_))))
            {
                assert_eq!(again, bound);
            }
        }
    }
});
