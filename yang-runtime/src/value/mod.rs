//! The values of leaves: their Rust types, their checks, and their form between the two.

mod address;
mod binary;
mod bits;
mod bounds;
mod decimal;
mod format;
mod identity;
mod leaf;
mod leaf_type;
mod lexical;
mod name;
mod plain;
mod reject;
mod scalar;
mod text;
mod time;
mod xpath;

pub use binary::Binary;
pub(crate) use bits::BitSet;
pub use bits::{Bit, Bits, bitfield_type};
pub(crate) use decimal::Decimal;
pub use decimal::Decimal64;
pub use format::Format;
pub(crate) use leaf::typed;
pub use leaf::{LeafValue, checked, default_values, from_text};
pub(crate) use leaf_type::{Alternative, LeafType};
pub(crate) use lexical::{Context, trim_space};
pub use name::Name;
pub(crate) use plain::{Plain, Width};
pub(crate) use reject::Reject;
pub use scalar::{Scalar, Value};
pub use text::Text;
pub(crate) use text::illegal_character;
pub(crate) use time::is_time_with_offset;
pub use time::{DateAndTime, has_offset};
pub use xpath::XPath;
