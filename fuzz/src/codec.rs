//! The checks of one encoding's reader.

use std::fmt::Debug;

use yang_runtime::{AnyData, Document, Encoding, ErrorKind, Outline, Result, WriteOptions};

use crate::model::{Datastore, Notification};
use crate::{round_trip, strict, write};

pub fn anydata(bytes: &[u8], encoding: Encoding) -> Result<AnyData> {
    match encoding {
        Encoding::Xml => AnyData::from_xml(bytes),
        Encoding::Json => AnyData::from_json(bytes),
        _ => AnyData::from_cbor(bytes),
    }
}

/// Reads `bytes` in every way that a user can, and gives the data if a strict read takes it.
pub fn read(bytes: &[u8], encoding: Encoding) -> Option<Datastore> {
    if let Ok(any) = anydata(bytes, encoding) {
        let _ = any.to_json_value_lossy();
    }
    let outline = Outline::read(bytes, &strict().encoding(encoding));
    read_as::<Notification>(bytes, encoding);
    let data = read_as::<Datastore>(bytes, encoding)?;
    outline.expect("valid data has an outline");
    Some(data)
}

fn read_as<T: Document + Debug>(bytes: &[u8], encoding: Encoding) -> Option<T> {
    let (value, is_valid) = round_trip::<T>(bytes, encoding)?;
    let _ = value.validate();
    if !is_valid {
        return None;
    }
    for options in [
        WriteOptions::xml(),
        WriteOptions::json(),
        WriteOptions::cbor_sid(),
    ] {
        // Annotations and anydata may have no form in another encoding.
        let Ok(written) = write(&value, options) else {
            continue;
        };
        let (again, shown) = (T::decode(&written, &strict()), written.escape_ascii());
        let again = again.unwrap_or_else(|error| panic!("{error} in {shown}"));
        // Only CBOR always says which member of a union a value is of.
        if Encoding::detect(&written) == Encoding::Cbor {
            assert_eq!(again.value, value, "{shown}");
        }
    }
    Some(value)
}

/// Whether our parser finds broken syntax, if no limit keeps it from saying.
pub fn is_broken(bytes: &[u8], encoding: Encoding) -> Option<bool> {
    match anydata(bytes, encoding) {
        Err(error) if error.kind() == ErrorKind::Limit => None,
        outcome => Some(outcome.is_err_and(|error| error.kind() == ErrorKind::Syntax)),
    }
}
