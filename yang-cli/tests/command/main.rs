//! The command, run as a user runs it.

mod cases;
mod compatibility;
mod converting;
mod editing;
#[cfg(unix)]
mod fetching;
mod modules;
mod routers;
mod support;
#[cfg(target_os = "linux")]
mod terminal;
mod validating;
