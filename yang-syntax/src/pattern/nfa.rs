//! A pattern as a nondeterministic automaton, by Thompson's construction.

use std::collections::HashMap;

use super::tree::{CharSet, Expression};

pub(super) struct Nfa {
    pub(super) states: Vec<State>,
    pub(super) sets: Vec<CharSet>,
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
    pub(super) fn new(expression: &Expression) -> Nfa {
        let mut nfa = Nfa {
            states: vec![State::Accept],
            sets: Vec::new(),
            start: ACCEPT,
        };
        nfa.start = nfa.compile(expression, ACCEPT, &mut HashMap::new());
        nfa
    }

    /// The state that matches `expression` and goes on at `next`. A repeat compiles its part many
    /// times, so `known` remembers the index that each of the tree's sets was given.
    fn compile(
        &mut self,
        expression: &Expression,
        mut next: u32,
        known: &mut HashMap<*const CharSet, u32>,
    ) -> u32 {
        let end = next;
        match expression {
            Expression::Set(set) => {
                let set = *known.entry(set).or_insert_with(|| {
                    self.sets.push(set.clone());
                    self.sets.len() as u32 - 1
                });
                next = self.add(State::Take { set, next });
            }
            Expression::Sequence(parts) => {
                for part in parts.iter().rev() {
                    next = self.compile(part, next, known);
                }
            }
            Expression::Alternatives(branches) => {
                next = self.compile(&branches[0], end, known);
                for branch in &branches[1..] {
                    let start = self.compile(branch, end, known);
                    next = self.add(State::Fork(start, next));
                }
            }
            Expression::Repeat { part, min, max } => {
                let mut required = *min;
                if let Some(max) = *max {
                    for _ in required..max {
                        let start = self.compile(part, next, known);
                        next = self.add(State::Fork(start, end));
                    }
                } else {
                    let fork = self.add(State::Accept);
                    let start = self.compile(part, fork, known);
                    self.states[fork as usize] = State::Fork(start, end);
                    // The loop is one of the required rounds, so nested `+` doubles nothing.
                    next = if required == 0 { fork } else { start };
                    required = required.saturating_sub(1);
                }
                for _ in 0..required {
                    next = self.compile(part, next, known);
                }
            }
        }
        next
    }

    fn add(&mut self, state: State) -> u32 {
        self.states.push(state);
        self.states.len() as u32 - 1
    }
}
