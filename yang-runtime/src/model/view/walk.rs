//! Iterators over the nodes of a view.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;
use std::sync::Arc;

use super::node::Held;
use super::{Node, SchemaNode};
use crate::model::schema::Content;
use crate::model::tree::{self, Repr};
use crate::{AnyData, NodeValue, PathStep, Selector};

/// The nodes directly inside one, from [`Node::children`].
///
/// ```
/// use yang_runtime::Document;
///
/// let rack = acme::rack();
/// let second = rack.view().children_named("fan").nth(1).unwrap();
/// assert_eq!(second.path().to_string(), "/acme:rack/fan[id='2']");
/// ```
pub struct Children<'a> {
    parent: Arc<Node<'a>>,
    /// A struct, and the members of it that are still to come.
    members: Option<(SchemaNode, &'a dyn tree::Node, Range<usize>)>,
    /// The child whose instances are being given, and the position of the next.
    current: Option<(SchemaNode, Instances<'a>, usize)>,
}

enum Instances<'a> {
    Member(Content<'a>),
    /// The value of an edit, in anydata.
    Value(&'a NodeValue),
    /// A document with a name, in anydata.
    Document(Held<'a>),
}

impl<'a> Children<'a> {
    pub(super) fn new(parent: Arc<Node<'a>>) -> Self {
        let members = parent.inside().map(|(schema, fields)| {
            (
                schema,
                fields,
                0..fields.full_table().layout().members.len(),
            )
        });
        let current = match parent.held {
            Held::Any(AnyData(Repr::Placed(placed))) => {
                Some((placed.place.schema(), Instances::Value(&placed.value), 0))
            }
            _ if members.is_some() => None,
            _ => (parent.content()).map(|top| (top.schema, Instances::Document(top.held), 0)),
        };
        Self {
            parent,
            members,
            current,
        }
    }

    /// Only the instances of the child that `step` names.
    pub(super) fn named(mut self, step: &PathStep) -> Self {
        if let Some((_, fields, indexes)) = &mut self.members {
            let index = step.find_in(&fields.full_table().layout().labels);
            *indexes = index.map_or(0..0, |index| index..index + 1);
        }
        self.current.take_if(|(schema, ..)| {
            let module = schema.module().map(|module| module.name);
            schema.name() != step.name() || step.module().is_some_and(|own| Some(own) != module)
        });
        self
    }

    /// Only the instances of `child`.
    pub(super) fn of(mut self, child: SchemaNode) -> Self {
        let Some((_, fields, indexes)) = &mut self.members else {
            return self.named(&child.step(Selector::None));
        };
        *indexes = child
            .index_in(fields.full_table())
            .map_or(0..0, |index| index..index + 1);
        self
    }

    fn next_instance(&mut self) -> Option<Node<'a>> {
        let (schema, instances, next) = self.current.as_mut()?;
        let position = *next;
        let held = match instances {
            Instances::Member(content) => Held::of_content(content, position)?,
            Instances::Value(value) => Held::of_value(value, position)?,
            Instances::Document(held) => (position == 0).then(|| held.clone())?,
        };
        *next += 1;
        Some(Node {
            schema: *schema,
            held,
            position,
            parent: Some(self.parent.clone()),
            is_detached: false,
        })
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        loop {
            if let Some(node) = self.next_instance() {
                return Some(node);
            }
            let (schema, fields, indexes) = self.members.as_mut()?;
            let table = fields.full_table();
            let members = &table.layout().members;
            let (index, content) =
                indexes.find_map(|index| Some((index, members[index].content(*fields)?)))?;
            self.current = Some((schema.child_at(table, index), Instances::Member(content), 0));
        }
    }

    /// Within the last list it takes constant time, so that finding an entry by its keys does.
    fn nth(&mut self, skipped: usize) -> Option<Node<'a>> {
        let is_last = self
            .members
            .as_ref()
            .is_none_or(|(.., indexes)| indexes.is_empty());
        match &mut self.current {
            Some((.., next)) if is_last => *next = next.saturating_add(skipped),
            _ => (0..skipped).try_for_each(|_| self.next().map(drop))?,
        }
        self.next()
    }
}

impl FusedIterator for Children<'_> {}

/// A node and all below it, each before its children, from [`Node::walk`].
///
/// It allocates for each level of the tree, not for each node, as long as the nodes that it gave
/// are dropped. Only [`Node::path`] builds a path.
///
/// ```
/// use yang_runtime::Document;
///
/// let rack = acme::rack();
/// let duties = rack.walk().filter(|node| node.schema().units() == Some("percent"));
/// assert_eq!(duties.filter_map(|node| node.value()?.to_f64_lossy()).sum::<f64>(), 100.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Walk<'a> {
    top: Option<Node<'a>>,
    /// The node that was given last, if it can have children.
    last: Option<Node<'a>>,
    open: Vec<Children<'a>>,
    /// The allocations of parents that were left, to use again.
    spare: Vec<Arc<Node<'a>>>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(top: Node<'a>) -> Self {
        Self {
            top: Some(top),
            last: None,
            open: Vec::new(),
            spare: Vec::new(),
        }
    }

    /// Leaves out all that is below the node that was given last.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let rack = acme::rack();
    /// let (mut walk, mut names) = (rack.walk(), Vec::new());
    /// while let Some(node) = walk.next() {
    ///     names.push(node.schema().name());
    ///     if node.schema().name() == "fan" {
    ///         walk.skip_children();
    ///     }
    /// }
    /// assert_eq!(names, ["rack", "name", "fan", "fan"]);
    /// ```
    pub fn skip_children(&mut self) {
        self.last = None;
    }

    /// The rest of the walk, without what is inside anydata: that is a document of its own.
    ///
    /// ```
    /// use acme::{Overheated, Rack};
    /// use yang_runtime::{AnyData, Document};
    ///
    /// let rack = Rack { notes: Some(AnyData::new(Overheated::new(2))), ..Rack::default() };
    /// assert_eq!(rack.walk().count(), 4);
    /// assert_eq!(rack.walk().without_anydata_content().count(), 2);
    /// ```
    pub fn without_anydata_content(mut self) -> impl Iterator<Item = Node<'a>> {
        std::iter::from_fn(move || {
            self.last.take_if(|last| last.as_anydata().is_some());
            self.next()
        })
    }

    fn enter(&mut self, node: Node<'a>) {
        let mut spare = self.spare.pop();
        let parent = match spare.as_mut().and_then(Arc::get_mut) {
            Some(unused) => {
                *unused = node;
                spare.expect("it was just written")
            }
            None => Arc::new(node),
        };
        self.open.push(Children::new(parent));
    }

    fn next_below(&mut self) -> Option<Node<'a>> {
        loop {
            if let Some(node) = self.open.last_mut()?.next() {
                return Some(node);
            }
            let mut left = self.open.pop()?.parent;
            if let Some(unused) = Arc::get_mut(&mut left) {
                unused.parent = None;
                self.spare.push(left);
            }
        }
    }
}

impl<'a> Iterator for Walk<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        if let Some(last) = self.last.take() {
            self.enter(last);
        }
        let node = self.top.take().or_else(|| self.next_below())?;
        self.last = node.scalar().is_none().then(|| node.clone());
        Some(node)
    }
}

impl FusedIterator for Walk<'_> {}

impl fmt::Debug for Children<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Children").field(&self.parent).finish()
    }
}

impl fmt::Debug for Walk<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").finish_non_exhaustive()
    }
}
