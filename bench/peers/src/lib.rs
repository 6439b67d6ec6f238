//! The workloads as a careful user of serde would type them. The peers check no YANG rule.
//!
//! Numbers, decimals, enumerations, identities, bits, binary and unions are parsed, by visitors
//! that do not allocate. Addresses, prefixes and times stay strings, which is the least work.

mod counters;
mod forms;
mod measurements;
mod openconfig;
mod routers;
mod routes;
mod strings;
mod values;

use std::any::Any;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use counters::{counters, interfaces};
pub use measurements::measurements;
pub use openconfig::openconfig;
pub use routers::{is_push_update, routers};
pub use routes::routes;
pub use strings::strings;

/// One library, with the types of one workload. Its functions panic on data that does not fit.
#[derive(Clone, Copy)]
pub struct Peer {
    /// Reads a document and drops it.
    pub read: fn(&[u8]),
    /// Reads a document, for `write`.
    pub keep: fn(&[u8]) -> Box<dyn Any>,
    /// Appends a document.
    pub write: fn(&dyn Any, &mut Vec<u8>),
}

/// The libraries, with the types of one workload.
#[derive(Clone, Copy)]
pub struct Peers {
    pub sonic: Peer,
    pub serde_json: Peer,
    pub quick_xml: Peer,
    pub ciborium: Peer,
}

/// A [`Peer`] for the type `$ty`, from the expressions that read and write it.
macro_rules! peer {
    ($ty:ty, |$bytes:ident| $read:expr, |$value:ident, $out:ident| $write:expr) => {
        Peer {
            read: |$bytes| drop(std::hint::black_box::<$ty>($read.unwrap())),
            keep: |$bytes| Box::<$ty>::new($read.unwrap()),
            write: |value, $out| {
                let $value: &$ty = value.downcast_ref().unwrap();
                $write.unwrap();
            },
        }
    };
}

trait Data: Serialize + DeserializeOwned + 'static {}
impl<T: Serialize + DeserializeOwned + 'static> Data for T {}

impl Peer {
    fn sonic<T: Data>() -> Self {
        peer!(T, |bytes| sonic_rs::from_slice(bytes), |value, out| {
            sonic_rs::to_writer(out, value)
        })
    }

    fn serde_json<T: Data>() -> Self {
        peer!(T, |bytes| serde_json::from_slice(bytes), |value, out| {
            serde_json::to_writer(out, value)
        })
    }
}

impl Peers {
    /// `T` is the document in JSON and CBOR, and `X` in XML.
    fn of<T: Data, X: Data>() -> Self {
        Self {
            sonic: Peer::sonic::<T>(),
            serde_json: Peer::serde_json::<T>(),
            quick_xml: peer!(
                X,
                |bytes| quick_xml::de::from_str(std::str::from_utf8(bytes).unwrap()),
                |value, out| quick_xml::se::to_utf8_io_writer(out, value)
            ),
            ciborium: peer!(T, |bytes| ciborium::from_reader(bytes), |value, out| {
                ciborium::into_writer(value, out)
            }),
        }
    }
}
