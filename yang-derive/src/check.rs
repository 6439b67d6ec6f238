//! The rules that span several fields or variants.

use std::collections::BTreeSet;

use quote::ToTokens;
use syn::{Error, Ident, LitStr, Path, Result};

use crate::ast::{Choice, Identityref, Item, Kind, Messages, Name, Node, Numbered, Struct, gather};
use crate::attr::nearest;

pub fn item(item: &Item<'_>) -> Result<()> {
    match item {
        Item::Struct(item) => structure(item),
        Item::Choice(item) => choice(item),
        Item::Messages(item) => messages(item),
        Item::Enumeration(variants) => enumeration(variants),
        Item::Bits(bits) => bit_order(bits),
        Item::Identityref(item) => identityref(item),
        Item::Typedef(_) | Item::Union(_) => Ok(()),
    }
}

fn structure(item: &Struct<'_>) -> Result<()> {
    let nodes = || item.fields.iter().map(|field| &field.node);
    gather(nodes().map(|node| place(item, node)))?;
    distinct(nodes().map(|node| {
        let scope = match node.rules.ancestor {
            Some(index) => Scope::Ancestor(index.value),
            None => Scope::Module(node.module.as_ref().or(item.module.as_ref())),
        };
        (&node.name, scope)
    }))?;
    item.keys
        .as_ref()
        .map_or(Ok(()), |keys| key_list(item, keys))
}

/// Whether the struct can have this node.
fn place(item: &Struct<'_>, node: &Node<'_>) -> Result<()> {
    if let Some(index) = node.rules.ancestor
        && !item
            .ancestor(index.value)
            .is_some_and(|ancestor| ancestor.list)
    {
        let message = "the struct has no `ancestor(list = \"...\")` at this index, counted from 0";
        return Err(Error::new(index.span, message));
    }
    if item.module.is_none() && node.module.is_none() {
        return Err(node
            .name
            .error("missing `module = PATH`, which each field of a datastore needs"));
    }
    if item.module.is_none() && node.rules.plain {
        return Err(node.name.error("a leaf of a datastore is `Option<T>`"));
    }
    Ok(())
}

fn key_list(item: &Struct<'_>, keys: &LitStr) -> Result<()> {
    let fault = |message| Err(Error::new(keys.span(), message));
    let mut seen = BTreeSet::new();
    let text = keys.value();
    for key in text.split_whitespace() {
        let Some(index) = item.position(key) else {
            let names = item
                .fields
                .iter()
                .map(|field| field.node.name.text.as_str());
            let hint = nearest(key, names).map(|near| format!("; did you mean `{near}`?"));
            let hint = hint.unwrap_or_default();
            return fault(format!("no field has the YANG name `{key}`{hint}"));
        };
        let node = &item.fields[index].node;
        if !node.rules.plain {
            let message = format!("the key `{key}` must be a leaf of plain type `T`");
            return Err(Error::new_spanned(node.ty, message));
        }
        if !seen.insert(index) {
            return fault(format!("the key `{key}` is repeated"));
        }
    }
    if seen.is_empty() {
        return fault("`keys` is empty; leave it out for a list without keys".into());
    }
    Ok(())
}

fn choice(item: &Choice<'_>) -> Result<()> {
    let scope = |own| Scope::Module(Option::or(own, Some(&item.module)));
    let cases = || item.cases.iter();
    distinct(cases().map(|case| (&case.name, scope(case.module.as_ref()))))?;
    let nodes = cases().filter_map(|case| case.node.as_ref());
    // Data does not show the name of an inner choice.
    let nodes = nodes.filter(|node| node.kind != Kind::Choice);
    distinct(nodes.map(|node| (&node.name, scope(node.module.as_ref()))))
}

fn messages(item: &Messages<'_>) -> Result<()> {
    let unknown = item.variants.iter().filter(|variant| variant.unknown);
    at_most_one(unknown.map(|variant| variant.ident), "unknown")?;
    let mut seen = BTreeSet::new();
    let is_repeated = |ty: &&syn::Type| !seen.insert(ty.to_token_stream().to_string());
    match item
        .variants
        .iter()
        .map(|variant| variant.ty)
        .find(is_repeated)
    {
        Some(ty) => Err(Error::new_spanned(ty, "another variant holds this type")),
        None => Ok(()),
    }
}

fn enumeration(variants: &[Numbered<'_>]) -> Result<()> {
    distinct(
        variants
            .iter()
            .map(|variant| (&variant.name, Scope::Module(None))),
    )?;
    let mut seen = BTreeSet::new();
    match variants
        .iter()
        .find(|variant| !seen.insert(variant.number.value))
    {
        Some(Numbered { number, .. }) => {
            let message = format!("another variant has the value {}", number.value);
            Err(Error::new(number.span, message))
        }
        None => Ok(()),
    }
}

fn bit_order(bits: &[Numbered<'_>]) -> Result<()> {
    distinct(bits.iter().map(|bit| (&bit.name, Scope::Module(None))))?;
    let mut pairs = bits.iter().zip(&bits[1..]);
    match pairs.find(|(first, second)| first.number.value >= second.number.value) {
        Some((first, second)) => {
            let before = first.number.value;
            let message = format!("bits go in position order, and the one before has {before}");
            Err(Error::new(second.number.span, message))
        }
        None => Ok(()),
    }
}

fn identityref(item: &Identityref<'_>) -> Result<()> {
    at_most_one(item.unlisted.iter().copied(), "unlisted")?;
    let listed = item.listed.iter();
    distinct(listed.map(|identity| (&identity.name, Scope::Module(Some(&identity.module)))))
}

fn at_most_one<'a>(mut variants: impl Iterator<Item = &'a Ident>, flag: &str) -> Result<()> {
    match variants.nth(1) {
        Some(second) => Err(Error::new(
            second.span(),
            format!("only one variant can be `{flag}`"),
        )),
        None => Ok(()),
    }
}

/// What a name must be unique in.
#[derive(Clone, Copy)]
enum Scope<'a> {
    Module(Option<&'a Path>),
    Ancestor(i128),
}

impl Scope<'_> {
    fn spelling(self) -> String {
        match self {
            Self::Module(path) => path.to_token_stream().to_string(),
            Self::Ancestor(index) => index.to_string(),
        }
    }
}

fn distinct<'a>(names: impl Iterator<Item = (&'a Name, Scope<'a>)>) -> Result<()> {
    let mut names = Vec::from_iter(names);
    names.sort_by(|a, b| a.0.text.cmp(&b.0.text));
    // Spelling out a path is slow, so only namesakes have it done.
    let namesakes = names.chunk_by(|a, b| a.0.text == b.0.text);
    let results = namesakes.filter(|group| group.len() > 1).map(|group| {
        let mut seen = BTreeSet::new();
        match group
            .iter()
            .find(|(_, scope)| !seen.insert(scope.spelling()))
        {
            Some((name, _)) => Err(name.error(format!("the YANG name `{}` is taken", name.text))),
            None => Ok(()),
        }
    });
    gather(results).map(drop)
}
