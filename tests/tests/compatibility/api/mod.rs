//! A program that uses each public part, with the types written out.
//!
//! Add to this file; do not edit what is there.

#![allow(clippy::type_complexity, reason = "the types are the point")]

mod building;
mod changes;
mod derive;
mod documents;
mod framing;
mod help;
mod moi;
mod push;
mod trees;
mod values;
