//! Fills typed trees from any encoding.

mod annotations;
mod anydata;
mod choices;
mod direct;
mod edit;
mod frame;
mod key;
mod leaf;
mod list;
mod mandatory;
mod mount;
mod node;
mod outline;
mod places;
mod pushed;
mod renamed;
mod repeats;
mod root;
mod seen;
mod spelling;
pub(crate) mod wrappers;

pub use outline::Outline;
pub(crate) use places::Places;

use super::cbor::CborSource;
use super::frame::Frame;
use super::json::JsonSource;
use super::text::{decode_text, detect, name_other_encoding, substitute_stray_bytes, utf8};
use super::xml::{XmlSource, name_originals, substitute_forbidden};
use super::{Captured, PlainKey, SidCursor, Source};
use crate::model::schema::{Label, Labels, Module, RootTable, Scope};
use crate::model::tree::{Element, Node, Raw, Root};
use crate::model::value::{LeafType, Scalar};
use crate::{
    AnyData, Encoding, Error, ErrorKind, Name, ReadOptions, Rename, Result, Warning, WarningKind,
};

/// What the outermost value is read into.
pub(crate) enum Goal<'g> {
    Document(&'g mut dyn Root),
    /// The children of a node, with these labels.
    Node(&'g mut dyn Node, &'static Labels),
    /// Like `Node`, but children without a label are kept raw.
    Known(&'g mut dyn Node, &'static Labels),
    /// Some children of the node that the labels in the slice lead to from the top.
    Part(&'g mut dyn Node, &'static Labels, &'g [&'static Label]),
    Value(&'g LeafType, &'g mut Option<Scalar<'static>>),
    Raw(&'g mut AnyData),
    Outline(&'g mut Outline),
    Places(&'g mut Places),
    Frame(&'g mut dyn Frame),
    /// The children of a message, without its name.
    Body(&'g mut dyn Root),
    /// The content of `<config>`, for documents of that type.
    Edit(&'static RootTable, &'g mut Option<Element>),
    Rest(pushed::Rest<'g>),
}

/// One read.
#[derive(Clone, Copy)]
pub(crate) struct Job<'j> {
    pub(crate) options: &'j ReadOptions,
    pub(crate) scope: &'j Scope,
    /// The goal is a `Dynamic` node: keys may be absent and leaves empty, as in a subtree filter.
    pub(crate) partial: bool,
}

impl Job<'_> {
    /// Reads a whole input.
    pub(crate) fn read(self, bytes: &[u8], goal: Goal<'_>) -> Result<Vec<Warning>> {
        if bytes.len() > self.options.max_size {
            let (size, limit) = (bytes.len(), self.options.max_size);
            let reason =
                format!("the input has {size} bytes, and `ReadOptions::max_size` is {limit}");
            return Err(Error::new(ErrorKind::Limit, reason));
        }
        let encoding = self.options.encoding.unwrap_or_else(|| detect(bytes));
        let outcome = self.read_as(encoding, bytes, goal);
        outcome.map_err(|error| name_other_encoding(error, bytes, encoding))
    }

    #[inline]
    fn read_as(self, encoding: Encoding, bytes: &[u8], goal: Goal<'_>) -> Result<Vec<Warning>> {
        let at = At::top(self.scope);
        if encoding == Encoding::Cbor {
            return self.run(CborSource::new(bytes), goal, at);
        }
        if encoding == Encoding::Xml && self.options.lenient {
            return self.read_any_characters(bytes, goal);
        }
        let text = decode_text(bytes, encoding)?;
        let outcome = match encoding {
            Encoding::Xml => XmlSource::checked(&text).and_then(|xml| self.run(xml, goal, at)),
            _ => self.run(JsonSource::new(&text), goal, at),
        };
        let mut warnings = outcome.map_err(|error| error.in_text(&text))?;
        if !warnings.is_empty() {
            Error::all_in_text(warnings.iter_mut().map(|warning| &mut warning.error), &text);
        }
        Ok(warnings)
    }

    /// Reads XML leniently. A byte or character that it cannot have costs only the leaf that it is in.
    fn read_any_characters(self, bytes: &[u8], goal: Goal<'_>) -> Result<Vec<Warning>> {
        let (sent, stray_byte) = match decode_text(bytes, Encoding::Xml) {
            Ok(text) => (text, None),
            Err(error) => match substitute_stray_bytes(bytes) {
                Some(text) => (text.into(), Some(error)),
                None => return Err(error),
            },
        };
        let (text, forbidden) = substitute_forbidden(&sent).map_err(|error| {
            let same_byte = (stray_byte.clone()).filter(|stray| stray.offset() == error.offset());
            same_byte.unwrap_or_else(|| error.in_text(&sent))
        })?;
        let outcome =
            XmlSource::new(&text, &[]).and_then(|xml| self.run(xml, goal, At::top(self.scope)));
        let mut warnings = outcome.map_err(|error| error.in_text(&text))?;
        let Some(cause) = stray_byte.or(forbidden.map(|error| error.in_text(&sent))) else {
            return Ok(warnings);
        };
        for warning in &mut warnings {
            warning.error = warning.error.clone().with_reason(name_originals);
        }
        // Outside a typed leaf, nothing has warned of it yet.
        let code = cause.reason().find("U+").map(|at| &cause.reason()[at..]);
        if !code.is_some_and(|code| {
            warnings
                .iter()
                .any(|warning| warning.reason().contains(code))
        }) {
            if warnings.len() >= self.options.max_warnings {
                return Err(cause);
            }
            let placed = Error::invalid_value(cause.to_string());
            warnings.push(Warning::new(WarningKind::InvalidValue, &placed));
        }
        Ok(warnings)
    }

    /// Reads what an earlier read kept.
    pub(crate) fn read_raw(self, raw: &Raw, goal: Goal<'_>) -> Result<Vec<Warning>> {
        let at = At {
            sid: raw.sid,
            anydata_module: raw.module,
            ..At::top(self.scope)
        };
        let outcome = match raw.encoding {
            Encoding::Cbor => {
                let source = CborSource::new(&raw.bytes).with_annotations(raw.may_annotate);
                self.run(source, goal, at)
            }
            Encoding::Json => self.run(JsonSource::new(utf8(&raw.bytes)?), goal, at),
            Encoding::Xml => self.run(XmlSource::new(utf8(&raw.bytes)?, &raw.inherited)?, goal, at),
        };
        let mut warnings = outcome.map_err(|error| error.shifted(raw.offset))?;
        for warning in &mut warnings {
            warning.error.shift(raw.offset);
        }
        Ok(warnings)
    }
}

impl<'j> Job<'j> {
    fn reader<S>(self, source: S) -> Reader<'j, S> {
        Reader {
            source,
            options: self.options,
            scope: self.scope,
            partial: self.partial,
            warnings: Vec::new(),
            remarks: 0,
            renames: &[],
            misnamed: None,
            scratch: String::new(),
        }
    }

    fn run<'a, S: Source<'a>>(self, source: S, goal: Goal<'_>, at: At<'j>) -> Result<Vec<Warning>> {
        let mut reader = self.reader(source);
        match goal {
            Goal::Document(root) => reader.document(root, &at)?,
            Goal::Node(node, labels) => reader.node(node, labels, &at, false)?,
            Goal::Known(node, labels) => reader.node(node, labels, &at, true)?,
            Goal::Part(node, labels, lineage) => {
                let place = lineage
                    .iter()
                    .fold(at.place, |place, label| place.labelled(label));
                match reader.node(node, labels, &At { place, ..at }, false) {
                    // That is checked last, so all else was read.
                    Err(error) if mandatory::is_own_lack(&error, node) => {}
                    outcome => outcome?,
                }
            }
            Goal::Value(ty, value) => {
                reader.value(ty, None, |scalar| *value = Some(scalar.into_owned()))?
            }
            Goal::Frame(frame) => reader.frame(frame, &at)?,
            Goal::Body(root) => reader.bare_body(root, &at)?,
            Goal::Outline(outline) => reader.outline(outline, 0, 0)?,
            Goal::Places(places) => reader.places(places)?,
            Goal::Edit(root, top) => *top = reader.edit(root, &at)?,
            Goal::Rest(rest) => reader.rest(rest, &at)?,
            Goal::Raw(any) => *any = reader.raw_content(&at)?,
        }
        reader.source.finish()?;
        Ok(reader.warnings)
    }
}

struct Reader<'j, S> {
    source: S,
    options: &'j ReadOptions,
    scope: &'j Scope,
    partial: bool,
    /// Each has its path from the node that is being read. Parents add their steps afterwards,
    /// when their keys are known, and so do they for an error.
    warnings: Vec<Warning>,
    /// How many warnings were about valid values, which `max_warnings` must not refuse.
    remarks: usize,
    /// What a frame added to the renames of the options.
    renames: &'static [Rename],
    /// The last name that was taken for another, and the offset of its value.
    misnamed: Option<(usize, Name)>,
    /// The text of the last value that had escapes.
    scratch: String,
}

#[cold]
fn prefix_all(warnings: &mut [Warning], step: String) {
    for warning in warnings {
        warning.error.prefix(&step);
    }
}

/// Where a node stands.
#[derive(Clone, Copy)]
struct At<'j> {
    depth: usize,
    place: SidCursor<'j>,
    /// The SID of the node's key, or 0 if that is a name.
    sid: u64,
    /// Mandatory nodes must be there.
    in_message: bool,
    /// It is known to be configuration, which what stands in anydata is not.
    in_config: bool,
    /// At the top of anydata: its module, which unqualified names belong to.
    anydata_module: Option<&'static Module>,
}

impl<'j> At<'j> {
    fn top(scope: &'j Scope) -> Self {
        Self {
            depth: 0,
            place: SidCursor::Top(scope),
            sid: 0,
            in_message: false,
            in_config: false,
            anydata_module: None,
        }
    }

    /// The SID of a child's key, or 0 if that is a name.
    #[inline]
    fn sid_of(&self, (_, delta): PlainKey) -> u64 {
        delta.map_or(0, |delta| self.sid.wrapping_add_signed(delta))
    }
}

impl<'a, S: Source<'a>> Reader<'_, S> {
    const IS_XML: bool = matches!(S::ENCODING, Encoding::Xml);
    const IS_CBOR: bool = matches!(S::ENCODING, Encoding::Cbor);

    /// Gives `error` the position of the marked value, unless it has one.
    #[cold]
    fn locate(&self, error: Error, mark: S::Mark) -> Error {
        error.at(self.source.offset_of(mark))
    }

    /// Fails with `error`, unless the read is lenient: then that is a warning of this kind.
    #[cold]
    fn tolerate(&mut self, kind: WarningKind, error: Error) -> Result<()> {
        if !self.options.lenient || error.is_fatal() {
            return Err(error);
        }
        if self.warnings.len().saturating_sub(self.remarks) >= self.options.max_warnings {
            let reason = format!(
                "there are more warnings than `ReadOptions::max_warnings`; the next is: {}",
                error.reason()
            );
            return Err(Error::new(ErrorKind::Limit, reason).under(error.path()));
        }
        self.warnings.push(Warning { kind, error });
        Ok(())
    }

    /// Puts a step in front of the warnings from the `first` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn prefix_warnings(&mut self, first: usize, step: impl FnOnce() -> String) {
        if self.warnings.len() > first {
            prefix_all(&mut self.warnings[first..], step());
        }
    }

    /// Gives the warnings from the `first` on the position of the marked value, unless they have one.
    #[inline]
    fn place_warnings(&mut self, first: usize, mark: S::Mark) {
        for warning in self.warnings.iter_mut().skip(first) {
            warning.error.place(self.source.offset_of(mark));
        }
    }

    /// Takes back the warnings from the `first` on, which are about what `step` leads to and is now
    /// kept raw. They stay if all faults are sought.
    #[cold]
    fn retract_warnings(&mut self, first: usize, step: impl FnOnce() -> String) {
        match self.options.seeks_faults {
            true => self.prefix_warnings(first, step),
            false => self.warnings.truncate(first),
        }
    }

    /// How deep the value at `at` may still nest.
    fn depth_left(&self, at: &At<'_>) -> usize {
        self.options.max_depth.saturating_sub(at.depth)
    }

    fn raw(&self, captured: Captured<'_>, sid: u64, module: Option<&'static Module>) -> Raw {
        Raw {
            encoding: S::ENCODING,
            bytes: captured.bytes.into(),
            offset: captured.offset,
            inherited: captured.inherited,
            sid,
            module,
            scope: self.scope.clone(),
            lenient: self.options.lenient,
            may_annotate: self.source.has_annotation_members(),
            may_indent: false,
        }
    }
}
