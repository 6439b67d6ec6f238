//! Optical channels.

use serde_json::{Value, json};

use super::model::bench_measurements::Channels;
use super::{Case, Dice, array};
use crate::contenders::Entrants;

pub fn enter(entrants: &mut Entrants<'_>, entries: u32) {
    let json = format!(
        r#"{{"bench-measurements:channels":{{"channel":{}}}}}"#,
        array(entries, channel)
    );
    let case = Case::of_data(
        &json,
        &["bench-measurements"],
        yang_bench_peers::measurements(),
    );
    entrants.enter::<Channels, _, yang_dynamic::Datastore>(case);
}

fn decimal(units: i64, digits: usize) -> String {
    format!("{:.digits$}", units as f64 / 10_f64.powi(digits as i32))
}

fn channel(index: u32, dice: &mut Dice) -> Value {
    let alarms = [
        "loss-of-signal",
        "loss-of-frame",
        "degraded",
        "high-power",
        "low-power",
        "hot",
    ];
    let alarms: Vec<_> = alarms.into_iter().filter(|_| dice.one_in(4)).collect();
    let trace: String = (0..24)
        .map(|_| char::from(dice.pick(b"ABCDEFGHabcdefgh01234567+/")))
        .collect();
    let mut channel = json!({
        "card": format!("OT-{}/{}", index / 256, index / 16 % 16),
        "port": index % 16,
        "frequency": (191_300_000 + dice.below(96) * 50_000).to_string(),
        "input-power": decimal(dice.between(-2800, 300), 2),
        "output-power": decimal(dice.between(-600, 600), 2),
        "error-rate": decimal(dice.between(1, 90_000_000), 12),
        "temperature": dice.between(-15, 70),
        "dispersion": dice.between(-40_000, 40_000),
        "drift": dice.between(-5_000_000_000, 5_000_000_000).to_string(),
        "corrected-bits": dice.below(1 << 50).to_string(),
        "attenuation": if dice.one_in(3) { json!(dice.pick(&["auto", "off"])) } else { json!(dice.below(401)) },
        "target-power": if dice.one_in(3) { "auto".into() } else { decimal(dice.between(-500, 500), 2) },
        "circuit": if dice.one_in(2) { json!(dice.below(900_000)) } else { json!(format!("ZRH-GVA-{}", dice.below(999))) },
        "alarms": alarms.join(" "),
        "modulation": dice.pick(&["qpsk", "qam8", "qam16", "qam64"]),
        "trace": trace,
        "monitor": [dice.ipv4(), dice.ipv6()],
        "osnr": {
            "instant": decimal(dice.between(150, 300), 1),
            "min": decimal(dice.between(100, 150), 1),
            "max": decimal(dice.between(300, 380), 1),
        },
    });
    if dice.one_in(4) {
        channel["note"] = format!("span \"{}\" to Zürich\nchecked", dice.below(500)).into();
    }
    channel
}
