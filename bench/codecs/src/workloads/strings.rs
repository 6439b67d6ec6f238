//! A log. A third of its entries are ASCII prose, a third quote configuration, and a third are in other scripts.

use serde_json::{Value, json};

use super::model::bench_strings::Log;
use super::{Case, Dice, array};
use crate::contenders::Entrants;

const PROSE: &[&str] = &[
    "the session with the neighbor went down after the hold timer expired.",
    "the line card was restarted by the operator,",
    "traffic moved to the backup path within fifty milliseconds.",
    "no customer was affected;",
    "see the ticket \"optical degradation\" for the rest.\n",
];
const CONFIGURATION: &[&str] = &[
    "interface TenGigE0/0/0/1\n",
    "\tdescription \"uplink <core> & backup\"\n",
    "\tipv4 address 192.0.2.1 255.255.255.252\n",
    "copy running-config C:\\backup\\edge7.cfg\n",
    "route-policy PEERS-IN permit 10\n",
];
const SCRIPTS: &[&str] = &[
    "Die Verbindung über Zürich wurde um 12 Uhr geprüft.",
    "Liaison rétablie après la coupure, côté « cœur ».",
    "Соединение с соседом восстановлено.",
    "隣接ルータとの接続が切断されました。",
    "光模块温度过高，请检查风扇 🔥\n",
];

pub fn enter(entrants: &mut Entrants<'_>, entries: u32) {
    let json = format!(
        r#"{{"bench-strings:log":{{"entry":{}}}}}"#,
        array(entries, entry)
    );
    let case = Case::of_data(&json, &["bench-strings"], yang_bench_peers::strings());
    entrants.enter::<Log, _, yang_dynamic::Datastore>(case);
}

fn entry(index: u32, dice: &mut Dice) -> Value {
    let phrases = [PROSE, CONFIGURATION, SCRIPTS][index as usize % 3];
    let length = 5 + dice.below(35);
    // quick-xml drops the white space around a text.
    let mut text = |count| {
        Vec::from_iter((0..count).map(|_| dice.pick(phrases)))
            .join(" ")
            .trim()
            .to_owned()
    };
    json!({"id": index, "source": format!("edge{}.example.net", index % 40), "summary": text(2), "detail": text(length)})
}
