//! The character sets that XML Schema's escapes stand for.

use std::sync::LazyLock;

use super::blocks::BLOCKS;
use super::tree::{CharSet, before};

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

/// The set of `.`.
pub(super) fn wildcard() -> CharSet {
    CharSet::new([('\n', '\n'), ('\r', '\r')]).negated()
}

/// The set of `\d`, `\W` and their like.
pub(super) fn shorthand(letter: char) -> Option<CharSet> {
    let set = match letter.to_ascii_lowercase() {
        's' => CharSet::new([(' ', ' '), ('\t', '\n'), ('\r', '\r')]),
        'i' => CharSet::new(NAME_START),
        'c' => CharSet::new([NAME_START, NAME_REST].concat()),
        'd' => categories(&["Nd"]),
        'w' => categories(&["L", "M", "N", "S"]),
        _ => return None,
    };
    Some(if letter.is_ascii_uppercase() {
        set.negated()
    } else {
        set
    })
}

/// The set of `\p{name}`: a general category, or `Is` and a block.
pub(super) fn property(name: &str) -> Option<CharSet> {
    if let Some(block) = name.strip_prefix("Is") {
        let mut rows = BLOCKS.iter().filter(|row| row.0 == block).peekable();
        rows.peek()?;
        // The surrogate blocks hold no characters.
        let ranges =
            rows.filter_map(|&(_, first, last)| char::from_u32(first).zip(char::from_u32(last)));
        return Some(CharSet::new(Vec::from_iter(ranges)));
    }
    CATEGORIES.split(' ').find(|known| *known == name)?;
    Some(categories(&[name]))
}

/// The characters of the general categories whose names start with one of `prefixes`.
fn categories(prefixes: &[&str]) -> CharSet {
    /// Each run of characters of one category. The file has the category and first code point.
    static RUNS: LazyLock<Vec<(&str, char)>> = LazyLock::new(|| {
        let run = |word: &'static str| {
            let (category, first) = word.split_at_checked(2)?;
            Some((
                category,
                char::from_u32(u32::from_str_radix(first, 16).ok()?)?,
            ))
        };
        let words = include_str!("categories.txt").split_ascii_whitespace();
        words
            .map(|word| run(word).expect("a test checks the file"))
            .collect()
    });
    let mut ranges = Vec::new();
    for (index, &(category, first)) in RUNS.iter().enumerate() {
        if prefixes.iter().any(|prefix| category.starts_with(prefix)) {
            let last = RUNS.get(index + 1).and_then(|next| before(next.1));
            ranges.push((first, last.unwrap_or(char::MAX)));
        }
    }
    CharSet::new(ranges)
}
