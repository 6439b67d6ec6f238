//! The collector on the messages of real routers, beside its peers. It needs Linux, two cores, and
//! the reference data in `YANG_TEST_DATA`. An argument `table` or `loopback` picks one half.

mod collector;
#[cfg(feature = "libyang")]
mod libyang;
mod loopback;
#[cfg(feature = "netgauze")]
mod netgauze;
mod workload;

use std::process::ExitCode;
use std::time::Duration;

use collector::Setup;
use workload::{Message, Routers};

/// Each figure is the median of this many turns, which the contenders take alternately.
const TURNS: usize = 3;

/// Something that gives the time of one pass over the same messages.
type Contender<'c> = Box<dyn FnMut() -> Duration + 'c>;

fn race<const N: usize>(mut contenders: [Contender<'_>; N]) -> [f64; N] {
    let turns = [(); TURNS].map(|()| {
        contenders
            .each_mut()
            .map(|contender| contender().as_secs_f64())
    });
    std::array::from_fn(|index| {
        let mut times = turns.map(|turn| turn[index]);
        times.sort_by(f64::total_cmp);
        times[TURNS / 2]
    })
}

/// A peer works in this process, on one core, with its input in memory.
#[cfg_attr(not(any(feature = "libyang", feature = "netgauze")), expect(dead_code))]
fn peer<'c>(mut pass: impl FnMut() + 'c) -> Contender<'c> {
    Box::new(move || {
        collector::on_cores(1, || {
            let used = || collector::cpu_time(std::process::id());
            let (start, mut passes) = (used(), 0);
            while used() - start < Duration::from_secs(1) {
                pass();
                passes += 1;
            }
            (used() - start) / passes
        })
    })
}

fn print_row(name: &str, messages: &[&Message], [ours, theirs]: [f64; 2]) {
    let megabytes = messages
        .iter()
        .map(|message| message.payload.len())
        .sum::<usize>() as f64
        / 1e6;
    let count = messages.len();
    let speed = |time: f64| format!("{:.0}/s, {:.0} MB/s", count as f64 / time, megabytes / time);
    println!(
        "| {name} | {count} | {} | {} | {:.2} |",
        speed(ours),
        speed(theirs),
        theirs / ours
    );
}

fn table(routers: &Routers) {
    let all = Vec::from_iter(&routers.messages);
    let ours = |messages: &[&Message], setup: Setup| collector::replaying(routers, messages, setup);
    let [raw, typed] = [false, true].map(|is_typed| Setup {
        is_typed,
        cores: 1,
        counts_cpu_time: true,
    });
    println!("| | messages | the collector | beside | ratio |\n|---|---|---|---|---|");
    #[cfg(feature = "netgauze")]
    {
        let (messages, pass) = netgauze::prepare(&all);
        print_row(
            "no modules, beside netgauze",
            &messages,
            race([ours(&messages, raw), peer(pass)]),
        );
    }
    #[cfg(feature = "libyang")]
    {
        let contexts = libyang::contexts(routers);
        let (messages, pass) = libyang::prepare(&all, &contexts);
        print_row(
            "typed, beside libyang",
            &messages,
            race([ours(&messages, typed), peer(pass)]),
        );
    }
    for (name, setup) in [("no modules", raw), ("typed", typed)] {
        let times = race([2, 1].map(|cores| {
            ours(
                &all,
                Setup {
                    cores,
                    counts_cpu_time: false,
                    ..setup
                },
            )
        }));
        print_row(&format!("{name}, two cores beside one"), &all, times);
    }
}

fn main() -> ExitCode {
    let half = std::env::args().nth(1);
    if half.as_deref() == Some(collector::NAME) {
        return yang_collector::run(std::env::args_os().skip(1));
    }
    let routers = Routers::read();
    if half.as_deref() != Some("loopback") {
        table(&routers);
    }
    if half.as_deref() != Some("table") {
        loopback::print_rates(&routers);
    }
    ExitCode::SUCCESS
}
