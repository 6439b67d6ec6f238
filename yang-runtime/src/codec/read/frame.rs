//! The cursor through which a frame reads.

use std::borrow::Cow;
use std::sync::Arc;

use super::annotations::NO_LABELS;
use super::key::unknown_step;
use super::root::Trail;
use super::{At, Goal, Job, Reader};
use crate::codec::anydata::join;
use crate::codec::frame::{Frame, Input, Names, ReadChild};
use crate::codec::source::too_deep;
use crate::codec::{Extent, Key, SidCursor, Source};
use crate::model::schema::{DocumentKind, Label, Labels, Module, Type};
use crate::model::tree::{Raw, Root};
use crate::model::value::Scalar;
use crate::model::warning::without_positions;
use crate::{
    AnyData, Encoding, Error, ErrorKind, Extra, Name, RawNode, ReadOptions, Rename, Result,
    WarningKind,
};

/// A key as it came.
enum Sent<'a> {
    Nothing,
    Label(&'static Label),
    Text(Cow<'a, str>),
    Element(Option<Arc<str>>, &'a str),
    Sid,
}

/// The key of a value, and those of the nodes around it.
struct Route<'r, 'a> {
    key: Sent<'a>,
    /// The key's SID, or 0.
    sid: u64,
    outer: Option<&'r Route<'r, 'a>>,
}

struct Cursor<'c, 'a, 'j, S: Source<'a>> {
    reader: &'c mut Reader<'j, S>,
    route: Route<'c, 'a>,
    mark: S::Mark,
    depth: usize,
}

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    #[inline(never)]
    pub(super) fn frame(&mut self, frame: &mut dyn Frame, at: &At<'j>) -> Result<()> {
        let route = Route {
            key: Sent::Nothing,
            sid: at.sid,
            outer: None,
        };
        frame.read(&mut Cursor {
            mark: self.source.mark(),
            reader: self,
            route,
            depth: at.depth,
        })
    }
}

impl<'a, 'j, S: Source<'a>> Cursor<'_, 'a, 'j, S> {
    /// Where the value stands, as the top of a document.
    fn top(&self) -> At<'j> {
        At {
            depth: self.depth,
            sid: self.route.sid,
            anydata_module: self.default_module(),
            ..At::top(self.reader.scope)
        }
    }

    /// The module that a name in the value has if its sender forgot the namespace.
    fn default_module(&self) -> Option<&'static Module> {
        match self.route.key {
            Sent::Label(label) if S::ENCODING == Encoding::Xml => Some(label.module),
            _ => None,
        }
    }

    fn name_of(&self, route: &Route<'_, 'a>) -> Name {
        match &route.key {
            Sent::Label(label) => Name::from_json(&label.text),
            Sent::Text(text) => Name::from_json(text),
            Sent::Element(Some(namespace), name) => {
                self.reader.scope.name_in_namespace(namespace.clone(), name)
            }
            Sent::Element(None, name) => Name::from_parts(None, None, name),
            Sent::Sid | Sent::Nothing => Name::from_parts(None, None, &route.sid.to_string()),
        }
    }

    fn path(&self) -> String {
        let mut path = String::new();
        for route in std::iter::successors(Some(&self.route), |inner| inner.outer) {
            match &route.key {
                Sent::Nothing => continue,
                Sent::Label(label) => path.insert_str(0, &label.text),
                Sent::Text(text) if text.len() <= 200 => path.insert_str(0, text),
                _ => path.insert_str(0, &format!("{:.200}", self.name_of(route).to_string())),
            }
            path.insert(0, '/');
        }
        path
    }

    /// Runs `read` and puts this value's path in front of its error and warnings.
    fn here<T>(&mut self, read: impl FnOnce(&mut Reader<'j, S>) -> Result<T>) -> Result<T> {
        let warned = self.reader.warnings.len();
        let outcome = read(self.reader);
        if self.reader.warnings.len() > warned {
            let path = self.path();
            self.reader.place_warnings(warned, self.mark);
            self.reader.prefix_warnings(warned, || path);
        }
        outcome.map_err(|error| self.fault(error))
    }

    /// The index of the value's key among `labels`.
    fn find(&self, labels: &'static Labels) -> Option<usize> {
        match &self.route.key {
            Sent::Nothing => None,
            Sent::Label(label) => labels.find(Some(label.module.name), label.name),
            Sent::Text(text) => labels.find_text(text),
            Sent::Element(namespace, name) => labels.find_in_namespace(namespace.as_ref()?, name),
            Sent::Sid => {
                let found = SidCursor::Top(self.reader.scope).find(labels, self.route.sid, 0);
                found.map(|(index, _)| index)
            }
        }
    }

    /// Reads what was kept a moment ago, as a part of this read.
    #[cold]
    fn reread(&mut self, raw: &Raw, offset: usize, goal: Goal<'_>) -> Result<()> {
        let reader = &mut *self.reader;
        let options: ReadOptions = reader.options.clone().renames(reader.renames);
        let job = Job {
            options: &options.max_warnings(reader.options.max_warnings - reader.warnings.len()),
            scope: reader.scope,
            partial: false,
        };
        let warnings = without_positions(job.read_raw(raw, goal));
        let mut warnings = warnings.map_err(|error| error.at(offset))?;
        for warning in &mut warnings {
            warning.error.place(offset);
        }
        reader.warnings.extend(warnings);
        Ok(())
    }

    fn sid_of(&self, key: i128) -> Result<u64> {
        let sid = i64::try_from(key).ok().filter(|&sid| sid > 0);
        sid.map(i64::unsigned_abs).ok_or_else(|| {
            let reason = format!("a key comes to {key}, which is no SID");
            self.fault(Error::new(ErrorKind::Shape, reason))
        })
    }
}

impl<'a, S: Source<'a>> Input for Cursor<'_, 'a, '_, S> {
    fn encoding(&self) -> Encoding {
        S::ENCODING
    }

    fn understand(&mut self, renames: &'static [Rename]) {
        self.reader.renames = renames;
    }

    fn name(&self) -> Name {
        self.name_of(&self.route)
    }

    fn local_name(&self) -> &str {
        match &self.route.key {
            Sent::Label(label) => label.name,
            Sent::Text(text) if text.starts_with('@') => text,
            Sent::Text(text) => text.split_once(':').map_or(text, |parts| parts.1),
            Sent::Element(_, name) => name,
            Sent::Sid | Sent::Nothing => "",
        }
    }

    fn sid(&self) -> Option<(u64, Option<&str>)> {
        let sid = matches!(self.route.key, Sent::Sid).then_some(self.route.sid)?;
        let mut tables = self.reader.scope.sid_tables();
        Some((sid, tables.find_map(|table| table.item(sid))))
    }

    fn holds_nodes(&mut self) -> bool {
        self.reader.first_key().is_some()
    }

    fn restart(&mut self) {
        self.reader.source.rewind(self.mark);
    }

    fn fault(&self, error: Error) -> Error {
        self.reader.locate(error, self.mark).under(&self.path())
    }

    fn tolerate(&mut self, kind: WarningKind, error: Error) -> Result<()> {
        self.reader.tolerate(kind, self.fault(error))
    }

    fn forgive(&mut self, error: Error) -> Result<()> {
        self.reader.tolerate(WarningKind::of_kept(&error), error)
    }

    fn attributes(&mut self) -> Vec<(String, String)> {
        let attributes = self.reader.source.take_attributes();
        let Some(bindings) = self.reader.source.bindings() else {
            return Vec::new();
        };
        let declared = bindings.prefixed();
        let plain = attributes.into_iter().map(|attribute| {
            let prefix = attribute.namespace.map(|namespace| {
                let found = declared.iter().find(|attribute| attribute.1 == namespace);
                found.map_or("xml", |attribute| &attribute.0)
            });
            let name = prefix.map_or(attribute.name.into(), |prefix| {
                format!("{prefix}:{}", attribute.name)
            });
            (name, attribute.value.into_owned())
        });
        let declarations = declared.iter().rev();
        let declarations =
            declarations.map(|binding| (format!("xmlns:{}", binding.0), binding.1.to_string()));
        declarations.chain(plain).collect()
    }

    fn annotations(&mut self, extra: &mut Extra, member: &str) -> Result<()> {
        if self.reader.source.has_attributes() {
            for annotation in self.here(|reader| reader.attribute_annotations(false))? {
                extra.annotate_member(member, annotation);
            }
        }
        Ok(())
    }

    fn children(&mut self, names: &'static Names, each: &mut ReadChild<'_>) -> Result<()> {
        if self.depth >= self.reader.options.max_depth {
            return Err(too_deep(self.reader.source.offset_of(self.mark)));
        }
        let labels = &names.0;
        let mut open = self.here(|reader| reader.source.open_node(labels))?;
        let mut expected = 0;
        loop {
            let source = &mut self.reader.source;
            let key = match source.plain_key(&mut open, labels, expected, &[]) {
                Some((index, _)) => Ok(Key::Known(index)),
                None => source.next_key(&mut open, labels),
            };
            let (key, sid, index) = match key.map_err(|error| self.fault(error))? {
                Key::End => return Ok(()),
                Key::Known(index) => {
                    expected = index + 1;
                    (Sent::Label(&labels.list[index]), 0, Some(index))
                }
                Key::Text(text) => (Sent::Text(text), 0, None),
                Key::Element(namespace, name) => (Sent::Element(namespace, name), 0, None),
                Key::Sid(sid) => (Sent::Sid, self.sid_of(sid.into())?, None),
                Key::Delta(delta) => {
                    let sid = self.sid_of(delta + i128::from(self.route.sid))?;
                    (Sent::Sid, sid, None)
                }
            };
            let outer = Some(&self.route);
            let mut child = Cursor {
                mark: self.reader.source.mark(),
                reader: self.reader,
                route: Route { key, sid, outer },
                depth: self.depth + 1,
            };
            each(&mut child, index)?;
        }
    }

    fn scalar(
        &mut self,
        ty: &'static Type,
        extra: &mut Extra,
        take: &mut dyn FnMut(Scalar<'_>),
    ) -> Result<()> {
        match self.here(|reader| Ok(reader.value(ty.compiled(), None, take)))? {
            Ok(()) => Ok(()),
            Err(error) => self.refuse(error, extra),
        }
    }

    fn try_scalar(&mut self, ty: &'static Type, take: &mut dyn FnMut(Scalar<'_>)) -> bool {
        let reader = &mut *self.reader;
        let is_read = !reader.source.has_attributes()
            && reader.source.token().is_ok_and(|token| {
                let scalar = ty.compiled().read(&token, &reader.context(None));
                scalar.map(take).is_ok()
            });
        if !is_read {
            self.restart();
        }
        is_read
    }

    fn document(&mut self, root: &mut dyn Root) -> Result<()> {
        self.reader.document(root, &self.top())
    }

    fn member(&mut self, root: &mut dyn Root) -> Result<bool> {
        let table = root.find_schema(&self.reader.scope.schemas)?;
        let level = table.top();
        let Some(index) = self.find(&level.labels) else {
            return Ok(false);
        };
        let parent = At {
            depth: self.depth.saturating_sub(1),
            ..At::top(self.reader.scope)
        };
        let below = Reader::<S>::below(&parent, &level.labels, index, self.route.sid);
        let (reader, mut trail) = (&mut *self.reader, Trail::default());
        let warned = reader.warnings.len();
        let outcome = reader.enter(root, level, index, &mut trail, below);
        let Err(error) = outcome.and_then(|()| reader.set_ancestor_keys(root, &trail.keys)) else {
            return Ok(true);
        };
        if !table.open || error.is_fatal() || (trail.is_named && !reader.options.lenient) {
            return Err(error);
        }
        // As a document of its own, it may be another set's message, or else is the unknown one.
        reader.warnings.truncate(warned);
        self.restart();
        let node = self.raw()?;
        self.document_from(node, root).map(|()| true)
    }

    fn structure(&mut self) -> Result<Option<AnyData>> {
        let schemas = self.reader.scope.schemas.iter();
        let mut all = schemas
            .flat_map(|item| item.messages)
            .map(|item| item.root());
        let Some(table) = all.find(|root| {
            root.kind() == Some(DocumentKind::Structure) && self.find(&root.top().labels).is_some()
        }) else {
            return Ok(None);
        };
        let (mut root, warned) = (table.blank(), self.reader.warnings.len());
        let Err(error) = self.member(&mut *root) else {
            return Ok(Some(AnyData::typed(root)));
        };
        self.reader.warnings.truncate(warned);
        self.forgive(error)?;
        self.restart();
        Ok(None)
    }

    fn body(&mut self, root: &mut dyn Root) -> Result<()> {
        self.reader.bare_body(root, &self.top())
    }

    fn raw(&mut self) -> Result<RawNode> {
        let depth = self.reader.options.max_depth.saturating_sub(self.depth);
        let captured = self.here(|reader| reader.source.capture(Extent::WithTags, depth))?;
        Ok(RawNode {
            type_mounted: None,
            name: self.name_of(&self.route),
            raw: self.reader.raw(captured, self.route.sid, None),
            is_entry: false,
        })
    }

    fn document_from(&mut self, child: RawNode, root: &mut dyn Root) -> Result<()> {
        let raw = Raw {
            module: self.default_module(),
            ..join(&[&child])?
        };
        self.reread(&raw, child.raw.offset, Goal::Document(root))
    }

    fn body_from(&mut self, children: &[RawNode], root: &mut dyn Root) -> Result<()> {
        let raw = match children {
            [] => Raw::standalone(Encoding::Xml, Vec::new(), self.reader.scope.clone()),
            _ => join(&children.iter().collect::<Vec<_>>())?,
        };
        let offset = self.reader.source.offset_of(self.mark);
        self.reread(&raw, offset, Goal::Body(root))
    }

    fn stray(&mut self, child: RawNode, extra: &mut Extra) -> Result<()> {
        let error = Reader::<S>::unknown_node(&child.name, child.raw.sid, &NO_LABELS)
            .under(&unknown_step(&child.name))
            .at(child.raw.offset);
        self.tolerate(WarningKind::UnknownNode, error)?;
        extra.keep(child);
        Ok(())
    }

    fn refuse(&mut self, error: Error, extra: &mut Extra) -> Result<()> {
        self.tolerate(WarningKind::of_kept(&error), error)?;
        self.restart();
        extra.keep(self.raw()?);
        Ok(())
    }
}
