//! The memory that a receiver holds for 100,000 publishers.

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use yang_models::ietf_yang_push::PushUpdate;
use yang_models::push::receiver::{Receiver, ReceiverOptions};
use yang_models::{Datastore, Header, Message, Style};
use yang_runtime::AnyData;

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const PUBLISHERS: usize = 100_000;

const DATA: &str =
    r#"{"ietf-interfaces:interfaces":{"interface":[{"name":"eth0","oper-status":"up"}]}}"#;

/// The bytes held after each publisher has sent updates with these numbers, for one subscription.
fn held(publishers: usize, mirrors: bool, numbers: &[u32]) -> usize {
    let time = "2025-01-27T10:00:00Z".parse().expect("it is a time");
    let update = PushUpdate {
        id: Some(1),
        datastore_contents: Some(AnyData::from_json(DATA).expect("it is JSON")),
        ..PushUpdate::default()
    };
    let mut message = Message::new(Header::new(Style::Envelope, time), update);
    let region = Region::new(ALLOCATOR);
    let options = ReceiverOptions::default().mirrors(mirrors);
    let mut receiver = Receiver::<Datastore>::with_options(options);
    for publisher in 0..publishers {
        let name = format!("pe{publisher:06}.example.net");
        for &number in numbers {
            message.header.sequence_number = Some(number);
            assert_eq!(receiver.receive_from(&name, &message).applied, mirrors);
        }
    }
    assert_eq!(receiver.publishers().count(), publishers);
    let change = region.change();
    change.bytes_allocated - change.bytes_deallocated
}

fn main() {
    // The first read builds the tables' indexes.
    held(1, true, &[1]);
    let clean: Vec<u32> = (1..=20).collect();
    let lossy: Vec<u32> = (1..=11).map(|number| number * 2).collect();
    println!("| {PUBLISHERS} publishers with one subscription each | MB | bytes each |");
    println!("|---|---|---|");
    for (name, mirrors, numbers) in [
        ("1 message, no mirrors", false, &clean[..1]),
        ("20 messages, no mirrors", false, &clean[..]),
        ("10 open gaps, no mirrors", false, &lossy[..]),
        ("a mirror of one interface", true, &clean[..1]),
    ] {
        let bytes = held(PUBLISHERS, mirrors, numbers);
        println!(
            "| {name} | {:.1} | {} |",
            bytes as f64 / 1e6,
            bytes / PUBLISHERS
        );
    }
}
