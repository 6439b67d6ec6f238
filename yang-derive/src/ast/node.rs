//! A schema node: a field of a struct, or what a case of one node holds.

use syn::{Error, LitStr, Path, Result, Type};

use super::{Must, Name, Restrictions, When};
use crate::attr::{Args, Number};
use crate::ty::{self, Class, Wrapper};

pub struct Node<'a> {
    pub kind: Kind,
    pub name: Name,
    pub module: Option<Path>,
    /// `None` for a unit variant.
    pub ty: Option<&'a Type>,
    /// The outermost generic type of `ty`.
    pub wrapper: Option<Wrapper>,
    pub rules: Rules,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Leaf,
    /// A leaf with the attribute `empty`.
    Flag,
    AncestorKey,
    LeafList,
    Container,
    List,
    Choice,
    AnyData,
    AnyXml,
}

/// Where a node stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    Struct,
    Case,
}

#[derive(Default)]
pub struct Rules {
    pub plain: bool,
    pub state: bool,
    pub mandatory: bool,
    pub if_feature: bool,
    pub presence: bool,
    pub ordered_by_user: bool,
    pub min_elements: Option<Number>,
    pub max_elements: Option<Number>,
    pub default: Vec<LitStr>,
    pub units: Option<LitStr>,
    pub when: Vec<When>,
    pub must: Vec<Must>,
    pub typed_by: Option<LitStr>,
    pub grouping_of: Option<Path>,
    pub ancestor: Option<Number>,
    pub restrictions: Restrictions,
}

const KINDS: &[(&str, Kind)] = &[
    ("leaf", Kind::Leaf),
    ("container", Kind::Container),
    ("list", Kind::List),
    ("leaf_list", Kind::LeafList),
    ("choice", Kind::Choice),
    ("anydata", Kind::AnyData),
    ("anyxml", Kind::AnyXml),
    ("ancestor_key", Kind::AncestorKey),
];

impl Kind {
    pub fn description(self) -> &'static str {
        match self {
            Self::Leaf => "a leaf",
            Self::Flag => "a leaf of type empty",
            Self::AncestorKey => "an ancestor's key",
            Self::LeafList => "a leaf-list",
            Self::Container => "a container",
            Self::List => "a list",
            Self::Choice => "a choice",
            Self::AnyData => "anydata",
            Self::AnyXml => "anyxml",
        }
    }
}

impl<'a> Node<'a> {
    /// Takes a node's arguments. `None` if they name no kind of node.
    pub fn parse(args: &mut Args, ty: Option<&'a Type>, holder: Holder) -> Result<Option<Self>> {
        let Some((mut kind, arg)) = args.one_of(KINDS)? else {
            return Ok(None);
        };
        if kind == Kind::AncestorKey && holder == Holder::Case {
            return Err(Error::new(
                arg.span,
                "`ancestor_key` does not apply to a case",
            ));
        }
        if kind == Kind::Leaf && args.is_set("empty")? {
            kind = Kind::Flag;
        }
        let mut node = Self {
            kind,
            name: Name::identifier(arg.text()?)?,
            module: args.path("module")?,
            ty,
            wrapper: ty.and_then(|ty| ty::split(ty).0),
            rules: Rules::default(),
        };
        node.rules.presence = kind == Kind::Container && args.is_set("presence")?;
        node.rules.plain = matches!(kind, Kind::Leaf | Kind::AncestorKey)
            && holder == Holder::Struct
            && node.wrapper.is_none();
        if let Some(fault) = node.type_fault(holder) {
            return Err(ty.map_or_else(|| args.error(fault), |ty| Error::new_spanned(ty, fault)));
        }
        node.take_rules(args)?;
        Ok(Some(node))
    }

    /// The type without its wrapper: that of a leaf's or leaf-list's values.
    pub fn inner(&self) -> Option<&'a Type> {
        match self.wrapper {
            Some(_) => self.ty.map(|ty| ty::split(ty).1),
            None => self.ty,
        }
    }

    /// What the Rust type should be, if it is not.
    fn type_fault(&self, holder: Holder) -> Option<&'static str> {
        use Holder::{Case, Struct};
        use Wrapper::{Container, List, Option as Opt, Vec};
        let Some(ty) = self.ty else {
            return (self.kind != Kind::Flag)
                .then_some("this variant needs its node's value in parentheses");
        };
        let is_any = || self.inner().is_some_and(|ty| ty::is_named(ty, "AnyData"));
        let presence = self.rules.presence;
        Some(match (self.kind, holder, self.wrapper) {
            (Kind::Leaf | Kind::AncestorKey, _, None)
            | (Kind::Leaf | Kind::Choice, Struct, Some(Opt))
            | (Kind::LeafList, _, Some(Vec))
            | (Kind::List, _, Some(List | Vec))
            | (Kind::Container, Case, None | Some(Container))
            | (Kind::Choice, Case, None) => return None,
            (Kind::Flag, Struct, _) if ty::is_named(ty, "bool") => return None,
            (Kind::Container, Struct, Some(Opt)) if presence => return None,
            (Kind::Container, Struct, Some(Container)) if !presence => return None,
            (Kind::AnyData | Kind::AnyXml, Struct, Some(Opt))
            | (Kind::AnyData | Kind::AnyXml, Case, None)
                if is_any() =>
            {
                return None;
            }
            (Kind::Leaf, _, Some(Vec)) => "a leaf holds one value: use `leaf_list`, or `Binary`",
            (Kind::Leaf, Struct, _) => "a leaf is `Option<T>` or plain `T`",
            (Kind::Leaf, Case, _) => "a case holds its leaf as plain `T`",
            (Kind::Flag, Struct, _) => "a leaf with `empty` is a `bool`",
            (Kind::Flag, Case, _) => "a case of one `empty` leaf is a unit variant",
            (Kind::AncestorKey, ..) => "an ancestor's key is plain `T`",
            (Kind::LeafList, ..) => "a leaf-list is `Vec<T>`",
            (Kind::List, ..) => "a list is `List<T>`, or `Vec<T>` if it has no keys",
            (Kind::Container, Struct, _) if presence => {
                "a container with `presence` is `Option<T>`"
            }
            (Kind::Container, Struct, _) => {
                "a container is `Container<T>`, or `Option<T>` with `presence`"
            }
            (Kind::Container, Case, _) => "a case holds its container as `T` or `Container<T>`",
            (Kind::Choice, Struct, _) => "a choice is `Option<E>`",
            (Kind::Choice, Case, _) => "a case holds its choice as plain `E`",
            (Kind::AnyData | Kind::AnyXml, Struct, _) => "anydata and anyxml are `Option<AnyData>`",
            (Kind::AnyData | Kind::AnyXml, Case, _) => {
                "a case holds anydata and anyxml as `AnyData`"
            }
        })
    }

    fn take_rules(&mut self, args: &mut Args) -> Result<()> {
        let (kind, inner) = (self.kind, self.inner());
        let rules = &mut self.rules;
        let mut class = Class::Other;
        if let (Kind::Leaf | Kind::LeafList | Kind::AncestorKey, Some(ty)) = (kind, inner) {
            class = ty::classify(ty)?;
        }
        if matches!(
            kind,
            Kind::Leaf | Kind::Flag | Kind::LeafList | Kind::AncestorKey
        ) {
            let class = if kind == Kind::Flag {
                Class::Bool
            } else {
                class
            };
            rules.restrictions = Restrictions::parse(args, class)?;
            rules.units = args.text("units")?;
        }
        if kind == Kind::AncestorKey {
            let missing = || {
                self.name
                    .error("missing `of = INDEX`, the ancestor that has this key")
            };
            rules.ancestor = Some(args.number("of", 0, u32::MAX.into())?.ok_or_else(missing)?);
            return Ok(());
        }
        rules.state = args.is_set("state")?;
        rules.if_feature = args.is_set("if_feature")?;
        rules.when = args.each("when", When::parse)?;
        rules.grouping_of = args.path("grouping_of")?;
        match kind {
            Kind::List | Kind::LeafList => rules.take_list_rules(args)?,
            Kind::Container => {}
            _ => rules.mandatory = args.is_set("mandatory")?,
        }
        if kind != Kind::Choice {
            rules.must = args.each("must", |arg| match kind {
                Kind::Container | Kind::List => {
                    let message = format!("`must` of {} stands on its struct", kind.description());
                    Err(Error::new(arg.span, message))
                }
                _ => Must::parse(arg),
            })?;
        }
        match kind {
            Kind::Leaf | Kind::Choice => rules.default.extend(args.text("default")?),
            Kind::LeafList => rules.default = args.each("default", |arg| arg.text())?,
            Kind::AnyData | Kind::AnyXml => rules.typed_by = args.text("typed_by")?,
            _ => {}
        }
        for default in &self.rules.default {
            self.check_default(default, class)?;
        }
        Ok(())
    }

    fn check_default(&self, default: &LitStr, class: Class) -> Result<()> {
        let rules = &self.rules;
        let fault = |why: String| Err(Error::new(default.span(), why));
        if rules.plain || rules.mandatory || rules.min_elements.is_some_and(|min| min.value > 0) {
            return fault("a node that must be there cannot have a `default`".into());
        }
        let text = default.value();
        match class {
            _ if self.kind == Kind::Choice => Name::identifier(default.clone()).map(drop),
            Class::Integer(domain) | Class::Decimal(domain) => {
                domain.read(&text).map(drop).or_else(fault)
            }
            Class::Bool if text != "true" && text != "false" => {
                fault(format!("`{text}` is not `true` or `false`"))
            }
            _ => Ok(()),
        }
    }
}

impl Rules {
    fn take_list_rules(&mut self, args: &mut Args) -> Result<()> {
        self.ordered_by_user = args.is_set("ordered_by_user")?;
        self.min_elements = args.number("min_elements", 0, u64::MAX.into())?;
        self.max_elements = args.number("max_elements", 1, u64::MAX.into())?;
        match (self.min_elements, self.max_elements) {
            (Some(min), Some(max)) if min.value > max.value => Err(Error::new(
                max.span,
                "`max_elements` is less than `min_elements`",
            )),
            _ => Ok(()),
        }
    }
}
