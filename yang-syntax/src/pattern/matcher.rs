//! Runs a pattern as a deterministic automaton: a whole table where that is small, else one that
//! is filled as texts need it.
//!
//! regex-automata does the same, but takes longer to compile than any other dependency.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex};

use super::alphabet::Alphabet;
use super::nfa::{ACCEPT, Nfa, State};
use super::tree::Expression;

/// The cells of a table, and the members of its rows' sets of states, taken together.
const SIZE_LIMIT: usize = 1 << 18;
/// The visits to states that making a whole table may take. A pattern in `re-match()` can come
/// from a peer.
const WORK_LIMIT: u64 = 1 << 19;
/// The pairs of rows that comparing two tables may visit.
const PAIR_LIMIT: usize = 1 << 13;
/// A cell that is not filled yet.
const UNKNOWN: u32 = u32::MAX;

pub(super) struct Matcher {
    alphabet: Alphabet,
    /// The column of each ASCII character.
    columns: [u16; 256],
    engine: Engine,
}

enum Engine {
    Table(Table),
    General(Box<(Nfa, Mutex<PartialTable>)>),
}

impl Matcher {
    #[cold]
    pub(super) fn new(expression: &Expression) -> Matcher {
        let nfa = Nfa::new(expression);
        let alphabet = Alphabet::new(&nfa.sets);
        let mut partial = PartialTable::new(&nfa, &alphabet);
        let engine = match partial.complete(&nfa, &alphabet) {
            Some(table) => Engine::Table(table),
            None => Engine::General(Box::new((nfa, Mutex::new(partial)))),
        };
        Matcher {
            columns: std::array::from_fn(|byte| alphabet.kind(char::from(byte as u8)) as u16 + 1),
            alphabet,
            engine,
        }
    }

    #[inline]
    pub(super) fn is_match(&self, text: &str) -> bool {
        if text.is_ascii() {
            self.run(text)
        } else {
            self.run_by_character(text)
        }
    }

    /// Matches text that is ASCII.
    #[inline]
    pub(super) fn run(&self, text: &str) -> bool {
        match &self.engine {
            Engine::Table(table) => table.accepts(text.as_bytes(), &self.columns),
            Engine::General(_) => self.run_by_character(text),
        }
    }

    /// Runs both tables on all texts at once, to find one that only `other` accepts.
    pub(super) fn covers_ascii_of(&self, other: &Matcher) -> bool {
        let (Engine::Table(own), Engine::Table(theirs)) = (&self.engine, &other.engine) else {
            return false;
        };
        let (mut reached, mut pending) = (HashSet::from([(0, 0)]), vec![(0, 0)]);
        while let Some((own_row, their_row)) = pending.pop() {
            let is_lost = own.cells[own_row] == 0 && theirs.cells[their_row] != 0;
            if is_lost || reached.len() > PAIR_LIMIT {
                return false;
            }
            for byte in 0..128 {
                let next = (
                    own.cells[own_row + usize::from(self.columns[byte])] as usize,
                    theirs.cells[their_row + usize::from(other.columns[byte])] as usize,
                );
                if next.1 != theirs.dead && reached.insert(next) {
                    pending.push(next);
                }
            }
        }
        true
    }

    #[inline(never)]
    fn run_by_character(&self, text: &str) -> bool {
        let columns = text.chars().map(|character| match character.is_ascii() {
            true => usize::from(self.columns[character as usize]),
            false => self.alphabet.kind(character) + 1,
        });
        match &self.engine {
            Engine::Table(Table { cells, .. }) => {
                cells[columns.fold(0, |row, column| cells[row + column] as usize)] != 0
            }
            Engine::General(general) => {
                let (nfa, shared) = &**general;
                let alphabet = &self.alphabet;
                match shared.try_lock() {
                    Ok(mut shared) => shared.accepts(columns, nfa, alphabet),
                    // Another thread has the shared table. This one makes its own, and does not
                    // wait.
                    Err(_) => PartialTable::new(nfa, alphabet).accepts(columns, nfa, alphabet),
                }
            }
        }
    }
}

/// A state is the offset of its row, whose first cell says whether it accepts. Each further cell
/// has the next state for one kind of character. The first row is the start.
struct Table {
    cells: Box<[u32]>,
    /// The row from which nothing is accepted. Past all rows if there is none.
    dead: usize,
}

impl Table {
    #[inline]
    fn accepts(&self, text: &[u8], columns: &[u16; 256]) -> bool {
        let step = |row: usize, byte: &u8| {
            self.cells[row + usize::from(columns[usize::from(*byte)])] as usize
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

/// A [`Table`] that is being made. Each row stands for a set of the NFA's states.
struct PartialTable {
    cells: Vec<u32>,
    width: usize,
    sets: Vec<Arc<[u32]>>,
    rows: HashMap<Arc<[u32]>, u32>,
    size: usize,
    /// Counts the visits to states.
    work: u64,
    /// For each state, the value of `work` at its last visit.
    visited: Vec<u64>,
}

impl PartialTable {
    fn new(nfa: &Nfa, alphabet: &Alphabet) -> Self {
        let mut table = Self {
            cells: Vec::new(),
            width: alphabet.samples.len() + 1,
            sets: Vec::new(),
            rows: HashMap::new(),
            size: 0,
            work: 0,
            visited: vec![0; nfa.states.len()],
        };
        table.row_from(vec![nfa.start], nfa);
        table
    }

    /// Fills all cells, unless that passes a limit.
    fn complete(&mut self, nfa: &Nfa, alphabet: &Alphabet) -> Option<Table> {
        let mut cell = 0;
        while cell < self.cells.len() {
            if self.size > SIZE_LIMIT || self.work > WORK_LIMIT {
                return None;
            }
            if self.cells[cell] == UNKNOWN {
                self.fill(cell, nfa, alphabet);
            }
            cell += 1;
        }
        Some(Table {
            cells: std::mem::take(&mut self.cells).into(),
            dead: self
                .rows
                .get(&[][..])
                .map_or(usize::MAX, |&row| row as usize),
        })
    }

    fn accepts(
        &mut self,
        columns: impl Iterator<Item = usize>,
        nfa: &Nfa,
        alphabet: &Alphabet,
    ) -> bool {
        let mut row = 0;
        for column in columns {
            if self.cells[row + column] == UNKNOWN {
                if self.size > 2 * SIZE_LIMIT {
                    row = self.forget_all_but(row);
                }
                self.fill(row + column, nfa, alphabet);
            }
            row = self.cells[row + column] as usize;
        }
        self.cells[row] != 0
    }

    /// Keeps the start and `row`, and gives the latter's new offset.
    fn forget_all_but(&mut self, row: usize) -> usize {
        let sets = std::mem::take(&mut self.sets);
        self.cells.clear();
        self.rows.clear();
        self.size = 0;
        self.row_of(&sets[0]);
        self.row_of(&sets[row / self.width]) as usize
    }

    fn fill(&mut self, cell: usize, nfa: &Nfa, alphabet: &Alphabet) {
        let from = &self.sets[cell / self.width];
        let character = alphabet.samples[cell % self.width - 1];
        let mut reached = Vec::new();
        for &state in from.iter() {
            if let State::Take { set, next } = nfa.states[state as usize]
                && nfa.sets[set as usize].contains(character)
            {
                reached.push(next);
            }
        }
        self.work += from.len() as u64;
        self.cells[cell] = self.row_from(reached, nfa);
    }

    /// The row of the states that `pending` lead to without a character.
    fn row_from(&mut self, mut pending: Vec<u32>, nfa: &Nfa) -> u32 {
        let (before, mut set) = (self.work, Vec::new());
        while let Some(state) = pending.pop() {
            self.work += 1;
            if std::mem::replace(&mut self.visited[state as usize], self.work) <= before {
                match nfa.states[state as usize] {
                    State::Fork(a, b) => pending.extend([a, b]),
                    _ => set.push(state),
                }
            }
        }
        set.sort_unstable();
        self.row_of(&set)
    }

    fn row_of(&mut self, set: &[u32]) -> u32 {
        if let Some(&row) = self.rows.get(set) {
            return row;
        }
        let (row, set) = (self.cells.len(), Arc::<[u32]>::from(set));
        self.cells.push(u32::from(set.first() == Some(&ACCEPT)));
        self.cells.resize(row + self.width, UNKNOWN);
        self.size += self.width + set.len();
        self.sets.push(Arc::clone(&set));
        self.rows.insert(set, row as u32);
        row as u32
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
    fn a_table_that_outgrows_its_limit_starts_again() {
        // It has to remember the last 21 letters, which takes two million rows.
        let matcher = matcher("[ab]*a[ab]{20}");
        let letters =
            (0..40_000_u32).map(|n| (n.wrapping_mul(n).wrapping_mul(2_654_435_761) >> 31) as u8);
        let text: String = letters.map(|bit| char::from(b'a' + bit)).collect();
        for end in [20, 21, 22, 39_997, 39_998, 39_999, 40_000] {
            let expected = end > 20 && text.as_bytes()[end - 21] == b'a';
            assert_eq!(matcher.is_match(&text[..end]), expected, "{end}");
        }
        let Engine::General(general) = &matcher.engine else {
            panic!("it got a whole table");
        };
        let held = general.1.lock().unwrap();
        assert!(held.size < 2 * SIZE_LIMIT + 100);
        assert!(matcher.is_match(&"a".repeat(21)) && !matcher.is_match(&"b".repeat(21)));
    }

    #[test]
    fn a_pattern_with_many_ways_to_match_gets_the_general_engine() {
        let matcher = matcher("(:[5-A]1.|.*.|.*){1,1000}nd");
        assert!(matches!(matcher.engine, Engine::General(_)));
        assert!(matcher.is_match("the end") && !matcher.is_match("the ends"));
    }
}
