//! What the targets share. Beside not panicking, a reader must take back what was written.

use yang_runtime::{AnyData, Document, Encoding, ReadOptions, WriteOptions};

pub mod model {
    yang_runtime::include_modules!();
}

pub fn sample() -> model::Datastore {
    model::Datastore::from_json(include_str!("../../tests/yang/exact/lab/sample.json")).unwrap()
}

/// Reads `bytes` in every way that a user can.
pub fn read(bytes: &[u8], encoding: Encoding) {
    read_as::<model::Datastore>(bytes, encoding);
    read_as::<model::Notification>(bytes, encoding);
    let any = match encoding {
        Encoding::Xml => AnyData::from_xml(bytes),
        Encoding::Json => AnyData::from_json(bytes),
        _ => AnyData::from_cbor(bytes),
    };
    if let Ok(any) = any {
        let _ = any.to_json_value_lossy();
    }
}

fn read_as<T: Document>(bytes: &[u8], encoding: Encoding) {
    let strict = T::decode(bytes, &ReadOptions::strict().encoding(encoding));
    let lenient = ReadOptions::lenient().encoding(encoding);
    let Ok(read) = T::decode(bytes, &lenient) else {
        assert!(strict.is_err(), "only a strict read takes it");
        return;
    };
    assert_eq!(
        strict.is_ok(),
        read.warnings.is_empty(),
        "{strict:?} {read:?}"
    );
    let _ = read.value.validate();

    let own = WriteOptions::new(encoding).indent((bytes.len() % 2) as u8);
    // A message with SIDs may have kept entries that only SIDs can stand around.
    if let Some(written) = write(&read.value, &own) {
        assert_eq!(T::decode(&written, &lenient).unwrap().value, read.value);
    } else {
        assert_eq!(
            encoding,
            Encoding::Cbor,
            "{:?}",
            read.value.encode(&mut Vec::new(), &own)
        );
    }

    for options in [
        WriteOptions::xml(),
        WriteOptions::json(),
        WriteOptions::cbor_sid(),
    ] {
        if let Some(written) = write(&read.value, &options.lossy()) {
            let again = T::decode(&written, &ReadOptions::lenient());
            assert!(!again.is_err_and(|error| error.kind() == yang_runtime::ErrorKind::Syntax));
        }
    }
}

fn write(document: &impl Document, options: &WriteOptions) -> Option<Vec<u8>> {
    let mut out = Vec::new();
    document.encode(&mut out, options).ok().map(|()| out)
}
