//! The derive macro [`Yang`] of `yang-runtime`. Use it through that crate, as `yang_runtime::Yang`.

// `attr` splits the attributes into arguments, `ast` turns them into typed values, `check` holds
// the rules that span several fields or variants, and `expand` writes the tables. After a
// mistake, `fallback` writes stubs in their place.

#![deny(missing_docs)]

mod ast;
mod attr;
mod check;
mod expand;
mod fallback;
mod syntax;
mod ty;
mod undocumented;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

/// Describes a struct or enum to the readers, writers and validator of `yang-runtime`.
///
/// `yang-codegen` writes such types from YANG modules, and they can be written by hand:
///
/// ```
/// use yang_runtime::{Document, Extra, Module, Yang};
///
/// static ACME: Module = Module::new("acme", "urn:acme");
///
/// #[derive(Clone, Yang)]
/// #[yang(module = ACME, container = "fan")]
/// struct Fan {
///     #[yang(leaf = "duty", range = "0..100", default = "50")]
///     duty: Option<u8>,
///     extra: Extra,
/// }
///
/// assert_eq!(Fan::default().duty_or_default(), 50);
/// let fan = Fan::from_json(r#"{"acme:fan":{"duty":80}}"#)?;
/// assert_eq!(fan.to_xml()?, r#"<fan xmlns="urn:acme"><duty>80</duty></fan>"#);
/// assert!(Fan::from_json(r#"{"acme:fan":{"duty":101}}"#).is_err());
/// # Ok::<(), yang_runtime::Error>(())
/// ```
///
/// It also implements `Debug`, `PartialEq`, `Eq` and, where they apply, `Default`, `Hash`,
/// `Display`, `FromStr`, serde's traits and the runtime's `Entry`, `Enumeration` and `Identityref`.
/// The manual's page "Writing types by hand" (`docs/derive.md`) lists the attributes.
///
/// An unknown or misplaced attribute is a compile error, and so is a field whose type does not fit
/// its kind of node. Patterns and XPath are checked only when they are first used.
#[proc_macro_derive(Yang, attributes(yang))]
pub fn derive_yang(input: TokenStream) -> TokenStream {
    let input = undocumented::item(input);
    let input = parse_macro_input!(input as DeriveInput);
    let item = ast::Item::parse(&input).and_then(|item| check::item(&item).map(|()| item));
    match item {
        Ok(item) => expand::item(&input.ident, &item),
        Err(error) => fallback::expand(&input, &error),
    }
    .into()
}
