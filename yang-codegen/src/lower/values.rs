//! The Rust type of a `type` statement.

use yang_schema::mapping::{NO_NAME_LEFT, Site};
use yang_syntax::Order;

use super::ir::{Attr, DeclaredBy, Def, DefId, Docs, Entry, Member, Shape, Target, Ty, Wrapper};
use super::names::Case;
use super::scope::{Scope, Wish};
use super::{Lowering, facts, rules};
use crate::markdown::code;
use crate::schema::{Builtin, NodeId, Schema, TypeBase, TypeId};

/// A value type, with what has to be said at each use of it.
#[derive(Clone)]
pub struct Value {
    pub ty: Ty,
    pub is_empty: bool,
    pub restrictions: Vec<Attr>,
    /// `leafref` and `require_instance`, which hold only where they were written.
    pub reference: Vec<Attr>,
    /// The types in it that no typedef names. The one without a suffix is `ty`.
    pub locals: Vec<Local>,
}

/// A type that is named after the leaf, typedef or annotation that has it.
#[derive(Clone)]
pub struct Local {
    pub suffix: String,
    pub def: DefId,
    pub is_borrowed: bool,
}

impl Value {
    pub fn new(ty: Ty) -> Value {
        Value {
            is_empty: ty == Ty::Unit,
            ty,
            restrictions: Vec::new(),
            reference: Vec::new(),
            locals: Vec::new(),
        }
    }

    /// A value of a type that has no name yet, and is made of `parts`.
    pub fn local(def: DefId, mut parts: Vec<Local>) -> Value {
        parts.insert(0, Local::new("", def));
        Value {
            locals: parts,
            ..Value::new(Ty::Def(def))
        }
    }

    pub fn attrs(&self) -> impl Iterator<Item = Attr> {
        self.restrictions.iter().chain(&self.reference).cloned()
    }

    fn borrowed(mut self) -> Value {
        self.locals.iter_mut().for_each(|l| l.is_borrowed = true);
        self
    }

    /// The entries for the local types. `name` is already given out; `types` gives the others.
    pub fn entries(&self, name: &str, docs: &Docs, types: &mut Scope) -> Vec<Entry> {
        let entry = |local: &Local| {
            let (name, docs) = match &*local.suffix {
                "" => (name.to_owned(), docs.clone()),
                suffix => (
                    types.claim(&format!("{name} {suffix}")),
                    Docs::markdown(format!("A part of `{name}`.")),
                ),
            };
            let target = match local.is_borrowed {
                true => Target::Borrowed(local.def),
                false => Target::Type(local.def),
            };
            Entry { name, docs, target }
        };
        self.locals.iter().map(entry).collect()
    }
}

impl Local {
    fn new(suffix: &str, def: DefId) -> Local {
        Local {
            suffix: suffix.into(),
            def,
            is_borrowed: false,
        }
    }
}

impl Lowering<'_> {
    /// The type of the leaf or leaf-list of `site`, with the settings for its path applied.
    pub(super) fn leaf_value(&mut self, id: NodeId, site: Site) -> Option<Value> {
        let ty = self.schema[id].leaf.as_ref()?.ty;
        let mut value = self.value(ty, site)?;
        if let Some(replacement) = self.options.replacements.get(id) {
            let mut restrictions = rules::all_restrictions(self.schema, ty);
            if self.schema.builtin(ty) == Builtin::Leafref {
                restrictions = value.restrictions;
            }
            return Some(Value {
                restrictions,
                reference: value.reference,
                ..Value::new(Ty::External(replacement[0].clone()))
            });
        }
        if value.locals.first().is_some_and(|own| !own.is_borrowed)
            && let Some(attributes) = self.options.type_attributes.get(id)
        {
            self.amend(&mut value, |def| def.rust_attrs.extend(attributes));
        }
        Some(value)
    }

    /// Swaps the value's own type for a changed copy.
    pub(super) fn amend(&mut self, value: &mut Value, change: impl FnOnce(&mut Def)) {
        if let Some(own) = value.locals.first_mut() {
            let mut def = self.defs[own.def].clone();
            change(&mut def);
            own.def = self.defs.intern(def);
            value.ty = Ty::Def(own.def);
        }
    }

    /// `None` if the type has a leafref that leads nowhere from `site`, which is then no leaf.
    pub(super) fn value(&mut self, ty: TypeId, site: Site) -> Option<Value> {
        let key = (ty, self.schema.has_leafref(ty).then_some(site));
        if let Some(known) = self.values.get(&key) {
            return known.clone();
        }
        let value = self.new_value(ty, site);
        self.values.insert(key, value.clone());
        value
    }

    fn new_value(&mut self, ty: TypeId, site: Site) -> Option<Value> {
        let schema = self.schema;
        let statement = &schema[ty];
        if let Some(refused) = schema.pattern_of_no_name(ty) {
            return Some(self.no_value(ty, refused));
        }
        let mut value = match (statement.base, statement.builtin) {
            (_, Builtin::Leafref) => return self.leafref(ty, site),
            _ if statement.enums.is_some() => self.enumeration(ty),
            _ if statement.bits.is_some() => self.bits(ty),
            (TypeBase::Typedef(typedef), _) if self.schema.has_leafref(ty) => {
                // The typedef has a type too if its paths are absolute, and it is then this one.
                self.typedef(typedef);
                self.value(schema.root_type(ty), site)?.borrowed()
            }
            (TypeBase::Typedef(typedef), builtin) => Value {
                is_empty: builtin == Builtin::Empty,
                ..Value::new(self.typedef(typedef)?)
            },
            (_, Builtin::Union) => self.union(ty, site)?,
            (_, Builtin::Identityref) => Value::new(Ty::Def(self.identity_enum(&statement.bases))),
            (_, Builtin::Enumeration) => self.enumeration(ty),
            (_, Builtin::Bits) => self.bits(ty),
            _ => Value::new(simple_type(schema, ty)),
        };
        value.restrictions = self.restrictions(ty);
        if statement.builtin == Builtin::InstanceIdentifier && schema.require_instance(ty) {
            value.reference.push(Attr::Flag("require_instance"));
        }
        Some(value)
    }

    fn leafref(&mut self, ty: TypeId, site: Site) -> Option<Value> {
        let followed = self.schema.follow_leafref(ty, site, self.subtrees)?;
        let mut value = self.leaf_value(followed.target, followed.site)?.borrowed();
        value.reference.clear();
        if let Some((text, path)) = followed.path {
            value.reference.push(rules::leafref(text, path));
            if followed.requires_instance {
                value.reference.push(Attr::Flag("require_instance"));
            }
        }
        Some(value)
    }

    /// An enum needs a variant, so where features leave none, this is text that `refused` matches.
    fn no_value(&mut self, ty: TypeId, refused: &str) -> Value {
        let pattern = vec![
            Attr::text("value", refused),
            Attr::text("message", NO_NAME_LEFT),
            Attr::Flag("invert"),
        ];
        let name = Attr::text("typedef", self.schema.builtin(ty).name());
        let attrs = vec![name, Attr::List("pattern", pattern)];
        let def = Def::new(self.origin(ty), Shape::Newtype(Ty::Runtime("Text")), attrs);
        Value::local(self.defs.intern(def), Vec::new())
    }

    fn enumeration(&mut self, ty: TypeId) -> Value {
        let items = self.schema.enums(ty).iter().map(|item| {
            let docs = Docs::of("enum", &item.name, &item.description)
                .with([format!("Enum: {}, value {}", code(&item.name), item.value)])
                .with(facts::status(item.status));
            (&*item.name, i64::from(item.value), docs)
        });
        let def = self.unit_enum(ty, "enumeration", "value", items.collect());
        Value::local(def, Vec::new())
    }

    fn bits(&mut self, ty: TypeId) -> Value {
        let items = self.schema.bits(ty).iter().map(|bit| {
            let docs = Docs::of("bit", &bit.name, &bit.description)
                .with([format!(
                    "Bit: {}, position {}",
                    code(&bit.name),
                    bit.position
                )])
                .with(facts::status(bit.status));
            (&*bit.name, i64::from(bit.position), docs)
        });
        let mut items: Vec<_> = items.collect();
        items.order_by(|&(_, position, _)| position);
        let bit = self.unit_enum(ty, "bits", "position", items);
        let set = Shape::Alias(Ty::Def(bit).within(Wrapper::Bits));
        let set = self.defs.intern(Def::new(self.origin(ty), set, Vec::new()));
        Value::local(set, vec![Local::new("bit", bit)])
    }

    fn unit_enum(
        &mut self,
        ty: TypeId,
        kind: &'static str,
        number_key: &'static str,
        items: Vec<(&str, i64, Docs)>,
    ) -> DefId {
        // Those that are off are given names too, so that features move none.
        let disabled = self.schema[ty].disabled_names.iter().map(|name| &**name);
        let wishes = items
            .iter()
            .map(|item| item.0)
            .chain(disabled)
            .map(Wish::plain);
        let names = Scope::new(Case::Camel, &[]).assign(wishes);
        let mut highest = None::<i64>;
        let mut variants = Vec::with_capacity(items.len());
        for (ident, (name, number, docs)) in names.into_iter().zip(items) {
            let mut attrs = vec![Attr::text("name", name)];
            if number != highest.map_or(0, |highest| highest + 1) {
                attrs.push(Attr::Number(number_key, number));
            }
            highest = highest.max(Some(number));
            variants.push(Member::new(ident, docs, None, attrs));
        }
        self.defs.intern(Def {
            is_copy: true,
            ..Def::new(
                self.origin(ty),
                Shape::Enum(variants),
                vec![Attr::Flag(kind)],
            )
        })
    }

    fn union(&mut self, ty: TypeId, site: Site) -> Option<Value> {
        let schema = self.schema;
        let mut names = Scope::new(Case::Camel, &[]);
        let (mut variants, mut parts) = (Vec::new(), Vec::<Local>::new());
        for member in schema.union_members(ty) {
            let type_name = match schema[member].base {
                TypeBase::Builtin(builtin) => builtin.name(),
                TypeBase::Typedef(typedef) => &schema[typedef].name,
            };
            let name = names.claim(type_name);
            let value = self.value(member, site)?;
            for local in &value.locals {
                if !local.is_borrowed || parts.iter().all(|part| part.def != local.def) {
                    let suffix = format!("{name} {}", local.suffix);
                    parts.push(Local { suffix, ..*local });
                }
            }
            let docs = Docs::markdown(format!("A value of type `{type_name}`."))
                .with(facts::of_type(schema, member));
            let attrs = value.attrs().collect();
            let held = (!value.is_empty).then_some(value.ty);
            variants.push(Member::new(name, docs, held, attrs));
        }
        let is_copy = variants
            .iter()
            .flat_map(|v| &v.ty)
            .all(|ty| self.is_copy(ty));
        let attrs = vec![Attr::Flag("union")];
        let def = self.defs.intern(Def {
            is_copy,
            ..Def::new(self.origin(ty), Shape::Enum(variants), attrs)
        });
        Some(Value::local(def, parts))
    }

    pub(super) fn is_copy(&self, ty: &Ty) -> bool {
        match ty {
            Ty::Unit | Ty::Primitive(_) | Ty::Decimal64(_) => true,
            Ty::Def(def) => self.defs[*def].is_copy,
            _ => false,
        }
    }

    pub(super) fn origin(&self, ty: TypeId) -> DeclaredBy {
        DeclaredBy::Statement(self.schema[ty].span, None)
    }
}

/// The type for a built-in that needs no generated code.
pub fn simple_type(schema: &Schema, ty: TypeId) -> Ty {
    match schema.builtin(ty) {
        Builtin::Boolean => Ty::Primitive("bool"),
        Builtin::Int8 => Ty::Primitive("i8"),
        Builtin::Int16 => Ty::Primitive("i16"),
        Builtin::Int32 => Ty::Primitive("i32"),
        Builtin::Int64 => Ty::Primitive("i64"),
        Builtin::Uint8 => Ty::Primitive("u8"),
        Builtin::Uint16 => Ty::Primitive("u16"),
        Builtin::Uint32 => Ty::Primitive("u32"),
        Builtin::Uint64 => Ty::Primitive("u64"),
        Builtin::Decimal64 => Ty::Decimal64(schema.fraction_digits(ty).unwrap_or(1)),
        Builtin::Binary => Ty::Runtime("Binary"),
        Builtin::InstanceIdentifier => Ty::Runtime("InstanceIdentifier"),
        Builtin::Empty => Ty::Unit,
        _ => Ty::String,
    }
}
