//! The counts, for Prometheus and for the summary at the end. No label has a sender's text in it.

mod server;

use std::fmt::{Display, Write};

pub use server::serve;
use yang_models::udp_notif::{Discard, PublisherCounters};

use crate::collector::Collector;
use crate::lock;
use crate::read::Verdict;

#[derive(Default)]
struct Page(String);

impl Page {
    fn family<L: Display>(
        &mut self,
        name: &str,
        help: &str,
        samples: impl IntoIterator<Item = (L, u64)>,
    ) {
        let kind = if name.ends_with("_total") {
            "counter"
        } else {
            "gauge"
        };
        let name = format!("yang_collector_{name}");
        let _ = writeln!(self.0, "# HELP {name} {help}\n# TYPE {name} {kind}");
        for (labels, value) in samples {
            let _ = writeln!(self.0, "{name}{labels} {value}");
        }
    }

    fn single(&mut self, name: &str, help: &str, value: u64) {
        self.family(name, help, [("", value)]);
    }
}

fn label(name: &str, value: impl Display) -> String {
    format!("{{{name}=\"{value}\"}}")
}

/// In Prometheus's text format.
pub fn page(collector: &Collector) -> String {
    let (joined, memory, publishers) = {
        let joiner = lock(&collector.joiner);
        (
            joiner.counters().clone(),
            joiner.memory(),
            Vec::from_iter(joiner.publishers()),
        )
    };
    let (totals, mut page) = (&collector.totals, Page::default());
    let refused = totals.refused_datagrams.get();
    page.single(
        "datagrams_total",
        "Datagrams received.",
        joined.datagrams + refused,
    );
    page.single(
        "datagrams_refused_total",
        "Datagrams from senders that are not allowed.",
        refused,
    );
    page.single(
        "kernel_drops_total",
        "Datagrams that did not fit a socket's buffer.",
        totals.kernel_drops.get(),
    );
    page.single(
        "segments_total",
        "Segments, whole messages and malformed datagrams.",
        joined.segments,
    );
    page.single(
        "segments_joined_total",
        "Segments that became messages.",
        joined.joined_segments,
    );
    page.single(
        "segments_pending",
        "Segments of messages that are not complete yet.",
        joined.pending_segments,
    );
    let by_reason = |count: &dyn Fn(Discard) -> u64| {
        Vec::from_iter(
            Discard::ALL
                .iter()
                .map(|&reason| (label("reason", reason), count(reason))),
        )
    };
    page.family(
        "segments_discarded_total",
        "Segments that became no message.",
        by_reason(&|reason| joined.discarded_segments(reason)),
    );
    page.family(
        "discards_total",
        "Messages discarded while joining, malformed datagrams and duplicates.",
        by_reason(&|reason| joined.discards(reason)),
    );
    page.single(
        "join_memory_bytes",
        "Memory of incomplete messages.",
        memory as u64,
    );
    page.single(
        "messages_missing_total",
        "Message ids that publishers skipped.",
        joined.missing_messages,
    );
    page.single(
        "messages_total",
        "Complete messages received.",
        totals.messages.get(),
    );
    page.single(
        "messages_dropped_total",
        "Messages that did not fit the queue.",
        totals.dropped.get(),
    );
    let (waiting, memory) = collector.queue.depth();
    page.single(
        "queue_messages",
        "Messages that wait for a worker.",
        waiting as u64,
    );
    page.single(
        "queue_memory_bytes",
        "Memory of those messages.",
        memory as u64,
    );
    let verdicts = Verdict::ALL.map(|verdict| {
        (
            label("verdict", verdict.name()),
            totals.verdicts[verdict as usize].get(),
        )
    });
    page.family(
        "verdicts_total",
        "Messages read, by their verdict.",
        verdicts,
    );
    page.single(
        "records_in_flight",
        "Telemetry messages that wait for the output.",
        totals.in_flight(),
    );
    page.single(
        "records_delivered_total",
        "Telemetry messages that the output has taken.",
        totals.delivered.get(),
    );
    page.single(
        "records_diverted_total",
        "Telemetry messages written as lines, since Kafka did not take them.",
        totals.diverted.get(),
    );
    page.single(
        "records_undelivered_total",
        "Telemetry messages that went nowhere.",
        totals.undelivered.get(),
    );
    page.single(
        "subscriptions",
        "Subscriptions whose terms are known.",
        totals.subscriptions.get(),
    );
    page.single(
        "subscriptions_unkept_total",
        "Subscriptions whose terms there was no room for.",
        totals.unkept_subscriptions.get(),
    );
    page.single(
        "schemas",
        "Combinations of modules that are loaded.",
        totals.schemas.get(),
    );
    let mut by_publisher = |name, help, count: fn(&PublisherCounters) -> u64| {
        let samples = publishers.iter().map(|publisher| {
            let (address, id) = (publisher.address, publisher.publisher_id);
            (
                format!("{{address=\"{address}\",publisher_id=\"{id}\"}}"),
                count(publisher),
            )
        });
        page.family(name, help, samples);
    };
    by_publisher(
        "publisher_messages_total",
        "Complete messages of a publisher.",
        |publisher| publisher.messages,
    );
    by_publisher(
        "publisher_discarded_total",
        "Its messages that were discarded while joining.",
        |publisher| publisher.discarded_messages,
    );
    by_publisher(
        "publisher_missing_total",
        "The message ids that it skipped.",
        |publisher| publisher.missing_messages,
    );
    page.0
}

/// A few lines, with only the counts that are not zero after the first of each.
pub fn summary(collector: &Collector) -> String {
    let (joined, totals) = (
        lock(&collector.joiner).counters().clone(),
        &collector.totals,
    );
    let (refused, skipped) = (
        totals.refused_datagrams.get(),
        *lock(&totals.skipped_frames),
    );
    let line = |title: &str, counts: &[(u64, &str)]| {
        let counts = counts
            .iter()
            .enumerate()
            .filter(|(index, (count, _))| *index == 0 || *count > 0);
        let counts = Vec::from_iter(counts.map(|(_, (count, what))| format!("{count} {what}")));
        format!("{title:<10} {}", counts.join(", "))
    };
    let datagrams = [
        (joined.datagrams + refused, "received"),
        (refused, "not allowed"),
        (joined.discards(Discard::Malformed), "malformed"),
        (joined.discarded_segments(Discard::Duplicate), "duplicate"),
        (totals.kernel_drops.get(), "dropped by the kernel"),
        (skipped.damaged, "damaged or cut short in the capture"),
        (skipped.fragments, "stray IP fragments in the capture"),
        (skipped.not_udp, "other frames in the capture"),
    ];
    let messages = [
        (totals.messages.get(), "complete"),
        (totals.dropped.get(), "dropped at the full queue"),
        (joined.missing_messages, "missing"),
        (joined.discards(Discard::Incomplete), "incomplete"),
        (
            joined.discards(Discard::OutOfMemory),
            "incomplete at the memory bound",
        ),
        (joined.discards(Discard::TooLarge), "too large"),
        (
            joined.discards(Discard::UnsupportedOption),
            "with an unsupported option",
        ),
    ];
    let verdicts =
        Verdict::ALL.map(|verdict| (totals.verdicts[verdict as usize].get(), verdict.name()));
    let read = (verdicts.iter().map(|(count, _)| count).sum(), "in all");
    let output = [
        (totals.delivered.get(), "delivered"),
        (totals.diverted.get(), "diverted from Kafka"),
        (
            totals.undelivered.get() + totals.in_flight() + totals.unread(),
            "not delivered",
        ),
    ];
    let lines = [
        line("datagrams:", &datagrams),
        line("messages:", &messages),
        line("verdicts:", &[&[read][..], &verdicts].concat()),
        line("output:", &output),
    ];
    lines.join("\n")
}
