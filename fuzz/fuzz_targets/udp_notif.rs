//! Datagrams, each after a byte for its length and one for its sender and the time that passes.
#![no_main]

use std::net::SocketAddr;
use std::time::Duration;

use yang_models::udp_notif::{Discard, JoinOptions, Joiner};

const MEMORY: usize = 8 << 10;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = JoinOptions::default().max_segments(8).max_message_size(300);
    let mut joiner = Joiner::new(options.max_memory(MEMORY).max_sender_memory(MEMORY / 2));
    let (mut rest, mut now) = (bytes, Duration::ZERO);
    while let [length, control, after @ ..] = rest
        && let Some((datagram, others)) = after.split_at_checked(usize::from(*length))
    {
        now += Duration::from_secs(u64::from(control >> 4));
        let source = SocketAddr::from(([192, 0, 2, control & 3], u16::from(control & 12)));
        joiner.receive(source, datagram, now).for_each(drop);
        let counters = joiner.counters();
        let discarded: u64 = Discard::ALL
            .iter()
            .map(|&reason| counters.discarded_segments(reason))
            .sum();
        assert_eq!(
            counters.joined_segments + counters.pending_segments + discarded,
            counters.segments
        );
        assert!(joiner.memory() <= MEMORY);
        rest = others;
    }
    joiner.finish().for_each(drop);
    assert_eq!(
        (joiner.memory(), joiner.counters().pending_segments),
        (0, 0)
    );
});
