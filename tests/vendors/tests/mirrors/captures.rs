//! Every capture through a receiver with its vendor's release. `--nocapture` prints the figures.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fs::{self, File};
use std::process::Command;

use yang_collector::capture::Capture;
use yang_dynamic::{Datastore, Loader};
use yang_models::push::receiver::{Arrival, Distrust, Numbering, Receiver, ReceiverOptions};
use yang_models::udp_notif::{Event, JoinOptions, Joiner};
use yang_models::{Message, Notification};
use yang_runtime::view::{SchemaKind, Value};
use yang_runtime::{Document, ReadOptions, Schema};
use yang_test_data::{test_data, test_index};

const ROUTER: &str = "router";

fn load(release: &str) -> &'static Schema {
    let work = tempfile::tempdir().unwrap();
    let mut tar = Command::new("tar");
    tar.arg("-xf")
        .arg(test_data(&format!("releases/{release}.tar.xz")));
    assert!(tar.current_dir(&work).status().unwrap().success());
    let folder = work.path().join(release);
    let names = fs::read_to_string(folder.join("MODULES.txt")).unwrap();
    let loader = Loader::new().search_path(&folder).lenient_modules(true);
    names.lines().fold(loader, Loader::module).load().unwrap()
}

fn payloads(file: &str) -> Vec<Vec<u8>> {
    let file = File::open(test_data(&format!("captures/{file}"))).unwrap();
    let (mut capture, mut joiner) = (
        Capture::new(file).unwrap(),
        Joiner::new(JoinOptions::default()),
    );
    let mut payloads = Vec::new();
    while let Some(datagram) = capture.next_datagram().unwrap() {
        for event in joiner.receive(datagram.source, datagram.payload, datagram.time) {
            if let Event::Message(message) = event {
                payloads.push(message.payload);
            }
        }
    }
    payloads
}

/// The paths of the containers and list entries.
fn entries(data: &Datastore) -> BTreeSet<String> {
    let inner = data.walk().filter(|node| {
        matches!(
            node.schema().kind(),
            SchemaKind::List | SchemaKind::Container
        )
    });
    inner.map(|node| node.path().to_string()).collect()
}

/// What the updates since a subscription's start have held.
#[derive(Default)]
struct Life {
    filter: Option<String>,
    copies: usize,
    has_changes: bool,
    sent: BTreeSet<String>,
    sent_again: BTreeSet<String>,
    /// The entries of the mirror each time that it was trusted after more than a first copy.
    trusted: Vec<BTreeSet<String>>,
}

#[derive(Default)]
struct Replay {
    lives: HashMap<u32, Life>,
    updates: usize,
    trusted: usize,
    /// How many values of a mirror with changes were compared with a later copy.
    compared: usize,
    reasons: BTreeMap<String, usize>,
}

impl Replay {
    /// An entry that these routers send twice is in each of their full copies.
    fn end(&mut self, id: u32) {
        let life = self.lives.remove(&id).unwrap_or_default();
        for trusted in life.trusted.iter().filter(|_| !life.has_changes) {
            let lacking = life.sent_again.difference(trusted).next();
            assert_eq!(lacking, None, "subscription {id} was trusted without it");
        }
    }

    /// Holds a copy against each trusted mirror that has followed changes of the same data.
    fn compare(&mut self, receiver: &Receiver<Datastore>, id: u32, copy: &Datastore) {
        let filter = self.lives.get(&id).and_then(|life| life.filter.as_ref());
        for (&other, life) in self.lives.iter().filter(|(_, life)| life.has_changes) {
            // A receiver that joins late has not seen the filter of the first subscription.
            let is_same_data = other == id || filter.is_none() || filter == life.filter.as_ref();
            let Some(mirror) = receiver.mirror(ROUTER, other).filter(|_| is_same_data) else {
                continue;
            };
            assert_eq!(entries(copy).difference(&entries(mirror)).next(), None);
            // Counters go on without a change being reported.
            let top = mirror.view();
            for node in copy
                .walk()
                .filter(|node| matches!(node.value(), Some(Value::Enum { .. } | Value::Bool(_))))
            {
                let path = node.path();
                if path
                    .steps()
                    .iter()
                    .any(|step| step.name() == "interface-xr")
                {
                    assert_eq!(
                        top.find(&path).and_then(|own| own.value()),
                        node.value(),
                        "{path}"
                    );
                    self.compared += 1;
                }
            }
        }
    }

    fn run(file: &str, schema: &'static Schema) -> (Self, Numbering) {
        let (mut replay, mut seen) = (Self::default(), HashSet::new());
        let mut receiver = Receiver::<Datastore>::with_schema(schema, ReceiverOptions::new());
        let typed = ReadOptions::lenient().schema(schema);
        for payload in payloads(file) {
            let Ok(message) = Message::decode(&payload, &ReadOptions::lenient()) else {
                continue;
            };
            let message = message.value;
            if let Notification::PushUpdate(update) = &message.notification {
                let contents = update.datastore_contents.as_ref().unwrap();
                let (id, copy) = (
                    update.id.unwrap(),
                    contents.decode_with(&typed).unwrap().value,
                );
                replay.compare(&receiver, id, &copy);
                let life = replay.lives.entry(id).or_default();
                life.copies += 1;
                let again = entries(&copy)
                    .into_iter()
                    .filter(|entry| !life.sent.insert(entry.clone()));
                life.sent_again.extend(again);
            }
            let receipt = receiver.receive_from(ROUTER, &message);
            let is_dropped = matches!(receipt.arrival, Arrival::Duplicate | Arrival::Stale);
            assert_eq!(
                is_dropped,
                !seen.insert(payload),
                "{file}: {:?}",
                message.header
            );
            let id = receipt.subscription.unwrap();
            let is_change = match &message.notification {
                Notification::SubscriptionStarted(terms) => {
                    replay.end(id);
                    let mut nodes = terms.view().walk().filter_map(|node| node.value());
                    let filter = nodes.find(|value| matches!(value, Value::XPath(_)));
                    replay.lives.entry(id).or_default().filter =
                        filter.map(|filter| filter.to_string());
                    continue;
                }
                Notification::PushUpdate(_) => false,
                Notification::PushChangeUpdate(_) => true,
                _ => continue,
            };
            let life = replay.lives.entry(id).or_default();
            life.has_changes |= is_change;
            replay.updates += 1;
            match receiver.subscription(ROUTER, id).unwrap().mirror().data() {
                Ok(data) => {
                    replay.trusted += 1;
                    life.trusted
                        .extend((life.copies > 1).then(|| entries(data)));
                }
                Err(Distrust::Failed(error)) => {
                    *replay.reasons.entry(error.reason().into()).or_default() += 1
                }
                Err(other) => *replay.reasons.entry(format!("{other:?}")).or_default() += 1,
            }
        }
        let ids: Vec<_> = replay.lives.keys().copied().collect();
        ids.into_iter().for_each(|id| replay.end(id));
        (replay, receiver.publisher(ROUTER).unwrap().numbering())
    }
}

/// Each capture has its name, its numbering, and after how many of its updates a mirror is trusted.
fn replay(
    release: &str,
    schema: &'static Schema,
    expected: &[(&str, Numbering, usize, usize)],
) -> usize {
    let mut rows = test_index("captures/INDEX.tsv");
    rows.retain(|row| row["release"] == release);
    let mut compared = 0;
    let found = rows.iter().map(|row| {
        let (replay, numbering) = Replay::run(&row["file"], schema);
        println!(
            "{}: trusted after {} of {} updates; else {:?}",
            row["file"], replay.trusted, replay.updates, replay.reasons
        );
        compared += replay.compared;
        (
            row["file"].trim_end_matches(".pcap"),
            numbering,
            replay.trusted,
            replay.updates,
        )
    });
    assert_eq!(found.collect::<Vec<_>>(), expected);
    compared
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn cisco_ios_xr() {
    let expected = [
        ("cisco-xr-2024", Numbering::PerPublisher, 30, 40),
        ("cisco-xr-2025", Numbering::PerSubscription, 53, 72),
        ("cisco-xr-broken-json", Numbering::PerSubscription, 30, 321),
    ];
    assert!(replay("cisco-xr", load("cisco-xr"), &expected) > 100);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn huawei_vrp() {
    let expected = [
        ("huawei-ne8000", Numbering::PerSubscription, 41, 202),
        ("huawei-pmacct", Numbering::PerPublisher, 151, 418),
    ];
    replay("huawei-vrp", load("huawei-vrp"), &expected);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn huawei_ma5800() {
    let expected = [("huawei-ma5800", Numbering::PerSubscription, 104, 105)];
    replay("huawei-ma5800", load("huawei-ma5800"), &expected);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn six_wind() {
    let expected = [
        ("6wind-2024", Numbering::PerPublisher, 42, 46),
        ("6wind-2025", Numbering::PerPublisher, 51, 55),
    ];
    replay("6wind", load("6wind"), &expected);
}

/// There is no release of Arrcus, but its data is OpenConfig's, which Arista's has too.
#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn arrcus() {
    replay(
        "",
        load("arista-eos"),
        &[("arrcus", Numbering::PerPublisher, 1, 1)],
    );
}
