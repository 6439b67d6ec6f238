//! Keeps the identifiers of one struct, enum or module distinct.
//!
//! Names are given out in rounds. An earlier round never depends on a later one, and within a
//! round the result does not depend on the order of the wishes.

use std::collections::{HashMap, HashSet};

use yang_syntax::Order;

use super::names::{Case, escape, style};

/// A YANG name that needs an identifier.
pub struct Wish {
    name: String,
    /// What to use where the name is taken, or another owner wants it too.
    qualified: String,
    owner: String,
}

impl Wish {
    pub fn plain(name: &str) -> Wish {
        Wish {
            name: name.into(),
            qualified: name.into(),
            owner: String::new(),
        }
    }

    /// On a clash, the name takes its owner's as a prefix.
    pub fn owned_by(owner: &str, name: &str) -> Wish {
        Wish {
            name: name.into(),
            qualified: format!("{owner}-{name}"),
            owner: owner.into(),
        }
    }

    /// If an earlier round took the name, it takes this suffix.
    pub fn or_suffix(name: &str, suffix: &str) -> Wish {
        Wish {
            qualified: format!("{name}-{suffix}"),
            ..Wish::plain(name)
        }
    }
}

pub struct Scope {
    case: Case,
    /// Escaped like keywords.
    reserved: &'static [&'static str],
    taken: HashSet<String>,
    /// The last number that was tried after each name.
    numbers: HashMap<String, usize>,
}

impl Scope {
    pub fn new(case: Case, reserved: &'static [&'static str]) -> Scope {
        Scope {
            case,
            reserved,
            taken: HashSet::new(),
            numbers: HashMap::new(),
        }
    }

    /// Gives out one round of names, in the order of `wishes`.
    pub fn assign(&mut self, wishes: impl IntoIterator<Item = Wish>) -> Vec<String> {
        let wishes: Vec<Wish> = wishes.into_iter().collect();
        let mut given = vec![None; wishes.len()];
        let mut wanted: Vec<&str> = wishes.iter().map(|wish| &*wish.name).collect();

        let mut contested = Vec::new();
        for (ident, group) in self.group(&wanted, 0..wishes.len()) {
            let owner = &wishes[group[0]].owner;
            if self.taken.contains(&ident) || group.iter().any(|&i| wishes[i].owner != *owner) {
                contested.extend(group);
            } else if let Some(winner) = usual_spelling(&group, &wanted) {
                given[winner] = self.take(ident);
            }
        }
        for &index in &contested {
            wanted[index] = &wishes[index].qualified;
        }
        for (ident, group) in self.group(&wanted, contested) {
            if let Some(winner) = usual_spelling(&group, &wanted) {
                given[winner] = self.take(ident);
            }
        }

        let mut rest: Vec<usize> = (0..given.len()).filter(|&i| given[i].is_none()).collect();
        rest.order_by(|&index| wanted[index]);
        for index in rest {
            let name = wanted[index];
            given[index] = Some(match style(name) {
                Some(style) => self.claim(&format!("{name} {style}")),
                None => self.claim(name),
            });
        }
        given.into_iter().flatten().collect()
    }

    /// The identifier for `name`, with a number from 2 if it is taken.
    pub fn claim(&mut self, name: &str) -> String {
        let mut ident = self.case.convert(name);
        loop {
            if let Some(ident) = self.take(ident) {
                return ident;
            }
            let number = self.numbers.entry(self.case.convert(name)).or_insert(1);
            *number += 1;
            ident = self.case.convert(&format!("{name} {number}"));
        }
    }

    fn take(&mut self, ident: String) -> Option<String> {
        let escaped = escape(&ident, self.reserved);
        self.taken.insert(ident).then_some(escaped)
    }

    fn group(
        &self,
        names: &[&str],
        indices: impl IntoIterator<Item = usize>,
    ) -> HashMap<String, Vec<usize>> {
        let mut groups = HashMap::<_, Vec<_>>::new();
        for index in indices {
            let ident = self.case.convert(names[index]);
            groups.entry(ident).or_default().push(index);
        }
        groups
    }
}

/// Which of the names with one identifier keeps it: the only one, or the one in YANG's usual style.
fn usual_spelling(group: &[usize], names: &[&str]) -> Option<usize> {
    let candidates = group.iter().copied();
    candidates
        .filter(|&index| group.len() == 1 || style(names[index]).is_none())
        .min_by_key(|&index| names[index])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assign(case: Case, names: &[&str]) -> Vec<String> {
        Scope::new(case, &[]).assign(names.iter().map(|name| Wish::plain(name)))
    }

    #[test]
    fn unusual_spellings_say_how_they_differ() {
        assert_eq!(
            assign(Case::Snake, &["rxRate", "rx_rate", "rx-rate"]),
            ["rx_rate_camel", "rx_rate_underscore", "rx_rate"]
        );
        assert_eq!(assign(Case::Camel, &["10G", "10g"]), ["_10gUpper", "_10g"]);
    }

    #[test]
    fn a_made_up_name_never_displaces_a_real_one() {
        assert_eq!(
            assign(Case::Snake, &["aB", "a-b", "a-b-camel"]),
            ["a_b_camel_2", "a_b", "a_b_camel"]
        );
    }

    #[test]
    fn order_does_not_matter() {
        let mut names = ["a1", "a-1", "a--1", "A1", "a_1", "a__1", "a.1", "a1-2"];
        let forward = assign(Case::Camel, &names);
        names.reverse();
        let mut backward = assign(Case::Camel, &names);
        backward.reverse();
        assert_eq!(forward, backward);
        assert_eq!(forward.iter().collect::<HashSet<_>>().len(), names.len());
    }

    #[test]
    fn later_rounds_take_their_owner_as_a_prefix() {
        let mut scope = Scope::new(Case::Snake, &[]);
        assert_eq!(scope.assign([Wish::plain("speed")]), ["speed"]);
        let wishes = [("a", "speed"), ("a", "up"), ("b", "up"), ("b", "mtu")];
        assert_eq!(
            scope.assign(wishes.map(|(owner, name)| Wish::owned_by(owner, name))),
            ["a_speed", "a_up", "b_up", "mtu"]
        );
    }
}
