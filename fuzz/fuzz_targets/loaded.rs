//! A document in any encoding, for generated types and for the same modules loaded at run time.
#![no_main]

use yang_fuzz::{LOADED, model};
use yang_runtime::{Document, ReadOptions};
use yang_test_data::parity::{difference, outcome};

fn compare<Generated: Document, Loaded: Document>(bytes: &[u8], options: &ReadOptions) {
    let generated = outcome::<Generated>(bytes, options, &[]);
    let loaded = outcome::<Loaded>(bytes, options, &[*LOADED]);
    if let Some(difference) = difference(&generated, &loaded) {
        panic!("{difference}");
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for options in [ReadOptions::strict(), ReadOptions::lenient()] {
        compare::<model::Datastore, yang_dynamic::Datastore>(bytes, &options);
        compare::<model::Notification, yang_dynamic::Notification>(bytes, &options);
        compare::<model::Rpc, yang_dynamic::Rpc>(bytes, &options);
    }
});

yang_fuzz::mutate_by_syntax!();
