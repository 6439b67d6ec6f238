//! The syntax of arguments (RFC 7950 section 14). Those that need a type or a prefix to be
//! understood, such as ranges and XPath, are left to the compiler.

use yang_syntax::number::parse_integer;
use yang_syntax::time::Instant;

use super::{Keyword, if_feature, split_prefix};

/// The kind of argument that a keyword takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    None,
    Text,
    Identifier,
    Reference,
    Boolean,
    Date,
    Deviate,
    EnumName,
    FractionDigits,
    IfFeature,
    Key,
    MaxElements,
    Modifier,
    Namespace,
    NodePath,
    OrderedBy,
    Signed,
    Status,
    Unique,
    Unsigned,
    Version,
}

/// What the argument of `keyword` under `parent` should have been, if `text` is not that.
pub fn expected(
    keyword: Keyword,
    parent: Keyword,
    text: &str,
    yang_1_1: bool,
) -> Option<&'static str> {
    let one_of = |words: &[&str]| words.contains(&text);
    let each = |valid: fn(&str) -> bool| {
        !text.trim_ascii().is_empty() && text.split_ascii_whitespace().all(valid)
    };
    let number_in = |low: i64, high: i64| integer(text).is_some_and(|n| (low..=high).contains(&n));
    let (valid, expected) = match keyword.syntax() {
        Syntax::None | Syntax::Text => return None,
        Syntax::Identifier => (
            is_identifier(text),
            "a letter or `_`, then letters, digits, `_`, `-` or `.`",
        ),
        Syntax::Reference => (is_reference(text), "a name, with or without a prefix"),
        Syntax::Boolean => (one_of(&["true", "false"]), "`true` or `false`"),
        Syntax::Date => (is_date(text), "a date such as 2025-01-27"),
        Syntax::Deviate => (
            one_of(&["not-supported", "add", "replace", "delete"]),
            "`not-supported`, `add`, `replace` or `delete`",
        ),
        Syntax::EnumName => (
            !text.is_empty() && text.trim() == text,
            "a name that is not empty and has no white space around it",
        ),
        Syntax::FractionDigits => (number_in(1, 18), "a number from 1 to 18"),
        Syntax::IfFeature if yang_1_1 => (
            if_feature::evaluate(text, &mut |_| true).is_some(),
            "features joined by `and`, `or`, `not` and brackets",
        ),
        Syntax::IfFeature => (
            is_reference(text.trim_ascii()),
            "one feature; an expression needs `yang-version 1.1`",
        ),
        Syntax::Key => (each(is_reference), "names of leaves"),
        Syntax::MaxElements => (
            text == "unbounded" || number_in(1, u32::MAX.into()),
            "`unbounded` or a number from 1 to 4294967295",
        ),
        Syntax::Modifier => (text == "invert-match", "`invert-match`"),
        Syntax::Namespace => (!text.trim().is_empty(), "a URI"),
        Syntax::NodePath if parent == Keyword::Uses => {
            (is_descendant_path(text), "a relative path such as `a/b`")
        }
        Syntax::NodePath => (
            (text.trim_ascii().strip_prefix('/')).is_some_and(is_descendant_path),
            "an absolute path such as `/p:a/p:b`",
        ),
        Syntax::OrderedBy => (one_of(&["user", "system"]), "`user` or `system`"),
        Syntax::Signed => (
            number_in(i32::MIN.into(), i32::MAX.into()),
            "a number from -2147483648 to 2147483647",
        ),
        Syntax::Status => (
            one_of(&["current", "deprecated", "obsolete"]),
            "`current`, `deprecated` or `obsolete`",
        ),
        Syntax::Unique => (each(is_descendant_path), "relative paths such as `a b/c`"),
        Syntax::Unsigned => (
            !text.starts_with('-') && number_in(0, u32::MAX.into()),
            "a number from 0 to 4294967295",
        ),
        Syntax::Version => (one_of(&["1", "1.1"]), "`1` or `1.1`"),
    };
    (!valid).then_some(expected)
}

/// The valid argument that a faulty one can only have meant, if there is one.
pub fn respelt(keyword: Keyword, parent: Keyword, text: &str) -> Option<String> {
    let text = text.trim_ascii();
    let meant = match keyword.syntax() {
        // The space may be part of the value that a device sends.
        Syntax::EnumName => return None,
        Syntax::Boolean | Syntax::Deviate | Syntax::OrderedBy | Syntax::Status => {
            text.to_ascii_lowercase()
        }
        Syntax::Version => text.strip_suffix(".0")?.to_owned(),
        Syntax::Key | Syntax::Unique => text.replace(',', " "),
        Syntax::NodePath if parent == Keyword::Uses => text.trim_end_matches('/').to_owned(),
        Syntax::NodePath => format!(
            "/{}",
            text.strip_prefix('/').unwrap_or(text).trim_end_matches('/')
        ),
        Syntax::FractionDigits | Syntax::MaxElements | Syntax::Signed | Syntax::Unsigned => {
            let may_be_octal = text.trim_start_matches(['+', '-']).starts_with('0');
            match parse_integer(text) {
                Some(number) if may_be_octal && number.abs() > 7 => return None,
                Some(number) if keyword == Keyword::MaxElements && number > u32::MAX.into() => {
                    "unbounded".to_owned()
                }
                Some(number) => number.to_string(),
                None => text.to_owned(),
            }
        }
        _ => text.to_owned(),
    };
    expected(keyword, parent, &meant, true)
        .is_none()
        .then_some(meant)
}

/// Whether it can be the name of a module or a node (RFC 7950 6.2).
pub fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && (text.bytes()).all(|b| b.is_ascii_alphanumeric() || matches!(b, b'_' | b'-' | b'.'))
}

/// Whether `text` is `name` or `prefix:name`.
pub fn is_reference(text: &str) -> bool {
    let (prefix, name) = split_prefix(text);
    prefix.is_none_or(is_identifier) && is_identifier(name)
}

fn is_descendant_path(text: &str) -> bool {
    text.split('/').all(|step| is_reference(step.trim_ascii()))
}

/// An `integer-value`: no `+`, and no leading zero.
fn integer(text: &str) -> Option<i64> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let plain = digits == "0" || digits.starts_with(|c| matches!(c, '1'..='9'));
    text.parse().ok().filter(|_| plain)
}

fn is_date(text: &str) -> bool {
    text.len() == 10 && Instant::parse(&format!("{text}T00:00:00Z")).is_some()
}
