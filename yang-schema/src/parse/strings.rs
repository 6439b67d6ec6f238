//! The value of a double-quoted string (RFC 7950 6.1.3).

use std::ops::Range;

const TAB_WIDTH: usize = 8;

/// Appends to `value` what `text[content]`, the inside of a pair of double quotes, stands for.
/// The offset of each backslash that starts no escape goes to `strays`.
pub fn unquote(text: &str, content: Range<usize>, value: &mut String, strays: &mut Vec<usize>) {
    let raw = &text[content.clone()];
    value.reserve(raw.len());
    if !raw.contains('\n') {
        return unescape(raw, content.start, value, strays);
    }
    let before = &text[..content.start];
    let indent = before
        .rsplit('\n')
        .next()
        .unwrap_or(before)
        .chars()
        .map(width)
        .sum();
    let mut start = content.start;
    for line in raw.split('\n') {
        let end = start + line.len();
        let is_last = end == content.end;
        let mut kept = line;
        if !is_last {
            kept = kept.trim_end_matches([' ', '\t']);
        }
        let mut skipped = 0;
        if start != content.start {
            let mut column = 0;
            while column < indent && kept[skipped..].starts_with([' ', '\t']) {
                column += width(kept.as_bytes()[skipped].into());
                skipped += 1;
            }
            // What is left of a tab that reaches past the quote.
            value.extend(std::iter::repeat_n(' ', column.saturating_sub(indent)));
        }
        unescape(&kept[skipped..], start + skipped, value, strays);
        if !is_last {
            value.push('\n');
        }
        start = end + 1;
    }
}

fn width(character: char) -> usize {
    if character == '\t' { TAB_WIDTH } else { 1 }
}

fn unescape(line: &str, offset: usize, value: &mut String, strays: &mut Vec<usize>) {
    let mut rest = line;
    while let Some((plain, after)) = rest.split_once('\\') {
        value.push_str(plain);
        let escaped = match after.as_bytes().first() {
            Some(b'n') => Some('\n'),
            Some(b't') => Some('\t'),
            Some(b'"') => Some('"'),
            Some(b'\\') => Some('\\'),
            _ => None,
        };
        value.push(escaped.unwrap_or('\\'));
        rest = if escaped.is_some() {
            &after[1..]
        } else {
            strays.push(offset + line.len() - after.len() - 1);
            after
        };
    }
    value.push_str(rest);
}
