//! Which modules each sender has.

use std::cmp::Reverse;
use std::net::IpAddr;

use yang_cli::modules::{DataSchema, Modules};
use yang_models::push::TRANSPORTS;
use yang_runtime::{Encoding, ReadOptions};

use super::typing::{ByEncoding, Typing};
use crate::Failure;
use crate::collector::Collector;
use crate::network::Network;

/// Senders that have the same modules, or none.
pub struct Group {
    options: ByEncoding,
    pub has_sids: bool,
    pub(super) typing: Option<Typing>,
}

pub struct Senders {
    /// The last is for all others.
    groups: Vec<Group>,
    /// The narrowest first, each with the index of its group.
    networks: Vec<(Network, usize)>,
}

impl Senders {
    pub fn new(
        configured: Vec<(Vec<Network>, DataSchema)>,
        others: DataSchema,
        max_schemas: usize,
    ) -> Result<Self, Failure> {
        let (mut groups, mut networks) = (Vec::new(), Vec::new());
        for (addresses, schema) in configured.into_iter().chain([(Vec::new(), others)]) {
            networks.extend(addresses.into_iter().map(|network| (network, groups.len())));
            let mut modules = Modules::new(schema).map_err(|_| "the modules cannot be loaded")?;
            modules.max_schemas = max_schemas;
            groups.push(Group {
                options: ByEncoding::new(
                    &modules.with_sids(ReadOptions::lenient().schema(&TRANSPORTS)),
                ),
                has_sids: modules.has_sids(),
                typing: modules.are_given().then(|| Typing::new(modules)),
            });
        }
        networks.sort_by_key(|(network, _)| Reverse(network.prefix_length));
        Ok(Self { groups, networks })
    }

    /// Loads the modules that are named, and fails if they are faulty.
    pub fn prepare(&self, collector: &Collector) -> Result<(), Failure> {
        let mut typings = self.groups.iter().filter_map(|group| group.typing.as_ref());
        typings.try_for_each(|typing| typing.prepare(collector))
    }

    pub fn group_of(&self, address: IpAddr) -> &Group {
        let found = self
            .networks
            .iter()
            .find(|(network, _)| network.contains(address));
        &self.groups[found.map_or(self.groups.len() - 1, |&(_, index)| index)]
    }
}

impl Group {
    /// For a read without the sender's modules.
    pub(super) fn options(&self, encoding: Encoding) -> &ReadOptions {
        self.options.get(encoding)
    }
}
