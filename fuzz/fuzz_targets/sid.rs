//! A `.sid` file.
#![no_main]

use yang_fuzz::SAMPLE;
use yang_fuzz::model::Datastore;
use yang_runtime::{Document, ReadOptions, SidTable, WriteOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(table) = SidTable::from_json(bytes) else {
        return;
    };
    for (sid, item) in table.items() {
        assert_eq!(table.sid(item), Some(sid));
    }
    let mut cbor = Vec::new();
    SAMPLE
        .encode(&mut cbor, &WriteOptions::cbor_sid().sids(table.clone()))
        .unwrap();
    let read = Datastore::decode(&cbor, &ReadOptions::strict().sids(table));
    assert_eq!(read.unwrap().value, *SAMPLE);
});

yang_fuzz::mutate_by_syntax!();
