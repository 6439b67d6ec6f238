//! The fast paths of the reader accept nothing that the general way refuses.

use yang_runtime::{Document, ErrorKind, ReadOptions, Rename};

use crate::lab_set::lab::MODULE;
use crate::support::*;

#[test]
fn a_renamed_element_must_end_with_the_name_that_it_started_with() {
    static RENAMES: &[Rename] = &[
        Rename::names(&[(&MODULE, "set"), (&MODULE, "bag")]),
        Rename::names(&[(&MODULE, "u8"), (&MODULE, "b8")]),
    ];
    let options = ReadOptions::lenient().renames(RENAMES);
    let read = |parent, xml| Datastore::decode(inside(parent, xml).as_bytes(), &options);
    assert_eq!(
        read("shapes", "<bag>a</bag>").unwrap().value.shapes.set,
        ["a"]
    );
    assert_eq!(
        read("values", "<b8>1</b8>").unwrap().value.values.u8,
        Some(1)
    );
    for (parent, xml) in [("shapes", "<bag>a</set>"), ("values", "<b8>1</u8>")] {
        assert_eq!(read(parent, xml).unwrap_err().kind(), ErrorKind::Syntax);
    }
}

#[test]
fn repeated_values_are_reported_in_schema_order() {
    let error = shapes(r#""queue":[1,1],"set":["a","a"]"#).unwrap_err();
    assert_eq!(error.path(), "/lab:shapes/set[.='a']");
}

#[test]
fn a_number_at_the_very_end_of_the_input_is_read_whole() {
    for (cbor, number) in [("17", 23), ("18 18", 24), ("1a 00010000", 65_536)] {
        let bytes = cbor_inside("values", "u64", &hex(cbor));
        assert_eq!(read(&bytes).unwrap().values.u64, Some(number));
        let cut = read(&bytes[..bytes.len() - 1]).unwrap_err();
        assert_eq!(cut.kind(), ErrorKind::Syntax);
    }
}
