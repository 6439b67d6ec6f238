//! A struct with named fields.

use syn::{Error, FieldsNamed, Ident, LitStr, Path, Result};

use super::{Holder, Kind, Must, Name, Node, gather};
use crate::attr::{Arg, Args};
use crate::syntax::is_node_name;
use crate::ty;

pub struct Struct<'a> {
    /// `None` for a datastore.
    pub module: Option<Path>,
    pub keys: Option<LitStr>,
    pub unique: Vec<LitStr>,
    pub must: Vec<Must>,
    pub mount_point: Option<LitStr>,
    /// Whether to implement `Clone`.
    pub clone: bool,
    pub document: Option<Document>,
    /// All but `extra`.
    pub fields: Vec<Field<'a>>,
}

pub struct Field<'a> {
    pub ident: &'a Ident,
    pub node: Node<'a>,
}

pub struct Document {
    pub kind: DocumentKind,
    /// `None` for a datastore.
    pub name: Option<Name>,
    pub schema: Option<Path>,
    pub reply: Option<Path>,
    pub ancestors: Vec<Ancestor>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum DocumentKind {
    Container,
    Notification,
    Input,
    Output,
    Structure,
    Datastore,
}

pub struct Ancestor {
    pub name: Name,
    pub list: bool,
    pub module: Option<Path>,
}

const DOCUMENT_KINDS: &[(&str, DocumentKind)] = &[
    ("container", DocumentKind::Container),
    ("notification", DocumentKind::Notification),
    ("input", DocumentKind::Input),
    ("output", DocumentKind::Output),
    ("structure", DocumentKind::Structure),
    ("datastore", DocumentKind::Datastore),
];

impl DocumentKind {
    fn description(self) -> &'static str {
        match self {
            Self::Container => "a top-level container",
            Self::Notification => "a notification",
            Self::Input => "an input",
            Self::Output => "an output",
            Self::Structure => "a structure",
            Self::Datastore => "a datastore",
        }
    }
}

impl<'a> Struct<'a> {
    pub fn parse(mut args: Args, fields: &'a FieldsNamed) -> Result<Self> {
        let document = Document::parse(&mut args)?;
        let kind = document.as_ref().map(|document| document.kind);
        let mut item = Self {
            module: None,
            keys: None,
            unique: Vec::new(),
            must: args.each("must", Must::parse)?,
            mount_point: (args.one("mount_point")?.map(Arg::optional_text)).transpose()?,
            clone: args.is_set("clone")?,
            document,
            fields: Vec::new(),
        };
        if kind != Some(DocumentKind::Datastore) {
            item.module = Some(required_module(&mut args)?);
        }
        if kind.is_none() {
            item.keys = args.text("keys")?;
            item.unique = args.each("unique", unique)?;
        }
        let no_extra = args.error("missing the field `extra: Extra`");
        args.finish(kind.map_or("a struct that is no document", DocumentKind::description))?;

        let parsed = gather(fields.named.iter().map(Field::parse))?;
        if parsed.iter().all(Option::is_some) {
            return Err(no_extra);
        }
        item.fields = parsed.into_iter().flatten().collect();
        Ok(item)
    }

    /// The index of the struct's own leaf with this YANG name.
    pub fn position(&self, name: &str) -> Option<usize> {
        let named = |field: &Field<'_>| {
            field.node.name.text == name && field.node.kind != Kind::AncestorKey
        };
        let own = |field: &Field<'_>| named(field) && field.node.module.is_none();
        let fields = || self.fields.iter();
        fields().position(own).or_else(|| fields().position(named))
    }

    pub fn ancestor(&self, index: i128) -> Option<&Ancestor> {
        let index = usize::try_from(index).ok()?;
        self.document.as_ref()?.ancestors.get(index)
    }
}

impl<'a> Field<'a> {
    /// `None` for `extra`.
    fn parse(field: &'a syn::Field) -> Result<Option<Self>> {
        let Some(ident) = &field.ident else {
            return Err(Error::new_spanned(field, "expected a named field"));
        };
        let mut args = Args::parse(&field.attrs, ident.span())?;
        if ident == "extra" {
            args.finish("`extra`; give a node of that name another field")?;
            if !ty::is_named(&field.ty, "Extra") {
                return Err(Error::new_spanned(
                    &field.ty,
                    "`extra` has the type `Extra`",
                ));
            }
            return Ok(None);
        }
        let Some(node) = Node::parse(&mut args, Some(&field.ty), Holder::Struct)? else {
            return Err(args.error(
                "missing the field's kind and YANG name, such as `#[yang(leaf = \"name\")]`",
            ));
        };
        args.finish(node.kind.description())?;
        Ok(Some(Self { ident, node }))
    }
}

impl Document {
    fn parse(args: &mut Args) -> Result<Option<Self>> {
        let Some((kind, arg)) = args.one_of(DOCUMENT_KINDS)? else {
            return Ok(None);
        };
        let name = match kind {
            DocumentKind::Datastore => arg.flag().map(|_| None)?,
            _ => Some(Name::identifier(arg.text()?)?),
        };
        let ancestors = match kind {
            DocumentKind::Notification | DocumentKind::Input | DocumentKind::Output => {
                args.each("ancestor", Ancestor::parse)?
            }
            _ => Vec::new(),
        };
        let reply = match kind {
            DocumentKind::Input => args.path("reply")?,
            _ => None,
        };
        Ok(Some(Self {
            kind,
            name,
            schema: args.path("schema")?,
            reply,
            ancestors,
        }))
    }
}

impl Ancestor {
    fn parse(arg: Arg) -> Result<Self> {
        arg.group("container", |args| {
            let Some((list, arg)) = args.one_of(&[("container", false), ("list", true)])? else {
                return Err(args.error("missing `container = \"...\"` or `list = \"...\"`"));
            };
            Ok(Self {
                name: Name::identifier(arg.text()?)?,
                list,
                module: args.path("module")?,
            })
        })
    }
}

pub(super) fn required_module(args: &mut Args) -> Result<Path> {
    let module = args.path("module")?;
    module.ok_or_else(|| args.error("missing `module = PATH`, which names a `static Module`"))
}

fn unique(arg: Arg) -> Result<LitStr> {
    let literal = arg.text()?;
    let text = literal.value();
    let mut steps = text.split_whitespace().flat_map(|path| path.split('/'));
    if text.trim().is_empty() || !steps.all(is_node_name) {
        let message = "`unique` takes paths from the entry, such as \"ip acme:addr/port\"";
        return Err(Error::new(literal.span(), message));
    }
    Ok(literal)
}
