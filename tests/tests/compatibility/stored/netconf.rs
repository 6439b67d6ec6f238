//! Edits, a hello, a framed request and the body of a RESTCONF resource.
//!
//! Add to this file; do not edit what is there.

use yang_models::netconf::operations::{EditConfig, EditTarget};
use yang_models::netconf::{Deframer, Framing, Hello, Request};
use yang_runtime::{ConfigEdit, DefaultOperation, Document, ReadOptions, Resource, Result};

use super::bytes;
use crate::model::vault::room;
use crate::model::{Datastore, SCHEMA};

/// The data before and after the stored edits.
pub fn old_and_new() -> Result<[Datastore; 2]> {
    let old = r#"{"vault:room": {"floor": -1, "guards": ["ann", "bo"],
        "box": [{"code": "A1", "weight": 5}, {"code": "A2"}],
        "slot": [{"row": "a", "column": 1}, {"row": "b", "column": 2}]}}"#;
    let new = r#"{"vault:room": {"guards": ["ann"],
        "box": [{"code": "A1", "weight": 6}, {"code": "B1", "loose": [null]}],
        "slot": [{"row": "a", "column": 1}, {"row": "c", "column": 3}, {"row": "b", "column": 2}]}}"#;
    Ok([Datastore::from_json(old)?, Datastore::from_json(new)?])
}

#[test]
fn an_edit_alone_and_in_a_framed_request() -> Result<()> {
    let mut deframer = Deframer::new(Framing::Chunked, 1 << 20);
    deframer.receive(&bytes("netconf/edit-config.chunked"));
    let request = Request::<EditConfig>::from_xml(deframer.next_message()?.unwrap())?;
    assert_eq!(request.message_id.as_deref(), Some("9"));
    assert_eq!(request.operation.target(), Some(&EditTarget::Candidate));
    let requested = request
        .operation
        .edit(&SCHEMA, &ReadOptions::strict())?
        .value;
    assert_eq!(requested.default_operation(), DefaultOperation::Merge);

    for edit in [
        requested,
        ConfigEdit::from_xml(&SCHEMA, bytes("netconf/config.xml"))?,
    ] {
        let [mut data, new] = old_and_new()?;
        edit.apply(&mut data)?;
        assert_eq!(data, new);
    }
    Ok(())
}

#[test]
fn a_hello() -> Result<()> {
    let hello = Hello::from_xml(bytes("netconf/hello.xml"))?;
    let capabilities = [
        Hello::BASE_1_1,
        "urn:example:vault?module=vault&features=timed",
    ];
    assert_eq!(Vec::from_iter(hello.capabilities()), capabilities);
    assert_eq!(hello.session_id, Some(4));
    Ok(())
}

#[test]
fn the_body_of_a_resource() -> Result<()> {
    let expected = room::Box {
        weight: Some(5),
        ..room::Box::new("A1".parse()?)
    };
    for form in ["xml", "json"] {
        let (path, body) = (
            "/vault:room/box=A1".parse()?,
            bytes(&format!("netconf/resource.{form}")),
        );
        let resource = Resource::decode(&SCHEMA, &path, &body, &ReadOptions::strict())?.value;
        assert_eq!(resource.value().as_node(), Some(&expected));
    }
    Ok(())
}
