//! Runs the collector as a process, which is this program under another name.

use std::io::{BufRead, BufReader, Lines, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::process::{Child, ChildStderr, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};

use crate::Contender;
use crate::workload::{Message, Routers};

pub const NAME: &str = "yang-collector";

/// The passes after which a collector has loaded all modules that it needs.
const WARM_UP: usize = 2;

#[derive(Clone, Copy)]
pub struct Setup {
    pub is_typed: bool,
    pub cores: usize,
    /// On one core the two are the same, unless the machine has other work.
    pub counts_cpu_time: bool,
}

/// What all threads of a process have used, also once it has ended.
pub fn cpu_time(process: u32) -> Duration {
    let report = std::fs::read_to_string(format!("/proc/{process}/stat")).unwrap();
    let user_and_system = report
        .rsplit_once(')')
        .unwrap()
        .1
        .split_whitespace()
        .skip(11)
        .take(2);
    user_and_system
        .map(|ticks| Duration::from_millis(10) * ticks.parse().unwrap())
        .sum()
}

/// Keeps this thread to so many cores during `work`, and the processes that it starts for good.
pub fn on_cores<T>(count: usize, work: impl FnOnce() -> T) -> T {
    let (all, mut some) = (sched_getaffinity(None).unwrap(), CpuSet::new());
    let cores = (0..CpuSet::MAX_CPU).filter(|&core| all.is_set(core));
    cores.take(count).for_each(|core| some.set(core));
    assert_eq!(some.count() as usize, count, "there are enough cores");
    sched_setaffinity(None, &some).unwrap();
    let outcome = work();
    sched_setaffinity(None, &all).unwrap();
    outcome
}

pub struct Collector {
    process: Child,
    log: Lines<BufReader<ChildStderr>>,
    metrics: Option<SocketAddr>,
}

impl Collector {
    pub fn start(routers: &Routers, setup: Setup, arguments: &[&str]) -> Self {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command
            .args([NAME, "--metrics", "127.0.0.1:0", "--output", "/dev/null"])
            .args(arguments);
        if setup.is_typed {
            command.arg("--config").arg(routers.config());
        }
        let mut process = on_cores(setup.cores, || {
            command.stderr(Stdio::piped()).spawn().unwrap()
        });
        let log = BufReader::new(process.stderr.take().unwrap()).lines();
        let mut collector = Self {
            process,
            log,
            metrics: None,
        };
        collector.metrics = Some(collector.address_after("metrics at http://"));
        collector
    }

    /// The address in the next line of the log that starts with `words`.
    pub fn address_after(&mut self, words: &str) -> SocketAddr {
        let rest = self
            .log
            .find_map(|line| Some(line.ok()?.strip_prefix(words)?.to_owned()));
        rest.expect(words)
            .split([' ', '/'])
            .next()
            .unwrap()
            .parse()
            .unwrap()
    }

    pub fn metric(&self, name: &str) -> usize {
        let (mut server, mut page) = (
            TcpStream::connect(self.metrics.unwrap()).unwrap(),
            String::new(),
        );
        server.write_all(b"GET /metrics HTTP/1.0\r\n\r\n").unwrap();
        server.read_to_string(&mut page).unwrap();
        let name = format!("yang_collector_{name} ");
        page.lines()
            .find_map(|line| line.strip_prefix(&name)?.parse().ok())
            .unwrap()
    }

    pub fn delivered(&self) -> usize {
        self.metric("records_delivered_total")
    }

    pub fn peak_mebibytes(&self) -> usize {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", self.process.id())).unwrap();
        let line = status
            .lines()
            .find(|line| line.starts_with("VmHWM"))
            .unwrap();
        line.split_whitespace()
            .nth(1)
            .unwrap()
            .parse::<usize>()
            .unwrap()
            >> 10
    }
}

impl Drop for Collector {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// Times `--pcap` from the end of the warm-up to the summary.
pub fn replaying<'c>(routers: &'c Routers, messages: &[&Message], setup: Setup) -> Contender<'c> {
    let bytes: usize = messages.iter().map(|message| message.payload.len()).sum();
    let passes = if setup.is_typed {
        200_000_000
    } else {
        600_000_000
    } / bytes;
    let (capture, count) = (routers.capture(messages, passes), messages.len());
    Box::new(move || {
        let mut collector = Collector::start(
            routers,
            setup,
            &["--pcap", capture.path().to_str().unwrap()],
        );
        let process = collector.process.id();
        let (before, start, used) = loop {
            let delivered = collector.delivered();
            if delivered >= WARM_UP * count {
                break (delivered, Instant::now(), cpu_time(process));
            }
            sleep(Duration::from_millis(5));
        };
        let last = collector
            .log
            .find(|line| line.as_ref().unwrap().starts_with("output:"));
        let time = if setup.counts_cpu_time {
            cpu_time(process) - used
        } else {
            start.elapsed()
        };
        assert!(
            last.unwrap()
                .unwrap()
                .ends_with(&format!(" {} delivered", passes * count))
        );
        time.mul_f64(count as f64 / (passes * count - before) as f64)
    })
}
