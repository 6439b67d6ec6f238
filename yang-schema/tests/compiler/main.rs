//! The compiler, from files to the resolved schema or to errors.

mod diagnostics;
mod files;
mod lenient;
mod library;
mod limits;
mod rules;
mod schema;
mod support;
mod tree;
