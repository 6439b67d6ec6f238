//! Allocations and bytes held for each message. Apart from the timings, as counting slows the allocator.

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use yang_bench::{Workload, envelope_options, interfaces};
use yang_models::ietf_yp_notification::Envelope;
use yang_runtime::Document;

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// The allocations that `read` makes, and the bytes that its result holds.
fn cost<T>(read: impl Fn() -> T) -> (usize, usize) {
    // The first call builds the tables' indexes.
    drop(read());
    let region = Region::new(ALLOCATOR);
    let value = read();
    let change = region.change();
    let held = change.bytes_allocated - change.bytes_deallocated + size_of_val(&value);
    (change.allocations + change.reallocations, held)
}

fn main() {
    println!(
        "| message | allocations | of `serde_json::Value` | bytes held | of `serde_json::Value` | share |"
    );
    println!("|---|---|---|---|---|---|");
    let options = envelope_options();
    for Workload { name, json, .. } in Workload::standard() {
        let (count, held) = cost(|| {
            Envelope::decode(json.as_bytes(), &options)
                .expect("we read it")
                .value
        });
        let (peer_count, peer_held) =
            cost(|| serde_json::from_str::<serde_json::Value>(&json).expect("it is JSON"));
        let share = held as f64 / peer_held as f64;
        println!("| {name} | {count} | {peer_count} | {held} | {peer_held} | {share:.2} |");
    }

    println!(
        "\n| interfaces | leaves | allocations of a walk that reads each value |\n|---|---|---|"
    );
    for count in [200, 20_000] {
        let data = interfaces(count);
        let leaves = || {
            data.view()
                .walk()
                .filter_map(|node| node.value().map(drop))
                .count()
        };
        println!("| {count} | {} | {} |", leaves(), cost(leaves).0);
    }
}
