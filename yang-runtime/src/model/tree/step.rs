//! The steps of the data paths in errors and warnings.

use std::fmt::Write;

use super::Node;
use crate::model::schema::Label;
use crate::model::value::Value;

/// `/list[key='value']`, or `/list[3]` for the entry at `index` of a list without keys.
pub(crate) fn entry_step(label: &Label, entry: &dyn Node, index: usize) -> String {
    let mut step = format!("/{}", label.text);
    let keys = entry.table().layout().keys();
    if keys.is_empty() {
        let _ = write!(step, "[{}]", index + 1);
    }
    for key in keys {
        if let Some(scalar) = key.scalar(entry) {
            push_predicate(&mut step, key.field.name, &scalar.value);
        }
    }
    step
}

/// Appends `[name='value']`.
pub(crate) fn push_predicate(step: &mut String, name: &str, value: &Value<'_>) {
    // Each warning below an entry repeats its keys, so a huge key must not be copied whole.
    const SHOWN: usize = 1000;
    let text = value.to_text();
    let (text, cut) = match text.char_indices().nth(SHOWN) {
        Some((end, _)) => (&text[..end], "..."),
        None => (&text[..], ""),
    };
    let quote = if text.contains('\'') { '"' } else { '\'' };
    let _ = write!(step, "[{name}={quote}{text}{cut}{quote}]");
}
