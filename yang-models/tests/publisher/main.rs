//! The publisher, as a server would use it.

mod access;
mod capabilities;
mod clock;
mod configured;
mod connections;
mod envelope;
mod error_paths;
mod failures;
mod lab;
mod limits;
mod network;
mod on_change;
mod periodic;
mod polls;
mod random;
mod replay;
mod requests;
mod restconf;
mod restrictions;
mod rig;
mod self_change;
mod sets;
mod simulation;
mod streams;
mod versions;
