//! UDP-notif.
//!
//! Add to this file; do not edit what is there.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::net::{IpAddr, SocketAddr};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use yang_models::udp_notif::{
    Counters, Discard, Discarded, Event, JoinOptions, Joined, Joiner, MediaType, PublisherCounters,
    Splitter,
};
use yang_runtime::{Encoding, Result};

signatures! {
    Counters::discards => fn(&Counters, Discard) -> u64;
    Counters::discarded_segments => fn(&Counters, Discard) -> u64;
    Discard::ALL => &[Discard];
    Event::Message => fn(Joined) -> Event;
    Event::Discarded => fn(Discarded) -> Event;
    MediaType::Private => fn(u8) -> MediaType;
    MediaType::Unassigned => fn(u8) -> MediaType;
    MediaType::encoding => fn(MediaType) -> Option<Encoding>;
    Joiner::new => fn(JoinOptions) -> Joiner;
    Joiner::counters => fn(&Joiner) -> &Counters;
    Joiner::memory => fn(&Joiner) -> usize;
    JoinOptions::timeout => fn(JoinOptions, Duration) -> JoinOptions;
    JoinOptions::max_segments => fn(JoinOptions, u16) -> JoinOptions;
    JoinOptions::max_message_size => fn(JoinOptions, usize) -> JoinOptions;
    JoinOptions::max_memory => fn(JoinOptions, usize) -> JoinOptions;
    JoinOptions::max_sender_memory => fn(JoinOptions, usize) -> JoinOptions;
    Splitter::new => fn(u32, u32) -> Splitter;
    Splitter::max_segment_size => fn(Splitter, u16) -> Splitter;
}

calls! {
    Joiner::receive
        => fn['s](this: &'s mut Joiner, source: SocketAddr, datagram: &[u8], now: Duration)
            -> impl Iterator<Item = Event> + use<'s>;
    Joiner::expire
        => fn[](this: &mut Joiner, now: Duration) -> impl Iterator<Item = Event> + use<'_>;
    Joiner::finish => fn[](this: &mut Joiner) -> impl Iterator<Item = Event> + use<'_>;
    Joiner::publishers => fn[](this: &Joiner) -> impl Iterator<Item = PublisherCounters>;
    Splitter::split
        => fn['p](this: &mut Splitter, media_type: MediaType, payload: &'p [u8])
            -> Result<impl ExactSizeIterator<Item = Vec<u8>> + use<'p>>;
}

fields!(Counters {
    datagrams: u64,
    segments: u64,
    messages: u64,
    joined_segments: u64,
    pending_segments: u64,
    missing_messages: u64
});
variants!(Discard: Malformed Duplicate UnsupportedOption TooLarge Incomplete OutOfMemory);
fields!(Discarded {
    source: SocketAddr,
    reason: Discard,
    segments: u64
});
fields!(Joined { source: SocketAddr, publisher_id: u32, message_id: u32, media_type: MediaType, payload: Vec<u8> });
fields!(PublisherCounters {
    address: IpAddr,
    publisher_id: u32,
    messages: u64,
    discarded_messages: u64,
    missing_messages: u64
});
variants!(MediaType: Json Xml Cbor);
implements!(Counters: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + Eq);
implements!(Discard: Send + Sync + UnwindSafe + RefUnwindSafe + Copy + Debug + Eq + Hash + Display);
implements!(Discarded: Send + Sync + UnwindSafe + RefUnwindSafe + Copy + Debug + Eq);
implements!(Event: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Eq);
implements!(Joined: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Eq);
implements!(PublisherCounters: Send + Sync + UnwindSafe + RefUnwindSafe + Copy + Debug + Eq);
implements!(MediaType: Send + Sync + UnwindSafe + RefUnwindSafe + Copy + Debug + Eq + Hash);
implements!(MediaType: Display);
implements!(Joiner: Send + Sync + UnwindSafe + RefUnwindSafe + Debug);
implements!(JoinOptions: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default);
implements!(Splitter: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug);
