//! The parts of `#[derive(Yang)]`'s output that are the same for every type.
//!
//! A derive runs unoptimised, while the compiler expands these macros at full speed. They are used
//! in a scope where `__yang` is [`crate::__private`], beside the statics that the derive writes.
//! What few programs call is `#[inline]`, so that it is compiled only where it is used.

mod enums;
mod leaves;
mod nodes;
mod packed;
mod support;
mod values;

pub use std::boxed::Box;
pub use std::clone::Clone;
pub use std::cmp::{Eq, PartialEq};
pub use std::default::Default;
pub use std::fmt::{self, Debug, Formatter, Result as Printed};
pub use std::option::Option::{self, None, Some};
pub use std::result::Result;
pub use std::string::String;

pub use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use crate::Error;
pub use leaves::*;
pub use packed::{Cases, Packed, Part};
pub use support::*;
