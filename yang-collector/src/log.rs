//! Lines for standard error, with repeats summed up. To note one never waits for the reader.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use yang_cli::console;

use crate::lock;

/// After a line about a topic, further cases of it are only counted for this long.
const PAUSE: Duration = Duration::from_secs(30);
const LONGEST_EXAMPLE: usize = 400;

#[derive(Default)]
pub struct Log {
    topics: Mutex<BTreeMap<&'static str, Topic>>,
}

#[derive(Default)]
struct Topic {
    count: u64,
    example: String,
    shown: Option<Instant>,
}

impl Log {
    /// Counts one more case. `example` is asked only for the first since the topic's last line.
    pub fn note(&self, topic: &'static str, example: impl FnOnce() -> String) {
        let mut topics = lock(&self.topics);
        let topic = topics.entry(topic).or_default();
        if topic.count == 0 {
            topic.example = example();
        }
        topic.count += 1;
    }

    /// Prints a line for each topic that is due, or at the end for each that has news.
    pub fn show(&self, is_end: bool) {
        let mut lines = Vec::new();
        for (name, topic) in lock(&self.topics).iter_mut() {
            if topic.count > 0
                && (is_end || topic.shown.is_none_or(|shown| shown.elapsed() >= PAUSE))
            {
                let example = one_line(&topic.example);
                lines.push(match topic.count {
                    1 => format!("warning: {name}: {example}"),
                    count => format!("warning: {name} ({count} times), first: {example}"),
                });
                (topic.count, topic.shown) = (0, Some(Instant::now()));
            }
        }
        lines.iter().for_each(|line| console::say(line));
    }
}

/// Whether a character could break a log line: some program takes it for a line end or a terminal
/// command, or YANG does not allow it in strings.
fn is_disruptive(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}' | '\u{2029}' | '\u{fdd0}'..='\u{fdef}')
        || u32::from(character) & 0xfffe == 0xfffe
}

/// Appends `text` with an escape such as `\n` for each disruptive character.
pub fn push_escaped(line: &mut String, text: &str) {
    if text.bytes().fold(true, |is_plain, byte| {
        is_plain & matches!(byte, b' '..=b'~')
    }) {
        return line.push_str(text);
    }
    for character in text.chars() {
        match is_disruptive(character) {
            true => line.extend(character.escape_default()),
            false => line.push(character),
        }
    }
}

/// The start of a text that may come from a sender, fit for a line or a label.
pub fn one_line(text: &str) -> String {
    let end = (LONGEST_EXAMPLE..text.len()).find(|&index| text.is_char_boundary(index));
    let mut line = String::new();
    push_escaped(&mut line, &text[..end.unwrap_or(text.len())]);
    line.extend(end.map(|_| "..."));
    line
}
