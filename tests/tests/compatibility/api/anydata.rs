//! The content of anydata in each encoding.
//!
//! Add to this file; do not edit what is there.

use yang_runtime::{AnyData, Result};

const _: [fn(&AnyData) -> Result<String>; 2] = [AnyData::to_json, AnyData::to_xml];
const _: fn(&AnyData) -> Result<Vec<u8>> = AnyData::to_cbor;
