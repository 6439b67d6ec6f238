//! The value of one node on the wire: bare in JSON, or under its name in anydata.

use super::read::{Goal, Job};
use super::write::{Subject, to_bytes};
use crate::model::path::{BoundStep, Instance, Locator, value_type};
use crate::model::schema::{Content, Label, Labels, Member, Scope, Table};
use crate::model::tree::{Data, Dynamic, Node, NodeKind, NodeValue, Placed, Raw, RawNode, Repr};
use crate::model::warning::without_positions;
use crate::{
    AnyData, Decoded, Encoding, Error, ErrorKind, Path, ReadOptions, Result, Warning, WarningKind,
    WriteOptions,
};

impl NodeValue {
    /// Writes RFC 7951 JSON without a member name around it. The annotations of a leaf would stand
    /// beside that name, so they are no part of it.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::NodeValue;
    ///
    /// assert_eq!(NodeValue::node(Fan::new(1)).to_json()?, r#"{"id":1}"#);
    /// assert_eq!(NodeValue::leaf(7_u64).to_json()?, r#""7""#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Document::encode`](crate::Document::encode).
    pub fn to_json(&self) -> Result<String> {
        let (options, scope) = (WriteOptions::json(), Scope::of(self.schema));
        let subject = match (&self.data, self.kind) {
            (Data::Entries(_), _) | (_, NodeKind::LeafList) => {
                let entries = self.entries();
                let texts: Result<Vec<_>> = entries.iter().map(Self::to_json).collect();
                return Ok(format!("[{}]", texts?.join(",")));
            }
            (Data::Values(ty, items), _) => Subject::Value(ty.compiled(), &items[0].scalar),
            (Data::Node(node), _) => Subject::Node(&**node, &node.table().layout().labels),
            (Data::Any(any, _), _) => Subject::Any(any),
        };
        let bytes = to_bytes(subject, &options, &scope)?;
        Ok(String::from_utf8(bytes).expect("JSON is written from text alone"))
    }
}

/// What a value is read from.
#[derive(Clone, Copy)]
enum Input<'i> {
    Whole(&'i [u8]),
    Raw(&'i Raw),
}

impl Input<'_> {
    fn read(self, job: Job<'_>, goal: Goal<'_>) -> Result<Vec<Warning>> {
        match self {
            Self::Whole(bytes) => job.read(bytes, goal),
            Self::Raw(raw) => job.read_raw(raw, goal),
        }
    }
}

impl Locator {
    /// As [`NodeValue::from_json`].
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator, ReadOptions};
    ///
    /// let tags = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/tag".parse()?)?;
    /// let value = tags.read_json(br#"["a", "b"]"#, &ReadOptions::strict())?.value;
    /// assert_eq!(value.to_leaf_list::<String>()?, ["a", "b"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is no value of this node.
    pub fn read_json(&self, text: &[u8], options: &ReadOptions) -> Result<Decoded<NodeValue>> {
        let scope = options.further.scope(self.set())?;
        // This also makes sure that the text is one value, before a name is put around it.
        let mut whole = AnyData::default();
        let json = options.clone().encoding(Encoding::Json);
        let checked = job(&json, &scope).read(text, Goal::Raw(&mut whole));
        checked.map_err(|error| self.under(error))?;
        let text = whole.as_raw().map_or(text, |(_, bytes)| bytes);
        let (open, close): (&[u8], &[u8]) = match self.kind() {
            NodeKind::ListEntry | NodeKind::LeafListEntry => (b"[", b"]"),
            _ => (b"", b""),
        };
        let bytes = match self.lone_label() {
            Some((labels, at)) if self.is_named_body(&whole, &labels.list[at]) => text.to_vec(),
            Some((labels, at)) => [b"{", &*labels.list[at].json, open, text, close, b"}"].concat(),
            None => text.to_vec(),
        };
        let raw = Raw::standalone(Encoding::Json, bytes, Scope::clone(&scope));
        let read = self.read(Input::Raw(&raw), job(options, &scope));
        let Decoded { value, warnings } = read.map_err(Error::without_position)?;
        Ok(Decoded::new(value, without_positions(Ok(warnings))?))
    }

    /// Whether `json` has this node's own name around the value, as a body of RESTCONF has.
    fn is_named_body(&self, json: &AnyData, own: &Label) -> bool {
        let has_namesake =
            |table: &'static Table| table.layout().labels.find_text(&own.text).is_some();
        let Repr::Raw(raw) = json.repr() else {
            return false;
        };
        let first = raw
            .bytes
            .trim_ascii_start()
            .strip_prefix(b"{")
            .map(<[u8]>::trim_ascii_start);
        let starts_with =
            |name: String| first.is_some_and(|first| first.starts_with(name.as_bytes()));
        (starts_with(format!("\"{}\"", own.text)) || starts_with(format!("\"@{}\"", own.text)))
            && self.kind() != NodeKind::AnyData
            && !(self.table().is_some_and(has_namesake) && self.kind() != NodeKind::List)
    }

    /// Reads a whole input that holds this node under its name.
    pub(crate) fn read_body(
        &self,
        bytes: &[u8],
        options: &ReadOptions,
    ) -> Result<Decoded<NodeValue>> {
        let scope = options.further.scope(self.set())?;
        self.read(Input::Whole(bytes), job(options, &scope))
    }

    /// Reads anydata that holds this node under its name.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{AnyData, DocumentType, Locator, ReadOptions};
    ///
    /// let limit = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/power/limit".parse()?)?;
    /// let content = AnyData::from_xml(r#"<limit xmlns="urn:acme">800</limit>"#)?;
    /// let value = limit.read_anydata(&content, &ReadOptions::strict())?.value;
    /// assert_eq!(value.to_leaf::<u32>()?, 800);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it holds anything else.
    pub fn read_anydata(&self, any: &AnyData, options: &ReadOptions) -> Result<Decoded<NodeValue>> {
        if let Repr::Placed(placed) = any.repr()
            && placed.place.whole().path() == self.whole().path()
            && std::ptr::eq(placed.place.root, self.root)
            && placed.value.kind == self.kind()
        {
            self.check_identity(&placed.value)
                .map_err(|error| self.under(error))?;
            return Ok(Decoded::new(placed.value.clone(), Vec::new()));
        }
        let scope = options.further.scope(self.set())?.joined(&any.scope());
        self.read(Input::Raw(&*any.as_bytes(&scope)?), job(options, &scope))
    }

    fn read(&self, input: Input<'_>, job: Job<'_>) -> Result<Decoded<NodeValue>> {
        let (value, warnings) = match self.steps.last() {
            Some(step) => self.read_member(&step.in_own_table(), input, job)?,
            None => {
                let mut document = self.root.blank();
                let warnings = input.read(job, Goal::Document(&mut *document))?;
                let value = self.value_in(&*document);
                (value.ok_or_else(|| self.other_node())?, warnings)
            }
        };
        self.check_identity(&value)
            .map_err(|error| self.under(error))?;
        Ok(Decoded::new(value.of_set(self.set()), warnings))
    }

    fn read_member(
        &self,
        step: &BoundStep,
        input: Input<'_>,
        job: Job<'_>,
    ) -> Result<(NodeValue, Vec<Warning>)> {
        let layout = step.parent.layout();
        // A key is always there in its own struct, so that could not show whether it was read.
        let mut parent: Box<dyn Node> = match step.member.table() {
            Some(_) => step.parent.blank(),
            None => Box::new(Dynamic::fragment(step.parent)),
        };
        let (lineage, labels) = (self.lineage(), layout.qualified_labels());
        let goal = Goal::Part(&mut *parent, labels, &lineage[..lineage.len() - 1]);
        let from_top = |path: &str| self.path_from_top(step, labels, path);
        let read = input.read(job, goal);
        let read = read.map_err(|error| error.with_path(from_top))?;
        let mut warnings: Vec<_> = read
            .iter()
            .map(|warning| warning.with_path(from_top))
            .collect();

        let is_given =
            |member: &Member| match member.field.rules.plain && step.member.table().is_some() {
                true => member.scalar(&*parent) != member.scalar(step.parent.empty()),
                false => member.content(&*parent).is_some(),
            };
        let mut others = layout
            .members
            .iter()
            .filter(|other| !std::ptr::eq(*other, step.member));
        if others.any(is_given) {
            return Err(self.other_node());
        }
        let is_null = |warning: &Warning| warning.kind() == WarningKind::NullValue;
        let value = match (parent.extra().nodes(), step.member.content(&*parent)) {
            // The node itself is null, so there is no value to give.
            ([], None) if warnings.iter().any(is_null) && !is_allocated(step.member, &*parent) => {
                return Err(self.untyped(&warnings));
            }
            ([], content) => self.only_value(&*parent, step, content)?,
            ([kept], None) if kept.name.name() == step.member.field.name => {
                let entry = self.entry_without_keys(step, kept, job);
                let (value, more) = entry.ok_or_else(|| self.untyped(&warnings))?;
                warnings.extend(more);
                value
            }
            _ => return Err(self.untyped(&warnings)),
        };
        Ok((value, warnings))
    }

    fn only_value(
        &self,
        parent: &dyn Node,
        step: &BoundStep,
        content: Option<Content<'_>>,
    ) -> Result<NodeValue> {
        let is_entry = !matches!(step.instance, Instance::Whole);
        let count = step.member.count(parent);
        if is_entry && count != 1 {
            let reason = format!("the value must hold one entry, and has {count}");
            return Err(self.under(Error::new(ErrorKind::Shape, reason)));
        }
        let ty = value_type(step.member);
        let data = match (content, self.kind(), step.member.table(), ty) {
            (Some(_), ..) => {
                let value = NodeValue::of_member(parent, step.index, is_entry.then_some(0));
                return value.ok_or_else(|| self.other_node());
            }
            (None, NodeKind::Container, Some(table), _) if is_allocated(step.member, parent) => {
                Data::Node(table.blank().into())
            }
            (None, NodeKind::List, ..) => Data::Entries([].into()),
            (None, NodeKind::LeafList, _, Some(ty)) => Data::Values(ty, [].into()),
            _ => return Err(self.other_node()),
        };
        Ok(NodeValue::new(self.kind(), data))
    }

    /// An entry that a lenient read kept raw, if all that it lacks are the keys that the path has.
    fn entry_without_keys(
        &self,
        step: &BoundStep,
        kept: &RawNode,
        job: Job<'_>,
    ) -> Option<(NodeValue, Vec<Warning>)> {
        let (Instance::Keys(keys), table) = (&step.instance, step.member.table()?) else {
            return None;
        };
        // Raw XML has the entry's own tags around it.
        (kept.raw.encoding != Encoding::Xml).then_some(())?;
        step.member.check_implicit(table).ok()?;
        let mut entry = table.blank();
        for (key, value) in table.layout().keys().iter().zip(keys) {
            key.put(&mut *entry, value.borrowed());
        }
        let lineage = self.lineage();
        let goal = Goal::Part(&mut *entry, &table.layout().labels, &lineage);
        let mut warnings = job.read_raw(&kept.raw, goal).ok()?;
        let path = self.path().to_string();
        warnings
            .iter_mut()
            .for_each(|warning| warning.error.prefix(&path));
        let value = NodeValue::new(NodeKind::ListEntry, Data::Node(entry.into()));
        Some((value, warnings))
    }

    /// Turns a path that starts at the lone node into one from the top.
    fn path_from_top(&self, step: &BoundStep, labels: &Labels, path: &str) -> String {
        let own = path.strip_prefix('/').unwrap_or(path);
        let below = own.strip_prefix(&*labels.list[step.index].text);
        match below.filter(|rest| rest.is_empty() || rest.starts_with(['/', '['])) {
            Some(below) if below.starts_with('[') => format!("{}{below}", self.whole().path()),
            Some(below) => format!("{}{below}", self.path()),
            None => self.path().to_string(),
        }
    }

    fn other_node(&self) -> Error {
        let reason = "the value must hold the node that the path names, and nothing else";
        self.under(Error::new(ErrorKind::Shape, reason))
    }

    /// A change cannot keep its own node raw, so there a lenient read fails too.
    fn untyped(&self, warnings: &[Warning]) -> Error {
        match warnings.last() {
            Some(last) => Error::invalid_value(last.as_error().explanation()).under(last.path()),
            None => self.other_node(),
        }
    }
}

/// Whether a reader has been in a container that is empty.
fn is_allocated(member: &Member, parent: &dyn Node) -> bool {
    matches!(
        member.get(parent),
        Some(crate::model::tree::Ref::Implied(Some(_)))
    )
}

fn job<'j>(options: &'j ReadOptions, scope: &'j Scope) -> Job<'j> {
    Job {
        options,
        scope,
        partial: false,
    }
}

/// The raw content of the anydata `member` of `parent`, typed by the path in its sibling leaf.
/// `None` if it has no such sibling, or no known schema has that path.
pub(crate) fn typed_by_target(
    member: &Member,
    parent: &dyn Node,
    scope: &Scope,
) -> Option<Result<AnyData>> {
    let layout = parent.table().layout();
    let sibling = layout.labels.named(member.field.rules.typed_by?).next()?;
    let Content::Any(any) = member.content(parent)? else {
        return None;
    };
    let Repr::Raw(raw) = any.repr() else {
        return None;
    };
    let target = layout.members[sibling].scalar(parent)?;
    let path = Path::from_resource(&target.value.to_text());
    let path = path.or_else(|_| Path::parse_lenient(&target.value.to_text()));
    // A target without a module is relative to a resource that only the request names.
    let path = path.ok().filter(|path| {
        path.steps()
            .first()
            .is_some_and(|first| first.module().is_some())
    })?;
    let scope = scope.joined(&raw.scope);
    let roots = scope.schemas.iter().filter_map(|schema| schema.datastore);
    let options = match raw.lenient {
        true => ReadOptions::lenient(),
        false => ReadOptions::strict(),
    };
    let mut outcomes = roots.filter_map(|ty| {
        let place = Locator::bind(ty.root(), &path).ok()?;
        let read = place.read(Input::Raw(raw), job(&options, &scope));
        Some(read.map(|read| AnyData::placed(place, read.value)))
    });
    let first = outcomes.next()?;
    let outcome = first.or_else(|error| outcomes.find_map(Result::ok).ok_or(error));
    Some(outcome.map_err(Error::without_position))
}

/// Whether the anydata `member` holds the same node in both, as its sibling leaf types it.
#[cold]
pub(crate) fn equal_by_target(member: &Member, a: &dyn Node, b: &dyn Node) -> bool {
    let (Some(_), Some(Content::Any(_)), Some(Content::Any(in_b))) = (
        member.field.rules.typed_by,
        member.content(a),
        member.content(b),
    ) else {
        return false;
    };
    let typed = typed_by_target(member, a, &in_b.scope());
    matches!(typed, Some(Ok(typed)) if typed == *in_b)
}

impl Placed {
    /// Whether `other` holds the same node.
    pub(crate) fn is_held_by(&self, other: &AnyData) -> bool {
        let options = match other.repr() {
            Repr::Raw(raw) if !raw.lenient => ReadOptions::strict(),
            _ => ReadOptions::lenient(),
        };
        let read = self.place.read_anydata(other, &options);
        read.is_ok_and(|read| read.value == self.value)
    }
}
