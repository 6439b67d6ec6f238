//! Data that was saved through serde. Add to this file; do not edit what is there.

use yang_runtime::Result;

use super::{bytes, every_node, every_type, office};
use crate::model::Datastore;
use crate::model::vault::Office;

fn data() -> Result<Datastore> {
    Ok(Datastore {
        values: every_type()?.into(),
        room: every_node()?.into(),
        ..Default::default()
    })
}

#[test]
fn data_of_every_type_and_node() -> Result<()> {
    let from_message_pack: Datastore = rmp_serde::from_slice(&bytes("serde/data.msgpack")).unwrap();
    let from_yaml: Datastore = serde_norway::from_slice(&bytes("serde/data.yaml")).unwrap();
    let from_cbor: Datastore = ciborium::from_reader(&*bytes("serde/data.cbor")).unwrap();
    assert_eq!(
        [from_message_pack, from_yaml, from_cbor],
        [data()?, data()?, data()?]
    );
    Ok(())
}

#[test]
fn a_container_in_toml() {
    assert_eq!(
        toml::from_slice::<Office>(&bytes("serde/office.toml")).unwrap(),
        office(3)
    );
}

#[test]
fn a_struct_that_is_no_document() -> Result<()> {
    let entry: crate::model::vault::room::Box =
        rmp_serde::from_slice(&bytes("serde/entry.msgpack")).unwrap();
    assert_eq!(Some(&entry), every_node()?.r#box.get("A3"));
    Ok(())
}
