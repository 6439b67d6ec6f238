//! The cases of `cases/mirror`.

use serde_json::{Value, json};
use yang_dynamic::{Datastore, Loader};
use yang_models::Message;
use yang_models::push::receiver::{Distrust, Receipt, Receiver, ReceiverOptions};
use yang_runtime::{Document, ReadOptions, WarningKind};
use yang_test_data::test_data;

struct Case {
    receiver: Receiver<Datastore>,
    receipts: Vec<Receipt>,
    lines: Vec<String>,
}

impl Case {
    fn run(name: &str) -> Self {
        let folder = test_data(&format!("cases/mirror/{name}"));
        let loader = Loader::new()
            .sources(yang_modules::BASE)
            .search_path(&folder);
        let schema = loader.module("yard").module("kinds").load().unwrap();
        let text = std::fs::read_to_string(folder.join("input.jsonl")).unwrap();
        let mut case = Self {
            receiver: Receiver::with_schema(schema, ReceiverOptions::new()),
            receipts: Vec::new(),
            lines: text.lines().map(String::from).collect(),
        };
        text.lines().for_each(|line| case.send(line));
        case
    }

    fn send(&mut self, text: &str) {
        let message = Message::decode(text.as_bytes(), &ReadOptions::lenient()).unwrap();
        self.receipts.push(self.receiver.receive(&message.value));
    }

    fn mirror(&self, id: u32) -> Result<Value, Distrust> {
        self.receiver
            .subscription("r1", id)
            .unwrap()
            .mirror()
            .data()
            .map(yard)
    }

    fn warns(&self, message: usize, kind: WarningKind) -> bool {
        self.receipts[message]
            .warnings
            .iter()
            .any(|warning| warning.kind() == kind)
    }
}

fn yard(data: &Datastore) -> Value {
    serde_json::from_str::<Value>(&data.to_json().unwrap()).unwrap()["yard:yard"].take()
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn edits_are_made_as_they_are_meant() {
    let bays = json!({"bay": [{"id": "a", "crate": [{"tag": "y"}]}, {"id": "b"}]});
    assert_eq!(Case::run("delete-with-value").mirror(1), Ok(bays));

    let case = Case::run("bare-identity-in-target-key");
    assert_eq!(
        case.mirror(1),
        Ok(json!({"lane": [{"kind": "kinds:bulk", "load": 2}]}))
    );
    assert!(case.warns(1, WarningKind::WrongPrefix));

    let visitors = json!({"visitor": [{"name": "bo", "gate": 2}]});
    assert_eq!(Case::run("keyless-list-target").mirror(1), Ok(visitors));
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn host_bits_get_a_warning_and_hide_no_entry() {
    let case = Case::run("prefix-host-bits");
    assert!(case.warns(0, WarningKind::HostBits));
    assert!(matches!(case.mirror(1), Err(Distrust::Failed(_))));
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn parts_are_joined_and_trusted_once_they_are_over() {
    let (mut case, both) = (
        Case::run("split-update"),
        json!({"bay": [{"id": "a"}, {"id": "b"}]}),
    );
    for id in [1, 2] {
        assert_eq!(case.mirror(id), Err(Distrust::Split));
        let mirror = case.receiver.subscription("r1", id).unwrap().mirror();
        assert_eq!(yard(mirror.last_known().unwrap()), both);
    }
    let next_round = case.lines[1].replace("10:00:00", "10:00:30");
    case.send(&next_round.replace(r#""sequence-number": 1"#, r#""sequence-number": 5"#));
    assert_eq!(
        [case.mirror(1), case.mirror(2)],
        [Ok(both.clone()), Ok(both)]
    );
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn a_copy_of_ios_xe_is_read() {
    let text =
        std::fs::read_to_string(test_data("cases/mirror/xe-draft-push-update/n.xml")).unwrap();
    let text = text.replace(
        r#"interfaces"/>"#,
        r#"interfaces"><interface><name>e0</name></interface></interfaces>"#,
    );
    let mut receiver: Receiver = Receiver::new();
    receiver.receive(
        &Message::decode(text.as_bytes(), &ReadOptions::lenient())
            .unwrap()
            .value,
    );
    assert!(
        receiver
            .mirror("", 5)
            .unwrap()
            .interfaces
            .interface
            .get("e0")
            .is_some()
    );
}
