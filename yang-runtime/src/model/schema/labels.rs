//! The names of one node's children: ready-made for each encoding, and searchable.

use super::{Guess, Module};
use crate::codec::cbor::head;
use crate::codec::{Buffer, Snippet};
use crate::model::name_index::NameIndex;

/// The name of a node below one parent.
pub(crate) struct Label {
    pub(crate) module: &'static Module,
    pub(crate) name: &'static str,
    /// The module is not the parent's.
    pub(crate) qualified: bool,
    /// `name` or `module:name`.
    pub(crate) text: Box<str>,
    /// `"name":`
    pub(crate) json: Snippet,
    pub(crate) cbor: Snippet,
    /// `<name>` or `<name xmlns="...">`
    pub(crate) xml_open: Snippet,
    /// `</name>`
    pub(crate) xml_close: Snippet,
    /// The choices, cases and `input` or `output` that a .sid file may put before the name.
    pub(crate) via: Box<[(&'static Module, &'static str)]>,
    /// The sibling that comes after it.
    pub(crate) next: Guess,
}

impl Label {
    pub(crate) fn new(
        parent: Option<&Module>,
        module: &'static Module,
        name: &'static str,
    ) -> Self {
        let qualified = !parent.is_some_and(|parent| parent.is(module));
        let mut xml_open = Buffer::from(format!("<{name}").into_bytes());
        let text = if qualified {
            crate::codec::xml::declare_namespace(&mut xml_open, "", module.namespace);
            format!("{}:{name}", module.name)
        } else {
            name.to_owned()
        };
        xml_open.push(b'>');
        let mut cbor = Buffer::default();
        head::write_text(&mut cbor, &text);
        Self {
            module,
            name,
            qualified,
            json: format!("\"{text}\":").into_bytes().into(),
            text: text.into(),
            cbor: Vec::from(cbor).into(),
            xml_open: Vec::from(xml_open).into(),
            xml_close: format!("</{name}>").into_bytes().into(),
            via: Box::default(),
            next: Guess::default(),
        }
    }

    /// The step of a path to it.
    pub(crate) fn step(&self) -> String {
        let mut step = String::with_capacity(1 + self.text.len());
        step.extend(["/", &self.text]);
        step
    }
}

/// The labels of all children of a node.
#[derive(Default)]
pub(crate) struct Labels {
    /// The parent's module. `None` at the top.
    pub(crate) parent: Option<&'static Module>,
    pub(crate) list: Vec<Label>,
    /// The child that comes first.
    pub(crate) first: Guess,
    by_name: NameIndex,
    /// By `text`, for members that come in another order than the schema's.
    by_text: NameIndex,
}

impl Labels {
    pub(crate) fn new(parent: Option<&'static Module>) -> Self {
        Self {
            parent,
            ..Self::default()
        }
    }

    pub(crate) fn push(&mut self, module: &'static Module, name: &'static str) -> &mut Label {
        let index = self.list.len();
        self.by_name.insert(name.into(), index);
        self.list.push(Label {
            next: Guess::new(index + 1),
            ..Label::new(self.parent, module, name)
        });
        let text = String::from(&*self.list[index].text);
        self.by_text.insert(text.into(), index);
        &mut self.list[index]
    }

    /// The children with this name, of any module, in their order.
    pub(crate) fn named<'l>(&'l self, name: &'l str) -> impl Iterator<Item = usize> + 'l {
        let first_from = move |from: usize| {
            self.by_name
                .all(name.as_bytes())
                .filter(|&index| index >= from)
                .min()
        };
        std::iter::successors(first_from(0), move |&last| first_from(last + 1))
    }

    /// A child with this name that passes `test`.
    #[inline]
    pub(crate) fn find_named(&self, name: &[u8], test: impl Fn(&Label) -> bool) -> Option<usize> {
        self.by_name.find(name, |index| test(&self.list[index]))
    }

    /// The child of this module, or of the parent's module for `None`.
    pub(crate) fn find(&self, module: Option<&str>, name: &str) -> Option<usize> {
        self.named(name).find(|&index| match module {
            Some(module) => self.list[index].module.name == module,
            None => !self.list[index].qualified,
        })
    }

    /// The child that a JSON member name, `name` or `module:name`, stands for.
    pub(crate) fn find_text(&self, text: &str) -> Option<usize> {
        self.find_canonical(text.as_bytes()).or_else(|| {
            let (module, name) = text.split_once(':')?;
            self.find(Some(module), name)
        })
    }

    /// The child whose `text` this is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find_canonical(&self, text: &[u8]) -> Option<usize> {
        self.by_text.get(text)
    }

    pub(crate) fn find_in_namespace(&self, namespace: &str, name: &str) -> Option<usize> {
        self.named(name)
            .find(|&index| self.list[index].module.namespace == namespace)
    }
}
