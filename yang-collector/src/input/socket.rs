//! `--listen`: a UDP socket, whose thread does nothing that can take long.

use std::io::{self, ErrorKind};
use std::net::{SocketAddr, UdpSocket};
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::AcqRel;
use std::time::{Duration, Instant};

use socket2::{Domain, Socket, Type};
use yang_cli::console;

use super::Input;
use super::datagrams::Datagrams;
use crate::Failure;
use crate::collector::Collector;
use crate::network::Network;

/// How soon a silent socket notices a signal or a timeout.
const TICK: Duration = Duration::from_millis(50);
const DROPS_INTERVAL: Duration = Duration::from_secs(1);
/// How long it empties the kernel's buffer at the end, if datagrams keep coming.
const LONGEST_DRAIN: Duration = Duration::from_secs(1);

pub struct Listener {
    socket: UdpSocket,
    address: SocketAddr,
    datagrams: Datagrams,
    /// What all listeners count their time from, and how many of them still run.
    started: Instant,
    running: Arc<AtomicUsize>,
    kernel_drops: u64,
}

impl Listener {
    pub fn bind_all(
        addresses: &[SocketAddr],
        buffer: usize,
        allowed: Option<&[Network]>,
    ) -> Result<Vec<Self>, Failure> {
        let (started, running) = (Instant::now(), Arc::new(AtomicUsize::new(addresses.len())));
        let bind = |address: SocketAddr| -> io::Result<Self> {
            let socket = Socket::new(Domain::for_address(address), Type::DGRAM, None)?;
            if address.is_ipv6() {
                let is_rival =
                    |other: &SocketAddr| other.is_ipv4() && other.port() == address.port();
                socket.set_only_v6(addresses.iter().any(is_rival))?;
            }
            // Linux gives what it allows, and other systems refuse too much.
            let sizes = std::iter::successors(Some(buffer.min(1 << 30)), |size| Some(size / 2));
            sizes
                .take(16)
                .find(|&size| socket.set_recv_buffer_size(size).is_ok());
            socket.set_read_timeout(Some(TICK))?;
            socket.bind(&address.into())?;
            let kibibytes = socket.recv_buffer_size()? >> 10;
            let socket = UdpSocket::from(socket);
            let address = socket.local_addr()?;
            console::say(&format!(
                "listening on {address} with a socket buffer of {kibibytes} KiB"
            ));
            Ok(Self {
                socket,
                address,
                datagrams: Datagrams::new(allowed.map(Vec::from), true),
                started,
                running: running.clone(),
                kernel_drops: 0,
            })
        };
        let bound = |&address| {
            bind(address).map_err(|error| format!("cannot listen on {address}: {error}"))
        };
        addresses.iter().map(bound).collect()
    }

    /// Takes one datagram, and gives the time unless none has come.
    fn receive(
        &mut self,
        collector: &Collector,
        buffer: &mut [u8],
    ) -> io::Result<Option<Duration>> {
        loop {
            match self.socket.recv_from(buffer) {
                Ok((length, source)) => {
                    let now = self.started.elapsed();
                    self.datagrams.receive(
                        collector,
                        [source, self.address],
                        &buffer[..length],
                        now,
                    );
                    return Ok(Some(now));
                }
                Err(error) => match error.kind() {
                    ErrorKind::WouldBlock | ErrorKind::TimedOut => return Ok(None),
                    ErrorKind::Interrupted | ErrorKind::ConnectionReset => {}
                    _ => return Err(error),
                },
            }
        }
    }

    fn listen(&mut self, collector: &Collector) -> io::Result<()> {
        let (mut buffer, mut counted) = (vec![0; 1 << 16], Duration::ZERO);
        while !collector.is_stopping() {
            let now = self.receive(collector, &mut buffer)?.unwrap_or_else(|| {
                let now = self.started.elapsed();
                self.datagrams.expire(collector, now);
                now
            });
            if now - counted >= DROPS_INTERVAL {
                counted = now;
                self.count_drops(collector);
            }
        }
        self.socket.set_nonblocking(true)?;
        let end = self.started.elapsed() + LONGEST_DRAIN;
        while self
            .receive(collector, &mut buffer)?
            .is_some_and(|now| now < end)
        {}
        Ok(())
    }

    fn count_drops(&mut self, collector: &Collector) {
        let total = kernel_drops(&self.socket).unwrap_or(self.kernel_drops);
        // The kernel counts in 32 bits.
        let more = (total as u32).wrapping_sub(self.kernel_drops as u32);
        if more > 0 {
            self.kernel_drops = total;
            collector.totals.kernel_drops.add(more.into());
            let example = || format!("{more} on {}", self.address);
            collector.log.note(
                "the kernel dropped datagrams; raise net.core.rmem_max",
                example,
            );
        }
    }
}

impl Input for Listener {
    fn run(&mut self, collector: &Collector) -> Result<(), Failure> {
        let outcome = self.listen(collector);
        self.count_drops(collector);
        if self.running.fetch_sub(1, AcqRel) == 1 {
            self.datagrams.finish(collector);
        }
        outcome.map_err(|error| format!("cannot receive on {}: {error}", self.address))
    }
}

/// How many datagrams did not fit the socket's buffer.
#[cfg(target_os = "linux")]
fn kernel_drops(socket: &UdpSocket) -> Option<u64> {
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::MetadataExt;

    let file = std::fs::metadata(format!("/proc/self/fd/{}", socket.as_raw_fd())).ok()?;
    let inode = file.ino().to_string();
    let version = if socket.local_addr().ok()?.is_ipv4() {
        ""
    } else {
        "6"
    };
    let table = std::fs::read_to_string(format!("/proc/self/net/udp{version}")).ok()?;
    let row = table
        .lines()
        .find(|row| row.split_whitespace().nth(9) == Some(&inode))?;
    row.split_whitespace().nth(12)?.parse().ok()
}

#[cfg(not(target_os = "linux"))]
fn kernel_drops(_: &UdpSocket) -> Option<u64> {
    None
}
