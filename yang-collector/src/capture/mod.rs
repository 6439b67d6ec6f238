//! Reads the UDP datagrams of a packet capture: pcap or pcapng, IPv4 or IPv6, fragmented or not.

mod file;
mod fragments;
mod packet;
mod write;

use std::io::{self, Read};
use std::net::SocketAddr;
use std::time::Duration;

use file::Frames;
use fragments::Fragments;
use packet::{Carried, Packet};
pub use write::CaptureWriter;

const UDP: u8 = 17;

/// One UDP datagram.
#[derive(Clone, Copy, Debug)]
pub struct Datagram<'c> {
    /// When it was captured, since 1970.
    pub time: Duration,
    pub source: SocketAddr,
    pub destination: SocketAddr,
    pub payload: &'c [u8],
}

/// The frames that gave no datagram.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Skipped {
    /// They hold another protocol, or are of an interface whose link type is not known.
    pub not_udp: u64,
    /// They were captured only in part, or their lengths contradict each other.
    pub damaged: u64,
    /// They are IP fragments whose datagram is not complete.
    pub fragments: u64,
}

/// A capture that is read from front to back, so it may come through a pipe.
pub struct Capture<R> {
    frames: Frames<R>,
    fragments: Fragments,
    /// The last datagram that was put together from fragments.
    reassembled: Vec<u8>,
    skipped: Skipped,
}

impl<R: Read> Capture<R> {
    /// Reads the file's header. Fails if it is neither pcap nor pcapng.
    pub fn new(input: R) -> io::Result<Self> {
        Ok(Self {
            frames: Frames::new(input)?,
            fragments: Fragments::default(),
            reassembled: Vec::new(),
            skipped: Skipped::default(),
        })
    }

    /// The next datagram. Fails if the file is broken or ends inside a frame, and says where.
    pub fn next_datagram(&mut self) -> io::Result<Option<Datagram<'_>>> {
        while let Some(frame) = self.frames.advance()? {
            let bytes = self.frames.bytes();
            let packet = match Packet::read(frame.link_type, bytes) {
                Carried::Udp(packet) => packet,
                Carried::Other => {
                    self.skipped.not_udp += 1;
                    continue;
                }
                Carried::Damaged => {
                    self.skipped.damaged += 1;
                    continue;
                }
            };
            let mut udp = &bytes[packet.content.clone()];
            if let Some(fragment) = packet.fragment {
                let Some(whole) = self.fragments.add(&packet, fragment, udp, frame.time) else {
                    continue;
                };
                self.reassembled = whole;
                udp = &self.reassembled;
            }
            let Some(([source, destination], length)) = packet::udp_header(udp) else {
                self.skipped.damaged += 1;
                continue;
            };
            let udp = match packet.fragment {
                Some(_) => &self.reassembled,
                None => &self.frames.bytes()[packet.content],
            };
            return Ok(Some(Datagram {
                time: frame.time,
                source: SocketAddr::new(packet.source, source),
                destination: SocketAddr::new(packet.destination, destination),
                payload: &udp[8..length],
            }));
        }
        Ok(None)
    }

    pub fn skipped(&self) -> Skipped {
        Skipped {
            fragments: self.fragments.unused(),
            ..self.skipped
        }
    }
}
