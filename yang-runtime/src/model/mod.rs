//! What data is. These modules may name each other, since an error has a path, a path has values,
//! and a table names the tree's traits. They know no encoding and no algorithm.

pub(crate) mod error;
pub(crate) mod help;
pub(crate) mod name_index;
pub(crate) mod path;
#[allow(missing_docs, reason = "only the derive sees these")]
pub(crate) mod schema;
#[allow(missing_docs, reason = "only the derive sees these")]
pub(crate) mod tree;
pub(crate) mod type_erased;
#[allow(missing_docs, reason = "only the derive sees these")]
pub(crate) mod value;
pub mod view;
pub(crate) mod warning;
