//! XPath expressions, instance-identifiers and resource identifiers, and other values as text.
#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;

use yang_fuzz::SAMPLE;
use yang_fuzz::model::{SCHEMA, ietf_inet_types as inet, ietf_yang_types as yang, lab};
use yang_models::push::Semver;
use yang_runtime::{Binary, DateAndTime, Decimal64, Document, Filter, Path, Selector, XPath};

/// A value prints as text that parses to the same.
fn parse<T: FromStr<Err: Debug> + Display + Debug + PartialEq>(text: &str) -> Option<T> {
    let value: T = text.parse().ok()?;
    assert_eq!(value.to_string().parse::<T>().unwrap(), value);
    Some(value)
}

fn values(text: &str) {
    parse::<Binary>(text);
    parse::<Decimal64<1>>(text);
    parse::<Decimal64<18>>(text);
    parse::<Semver>(text);
    parse::<inet::IpAddress>(text);
    parse::<inet::IpPrefix>(text);
    parse::<lab::Colour>(text);
    parse::<lab::Flags>(text);
    parse::<lab::Metal>(text);
    parse::<yang::MacAddress>(text);
    if let Some(nanos) = parse::<DateAndTime>(text).and_then(|time| time.unix_nanos())
        && let Ok(time) = DateAndTime::from_unix_nanos(nanos)
    {
        assert_eq!(time.unix_nanos(), Some(nanos));
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    values(text);
    if let Some(xpath) = parse::<XPath>(text) {
        let _ = xpath.select(&*SAMPLE);
        let filter = Filter::xpath(xpath);
        let _ = filter.reach(SAMPLE.document_type()).prefixes();
    }
    for path in [
        text.parse(),
        Path::from_resource(text),
        Path::parse_lenient(text),
    ] {
        let Ok(path) = path else { continue };
        let _ = (path.to_string(), path.to_resource(), SAMPLE.get_at(&path));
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
