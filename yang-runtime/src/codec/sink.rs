//! What the writer asks of an encoding.

use super::Buffer;
use crate::model::schema::{Label, Scope};
use crate::model::tree::{Annotation, LeafRef, Raw};
use crate::model::value::{Reject, Value, illegal_character};
use crate::{Encoding, Error, Name, Result};

/// Output in one encoding. Where the label of a value is `None`, the value is the outermost one.
pub(crate) trait Sink {
    const ENCODING: Encoding;

    fn out(&mut self) -> &mut Buffer;

    /// Names the value that follows. XML does that in each value's own tags instead.
    fn key(&mut self, label: &Label, sid_delta: Option<i64>);

    /// Gives the position to pass to `close_node`.
    fn open_node(
        &mut self,
        label: Option<&Label>,
        annotations: &[Annotation],
        scope: &Scope,
    ) -> Result<usize>;
    fn close_node(&mut self, label: Option<&Label>, opened: usize, children: usize);

    fn open_items(&mut self, count: usize);
    fn close_items(&mut self);

    /// Writes a leaf that needs no annotations and no tag of a union, if its value is a usual one
    /// without escapes. Else it writes nothing, and `leaf` must do it.
    fn plain_leaf(&mut self, label: &Label, value: LeafRef<'_>, scope: &Scope) -> bool;
    fn leaf(&mut self, leaf: &Leaf<'_>) -> Result<()>;

    /// The annotations of the leaf or leaf-list before, if they do not stand on its tags.
    fn annotations_beside(&mut self, _label: &Label, _: Beside<'_>, _scope: &Scope) -> Result<()> {
        Ok(())
    }

    /// Annotates the node that is open. False if the place for that has passed.
    fn annotations_inside(&mut self, _: &[Annotation], _scope: &Scope) -> Result<bool> {
        Ok(false)
    }

    /// Anydata that is in this encoding, as a value.
    fn raw_content(
        &mut self,
        label: Option<&Label>,
        annotations: &[Annotation],
        raw: &Raw,
        scope: &Scope,
    ) -> Result<()>;
    /// Names a kept node that follows.
    fn raw_key(&mut self, name: &Name, sid_delta: Option<i64>);
    /// A kept node or entry that is in this encoding.
    fn raw_node(&mut self, raw: &Raw) -> Result<()>;

    /// Ends the output that began at `start`, and indents it by so many spaces.
    fn finish(&mut self, start: usize, indent: usize);
}

/// A leaf, or one value of a leaf-list.
pub(crate) struct Leaf<'l> {
    pub(crate) label: Option<&'l Label>,
    pub(crate) value: &'l Value<'l>,
    pub(crate) in_union: bool,
    pub(crate) annotations: &'l [Annotation],
    pub(crate) scope: &'l Scope,
}

/// The annotations of a leaf, or of each value of a leaf-list.
#[derive(Clone, Copy)]
pub(crate) enum Beside<'b> {
    One(&'b [Annotation]),
    Each(&'b [&'b [Annotation]]),
}

/// Refuses a string that no reader would take back.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn legal(text: &str) -> Result<&str> {
    match illegal_character(text) {
        None => Ok(text),
        Some(character) => Err(Error::invalid_value(
            Reject::Character(character).to_string(),
        )),
    }
}

/// `module:name`, or the name alone if it came so.
pub(super) fn json_name(name: &Name, scope: &Scope) -> Result<String> {
    let module = match (name.module(), name.namespace()) {
        (Some(module), _) => module,
        (None, None) => return Ok(name.name().into()),
        (None, Some(namespace)) => match scope.module_with_namespace(namespace) {
            Some(module) => module.name,
            None => return Err(unknown_module(name)),
        },
    };
    Ok(format!("{module}:{}", name.name()))
}

/// The error for a name whose module is needed and is in no schema.
pub(crate) fn unknown_module(name: &Name) -> Error {
    let owner = yang_syntax::Quoted(name.owner().unwrap_or_default());
    let what = if name.module().is_some() {
        "the module"
    } else {
        "a module with the namespace"
    };
    Error::unwritable(format!(
        "no known schema has {what} {owner}, which {:.100} belongs to",
        name.name()
    ))
}
