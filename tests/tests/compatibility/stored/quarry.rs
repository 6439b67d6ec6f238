//! Mounted data, and code that `yang generate` wrote for `yang/compatibility/quarry`.
//!
//! Add to this file; do not edit what is there.

use serde_json::{Value, json};
use yang_runtime::{Document, ReadOptions, Result};

use super::bytes;
use crate::{model, quarry_model};

mod committed {
    include!("quarry/generated/yang_modules.rs");
}

/// What each file `mounted.*` holds. `vault` is mounted at both mount points.
fn content() -> Value {
    json!({"quarry:quarry": {
        "hut": {"vault:office": {"staff": 3}},
        "pit": [{"id": 1, "vault:values": {"u64": "7", "metal": "vault:gold"}}],
        "output": 255,
        "stone": "chalk",
        "visit": [{"guest": "ann"}],
        "drill": {"bit": 8, "depth": 40},
    }})
}

fn mounting() -> ReadOptions {
    let options = ReadOptions::strict().mount("quarry", "hut", &model::SCHEMA);
    options.mount("quarry", "pit", &model::SCHEMA)
}

fn open<T: Document>(form: &str) -> Result<T> {
    let data = T::decode(&bytes(&format!("quarry/mounted.{form}")), &mounting())?.value;
    assert_eq!(
        data.to_json()?.parse::<Value>().unwrap(),
        content(),
        "{form}"
    );
    Ok(data)
}

#[test]
fn mounted_data_opens_with_todays_types_and_with_committed_ones() -> Result<()> {
    for form in ["xml", "json", "cbor"] {
        let data = open::<quarry_model::Datastore>(form)?;
        let staff = data.get_at(&"/quarry:quarry/hut/vault:office/staff".parse()?)?;
        assert_eq!(staff.unwrap().to_json()?, "3");

        let data = open::<committed::Datastore>(form)?;
        assert_eq!(
            data.quarry.stone,
            Some(committed::quarry::quarry::Stone::Chalk)
        );
    }
    Ok(())
}
