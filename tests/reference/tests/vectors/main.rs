//! The examples of the standards, and a second opinion on what we write.

mod drafts;
mod loaded;
mod mount;
mod rfc9254;
mod serde;
mod yanglint;

use yang_runtime::{Document, ReadOptions, WriteOptions};

/// Checks that `value` is the same after any encoding and then any other.
fn assert_survives_every_pair<T: Document>(
    value: &T,
    read: &ReadOptions,
    schema: &'static yang_runtime::Schema,
) {
    let forms = [
        WriteOptions::json(),
        WriteOptions::xml(),
        WriteOptions::cbor(),
        WriteOptions::cbor_sid(),
    ];
    let through = |value: &T, form: &WriteOptions| {
        let mut bytes = Vec::new();
        value
            .encode(&mut bytes, &form.clone().schema(schema))
            .unwrap();
        T::decode(&bytes, read).unwrap().value
    };
    for first in &forms {
        let once = through(value, first);
        for second in &forms {
            assert_eq!(through(&once, second), *value, "{first:?}, then {second:?}");
        }
    }
}
