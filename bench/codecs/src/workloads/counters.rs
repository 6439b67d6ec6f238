//! A push update with interface counters: one of the reference files, or one of the same shape.

use yang_bench::{Workload, envelope_options, payload};
use yang_dynamic::Datastore;
use yang_models::ietf_yang_push::PushUpdate;
use yang_models::ietf_yp_notification::Envelope;
use yang_runtime::ReadOptions;

use super::{Case, folders};
use crate::contenders::Entrants;

pub fn enter(entrants: &mut Entrants<'_>, entries: u32) {
    let [small, large] = Workload::standard();
    let message = match entries {
        1 => small,
        200 => large,
        _ => Workload::generate("counters", entries.into()),
    };
    crate::variants::enter(entrants, &message);
    let loaded = ReadOptions::strict()
        .anydata::<PushUpdate>("notification-contents")
        .anydata::<Datastore>("datastore-contents");
    entrants.enter::<Envelope, _, Envelope>(Case {
        json: message.json.into(),
        xml_and_cbor: Some((message.xml.into(), message.cbor)),
        options: [envelope_options(), loaded],
        data: payload,
        several_roots: false,
        is_config: false,
        folders: folders(),
        modules: &["ietf-interfaces", "iana-if-type"],
        peers: yang_bench_peers::counters(),
        derived: yang_bench_peers::interfaces(),
    });
}
