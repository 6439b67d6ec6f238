//! YANG's own syntax inside string arguments.

use syn::{Error, LitStr, Result};

/// RFC 7950 section 6.2.
pub fn is_identifier(text: &str) -> bool {
    let inside = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
    matches!(text.as_bytes(), [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..]) && text.bytes().all(inside)
}

/// A name with or without `module:`.
pub fn is_node_name(text: &str) -> bool {
    text.splitn(2, ':').all(is_identifier)
}

/// Pairs of prefix and module name, from `"a=acme =other"`.
pub fn prefixes(literal: &LitStr) -> Result<Vec<(String, String)>> {
    let mut pairs: Vec<(String, String)> = Vec::new();
    for entry in literal.value().split_whitespace() {
        let fault = |why| Error::new(literal.span(), format!("`{entry}` {why}"));
        let (prefix, module) = entry
            .split_once('=')
            .filter(|(prefix, _)| prefix.is_empty() || is_identifier(prefix))
            .filter(|(_, module)| is_identifier(module))
            .ok_or_else(|| fault("is not `prefix=module`"))?;
        if pairs.iter().any(|(known, _)| known == prefix) {
            return Err(fault("repeats a prefix"));
        }
        pairs.push((prefix.to_owned(), module.to_owned()));
    }
    Ok(pairs)
}

/// The most fraction digits of a decimal64.
const DIGITS: u32 = 18;

/// What the ends of a `range` or `length` may be.
#[derive(Clone, Copy)]
pub struct Domain {
    pub min: i128,
    pub max: i128,
    pub fraction_digits: u32,
}

impl Domain {
    pub const ANY_NUMBER: Self = Self {
        min: i64::MIN as i128,
        max: u64::MAX as i128,
        fraction_digits: DIGITS,
    };
    pub const LENGTH: Self = Self::integers(0, u64::MAX as i128);

    pub const fn integers(min: i128, max: i128) -> Self {
        Self {
            min,
            max,
            fraction_digits: 0,
        }
    }

    /// The number in units of the smallest decimal64, or what is wrong with it.
    pub fn read(self, text: &str) -> std::result::Result<i128, String> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
        let digits =
            |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        if !digits(whole.strip_prefix(['-', '+']).unwrap_or(whole)) || !digits(fraction) {
            return Err(format!("`{text}` is not a number"));
        }
        let fraction = fraction.trim_end_matches('0');
        if fraction.len() > self.fraction_digits as usize {
            return Err(format!("`{text}` has too many fraction digits"));
        }
        let scaled = format!("{whole}{fraction:0<width$}", width = DIGITS as usize).parse();
        let scale = 10_i128.pow(DIGITS);
        let inside = |number: &i128| (self.min * scale..=self.max * scale).contains(number);
        let outside = || format!("`{text}` is outside {}..{}", self.min, self.max);
        scaled.ok().filter(inside).ok_or_else(outside)
    }

    /// Checks the argument of `range` or `length` (RFC 7950 section 9.2.4).
    pub fn check_bounds(self, literal: &LitStr) -> Result<()> {
        let fault = |why| Error::new(literal.span(), why);
        let end = |text: &str| match text.trim() {
            "min" => Ok(i128::MIN),
            "max" => Ok(i128::MAX),
            "" => Err(fault(
                "a bound is missing; write it like \"1..9 | 20\"".into(),
            )),
            text => self.read(text).map_err(fault),
        };
        let mut previous = None;
        for part in literal.value().split('|').map(str::trim) {
            let (low, high) = part.split_once("..").unwrap_or((part, part));
            let (low, high) = (end(low)?, end(high)?);
            if low > high || previous >= Some(low) {
                return Err(fault(format!("`{part}` is not in ascending order")));
            }
            previous = Some(high);
        }
        Ok(())
    }
}
