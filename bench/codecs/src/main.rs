//! Reading, writing and validating, beside the peers.

mod contenders;
#[cfg(feature = "libyang")]
mod libyang;
mod scaling;
mod tables;
mod variants;
mod workloads;

use std::process::ExitCode;
use std::time::Duration;

use contenders::Entrants;
use tables::Column;
use workloads::Workload;

const USAGE: &str = "\
codecs                                    all tables, by the median of five runs
codecs quick WORKLOADS [CONTENDERS]       one short run
codecs repeat WORKLOADS CONTENDERS COUNT  COUNT calls of each, inside the function `measured`, for a profiler
codecs peak WORKLOADS CONTENDERS          the kilobytes that one call takes

WORKLOADS   `all`, or names with commas between, each with an optional number of entries: counters,routes:2000
CONTENDERS  parts of names, with `|` between: 'write JSON: generated|read XML'";

const RUNS: usize = 5;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
    match run(&arguments) {
        Some(()) => ExitCode::SUCCESS,
        None => {
            let names: Vec<_> = workloads::ALL
                .iter()
                .map(|workload| workload.name)
                .collect();
            eprintln!("{USAGE}\n\nThe workloads are {}.", names.join(", "));
            ExitCode::from(2)
        }
    }
}

/// Gives nothing if the arguments are wrong.
fn run(arguments: &[&str]) -> Option<()> {
    let Some((command, rest)) = arguments.split_first() else {
        print_all();
        return Some(());
    };
    let chosen = choose(rest.first()?)?;
    let parts = rest.get(1).copied().unwrap_or_default();
    let wanted = |name: &str| parts.split('|').any(|part| name.contains(part));
    let mut columns = Vec::new();
    for (workload, entries) in chosen {
        let mut entrants = Entrants::new(&wanted);
        (workload.enter)(&mut entrants, entries);
        match (*command, &rest[1..]) {
            ("quick", [] | [_]) => {
                columns.push(measure(workload, entrants, 1, Duration::from_secs(1)))
            }
            ("repeat", [_, count]) => {
                for (name, call) in entrants.race.contenders() {
                    println!("{}, {name}", workload.name);
                    // The first call builds the tables' indexes.
                    call();
                    measured(call, count.parse().ok()?);
                }
            }
            ("peak", [_]) => entrants
                .race
                .contenders()
                .for_each(|(_, call)| println!("{}", scaling::peak(call))),
            _ => return None,
        }
    }
    if !columns.is_empty() {
        tables::print(&columns);
    }
    Some(())
}

/// The workloads that `list` names, each with its number of entries.
fn choose(list: &str) -> Option<Vec<(&'static Workload, u32)>> {
    if list == "all" {
        return Some(
            workloads::ALL
                .iter()
                .map(|workload| (workload, workload.entries))
                .collect(),
        );
    }
    let one = |item: &str| {
        let (name, entries) = item
            .split_once(':')
            .map_or((item, None), |(name, entries)| (name, Some(entries)));
        let workload = workloads::ALL
            .iter()
            .find(|workload| workload.name.eq_ignore_ascii_case(name))?;
        Some((
            workload,
            entries.map_or(Ok(workload.entries), str::parse).ok()?,
        ))
    };
    list.split(',').map(one).collect()
}

fn print_all() {
    if yang_bench::test_data("").is_none() || cfg!(not(openconfig)) {
        eprintln!("OpenConfig and the routers' messages need YANG_TEST_DATA, at build time too.");
    }
    let column = |workload: &Workload| {
        eprintln!("Measuring {}", workload.name);
        let mut entrants = Entrants::new(&|_| true);
        (workload.enter)(&mut entrants, workload.entries);
        let column = measure(workload, entrants, RUNS, Duration::from_secs(2));
        Column {
            growth: scaling::growth(workload, RUNS),
            ..column
        }
    };
    tables::print(&Vec::from_iter(workloads::ALL.iter().map(column)));
    println!(
        "\nTwo threads read {:.2} times as many small messages as one.",
        scaling::two_threads()
    );
}

fn measure(
    workload: &Workload,
    mut entrants: Entrants<'_>,
    runs: usize,
    budget: Duration,
) -> Column {
    Column {
        name: workload.name.into(),
        bytes: entrants.bytes,
        runs: (0..runs)
            .map(|_| entrants.race.run_within(budget))
            .collect(),
        growth: None,
    }
}

/// All that a profiler should count is below this function.
#[inline(never)]
fn measured(call: &mut (dyn FnMut() + '_), count: u32) {
    (0..count).for_each(|_| call());
}
