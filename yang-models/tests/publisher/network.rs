//! The publisher against three receivers in a bad network: edits, filters, rights, loss, reordering,
//! duplicates, restarts, clock steps and slow receivers.
//!
//! The microseconds of each call's time count the calls, so a message's event time tells which data
//! and rights it was made from, whatever the clock does.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use yang_models::ietf_datastores::Datastore::Running;
use yang_models::push::publisher::{PublisherOptions, Recipient};
use yang_models::push::receiver::{Receiver, ReceiverOptions};
use yang_models::push::{Patch, Publisher};
use yang_models::{Message, Notification};
use yang_runtime::{ChangeKind, Document, Path, ReadOptions, WriteOptions};

use crate::lab::{Data, SCHEMA};
use crate::random::Random;
use crate::rig::*;
use crate::simulation::{FILTERS, filter};

const STEPS: usize = 120;
const RECEIVER: &str = "r";

/// What the rights of a receiver may come to deny.
const DENIALS: [&str; 8] = [
    "/lab:lab/title",
    "/lab:lab/port[name='a']",
    "/lab:lab/port[name='a']/enabled",
    "/lab:lab/port[name='b']/speed",
    "/lab:lab/port[name='b']/queue[id='1']/level",
    "/lab:lab/rule[id='2']",
    "/lab:lab/fixed",
    "/lab:lab/port[name='a']/tag[.='1']",
];
/// What the second session is always denied.
const SECRET: &str = "/lab:lab/port[name='c/1']";

type Denials = HashMap<Recipient, Vec<Path>>;

/// How a subscription was made.
#[derive(Clone)]
struct Terms {
    filter: &'static str,
    members: String,
    is_periodic: bool,
}

/// One receiver, and the link to it.
struct Peer {
    to: Recipient,
    terms: Vec<Terms>,
    /// The id of each of `terms` since the last restart.
    ids: Vec<u32>,
    receiver: Receiver<Data>,
    /// The messages that are late, each with the filter of its subscription.
    link: Vec<(Vec<u8>, &'static str)>,
    /// The next number of each subscription, if the publisher counts as routers do.
    numbers: Option<HashMap<u32, u32>>,
    /// The steps that it will take no message for.
    stall: usize,
    /// What it could see when the last update that went into each mirror was made.
    truths: HashMap<u32, Data>,
}

struct Network {
    rig: Rig,
    random: Random,
    has_faults: bool,
    /// The subscribers tell their receivers what they request.
    tells_terms: bool,
    encoding: WriteOptions,
    millis: u64,
    denials: Arc<Mutex<Denials>>,
    /// The data and the rights after each call.
    history: Vec<(Data, Denials)>,
    peers: Vec<Peer>,
    trusted_after_patch: usize,
}

fn is_denied(denied: &[Path], node: &Path) -> bool {
    denied.iter().any(|path| node.starts_with(path))
}

fn visible(data: &Data, denied: &[Path], text: &str) -> Data {
    let mut data = data.clone();
    denied.iter().for_each(|path| data.remove_at(path).unwrap());
    filter(text).select(&data).unwrap()
}

impl Network {
    fn new(seed: u64) -> Self {
        let mut random = Random(seed);
        let recipients = [SESSION, Recipient::Session(2), receiver(RECEIVER)];
        let peers = recipients.map(|to| {
            let terms = (0..=random.below(4)).map(|_| {
                let (filter, is_periodic) =
                    (FILTERS[random.below(FILTERS.len())], random.one_in(4));
                let members = match is_periodic {
                    true => periodic(
                        filter,
                        &format!(r#""period": {}"#, [50, 150, 400][random.below(3)]),
                    ),
                    false => on_change(
                        filter,
                        &format!(r#""dampening-period": {}"#, [0, 0, 5, 70][random.below(4)]),
                    ),
                };
                Terms {
                    filter,
                    members,
                    is_periodic,
                }
            });
            let read = ReadOptions::strict().schema(&SCHEMA);
            Peer {
                to,
                terms: terms.collect(),
                ids: Vec::new(),
                receiver: Receiver::with_options(ReceiverOptions::new().read_options(read)),
                link: Vec::new(),
                numbers: random.one_in(3).then(HashMap::new),
                stall: 0,
                truths: HashMap::new(),
            }
        });
        let mut denials: Denials = peers
            .iter()
            .map(|peer| (peer.to.clone(), Vec::new()))
            .collect();
        denials.insert(Recipient::Session(2), vec![SECRET.parse().unwrap()]);
        let encodings = [WriteOptions::xml, WriteOptions::json, WriteOptions::cbor];
        let mut network = Self {
            rig: Rig::new(),
            has_faults: true,
            tells_terms: random.one_in(2),
            encoding: encodings[random.below(3)]().schema(&SCHEMA),
            random,
            millis: 10 * 24 * 3_600_000,
            denials: Arc::new(Mutex::new(denials)),
            history: Vec::new(),
            peers: peers.into(),
            trusted_after_patch: 0,
        };
        network.restart();
        network
    }

    /// Makes one call to the publisher, at a time that tells which it was.
    fn call<T>(&mut self, call: impl FnOnce(&mut Rig) -> T) -> T {
        self.rig.now = at(self.millis) + Duration::from_micros(self.history.len() as u64);
        let result = call(&mut self.rig);
        let denials = self.denials.lock().unwrap().clone();
        self.history.push((self.rig.running().clone(), denials));
        result
    }

    /// Time goes on in tenths of a second, which leaves room to count the calls.
    fn wait(&mut self, tenths: i64) {
        self.millis = self.millis.checked_add_signed(tenths * 100).unwrap();
        self.call(|rig| rig.publisher.advance(rig.now));
    }

    fn restart(&mut self) {
        let mut data = self.rig.running().clone();
        self.random.changes(&data).apply(&mut data).unwrap();
        let denials = self.denials.clone();
        let first_id = [1, 1, 40][self.random.below(3)];
        let options = PublisherOptions::new("pe1".parse().unwrap())
            .envelope(true)
            .first_id(first_id)
            .max_queued_messages(8 + self.random.below(20))
            .max_pending_changes(4 + self.random.below(20))
            .suspension_timeout(Duration::from_secs(1 << 30))
            .access_control(move |to| {
                let denied = denials.lock().unwrap()[to].clone();
                move |node: &Path| !is_denied(&denied, node)
            });
        self.rig.publisher = Publisher::new(options, [(Running, data)]).unwrap();
        for index in 0..self.peers.len() {
            self.peers[index]
                .numbers
                .iter_mut()
                .for_each(HashMap::clear);
            let (to, terms) = (
                self.peers[index].to.clone(),
                self.peers[index].terms.clone(),
            );
            self.peers[index].ids = match to {
                Recipient::Session(session) => {
                    let mut establish = |terms: &Terms| {
                        let id = self
                            .call(|rig| rig.establish(session, &terms.members))
                            .unwrap();
                        self.tell(index, id, &establishing(&terms.members));
                        id
                    };
                    terms.iter().map(&mut establish).collect()
                }
                _ => {
                    let entries = (100..)
                        .zip(&terms)
                        .map(|(id, terms)| entry(id, &terms.members, &[RECEIVER]));
                    let entries: Vec<_> = entries.collect();
                    let entries: Vec<_> = entries.iter().map(String::as_str).collect();
                    assert_eq!(self.call(|rig| rig.configure(&entries)), NOTHING);
                    (100..).take(terms.len()).collect()
                }
            };
        }
    }

    fn tell(&mut self, peer: usize, id: u32, request: &impl Document) {
        if self.tells_terms {
            self.peers[peer].receiver.subscribed("pe1", id, request);
        }
    }

    fn change_rights(&mut self) {
        let to = self.peers[self.random.below(3)].to.clone();
        let path: Path = DENIALS[self.random.below(DENIALS.len())].parse().unwrap();
        let mut denials = self.denials.lock().unwrap();
        let denied = denials.get_mut(&to).unwrap();
        match denied.contains(&path) {
            true => denied.retain(|other| *other != path),
            false => denied.push(path),
        }
        drop(denials);
        self.call(|rig| rig.publisher.rights_changed(rig.now));
    }

    fn fault(&mut self) {
        match self.random.below(90) {
            0 => {
                self.millis += [100, 3000, 60_000][self.random.below(3)];
                self.restart();
            }
            1 | 2 => {
                let tenths = [3, 50, 600, 36_000, 1_000_000][self.random.below(5)];
                let direction = [1, -1][self.random.below(2)];
                self.wait(tenths * direction);
            }
            3..=5 => self.peers[self.random.below(3)].stall = self.random.below(25),
            6 => {
                self.call(|rig| rig.publisher.connection_lost(RECEIVER, rig.now));
                self.call(|rig| rig.publisher.connection_made(RECEIVER, rig.now));
            }
            7..=16 => self.change_rights(),
            _ => {}
        }
    }

    fn transmit(&mut self, index: usize) {
        let to = self.peers[index].to.clone();
        for mut message in self.call(|rig| rig.messages(&to)) {
            self.assert_allowed(&to, &message);
            let (peer, id) = (
                &mut self.peers[index],
                line(&message)
                    .split(' ')
                    .next()
                    .unwrap()
                    .parse::<u32>()
                    .unwrap(),
            );
            let own = peer.ids.iter().position(|&own| own == id).unwrap();
            let mut packet = (Vec::new(), peer.terms[own].filter);
            if let Some(numbers) = &mut peer.numbers {
                let next = numbers.entry(id).or_default();
                message.header.sequence_number = Some(std::mem::replace(next, *next + 1));
            }
            message.encode(&mut packet.0, &self.encoding).unwrap();
            let fate = self.random.below(if self.has_faults { 50 } else { 1 });
            if !matches!(fate, 1 | 2) {
                self.deliver(index, &packet);
            }
            if matches!(fate, 2 | 3) {
                self.peers[index].link.push(packet);
            }
            let late = self.peers[index].link.len();
            if late > 0 && self.random.one_in(4) {
                let packet = self.peers[index].link.swap_remove(self.random.below(late));
                self.deliver(index, &packet);
            }
        }
    }

    /// A receiver that loses the right to a node is told to delete it, but only if it had the right.
    fn assert_allowed(&self, to: &Recipient, message: &Message) {
        let denied = &self.denials.lock().unwrap()[to];
        let mut sent = Data::default();
        match &message.notification {
            Notification::PushUpdate(_) => sent = contents(message),
            Notification::PushChangeUpdate(update) => {
                let patch = &update.datastore_changes.yang_patch;
                for change in patch
                    .to_changes::<Data>(&ReadOptions::strict())
                    .unwrap()
                    .value
                {
                    let path = change.path();
                    let was_allowed = || {
                        self.history
                            .iter()
                            .any(|(_, all)| !is_denied(&all[to], path))
                    };
                    let is_removal =
                        matches!(change.kind(), ChangeKind::Delete | ChangeKind::Remove);
                    assert!(
                        !is_denied(denied, path) || (is_removal && was_allowed()),
                        "{change}"
                    );
                    if let Some(value) = change.value() {
                        sent.set_at(path, value.clone()).unwrap();
                    }
                }
            }
            _ => {}
        }
        assert_eq!(
            sent.walk()
                .map(|node| node.path())
                .find(|path| is_denied(denied, path)),
            None
        );
    }

    fn deliver(&mut self, index: usize, (bytes, filter): &(Vec<u8>, &str)) {
        let message = Message::decode(bytes, &ReadOptions::strict().schema(&SCHEMA))
            .unwrap()
            .value;
        let peer = &mut self.peers[index];
        let receipt = peer.receiver.receive(&message);
        let made = SystemTime::try_from(message.header.event_time.as_ref().unwrap()).unwrap();
        let call = made.duration_since(at(0)).unwrap().as_micros() % 100_000;
        let (number, id) = (
            message.header.sequence_number.unwrap(),
            receipt.subscription.unwrap(),
        );
        println!(
            "{index}: {number} of call {call}, {made:?}, {:?}: {}",
            receipt.arrival,
            line(&message)
        );
        if receipt.applied {
            let (data, denials) = &self.history[call as usize];
            peer.truths
                .insert(id, visible(data, &denials[&peer.to], filter));
            let is_patch = matches!(message.notification, Notification::PushChangeUpdate(_));
            self.trusted_after_patch +=
                usize::from(is_patch && peer.receiver.mirror("pe1", id).is_some());
        }
        for (&id, truth) in &peer.truths {
            if let Some(mirror) = peer.receiver.mirror("pe1", id) {
                assert_eq!(mirror, truth, "subscription {id} of peer {index}");
            }
        }
    }

    /// Asks for a full copy of each on-change subscription, or of each whose mirror is not trusted.
    fn resync(&mut self, index: usize, all: bool) {
        for own in 0..self.peers[index].ids.len() {
            let peer = &self.peers[index];
            let id = peer.ids[own];
            if peer.terms[own].is_periodic || !(all || peer.receiver.mirror("pe1", id).is_none()) {
                continue;
            }
            match peer.to {
                Recipient::Session(session) => {
                    self.call(|rig| rig.resync(session, id)).unwrap();
                    self.tell(
                        index,
                        id,
                        &yang_models::ietf_yang_push::resync_subscription::Input::new(id),
                    );
                }
                _ => self.call(|rig| rig.reset(id, RECEIVER)),
            }
        }
    }

    fn step(&mut self) {
        self.wait(3);
        let changes = self.random.changes(self.rig.running());
        self.call(|rig| rig.apply(9, changes));
        self.fault();
        for index in 0..self.peers.len() {
            match self.peers[index].stall.checked_sub(1) {
                Some(rest) => self.peers[index].stall = rest,
                None => {
                    self.transmit(index);
                    if self.random.one_in(3) {
                        self.resync(index, false);
                    }
                }
            }
        }
    }

    /// Once the faults stop, resyncs and periods make every mirror right again. It takes more than one
    /// where a restart has hidden behind a clock step.
    fn recover(&mut self) {
        self.has_faults = false;
        self.peers.iter_mut().for_each(|peer| peer.link.clear());
        for round in 0..20 {
            self.wait(60);
            for index in 0..self.peers.len() {
                self.transmit(index);
                self.resync(index, round < 17);
                self.transmit(index);
            }
        }
        let denials = self.denials.lock().unwrap();
        for (index, peer) in self.peers.iter().enumerate() {
            for (&id, terms) in peer.ids.iter().zip(&peer.terms) {
                let truth = visible(self.rig.running(), &denials[&peer.to], terms.filter);
                let mirror = peer.receiver.subscription("pe1", id).unwrap().mirror();
                assert_eq!(
                    mirror.data(),
                    Ok(&truth),
                    "subscription {id} of peer {index}"
                );
            }
        }
    }
}

/// `YANG_SIMULATION_SEEDS` sets the number of seeds, in dozens.
#[test]
fn a_trusted_mirror_is_what_its_receiver_could_see_and_trust_comes_back() {
    let dozens = std::env::var("YANG_SIMULATION_SEEDS").map_or(1, |count| count.parse().unwrap());
    let mut trusted_after_patch = 0;
    for seed in 0..12 * dozens {
        println!("seed {seed}");
        let mut network = Network::new(seed);
        (0..STEPS).for_each(|_| network.step());
        network.recover();
        trusted_after_patch += network.trusted_after_patch as u64;
    }
    assert!(trusted_after_patch > 500 * dozens, "{trusted_after_patch}");
}
