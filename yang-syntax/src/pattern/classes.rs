//! The character sets that XML Schema's escapes stand for.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::blocks::BLOCKS;

const CATEGORIES: &str = "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po \
                          Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";

/// `NameStartChar` of XML 1.0, fifth edition.
const NAME_START: &[(char, char)] = &[
    (':', ':'),
    ('A', 'Z'),
    ('_', '_'),
    ('a', 'z'),
    ('\u{C0}', '\u{D6}'),
    ('\u{D8}', '\u{F6}'),
    ('\u{F8}', '\u{2FF}'),
    ('\u{370}', '\u{37D}'),
    ('\u{37F}', '\u{1FFF}'),
    ('\u{200C}', '\u{200D}'),
    ('\u{2070}', '\u{218F}'),
    ('\u{2C00}', '\u{2FEF}'),
    ('\u{3001}', '\u{D7FF}'),
    ('\u{F900}', '\u{FDCF}'),
    ('\u{FDF0}', '\u{FFFD}'),
    ('\u{10000}', '\u{EFFFF}'),
];

/// What `NameChar` adds to `NameStartChar`.
const NAME_REST: &[(char, char)] = &[
    ('-', '.'),
    ('0', '9'),
    ('\u{B7}', '\u{B7}'),
    ('\u{300}', '\u{36F}'),
    ('\u{203F}', '\u{2040}'),
];

pub(super) fn from_ranges(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(a, b)| ClassUnicodeRange::new(a, b)))
}

pub(super) fn negated(mut set: ClassUnicode) -> ClassUnicode {
    set.negate();
    set
}

/// The set of `.`.
pub(super) fn wildcard() -> ClassUnicode {
    negated(from_ranges(&[('\n', '\n'), ('\r', '\r')]))
}

/// The set of `\d`, `\W` and their like.
pub(super) fn shorthand(letter: char) -> Option<ClassUnicode> {
    let set = match letter.to_ascii_lowercase() {
        's' => from_ranges(&[(' ', ' '), ('\t', '\n'), ('\r', '\r')]),
        'i' => from_ranges(NAME_START),
        'c' => from_ranges(&[NAME_START, NAME_REST].concat()),
        'd' => standard(r"\p{Nd}")?,
        'w' => standard(r"[^\p{P}\p{Z}\p{C}]")?,
        _ => return None,
    };
    Some(if letter.is_ascii_uppercase() {
        negated(set)
    } else {
        set
    })
}

/// The set of `\p{name}`: a general category, or `Is` and a block.
pub(super) fn property(name: &str) -> Option<ClassUnicode> {
    if let Some(block) = name.strip_prefix("Is") {
        let mut rows = BLOCKS.iter().filter(|row| row.0 == block).peekable();
        rows.peek()?;
        // The surrogate blocks hold no characters.
        return Some(ClassUnicode::new(rows.filter_map(|&(_, first, last)| {
            Some(ClassUnicodeRange::new(
                char::from_u32(first)?,
                char::from_u32(last)?,
            ))
        })));
    }
    CATEGORIES.split(' ').find(|known| *known == name)?;
    standard(&format!(r"\p{{gc={name}}}"))
}

/// A set in the notation of regex-syntax, which has the Unicode tables.
fn standard(notation: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(notation).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(set)) => Some(set),
        HirKind::Literal(one) => {
            let only = std::str::from_utf8(&one.0).ok()?.chars().next()?;
            Some(from_ranges(&[(only, only)]))
        }
        _ => None,
    }
}
