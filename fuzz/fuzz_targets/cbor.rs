//! A document in CBOR, through our parser and through serde.
#![no_main]

use yang_fuzz::model::Datastore;
use yang_runtime::{Document, Encoding};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let ours = yang_fuzz::codec::read(bytes, Encoding::Cbor);
    if let (Ok(theirs), Some(ours)) = (ciborium::from_reader::<Datastore, _>(bytes), ours) {
        assert_eq!(theirs, ours);
        let mut written = Vec::new();
        ciborium::into_writer(&ours, &mut written).unwrap();
        let again: Datastore = ciborium::from_reader(&*written).unwrap();
        // serde writes names, and anydata that no schema describes is compared by its bytes.
        assert!(again == ours || ours.to_json().is_err(), "{again:?}");
    }
});

yang_fuzz::mutate_by_syntax!();
