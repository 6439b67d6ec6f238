//! Reading and writing, beside the peers. An argument keeps only the contenders with it in their name.

mod by_hand;
mod contenders;
#[cfg(feature = "libyang")]
mod libyang;
mod loaded;
mod routers;
mod scaling;

use yang_bench::{Race, Times, Workload};

/// A task, a peer, and how many times as fast as that we must be.
const GOALS: &[(&str, &str, Option<f64>)] = &[
    ("read JSON", "sonic-rs", Some(1.0)),
    ("read JSON", "serde_json", None),
    ("read JSON", "libyang", Some(20.0)),
    ("write JSON", "sonic-rs", None),
    ("write JSON", "serde_json", Some(1.2)),
    ("write JSON", "libyang", Some(12.0)),
    ("read XML", "quick-xml", Some(2.0)),
    ("read XML", "libyang", Some(6.0)),
    ("write XML", "quick-xml", Some(4.0)),
    ("write XML", "libyang", None),
    ("read CBOR", "ciborium", Some(3.0)),
    ("write CBOR", "ciborium", Some(1.0)),
    ("read and validate JSON", "libyang", Some(10.0)),
    ("read JSON, payload raw", "serde_json skipping", Some(1.0)),
];

/// Our own tasks that are compared with each other.
const VARIANTS: &[(&str, &str)] = &[
    ("read JSON, as a Message", "read JSON"),
    ("read CBOR, SIDs", "read CBOR"),
    ("write CBOR, SIDs", "write CBOR"),
    ("read JSON, shuffled", "read JSON"),
    ("read CBOR, shuffled", "read CBOR"),
    ("read JSON, indented", "read JSON"),
    ("read XML, indented", "read XML"),
];

fn main() {
    let only = std::env::args().nth(1);
    let times =
        Workload::standard().map(|load| measure(&load, only.as_deref().unwrap_or_default()));
    if only.is_some() {
        for ((name, small), (_, large)) in times[0].iter().zip(times[1].iter()) {
            println!("{name:46} {small:8.3} {large:8.1} µs");
        }
        return;
    }
    print_goals(&times);
    print_variants(&times);
    loaded::print(&times);
    routers::print();
    scaling::print();
}

fn measure(load: &Workload, only: &str) -> Times {
    let envelope = contenders::typed(&load.json);
    #[cfg(feature = "libyang")]
    let context = libyang::context();
    let mut race = Race::default();
    contenders::enter_us(&mut race, load, &envelope);
    contenders::enter_serde(&mut race, load, &envelope);
    loaded::enter(&mut race, load, &envelope);
    #[cfg(feature = "libyang")]
    libyang::enter(&mut race, &context, yang_bench::payload(&envelope));
    race.only(only);
    race.run()
}

fn print_goals([small, large]: &[Times; 2]) {
    println!("| task | peer | small | large | goal | our µs, small | our µs, large |");
    println!("|---|---|---|---|---|---|---|");
    for (task, peer, goal) in GOALS {
        let pair = |times: &Times| {
            times
                .get(&format!("{task}: us"))
                .zip(times.get(&format!("{task}: {peer}")))
        };
        let Some(((us_small, peer_small), (us_large, peer_large))) = pair(small).zip(pair(large))
        else {
            continue;
        };
        let (small, large) = (peer_small / us_small, peer_large / us_large);
        let goal = goal.map_or(String::new(), |goal| format!("{goal} ×"));
        println!(
            "| {task} | {peer} | {small:.2} × | {large:.2} × | {goal} | {us_small:.2} | {us_large:.0} |"
        );
    }
}

fn print_variants(times: &[Times; 2]) {
    println!("\n| task | time beside | small | large |\n|---|---|---|---|");
    for (task, plain) in VARIANTS {
        let ours = |times: &Times, task| times.get(&format!("{task}: us")).expect("it ran");
        let [small, large] = times
            .each_ref()
            .map(|times| ours(times, task) / ours(times, plain));
        println!("| {task} | {plain} | {small:.2} | {large:.2} |");
    }
}
