//! A routing table.

use crate::Peers;
use crate::values::Member;

crate::forms::in_both_forms! {
    node!(Rib as "rib" in "urn:example:bench-routes" { route: Vec<Route> });
    node!(Route {
        vrf: String,
        prefix: String,
        protocol: Option<Protocol>,
        preference: Option<u8>,
        metric: Option<u32>,
        active: Option<bool>,
        next_hop: Vec<String>,
        tag: Vec<u32>,
    });
    identities!(Protocol, "bench-routes", "rt", "urn:example:bench-routes" {
        Bgp = "bgp",
        Isis = "isis",
        Ospf = "ospf",
        Static = "static",
        Direct = "direct",
    });
}

crate::forms::json_node!(Data { rib as "bench-routes:rib": Option<json::Rib> });

pub fn routes() -> Peers {
    Peers::of::<Data, xml::Rib>()
}
