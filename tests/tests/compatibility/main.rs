//! What the releases have promised: the public API, the generated names and stored messages.
//!
//! Add to these files, but do not edit or remove what is there, nor the schema in
//! `yang/compatibility`. If one of them fails, users' programs fail too: change the product.

#[macro_use]
mod further_pins;
#[macro_use]
mod pins;

mod api;
mod features;
mod names;
mod stored;

mod model {
    yang_runtime::include_modules!("compatibility-vault");
}

mod quarry_model {
    yang_runtime::include_modules!("compatibility-quarry");
}
