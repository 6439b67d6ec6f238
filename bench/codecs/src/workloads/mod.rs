//! The data that is measured.

mod counters;
mod measurements;
#[cfg(openconfig)]
mod openconfig;
mod routers;
mod routes;
mod strings;

use std::path::PathBuf;

use yang_bench_peers::{Peer, Peers};
use yang_runtime::{Document, ReadOptions};

use crate::contenders::Entrants;

mod model {
    yang_runtime::include_modules!();
}

/// A kind of data, which can be made in any size.
pub struct Workload {
    pub name: &'static str,
    /// How many list entries it has in the tables of speed.
    pub entries: u32,
    /// The smaller of the two sizes that show how it scales: a megabyte or two of JSON.
    pub scaling_from: Option<u32>,
    /// Makes the data with this many entries, and enters its contenders.
    pub enter: fn(&mut Entrants<'_>, u32),
}

pub const ALL: &[Workload] = &[
    Workload {
        name: "small",
        entries: 1,
        scaling_from: None,
        enter: counters::enter,
    },
    Workload {
        name: "counters",
        entries: 200,
        scaling_from: Some(2_000),
        enter: counters::enter,
    },
    Workload {
        name: "measurements",
        entries: 400,
        scaling_from: Some(2_000),
        enter: measurements::enter,
    },
    Workload {
        name: "routes",
        entries: 100_000,
        scaling_from: Some(10_000),
        enter: routes::enter,
    },
    #[cfg(openconfig)]
    Workload {
        name: "OpenConfig",
        entries: 200,
        scaling_from: Some(1_000),
        enter: openconfig::enter,
    },
    Workload {
        name: "strings",
        entries: 200,
        scaling_from: Some(1_000),
        enter: strings::enter,
    },
    Workload {
        name: "routers",
        entries: u32::MAX,
        scaling_from: None,
        enter: routers::enter,
    },
];

/// What the contenders need to know of one workload, whose generated type is `M`.
pub struct Case<M, D> {
    /// The document in JSON.
    pub json: Vec<u8>,
    /// The document in XML and CBOR, where it is not left to our writer.
    pub xml_and_cbor: Option<(Vec<u8>, Vec<u8>)>,
    /// The options of a read with generated types, and of one with a loaded schema, which is added to them.
    pub options: [ReadOptions; 2],
    /// The data without any message around it, for libyang, validation and serde.
    pub data: fn(&M) -> &D,
    /// Whether XML needs `<data>` around several top-level nodes, as quick-xml does.
    pub several_roots: bool,
    /// Whether the data is validated as a configuration, which lacks the mandatory nodes of state.
    pub is_config: bool,
    pub folders: Vec<PathBuf>,
    pub modules: &'static [&'static str],
    pub peers: Peers,
    /// serde_json with derived types, for `data`.
    pub derived: Peer,
}

impl<D: Document> Case<D, D> {
    /// Stored data of the benchmark's own modules. `json` may have its members in any order.
    fn of_data(json: &str, modules: &'static [&'static str], peers: Peers) -> Self {
        let data = D::from_json(json).expect("the generated data is valid");
        Self {
            json: data.to_json().expect("it can be written").into(),
            xml_and_cbor: None,
            options: [ReadOptions::strict(), ReadOptions::strict()],
            data: |data| data,
            several_roots: false,
            is_config: false,
            folders: folders(),
            modules,
            peers,
            derived: peers.serde_json,
        }
    }
}

fn folders() -> Vec<PathBuf> {
    let folders = ["yang", "../../modules/common", "../../modules/base"];
    folders
        .map(|folder| PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(folder))
        .into()
}

/// Numbers that look random, and are the same in each run.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, limit: u64) -> u64 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 11) % limit
    }

    fn between(&mut self, least: i64, most: i64) -> i64 {
        least + self.below(most.abs_diff(least) + 1) as i64
    }

    fn one_in(&mut self, count: u64) -> bool {
        // The low bits of this generator repeat soonest.
        self.below(count << 20) >> 20 == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.below((choices.len() as u64) << 20) >> 20) as usize]
    }

    fn ipv4(&mut self) -> String {
        format!(
            "10.{}.{}.{}",
            self.below(256),
            self.below(256),
            1 + self.below(254)
        )
    }

    fn ipv6(&mut self) -> String {
        format!(
            "2001:db8:{:x}:{:x}::{:x}",
            1 + self.below(0xffff),
            1 + self.below(0xff),
            1 + self.below(0xfff)
        )
    }
}

/// A JSON array of `count` entries. A tree of values for all of them at once would be slow to make.
fn array(count: u32, mut entry: impl FnMut(u32, &mut Dice) -> serde_json::Value) -> String {
    let mut dice = Dice(1);
    let entries: Vec<_> = (0..count)
        .map(|index| entry(index, &mut dice).to_string())
        .collect();
    format!("[{}]", entries.join(","))
}
