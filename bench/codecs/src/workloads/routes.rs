//! A routing table, a third of it IPv6.

use std::net::Ipv4Addr;

use serde_json::{Value, json};

use super::model::bench_routes::Rib;
use super::{Case, Dice, array};
use crate::contenders::Entrants;

pub fn enter(entrants: &mut Entrants<'_>, entries: u32) {
    let json = format!(
        r#"{{"bench-routes:rib":{{"route":{}}}}}"#,
        array(entries, route)
    );
    let case = Case::of_data(&json, &["bench-routes"], yang_bench_peers::routes());
    entrants.enter::<Rib, _, yang_dynamic::Datastore>(case);
}

fn route(index: u32, dice: &mut Dice) -> Value {
    let (prefix, address): (_, fn(&mut Dice) -> String) = match dice.one_in(3) {
        true => (
            format!(
                "2001:db8:{:x}:{:x}::/64",
                1 + index / 0xfff,
                1 + index % 0xfff
            ),
            Dice::ipv6,
        ),
        false => (
            format!("{}/24", Ipv4Addr::from((0x0b_0000 + index) << 8)),
            Dice::ipv4,
        ),
    };
    let next_hops: Vec<_> = (0..dice.pick(&[1, 1, 2, 3]))
        .map(|_| address(dice))
        .collect();
    let mut route = json!({
        "vrf": dice.pick(&["default", "default", "customers", "management"]),
        "prefix": prefix,
        "protocol": format!("bench-routes:{}", dice.pick(&["bgp", "bgp", "bgp", "isis", "ospf", "static", "direct"])),
        "preference": dice.pick(&[0, 5, 20, 110, 200]),
        "metric": dice.below(20_000),
        "active": !dice.one_in(10),
        "next-hop": next_hops,
    });
    if dice.one_in(2) {
        route["tag"] = (0..dice.pick(&[1, 2, 4]))
            .map(|_| dice.below(1 << 32))
            .collect();
    }
    route
}
