//! What the examples in the API documentation of `yang-models` start from.
//!
//! An example calls one of these functions in a hidden line, and says in a comment what it got. In
//! a crate of their own they are compiled once, and not for each example.

pub mod capabilities;
pub mod netconf;
pub mod publisher;
pub mod radio;
pub mod receiver;

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use yang_models::Datastore;
use yang_models::udp_notif::{MediaType, Splitter};
use yang_runtime::{Change, Changes, ConfigEdit, Document};

/// The start of 2026.
pub fn now() -> SystemTime {
    UNIX_EPOCH + Duration::from_secs(1_767_225_600)
}

/// The interfaces eth0 and eth1.
pub fn interfaces() -> Datastore {
    read(r#"{"ietf-interfaces:interfaces": {"interface": [{"name": "eth0"}, {"name": "eth1"}]}}"#)
}

/// Deletes eth1.
pub fn changes() -> Changes {
    let path = "/ietf-interfaces:interfaces/interface=eth1"
        .parse()
        .unwrap();
    vec![Change::delete(path)].into()
}

/// Deletes eth1.
pub fn edit() -> ConfigEdit {
    ConfigEdit::from_changes(&yang_models::SCHEMA, &changes()).unwrap()
}

/// The three UDP-notif datagrams of one message.
pub fn segments() -> Vec<Vec<u8>> {
    let datagrams = Splitter::new(7, 100).split(MediaType::Json, &[b' '; 3000]);
    datagrams.unwrap().collect()
}

fn read<T: Document>(json: &str) -> T {
    T::from_json(json).unwrap()
}
