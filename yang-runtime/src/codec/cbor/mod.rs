//! The syntax of CBOR (RFC 8949), and RFC 9254's form of each value.

pub(super) mod bits;
pub(crate) mod head;
mod sink;
mod source;

pub(crate) use sink::{CborSink, union_tag, write_value};
pub(crate) use source::CborSource;

/// The tags of RFC 9254 section 9.3, some of RFC 8949, and those of RFC 9164 for addresses.
pub(crate) mod tag {
    pub(crate) const TIME: u64 = 0;
    pub(crate) const EPOCH_TIME: u64 = 1;
    pub(crate) const BIGNUM: u64 = 2;
    pub(crate) const NEGATIVE_BIGNUM: u64 = 3;
    pub(crate) const DECIMAL: u64 = 4;
    /// These say how bytes should look in JSON.
    pub(crate) const SHOWN_AS_TEXT: [u64; 3] = [21, 22, 23];
    pub(crate) const URI: u64 = 32;
    pub(crate) const BITS: u64 = 43;
    pub(crate) const ENUMERATION: u64 = 44;
    pub(crate) const IDENTITYREF: u64 = 45;
    pub(crate) const INSTANCE_IDENTIFIER: u64 = 46;
    pub(crate) const ABSOLUTE_SID: u64 = 47;
    pub(crate) const IPV4: u64 = 52;
    pub(crate) const IPV6: u64 = 54;
    pub(crate) const SELF_DESCRIBED: u64 = 55799;
}
