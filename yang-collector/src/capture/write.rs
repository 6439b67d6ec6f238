//! Writes datagrams as a pcap file, for the example, the tests and the benchmark.

use std::io::{self, ErrorKind, Write};
use std::net::IpAddr;

use super::packet::RAW_IP;
use super::{Datagram, UDP};

pub struct CaptureWriter<W>(W);

impl<W: Write> CaptureWriter<W> {
    pub fn new(mut output: W) -> io::Result<Self> {
        let header = [0xa1b2_3c4d, 0x0002_0004, 0, 0, 1 << 18, u32::from(RAW_IP)];
        output.write_all(header.map(u32::to_be_bytes).as_flattened())?;
        Ok(Self(output))
    }

    /// Fails if the payload does not fit a datagram, or the addresses are of two IP versions.
    /// It leaves the checksums at zero.
    pub fn write(&mut self, datagram: Datagram<'_>) -> io::Result<()> {
        let Datagram {
            time,
            source,
            destination,
            payload,
        } = datagram;
        let length =
            |header: usize| u16::try_from(header + payload.len()).map_err(io::Error::other);
        let ip_header = match (source.ip(), destination.ip()) {
            (IpAddr::V4(from), IpAddr::V4(to)) => {
                let [high, low] = length(28)?.to_be_bytes();
                let fixed = [0x45, 0, high, low, 0, 0, 0, 0, 64, UDP, 0, 0];
                [&fixed[..], &from.octets(), &to.octets()].concat()
            }
            (IpAddr::V6(from), IpAddr::V6(to)) => {
                let [high, low] = length(8)?.to_be_bytes();
                [
                    &[0x60, 0, 0, 0, high, low, UDP, 64][..],
                    &from.octets(),
                    &to.octets(),
                ]
                .concat()
            }
            _ => return Err(ErrorKind::InvalidInput.into()),
        };
        let udp_header = [source.port(), destination.port(), length(8)?, 0];
        let size = (ip_header.len() + 8 + payload.len()) as u32;
        let record = [time.as_secs() as u32, time.subsec_nanos(), size, size];
        self.0
            .write_all(record.map(u32::to_be_bytes).as_flattened())?;
        self.0.write_all(&ip_header)?;
        self.0
            .write_all(udp_header.map(u16::to_be_bytes).as_flattened())?;
        self.0.write_all(payload)
    }

    pub fn into_inner(self) -> W {
        self.0
    }
}
