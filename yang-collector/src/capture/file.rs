//! The frames of a pcap or pcapng file.

use std::fmt::Display;
use std::io::{self, BufReader, ErrorKind, Read};
use std::ops::Range;
use std::time::Duration;

use super::packet::is_known_link_type;

const SECTION_HEADER: u32 = 0x0a0d_0d0a;
const INTERFACE_DESCRIPTION: u32 = 1;
const OLD_PACKET: u32 = 2;
const SIMPLE_PACKET: u32 = 3;
const ENHANCED_PACKET: u32 = 6;

const LARGEST_BLOCK: usize = 16 << 20;
const MOST_INTERFACES: usize = 1 << 16;

#[derive(Clone, Copy)]
pub struct Frame {
    pub time: Duration,
    pub link_type: u16,
}

#[derive(Clone, Copy)]
struct Interface {
    link_type: u16,
    ticks_per_second: u64,
    offset_seconds: i64,
}

pub struct Frames<R> {
    input: BufReader<R>,
    is_pcapng: bool,
    is_big_endian: bool,
    /// A pcap file has one.
    interfaces: Vec<Interface>,
    /// The record or block that is being read, and where in the file it starts.
    block: Vec<u8>,
    offset: u64,
    frame: Range<usize>,
    time: Duration,
}

impl<R: Read> Frames<R> {
    pub fn new(input: R) -> io::Result<Self> {
        let mut frames = Self {
            input: BufReader::with_capacity(1 << 17, input),
            is_pcapng: false,
            is_big_endian: false,
            interfaces: Vec::new(),
            block: Vec::new(),
            offset: 0,
            frame: 0..0,
            time: Duration::ZERO,
        };
        let has_start = frames.start(4)?;
        let ticks_per_second = match frames.block[..] {
            [0x0a, 0x0d, 0x0d, 0x0a] => {
                frames.is_pcapng = true;
                frames.rest_of_block()?;
                return Ok(frames);
            }
            [0xd4, 0xc3, 0xb2, 0xa1] | [0xa1, 0xb2, 0xc3, 0xd4] => 1_000_000,
            [0x4d, 0x3c, 0xb2, 0xa1] | [0xa1, 0xb2, 0x3c, 0x4d] => 1_000_000_000,
            _ if has_start => return Err(frames.broken("it is neither pcap nor pcapng")),
            _ => return Err(frames.broken("it is empty")),
        };
        frames.is_big_endian = frames.block[0] == 0xa1;
        frames.fill_to(24)?;
        let link_type = frames.number(20, 4)? as u16;
        if !is_known_link_type(link_type) {
            return Err(frames.broken(format!("the link type {link_type} is not supported")));
        }
        frames.interfaces.push(Interface {
            link_type,
            ticks_per_second,
            offset_seconds: 0,
        });
        Ok(frames)
    }

    /// Goes to the next frame.
    pub fn advance(&mut self) -> io::Result<Option<Frame>> {
        if !self.is_pcapng {
            return self.start(16)?.then(|| self.record()).transpose();
        }
        while self.start(4)? {
            if let Some(frame) = self.rest_of_block()? {
                return Ok(Some(frame));
            }
        }
        Ok(None)
    }

    /// What was captured of the current frame.
    pub fn bytes(&self) -> &[u8] {
        &self.block[self.frame.clone()]
    }

    fn record(&mut self) -> io::Result<Frame> {
        let length = self.number(8, 4)?;
        self.fill_to(16 + length)?;
        let ticks = self.number(0, 4)? * self.interfaces[0].ticks_per_second + self.number(4, 4)?;
        self.select(0, Some(ticks), 16, length)
    }

    fn rest_of_block(&mut self) -> io::Result<Option<Frame>> {
        self.fill_to(12)?;
        let kind = self.number(0, 4)? as u32;
        if kind == SECTION_HEADER {
            self.is_big_endian = match self.block[8..] {
                [0x1a, 0x2b, 0x3c, 0x4d] => true,
                [0x4d, 0x3c, 0x2b, 0x1a] => false,
                _ => return Err(self.broken("a section has no byte order")),
            };
            self.interfaces.clear();
        }
        let length = self.number(4, 4)?;
        if length < 12 || length % 4 != 0 {
            return Err(self.broken(format!("a block cannot have {length} bytes")));
        }
        self.fill_to(length)?;
        let frame = match kind {
            ENHANCED_PACKET | OLD_PACKET => {
                let interface = self.number(8, if kind == OLD_PACKET { 2 } else { 4 })?;
                let ticks = self.number(12, 4)? << 32 | self.number(16, 4)?;
                self.select(interface, Some(ticks), 28, self.number(20, 4)?)?
            }
            SIMPLE_PACKET => {
                let captured = self.number(8, 4)?.min(length.saturating_sub(16));
                self.select(0, None, 12, captured)?
            }
            INTERFACE_DESCRIPTION => return self.add_interface().map(|()| None),
            _ => return Ok(None),
        };
        Ok(Some(frame))
    }

    fn add_interface(&mut self) -> io::Result<()> {
        let mut interface = Interface {
            link_type: self.number(8, 2)? as u16,
            ticks_per_second: 1_000_000,
            offset_seconds: 0,
        };
        let mut option = 16;
        while option + 8 <= self.block.len() {
            match self.number(option, 2)? {
                0 => break,
                9 => {
                    let resolution = self.number(option + 4, 1)? as u32;
                    let base: u64 = if resolution & 0x80 == 0 { 10 } else { 2 };
                    interface.ticks_per_second = base
                        .checked_pow(resolution & 0x7f)
                        .ok_or_else(|| self.broken("an interface's times are too fine"))?;
                }
                14 => interface.offset_seconds = self.number(option + 4, 8)? as i64,
                _ => {}
            }
            option += 4 + (self.number(option + 2, 2)? as usize).next_multiple_of(4);
        }
        if self.interfaces.len() == MOST_INTERFACES {
            return Err(self.broken(format!("it has more than {MOST_INTERFACES} interfaces")));
        }
        self.interfaces.push(interface);
        Ok(())
    }

    /// Makes a part of the block the current frame. Without `ticks`, it has the time of the last.
    fn select(
        &mut self,
        interface: u64,
        ticks: Option<u64>,
        start: usize,
        length: u64,
    ) -> io::Result<Frame> {
        let Some(&interface) = self.interfaces.get(interface as usize) else {
            return Err(self.broken(format!("the interface {interface} is not described")));
        };
        if start as u64 + length > self.block.len() as u64 {
            return Err(self.broken("a frame is longer than its block"));
        }
        self.frame = start..start + length as usize;
        if let Some(ticks) = ticks {
            let rate = interface.ticks_per_second;
            let nanos = u128::from(ticks % rate) * 1_000_000_000 / u128::from(rate);
            let seconds = (ticks / rate).saturating_add_signed(interface.offset_seconds);
            self.time = Duration::new(seconds, nanos as u32);
        }
        Ok(Frame {
            time: self.time,
            link_type: interface.link_type,
        })
    }

    /// Reads the first bytes of the next block, unless the file ends before it.
    fn start(&mut self, length: u64) -> io::Result<bool> {
        self.offset += self.block.len() as u64;
        self.block.clear();
        match self.fill_to(length) {
            Err(error) if error.kind() == ErrorKind::InvalidData && self.block.is_empty() => {
                Ok(false)
            }
            outcome => outcome.map(|()| true),
        }
    }

    fn fill_to(&mut self, length: u64) -> io::Result<()> {
        if length > LARGEST_BLOCK as u64 {
            return Err(self.broken(format!("a record claims to have {length} bytes")));
        }
        let lacking = length as usize - self.block.len();
        if let Some(buffered) = self.input.buffer().get(..lacking) {
            self.block.extend_from_slice(buffered);
            io::BufRead::consume(&mut self.input, lacking);
        } else if (&mut self.input)
            .take(lacking as u64)
            .read_to_end(&mut self.block)?
            < lacking
        {
            return Err(self.broken("it ends inside a record"));
        }
        Ok(())
    }

    fn number(&self, at: usize, size: usize) -> io::Result<u64> {
        let bytes = self.block.get(at..at + size);
        let bytes = bytes.ok_or_else(|| self.broken("a block is too short"))?;
        let push = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        Ok(match self.is_big_endian {
            true => bytes.iter().fold(0, push),
            false => bytes.iter().rev().fold(0, push),
        })
    }

    fn broken(&self, why: impl Display) -> io::Error {
        io::Error::new(
            ErrorKind::InvalidData,
            format!("at byte {}: {why}", self.offset),
        )
    }
}
