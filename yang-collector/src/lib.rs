//! The parts of the program `yang-collector`, for its tests and benchmark. This is no promised API.

#![doc(hidden)]

pub mod capture;
