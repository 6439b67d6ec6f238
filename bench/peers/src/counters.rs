//! A push update with interface counters.

use crate::values::Member;
use crate::{Peer, Peers};

crate::forms::in_both_forms! {
    node!(Envelope as "envelope" in "urn:ietf:params:xml:ns:yang:ietf-yp-notification" {
        event_time: String,
        hostname: Option<String>,
        sequence_number: Option<u32>,
        notification_contents: Option<Contents>,
    });
    node!(Contents { push_update as "ietf-yang-push:push-update": Option<Update> });
    node!(Update in "urn:ietf:params:xml:ns:yang:ietf-yang-push" { id: Option<u32>, datastore_contents: Option<Data> });
    node!(Data { interfaces as "ietf-interfaces:interfaces": Option<Interfaces> });
    node!(Interfaces in "urn:ietf:params:xml:ns:yang:ietf-interfaces" { interface: Vec<Interface> });
    node!(Interface {
        name: String,
        description: Option<String>,
        r#type: Option<Type>,
        enabled: Option<bool>,
        admin_status: Option<Status>,
        oper_status: Option<Status>,
        last_change: Option<String>,
        if_index: Option<i32>,
        phys_address: Option<String>,
        speed: Option<Wide<u64>>,
        statistics: Option<Statistics>,
    });
    node!(Statistics {
        discontinuity_time: Option<String>,
        in_octets: Option<Wide<u64>>,
        in_unicast_pkts: Option<Wide<u64>>,
        in_broadcast_pkts: Option<Wide<u64>>,
        in_multicast_pkts: Option<Wide<u64>>,
        in_discards: Option<u32>,
        in_errors: Option<u32>,
        in_unknown_protos: Option<u32>,
        out_octets: Option<Wide<u64>>,
        out_unicast_pkts: Option<Wide<u64>>,
        out_broadcast_pkts: Option<Wide<u64>>,
        out_multicast_pkts: Option<Wide<u64>>,
        out_discards: Option<u32>,
        out_errors: Option<u32>,
    });
    // The values start at 1.
    enumeration!(Status {
        Unused = "",
        Up = "up",
        Down = "down",
        Testing = "testing",
        Unknown = "unknown",
        Dormant = "dormant",
        NotPresent = "not-present",
        LowerLayerDown = "lower-layer-down",
    });
    identities!(Type, "iana-if-type", "ianaift", "urn:ietf:params:xml:ns:yang:iana-if-type" {
        Ethernet = "ethernetCsmacd",
        Vlan = "l3ipvlan",
        Lag = "ieee8023adLag",
        Loopback = "softwareLoopback",
        Tunnel = "tunnel",
    });
}

crate::forms::json_node!(Message { envelope as "ietf-yp-notification:envelope": Option<json::Envelope> });

/// The whole message.
pub fn counters() -> Peers {
    Peers::of::<Message, xml::Envelope>()
}

/// serde_json, for the interfaces alone.
pub fn interfaces() -> Peer {
    Peer::serde_json::<json::Data>()
}
