//! XPath and subtree filters.

use serde_json::{Value, json};
use yang_runtime::{AnyData, Document, DocumentType, Filter, Grain, XPath};

use crate::yard::Notification;
use crate::{Datastore, content, tree};

fn xpath(text: &str) -> Filter {
    Filter::xpath(text.parse().unwrap())
}

fn xml(inside: &str) -> Filter {
    let text = format!(r#"<yard xmlns="urn:test:yard" xmlns:p="urn:test:yard">{inside}</yard>"#);
    Filter::subtree(AnyData::from_xml(text).unwrap()).unwrap()
}

fn subtree(filter: Value) -> Filter {
    Filter::subtree(filter.into()).unwrap()
}

fn selected(filter: Filter) -> Value {
    let wagons = json!([{"cargo": "yard:coal", "number": 1, "weight": "1.5"}, {"cargo": "yard:grain", "number": 1}]);
    let data = tree(json!({
        "name": "n", "@name": {"yard:note": "old"}, "route": [3, 1], "lights": {},
        "track": [
            {"name": "a", "length": 1, "wagon": wagons},
            {"name": "b", "length": 2, "yard-signals:signal": {"aspect": "go"}}
        ]
    }));
    content(&filter.select(&data).unwrap())
}

#[test]
fn an_xpath_selects_nodes_with_their_ancestors_and_keys() {
    let wagon = json!({"cargo": "yard:coal", "number": 1, "weight": "1.5"});
    assert_eq!(
        selected(xpath("//yard:weight")),
        json!({"track": [{"name": "a", "wagon": [wagon]}]})
    );
    assert_eq!(
        selected(xpath(
            "/yard:yard/track[length>1]/length | /yard:yard/route[.=1] | /yard:yard/lights"
        )),
        json!({"lights": {}, "track": [{"name": "b", "length": 2}], "route": [1]})
    );
    assert_eq!(
        selected(xpath("/yard:yard/name")),
        json!({"name": "n", "@name": {"yard:note": "old"}})
    );
    assert_eq!(selected(Filter::all()), selected(xpath("/yard:yard")));
}

#[test]
fn defaults_unknown_names_and_results_that_are_no_nodes_select_nothing() {
    for text in [
        "/yard:yard/speed",
        "/yard:yard/colour",
        "count(/yard:yard)",
        "1 = 1",
    ] {
        assert_eq!(selected(xpath(text)), Value::Null, "{text}");
    }
    for inside in [
        "<colour/>",
        "<colour>red</colour><name/>",
        "<speed>fast</speed>",
        "<name><x/></name>",
    ] {
        assert_eq!(selected(xml(inside)), Value::Null, "{inside}");
    }
}

#[test]
fn content_is_matched_as_a_typed_value_in_any_encoding() {
    let expected =
        json!({"track": [{"name": "a", "wagon": [{"cargo": "yard:grain", "number": 1}]}]});
    let inside = "<track><wagon><cargo> p:grain </cargo><number>01</number></wagon></track>";
    assert_eq!(selected(xml(inside)), expected);
    let filter = json!({"yard:yard": {"track": [{"wagon": [{"cargo": "yard:grain"}]}]}});
    assert_eq!(selected(subtree(filter.clone())), expected);
    let typed = AnyData::new(tree(json!({"route": [1], "lights": {}})));
    assert_eq!(
        selected(Filter::subtree(typed).unwrap()),
        json!({"lights": {}, "route": [1]})
    );
}

#[test]
fn no_namespace_matches_every_module_and_attributes_match_annotations() {
    let signal = json!({"track": [{"name": "b", "yard-signals:signal": {"aspect": "go"}}]});
    assert_eq!(
        selected(xml(r#"<track><signal xmlns=""/></track>"#)),
        signal
    );
    assert_eq!(selected(xml("<track><signal/></track>")), Value::Null);
    assert_eq!(selected(xml(r#"<name p:note="old"/>"#))["name"], "n");
    assert_eq!(selected(xml(r#"<name p:note="new"/>"#)), Value::Null);
}

#[test]
fn mixed_content_and_bare_values_are_no_filters() {
    assert!(Filter::subtree(AnyData::from_xml("<a>text<b/></a>").unwrap()).is_err());
    assert!(Filter::subtree(json!(1).into()).is_err());
}

#[test]
fn a_filter_passes_or_stops_a_notification() {
    let derailed =
        Notification::from_json(r#"{"yard:derailed":{"track":"a","wagons":3}}"#).unwrap();
    let stalled = r#"{"yard:depot":{"engine":[{"id":1,"stalled":{"reason":"ice"}}]}}"#;
    let stalled = Notification::from_json(stalled).unwrap();
    let engine = |id| subtree(json!({"yard:depot": {"engine": [{"id": id, "stalled": {}}]}}));
    let cases = [
        (xpath("/yard:derailed/wagons > 2"), [true, false]),
        (xpath("/yard:depot/engine[id=1]/stalled"), [false, true]),
        (
            subtree(json!({"yard:derailed": {"track": "a"}})),
            [true, false],
        ),
        (
            subtree(json!({"yard:derailed": {"track": "b"}})),
            [false, false],
        ),
        (engine(1), [false, true]),
        (engine(2), [false, false]),
    ];
    for (filter, expected) in cases {
        assert_eq!(
            [&derailed, &stalled].map(|message| filter.matches(message).unwrap()),
            expected,
            "{filter:?}"
        );
    }
}

#[test]
fn a_filter_knows_its_modules_and_prefixes() {
    let (yard, both) = (&["yard"][..], &["yard", "yard-signals"][..]);
    let cases = [
        (
            xpath("/yard:yard/track[name='a']/length"),
            yard,
            &["/yard:yard/track[name='a']/length"][..],
        ),
        (
            xpath("/yard:yard/track[length=1]/tag"),
            yard,
            &["/yard:yard/track"],
        ),
        (xpath("/yard:yard/track[name=/yard:motto]"), yard, &["/"]),
        (
            xpath("/yard:motto | /yard-signals:*"),
            both,
            &["/yard:motto", "/yard-signals:box"],
        ),
        (xpath("//yard:code"), both, &["/"]),
        (xpath("/other:top"), &[], &[]),
        (
            xml("<track><name>a</name><tag/></track><gate/>"),
            yard,
            &["/yard:yard/track[name='a']/tag", "/yard:yard/gate"],
        ),
        (xml("<speed>1</speed><gate/>"), yard, &["/yard:yard"]),
    ];
    for (filter, modules, prefixes) in cases {
        let names: Vec<_> = filter
            .modules::<Datastore>()
            .iter()
            .map(|module| module.name())
            .collect();
        let paths: Vec<_> = filter
            .prefixes::<Datastore>()
            .iter()
            .map(|prefix| prefix.to_string())
            .collect();
        assert_eq!(names, modules, "{filter:?}");
        assert_eq!(paths, prefixes, "{filter:?}");
    }
}

#[test]
fn a_filter_knows_its_subtrees_and_its_grain() {
    let cases = [
        (Filter::all(), "/", Grain::Node),
        (
            xpath("/yard:yard/track[name='a']/length"),
            "/yard:yard/track[name='a']/length",
            Grain::Node,
        ),
        (
            xpath("/yard:yard/track[length=1]/tag[.='x']"),
            "/yard:yard/track[length='1']/tag[.='x']",
            Grain::Prefix,
        ),
        (
            xpath("/yard:yard/track[2]/length/.. | /yard:motto"),
            "/yard:yard/track /yard:motto",
            Grain::Tree,
        ),
        (
            xpath("/yard:yard/gate/following-sibling::*"),
            "/",
            Grain::Prefix,
        ),
        (xpath("/yard:yard/absent"), "", Grain::Prefix),
        (
            xml("<track><name>a</name><tag/></track>"),
            "/yard:yard/track[name='a']/name /yard:yard/track[name='a']/tag",
            Grain::Prefix,
        ),
        (
            xml("<track><name>a</name></track>"),
            "/yard:yard/track[name='a']",
            Grain::Prefix,
        ),
    ];
    for (filter, subtrees, grain) in cases {
        let reach = filter.reach(DocumentType::of::<Datastore>());
        let paths = Vec::from_iter(reach.subtrees().iter().map(|(path, _)| path.to_string()));
        assert_eq!(
            (&*paths.join(" "), reach.grain()),
            (subtrees, grain),
            "{filter:?}"
        );
    }
}

#[test]
fn only_names_and_equations_make_an_xpath_a_path() {
    let path = |text: &str| Some(text.parse::<XPath>().unwrap().to_path()?.to_string());
    assert_eq!(
        path("/a:b/c[y=2 and 'x'=k]/d:e").unwrap(),
        "/a:b/c[k='x'][y='2']/d:e"
    );
    for other in ["/a:b/*", "/a:b[1]", "/a:b[k!='x']", "//a:b", "/a:b | /a:c"] {
        assert_eq!(path(other), None, "{other}");
    }
}

#[test]
fn a_closure_selects_nodes_with_their_ancestors_and_keys() {
    let json = r#"{"yard:yard":{"track":[{"name":"a","length":1,"tag":["x","y"]},{"name":"b"}]}}"#;
    let is_y = |node: &yang_runtime::view::Node| {
        node.value().is_some_and(|value| value.to_string() == "y")
    };
    let selected = Filter::select_where(&Datastore::from_json(json).unwrap(), is_y).unwrap();
    assert_eq!(
        selected.to_json().unwrap(),
        r#"{"yard:yard":{"track":[{"name":"a","tag":["y"]}]}}"#
    );
}
