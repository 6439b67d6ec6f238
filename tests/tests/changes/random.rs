//! Seeded trees. Those of one family are alike, as the states of one device are.

use std::hash::{DefaultHasher, Hash, Hasher};

use serde_json::{Map, Value, json};
use yang_runtime::Document;

use crate::Datastore;

const NAMES: [&str; 9] = ["a", "b", "", " x ", "a/b,c=d", "%41?#", "'\"", "[é]\n", "."];

pub struct Dice {
    family: u64,
    member: u64,
    /// CBOR has no annotations, and neither XML nor a path tells the string "7" from the number.
    json_only: bool,
}

pub fn tree(family: u64, member: u64, json_only: bool) -> Datastore {
    let dice = Dice {
        family,
        member,
        json_only,
    };
    let mut top = Map::new();
    dice.put(&mut top, "", "yard:motto", |at| json!(dice.name(at)));
    dice.put(
        &mut top,
        "",
        "yard-signals:box",
        |at| json!({"staffed": dice.roll(at, 2) == 0}),
    );
    top.insert("yard:yard".into(), dice.yard());
    Datastore::from_json(Value::Object(top).to_string()).unwrap()
}

pub fn number(seed: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    seed.hash(&mut hasher);
    hasher.finish()
}

impl Dice {
    /// The same for a whole family, except now and then.
    fn roll(&self, at: &str, sides: u64) -> u64 {
        let own = number((self.family, self.member, at));
        match own % (2 + self.family % 10) {
            0 => (own >> 8) % sides,
            _ => number((self.family, at)) % sides,
        }
    }

    fn name(&self, at: &str) -> &'static str {
        NAMES[self.roll(at, 9) as usize]
    }

    fn put(
        &self,
        into: &mut Map<String, Value>,
        at: &str,
        name: &str,
        make: impl Fn(&str) -> Value,
    ) {
        let at = format!("{at}/{name}");
        if self.roll(&format!("{at}?"), 4) > 0 {
            into.insert(name.into(), make(&at));
        }
    }

    /// Some of the numbers below `count`, in some order.
    fn some(&self, at: &str, count: u64, make: impl Fn(&str, u64) -> Value) -> Value {
        let mut ids: Vec<_> = (0..count).collect();
        ids.retain(|id| self.roll(&format!("{at}?{id}"), 3) > 0);
        ids.sort_by_key(|id| self.roll(&format!("{at}#{id}"), 100));
        ids.iter()
            .map(|&id| make(&format!("{at}={id}"), id))
            .collect()
    }

    fn object(&self, at: &str, leaves: &[&str]) -> Map<String, Value> {
        let mut object = Map::new();
        for leaf in leaves {
            self.put(&mut object, at, leaf, |at| json!(1 + self.roll(at, 3)));
            if object.contains_key(*leaf) {
                self.annotate(&mut object, at, &format!("@{leaf}"));
            }
        }
        self.annotate(&mut object, at, "@");
        object
    }

    fn annotate(&self, object: &mut Map<String, Value>, at: &str, name: &str) {
        if self.json_only && self.roll(&format!("{at}{name}"), 12) == 0 {
            object.insert(name.into(), json!({"yard:note": self.name(at)}));
        }
    }

    fn yard(&self) -> Value {
        let mut yard = self.object("", &["speed"]);
        let numbers = |at: &str| self.some(at, 8, |_, id| json!(id));
        self.put(&mut yard, "", "name", |at| json!(self.name(at)));
        self.put(&mut yard, "", "closed", |_| json!([null]));
        self.put(&mut yard, "", "lights", |at| {
            self.object(at, &["level"]).into()
        });
        self.put(
            &mut yard,
            "",
            "gate",
            |at| json!({"lock": self.object(at, &["code"])}),
        );
        self.put(&mut yard, "", "route", numbers);
        if self.json_only
            && yard.get("route").is_some_and(|route| route[1].is_u64())
            && self.roll("@route", 5) == 0
        {
            yard.insert("@route".into(), json!([null, {"yard:note": "second"}]));
        }
        self.put(&mut yard, "", "track", |at| {
            self.some(at, 14, |at, id| self.track(at, id))
        });
        self.put(&mut yard, "", "siding", |at| {
            self.some(at, 3, |at, id| {
                let later = if self.json_only { "7" } else { "y" };
                let key = [json!(1), json!("x"), json!(later)][id as usize].clone();
                json!({"id": key, "free": self.roll(at, 2) == 0})
            })
        });
        self.put(
            &mut yard,
            "",
            "cargo-papers",
            |at| json!({"yard:motto": self.name(at)}),
        );
        self.put(&mut yard, "", "log", |at| {
            let events = self.some(at, 3, |at, _| self.object(at, &["code"]).into());
            json!({"event": events, "sample": self.some("sample", 5, |_, id| json!(id / 2))})
        });
        self.power(&mut yard, numbers);
        yard.into()
    }

    fn power(&self, yard: &mut Map<String, Value>, numbers: impl Fn(&str) -> Value) {
        let small = |at: &str| json!(self.roll(at, 3));
        match self.roll("power", 7) {
            0 => self.put(yard, "", "diesel", small),
            1 => self.put(yard, "", "manual", |_| json!([null])),
            2 => self.put(yard, "", "steam", |at| {
                self.object(at, &["pressure"]).into()
            }),
            3 => self.put(yard, "", "battery", |at| {
                self.some(at, 3, |at, id| json!({"id": id, "charge": small(at)}))
            }),
            4 => self.put(yard, "", "horse", |at| {
                self.some(at, 9, |_, id| json!(NAMES[id as usize]))
            }),
            5 => {
                self.put(yard, "", "volts", small);
                self.put(yard, "", "wire", small);
            }
            _ => {
                self.put(yard, "", "volts", small);
                self.put(yard, "", "side", |at| json!(self.name(at)));
                self.put(yard, "", "gap", numbers);
            }
        }
    }

    fn track(&self, at: &str, id: u64) -> Value {
        let mut track = self.object(at, &["length"]);
        let name = NAMES
            .get(id as usize)
            .map_or(id.to_string(), |name| (*name).into());
        track.insert("name".into(), name.into());
        self.put(&mut track, at, "tag", |at| {
            self.some(at, 4, |_, id| json!(NAMES[id as usize + 1]))
        });
        self.put(
            &mut track,
            at,
            "yard-signals:signal",
            |at| json!({"aspect": (["stop", "go"][self.roll(at, 2) as usize])}),
        );
        if id < 2 {
            let wagon = |at: &str, id: u64| {
                let cargo = ["yard:coal", "yard:grain"][id as usize % 2];
                let weight = format!("{}.5", self.roll(at, 3));
                json!({"cargo": cargo, "number": id / 2, "weight": weight})
            };
            self.put(&mut track, at, "wagon", |at| self.some(at, 16, wagon));
        }
        track.into()
    }
}
