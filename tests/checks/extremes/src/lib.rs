//! The code for modules that are very deep, very wide, or hostile in their text.

#![deny(missing_docs, warnings)]
#![forbid(unsafe_code)]

yang_runtime::include_modules!();

/// Private and unused, which must give no warning either.
mod names {
    yang_runtime::include_modules!("names");
}
