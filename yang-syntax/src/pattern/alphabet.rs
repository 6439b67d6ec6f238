//! Shrinks Unicode to the few characters that a pattern can tell apart.
//!
//! An automaton for `[\p{L}\p{N}]{1,64}` over UTF-8 has tens of thousands of states. But the
//! pattern knows only two kinds of non-ASCII character, so one stand-in for each kind will do.

use std::collections::{BTreeSet, HashMap};

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

const FIRST_NON_ASCII: char = '\u{80}';

type Ranges = Vec<(char, char)>;

pub(super) struct Alphabet {
    /// The start of each run of non-ASCII characters that are treated alike, and its stand-in.
    runs: Box<[(char, char)]>,
    /// ASCII and the stand-ins.
    kept: ClassUnicode,
}

impl Alphabet {
    pub(super) fn new(hir: &Hir) -> Alphabet {
        let mut sets = BTreeSet::new();
        collect_sets(hir, &mut sets);
        let edges = sets.iter().flatten().flat_map(|&(first, last)| {
            [Some(first), (last..=char::MAX).nth(1)]
                .into_iter()
                .flatten()
        });
        let mut starts: Vec<char> = edges.chain([FIRST_NON_ASCII]).collect();
        starts.sort_unstable();
        starts.dedup();

        // Each set splits every kind into the runs inside it and those outside.
        let mut kinds = vec![0_usize; starts.len()];
        let mut count = 0;
        for set in &sets {
            let mut inside = HashMap::new();
            for &(first, last) in set {
                let from = starts.partition_point(|&start| start < first);
                let to = starts.partition_point(|&start| start <= last);
                for kind in &mut kinds[from..to] {
                    *kind = *inside.entry(*kind).or_insert_with(|| {
                        count += 1;
                        count
                    });
                }
            }
        }

        let mut stand_ins = HashMap::new();
        let runs = (starts.iter().zip(kinds))
            .map(|(&start, kind)| (start, *stand_ins.entry(kind).or_insert(start)))
            .collect();
        let singles = stand_ins
            .values()
            .map(|&one| ClassUnicodeRange::new(one, one));
        let kept = ClassUnicode::new(singles.chain([ClassUnicodeRange::new('\0', '\x7F')]));
        Alphabet { runs, kept }
    }

    pub(super) fn stand_in(&self, character: char) -> char {
        match self.runs.partition_point(|run| run.0 <= character) {
            0 => character,
            after => self.runs[after - 1].1,
        }
    }

    /// The same pattern, for text in which each character is replaced by its stand-in.
    pub(super) fn reduce(&self, hir: &Hir) -> Hir {
        let all = |parts: &[Hir]| parts.iter().map(|part| self.reduce(part)).collect();
        match hir.kind() {
            HirKind::Class(Class::Unicode(set)) => {
                let mut set = set.clone();
                set.intersect(&self.kept);
                Hir::class(Class::Unicode(set))
            }
            HirKind::Repetition(repeat) => Hir::repetition(Repetition {
                sub: Box::new(self.reduce(&repeat.sub)),
                ..*repeat
            }),
            HirKind::Concat(parts) => Hir::concat(all(parts)),
            HirKind::Alternation(parts) => Hir::alternation(all(parts)),
            // A literal character is a kind of its own, and so its own stand-in.
            _ => hir.clone(),
        }
    }
}

/// Gathers the non-ASCII part of every set and literal character.
fn collect_sets(hir: &Hir, sets: &mut BTreeSet<Ranges>) {
    match hir.kind() {
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            let wide = text.chars().filter(|one| !one.is_ascii());
            sets.extend(wide.map(|one| vec![(one, one)]));
        }
        HirKind::Class(Class::Unicode(set)) => {
            let wide = set.iter().filter(|range| !range.end().is_ascii());
            sets.insert(
                wide.map(|range| (range.start().max(FIRST_NON_ASCII), range.end()))
                    .collect(),
            );
        }
        other => other.subs().iter().for_each(|sub| collect_sets(sub, sets)),
    }
}
