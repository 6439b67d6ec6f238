//! Data as paths and values.

use std::fmt::{self, Write};

use yang_dynamic::Datastore;
use yang_models::{Header, Style};
use yang_runtime::view::Node;
use yang_runtime::{AnyData, Document, NodeValue, Path, Result, Schema};

/// Takes the path and the value of a leaf, or of one value of a leaf-list.
pub type Visit<'v> = dyn FnMut(&dyn fmt::Display, &dyn fmt::Display) + 'v;

/// Visits the leaves of `top`, but not those in anydata. Gives the first node that has content
/// without a type, and so without leaves.
pub fn of_node(top: &Node<'_>, visit: &mut Visit<'_>) -> Option<Path> {
    let mut untyped = None;
    for node in top.walk().without_anydata_content() {
        let raw = node.as_anydata().and_then(AnyData::as_raw);
        if let Some(value) = node.value() {
            visit(&node.path(), &value);
        } else if raw.is_some_and(|(_, bytes)| bytes.len() > "{}".len())
            || !node.raw_children().is_empty()
        {
            untyped.get_or_insert_with(|| node.path());
        }
    }
    untyped
}

/// Visits the leaves of the node at `path`, with their paths from the top.
pub fn of_value(
    schema: &'static Schema,
    path: &Path,
    value: &NodeValue,
    visit: &mut Visit<'_>,
) -> Result<()> {
    let mut tree = Datastore::new(schema)?;
    tree.set_at(path, value.clone())?;
    // The keys of its ancestors are in the tree too.
    let depth = path.steps().len().saturating_sub(1);
    let name_at = |path: &Path| path.steps().get(depth).map(|step| step.name().to_owned());
    for node in tree.walk().without_anydata_content() {
        if let Some((value, own)) = node.value().map(|value| (value, node.path()))
            && (path.steps().is_empty() || name_at(&own) == name_at(path))
        {
            visit(&own, &value);
        }
    }
    Ok(())
}

pub fn of_header(header: &Header, visit: &mut Visit<'_>) {
    let envelope = |leaf| format!("/ietf-yp-notification:envelope/{leaf}");
    if let Some(time) = &header.event_time {
        match header.style {
            Style::Netconf | Style::Restconf => {
                visit(&"/ietf-restconf:notification/eventTime", time)
            }
            _ => visit(&envelope("event-time"), time),
        }
    }
    if let Some(hostname) = &header.hostname {
        visit(&envelope("hostname"), hostname);
    }
    if let Some(number) = &header.sequence_number {
        visit(&envelope("sequence-number"), number);
    }
}

/// Prints text so that it stays in its line and column, and a terminal does not obey it.
pub struct Escaped<T>(pub T);

impl<T: fmt::Display> fmt::Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.0.to_string();
        let is_special = |character: char| character.is_control() || character == '\\';
        if !text.contains(is_special) {
            return f.write_str(&text);
        }
        text.chars()
            .try_for_each(|character| match is_special(character) {
                true => write!(f, "{}", character.escape_default()),
                false => f.write_char(character),
            })
    }
}
