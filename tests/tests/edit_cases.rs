//! The reference cases of edits, attributes, wrappers, inner resources and gNMI paths.

use serde_json::{Value, json};
use yang_dynamic::{Datastore, Loader};
use yang_runtime::{
    Change, ConfigEdit, Document, Path, ReadOptions, Resource, Schema, SidTable, WriteOptions,
};
use yang_test_data::test_data;

/// A folder with a module and some documents.
struct Case {
    folder: String,
    schema: &'static Schema,
}

impl Case {
    fn new(name: &str, modules: &[&str]) -> Self {
        let folder = format!("cases/edits/{name}");
        let loader = Loader::new()
            .search_path(test_data(&folder))
            .search_path(test_data("yang/netconf"))
            .sources(yang_modules::BASE);
        let schema = loader.modules(modules.iter().copied()).load().unwrap();
        Self { folder, schema }
    }

    fn text(&self, file: &str) -> String {
        String::from_utf8(self.bytes(file)).unwrap()
    }

    fn bytes(&self, file: &str) -> Vec<u8> {
        std::fs::read(test_data(&format!("{}/{file}", self.folder))).unwrap()
    }

    fn strict(&self) -> ReadOptions {
        ReadOptions::strict().schema(self.schema)
    }

    fn data(&self, file: &str) -> Datastore {
        Datastore::decode(&self.bytes(file), &self.strict())
            .unwrap()
            .value
    }

    fn lenient_data(&self, file: &str) -> Datastore {
        let options = ReadOptions::lenient().schema(self.schema);
        Datastore::decode(&self.bytes(file), &options)
            .unwrap()
            .value
    }

    fn edit(&self, file: &str) -> ConfigEdit {
        ConfigEdit::from_xml(self.schema, self.bytes(file)).unwrap()
    }

    fn assert_json(&self, written: &str, file: &str) {
        assert_eq!(parsed(written), parsed(&self.text(file)), "{}", self.folder);
    }

    fn assert_effect(&self, edit: &ConfigEdit, before: &str, after: &str) {
        let mut data = self.data(before);
        edit.apply(&mut data).unwrap();
        self.assert_json(&data.to_json().unwrap(), after);
    }
}

fn parsed(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

/// The names, attributes and text of all elements, whatever their prefixes.
fn outline(xml: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let line = |node: roxmltree::Node<'_, '_>| {
        let attributes = node
            .attributes()
            .map(|own| (own.namespace(), own.name(), own.value()));
        format!(
            "{:?} {:?} {:?}",
            node.tag_name(),
            Vec::from_iter(attributes),
            node.text()
        )
    };
    document
        .descendants()
        .filter(|node| node.is_element())
        .map(line)
        .collect()
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn edits_give_the_expected_trees() {
    for (name, module, before, edit) in [
        ("apply-edit-config", "pump", "before.json", "input.xml"),
        ("leaf-delete", "lab-net", "before.json", "config.xml"),
        ("insert-attributes", "lab-net", "before.json", "config.xml"),
        ("when-turns-false", "pump", "input.json", "edit.xml"),
    ] {
        for modules in [&[module][..], &[module, "ietf-netconf"]] {
            let case = Case::new(name, modules);
            case.assert_effect(&case.edit(edit), before, "expected.json");
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn diff_to_edit_config() {
    let case = Case::new("diff-to-edit-config", &["pump"]);
    let edit = ConfigEdit::between(&case.data("before.json"), &case.data("input.json")).unwrap();
    assert_eq!(
        outline(&edit.to_xml().unwrap())[1..],
        outline(&case.text("expected.xml"))
    );
    case.assert_effect(&edit, "before.json", "input.json");
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn leaf_delete_is_built_by_hand() {
    let case = Case::new("leaf-delete", &["lab-net"]);
    let change = Change::delete("/lab-net:net/mtu".parse().unwrap());
    let edit = ConfigEdit::from_changes(case.schema, &[change]).unwrap();
    assert_eq!(
        outline(&edit.to_xml().unwrap())[1..],
        outline(&case.text("config.xml"))
    );
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn prefix_in_attribute() {
    let case = Case::new("prefix-in-attribute", &["pump"]);
    let xml = case.lenient_data("input.xml").to_xml().unwrap();
    assert_eq!(outline(&xml), outline(&case.text("input.xml")));
    let document = roxmltree::Document::parse(&xml).unwrap();
    let valve = document.root_element().first_child().unwrap();
    assert_eq!(
        valve.lookup_namespace_uri(Some("v")),
        Some("urn:example:pump")
    );
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn vendor_attribute() {
    let case = Case::new("vendor-attribute", &["pump"]);
    let (data, mut out) = (case.lenient_data("input.xml"), Vec::new());
    assert!(data.to_json().is_err());
    data.encode(&mut out, &WriteOptions::json().lossy())
        .unwrap();
    case.assert_json(&String::from_utf8(out).unwrap(), "expected.json");
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn drop_state_data() {
    let case = Case::new("drop-state-data", &["pump"]);
    let mut data = case.data("input.json");
    data.remove_state();
    data.validate_config().unwrap();
    case.assert_json(&data.to_json().unwrap(), "expected.json");
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn with_defaults_tagged() {
    let case = Case::new(
        "with-defaults-tagged",
        &["lab-net", "ietf-netconf-with-defaults"],
    );
    case.assert_json(&case.data("data.xml").to_json().unwrap(), "data.json");
    let xml = case.data("data.json").to_xml().unwrap();
    assert_eq!(outline(&xml), outline(&case.text("data.xml")));
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn restconf_data_resource() {
    let case = Case::new("restconf-data-resource", &["lab-net"]);
    for file in ["data.json", "data.xml"] {
        assert_eq!(
            case.data(file).to_json().unwrap(),
            r#"{"lab-net:net":{"mtu":100}}"#
        );
    }
    for (file, path, xml) in [
        (
            "entry.json",
            "/lab-net:net/port=a",
            "<port @><name>a</name><vlan>1</vlan></port>",
        ),
        ("leaf.json", "/lab-net:net/mtu", "<mtu @>100</mtu>"),
    ] {
        let xml = xml.replace('@', r#"xmlns="urn:example:lab-net""#);
        for body in [case.text(file), xml.clone()] {
            let read = Resource::decode(
                case.schema,
                &path.parse().unwrap(),
                body.as_bytes(),
                &case.strict(),
            );
            let resource = read.unwrap().value;
            case.assert_json(&resource.to_json().unwrap(), file);
            assert_eq!(resource.to_xml().unwrap(), xml);
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn cbor_subtree() {
    let case = Case::new("cbor-subtree", &["lab-sid"]);
    let sids = SidTable::from_json(case.text("lab-sid@2026-01-01.sid")).unwrap();
    let (bytes, options) = (case.bytes("leaf.cbor"), case.strict().sids(sids.clone()));
    let data = Datastore::decode(&bytes, &options).unwrap().value;
    assert_eq!(
        parsed(&data.to_json().unwrap()),
        json!({"lab-sid:top": {"s": "a"}})
    );

    let leaf = Resource::decode(
        case.schema,
        &"/lab-sid:top/s".parse().unwrap(),
        &bytes,
        &options,
    );
    let (leaf, mut out) = (leaf.unwrap().value, Vec::new());
    assert_eq!(leaf.value().to_leaf::<String>().unwrap(), "a");
    leaf.encode(&mut out, &WriteOptions::cbor_sid().sids(sids))
        .unwrap();
    assert_eq!(out, bytes);

    let cbor = case.data("anyxml.json").to_cbor().unwrap();
    let value: Value = ciborium::from_reader(&*cbor).unwrap();
    assert_eq!(value, json!({"lab-sid:top": {"ax": [1.5]}}));
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn gnmi_path() {
    let case = Case::new("gnmi-path", &["lab-net"]);
    let rows = case.text("paths.txt");
    assert!(!rows.is_empty());
    for (text, expected) in rows.lines().map(|row| row.split_once('\t').unwrap()) {
        let path = Path::parse_lenient(text)
            .unwrap()
            .bind(case.schema)
            .unwrap();
        assert_eq!(path.to_resource().unwrap(), expected);
    }
}
