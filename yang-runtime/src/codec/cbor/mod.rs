//! The syntax of CBOR (RFC 8949), and RFC 9254's form of each value.

pub(super) mod bits;
pub(crate) mod head;
mod sink;
mod source;

pub(crate) use sink::{CborSink, union_tag, write_value};
pub(crate) use source::CborSource;

/// The tags of RFC 9254 section 9.3, and two of RFC 8949.
pub(crate) mod tag {
    pub(crate) const DECIMAL: u64 = 4;
    pub(crate) const BITS: u64 = 43;
    pub(crate) const ENUMERATION: u64 = 44;
    pub(crate) const IDENTITYREF: u64 = 45;
    pub(crate) const INSTANCE_IDENTIFIER: u64 = 46;
    pub(crate) const ABSOLUTE_SID: u64 = 47;
    pub(crate) const SELF_DESCRIBED: u64 = 55799;
}
