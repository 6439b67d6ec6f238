//! Lists, the order of values, and inner nodes on their own.

mod list;
mod order;
mod standalone;
