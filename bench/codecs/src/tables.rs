//! The results, as Markdown for docs/performance.md.

use yang_bench::{Times, median};

use crate::scaling::Growth;

/// A task, a peer, and how many times as fast as that we must be on every workload.
const ROWS: &[(&str, &str, Option<f64>)] = &[
    ("read JSON", "sonic-rs", Some(1.2)),
    ("read JSON", "serde_json", None),
    ("read JSON", "libyang", Some(20.0)),
    ("write JSON", "sonic-rs", Some(1.2)),
    ("write JSON", "serde_json", None),
    ("write JSON", "libyang", None),
    ("write JSON, payload kept raw", "sonic-rs", None),
    ("read XML", "quick-xml", Some(5.0)),
    ("read XML", "libyang", None),
    ("write XML", "quick-xml", Some(4.5)),
    ("write XML", "libyang", None),
    ("read CBOR", "ciborium", Some(3.0)),
    ("write CBOR", "ciborium", Some(1.2)),
    ("read through serde_json", "serde's derive", Some(0.7)),
    ("write through serde_json", "serde's derive", Some(0.7)),
    ("read and validate JSON", "libyang", Some(10.0)),
];

/// What was measured on one workload.
pub struct Column {
    pub name: String,
    /// The size in JSON.
    pub bytes: usize,
    pub runs: Vec<Times>,
    pub growth: Option<[Growth; 2]>,
}

impl Column {
    /// The median over the runs of one contender's time divided by another's.
    fn ratio(&self, above: &str, below: &str) -> Option<f64> {
        let ratios = self
            .runs
            .iter()
            .map(|times| Some(times.get(above)? / times.get(below)?));
        ratios.collect::<Option<_>>().map(median)
    }

    fn microseconds(&self, name: &str) -> Option<f64> {
        self.runs
            .iter()
            .map(|times| times.get(name))
            .collect::<Option<_>>()
            .map(median)
    }
}

fn figure(value: Option<f64>) -> String {
    match value {
        None => String::new(),
        Some(value @ ..10.0) => format!("{value:.2}"),
        Some(value @ ..100.0) => format!("{value:.1}"),
        Some(value) => format!("{value:.0}"),
    }
}

fn header(before: &[&str], columns: &[Column], after: &[&str]) {
    let names = columns.iter().map(|column| column.name.as_str());
    let cells: Vec<_> = before
        .iter()
        .copied()
        .chain(names)
        .chain(after.iter().copied())
        .collect();
    println!("| {} |\n|{}", cells.join(" | "), "---|".repeat(cells.len()));
}

/// Prints a row, unless it has no figure.
fn row(label: &str, figures: impl Iterator<Item = Option<f64>>, end: impl Fn(&[f64]) -> String) {
    let figures: Vec<_> = figures.collect();
    let present: Vec<_> = figures.iter().flatten().copied().collect();
    if !present.is_empty() {
        let cells: Vec<_> = figures.into_iter().map(figure).collect();
        println!("| {label} | {} |{}", cells.join(" | "), end(&present));
    }
}

pub fn print(columns: &[Column]) {
    for (ours, title) in [
        ("generated", "Generated types"),
        ("loaded", "Loaded schemas"),
    ] {
        println!("{title}, times as fast as the peer:\n");
        let after = ["worst", "goal"];
        header(
            &["task", "peer"],
            columns,
            &after[..if ours == "generated" { 2 } else { 1 }],
        );
        for (task, peer, goal) in ROWS {
            let ratios = columns
                .iter()
                .map(|column| column.ratio(&format!("{task}: {peer}"), &format!("{task}: {ours}")));
            row(&format!("{task} | {peer}"), ratios, |ratios| {
                let worst = figure(ratios.iter().copied().reduce(f64::min));
                match ours {
                    "generated" => format!(
                        " **{worst}** | {} |",
                        goal.map(|goal| goal.to_string()).unwrap_or_default()
                    ),
                    _ => format!(" **{worst}** |"),
                }
            });
        }
        println!();
    }

    println!("Sizes, our own times with generated types, and growth:\n");
    header(&[""], columns, &[]);
    let plain_row = |label: &str, figure: &dyn Fn(&Column) -> Option<f64>| {
        row(label, columns.iter().map(figure), |_| String::new());
    };
    plain_row("kB of JSON", &|column| Some(column.bytes as f64 / 1e3));
    for task in ["read JSON", "write JSON"] {
        plain_row(&format!("{task}, µs"), &|column| {
            column.microseconds(&format!("{task}: generated"))
        });
    }
    for (index, whose) in ["", " for sonic-rs"].into_iter().enumerate() {
        plain_row(
            &format!("ten times the data{whose}: times the time"),
            &|column| Some(column.growth.as_ref()?[index].time),
        );
        plain_row(
            &format!("ten times the data{whose}: times the memory"),
            &|column| Some(column.growth.as_ref()?[index].memory),
        );
    }
    for (task, plain) in crate::variants::ALL {
        plain_row(&format!("{task}: times the plain form's time"), &|column| {
            column.ratio(
                &format!("{task}: generated"),
                &format!("{plain}: generated"),
            )
        });
    }
}
