//! A collector that runs while the test goes on. The test is paced by its counters.

use std::fs;
use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream, UdpSocket};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use tempfile::NamedTempFile;
use yang_models::udp_notif::{MediaType, Splitter};

use crate::support::{Outcome, command, records};

/// Only a test that fails takes this long.
const PATIENCE: Duration = Duration::from_secs(240);
/// What the smallest usual socket buffer holds with room to spare.
const BURST: u64 = 32;

/// Gives `None` if patience runs out.
pub fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        match attempt() {
            None if start.elapsed() < PATIENCE => {
                sleep(Duration::from_millis(2).max(start.elapsed() / 20))
            }
            outcome => return outcome,
        }
    }
}

pub struct Running {
    pub process: Child,
    output: NamedTempFile,
    log: NamedTempFile,
    sent: u64,
    splitter: Splitter,
}

impl Running {
    pub fn start(arguments: &[&str]) -> Self {
        Self::start_with(arguments, |_| {})
    }

    pub fn listening(arguments: &[&str]) -> Self {
        Self::start(&[&["--listen", "127.0.0.1:0"], arguments].concat())
    }

    pub fn start_with(arguments: &[&str], adjust: impl FnOnce(&mut Command)) -> Self {
        let [output, log] = [(); 2].map(|()| NamedTempFile::new().unwrap());
        let mut command = command(&[arguments, &["--metrics", "127.0.0.1:0"]].concat());
        command
            .stdin(Stdio::piped())
            .stdout(output.reopen().unwrap())
            .stderr(log.reopen().unwrap());
        adjust(&mut command);
        Self {
            process: command.spawn().unwrap(),
            output,
            log,
            sent: 0,
            splitter: Splitter::new(7, 0),
        }
    }

    pub fn log(&self) -> String {
        fs::read_to_string(&self.log).unwrap()
    }

    fn address_after(&self, words: &str, index: usize) -> SocketAddr {
        let address = eventually(|| {
            let log = self.log();
            assert!(!log.contains("error: "), "{log}");
            log.split(words)
                .nth(index + 1)?
                .split_once([' ', '/'])?
                .0
                .parse()
                .ok()
        });
        address.unwrap_or_else(|| panic!("{}", self.log()))
    }

    pub fn address(&self, index: usize) -> SocketAddr {
        self.address_after("listening on ", index)
    }

    pub fn get(&self, path: &str) -> String {
        let mut server = TcpStream::connect(self.address_after("metrics at http://", 0)).unwrap();
        server
            .write_all(format!("GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n").as_bytes())
            .unwrap();
        let mut response = String::new();
        server.read_to_string(&mut response).unwrap();
        response
    }

    pub fn metric(&self, name: &str) -> u64 {
        let (page, name) = (self.get("/metrics"), format!("yang_collector_{name} "));
        let value = page
            .lines()
            .find_map(|line| line.strip_prefix(&name)?.parse().ok());
        value.unwrap_or_else(|| panic!("no {name} in {page}"))
    }

    #[track_caller]
    pub fn wait_for(&self, name: &str, least: u64) {
        let reached = eventually(|| (self.metric(name) >= least).then_some(()));
        assert!(
            reached.is_some(),
            "{name} stays below {least}\n{}\n{}",
            self.get("/metrics"),
            self.log()
        );
    }

    pub fn send_from(&mut self, socket: &UdpSocket, target: SocketAddr, datagram: &[u8]) {
        socket.send_to(datagram, target).unwrap();
        self.sent += 1;
        if self.sent.is_multiple_of(BURST) {
            self.wait_for("datagrams_total", self.sent);
        }
    }

    pub fn send(&mut self, messages: impl IntoIterator<Item = String>) {
        let (socket, target) = (UdpSocket::bind("127.0.0.1:0").unwrap(), self.address(0));
        for message in messages {
            for datagram in self
                .splitter
                .split(MediaType::Json, message.as_bytes())
                .unwrap()
            {
                self.send_from(&socket, target, &datagram);
            }
        }
        self.wait_for("datagrams_total", self.sent);
    }

    pub fn signal(&self, name: &str) {
        let script = format!("kill -{name} {}", self.process.id());
        assert!(
            Command::new("sh")
                .args(["-c", &script])
                .status()
                .unwrap()
                .success()
        );
    }

    /// A line of the kernel's report on the process, such as `VmHWM`.
    #[cfg(target_os = "linux")]
    pub fn status(&self, name: &str) -> String {
        let report = fs::read_to_string(format!("/proc/{}/status", self.process.id())).unwrap();
        let line = report.lines().find(|line| line.starts_with(name)).unwrap();
        line.split_whitespace().nth(1).unwrap().into()
    }

    pub fn terminate(self) -> Outcome {
        self.wait_for("datagrams_total", self.sent);
        self.signal("TERM");
        self.wait()
    }

    pub fn wait(mut self) -> Outcome {
        let status = eventually(|| self.process.try_wait().unwrap());
        Outcome {
            status: status
                .unwrap_or_else(|| panic!("it does not end\n{}", self.log()))
                .code(),
            records: records(&fs::read_to_string(&self.output).unwrap()),
            log: self.log(),
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
