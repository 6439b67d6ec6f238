//! How a schema turns into the runtime's tables. The generator and the loader both ask here, so
//! that generated types and loaded schemas give the same results.

#![allow(missing_docs, reason = "only the generator and the loader see these")]

mod identities;
mod nodes;
mod rules;
mod types;
mod well_known;

pub use rules::intervals_text;
pub use types::{FollowedLeafref, NO_NAME_LEFT, Site};
pub use well_known::{Meaning, meaning, typed_by};
