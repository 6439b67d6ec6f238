//! The code for every reference module.

#![deny(missing_docs, warnings)]
#![forbid(unsafe_code)]

include!(concat!(env!("OUT_DIR"), "/sets.rs"));
