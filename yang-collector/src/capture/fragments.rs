//! Puts IP fragments together, as the kernel does for a live collector.

use std::collections::VecDeque;
use std::net::IpAddr;
use std::time::Duration;

use super::packet::{Fragment, Packet};

/// As in Linux.
const TIMEOUT: Duration = Duration::from_secs(30);
/// Each takes at most 73 KB.
const MOST_PENDING: usize = 1024;
const LARGEST_DATAGRAM: usize = 65_535;

#[derive(Default)]
pub struct Fragments {
    oldest_first: VecDeque<Pending>,
    unused: u64,
}

struct Pending {
    key: (IpAddr, IpAddr, u32),
    began: Duration,
    bytes: Vec<u8>,
    /// For each 8 bytes, whether they have come.
    filled: Vec<bool>,
    length: Option<usize>,
    fragments: u64,
}

impl Fragments {
    /// Gives the datagram that this fragment completes.
    pub fn add(
        &mut self,
        packet: &Packet,
        fragment: Fragment,
        bytes: &[u8],
        now: Duration,
    ) -> Option<Vec<u8>> {
        self.unused += 1;
        let end = fragment.offset + bytes.len();
        if end > LARGEST_DATAGRAM || (!fragment.is_last && !bytes.len().is_multiple_of(8)) {
            return None;
        }
        let key = (packet.source, packet.destination, fragment.id);
        let is_own =
            |pending: &Pending| pending.key == key && now.abs_diff(pending.began) <= TIMEOUT;
        let index = self
            .oldest_first
            .iter()
            .rposition(is_own)
            .unwrap_or_else(|| {
                if self.oldest_first.len() == MOST_PENDING {
                    self.oldest_first.pop_front();
                }
                self.oldest_first.push_back(Pending {
                    key,
                    began: now,
                    bytes: Vec::new(),
                    filled: Vec::new(),
                    length: None,
                    fragments: 0,
                });
                self.oldest_first.len() - 1
            });
        let pending = &mut self.oldest_first[index];
        if end > pending.bytes.len() {
            pending.bytes.reserve_exact(end - pending.bytes.len());
            pending.bytes.resize(end, 0);
            pending.filled.resize(end.div_ceil(8), false);
        }
        pending.bytes[fragment.offset..end].copy_from_slice(bytes);
        pending.filled[fragment.offset / 8..end.div_ceil(8)].fill(true);
        pending.fragments += 1;
        let length = pending.length.or(fragment.is_last.then_some(end))?;
        pending.length = Some(length);
        if pending.filled[..length.div_ceil(8)].contains(&false) {
            return None;
        }
        let mut whole = self.oldest_first.remove(index)?;
        self.unused -= whole.fragments;
        whole.bytes.truncate(length);
        Some(whole.bytes)
    }

    /// How many fragments are part of no complete datagram.
    pub fn unused(&self) -> u64 {
        self.unused
    }
}
