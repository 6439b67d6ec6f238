//! The examples of RFC 9254, byte for byte, and the layouts of .sid files.

use ciborium::Value as Cbor;
use serde_json::{Value as Json, json};
use yang_reference_tests::{rfc9254, rfc9254_variant};
use yang_runtime::{Document, ErrorKind, ReadOptions, SidTable, WriteOptions};
use yang_test_data::test_data;

/// A vector, wrapped in the ancestors that the RFC leaves out.
pub struct Vector {
    pub id: String,
    pub path: String,
    pub json: String,
    pub cbor: Vec<u8>,
    use_sids: bool,
    is_valid: bool,
}

fn bytes_of(value: &Cbor) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    bytes
}

fn wrap(row: &Json) -> Vector {
    let path = row["schema_path"].as_str().unwrap();
    let hex = row["cbor_hex"].as_str().unwrap();
    let printed: Vec<u8> = (0..hex.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap())
        .collect();
    let use_sids = row["key_mode"] == "sid";
    let (mut json, mut value) = (row["json"].clone(), &printed[..]);
    let mut printed_key = None;
    if row["form"] == "document" {
        json = json.as_object().unwrap().values().next().unwrap().clone();
        value = value.strip_prefix(&[0xa1]).unwrap();
        printed_key = Some(ciborium::from_reader::<Cbor, _>(&mut value).unwrap());
    }
    let (mut cbor, mut prefix, mut base) = (Vec::new(), String::new(), 0);
    for step in path[1..].split('/') {
        prefix += &format!("/{step}");
        cbor.push(0xa1);
        cbor.extend(bytes_of(
            &match rfc9254::SCHEMA.sids().sid(&prefix).filter(|_| use_sids) {
                Some(sid) => Cbor::from(sid as i64 - std::mem::replace(&mut base, sid as i64)),
                None => step.into(),
            },
        ));
    }
    if let Some(key) = printed_key.filter(|_| use_sids) {
        assert_eq!(key, Cbor::from(base), "{path}");
    }
    cbor.extend(value);
    Vector {
        id: row["id"].as_str().unwrap().into(),
        path: path.into(),
        json: path[1..]
            .rsplit('/')
            .fold(json, |inner, step| json!({step: inner}))
            .to_string(),
        cbor,
        use_sids,
        is_valid: row["schema_valid"] == true,
    }
}

pub fn vectors() -> Vec<Vector> {
    let rows: Vec<Json> =
        serde_json::from_slice(&std::fs::read(test_data("vectors/rfc9254/vectors.json")).unwrap())
            .unwrap();
    rows.iter().map(wrap).collect()
}

fn check<T: Document>(vector: &Vector) {
    let id = &vector.id;
    if !vector.is_valid {
        assert_eq!(
            T::from_cbor(&vector.cbor).unwrap_err().kind(),
            ErrorKind::InvalidValue,
            "{id}"
        );
        return;
    }
    let decoded = T::from_cbor(&vector.cbor).unwrap_or_else(|error| panic!("{id}: {error}"));
    let expected = T::from_json(&vector.json).unwrap_or_else(|error| panic!("{id}: {error}"));
    assert_eq!(decoded, expected, "{id}");
    let encode = |value: &T| {
        if vector.use_sids {
            value.to_cbor_sid()
        } else {
            value.to_cbor()
        }
        .unwrap()
    };
    assert_eq!(encode(&decoded), vector.cbor, "{id}");
    // This one has an absolute SID where we write a delta.
    if id != "4.5.1-2" {
        assert_eq!(encode(&expected), vector.cbor, "{id}");
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn valid_vectors_decode_and_encode_byte_for_byte_and_the_others_are_refused() {
    let vectors = vectors();
    assert_eq!(
        (
            vectors.len(),
            vectors.iter().filter(|vector| vector.is_valid).count()
        ),
        (43, 40)
    );
    for vector in &vectors {
        match (vector.id.as_str(), vector.path.as_str()) {
            ("6.13.1-2" | "6.13.2-2", _) => check::<rfc9254_variant::Datastore>(vector),
            #[cfg(test_data)]
            (_, "/ietf-coreconf:error") => check::<rfc9254::ietf_coreconf::Error>(vector),
            _ => check::<rfc9254::Datastore>(vector),
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn each_layout_of_sid_file_numbers_every_node() {
    fn keys_are_sids(value: &Cbor) -> bool {
        match value {
            Cbor::Map(members) => members
                .iter()
                .all(|(key, inner)| key.is_integer() && keys_are_sids(inner)),
            Cbor::Array(items) => items.iter().all(keys_are_sids),
            _ => true,
        }
    }
    // `udp` is in a choice, which only some files name in their paths.
    let text = r#"{"ietf-system:system":{"hostname":"h","ntp":{"server":[{"name":"n","udp":{"address":"a"}}]}}}"#;
    let data = rfc9254::Datastore::from_json(text).unwrap();
    for (file, hostname) in [
        ("sid/ietf-system@2014-08-06.sid", 1752),
        ("sid-formats/ietf-system.pyang-2.5.3.sid", 1752),
        ("sid-formats/ietf-system.pyang-2.7.1.sid", 1763),
    ] {
        let sids = SidTable::from_json(
            std::fs::read(test_data(&format!("vectors/rfc9254/{file}"))).unwrap(),
        )
        .unwrap();
        let system = sids.sid("/ietf-system:system").unwrap() as i64;
        let mut bytes = Vec::new();
        data.encode(&mut bytes, &WriteOptions::cbor_sid().sids(sids.clone()))
            .unwrap();
        let tree: Cbor = ciborium::from_reader(&*bytes).unwrap();
        assert!(keys_are_sids(&tree), "{file}: {tree:?}");
        let first_child = &tree.as_map().unwrap()[0].1.as_map().unwrap()[0];
        assert_eq!(
            *first_child,
            (Cbor::from(hostname - system), "h".into()),
            "{file}"
        );
        assert_eq!(
            rfc9254::Datastore::decode(&bytes, &ReadOptions::strict().sids(sids))
                .unwrap()
                .value,
            data
        );
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn keys_may_mix_names_deltas_and_absolute_sids() {
    let sid = |path| Cbor::from(rfc9254::SCHEMA.sids().sid(path).unwrap());
    let map = |key: Cbor, value: Cbor| Cbor::Map(vec![(key, value)]);
    let (system, hostname) = (
        sid("/ietf-system:system"),
        sid("/ietf-system:system/hostname"),
    );
    let expected =
        rfc9254::Datastore::from_json(r#"{"ietf-system:system":{"hostname":"h"}}"#).unwrap();
    for mixed in [
        map(
            "ietf-system:system".into(),
            map(hostname.clone(), "h".into()),
        ),
        map(system.clone(), map("hostname".into(), "h".into())),
        map(
            system,
            map(Cbor::Tag(47, hostname.clone().into()), "h".into()),
        ),
    ] {
        assert_eq!(
            rfc9254::Datastore::from_cbor(bytes_of(&mixed)).unwrap(),
            expected
        );
    }
    let misplaced = map("ietf-system:system-state".into(), map(hostname, "h".into()));
    assert_eq!(
        rfc9254::Datastore::from_cbor(bytes_of(&misplaced))
            .unwrap_err()
            .kind(),
        ErrorKind::UnknownNode
    );
}
