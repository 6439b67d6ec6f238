use super::{KeyValue, Path, xml_steps};
use crate::model::schema::namespaces::InScope;
use crate::model::schema::namespaces::fixture::{Known, pairs, scope};

fn from_xml(text: &str, in_scope: InScope<'_, '_>, known: &Known) -> Result<Path, String> {
    let mut steps = xml_steps(text, in_scope, known)?;
    for value in steps.iter_mut().flat_map(|step| step.selector.values_mut()) {
        value.resolve_prefix(in_scope, known);
    }
    Ok(steps.into_iter().collect())
}

fn path(text: &str) -> Path {
    text.parse().unwrap()
}

#[test]
fn xml_and_json_twins_are_equal_and_convert() {
    for (sent, json, written) in [
        (
            "/a:x/aa:y[ a:k = \"b:id\" ][a:l='']/b:z",
            "/one:x/y[k='two:id'][l='']/two:z",
            "/one:x/one:y[one:k='two:id'][one:l='']/two:z",
        ),
        (
            "/a:x[3]/a:y[.=\"it's\"]",
            "/one:x[3]/y[.=\"it's\"]",
            "/one:x[3]/one:y[.=\"it's\"]",
        ),
    ] {
        let twin = from_xml(sent, &scope, &Known).unwrap();
        let from_json = Path::from_json(json).unwrap();
        assert_eq!(twin, from_json);
        assert_eq!(twin.to_json(&Known).unwrap(), json);
        assert_eq!(from_json.to_xml(&Known).unwrap().0, written);
    }
}

#[test]
fn the_order_of_named_keys_does_not_matter() {
    assert_eq!(path("/m:l[a='1'][b='2']"), path("/m:l[b='2'][m:a='1']"));
    assert_ne!(path("/m:l[a='1'][b='2']"), path("/m:l[b='1'][a='2']"));
}

#[test]
fn an_unknown_module_fails_only_in_the_other_encoding() {
    let value = from_xml("/a:x[a:k='v:id']", &scope, &Known).unwrap();
    let (text, declared) = value.to_xml(&()).unwrap();
    assert_eq!(text, "/one:x[one:k='v:id']");
    assert_eq!(pairs(&declared), [("one", "urn:one"), ("v", "urn:vendor")]);
    assert!(value.to_json(&Known).unwrap_err().contains("urn:vendor"));
    assert!(path("/acme:x").to_xml(&Known).unwrap_err().contains("acme"));
}

#[test]
fn malformed_instance_identifiers_are_refused() {
    for text in [
        "",
        "/",
        "m:a",
        "/a",
        "/m:a/",
        "/m:a/m:b",
        "/m:a[0]",
        "/m:a[k=1]",
        "/m:a[k='1'][k='2']",
        "/m:a[n:k='1']",
        "/m:a[1][2]",
        "/m:a=1",
        "/m:a[k='1]",
    ] {
        assert!(Path::from_json(text).is_err(), "{text}");
    }
    for text in ["/a:x/y", "/a:x[k='1']", "/q:x"] {
        assert!(from_xml(text, &scope, &Known).is_err(), "{text}");
    }
}

#[test]
fn resource_keys_are_percent_encoded() {
    let value = path("/m:top/list=%2C%27\"%3a%20%2F,,é/n:leaf");
    let keys: Vec<_> = value.steps()[1]
        .selector()
        .values()
        .map(KeyValue::as_str)
        .collect();
    assert_eq!(keys, [",'\": /", "", "é"]);
    assert_eq!(
        value.to_string(),
        "/m:top/list=%2C%27%22%3A%20%2F,,%C3%A9/n:leaf"
    );
    for text in ["/m:l=%2", "/m:l=%zz", "/m:l=%FF", "/m:l//a", "/m:l[1]"] {
        assert!(Path::from_resource(text).is_err(), "{text}");
    }
    assert!(path("/m:l[1]").to_resource().is_err());
}

#[test]
fn both_kinds_of_quote_fit_only_a_resource_identifier() {
    let value = Path::parse_lenient("/m:l[k=a'b\"]").unwrap();
    assert!(
        value
            .to_json(&Known)
            .unwrap_err()
            .contains("both kinds of quote")
    );
    assert_eq!(value.to_string(), "/m:l=a%27b%22");
}

#[test]
fn router_targets_parse_leniently() {
    for (sent, meant) in [
        (
            "/m:a/port[name=Gi0/3/9.5]/up",
            "/m:a/port[name='Gi0/3/9.5']/up",
        ),
        ("m:a[k=x[1]][l='y']/", "/m:a[k='x[1]'][l='y']"),
        ("/m:a[k='1' and l='2']", "/m:a[k='1'][l='2']"),
        ("/m:a=1/b", "/m:a=1/b"),
    ] {
        assert_eq!(Path::parse_lenient(sent).unwrap().to_string(), meant);
    }
}

#[test]
fn a_relative_path_takes_the_module_of_its_base() {
    let joined = path("/m:a").join(&path("/b=1/n:c"));
    assert_eq!(joined, path("/m:a/b=1/n:c"));
    assert_eq!(joined.parent(), Some(path("/m:a/b=1")));
    assert_eq!(path("/").parent(), None);
}

#[test]
fn a_prefix_covers_its_descendants_and_a_list_its_entries() {
    let leaf = path("/m:a/l[k='1']/x");
    for prefix in ["/", "/m:a/l", "/m:a/l[k='1']", "/m:a/l/x"] {
        assert!(leaf.starts_with(&path(prefix)), "{prefix}");
    }
    for other in ["/n:a", "/m:a/l[k='2']", "/m:a/l[k='1']/x/y"] {
        assert!(!leaf.starts_with(&path(other)), "{other}");
    }
    assert!(!path("/m:a/l").starts_with(&path("/m:a/l[k='1']")));
}
