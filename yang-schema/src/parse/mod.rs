//! From text to statements, and the rules that one file can be held to on its own.

mod argument;
mod check;
pub mod if_feature;
mod keyword;
mod statement;
mod strings;
mod substatements;
mod syntax;

pub use argument::is_identifier;
pub use check::check;
pub use keyword::Keyword;
pub use statement::Statement;
pub use syntax::{Parsed, Texts, parse};
pub use yang_syntax::xpath::lexer::split_name as split_prefix;
