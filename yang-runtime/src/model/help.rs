//! Suggestions for a name that the schema does not have.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use yang_syntax::nearest::{edit_distance, likely_meant};

use crate::model::schema::{Builtin, Identities, Labels, Module};
use crate::model::tree::{Node, RawNode};
use crate::{Encoding, Name, Schema};

type Search = dyn Fn() -> Option<String> + Send + Sync;

/// The search for an error's help. It runs only when that is asked for, since a lenient read may
/// warn of thousands of names that nobody looks at.
#[derive(Default)]
pub(crate) struct Help(Option<AssertUnwindSafe<Arc<Search>>>);

impl Help {
    pub(crate) fn new(search: impl Fn() -> Option<String> + Send + Sync + 'static) -> Self {
        Self(Some(AssertUnwindSafe(Arc::new(search))))
    }

    pub(crate) fn text(&self) -> Option<String> {
        (self.0.as_ref()?.0)()
    }

    /// For the child `name`, which none of `labels` stands for.
    pub(crate) fn for_node(name: &Name, labels: &'static Labels, is_xml: bool) -> Self {
        let name = name.clone();
        Self::new(move || meant_node(&name, labels, is_xml))
    }

    /// For the annotation `name`, which none of `schemas` has.
    pub(crate) fn for_annotation(name: &Name, schemas: &[&'static Schema]) -> Self {
        let (name, schemas) = (name.clone(), schemas.to_vec());
        Self::new(move || {
            let known = schemas.iter().flat_map(|schema| schema.annotations);
            let known = Vec::from_iter(known.map(|own| (own.module, own.name)));
            let (module, meant) = known[meant_among(name.owner(), name.name(), &known)?];
            Some(question(module, meant, name.namespace().is_some()))
        })
    }

    /// For `text`, which is no value of any of `types`.
    pub(crate) fn for_value(text: &str, types: Vec<Builtin>, is_xml: bool) -> Self {
        let text = text.trim().to_owned();
        Self::new(move || {
            types.iter().find_map(|builtin| match builtin {
                Builtin::Enumeration(variants) => {
                    likely_meant(&text, variants.iter().map(|own| own.name)).map(did_you_mean)
                }
                Builtin::Bits(bits) => {
                    let names = || bits.0.iter().map(|bit| bit.name);
                    let mut sent = text.split([' ', '\t', '\r', '\n', ',']);
                    let unknown =
                        sent.find(|sent| !sent.is_empty() && names().all(|own| own != *sent));
                    likely_meant(unknown?, names()).map(did_you_mean)
                }
                Builtin::Identityref(all) => meant_identity(&text, all, is_xml),
                _ => None,
            })
        })
    }
}

impl Clone for Help {
    fn clone(&self) -> Self {
        Self((self.0.as_ref()).map(|search| AssertUnwindSafe(search.0.clone())))
    }
}

/// It follows from the rest of an error, so it takes no part in comparing two.
impl PartialEq for Help {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Help {}

fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}

/// Suggests a name together with its module, in the terms of the encoding.
fn question(module: &Module, name: &str, is_xml: bool) -> String {
    match is_xml {
        true => format!(
            "did you mean `{name}` in the namespace `{}`?",
            module.namespace
        ),
        false => did_you_mean(&format!("{}:{name}", module.name)),
    }
}

/// The index of the one of `known` that `name` is likely meant to be. `owner` is the module or
/// namespace that came with it. A name of a quite different module is no misspelling of ours.
fn meant_among(owner: Option<&str>, name: &str, known: &[(&Module, &str)]) -> Option<usize> {
    let is_owner = |module: &Module| {
        owner.is_none_or(|owner| {
            let is_slip = |own: &str| {
                own == owner
                    || (own.len().abs_diff(owner.len()) <= 2 && edit_distance(owner, own) <= 2)
            };
            owner == module.prefix || is_slip(module.name) || is_slip(module.namespace)
        })
    };
    // Neighbours mostly share their module, which is then compared once.
    let runs = known.chunk_by(|one, other| one.0.is(other.0));
    let verdicts = runs.flat_map(|run| std::iter::repeat_n(is_owner(run[0].0), run.len()));
    let owned = Vec::from_iter(
        verdicts
            .zip(0..)
            .filter_map(|(is_owned, at)| is_owned.then_some(at)),
    );
    let mut all = owned.iter().copied().chain(0..known.len());
    all.find(|&at| known[at].1 == name).or_else(|| {
        let meant = likely_meant(name, owned.iter().map(|&at| known[at].1))?;
        owned.iter().copied().find(|&at| known[at].1 == meant)
    })
}

fn meant_node(name: &Name, labels: &Labels, is_xml: bool) -> Option<String> {
    let known = Vec::from_iter(labels.list.iter().map(|label| (label.module, label.name)));
    let label = &labels.list[meant_among(name.owner(), name.name(), &known)?];
    let has_module = name.module() == Some(label.module.name);
    Some(match is_xml {
        true if has_module => did_you_mean(label.name),
        true => question(label.module, label.name, true),
        false => did_you_mean(&label.text),
    })
}

fn meant_identity(text: &str, all: &Identities, is_xml: bool) -> Option<String> {
    let (prefix, name) = match text.split_once(':') {
        Some((prefix, name)) => (Some(prefix), name),
        None => (None, text),
    };
    let known = Vec::from_iter(all.listed.iter().map(|own| (own.module, own.name)));
    // XML's prefixes are the sender's own, and say nothing of the module.
    let meant = &all.listed[meant_among(prefix.filter(|_| !is_xml), name, &known)?];
    Some(question(meant.module, meant.name, is_xml))
}

impl RawNode {
    /// Suggests a child of `parent`, if this was kept raw for its name and not for its value.
    pub(crate) fn help(&self, parent: &dyn Node) -> Help {
        let (name, labels) = (&self.name, &parent.table().layout().labels);
        match self.raw.sid == 0 && labels.find(name.owner(), name.name()).is_none() {
            true => Help::for_node(name, labels, self.raw.encoding == Encoding::Xml),
            false => Help::default(),
        }
    }
}
