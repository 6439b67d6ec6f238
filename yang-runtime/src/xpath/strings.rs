//! The functions on plain strings and numbers that take more than a line.

use foldhash::HashMap;
use yang_syntax::xpath::lexer::is_space;

/// Halves go up, and a negative number that rounds to zero keeps its sign.
pub(super) fn round(number: f64) -> f64 {
    let floor = number.floor();
    let rounded = if number - floor >= 0.5 {
        floor + 1.0
    } else {
        floor
    };
    rounded.copysign(number)
}

pub(super) fn substring(text: &str, start: f64, length: Option<f64>) -> String {
    let first = round(start);
    let wanted = first..length.map_or(f64::INFINITY, |length| first + round(length));
    let numbered = text.chars().zip(1_u64..);
    numbered
        .filter(|(_, at)| wanted.contains(&(*at as f64)))
        .map(|(one, _)| one)
        .collect()
}

pub(super) fn normalize_space(text: &str) -> String {
    text.split(is_space)
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

pub(super) fn translate(text: &str, from: &str, to: &str) -> String {
    let mut replacements = HashMap::default();
    let mut to = to.chars();
    for original in from.chars() {
        replacements.entry(original).or_insert(to.next());
    }
    text.chars()
        .filter_map(|one| replacements.get(&one).copied().unwrap_or(Some(one)))
        .collect()
}
