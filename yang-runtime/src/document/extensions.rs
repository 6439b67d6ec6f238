//! What yang-models may do with the public types, and users may not.

use crate::XPath;

/// The namespace behind a prefix of [`XPath::as_str`] that is no module's name.
pub fn unknown_namespace<'x>(xpath: &'x XPath, prefix: &str) -> Option<&'x str> {
    xpath.unknown_namespace(prefix)
}
