//! Edits and copies as routers write them.

use std::sync::LazyLock;

use serde_json::{Value, json};
use yang_dynamic::{Datastore, Loader};
use yang_models::Message;
use yang_models::push::receiver::{Receipt, Receiver, ReceiverOptions};
use yang_runtime::{Document, ReadOptions, Schema, WarningKind};

use crate::messages::{HOST, header, notification, patch};

static SCHEMA: LazyLock<&Schema> = LazyLock::new(|| {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/receiving");
    let loader = Loader::new()
        .sources(yang_modules::BASE)
        .search_path(folder);
    loader.module("dock").module("iana-if-type").load().unwrap()
});

struct Dock {
    receiver: Receiver<Datastore>,
    sent: u32,
    last: Option<Receipt>,
}

impl Dock {
    /// One whose copy came in these parts.
    fn of(parts: &[Value]) -> Self {
        let receiver = Receiver::with_schema(*SCHEMA, ReceiverOptions::new());
        let mut dock = Self {
            receiver,
            sent: 0,
            last: None,
        };
        for part in parts {
            dock.send(json!({"ietf-yang-push:push-update": {"id": 1, "datastore-contents": {"dock:dock": part}}}));
        }
        dock
    }

    fn send(&mut self, body: Value) {
        self.sent += 1;
        self.last = Some(
            self.receiver
                .receive(&Message::new(header(self.sent, 0), notification(&body))),
        );
    }

    /// Sends one patch with an edit for each operation, target below the top, and value.
    fn edit(mut self, edits: &[(&str, &str, Value)]) -> Self {
        let entries = edits.iter().enumerate().map(|(index, (operation, target, value))| {
            let mut edit = json!({"edit-id": index.to_string(), "operation": operation, "target": format!("/dock:dock{target}")});
            if !value.is_null() {
                edit["value"] = value.clone();
            }
            edit
        });
        self.send(patch(1, "p", entries.collect()));
        self
    }

    /// The trusted data, or else the reason.
    fn data(&self) -> Value {
        match self.receiver.subscription(HOST, 1).unwrap().mirror().data() {
            Ok(data) => {
                serde_json::from_str::<Value>(&data.to_json().unwrap()).unwrap()["dock:dock"].take()
            }
            Err(distrust) => distrust.to_string().into(),
        }
    }

    #[track_caller]
    fn assert_fails(&self, words: &str) {
        let data = self.data();
        assert!(
            data.as_str().is_some_and(|reason| reason.contains(words)),
            "{data}"
        );
    }

    fn warns(&self, kind: WarningKind) -> bool {
        let warnings = &self.last.as_ref().unwrap().warnings;
        warnings.iter().any(|warning| warning.kind() == kind)
    }
}

fn berths(cranes: Value) -> Value {
    json!({"berth": [{"id": "a", "depth": 9, "cranes": {"crane": cranes}}, {"id": "b"}]})
}

fn two_cranes() -> Dock {
    Dock::of(&[berths(json!([{"id": 1, "load": 5}, {"id": 2}]))])
}

#[test]
fn a_delete_takes_the_innermost_entries_that_its_value_names() {
    let trail = json!({"id": "a", "cranes": {"crane": {"id": 1}}});
    for (target, value) in [
        ("", json!({"dock:dock": {"berth": trail}})),
        ("", json!({"dock:dock": {"berth": [trail]}})),
        ("/berth", json!({"dock:berth": [trail]})),
        ("/berth=a", json!({"dock:berth": [trail]})),
        (
            "/berth[id='a']/cranes",
            json!({"dock:cranes": {"crane": {"id": 1}}}),
        ),
    ] {
        for operation in ["delete", "remove"] {
            let dock = two_cranes().edit(&[(operation, target, value.clone())]);
            assert_eq!(dock.data(), berths(json!([{"id": 2}])), "{target}");
            assert!(dock.warns(WarningKind::WrongShape));
        }
    }
    let several = json!({"dock:dock": {"berth": [trail, {"id": "b"}]}});
    let dock = two_cranes().edit(&[("delete", "", several)]);
    assert_eq!(
        dock.data()["berth"],
        json!([berths(json!([{"id": 2}]))["berth"][0]])
    );
}

#[test]
fn a_delete_whose_value_leads_nowhere_takes_its_target_or_costs_the_trust() {
    let old = berths(json!([{"id": 1, "load": 5}, {"id": 2}]));
    for value in [
        json!({}),
        json!({"dock:berth": [{"id": "a"}]}),
        json!({"dock:berth": [old["berth"][0]]}),
    ] {
        let dock = two_cranes().edit(&[("delete", "/berth=a", value)]);
        assert_eq!(dock.data(), json!({"berth": [{"id": "b"}]}));
    }
    let dock = two_cranes().edit(&[(
        "delete",
        "",
        json!({"dock:dock": {"berth": {"id": "a", "depth": 9}}}),
    )]);
    dock.assert_fails("not clear what goes");
}

#[test]
fn a_replace_that_leads_to_one_entry_outside_arrays_is_about_that_entry() {
    let replace = |berth: Value| {
        two_cranes().edit(&[("replace", "", json!({"dock:dock": {"berth": berth}}))])
    };
    let dock = replace(json!({"id": "a", "cranes": {"crane": {"id": 1, "load": 6}}}));
    assert_eq!(
        dock.data(),
        berths(json!([{"id": 1, "load": 6}, {"id": 2}]))
    );
    replace(json!({"id": "a", "depth": 8})).assert_fails("berth[id='a']/cranes");
    let standard = json!([{"id": "a", "depth": 8}]);
    assert_eq!(replace(standard.clone()).data(), json!({"berth": standard}));
}

#[test]
fn a_publisher_that_sends_parts_may_replace_a_part() {
    let parts = [
        json!({"berth": [{"id": "a", "depth": 9}]}),
        json!({"berth": [{"id": "a", "cranes": {"crane": [{"id": 1}]}}]}),
    ];
    let entry = json!([{"id": "a", "depth": 8}]);
    let replace =
        |target| Dock::of(&parts).edit(&[("replace", target, json!({"dock:berth": entry}))]);
    replace("/berth[id='a']").assert_fails("berth[id='a']/cranes");
    assert_eq!(replace("/berth=a").data(), json!({"berth": entry}));
}

#[test]
fn a_key_in_a_target_is_read_as_leniently_as_a_leaf() {
    let cable =
        |length| json!({"cable": [{"kind": "iana-if-type:other", "number": 1, "length": length}]});
    for target in [
        "/cable[kind='other'][number='1']/length",
        "/cable[number='1'][kind='ianaift:other']/length",
        "/cable=other,1/length",
    ] {
        let dock = Dock::of(&[cable(1)]).edit(&[("replace", target, json!({"dock:length": 2}))]);
        assert_eq!(dock.data(), cable(2), "{target}");
        assert!(dock.warns(WarningKind::WrongPrefix));
    }
    Dock::of(&[cable(1)])
        .edit(&[("delete", "/cable=other,x", Value::Null)])
        .assert_fails("number");
}

#[test]
fn an_entry_without_keys_is_found_by_its_leaves() {
    let guest = |name: &str, gate: u8| json!({"name": name, "gate": gate});
    let guests =
        || Dock::of(&[json!({"guest": [guest("al", 1), guest("bea", 1), guest("cy", 2)]})]);
    let dock = guests().edit(&[
        ("delete", "/guest[name='al']", Value::Null),
        ("delete", "/guest[name='al']", Value::Null),
        (
            "replace",
            "/guest[gate='2'][name='cy']/gate",
            json!({"dock:gate": 3}),
        ),
        (
            "replace",
            "/guest[name='di']",
            json!({"dock:guest": guest("di", 4)}),
        ),
        (
            "replace",
            "/guest[gate='1']",
            json!({"dock:guest": guest("bea", 5)}),
        ),
    ]);
    assert_eq!(
        dock.data()["guest"],
        json!([guest("bea", 5), guest("cy", 3), guest("di", 4)])
    );
    guests()
        .edit(&[("delete", "/guest[gate='1']", Value::Null)])
        .assert_fails("several entries");
    let absent = ("replace", "/guest[name='di']/gate", json!({"dock:gate": 3}));
    guests().edit(&[absent]).assert_fails("no entry has");
}

#[test]
fn the_parts_of_a_list_without_keys_are_joined() {
    let part = |names: &[&str]| json!({"guest": names.iter().map(|name| json!({"name": name})).collect::<Value>()});
    let dock = Dock::of(&[part(&["al", "bea"]), part(&["cy"]), part(&["di"])]).edit(&[]);
    assert_eq!(dock.data(), part(&["al", "bea", "cy", "di"]));
}

#[test]
fn entries_that_differ_in_host_bits_are_not_taken_for_each_other() {
    let route = |net: &str| json!({"route": [{"net": net}]});
    let create = |net: &'static str| {
        let target = format!("/route={}", net.replace('/', "%2F"));
        move |dock: Dock| {
            dock.edit(&[(
                "create",
                &target,
                json!({"dock:route": route(net)["route"]}),
            )])
        }
    };
    let held = || Dock::of(&[route("192.0.2.1/24")]);
    assert!(held().warns(WarningKind::HostBits));
    assert_eq!(held().data(), route("192.0.2.0/24"));
    for other in ["192.0.2.2/24", "192.0.2.0/24"] {
        create(other)(held()).assert_fails("host bits");
    }
    create("192.0.2.1/24")(Dock::of(&[route("192.0.2.0/24")])).assert_fails("host bits");
    let merged = json!({"dock:dock": route("192.0.2.2/24")});
    held()
        .edit(&[("merge", "", merged)])
        .assert_fails("host bits");
    held()
        .edit(&[("delete", "/route[net='192.0.2.2/24']", Value::Null)])
        .assert_fails("host bits");
    Dock::of(&[json!({"subnet": ["10.0.0.1/8"]})])
        .edit(&[("delete", "/subnet=10.0.0.2%2F8", Value::Null)])
        .assert_fails("host bits");

    let dock = held().edit(&[(
        "replace",
        "/route[net='192.0.2.1/24']/cost",
        json!({"dock:cost": 1}),
    )]);
    let dock = dock.edit(&[("delete", "/route[net='192.0.2.1/24']", Value::Null)]);
    assert_eq!(create("192.0.2.2/24")(dock).data(), route("192.0.2.0/24"));
    let dock = Dock::of(&[json!({"subnet": ["10.0.0.1/8"]})]);
    let dock = dock.edit(&[(
        "create",
        "/subnet=11.0.0.1%2F8",
        json!({"dock:subnet": ["11.0.0.1/8"]}),
    )]);
    assert_eq!(dock.data(), json!({"subnet": ["10.0.0.0/8", "11.0.0.0/8"]}));
}

#[test]
fn copies_and_changes_are_read_under_the_names_from_before_rfc_8641() {
    let mut dock = Dock::of(&[]);
    let mut send = |kind: &str, name: &str, content: &str| {
        let text = format!(
            r#"<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0">
                <eventTime>2026-01-01T00:00:00Z</eventTime>
                <{kind} xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-push">
                <subscription-id>1</subscription-id><{name}>{content}</{name}></{kind}></notification>"#
        );
        let message = Message::decode(text.as_bytes(), &ReadOptions::lenient())
            .unwrap()
            .value;
        dock.receiver.receive_from(HOST, &message);
        dock.data()
    };
    let copy = r#"<dock xmlns="urn:example:dock"><name>old</name></dock>"#;
    let change = r#"<yang-patch xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"><patch-id>null</patch-id>
        <edit><edit-id>1</edit-id><operation>merge</operation><target>/dock:dock/name</target>
        <value><name xmlns="urn:example:dock">new</name></value></edit></yang-patch>"#;
    assert_eq!(
        send("push-update", "datastore-contents-xml", copy),
        json!({"name": "old"})
    );
    assert_eq!(
        send("push-change-update", "datastore-changes-xml", change),
        json!({"name": "new"})
    );
    // Under a name that nobody has had, they are not taken for nothing.
    assert!(send("push-change-update", "delta", change).is_string());
    assert!(send("push-update", "state", copy).is_string());
}

#[test]
fn host_bits_are_no_fault_and_count_against_no_limit() {
    let text = br#"{"dock:dock": {"subnet": ["10.0.0.1/8", "11.0.0.1/8"], "name": 5}}"#;
    let lenient = ReadOptions::lenient().schema(*SCHEMA).max_warnings(1);
    assert_eq!(Datastore::decode(text, &lenient).unwrap().warnings.len(), 3);
    let strict = ReadOptions::strict().schema(*SCHEMA);
    let error = strict
        .check(text, Datastore::decode, Datastore::validate)
        .unwrap_err();
    assert_eq!(
        Vec::from_iter(error.faults().map(|fault| fault.path())),
        ["/dock:dock/name"]
    );
}
