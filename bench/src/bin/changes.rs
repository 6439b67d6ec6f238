//! How diff, apply and edit-config grow with the tree: 100,000 list entries beside 10,000, in one run.

use std::hint::black_box;
use std::time::{Duration, Instant};

use yang_runtime::{
    Change, Changes, ConfigEdit, Document, Extra, List, Module, NodeValue, Result, Yang, diff,
};

static BENCH: Module = Module::new("bench", "urn:bench");

#[derive(Clone, Yang)]
#[yang(module = BENCH, container = "rules")]
struct Rules {
    #[yang(leaf = "mode")]
    mode: Option<String>,
    #[yang(leaf = "minutes", when(xpath = "../mode = 'timed'"))]
    minutes: Option<u8>,
    #[yang(leaf = "next")]
    next: Option<String>,
    #[yang(
        leaf = "chain",
        when(xpath = "../rule[name = current()/../next]/permit")
    )]
    chain: Option<bool>,
    #[yang(list = "rule", ordered_by_user)]
    rule: List<Rule>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = BENCH, keys = "name")]
struct Rule {
    #[yang(leaf = "name")]
    name: String,
    #[yang(leaf = "port")]
    port: Option<u16>,
    #[yang(leaf = "permit")]
    permit: Option<bool>,
    #[yang(leaf = "hits")]
    hits: Option<u64>,
    #[yang(leaf = "log", when(xpath = "../port != 9"))]
    log: Option<bool>,
    #[yang(list = "host", ordered_by_user)]
    host: List<Host>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = BENCH, keys = "id")]
struct Host {
    #[yang(leaf = "id")]
    id: u8,
    extra: Extra,
}

const SIZES: [usize; 2] = [10_000, 100_000];
const ROUNDS: usize = 15;

fn rules(numbers: impl Iterator<Item = usize>, hits: impl Fn(usize) -> u64) -> Rules {
    let rule = |number: usize| Rule {
        port: Some(number as u16),
        permit: Some(number.is_multiple_of(3)),
        hits: Some(hits(number)),
        log: (number as u16 != 9).then_some(true),
        ..Rule::new(format!("rule-{number}"))
    };
    Rules {
        rule: numbers.map(rule).collect(),
        ..Rules::default()
    }
}

fn plain(size: usize) -> Rules {
    rules(0..size, |_| 0)
}

/// A tenth of the entries gone, and the rest in reverse.
fn upended(size: usize) -> Rules {
    rules((0..size).rev().filter(|number| number % 10 != 0), |_| 0)
}

type Run = Box<dyn FnMut() -> Result<Duration>>;

fn diffing(old: Rules, new: Rules) -> Run {
    Box::new(move || {
        let start = Instant::now();
        let changes = black_box(diff(&old, &new));
        let elapsed = start.elapsed();
        assert!(!changes.is_empty());
        Ok(elapsed)
    })
}

fn one_leaf(size: usize) -> Result<Run> {
    const REPEATS: u32 = 1000;
    let path = format!("/bench:rules/rule=rule-{}/hits", size / 2).parse()?;
    let changes = Changes::from([Change::replace(path, NodeValue::leaf(1u64))]);
    let mut tree = plain(size);
    Ok(Box::new(move || {
        let start = Instant::now();
        (0..REPEATS).try_for_each(|_| changes.apply(black_box(&mut tree)))?;
        let elapsed = start.elapsed() / REPEATS;
        assert_eq!(tree.get_at(changes[0].path())?.as_ref(), changes[0].value());
        Ok(elapsed)
    }))
}

/// Applies edits in turn, of which the last undoes the others. `RULE` in them starts an entry in
/// the middle of the list. Every entry has a `when` that they cannot affect.
fn editing(size: usize, repeats: u32, contents: [&str; 2]) -> Result<Run> {
    const PREFIXES: &str = r#"xmlns="urn:bench" xmlns:y="urn:ietf:params:xml:ns:yang:1"
        xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0""#;
    let (mut tree, rule) = (plain(size), format!("<rule><name>rule-{}</name>", size / 2));
    let read = |content: &str| {
        let content = content.replace("RULE", &rule);
        ConfigEdit::from_xml(&tree, format!("<rules {PREFIXES}>{content}</rules>"))
    };
    let edits = [read(contents[0])?, read(contents[1])?];
    edits[0].apply(&mut tree)?;
    assert!(tree != plain(size));
    edits[1].apply(&mut tree)?;
    assert!(tree == plain(size));
    Ok(Box::new(move || {
        let start = Instant::now();
        let mut turns = edits.iter().cycle().take(2 * repeats as usize);
        turns.try_for_each(|edit| edit.apply(black_box(&mut tree)))?;
        Ok(start.elapsed() / (2 * repeats))
    }))
}

const SMALL_EDITS: [(&str, [&str; 2]); 5] = [
    (
        "edit, one leaf",
        ["RULE<hits>1</hits></rule>", "RULE<hits>0</hits></rule>"],
    ),
    (
        "edit, a `when` turns false",
        [
            "<mode>timed</mode><minutes>5</minutes>",
            "<mode nc:operation='delete'/>",
        ],
    ),
    (
        "edit, a `when` looks an entry up",
        [
            "<next>rule-3</next><chain>true</chain>",
            "<chain nc:operation='delete'/><next nc:operation='delete'/>",
        ],
    ),
    (
        "edit, entries of a short list",
        [
            "RULE<host><id>1</id></host><host y:insert='first'><id>2</id></host></rule>",
            "RULE<host nc:operation='delete'><id>1</id></host>\
             <host nc:operation='delete'><id>2</id></host></rule>",
        ],
    ),
    (
        "edit, the end of the long list",
        [
            "<rule nc:operation='create'><name>new</name><port>1</port></rule>",
            "<rule nc:operation='delete'><name>new</name></rule>",
        ],
    ),
];

/// All later entries have to move up or down.
const AT_THE_START: [&str; 2] = [
    "<rule y:insert='first'><name>new</name></rule>",
    "<rule nc:operation='delete'><name>new</name></rule>",
];

fn upending(size: usize) -> Run {
    let (old, new) = (plain(size), upended(size));
    let changes = diff(&old, &new);
    Box::new(move || {
        let mut tree = old.clone();
        let start = Instant::now();
        changes.apply(&mut tree)?;
        let elapsed = start.elapsed();
        assert!(tree == new);
        Ok(elapsed)
    })
}

/// Prints the best time of each size. They take turns, so that a busy machine slows both alike.
fn report(name: &str, prepare: impl Fn(usize) -> Result<Run>) -> Result<()> {
    let mut runs = [prepare(SIZES[0])?, prepare(SIZES[1])?];
    let mut best = [Duration::MAX; 2];
    for _ in 0..ROUNDS {
        for (run, best) in runs.iter_mut().zip(&mut best) {
            *best = run()?.min(*best);
        }
    }
    let [small, large] = best;
    let ratio = large.as_secs_f64() / small.as_secs_f64();
    println!("{name:<36}{small:>12.2?}{large:>12.2?}{ratio:>8.1}");
    Ok(())
}

fn main() -> Result<()> {
    println!(
        "{:<36}{:>12}{:>12}{:>8}",
        "entries", SIZES[0], SIZES[1], "ratio"
    );
    report("diff, 1% of the entries changed", |size| {
        let changed = rules(0..size, |number| u64::from(number % 100 == 0));
        Ok(diffing(plain(size), changed))
    })?;
    report("diff, all moved or deleted", |size| {
        Ok(diffing(plain(size), upended(size)))
    })?;
    report("apply, one leaf", one_leaf)?;
    report("apply, all moved or deleted", |size| Ok(upending(size)))?;
    for (name, contents) in SMALL_EDITS {
        report(name, |size| editing(size, 50, contents))?;
    }
    report("edit, the start of the long list", |size| {
        editing(size, 1, AT_THE_START)
    })
}
