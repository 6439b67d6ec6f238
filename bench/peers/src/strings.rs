//! A log of long strings.

use crate::Peers;
use crate::values::Member;

crate::forms::in_both_forms! {
    node!(Log as "log" in "urn:example:bench-strings" { entry: Vec<Entry> });
    node!(Entry { id: u32, source: Option<String>, summary: Option<String>, detail: Option<String> });
}

crate::forms::json_node!(Data { log as "bench-strings:log": Option<json::Log> });

pub fn strings() -> Peers {
    Peers::of::<Data, xml::Log>()
}
