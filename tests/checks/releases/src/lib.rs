//! The code for a large subtree of each vendor's release.

#![deny(missing_docs, warnings)]
#![forbid(unsafe_code)]

include!(concat!(env!("OUT_DIR"), "/sets.rs"));
