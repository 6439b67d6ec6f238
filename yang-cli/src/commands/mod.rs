//! The subcommands that work on data.

pub mod apply;
pub mod convert;
pub mod diff;
pub mod validate;

use yang_cli::modules::Schemas;
use yang_models::push::TRANSPORTS;
use yang_runtime::{Encoding, Result, WriteOptions};

/// Options that indent text, with all that is known of the modules.
fn write_options(options: WriteOptions, schemas: &Schemas) -> WriteOptions {
    let options = options.indent(2).schema(schemas.data());
    options.schema(schemas.message()).schema(&TRANSPORTS)
}

/// Appends what `encode` writes, and ends its last line if it is text.
fn append(
    out: &mut Vec<u8>,
    encoding: Encoding,
    encode: impl FnOnce(&mut Vec<u8>) -> Result<()>,
) -> Result<()> {
    let start = out.len();
    encode(out)?;
    if encoding != Encoding::Cbor && out.len() > start && !out.ends_with(b"\n") {
        out.push(b'\n');
    }
    Ok(())
}
