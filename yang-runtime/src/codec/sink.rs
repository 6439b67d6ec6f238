//! What the writer asks of an encoding.

use super::write::AnySink;
use crate::model::schema::{Label, Scope};
use crate::model::tree::{Annotation, Raw};
use crate::model::value::{Reject, ValueRef, illegal_character};
use crate::{Error, Name, Result};

/// Output in one encoding. Where the label of a value is `None`, the value is the outermost one.
pub(crate) trait Sink {
    /// For the parts of the writer that are compiled only once.
    fn erased(&mut self) -> &mut dyn AnySink;

    #[inline]
    fn uses_sids(&self) -> bool {
        false
    }

    fn has_annotations(&self) -> bool {
        true
    }

    /// Names the value that follows, unless the sink does that by the value's own label.
    #[inline]
    fn key(&mut self, _label: &Label, _sid_delta: Option<i64>) {}

    /// Writes a container, an entry or anydata. Gives the number of keys in it.
    fn node(&mut self, start: &Start<'_>, children: impl Content) -> Result<usize>
    where
        Self: Sized;

    /// Writes the `count` entries of a list or leaf-list.
    fn items(&mut self, label: &Label, count: usize, items: impl Content) -> Result<()>
    where
        Self: Sized;

    /// Writes a value of any type. If it fails on a name or a path, it has written nothing.
    fn leaf(&mut self, leaf: Leaf<'_>) -> Result<()>;

    /// Like [`leaf`](Self::leaf), with the annotations that stand on its tags.
    fn annotated_leaf(&mut self, leaf: Leaf<'_>, _: &[Annotation]) -> Result<()> {
        self.leaf(leaf)
    }

    /// The annotations of the leaf or leaf-list before, if they do not stand on its tags.
    fn annotations_beside(&mut self, _label: &Label, _: Beside<'_>, _scope: &Scope) -> Result<()> {
        Ok(())
    }

    /// Annotates the node that is open. False if the place for that has passed.
    fn annotations_inside(&mut self, _: &[Annotation], _scope: &Scope) -> Result<bool> {
        Ok(false)
    }

    /// Anydata that is in this encoding, as a value.
    fn raw_content(&mut self, _: &Start<'_>, raw: &Raw) -> Result<()> {
        self.raw_node(raw)
    }

    /// Names a kept node that follows.
    fn raw_key(&mut self, _name: &Name, _sid_delta: Option<i64>) {}

    /// A kept node or entry that is in this encoding.
    fn raw_node(&mut self, raw: &Raw) -> Result<()>;

    /// The place that [`rewind`](Self::rewind) goes back to, if the sink can take output back.
    fn mark(&self) -> Option<usize>;

    fn rewind(&mut self, mark: usize);
}

/// What stands inside a node or an array. It is a callback because serde nests its calls.
pub(crate) trait Content {
    /// Gives the number of keys that it wrote.
    fn write<K: Sink>(&self, sink: &mut K) -> Result<usize>;

    /// The number of keys, if there is a quicker way to it than a trial.
    fn count(&mut self) -> Option<usize> {
        None
    }
}

/// How a node starts.
#[derive(Clone, Copy)]
pub(crate) struct Start<'s> {
    pub(crate) label: Option<&'s Label>,
    /// Those that stand on XML's tag. The others get them by [`Sink::annotations_inside`].
    pub(crate) annotations: &'s [Annotation],
    /// XML attributes, under the names that they came with.
    pub(crate) attributes: &'s [(String, String)],
    pub(crate) scope: &'s Scope,
}

impl<'s> Start<'s> {
    #[inline]
    pub(crate) fn new(
        label: Option<&'s Label>,
        annotations: &'s [Annotation],
        scope: &'s Scope,
    ) -> Self {
        Self {
            label,
            annotations,
            attributes: &[],
            scope,
        }
    }
}

/// A leaf, or one value of a leaf-list.
#[derive(Clone, Copy)]
pub(crate) struct Leaf<'l> {
    pub(crate) label: Option<&'l Label>,
    pub(crate) value: &'l ValueRef<'l>,
    pub(crate) in_union: bool,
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
        Some(character) => Err(illegal(character)),
    }
}

/// The error for the character at the index `at`.
#[cold]
pub(super) fn illegal_at(text: &str, at: usize) -> Error {
    illegal(text[at..].chars().next().unwrap_or_default())
}

#[cold]
fn illegal(character: char) -> Error {
    Error::invalid_value(Reject::Character(character).to_string())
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
