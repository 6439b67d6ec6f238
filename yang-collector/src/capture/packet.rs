//! The headers of a frame, down to UDP. Checksums are not checked: a capture on the sending host
//! has wrong ones, since the network card fills them in.

use std::net::IpAddr;
use std::ops::Range;

use super::UDP;

const ETHERNET: u16 = 1;
pub const RAW_IP: u16 = 101;
const LINUX_COOKED: u16 = 113;
const LINUX_COOKED_V2: u16 = 276;

/// Where a link type has its EtherType, if it has one, and how long its header is.
fn link_header(link_type: u16) -> Option<(Option<usize>, usize)> {
    Some(match link_type {
        ETHERNET => (Some(12), 14),
        LINUX_COOKED => (Some(14), 16),
        LINUX_COOKED_V2 => (Some(0), 20),
        // The loopback interfaces of BSD and macOS.
        0 | 108 => (None, 4),
        RAW_IP | 12 | 14 | 228 | 229 => (None, 0),
        _ => return None,
    })
}

pub fn is_known_link_type(link_type: u16) -> bool {
    link_header(link_type).is_some()
}

pub enum Carried {
    Udp(Packet),
    Other,
    Damaged,
}

/// An IP packet with a UDP datagram, or a fragment of one.
pub struct Packet {
    pub source: IpAddr,
    pub destination: IpAddr,
    pub fragment: Option<Fragment>,
    /// What follows the IP headers in the frame, without the link's padding.
    pub content: Range<usize>,
}

#[derive(Clone, Copy)]
pub struct Fragment {
    pub id: u32,
    pub offset: usize,
    pub is_last: bool,
}

fn array<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    array(bytes, at).map(u16::from_be_bytes)
}

impl Packet {
    pub fn read(link_type: u16, frame: &[u8]) -> Carried {
        match below_link(link_type, frame) {
            Some(Carried::Udp(packet)) if frame.get(packet.content.clone()).is_none() => {
                Carried::Damaged
            }
            carried => carried.unwrap_or(Carried::Damaged),
        }
    }
}

fn below_link(link_type: u16, frame: &[u8]) -> Option<Carried> {
    let Some((ether_type, mut start)) = link_header(link_type) else {
        return Some(Carried::Other);
    };
    if let Some(mut at) = ether_type {
        // VLAN tags.
        while matches!(word(frame, at)?, 0x8100 | 0x88a8 | 0x9100) {
            (at, start) = (start + 2, start + 4);
        }
        if !matches!(word(frame, at)?, 0x0800 | 0x86dd) {
            return Some(Carried::Other);
        }
    }
    match frame.get(start)? >> 4 {
        4 => ipv4(frame, start),
        6 => ipv6(frame, start),
        _ => Some(Carried::Other),
    }
}

fn ipv4(frame: &[u8], start: usize) -> Option<Carried> {
    let header = array::<20>(frame, start)?;
    if header[9] != UDP {
        return Some(Carried::Other);
    }
    let header_length = Some(usize::from(header[0] & 0x0f) * 4).filter(|&length| length >= 20)?;
    let fragmentation = word(&header, 6)?;
    Some(Carried::Udp(Packet {
        source: array::<4>(&header, 12)?.into(),
        destination: array::<4>(&header, 16)?.into(),
        fragment: (fragmentation & 0x3fff != 0).then_some(Fragment {
            id: word(&header, 4)?.into(),
            offset: usize::from(fragmentation & 0x1fff) * 8,
            is_last: fragmentation & 0x2000 == 0,
        }),
        content: start + header_length..start + usize::from(word(&header, 2)?),
    }))
}

fn ipv6(frame: &[u8], start: usize) -> Option<Carried> {
    let header = array::<40>(frame, start)?;
    let (mut next, mut at, mut fragment) = (header[6], start + 40, None);
    while next != UDP {
        let length = match next {
            // Hop-by-hop options, routing, and destination options.
            0 | 43 | 60 if fragment.is_none() => (usize::from(*frame.get(at + 1)?) + 1) * 8,
            44 if fragment.is_none() => {
                let place = word(frame, at + 2)?;
                fragment = Some(Fragment {
                    id: u32::from_be_bytes(array(frame, at + 4)?),
                    offset: usize::from(place & !7),
                    is_last: place & 1 == 0,
                });
                8
            }
            _ => return Some(Carried::Other),
        };
        (next, at) = (frame[at], at + length);
    }
    Some(Carried::Udp(Packet {
        source: array::<16>(&header, 8)?.into(),
        destination: array::<16>(&header, 24)?.into(),
        fragment,
        content: at..start + 40 + usize::from(word(&header, 4)?),
    }))
}

/// The source and destination ports, and the length with the header, if `udp` has that many bytes.
pub fn udp_header(udp: &[u8]) -> Option<([u16; 2], usize)> {
    let length = usize::from(word(udp, 4)?);
    (8..=udp.len())
        .contains(&length)
        .then_some(([word(udp, 0)?, word(udp, 2)?], length))
}
