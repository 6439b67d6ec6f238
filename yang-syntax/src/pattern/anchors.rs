//! Support for modules that write `^` and `$` as anchors, which in XML Schema they are not.

/// Removes each `^` that begins, and each `$` that ends, the pattern or one of its alternatives.
pub fn strip_anchors(pattern: &str) -> String {
    let mut tokens = tokens(pattern);
    clear_leading(tokens.iter_mut(), "^", "(", ")");
    clear_leading(tokens.iter_mut().rev(), "$", ")", "(");
    tokens.concat()
}

/// Blanks every `anchor` before which nothing can have been matched.
fn clear_leading<'a, 'b: 'a>(
    tokens: impl Iterator<Item = &'a mut &'b str>,
    anchor: &str,
    open: &str,
    close: &str,
) {
    let mut at_edge = true;
    let mut groups_at_edge = Vec::new();
    for token in tokens {
        if *token == anchor && at_edge {
            *token = "";
        } else if *token == open {
            groups_at_edge.push(at_edge);
        } else if *token == "|" {
            at_edge = groups_at_edge.last().copied().unwrap_or(true);
        } else if !token.is_empty() {
            if *token == close {
                groups_at_edge.pop();
            }
            at_edge = false;
        }
    }
}

/// Splits into characters, keeping each escape and character class whole.
fn tokens(pattern: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let (mut start, mut classes, mut escaped, mut after_hyphen) = (0, 0_usize, false, false);
    for (at, character) in pattern.char_indices() {
        match character {
            _ if escaped => {}
            '[' if classes == 0 || after_hyphen => classes += 1,
            ']' => classes = classes.saturating_sub(1),
            _ => {}
        }
        after_hyphen = character == '-' && !escaped;
        escaped = character == '\\' && !escaped;
        if classes == 0 && !escaped {
            let end = at + character.len_utf8();
            tokens.push(&pattern[start..end]);
            start = end;
        }
    }
    tokens.push(&pattern[start..]);
    tokens
}
