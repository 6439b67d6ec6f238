//! A program that uses each public part, with the types written out.
//!
//! Add to this file; do not edit what is there.

#![allow(clippy::type_complexity, reason = "the types are the point")]

mod agents;
mod anydata;
mod building;
mod changes;
mod derive;
mod documents;
mod edits;
mod framing;
mod help;
mod implemented;
mod keys;
mod loading;
mod moi;
mod operations;
mod push;
mod reading;
mod sessions;
mod trees;
mod types;
mod udp_notif;
mod values;
mod variants;
mod view;
