//! The syntax of XML 1.0 with namespaces and without DTDs, and RFC 7950's form of each value.

mod attributes;
mod characters;
mod forbidden;
mod indent;
mod lexer;
mod sink;
mod source;

pub(crate) use characters::{declare_namespace, is_name, write_attribute_value, write_text};
pub(crate) use forbidden::{name_originals, replace_substitutes, substitute_forbidden};
pub(crate) use lexer::{Attribute, Event, Lexer};
pub(crate) use sink::XmlSink;
pub(crate) use source::XmlSource;
