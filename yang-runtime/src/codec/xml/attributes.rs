//! Writes attributes under the names that they came with.

use yang_syntax::Quoted;

use super::{Lexer, is_name, write_attribute_value};
use crate::codec::Buffer;
use crate::codec::text::utf8;
use crate::{Error, Result};

/// Adds attributes and declarations of prefixes to the start tag that `out` ends with.
pub(super) fn append_attributes(out: &mut Buffer, all: &[(String, String)]) -> Result<()> {
    let start = memchr::memrchr(b'<', out).unwrap_or_default();
    out.pop();
    for (name, value) in all {
        if !name.splitn(2, ':').all(is_name) {
            let reason = format!("{} cannot be the name of an attribute", Quoted(name));
            return Err(Error::unwritable(reason));
        }
        out.push(b' ');
        out.extend_from_slice(name.as_bytes());
        write_attribute_value(out, value);
    }
    out.push(b'>');
    // Reading the tag finds repeats, undeclared prefixes and characters that XML does not have.
    let read = Lexer::checked(utf8(&out[start..])?).and_then(|mut it| it.next("").map(drop));
    read.map_err(|error| Error::unwritable(format!("in the attributes: {}", error.reason())))
}
