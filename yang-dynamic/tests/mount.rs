//! Schema mount (RFC 8528), with and without a declaration.

use yang_dynamic::{Datastore, Loader};
use yang_runtime::{
    AnyData, Change, Changes, ConfigEdit, Defaults, Document, ErrorKind, Filter, NodeValue, Path,
    ReadOptions, Resource, Schema, SidTable, WriteOptions, diff,
};

const HOST: &str = r#"module host { yang-version 1.1; namespace "urn:host"; prefix h;
    import ietf-yang-schema-mount { prefix m; }
    list guest {
        key name;
        leaf name { type string; }
        container root { m:mount-point inside; leaf note { type string; } }
    }
    list slot { key id; leaf id { type uint8; } m:mount-point card; }
}"#;

const NET: &str = r#"module net { yang-version 1.1; namespace "urn:net"; prefix n;
    import ietf-yang-metadata { prefix md; }
    md:annotation by { type string; }
    identity medium; identity fibre { base medium; }
    container ports {
        list port {
            key id; ordered-by user;
            leaf id { type uint8; }
            leaf mtu { type uint16 { range "64..max"; } default 1500; }
            leaf medium { type identityref { base medium; } }
            leaf is-up { type boolean; config false; }
        }
    }
    leaf uplink { type leafref { path "/ports/port/id"; } }
    leaf-list tag { type string; }
}"#;

const METADATA: &str = r#"module ietf-yang-metadata { namespace "urn:metadata"; prefix md;
    extension annotation { argument name; }
}"#;

const DATA: &str = r#"{"host:guest":[{"name":"a","root":{"note":"n","net:ports":{"port":[{"id":1,"mtu":9000,"medium":"net:fibre"},{"id":2}]},"net:uplink":2,"net:tag":["x","y"]}}]}"#;
const ROOT: &str = "/host:guest[name='a']/root";

fn load(modules: &[&str]) -> &'static Schema {
    let loader = Loader::new().sources(yang_modules::BASE);
    let loader = loader.sources([
        ("host.yang", HOST),
        ("net.yang", NET),
        ("ietf-yang-metadata.yang", METADATA),
    ]);
    loader.modules(modules).load().unwrap()
}

fn host_alone() -> ReadOptions {
    ReadOptions::strict().schema(load(&["host"]))
}

fn declared() -> ReadOptions {
    host_alone().mount("host", "inside", load(&["net"]))
}

fn undeclared() -> ReadOptions {
    ReadOptions::strict().schema(load(&["host", "net"]))
}

fn read(text: impl AsRef<[u8]>, options: &ReadOptions) -> Datastore {
    Datastore::decode(text.as_ref(), options).unwrap().value
}

fn write(data: &Datastore, options: &WriteOptions) -> Vec<u8> {
    let mut bytes = Vec::new();
    data.encode(&mut bytes, options).unwrap();
    bytes
}

fn below(rest: &str) -> Path {
    format!("{ROOT}{rest}").parse().unwrap()
}

fn with_root(content: &str) -> String {
    format!(r#"{{"host:guest":[{{"name":"a","root":{{{content}}}}}]}}"#)
}

#[test]
fn mounted_data_is_the_same_in_every_encoding() {
    let sids = SidTable::from_json(
        r#"{"ietf-sid-file:sid-file":{"module-name":"net","item":[
            {"namespace":"data","identifier":"/host:guest","sid":"100"},
            {"namespace":"data","identifier":"/host:guest/root","sid":"101"},
            {"namespace":"data","identifier":"/net:ports","sid":"110"},
            {"namespace":"data","identifier":"/net:ports/port","sid":"111"}]}}"#,
    )
    .unwrap();
    for options in [declared(), undeclared()] {
        let data = read(DATA, &options);
        assert_eq!(data.to_json().unwrap(), DATA);
        let by_sid = WriteOptions::cbor_sid().sids(sids.clone());
        assert!(!write(&data, &by_sid).windows(4).any(|word| word == b"port"));
        for form in [WriteOptions::xml(), WriteOptions::cbor(), by_sid] {
            let back = read(write(&data, &form), &options.clone().sids(sids.clone()));
            assert_eq!(back, data, "{form:?}");
            assert!(diff(&back, &data).is_empty(), "{form:?}");
            assert_eq!(back.to_json().unwrap(), DATA);
        }
        assert_ne!(read(DATA.replace("9000", "9001"), &options), data);
    }
}

#[test]
fn a_declared_set_is_read_strictly_and_only_at_its_label() {
    let refused =
        |content: &str| Datastore::decode(with_root(content).as_bytes(), &declared()).unwrap_err();
    let error = refused(r#""net:ports":{"port":[{"id":1,"mtu":1}]}"#);
    assert_eq!(error.path(), format!("{ROOT}/net:ports/port[id='1']/mtu"));
    assert_eq!(refused(r#""other:x":1"#).kind(), ErrorKind::UnknownNode);
    assert_eq!(
        refused(r#""net:uplink":1,"net:uplink":1"#).kind(),
        ErrorKind::Duplicate
    );
    assert_eq!(
        refused(r#""net:tag":["x","x"]"#).kind(),
        ErrorKind::Duplicate
    );

    let card = r#"{"host:slot":[{"id":1,"other:x":1}]}"#;
    assert_eq!(read(card, &declared()).to_json().unwrap(), card);
    let options = host_alone().mount("host", "card", load(&["net"]));
    assert!(Datastore::decode(card.as_bytes(), &options).is_err());

    let annotated = with_root(r#""net:uplink":1,"@net:uplink":{"net:by":"me"}"#);
    let xml = read(&annotated, &declared()).to_xml().unwrap();
    assert_eq!(read(xml, &declared()).to_json().unwrap(), annotated);
}

#[test]
fn rules_and_defaults_hold_inside_each_instance() {
    let both = r#"{"host:guest":[
        {"name":"b","root":{"net:ports":{"port":[{"id":7}]},"net:uplink":7}},
        {"name":"a","root":{"net:uplink":7}}]}"#;
    let error = read(both, &declared()).validate().unwrap_err();
    assert_eq!(error.path(), format!("{ROOT}/net:uplink"));
    read(both, &undeclared()).validate().unwrap();

    let data = read(DATA, &declared());
    data.validate().unwrap();
    let filled = Defaults::ReportAll.applied_to(&data).unwrap();
    assert_eq!(
        filled.to_json().unwrap(),
        DATA.replace(r#"{"id":2}"#, r#"{"id":2,"mtu":1500}"#)
    );
    assert_eq!(Defaults::Trim.applied_to(&filled).unwrap(), data);

    let state = read(
        with_root(r#""net:ports":{"port":[{"id":1,"is-up":true}]}"#),
        &declared(),
    );
    let error = state.validate_config().unwrap_err();
    assert_eq!(error.path(), format!("{ROOT}/net:ports/port[id='1']/is-up"));
}

#[test]
fn mounted_nodes_are_walked_and_filtered() {
    for options in [declared(), undeclared()] {
        let data = read(DATA, &options);
        let leaves = data.view().walk().filter(|node| node.value().is_some());
        let paths: Vec<_> = leaves.map(|leaf| leaf.path()).collect();
        assert_eq!(paths.len(), 9);
        assert!(
            paths
                .iter()
                .all(|path| data.get_at(path).unwrap().is_some())
        );

        let expected = with_root(r#""net:ports":{"port":[{"id":2}]}"#);
        let subtree = r#"<guest xmlns="urn:host"><root><ports xmlns="urn:net"><port><id>2</id></port></ports></root></guest>"#;
        for filter in [
            Filter::xpath(
                "/host:guest/root/net:ports/port[mtu = 1500]"
                    .parse()
                    .unwrap(),
            ),
            Filter::subtree(AnyData::from_xml(subtree).unwrap()).unwrap(),
        ] {
            assert_eq!(filter.select(&data).unwrap().to_json().unwrap(), expected);
            let prefixes = filter.reach(data.document_type()).prefixes();
            assert!(
                prefixes
                    .iter()
                    .any(|prefix| below("/net:ports").starts_with(prefix))
            );
        }
    }
}

#[test]
fn changes_name_the_mounted_nodes_and_can_be_undone() {
    let new = with_root(
        r#""note":"n","net:ports":{"port":[{"id":2},{"id":1,"mtu":64,"medium":"net:fibre"},{"id":3}]},"net:tag":["x"]"#,
    );
    for options in [declared(), undeclared()] {
        let (old, new) = (read(DATA, &options), read(&new, &options));
        let changes = diff(&old, &new);
        assert_eq!(changes.len(), 5, "{changes:?}");
        let mut data = old.clone();
        let undo = changes.apply_with_undo(&mut data).unwrap();
        assert_eq!(data.to_json().unwrap(), new.to_json().unwrap());
        undo.apply(&mut data).unwrap();
        assert_eq!(data, old);

        let xml = ConfigEdit::between(&old, &new).unwrap().to_xml().unwrap();
        let edit = ConfigEdit::decode(old.document_type(), xml.as_bytes(), &options);
        edit.unwrap().value.apply(&mut data).unwrap();
        assert_eq!(data, new, "{xml}");

        let failing = Changes::from([
            Change::delete(below("/net:ports/port[id='1']")),
            Change::delete(below("/net:uplink")),
        ]);
        assert!(failing.apply(&mut data).is_err());
        assert_eq!(data, new);
    }
}

#[test]
fn a_value_brings_its_set_to_a_new_mount_point() {
    let (path, options) = (below("/net:ports/port[id='4']"), declared());
    let value = NodeValue::from_json::<Datastore>(&path, r#"{"id":4,"mtu":70}"#, &options)
        .unwrap()
        .value;
    let mut data = read("{}", &options);
    data.set_at(&path, value.clone()).unwrap();
    data.set_at(&below("/net:uplink"), NodeValue::leaf(5u8))
        .unwrap();
    let expected = with_root(r#""net:ports":{"port":[{"id":4,"mtu":70}]},"net:uplink":5"#);
    assert_eq!(data.to_json().unwrap(), expected);
    assert_eq!(
        data.validate().unwrap_err().path(),
        format!("{ROOT}/net:uplink")
    );

    let body = Resource::new(data.document_type(), &path, &value)
        .unwrap()
        .to_xml()
        .unwrap();
    assert_eq!(
        body,
        r#"<port xmlns="urn:net"><id>4</id><mtu>70</mtu></port>"#
    );
}

#[test]
fn a_merge_loses_nothing() {
    let more = with_root(r#""net:ports":{"port":[{"id":3}]}"#);
    let merge = |data: &mut Datastore, options| {
        let value = read(&more, options).get_at(&Path::root()).unwrap().unwrap();
        data.merge_at(&Path::root(), value)
    };
    let expected = DATA.replace(r#"{"id":2}"#, r#"{"id":2},{"id":3}"#);
    let (declared, raw) = (declared(), host_alone());
    let other_set = host_alone().mount("host", "inside", load(&["host", "net"]));
    for (of_tree, of_value) in [
        (&declared, &raw),
        (&raw, &declared),
        (&declared, &other_set),
    ] {
        let mut data = read(DATA, of_tree);
        merge(&mut data, of_value).unwrap();
        assert_eq!(data.to_json().unwrap(), expected);
    }
    let mut data = read(DATA, &raw);
    let error = merge(&mut data, &raw).unwrap_err();
    assert!(
        error
            .reason()
            .starts_with(&format!("net:ports is mounted at {ROOT} ")),
        "{error}"
    );
    assert_eq!(data.to_json().unwrap(), DATA);
}

#[test]
fn each_instance_can_have_its_own_set_and_mounts_nest() {
    let inner = r#""host:guest":[{"name":"b","root":{"net:uplink":1}}]"#;
    let mut data = read(with_root(inner), &host_alone());
    let nested = below("/host:guest[name='b']/root");
    assert!(data.mount_at(&below("/note"), load(&["net"])).is_err());
    data.mount_at(&below(""), load(&["host"])).unwrap();
    data.validate().unwrap();
    data.mount_at(&nested, load(&["net"])).unwrap();
    assert_eq!(data.to_json().unwrap(), with_root(inner));
    let fault = data.validate().unwrap_err();
    assert!(
        fault.path().ends_with("guest[name='b']/root/net:uplink"),
        "{fault}"
    );

    let mut empty = read("{}", &host_alone());
    empty.mount_at(&below(""), load(&["net"])).unwrap();
    empty
        .set_at(&below("/net:uplink"), NodeValue::leaf(1u8))
        .unwrap();
    assert_eq!(empty.to_json().unwrap(), with_root(r#""net:uplink":1"#));
}
