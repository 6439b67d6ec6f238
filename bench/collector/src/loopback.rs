//! The highest rate at which nothing is lost, with the sender on the same two cores.

use std::net::UdpSocket;
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::collector::{Collector, Setup, on_cores};
use crate::workload::{Message, Routers, address_of, datagrams};

const TRIAL: Duration = Duration::from_secs(3);
const HALVINGS: usize = 6;
/// In datagrams a second. No single thread sends this many.
const CEILING: f64 = 640_000.0;
/// Small, so that a collector that falls behind shows it within a trial.
const QUEUE_MEMORY: &str = "32M";

struct Sender {
    sockets: Vec<UdpSocket>,
    datagrams: Vec<(usize, Vec<u8>)>,
    messages: usize,
}

impl Sender {
    /// Sends whole passes for `duration`. Gives the rate that it reached, if all was delivered.
    fn trial(&mut self, collector: &Collector, rate: f64, duration: Duration) -> Option<f64> {
        let (before, start, mut sent, mut passes) = (collector.delivered(), Instant::now(), 0.0, 0);
        while passes == 0 || start.elapsed() < duration {
            for burst in self.datagrams.chunks_mut(64) {
                sleep(Duration::from_secs_f64(sent / rate).saturating_sub(start.elapsed()));
                sent += burst.len() as f64;
                for (router, datagram) in burst {
                    // A new message id, so that it is no duplicate of the last pass.
                    let id = datagram[8..].first_chunk_mut().unwrap();
                    *id = (u32::from_be_bytes(*id) + self.messages as u32).to_be_bytes();
                    self.sockets[*router].send(datagram).unwrap();
                }
            }
            passes += 1;
        }
        let reached = sent / start.elapsed().as_secs_f64();
        let waiting = || {
            collector.metric("messages_total")
                - collector.metric("messages_dropped_total")
                - collector.delivered()
        };
        sleep(Duration::from_millis(200));
        while waiting() > 0 {
            sleep(Duration::from_millis(50));
        }
        (collector.delivered() - before == passes * self.messages).then_some(reached)
    }
}

pub fn print_rates(routers: &Routers) {
    let messages: Vec<&Message> = routers.messages.iter().collect();
    let bytes: usize = messages.iter().map(|message| message.payload.len()).sum();
    println!(
        "\n| without loss on loopback | datagrams/s | messages/s | MB/s | peak memory |\n|---|---|---|---|---|"
    );
    for (name, is_typed) in [("no modules", false), ("typed", true)] {
        let arguments = ["--listen", "127.0.0.1:0", "--queue-memory", QUEUE_MEMORY];
        let mut collector = Collector::start(
            routers,
            Setup {
                is_typed,
                cores: 2,
                counts_cpu_time: false,
            },
            &arguments,
        );
        let address = collector.address_after("listening on ");
        let sockets = (0..routers.releases.len()).map(|router| {
            let socket = UdpSocket::bind((address_of(router), 0)).unwrap();
            socket.connect(address).unwrap();
            socket
        });
        let mut sender = Sender {
            sockets: sockets.collect(),
            datagrams: datagrams(&messages, 0),
            messages: messages.len(),
        };
        sender
            .trial(&collector, 10_000.0, Duration::ZERO)
            .expect("one slow pass arrives");
        let (mut low, mut high, mut best) = (0.0, CEILING, 0.0_f64);
        for _ in 0..HALVINGS {
            let rate = (low + high) / 2.0;
            match on_cores(2, || sender.trial(&collector, rate, TRIAL)) {
                Some(reached) => (low, best) = (rate, best.max(reached)),
                None => high = rate,
            }
        }
        let passes = best / sender.datagrams.len() as f64;
        let limit = if high == CEILING {
            ", all that the sender can"
        } else {
            ""
        };
        println!(
            "| {name} | {best:.0}{limit} | {:.0} | {:.0} | {} MiB |",
            passes * messages.len() as f64,
            passes * bytes as f64 / 1e6,
            collector.peak_mebibytes(),
        );
    }
}
