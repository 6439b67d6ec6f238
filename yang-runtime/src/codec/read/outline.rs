//! The names in a document, read without a schema.

use std::collections::BTreeMap;
use std::fmt;

use foldhash::HashMap;
use yang_syntax::sid::steps;

use super::{Goal, Job, Reader};
use crate::codec::source::too_deep;
use crate::codec::{Extent, Key, Source, Token};
use crate::model::schema::Labels;
use crate::{Name, ReadOptions, Result, Text};

/// The names in a document as a tree, in which all entries of a list are one node.
///
/// It needs no schema, so it can tell which modules to load. It keeps no values, and does not grow
/// with the number of entries.
///
/// ```
/// use yang_runtime::{Outline, ReadOptions};
///
/// let json = br#"{"acme:fan": [{"id": 1}, {"id": 2, "kind": "acme-types:axial"}]}"#;
/// let outline = Outline::read(json, &ReadOptions::strict())?;
/// let leaves = outline.children()[0].children();
/// assert_eq!(format!("{} {}", leaves[0].name(), leaves[1].name()), "acme:id acme:kind");
/// assert_eq!(leaves[1].mentions().next().unwrap().module(), Some("acme-types"));
/// # Ok::<(), yang_runtime::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Outline {
    name: Name,
    children: Vec<Outline>,
    positions: HashMap<Name, usize>,
    /// By module or namespace.
    mentions: BTreeMap<Text, Name>,
}

impl Outline {
    /// Reads XML, JSON or CBOR, within the limits of `options`. Their schemas and SIDs, if any,
    /// turn namespaces and SIDs into names.
    ///
    /// ```
    /// use yang_runtime::{Outline, ReadOptions};
    ///
    /// let outline = Outline::read(br#"<system xmlns="urn:other"/>"#, &ReadOptions::strict())?;
    /// assert_eq!(outline.children()[0].name().namespace(), Some("urn:other"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the syntax is broken, a limit is exceeded, or the outermost value holds no nodes.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let job = Job {
            options,
            scope: &*options.further.scope(None)?,
            partial: false,
        };
        let mut outline = Self::default();
        job.read(bytes, Goal::Outline(&mut outline))?;
        Ok(outline)
    }

    /// The node's name, with its own module or the one that it inherits. It is empty for the
    /// document itself, and the number for a SID that the options do not have.
    ///
    /// ```
    /// use yang_runtime::{Outline, ReadOptions};
    ///
    /// let outline = Outline::read(br#"{"acme:rack": {"name": "r1"}}"#, &ReadOptions::strict())?;
    /// assert_eq!(outline.children()[0].children()[0].name().to_string(), "acme:name");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// The nodes directly inside it, each name once, in the order in which they first came.
    ///
    /// ```
    /// use yang_runtime::{Outline, ReadOptions};
    ///
    /// let outline = Outline::read(b"<fan/><fan/><pump/>", &ReadOptions::strict())?;
    /// assert!(outline.children().iter().map(|child| child.name().name()).eq(["fan", "pump"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn children(&self) -> &[Outline] {
        &self.children
    }

    /// The names of its annotations, and what looks like an identity or a step of a path in its
    /// values: the first of each module. Without a schema this is a guess, since any string can
    /// look like `module:name`.
    ///
    /// ```
    /// use yang_runtime::{Name, Outline, ReadOptions};
    ///
    /// let outline = Outline::read(br#"{"acme:cooling": "vendor:oil"}"#, &ReadOptions::strict())?;
    /// assert!(outline.children()[0].mentions().eq([&Name::new("vendor", "oil")]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mentions(&self) -> impl Iterator<Item = &Name> {
        self.mentions.values()
    }

    fn mention(&mut self, owner: &str, name: impl FnOnce() -> Name) {
        if !self.mentions.contains_key(owner) {
            self.mentions.insert(owner.into(), name());
        }
    }

    /// Whether `key` is the name of the child at `position`. That spares making a `Name`.
    fn has_at(&self, position: usize, key: &Key<'_>) -> bool {
        let Some(Self { name, .. }) = self.children.get(position) else {
            return false;
        };
        match key {
            Key::Text(text) if !text.contains(':') => {
                name.name() == text && name.module() == self.name.module()
            }
            Key::Text(text) => name.is_text(text),
            Key::Element(namespace, local) => {
                name.name() == *local && name.namespace() == namespace.as_deref()
            }
            _ => false,
        }
    }

    fn position_of(&mut self, name: Name) -> usize {
        *self.positions.entry(name).or_insert_with_key(|name| {
            self.children.push(Self {
                name: name.clone(),
                ..Self::default()
            });
            self.children.len() - 1
        })
    }
}

impl<'a, S: Source<'a>> Reader<'_, S> {
    /// Adds the children of the value, whose key has the SID `sid` or else 0.
    #[inline(never)]
    pub(super) fn outline(&mut self, node: &mut Outline, sid: u64, depth: usize) -> Result<()> {
        if depth >= self.options.max_depth {
            return Err(too_deep(self.source.offset_of(self.source.mark())));
        }
        let no_labels = Labels::default();
        let (mut open, mut next) = (self.source.open_node(&no_labels)?, 0_usize);
        loop {
            let key = self.source.next_key(&mut open, &no_labels)?;
            let own_sid = match &key {
                Key::End => return Ok(()),
                Key::Text(text) if text.starts_with('@') => {
                    self.outline_annotations(node, depth + 1)?;
                    continue;
                }
                Key::Sid(sid) => *sid,
                Key::Delta(delta) => u64::try_from(delta + i128::from(sid)).unwrap_or(0),
                _ => 0,
            };
            let likely = [next, next.saturating_sub(1)];
            let position = (likely.into_iter().find(|at| node.has_at(*at, &key)))
                .unwrap_or_else(|| node.position_of(self.name_for(key, own_sid, &node.name)));
            next = position + 1;
            self.outline_items(&mut node.children[position], own_sid, depth + 1)?;
        }
    }

    pub(super) fn name_for(&self, key: Key<'_>, sid: u64, parent: &Name) -> Name {
        let of_sid = || {
            let item = self.scope.sid_tables().find_map(|table| table.item(sid))?;
            let (module, name) = steps(item.strip_prefix('/')?).last()?;
            Some(Name::new(module, name))
        };
        match key {
            Key::Text(text) if text.contains(':') => Name::from_json(&text),
            Key::Text(text) => Name::from_parts(parent.module(), None, &text),
            Key::Element(Some(namespace), name) => self.scope.name_in_namespace(namespace, name),
            Key::Element(None, name) => Name::from_parts(None, None, name),
            _ => of_sid().unwrap_or_else(|| Name::from_parts(None, None, &sid.to_string())),
        }
    }

    #[inline(never)]
    fn outline_annotations(&mut self, node: &mut Outline, depth: usize) -> Result<()> {
        let mut annotations = Outline::default();
        self.outline_items(&mut annotations, 0, depth)?;
        for annotation in &annotations.children {
            for name in annotation.mentions().chain([&annotation.name]) {
                if let Some(owner) = name.owner() {
                    node.mention(owner, || name.clone());
                }
            }
        }
        Ok(())
    }

    fn outline_items(&mut self, node: &mut Outline, sid: u64, depth: usize) -> Result<()> {
        let Some(mut items) = self.source.open_items()? else {
            return self.outline_value(node, sid, depth);
        };
        while self.source.next_item(&mut items)? {
            self.outline_value(node, sid, depth)?;
        }
        Ok(())
    }

    fn outline_value(&mut self, node: &mut Outline, sid: u64, depth: usize) -> Result<()> {
        let start = self.source.mark();
        if self.outline_leaf(node)? {
            return Ok(());
        }
        self.source.rewind(start);
        match self.outline(node, sid, depth) {
            // Such as the mixed content of anyxml, or an array in an array.
            Err(error) if !error.is_fatal() => {
                self.source.rewind(start);
                let depth_left = self.options.max_depth.saturating_sub(depth);
                self.source.capture(Extent::Content, depth_left).map(drop)
            }
            outcome => outcome,
        }
    }

    /// Notes what the attributes and the value mention. False if the value is not that of a leaf.
    #[inline(never)]
    fn outline_leaf(&mut self, node: &mut Outline) -> Result<bool> {
        for attribute in self.source.take_attributes() {
            if let Some(namespace) = &attribute.namespace {
                let name = || (self.scope).name_in_namespace(namespace.clone(), attribute.name);
                node.mention(namespace, name);
            }
            self.outline_text(node, &attribute.value);
        }
        let token = match self.source.token()? {
            Token::Other(_) => return Ok(false),
            Token::CborTag(_, inner) => *inner,
            token => token,
        };
        self.outline_text(node, token.text().unwrap_or_default());
        Ok(true)
    }

    fn outline_text(&self, node: &mut Outline, text: &str) {
        for (prefix, name) in qualified_names(text) {
            let bindings = self.source.bindings();
            match bindings.and_then(|bindings| bindings.shared_namespace(prefix)) {
                Some(namespace) => node.mention(&namespace, || {
                    self.scope.name_in_namespace(namespace.clone(), name)
                }),
                None => node.mention(prefix, || Name::new(prefix, name)),
            }
        }
    }
}

/// Each `prefix:name` in a text that is one such name, or that has a `/` as paths do.
fn qualified_names(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_outside = |character: char| !(character.is_alphanumeric() || "_-.:".contains(character));
    let can_have_names =
        text.contains(':') && (text.contains('/') || !text.trim().contains(is_outside));
    let starts_name =
        |part: &str| part.starts_with(|first: char| first.is_alphabetic() || first == '_');
    let words = if can_have_names { text } else { "" }.split(is_outside);
    words
        .filter_map(|word| word.split_once(':'))
        .filter(move |(prefix, name)| {
            starts_name(prefix) && starts_name(name) && !name.contains(':')
        })
}

impl fmt::Debug for Outline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.name)?;
        match self.children.is_empty() {
            true => Ok(()),
            false => f.debug_set().entries(&self.children).finish(),
        }
    }
}
