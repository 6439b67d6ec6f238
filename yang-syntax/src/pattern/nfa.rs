//! A pattern as a nondeterministic automaton, by Thompson's construction.

use std::collections::HashMap;

use regex_syntax::hir::{Class, Hir, HirKind};

/// Characters, as inclusive ranges in ascending order.
pub(super) type Ranges = Vec<(char, char)>;

pub(super) struct Nfa {
    pub(super) states: Vec<State>,
    pub(super) sets: Vec<Ranges>,
    pub(super) start: u32,
}

#[derive(Clone, Copy)]
pub(super) enum State {
    Accept,
    /// Takes a character of one of the sets.
    Take {
        set: u32,
        next: u32,
    },
    /// Goes both ways, and takes nothing.
    Fork(u32, u32),
}

/// The index of the one [`State::Accept`].
pub(super) const ACCEPT: u32 = 0;

impl Nfa {
    pub(super) fn new(hir: &Hir) -> Nfa {
        let mut nfa = Nfa {
            states: vec![State::Accept],
            sets: Vec::new(),
            start: ACCEPT,
        };
        nfa.start = nfa.compile(hir, ACCEPT, &mut HashMap::new());
        nfa
    }

    pub(super) fn contains(&self, set: u32, character: char) -> bool {
        let ranges = &self.sets[set as usize];
        let at = ranges.partition_point(|&(_, last)| last < character);
        ranges.get(at).is_some_and(|&(first, _)| first <= character)
    }

    /// The state that matches `hir` and goes on at `next`. A repetition compiles its part many
    /// times, so `first_sets` remembers where the sets of each literal and class start.
    fn compile(
        &mut self,
        hir: &Hir,
        mut next: u32,
        first_sets: &mut HashMap<*const Hir, u32>,
    ) -> u32 {
        let mut first_set = |sets: &dyn Fn() -> Vec<Ranges>| {
            *first_sets.entry(hir).or_insert_with(|| {
                let first = self.sets.len() as u32;
                self.sets.extend(sets());
                first
            })
        };
        match hir.kind() {
            HirKind::Empty => {}
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                let first = first_set(&|| text.chars().map(|one| vec![(one, one)]).collect());
                for set in (first..first + text.chars().count() as u32).rev() {
                    next = self.add(State::Take { set, next });
                }
            }
            HirKind::Class(class) => {
                let set = first_set(&|| match class {
                    Class::Unicode(class) => {
                        vec![
                            class
                                .iter()
                                .map(|range| (range.start(), range.end()))
                                .collect(),
                        ]
                    }
                    // That is how a class without characters comes.
                    Class::Bytes(_) => vec![Vec::new()],
                });
                next = self.add(State::Take { set, next });
            }
            HirKind::Concat(parts) => {
                for part in parts.iter().rev() {
                    next = self.compile(part, next, first_sets);
                }
            }
            HirKind::Alternation(branches) => {
                let end = next;
                next = self.compile(&branches[0], end, first_sets);
                for branch in &branches[1..] {
                    let start = self.compile(branch, end, first_sets);
                    next = self.add(State::Fork(start, next));
                }
            }
            HirKind::Repetition(repeat) => {
                let (end, mut required) = (next, repeat.min);
                if let Some(max) = repeat.max {
                    for _ in required..max {
                        let start = self.compile(&repeat.sub, next, first_sets);
                        next = self.add(State::Fork(start, end));
                    }
                } else {
                    let fork = self.add(State::Accept);
                    let start = self.compile(&repeat.sub, fork, first_sets);
                    self.states[fork as usize] = State::Fork(start, end);
                    // The loop is one of the required rounds, so nested `+` doubles nothing.
                    next = if required == 0 { fork } else { start };
                    required = required.saturating_sub(1);
                }
                for _ in 0..required {
                    next = self.compile(&repeat.sub, next, first_sets);
                }
            }
            HirKind::Look(_) | HirKind::Capture(_) => unreachable!("the parser makes neither"),
        }
        next
    }

    fn add(&mut self, state: State) -> u32 {
        self.states.push(state);
        self.states.len() as u32 - 1
    }
}
