//! A line of a module with a part of it marked, as a compiler prints it.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// The characters that are kept of a long line: before the mark, in it and after it.
const KEPT: usize = 60;

/// The line, and the line of carets that goes under it. `is_cut` says that `line` lacks its start.
pub(crate) fn marked_line(line: &str, marked: Range<usize>, is_cut: bool) -> (String, String) {
    let before = &line[..marked.start];
    let before = match before.char_indices().nth_back(KEPT) {
        Some((at, _)) => format!("...{}", &before[at..]),
        None if is_cut => format!("...{before}"),
        None => before.to_owned(),
    };
    let [before, inside, after] = [
        &*before,
        &shortened(&line[marked.clone()]),
        &shortened(&line[marked.end..]),
    ]
    .map(printable);
    let carets = " ".repeat(before.width()) + &"^".repeat(inside.width().max(1));
    (before + &inside + &after, carets)
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(2 * KEPT) {
        Some((at, _)) => format!("{}...", &text[..at]),
        None => text.to_owned(),
    }
}

/// `text` without the characters that a terminal obeys, other than line ends.
pub(crate) fn printable(text: &str) -> String {
    let shown = |character: char| match character {
        '\n' => '\n',
        // Unicode has a picture for each of these.
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)).unwrap_or('\u{fffd}'),
        '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => character,
    };
    text.replace('\t', "    ").chars().map(shown).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_carets_stand_under_the_mark() {
        let (line, carets) = marked_line("\t漢 bad;", 5..8, false);
        assert_eq!((&*line, &*carets), ("    漢 bad;", "       ^^^"));
        assert_eq!(marked_line("a", 1..1, true).1, "    ^");
    }

    #[test]
    fn a_long_line_is_cut_on_both_sides() {
        let (line, carets) = marked_line(&format!("{0}!{0}", "x".repeat(300)), 300..301, false);
        assert!(line.starts_with("...x") && line.ends_with("x...") && line.len() < 200);
        assert_eq!(line.find('!'), carets.find('^'));
    }
}
