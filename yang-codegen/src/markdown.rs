//! The Markdown of doc comments, in which a module's text stays text: never a doctest, a link or HTML.

use std::fmt::Write;

/// The lines of a module's text, with one empty line between its paragraphs.
pub fn paragraphs(text: &str) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for line in text.lines().map(escape) {
        if !line.is_empty() || lines.last().is_some_and(|last| !last.is_empty()) {
            lines.push(line);
        }
    }
    lines.pop_if(|line| line.is_empty());
    lines
}

/// A module's text on one line. Runs of white space become one space, since four would start a
/// block of code.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len() + 8);
    let is_rule = text.chars().all(|c| "-=: \t".contains(c));
    for word in text.split_whitespace() {
        if !escaped.is_empty() {
            escaped.push(' ');
        }
        let mut chars = word.chars().peekable();
        while let Some(c) = chars.next() {
            let is_markup = match c {
                '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '#' | '|' | '~' | '&' => true,
                '_' => {
                    !escaped.ends_with(char::is_alphanumeric)
                        || !chars.peek().is_some_and(|next| next.is_alphanumeric())
                }
                '-' | '=' => is_rule,
                _ => false,
            };
            if is_markup {
                escaped.push('\\');
            }
            push_visibly(&mut escaped, c);
        }
    }
    escaped
}

/// A module's text as a span of code, which shows each character as it is. It must not start a line.
pub fn code(text: &str) -> String {
    if text.is_empty() {
        return "the empty string".into();
    }
    // A span ends at as many backticks as began it, and loses one space at each end.
    let (mut longest, mut run) = (0, 0);
    let mut content = String::with_capacity(text.len());
    for c in text.chars() {
        run = if c == '`' { run + 1 } else { 0 };
        longest = run.max(longest);
        push_visibly(&mut content, c);
    }
    let fence = "`".repeat(longest + 1);
    let is_padded = longest > 0 || text.starts_with(' ') && !text.trim_matches(' ').is_empty();
    let pad = if is_padded { " " } else { "" };
    [&fence, pad, &content, pad, &fence].concat()
}

/// Spans of code, with commas between them.
pub fn codes(texts: impl IntoIterator<Item: AsRef<str>>) -> String {
    Vec::from_iter(texts.into_iter().map(|text| code(text.as_ref()))).join(", ")
}

fn push_visibly(out: &mut String, c: char) {
    if matches!(c, ' '..='~') || !is_invisible(c) {
        out.push(c);
    } else {
        // Writing to a string does not fail.
        let _ = write!(out, "U+{:04X}", u32::from(c));
    }
}

/// Controls, and the characters that break a line, or reorder or hide what a reader sees.
fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_becomes_code() {
        let text = "\na\n\n\n      panic!()\n\n";
        assert_eq!(paragraphs(text), ["a", "", "panic!()"]);
        assert_eq!(paragraphs("```\n-       x"), [r"\`\`\`", "- x"]);
        assert_eq!(paragraphs("~~~"), [r"\~\~\~"]);
    }

    #[test]
    fn nothing_becomes_markup() {
        assert_eq!(paragraphs("<b>[x]</b>"), [r"\<b\>\[x\]\</b\>"]);
        assert_eq!(paragraphs("a_b _c_\n--"), [r"a_b \_c\_", r"\-\-"]);
    }

    #[test]
    fn invisible_characters_are_shown() {
        assert_eq!(paragraphs("a\u{202e}b\0\rc"), ["aU+202EbU+0000 c"]);
    }

    #[test]
    fn nothing_ends_a_span_of_code() {
        assert_eq!(code("[a-z]<b>\\d"), "`[a-z]<b>\\d`");
        assert_eq!(code("`a``"), "``` `a`` ```");
        assert_eq!(code("a\n\n    b"), "`aU+000AU+000A    b`");
        assert_eq!((&*code(" a "), &*code(" ")), ("`  a  `", "` `"));
        assert_eq!(code(""), "the empty string");
    }
}
