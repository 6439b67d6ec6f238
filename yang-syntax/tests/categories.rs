//! `src/pattern/categories.txt` has the general categories of Unicode: each run of characters, by
//! its first code point. `YANG_REGENERATE=1` makes this test write it anew from regex-syntax.

use std::{env, fs};

use regex_syntax::hir::{Class, HirKind};
use yang_syntax::pattern::Pattern;

const CATEGORIES: &str = "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po Zs Zl Zp \
                          Sm Sc Sk So Cc Cf Co Cn";

fn ranges(notation: &str) -> Vec<(char, char)> {
    match regex_syntax::parse(notation).unwrap().into_kind() {
        HirKind::Class(Class::Unicode(set)) => set
            .iter()
            .map(|range| (range.start(), range.end()))
            .collect(),
        HirKind::Literal(one) => {
            let text = std::str::from_utf8(&one.0).unwrap();
            text.chars().map(|only| (only, only)).collect()
        }
        other => panic!("{notation} is {other:?}"),
    }
}

#[test]
fn the_committed_categories_are_those_of_unicode() {
    let mut runs = Vec::new();
    for name in CATEGORIES.split(' ') {
        let ranges = ranges(&format!(r"\p{{gc={name}}}"));
        runs.extend(ranges.iter().map(|&(first, _)| (u32::from(first), name)));
    }
    runs.sort_unstable();
    let runs = Vec::from_iter(runs.iter().map(|(first, name)| format!("{name}{first:X}")));
    let expected: String = runs.chunks(100).map(|line| line.join(" ") + "\n").collect();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/pattern/categories.txt");
    if env::var_os("YANG_REGENERATE").is_some() {
        fs::write(path, &expected).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == expected,
        "run `YANG_REGENERATE=1 cargo test -p yang-syntax --test categories`"
    );
}

#[test]
fn sets_have_the_edges_that_another_library_gives_them() {
    for (xsd, notation) in [
        (r"\w", r"[^\p{P}\p{Z}\p{C}]"),
        (r"\D", r"\P{Nd}"),
        (r"\p{C}", r"\p{C}"),
        (r"[\p{L}\p{N}-[\p{Lu}a-f]]", r"[[\p{L}\p{N}]--[\p{Lu}a-f]]"),
        (r"[^\p{Co}\p{Zl}]", r"[^\p{Co}\p{Zl}]"),
    ] {
        let (pattern, ranges) = (Pattern::new(xsd).unwrap(), ranges(notation));
        let edges = ranges.iter().flat_map(|&(first, last)| {
            [
                ('\0'..first).next_back(),
                Some(first),
                Some(last),
                (last..=char::MAX).nth(1),
            ]
        });
        for edge in edges.flatten() {
            let expected = ranges
                .iter()
                .any(|&(first, last)| (first..=last).contains(&edge));
            assert_eq!(
                pattern.is_match(&edge.to_string()),
                expected,
                "{xsd} {edge:?}"
            );
        }
    }
}
