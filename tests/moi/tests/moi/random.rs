//! Seeded trees, and the round trip between them.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Map, Value, json};
use yang_models::moi;
use yang_moi_tests::shapes::Datastore;
use yang_runtime::ReadOptions;

use crate::support::{over_the_wire, tree, with_defaults};

const WORDS: [&str; 5] = ["a", "b/c", "", "d,e=f#", "'é\" %41"];

/// Draws from one stream that all trees of a seed share, and now and then from its own instead.
/// So the trees are alike in parts, at every depth.
struct Dice {
    shared: Rng,
    own: Rng,
    /// Out of 100.
    drift: u8,
}

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        let shared = self.shared.u32(..);
        let drifts = self.own.u8(..100) < self.drift;
        (if drifts { self.own.u32(..) } else { shared }) as usize % bound
    }

    fn word(&mut self) -> Value {
        WORDS[self.below(WORDS.len())].into()
    }

    fn number(&mut self, among: &[u8]) -> Value {
        among[self.below(among.len())].into()
    }

    /// Some of the members.
    fn object<const N: usize>(&mut self, members: [(&str, Value); N]) -> Value {
        let kept = members.into_iter().filter(|_| self.below(3) > 0);
        let kept: Map<_, _> = kept.map(|(name, value)| (name.into(), value)).collect();
        kept.into()
    }

    /// Some of the items, at times out of order.
    fn array(&mut self, mut items: Vec<Value>) -> Value {
        let (other, swaps) = (self.below(items.len()), self.below(4) == 0);
        items.swap(0, if swaps { other } else { 0 });
        items.retain(|_| self.below(3) > 0);
        items.into()
    }

    fn words(&mut self) -> Value {
        self.array(WORDS.map(Value::from).into())
    }

    fn list(&mut self, key: &str, length: usize, entry: fn(&mut Self) -> Value) -> Value {
        let keyed = |word: &&str| {
            let mut entry = entry(self);
            entry[key] = (*word).into();
            entry
        };
        let entries = WORDS[..length].iter().map(keyed).collect();
        self.array(entries)
    }

    fn keyless(&mut self) -> Value {
        let entries = vec![json!({"text": self.word()}), json!({"text": self.word()})];
        self.array(entries)
    }

    fn rule(&mut self) -> Value {
        let members = [("action", self.word()), ("note", self.word())];
        let mut rule = self.object(members);
        rule["rank"] = 1.into();
        rule
    }

    fn peer(&mut self) -> Value {
        let members = [
            ("weight", self.number(&[1, 2])),
            ("hops", self.words()),
            ("seen", self.keyless()),
        ];
        self.object(members)
    }

    fn limits(&mut self) -> Value {
        let delay = [("delay", self.number(&[3, 4]))];
        let members = [
            ("low", self.number(&[1, 2])),
            ("high", self.number(&[8, 9])),
            ("alarm", self.object(delay)),
        ];
        self.object(members)
    }

    fn sink(&mut self) -> Value {
        let discard = [("count", (self.below(2) == 0).into())];
        let file = [
            ("file", self.word()),
            ("copies", self.array(vec!["a".into()])),
            ("period", self.number(&[9, 10])),
        ];
        let stream = [("target", self.word()), ("retries", self.number(&[4, 5]))];
        let mut cases = [
            self.object(discard),
            self.object(file),
            json!({"stream": self.object(stream)}),
        ];
        cases[self.below(3)].take()
    }

    fn attributes(&mut self) -> Value {
        let members = [
            ("label", self.word()),
            ("level", self.number(&[1, 5, 6])),
            ("flag", json!([null])),
            ("kind", ["shapes:wide", "narrow"][self.below(2)].into()),
            ("tags", self.words()),
            ("steps", self.words()),
            ("ports", self.array(vec![1.into(), 2.into(), 3.into()])),
            ("samples", self.array(vec![1.into(), 1.into(), 2.into()])),
            ("log", self.keyless()),
            ("rules", self.list("name", 4, Self::rule)),
            ("peers", self.list("name", 2, Self::peer)),
            ("limits", self.limits()),
            ("info", json!({"other:note": self.word()})),
            ("shapes-vendor:colour", self.word()),
        ];
        let mut attributes = self.object(members);
        for (name, value) in self.sink().as_object().unwrap() {
            attributes[name] = value.clone();
        }
        attributes
    }

    fn labelled(&mut self) -> Value {
        let label = [("label", self.word())];
        json!({"attributes": self.object(label)})
    }

    fn stage(&mut self) -> Value {
        let gain = [("gain", self.number(&[7, 8]))];
        json!({"attributes": self.object(gain)})
    }

    fn unit(&mut self) -> Value {
        let mut unit = self.labelled();
        unit["Stage"] = self.list("id", 4, Self::stage);
        unit
    }

    fn net(&mut self) -> Value {
        json!({
            "attributes": self.attributes(),
            "Unit": self.list("id", 2, Self::unit),
            "shapes-vendor:Probe": self.list("id", 2, Self::labelled),
        })
    }
}

/// The state of a producer at one step of the history with this seed.
pub fn state(seed: u64, step: u64) -> Datastore {
    let mut dice = Dice {
        shared: Rng::with_seed(seed),
        own: Rng::with_seed((seed + 1) << 16 | step),
        drift: [3, 15, 50][seed as usize % 3],
    };
    tree(&json!({"shapes:Net": dice.list("id", 2, Dice::net)}))
}

#[test]
fn a_mirror_follows_its_producer_whether_it_holds_defaults_or_not() {
    let (options, mut cases) = (ReadOptions::strict(), BTreeSet::new());
    for seed in 0..120 {
        let mut old = state(seed, 0);
        let mut mirror = old.clone();
        for step in 1..5 {
            let new = state(seed, step);
            let changes = over_the_wire(moi::changes(&old, &new, 0).unwrap());
            let (expected, mut full) = (with_defaults(&new), with_defaults(&old));
            for tree in [&mut mirror, &mut old, &mut full] {
                let outcome = moi::apply(tree, &changes, &options);
                assert_eq!(
                    outcome.map_err(|error| error.to_string()),
                    Ok(vec![]),
                    "{seed}"
                );
                assert_eq!(with_defaults(tree), expected, "{seed}: {changes:#?}");
            }
            assert_eq!(full, expected, "seed {seed}: a default was not reported");
            assert_eq!(moi::changes(&mirror, &new, 0).unwrap(), [], "seed {seed}");
            for item in &changes {
                let case = item.decode::<Datastore>(&options).unwrap().value.case;
                cases.insert(case.expect("each change has a case").number());
            }
            old = new;
        }
    }
    assert_eq!(cases, (1..=11).collect::<BTreeSet<u8>>());
}
