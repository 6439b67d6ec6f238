//! The types of faulty modules, which must compile without a warning.

#![deny(missing_docs, warnings)]

/// The modules in `yang/faulty`.
pub mod faulty {
    yang_runtime::include_modules!("faulty");
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));
