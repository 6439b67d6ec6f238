//! The `pattern` statements of a type.

use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;
use yang_syntax::pattern::{Pattern, PatternError};

use super::{Format, Reject};
use crate::model::schema::Restriction;

#[derive(Clone, Copy)]
pub(super) struct PatternRule {
    compiled: &'static Compiled,
    rule: &'static Restriction,
    /// The typedef that has the statement, or `None` if a leaf or a union's member has it.
    pub(super) typedef: Option<&'static str>,
}

struct Compiled {
    pattern: Result<Pattern, PatternError>,
    /// For each [`Format`], whether all text in its plain form matches.
    takes_plain: [OnceLock<bool>; Format::COUNT],
}

impl PatternRule {
    pub(super) fn new(rule: &'static Restriction, typedef: Option<&'static str>) -> Self {
        let compiled = shared(rule.value);
        Self {
            compiled,
            rule,
            typedef,
        }
    }

    /// `is_ascii` may be false for any text.
    #[inline]
    pub(super) fn check(&self, text: &str, is_ascii: bool) -> Result<(), Reject> {
        let is_match = match &self.compiled.pattern {
            Ok(pattern) if is_ascii => pattern.is_ascii_match(text),
            Ok(pattern) => pattern.is_match(text),
            Err(fault) => return Err(Reject::FaultyPattern(fault)),
        };
        match is_match == self.rule.invert {
            true => Err(Reject::Pattern(self.rule, self.typedef)),
            false => Ok(()),
        }
    }

    /// Whether no text in the plain form of `format` can break it. The automata prove that once,
    /// and from then on an address needs no second pass.
    #[inline]
    pub(super) fn follows_from(&self, format: Format) -> bool {
        let prove = || {
            let plain = format
                .plain_pattern()
                .and_then(|xsd| Pattern::new(&xsd).ok());
            matches!((&self.compiled.pattern, plain), (Ok(own), Some(plain)) if own.covers_ascii_of(&plain))
        };
        !self.rule.invert && *self.compiled.takes_plain[format as usize].get_or_init(prove)
    }
}

/// One automaton serves all leaves with that pattern. Only a table's first use takes the lock.
fn shared(text: &'static str) -> &'static Compiled {
    static PATTERNS: LazyLock<Mutex<HashMap<&str, &Compiled>>> = LazyLock::new(Mutex::default);
    let mut patterns = PATTERNS.lock().unwrap_or_else(PoisonError::into_inner);
    patterns.entry(text).or_insert_with(|| {
        Box::leak(Box::new(Compiled {
            pattern: Pattern::new(text),
            takes_plain: Default::default(),
        }))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rule(value: &'static str, invert: bool) -> PatternRule {
        let rule = Restriction {
            value,
            invert,
            message: None,
            app_tag: None,
        };
        PatternRule::new(Box::leak(Box::new(rule)), None)
    }

    #[test]
    fn a_pattern_is_passed_over_only_if_it_takes_every_plain_address() {
        for (format, pattern, expected) in [
            (Format::Ipv4Address, r"[0-9.]+(%\w+)?", true),
            (Format::Ipv4Address, r"169\.254\..*", false),
            (Format::Ipv4Address, r".{7,14}", false),
            (Format::Ipv4Prefix, r".*/[0-9]{1,2}", true),
            (Format::Ipv4Prefix, r".*/(3[01]|[12]?[0-9])", false),
            (Format::Ipv6Address, r"[0-9a-f:]{2,39}", true),
            (Format::Ipv6Address, r"[0-9a-f:]{3,39}", false),
            (Format::Ipv6Address, r".*::.*", false),
            (Format::Ipv6Address, r"(.*[^:])|(.{0,28}::)", false),
            (Format::Ipv6Prefix, r".*/[0-9]{1,3}", true),
            (Format::Ipv6Prefix, r".*/[0-9]{1,2}", false),
            (Format::Lowercase, r".*", false),
        ] {
            assert_eq!(
                rule(pattern, false).follows_from(format),
                expected,
                "{pattern}"
            );
            assert!(!rule(pattern, true).follows_from(format));
        }
    }
}
