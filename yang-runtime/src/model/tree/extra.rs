//! What a struct holds beside its fields: annotations, and nodes that could not be typed.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::OnceLock;

use yang_syntax::Order;

use super::{Annotation, RawNode};
use super::{Mounted, Node, nodes_equal};
use crate::model::schema::Mount;
use crate::model::type_erased::Opaque;
use crate::model::value::Text;

/// RFC 7952 annotations, what a lenient read could not type, and the data at a mount point. One
/// pointer when empty.
///
/// The annotations of a container or list entry are in its own `extra`. Those of a leaf, leaf-list
/// value or anydata node are in the `extra` of the struct that has the field, under the node's
/// JSON name: `name`, or `module:name` if its module is not its parent's.
///
/// ```
/// use acme::Rack;
/// use yang_runtime::{Document, ReadOptions};
///
/// let json = br#"{"acme:rack": {"@": {"acme:owner": "lab"}, "colour": "red"}}"#;
/// let extra = Rack::decode(json, &ReadOptions::lenient())?.value.extra;
/// assert_eq!(extra.annotations()[0].value::<String>()?, "lab");
/// assert_eq!(extra.nodes()[0].name().name(), "colour");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Extra(Option<Box<Opaque<Contents>>>);

#[derive(Clone, Default, Debug)]
struct Contents {
    nodes: Vec<RawNode>,
    /// By JSON name, which is empty for the struct itself, and by position in a leaf-list.
    annotations: BTreeMap<Text, BTreeMap<usize, Vec<Annotation>>>,
    mounted: Option<Mounted>,
    /// While there is none of that: what `nodes` come to, and those of them that stay raw.
    typed_nodes: OnceLock<Option<(Mounted, Vec<RawNode>)>>,
}

impl Contents {
    fn nodes_mut(&mut self) -> &mut Vec<RawNode> {
        self.typed_nodes.take();
        &mut self.nodes
    }

    fn type_nodes(&self, mount: Option<Mount>) -> Option<(Mounted, Vec<RawNode>)> {
        let type_mounted = self.nodes.iter().find_map(|node| node.type_mounted)?;
        type_mounted(&self.nodes, mount)
    }

    fn typed_nodes(&self) -> Option<&(Mounted, Vec<RawNode>)> {
        let typed = || self.typed_nodes.get_or_init(|| self.type_nodes(None));
        self.mounted.is_none().then(typed)?.as_ref()
    }

    fn has_mounted_content(&self) -> bool {
        self.mounted.as_ref().is_some_and(Mounted::has_content)
    }
}

impl Extra {
    pub(crate) const EMPTY: Self = Self(None);

    /// Whether it holds nothing.
    ///
    /// ```
    /// assert!(acme::rack().extra.is_empty());
    /// ```
    #[inline]
    pub fn is_empty(&self) -> bool {
        let is_empty = |held: &Contents| {
            held.nodes.is_empty() && held.annotations.is_empty() && !held.has_mounted_content()
        };
        self.0.as_deref().is_none_or(|contents| is_empty(contents))
    }

    /// Removes everything.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{ReadOptions, Standalone};
    ///
    /// let mut fan =
    ///     Fan::decode_alone(br#"{"id": 1, "colour": "red"}"#, &ReadOptions::lenient())?.value;
    /// fan.extra.clear();
    /// assert_eq!(fan, Fan::new(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn clear(&mut self) {
        self.0 = None;
    }

    /// The children that could not be typed, in the order that they came.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{ReadOptions, Standalone};
    ///
    /// let fan = Fan::decode_alone(br#"{"id": 1, "duty": 140}"#, &ReadOptions::lenient())?.value;
    /// assert_eq!((fan.duty, fan.extra.nodes()[0].as_bytes()), (None, &b"140"[..]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn nodes(&self) -> &[RawNode] {
        self.0.as_ref().map_or(&[], |contents| &contents.nodes)
    }

    /// Keeps the untyped children for which `keep` is true.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{ReadOptions, Standalone};
    ///
    /// let mut fan =
    ///     Fan::decode_alone(br#"{"id": 1, "a": 1, "b": 2}"#, &ReadOptions::lenient())?.value;
    /// fan.extra.retain_nodes(|node| node.name().name() == "b");
    /// assert_eq!(fan.to_json_alone()?, r#"{"acme:fan":[{"id":1,"b":2}]}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn retain_nodes(&mut self, keep: impl FnMut(&RawNode) -> bool) {
        if let Some(contents) = &mut self.0 {
            contents.nodes_mut().retain(keep);
        }
    }

    /// The annotations of the struct itself.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::from_json(r#"{"acme:rack": {"@": {"acme:owner": "lab"}}}"#)?;
    /// assert_eq!(rack.extra.annotations()[0].name().name(), "owner");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn annotations(&self) -> &[Annotation] {
        if self.0.is_none() {
            return &[];
        }
        self.annotations_at("", 0)
    }

    /// The annotations of a leaf or anydata node.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack =
    ///     Rack::from_json(r#"{"acme:rack": {"name": "r1", "@name": {"acme:owner": "lab"}}}"#)?;
    /// assert_eq!(rack.extra.annotations_of("name")[0].value::<String>()?, "lab");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn annotations_of(&self, member: &str) -> &[Annotation] {
        self.annotations_at(member, 0)
    }

    /// The annotations of the value at `index` of a leaf-list.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let json = r#"{"acme:rack": {"tag": ["a", "b"], "@tag": [null, {"acme:owner": "lab"}]}}"#;
    /// let extra = Rack::from_json(json)?.extra;
    /// assert_eq!([0, 1].map(|index| extra.annotations_at("tag", index).len()), [0, 1]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn annotations_at(&self, member: &str, index: usize) -> &[Annotation] {
        let found = self.annotated(member).and_then(|values| values.get(&index));
        found.map_or(&[], Vec::as_slice)
    }

    /// Annotates the struct itself. Returns the annotation of that name that was there.
    ///
    /// ```
    /// use acme::{ACME, Rack};
    /// use yang_runtime::Annotation;
    ///
    /// let owner = |name: &str| Annotation::new(&ACME, "owner", name.to_owned());
    /// let mut rack = Rack::default();
    /// assert_eq!(rack.extra.annotate(owner("lab")), None);
    /// assert_eq!(rack.extra.annotate(owner("core")), Some(owner("lab")));
    /// ```
    pub fn annotate(&mut self, annotation: Annotation) -> Option<Annotation> {
        self.annotate_at("", 0, annotation)
    }

    /// Annotates a leaf or anydata node, as [`annotate`](Self::annotate) does. The annotation is
    /// written whenever that node is. An [`operation`](Annotation::operation) is written even if
    /// the member is unset, or the write fails.
    ///
    /// ```
    /// use acme::{ACME, Fan};
    /// use yang_runtime::{Annotation, Standalone};
    ///
    /// let mut fan = Fan::new(1);
    /// fan.extra.annotate_member("id", Annotation::new(&ACME, "owner", String::from("lab")));
    /// assert_eq!(fan.to_json_alone()?, r#"{"acme:fan":[{"id":1,"@id":{"acme:owner":"lab"}}]}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn annotate_member(&mut self, member: &str, annotation: Annotation) -> Option<Annotation> {
        self.annotate_at(member, 0, annotation)
    }

    /// Annotates the value at `index` of a leaf-list, as [`annotate`](Self::annotate) does.
    ///
    /// ```
    /// use acme::{ACME, Rack};
    /// use yang_runtime::{Annotation, Document};
    ///
    /// let mut rack = Rack { tag: vec!["a".into(), "b".into()], ..Rack::default() };
    /// rack.extra.annotate_at("tag", 1, Annotation::new(&ACME, "owner", String::from("lab")));
    /// assert!(rack.to_json()?.contains(r#""@tag":[null,{"acme:owner":"lab"}]"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn annotate_at(
        &mut self,
        member: &str,
        index: usize,
        annotation: Annotation,
    ) -> Option<Annotation> {
        let members = &mut self.0.get_or_insert_default().annotations;
        let present = members
            .entry(member.into())
            .or_default()
            .entry(index)
            .or_default();
        // Sorted, so that their order on the wire does not count.
        match present.binary_search_by(|other| other.name.cmp(&annotation.name)) {
            Ok(at) => Some(std::mem::replace(&mut present[at], annotation)),
            Err(at) => {
                present.insert(at, annotation);
                None
            }
        }
    }

    /// Keeps the annotations for which `keep` is true, of the struct and of its members.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let mut rack = Rack::from_json(r#"{"acme:rack": {"@": {"acme:owner": "lab"}}}"#)?;
    /// rack.extra.retain_annotations(|annotation| annotation.name().name() != "owner");
    /// assert_eq!(rack, Rack::default());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn retain_annotations(&mut self, mut keep: impl FnMut(&Annotation) -> bool) {
        let Some(contents) = &mut self.0 else {
            return;
        };
        contents.annotations.retain(|_, by_position| {
            by_position.retain(|_, annotations| {
                annotations.retain(&mut keep);
                !annotations.is_empty()
            });
            !by_position.is_empty()
        });
    }

    /// The annotations of a member, by position.
    pub(crate) fn annotated(&self, member: &str) -> Option<&BTreeMap<usize, Vec<Annotation>>> {
        self.0.as_ref()?.annotations.get(member)
    }

    /// Each `operation` attribute of a member, with the member's name and the position.
    pub(crate) fn member_operations(&self) -> impl Iterator<Item = (&str, usize, &Annotation)> {
        let members = self.0.iter().flat_map(|contents| &contents.annotations);
        let members = members.filter(|(name, _)| !name.is_empty());
        members.flat_map(|(name, by_position)| {
            by_position.iter().filter_map(move |(position, all)| {
                let operation = all.iter().find(|annotation| annotation.is_operation())?;
                Some((&**name, *position, operation))
            })
        })
    }

    /// Drops the annotations of a member.
    pub(crate) fn forget(&mut self, member: &str) {
        if let Some(contents) = &mut self.0 {
            contents.annotations.remove(member);
        }
    }

    pub(crate) fn keep(&mut self, node: RawNode) {
        self.0.get_or_insert_default().nodes_mut().push(node);
    }

    pub(crate) fn take_nodes(&mut self) -> Vec<RawNode> {
        self.0
            .as_mut()
            .map(|contents| std::mem::take(contents.nodes_mut()))
            .unwrap_or_default()
    }

    /// Whether it has something to write even if no field is set.
    #[inline]
    pub(crate) fn stands_alone(&self) -> bool {
        self.0.is_some() && self.has_own_content()
    }

    #[inline(never)]
    fn has_own_content(&self) -> bool {
        !(self.nodes().is_empty() && self.annotations().is_empty())
            || self.member_operations().next().is_some()
            || (self.0.as_ref()).is_some_and(|contents| contents.has_mounted_content())
    }

    /// Whether it may hold anything, even what changes no output.
    #[inline]
    pub(crate) fn is_allocated(&self) -> bool {
        self.0.is_some()
    }

    /// The mounted data, as far as a set is known for it.
    pub(crate) fn mounted(&self) -> Option<&Mounted> {
        let contents = self.0.as_ref()?;
        (contents.mounted.as_ref()).or_else(|| Some(&contents.typed_nodes()?.0))
    }

    /// The mounted data that is not among [`nodes`](Self::nodes).
    pub(crate) fn stored_mounted(&self) -> Option<&Mounted> {
        self.0.as_ref()?.mounted.as_ref()
    }

    pub(crate) fn declared_mounted(&self) -> Option<&Mounted> {
        self.stored_mounted()
            .filter(|mounted| mounted.mount.is_declared)
    }

    /// The top of the mounted data, if that is of the set of `mount`.
    pub(crate) fn mounted_by(&self, mount: Mount) -> Option<&dyn Node> {
        let mounted = self.mounted()?;
        mounted.mount.has_schema_of(mount).then_some(&*mounted.top)
    }

    /// The mounted data, to change. This drops what is stored of another set.
    pub(crate) fn mounted_mut(&mut self, mount: Mount) -> &mut Mounted {
        let contents = &mut ***self.0.get_or_insert_default();
        let is_same = |mounted: &Mounted| mounted.mount.has_schema_of(mount);
        let stored = contents.mounted.take().filter(is_same);
        let mut mounted = stored.unwrap_or_else(|| {
            let known = contents.typed_nodes.take().flatten();
            let typed = known.filter(|(mounted, _)| is_same(mounted));
            let Some((mounted, left)) = typed.or_else(|| contents.type_nodes(Some(mount))) else {
                return Mounted::blank(mount);
            };
            contents.nodes = left;
            mounted
        });
        mounted.mount.is_declared |= mount.is_declared;
        contents.mounted.insert(mounted)
    }

    /// The raw nodes that are no part of [`mounted`](Self::mounted).
    pub(crate) fn untyped_nodes(&self) -> &[RawNode] {
        let typed = self.0.as_ref().and_then(|contents| contents.typed_nodes());
        typed.map_or(self.nodes(), |(_, left)| left)
    }

    /// Whether all but the annotations of members is the same.
    pub(crate) fn own_part_equals(&self, other: &Self) -> bool {
        (self.is_empty() && other.is_empty())
            || (self.member_part_equals(other, "") && self.nodes_equal(other))
    }

    /// Whether all that has no path is the same.
    pub(crate) fn pathless_part_equals(&self, other: &Self) -> bool {
        (self.is_empty() && other.is_empty())
            || (self.member_part_equals(other, "")
                && by_name(self.untyped_nodes()) == by_name(other.untyped_nodes()))
    }

    fn nodes_equal(&self, other: &Self) -> bool {
        let is_all_raw = self.stored_mounted().or(other.stored_mounted()).is_none();
        if is_all_raw && by_name(self.nodes()) == by_name(other.nodes()) {
            return true;
        }
        let mounted = [self, other].map(|extra| extra.mounted().filter(|own| own.has_content()));
        by_name(self.untyped_nodes()) == by_name(other.untyped_nodes())
            && match mounted {
                [Some(a), Some(b)] => nodes_equal(&*a.top, &*b.top),
                [a, b] => a.is_none() && b.is_none(),
            }
    }

    pub(super) fn member_part_equals(&self, other: &Self, member: &str) -> bool {
        self.annotated(member) == other.annotated(member)
    }
}

/// Order counts only among the nodes of one name: entries are written with their list.
fn by_name(nodes: &[RawNode]) -> Vec<&RawNode> {
    let mut sorted: Vec<_> = nodes.iter().collect();
    sorted.order_by(|node| (&node.name, node.is_entry));
    sorted
}

impl PartialEq for Extra {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Some(a), Some(b)) => a.annotations == b.annotations && self.nodes_equal(other),
            _ => self.is_empty() && other.is_empty(),
        }
    }
}

impl Eq for Extra {}

impl fmt::Debug for Extra {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Extra");
        if let Some(contents) = &self.0 {
            out.field("nodes", &contents.nodes);
            out.field("annotations", &contents.annotations);
            if let Some(mounted) = &contents.mounted {
                out.field("mounted", mounted);
            }
        }
        out.finish()
    }
}
