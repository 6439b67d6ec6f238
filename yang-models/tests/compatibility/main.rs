//! The generated names of the sets that `yang-tests` does not turn on. The compiler checks them.
//!
//! Add to these files, but do not edit or remove what is there. If one of them fails, users'
//! programs fail too: change the product. The methods and traits that the derive gives each type
//! are guarded in `tests/tests/compatibility`.

#![allow(unused_macros, reason = "the macros are shared")]
#![allow(clippy::type_complexity, reason = "the types are the point")]

#[macro_use]
#[path = "../../../tests/tests/compatibility/further_pins.rs"]
mod further_pins;
#[macro_use]
#[path = "../../../tests/tests/compatibility/pins.rs"]
mod pins;

#[rustfmt::skip]
mod telemetry;
#[rustfmt::skip]
mod transports;
