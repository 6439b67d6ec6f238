//! Random edits from several sessions, through the publisher, each encoding, a link and the receiver.

use std::collections::{BTreeSet, HashMap};

use yang_models::push::publisher::Recipient;
use yang_models::push::receiver::{Receiver, ReceiverOptions};
use yang_models::{Message, Notification};
use yang_runtime::{AnyData, Document, Filter, ReadOptions, WriteOptions};

use crate::lab::{Data, SCHEMA};
use crate::random::Random;
use crate::rig::*;

/// Each way in which the publisher finds what an edit means to a filter.
pub const FILTERS: [&str; 16] = [
    "",
    "/lab:lab",
    "/lab:lab/port",
    "/lab:lab/rule",
    "/lab:lab/port[name='c/1']",
    "/lab:lab/port[name='a']/stats",
    "/lab:lab/port[name='b']/queue",
    "/lab:lab/port/speed",
    "/lab:lab/port[enabled='true']/tag",
    "/lab:lab/rule[level > 1] | /lab:lab/auto",
    "/lab:lab/rule[id=1]/level | /lab:lab/rule[id=2]",
    "/lab:lab/rule[2]",
    "/lab:lab/port[speed = ../fixed]",
    "//level",
    r#"{"lab:lab": {"port": [{"enabled": true, "shaping": {}}], "sample": [null]}}"#,
    r#"{"lab:lab": {"port": [{"name": "a"}], "rule": [{}], "log": [{}]}}"#,
];
const STEPS: u64 = 150;
/// So near to 2^32 that each run wraps.
const FIRST_NUMBER: u32 = u32::MAX - 40;

/// A message on its way.
#[derive(Clone)]
struct Packet {
    bytes: Vec<u8>,
    /// How many were sent before it.
    position: u64,
    /// For an update, what the filter selected when it was made.
    truth: Option<Data>,
}

#[derive(Default, Debug, PartialEq)]
struct Tally {
    received: u64,
    duplicates: u64,
    reordered: u64,
}

struct Simulation {
    rig: Rig,
    random: Random,
    is_lossy: bool,
    encoding: WriteOptions,
    filters: Vec<Filter>,
    /// For each subscription, the truth of each update that it has made and how many were taken.
    updates: HashMap<u32, (Vec<Data>, usize)>,
    link: Vec<Packet>,
    sent: u64,
    receiver: Receiver<Data>,
    arrived: BTreeSet<u64>,
    tally: Tally,
    /// The truth of the last update that went into each mirror.
    applied: HashMap<u32, Data>,
    trusted_after_patch: u32,
    suspensions: u32,
}

pub fn filter(text: &str) -> Filter {
    match text.chars().next() {
        None => Filter::all(),
        Some('{') => Filter::subtree(AnyData::from_json(text).unwrap()).unwrap(),
        _ => Filter::xpath(text.parse().unwrap()),
    }
}

impl Simulation {
    fn new(seed: u64, is_lossy: bool, encoding: WriteOptions) -> Self {
        let mut random = Random(seed);
        let rig = Rig::with(|options| {
            options
                .envelope(true)
                .first_sequence_number(FIRST_NUMBER)
                .max_queued_messages(24)
                .max_pending_changes(4 + random.below(20))
        });
        let strict = ReadOptions::strict().schema(&SCHEMA);
        let mut simulation = Self {
            rig,
            random,
            is_lossy,
            encoding: encoding.schema(&SCHEMA),
            filters: FILTERS.map(filter).into(),
            updates: HashMap::new(),
            link: Vec::new(),
            sent: 0,
            receiver: Receiver::with_options(ReceiverOptions::new().read_options(strict)),
            arrived: BTreeSet::new(),
            tally: Tally::default(),
            applied: HashMap::new(),
            trusted_after_patch: 0,
            suspensions: 0,
        };
        for text in FILTERS {
            let dampening = [0, 0, 5, 20][simulation.random.below(4)];
            let terms = on_change(text, &format!(r#""dampening-period": {dampening}"#));
            simulation.rig.establish(1, &terms).unwrap();
        }
        simulation.note_updates();
        simulation
    }

    fn selected(&self, id: u32) -> Data {
        let filter = &self.filters[id as usize - 1];
        filter.select(self.rig.running()).unwrap()
    }

    /// Call it before the data changes again.
    fn note_updates(&mut self) {
        for entry in &self.rig.publisher.subscriptions().subscription {
            let made = entry.receivers.receiver[0].sent_event_records.unwrap() as usize;
            if self
                .updates
                .get(&entry.id)
                .map_or(0, |updates| updates.0.len())
                < made
            {
                let truth = self.selected(entry.id);
                self.updates
                    .entry(entry.id)
                    .or_default()
                    .0
                    .resize(made, truth);
            }
        }
    }

    fn transmit(&mut self) {
        let messages = self.rig.messages(&Recipient::Session(1));
        self.note_updates();
        for message in messages {
            let id = match &message.notification {
                Notification::PushUpdate(body) => body.id,
                Notification::PushChangeUpdate(body) => body.id,
                _ => None,
            };
            self.suspensions += u32::from(line(&message).contains("suspended"));
            let truth = id.map(|id| {
                let (truths, taken) = self.updates.get_mut(&id).unwrap();
                *taken += 1;
                truths[*taken - 1].clone()
            });
            let mut bytes = Vec::new();
            message.encode(&mut bytes, &self.encoding).unwrap();
            let position = self.sent;
            self.sent += 1;
            self.carry(Packet {
                bytes,
                position,
                truth,
            });
        }
    }

    fn carry(&mut self, packet: Packet) {
        match self.random.below(if self.is_lossy { 90 } else { 1 }) {
            1 => {}
            2 => self.link.push(packet),
            3 => {
                self.deliver(&packet);
                self.link.push(packet);
            }
            _ => self.deliver(&packet),
        }
        if !self.link.is_empty() && self.random.one_in(6) {
            let late = self.link.swap_remove(self.random.below(self.link.len()));
            self.deliver(&late);
        }
    }

    fn deliver(&mut self, packet: &Packet) {
        let is_overtaken = self.arrived.last() > Some(&packet.position);
        let is_new = self.arrived.insert(packet.position);
        self.tally.received += 1;
        self.tally.duplicates += u64::from(!is_new);
        self.tally.reordered += u64::from(is_new && is_overtaken);

        let options = ReadOptions::strict().schema(&SCHEMA);
        let message = Message::decode(&packet.bytes, &options).unwrap().value;
        let receipt = self.receiver.receive(&message);
        if receipt.applied {
            let id = receipt.subscription.unwrap();
            self.applied.insert(id, packet.truth.clone().unwrap());
            let is_patch = matches!(message.notification, Notification::PushChangeUpdate(_));
            self.trusted_after_patch += u32::from(is_patch && self.mirror(id).is_some());
        }
        for (&id, truth) in &self.applied {
            let name = FILTERS[id as usize - 1];
            if let Some(mirror) = self.mirror(id) {
                assert_eq!(mirror, truth, "{name}, after {}", line(&message));
            }
        }
    }

    fn mirror(&self, id: u32) -> Option<&Data> {
        self.receiver.mirror("pe1", id)
    }

    fn resync_distrusted(&mut self) {
        let ids = (1..=FILTERS.len() as u32).filter(|&id| self.mirror(id).is_none());
        let ids: Vec<_> = ids.collect();
        ids.iter().for_each(|&id| self.rig.resync(1, id).unwrap());
        self.note_updates();
    }

    fn run(&mut self) {
        for step in 1..=STEPS {
            self.rig.wait_until(step * 30);
            self.note_updates();
            let changes = self.random.changes(self.rig.running());
            self.rig.apply(1 + self.random.below(3) as u32, changes);
            self.note_updates();
            // Now and then the receiver stalls, and is suspended.
            if step % 50 < 38 {
                self.transmit();
            }
            if self.is_lossy && step % 4 == 0 {
                self.resync_distrusted();
            }
        }
        self.rig.wait_until(STEPS * 30 + 1000);
        self.transmit();
    }

    fn check_end(&self) {
        let counts = self.receiver.publisher("pe1").unwrap().counts();
        let counted = Tally {
            received: counts.received,
            duplicates: counts.duplicates,
            reordered: counts.reordered,
        };
        assert_eq!(counted, self.tally);
        let span = self.arrived.last().unwrap() - self.arrived.first().unwrap() + 1;
        assert_eq!(counts.lost, span - self.arrived.len() as u64);
        assert_eq!((counts.restarts, counts.stale), (0, 0));
        assert!(
            FIRST_NUMBER.checked_add(self.sent as u32).is_none(),
            "it did not wrap"
        );
        assert!(self.suspensions > 0 && self.trusted_after_patch > 50);
    }
}

/// `YANG_SIMULATION_SEEDS` sets how many seeds each encoding gets.
fn runs(is_lossy: bool) -> impl Iterator<Item = Simulation> {
    let seeds = std::env::var("YANG_SIMULATION_SEEDS").map_or(1, |count| count.parse().unwrap());
    (0..4 * seeds).map(move |seed: usize| {
        let encodings = [
            WriteOptions::xml,
            WriteOptions::json,
            WriteOptions::cbor,
            WriteOptions::cbor_sid,
        ];
        println!("seed {seed}");
        let mut simulation = Simulation::new(seed as u64, is_lossy, encodings[seed % 4]());
        simulation.run();
        simulation
    })
}

#[test]
fn on_a_clean_link_each_mirror_equals_the_filtered_source() {
    for simulation in runs(false) {
        simulation.check_end();
        assert_eq!(simulation.tally.received, simulation.sent);
        for (id, name) in (1..).zip(FILTERS) {
            let mirror = simulation
                .receiver
                .subscription("pe1", id)
                .unwrap()
                .mirror();
            assert_eq!(mirror.data().unwrap(), &simulation.selected(id), "{name}");
        }
    }
}

#[test]
fn on_a_lossy_link_across_a_wrap_the_counts_are_exact_and_a_trusted_mirror_is_right() {
    for mut simulation in runs(true) {
        simulation.check_end();
        let tally = &simulation.tally;
        assert!(tally.duplicates > 0 && tally.reordered > 0);
        assert!((simulation.arrived.len() as u64) < simulation.sent);

        // Once the link is whole again, a message shows any gap, and resyncs mend every mirror.
        simulation.is_lossy = false;
        simulation.link.clear();
        simulation.rig.resync(1, 1).unwrap();
        for _ in 0..2 {
            simulation.transmit();
            simulation.resync_distrusted();
        }
        for (id, name) in (1..).zip(FILTERS) {
            assert_eq!(
                simulation.mirror(id),
                Some(&simulation.selected(id)),
                "{name}"
            );
        }
    }
}
