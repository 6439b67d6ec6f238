//! A switch's interfaces and access lists: deep, with few leaves in each container, and with leafrefs and `when`.

use serde_json::{Value, json};

use super::{Case, Dice, array};
use crate::contenders::Entrants;

mod model {
    yang_runtime::include_modules!("openconfig");
}

include!("openconfig_modules.rs");

/// Interfaces come in groups: an aggregate, two members, two switched ports and three routed ones.
const GROUP: u32 = 8;

pub fn enter(entrants: &mut Entrants<'_>, entries: u32) {
    let groups = entries.div_ceil(GROUP);
    let json = format!(
        r#"{{"openconfig-interfaces:interfaces":{{"interface":{}}},
            "openconfig-acl:acl":{{"acl-sets":{{"acl-set":{}}},"interfaces":{{"interface":{}}}}}}}"#,
        array(groups * GROUP, interface),
        array(groups, access_list),
        array(groups * 3, binding),
    );
    entrants.enter::<model::Datastore, _, yang_dynamic::Datastore>(Case {
        several_roots: true,
        is_config: true,
        folders: vec![env!("OPENCONFIG").into()],
        ..Case::of_data(&json, &MODULES, yang_bench_peers::openconfig())
    });
}

fn name(index: u32) -> String {
    match index % GROUP {
        0 => format!("Port-Channel{}", index / GROUP),
        port => format!("Ethernet{}/{port}", index / GROUP),
    }
}

fn interface(index: u32, dice: &mut Dice) -> Value {
    let kind = if index.is_multiple_of(GROUP) {
        "ieee8023adLag"
    } else {
        "ethernetCsmacd"
    };
    let mut interface = json!({
        "name": name(index),
        "config": {"name": name(index), "type": format!("iana-if-type:{kind}"), "enabled": true},
    });
    if dice.one_in(2) {
        interface["config"]["description"] = format!("to rack {}", dice.below(400)).into();
        interface["config"]["mtu"] = 9100.into();
    }
    if dice.one_in(4) {
        interface["hold-time"] = json!({"config": {"up": 2000, "down": 0}});
    }
    let speed = format!(
        "openconfig-if-ethernet:{}",
        dice.pick(&["SPEED_10GB", "SPEED_100GB"])
    );
    let mut ethernet = json!({"config": {"auto-negotiate": false, "port-speed": speed}});
    let vlan = 2 + dice.below(900);
    match index % GROUP {
        0 => {
            interface["openconfig-if-aggregate:aggregation"] =
                json!({"config": {"lag-type": "LACP", "min-links": 1}});
            return interface;
        }
        1 | 2 => {
            ethernet["config"]["openconfig-if-aggregate:aggregate-id"] =
                name(index / GROUP * GROUP).into()
        }
        3 => {
            ethernet["openconfig-vlan:switched-vlan"] =
                json!({"config": {"interface-mode": "ACCESS", "access-vlan": vlan}})
        }
        4 => {
            let trunk = json!({"interface-mode": "TRUNK", "native-vlan": 1, "trunk-vlans": [vlan, "1000..1099"]});
            ethernet["openconfig-vlan:switched-vlan"] = json!({"config": trunk});
        }
        _ => {
            ethernet["config"]["mac-address"] =
                format!("00:00:5e:00:53:{:02x}", index % 256).into();
            let subinterfaces: Value = (1..=2).map(|index| subinterface(index, dice)).collect();
            interface["subinterfaces"] = json!({"subinterface": subinterfaces});
        }
    }
    interface["openconfig-if-ethernet:ethernet"] = ethernet;
    interface
}

fn subinterface(index: u32, dice: &mut Dice) -> Value {
    let family = |ip: String, length: u8| {
        let address = json!({"ip": ip, "config": {"ip": ip, "prefix-length": length}});
        json!({"addresses": {"address": [address]}, "config": {"enabled": true}})
    };
    let mut subinterface = json!({
        "index": index,
        "config": {"index": index, "description": format!("customer {}", dice.below(9000))},
        "openconfig-if-ip:ipv4": family(dice.ipv4(), 30),
        "openconfig-vlan:vlan": {"match": {"single-tagged": {"config": {"vlan-id": 100 + index}}}},
    });
    if dice.one_in(2) {
        subinterface["openconfig-if-ip:ipv6"] = family(dice.ipv6(), 64);
    }
    subinterface
}

/// The name and the type of a group's access list.
fn access_list_key(group: u32) -> (String, &'static str) {
    let kind = ["openconfig-acl:ACL_IPV4", "openconfig-acl:ACL_IPV6"][usize::from(group % 3 == 2)];
    (format!("EDGE-IN-{group}"), kind)
}

fn access_list(group: u32, dice: &mut Dice) -> Value {
    let (name, kind) = access_list_key(group);
    let entry = |position: u32| {
        let (family, source, destination) = match kind.ends_with('4') {
            true => (
                "ipv4",
                format!("10.{}.0.0/16", dice.below(256)),
                format!("{}/32", dice.ipv4()),
            ),
            false => (
                "ipv6",
                "2001:db8::/32".into(),
                format!("{}/128", dice.ipv6()),
            ),
        };
        let port = if dice.one_in(4) {
            json!("1024..65535")
        } else {
            json!(dice.pick(&[22, 53, 179, 443]))
        };
        json!({
            "sequence-id": position * 10,
            "config": {"sequence-id": position * 10},
            family: {"config": {"source-address": source, "destination-address": destination, "protocol": 6}},
            "transport": {"config": {"destination-port": port}},
            "actions": {"config": {"forwarding-action": dice.pick(&["openconfig-acl:ACCEPT", "openconfig-acl:DROP"])}},
        })
    };
    let entries: Value = (1..=8).map(entry).collect();
    json!({"name": name, "type": kind, "config": {"name": name, "type": kind}, "acl-entries": {"acl-entry": entries}})
}

/// Puts a group's access list on one of its routed ports.
fn binding(index: u32, _: &mut Dice) -> Value {
    let (group, port) = (index / 3, 5 + index % 3);
    let (interface, (set, kind)) = (name(group * GROUP + port), access_list_key(group));
    let id = format!("{interface}.1");
    json!({
        "id": id,
        "config": {"id": id},
        "interface-ref": {"config": {"interface": interface, "subinterface": 1}},
        "ingress-acl-sets": {"ingress-acl-set": [{"set-name": set, "type": kind, "config": {"set-name": set, "type": kind}}]},
    })
}
