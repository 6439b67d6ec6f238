//! How time and memory grow with the data, and how reading scales with threads.

use std::process::Command;
use std::thread;
use std::time::Duration;

use yang_bench::{Race, envelope_options, median};
use yang_models::ietf_yp_notification::Envelope;
use yang_runtime::Document;

use crate::contenders::Entrants;
use crate::workloads::Workload;

const PEER: &str = "sonic-rs";
const TASKS: [&str; 3] = ["read JSON", "write JSON", "read and validate JSON"];

/// The worst growth of one workload over the tasks.
#[derive(Default)]
pub struct Growth {
    pub time: f64,
    pub memory: f64,
}

/// Compares ten times the data with the workload's smaller size: for us, with generated types and a
/// loaded schema, and for a peer, which shows what the caches and the allocator add.
pub fn growth(workload: &Workload, runs: usize) -> Option<[Growth; 2]> {
    let small = workload.scaling_from?;
    let wanted = |name: &str| {
        let (task, contender) = name.split_once(": ").expect("it has both");
        TASKS.contains(&task) && ["generated", "loaded", PEER].contains(&contender)
    };
    let mut races = [small, small * 10].map(|entries| {
        let mut entrants = Entrants::new(&wanted);
        (workload.enter)(&mut entrants, entries);
        entrants.race
    });
    let times: Vec<_> = (0..runs)
        .map(|_| {
            races
                .each_mut()
                .map(|race| race.run_within(Duration::from_millis(200)))
        })
        .collect();
    let mut both = <[Growth; 2]>::default();
    for (name, _) in races[0].contenders() {
        let is_peer = name.ends_with(PEER);
        let growth = &mut both[usize::from(is_peer)];
        let ratios = times
            .iter()
            .filter_map(|[small, large]| Some(large.get(name)? / small.get(name)?));
        growth.time = growth.time.max(median(ratios.collect()));
        if name.starts_with(if is_peer { "read" } else { "read and validate" }) {
            let [small, large] =
                [small, small * 10].map(|entries| peak_in_child(workload, entries, name));
            growth.memory = growth.memory.max(large / small);
        }
    }
    Some(both)
}

/// Asks a new process for [`peak`], as this one's heap has room left over.
fn peak_in_child(workload: &Workload, entries: u32, contender: &str) -> f64 {
    let output = Command::new(std::env::current_exe().expect("the program has a path"))
        .args(["peak", &format!("{}:{entries}", workload.name), contender])
        // glibc then returns what is freed, and a list that grows is moved without a copy.
        .envs([
            ("MALLOC_TRIM_THRESHOLD_", "0"),
            ("MALLOC_MMAP_THRESHOLD_", "65536"),
        ])
        .output()
        .expect("the program starts");
    String::from_utf8_lossy(&output.stdout)
        .trim()
        .parse()
        .expect("it prints a number")
}

/// The kilobytes by which `call` raises the resident memory, on Linux.
pub fn peak(call: &mut (dyn FnMut() + '_)) -> u64 {
    let status = |key: &str| -> u64 {
        let text = std::fs::read_to_string("/proc/self/status").expect("this is Linux");
        let line = text
            .lines()
            .find_map(|line| line.strip_prefix(key)?.strip_suffix("kB"));
        line.and_then(|size| size.trim().parse().ok())
            .expect("the status has it")
    };
    // The first call builds the tables' indexes. Then the heap's free room is used up, as it would hide a rise.
    call();
    let with_free_room = status("VmRSS:");
    while status("VmRSS:") < with_free_room + 256 {
        (0..1024).for_each(|_| std::mem::forget(std::hint::black_box(Box::new([1_u8; 56]))));
    }
    // This sets the highest mark back to the present size.
    std::fs::write("/proc/self/clear_refs", "5").expect("this is Linux");
    let before = status("VmRSS:");
    call();
    status("VmHWM:") - before
}

/// How many times as many small messages two threads read as one.
pub fn two_threads() -> f64 {
    let (options, [small, _]) = (envelope_options(), yang_bench::Workload::standard());
    let read = || Envelope::decode(small.json.as_bytes(), &options).expect("we read it");
    let on_threads = |threads: usize| {
        thread::scope(|scope| {
            for _ in 0..threads {
                scope.spawn(|| (0..5_000).for_each(|_| drop(std::hint::black_box(read()))));
            }
        });
    };
    let mut race = Race::default();
    race.add("one", || on_threads(1));
    race.add("two", || on_threads(2));
    let times = race.run();
    2.0 * times.get("one").expect("it ran") / times.get("two").expect("it ran")
}
