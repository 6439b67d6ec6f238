//! Runs a pattern: a transition table where that is small, else a general engine.

use std::collections::HashMap;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind, meta};
use regex_syntax::hir::{Hir, Look};

use super::alphabet::Alphabet;

/// Bytes that a DFA may take.
const DFA_LIMIT: usize = 1 << 20;
/// Bytes that its NFA and the sets of NFA states may take. The time to make it grows with these,
/// and a pattern in `re-match()` can come from a peer.
const WORK_LIMIT: usize = 1 << 17;

pub(super) struct Matcher {
    alphabet: Alphabet,
    engine: Engine,
}

enum Engine {
    Table(Box<Table>),
    General(meta::Regex),
}

impl Matcher {
    #[cold]
    pub(super) fn new(hir: &Hir) -> Matcher {
        let alphabet = Alphabet::new(hir);
        let reduced = alphabet.reduce(hir);
        let engine = match Table::new(&reduced) {
            Some(table) => Engine::Table(Box::new(table)),
            None => Engine::General(general(reduced)),
        };
        Matcher { alphabet, engine }
    }

    #[inline]
    pub(super) fn is_match(&self, text: &str) -> bool {
        if text.is_ascii() {
            self.run(text)
        } else {
            self.run_with_stand_ins(text)
        }
    }

    #[inline(never)]
    fn run_with_stand_ins(&self, text: &str) -> bool {
        let stand_ins = text.chars().map(|one| self.alphabet.stand_in(one));
        self.run(&stand_ins.collect::<String>())
    }

    /// Matches text that is ASCII, or stands in for other text.
    #[inline]
    pub(super) fn run(&self, text: &str) -> bool {
        match &self.engine {
            Engine::Table(table) => table.accepts(text.as_bytes()),
            Engine::General(regex) => regex.is_match(text),
        }
    }
}

fn general(hir: Hir) -> meta::Regex {
    let whole = Hir::concat(vec![Hir::look(Look::Start), hir, Hir::look(Look::End)]);
    let config = meta::Config::new()
        .nfa_size_limit(None)
        .dfa(false)
        .onepass(false);
    meta::Builder::new()
        .configure(config)
        .build_from_hir(&whole)
        .expect("only size can fail a build, and the parser bounds it")
}

/// A DFA. A state is the offset of its row, whose first cell says whether it accepts.
struct Table {
    columns: [u16; 256],
    cells: Box<[u32]>,
    /// The row from which nothing is accepted. Past all rows if there is none.
    dead: usize,
}

impl Table {
    fn new(hir: &Hir) -> Option<Table> {
        let nfa = thompson::Config::new()
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(WORK_LIMIT));
        let nfa = thompson::Compiler::new()
            .configure(nfa)
            .build_from_hir(hir)
            .ok()?;
        let config = dense::Config::new()
            .match_kind(MatchKind::All)
            .start_kind(StartKind::Anchored)
            .accelerate(false)
            .dfa_size_limit(Some(DFA_LIMIT))
            .determinize_size_limit(Some(WORK_LIMIT));
        let dfa = dense::Builder::new()
            .configure(config)
            .build_from_nfa(&nfa)
            .ok()?;

        let classes = dfa.byte_classes();
        let columns = std::array::from_fn(|byte| u16::from(classes.get(byte as u8)) + 1);
        let mut samples: Vec<u8> = (0..=u8::MAX).collect();
        samples.dedup_by_key(|byte| classes.get(*byte));
        let width = samples.len() + 1;

        let first = dfa
            .start_state(&start::Config::new().anchored(Anchored::Yes))
            .ok()?;
        let mut states = vec![first];
        let mut rows = HashMap::from([(first, 0)]);
        let mut cells = Vec::new();
        while let Some(&state) = states.get(cells.len() / width) {
            cells.push(u32::from(dfa.is_match_state(dfa.next_eoi_state(state))));
            for &byte in &samples {
                let next = dfa.next_state(state, byte);
                let row = *rows.entry(next).or_insert_with(|| {
                    states.push(next);
                    (states.len() - 1) * width
                });
                cells.push(u32::try_from(row).ok()?);
            }
        }
        Some(Table {
            dead: states
                .iter()
                .position(|&state| dfa.is_dead_state(state))
                .map_or(usize::MAX, |at| at * width),
            columns,
            cells: cells.into(),
        })
    }

    #[inline]
    fn accepts(&self, text: &[u8]) -> bool {
        let step = |row: usize, byte: &u8| {
            self.cells[row + usize::from(self.columns[usize::from(*byte)])] as usize
        };
        let (fours, rest) = text.as_chunks::<4>();
        let mut row = 0;
        for four in fours {
            row = four.iter().fold(row, step);
            if row == self.dead {
                return false;
            }
        }
        let row = rest.iter().fold(row, step);
        self.cells[row] != 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matcher(xsd: &str) -> Matcher {
        Matcher::new(&crate::pattern::parser::parse(xsd).unwrap())
    }

    #[test]
    fn host_names_and_addresses_get_a_table() {
        // Those of ietf-inet-types.
        let label = r"([a-zA-Z0-9_]([a-zA-Z0-9\-_]){0,61})?[a-zA-Z0-9]";
        let octet = "(25[0-5]|2[0-4][0-9]|[01]?[0-9]?[0-9])";
        let group = "[0-9a-fA-F]{0,4}";
        let end = format!(r"((({group}:)?(:|{group}))|(({octet}\.){{3}}{octet}))");
        for xsd in [
            format!(r"(({label}\.)*{label}\.?)|\."),
            format!(r"((:|{group}):)({group}:){{0,5}}{end}(%[\p{{N}}\p{{L}}]+)?"),
        ] {
            assert!(matches!(matcher(&xsd).engine, Engine::Table(_)), "{xsd}");
        }
    }

    #[test]
    fn a_pattern_with_many_ways_to_match_gets_the_general_engine() {
        let matcher = matcher("(:[5-A]1.|.*.|.*){1,127}nd");
        assert!(matches!(matcher.engine, Engine::General(_)));
        assert!(matcher.is_match("the end") && !matcher.is_match("the ends"));
    }
}
