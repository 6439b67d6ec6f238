//! Exact data: every value in every encoding, and no input that hurts.

mod annotations;
mod anydata;
mod arbitrary;
mod damage;
mod deserializing;
mod fast_paths;
mod files;
mod findings;
mod help;
mod limits;
mod loaded;
mod model;
mod properties;
mod serializing;
mod sids;
mod spellings;
mod structure;
mod support;
mod text;
mod values;
mod well_formed;

mod lab_set {
    yang_runtime::include_modules!("exact-lab");
}

mod gadget_set {
    yang_runtime::include_modules!("exact-gadget");
}
