//! `--pcap`: goes by the capture's times, and waits for the queue.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::Input;
use super::datagrams::Datagrams;
use crate::capture::Capture;
use crate::collector::Collector;
use crate::network::Network;
use crate::{Failure, lock};

pub struct Replay {
    name: String,
    capture: Capture<Box<dyn Read + Send>>,
    ports: Vec<u16>,
    datagrams: Datagrams,
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    format!("cannot read the capture {name}: {error}")
}

impl Replay {
    pub fn open(
        path: &Path,
        ports: Vec<u16>,
        allowed: Option<Vec<Network>>,
    ) -> Result<Self, Failure> {
        let name = path.display().to_string();
        let input: Box<dyn Read + Send> = match name == "-" {
            true => Box::new(io::stdin()),
            false => Box::new(File::open(path).map_err(|error| unreadable(&name, &error))?),
        };
        Ok(Self {
            capture: Capture::new(input).map_err(|error| unreadable(&name, &error))?,
            name,
            ports,
            datagrams: Datagrams::new(allowed, false),
        })
    }

    fn replay(&mut self, collector: &Collector) -> io::Result<()> {
        while !collector.is_stopping()
            && let Some(datagram) = self.capture.next_datagram()?
        {
            if self.ports.is_empty() || self.ports.contains(&datagram.destination.port()) {
                let ends = [datagram.source, datagram.destination];
                self.datagrams
                    .receive(collector, ends, datagram.payload, datagram.time);
            }
        }
        Ok(())
    }
}

impl Input for Replay {
    fn run(&mut self, collector: &Collector) -> Result<(), Failure> {
        let outcome = self.replay(collector);
        self.datagrams.finish(collector);
        *lock(&collector.totals.skipped_frames) = self.capture.skipped();
        outcome.map_err(|error| unreadable(&self.name, &error))
    }
}
