//! A document in JSON, through our parser and through serde.
#![no_main]

use serde_json::{Deserializer, Value};
use yang_fuzz::codec::{is_broken, read};
use yang_fuzz::lenient;
use yang_fuzz::model::Datastore;
use yang_runtime::{Document, Encoding};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let ours = read(bytes, Encoding::Json);
    if serde_json::from_slice::<Value>(bytes).is_err() {
        return;
    }
    assert_ne!(is_broken(bytes, Encoding::Json), Some(true));
    let through_serde = serde_json::from_slice::<Datastore>(bytes);
    let tolerant = Datastore::deserialize_with(&mut Deserializer::from_slice(bytes), &lenient());
    if let Ok(data) = &through_serde {
        assert_eq!(&tolerant.unwrap().value, data);
    }
    if let Some(ours) = ours {
        assert_eq!(through_serde.unwrap(), ours);
        let written = serde_json::to_vec(&ours).unwrap();
        assert_eq!(Datastore::from_json(written).unwrap(), ours);
    }
});

yang_fuzz::mutate_by_syntax!();
