//! Lists, the order of values, and inner nodes and anydata on their own.

mod anydata;
mod list;
mod order;
mod standalone;
