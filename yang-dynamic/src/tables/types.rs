//! The type of a `type` statement.

use std::sync::{MutexGuard, PoisonError};

use foldhash::HashMap;
use yang_runtime::__private::{
    Base, Bitfield, Builtin as Basic, Expression, Format, Identities, Identity, Link, Restriction,
    Restrictions, Type, Variant,
};
use yang_runtime::{Binary, DateAndTime, LeafValue, Path, XPath};
use yang_schema::mapping::{Meaning, NO_NAME_LEFT, Site, meaning};
use yang_schema::schema::{Builtin, IdentityId, ModuleId, NodeId, TypeBase, TypeId, TypedefId};

use super::{Source, leak, slice, text};

/// A type, with the restrictions that each use of it has to carry, and whether it is `empty`.
#[derive(Clone, Copy)]
pub(super) struct Value {
    pub(super) ty: Link<Type>,
    pub(super) is_empty: bool,
    pub(super) restrictions: &'static Restrictions,
}

/// The types that were made. `None` where a leafref leads nowhere.
#[derive(Default)]
pub(super) struct Known {
    values: HashMap<(TypeId, Option<Site>), Option<Value>>,
    typedefs: HashMap<TypedefId, Option<Link<Type>>>,
    identities: HashMap<Vec<IdentityId>, Link<Type>>,
}

/// Makes types, each once.
pub(super) struct Types {
    source: &'static Source,
    known: MutexGuard<'static, Known>,
}

impl Source {
    pub(super) fn types(&'static self) -> Types {
        Types {
            source: self,
            known: self.types.lock().unwrap_or_else(PoisonError::into_inner),
        }
    }
}

impl Value {
    fn unrestricted(ty: Link<Type>) -> Self {
        Self {
            ty,
            is_empty: false,
            restrictions: &Restrictions::NONE,
        }
    }

    /// The same values, as a reference to other nodes or as none.
    pub(super) fn referring(self, leafref: Option<Expression>, require_instance: bool) -> Self {
        let restrictions = leak(Restrictions {
            leafref,
            require_instance,
            ..*self.restrictions
        });
        Self {
            restrictions,
            ..self
        }
    }
}

impl Types {
    pub(super) fn of_leaf(&mut self, id: NodeId) -> Value {
        let value = self.of_target(id, Site::Leaf(id));
        value.unwrap_or_else(|| Value::unrestricted(of_rust::<String>()))
    }

    /// An annotation has no field to carry its restrictions, so its type has them.
    pub(super) fn of_annotation(&mut self, module: ModuleId, index: usize) -> Option<Link<Type>> {
        let annotation = &self.source.schema[module].annotations[index];
        match self.source.restrictions(annotation.ty).narrow() {
            true => Some(self.newtype(&annotation.name, annotation.ty, None)),
            false => Some(
                self.value(annotation.ty, Site::Annotation(module, index))?
                    .ty,
            ),
        }
    }

    fn of_target(&mut self, id: NodeId, site: Site) -> Option<Value> {
        self.value(self.source.schema[id].leaf.as_ref()?.ty, site)
    }

    fn value(&mut self, ty: TypeId, site: Site) -> Option<Value> {
        let key = (ty, self.source.schema.has_leafref(ty).then_some(site));
        if let Some(&known) = self.known.values.get(&key) {
            return known;
        }
        let value = match self.source.schema.builtin(ty) {
            Builtin::Leafref => self.leafref(ty, site),
            _ => self.new_value(ty, site),
        };
        self.known.values.insert(key, value);
        value
    }

    fn leafref(&mut self, ty: TypeId, site: Site) -> Option<Value> {
        let schema = &self.source.schema;
        let followed = schema.follow_leafref(ty, site, &self.source.subtrees)?;
        let target = self.of_target(followed.target, followed.site)?;
        let path = followed.path.map(|(text, path)| Expression {
            text,
            prefixes: slice(path.prefixes_in(text)),
        });
        let require_instance = path.is_some() && followed.requires_instance;
        Some(target.referring(path, require_instance))
    }

    fn new_value(&mut self, ty: TypeId, site: Site) -> Option<Value> {
        let schema = &self.source.schema;
        let statement = &schema[ty];
        if let Some(refused) = schema.pattern_of_no_name(ty) {
            return Some(Value::unrestricted(without_names(
                statement.builtin,
                refused,
            )));
        }
        let link = match (statement.base, statement.builtin) {
            _ if statement.enums.is_some() => self.enumeration(ty),
            _ if statement.bits.is_some() => self.bits(ty),
            (TypeBase::Typedef(_), _) if schema.has_leafref(ty) => {
                self.value(schema.root_type(ty), site)?.ty
            }
            (TypeBase::Typedef(typedef), _) => self.typedef(typedef)?,
            (_, Builtin::Union) => self.union(ty, site)?,
            (_, Builtin::Identityref) => self.identityref(&statement.bases),
            _ => self.simple(ty),
        };
        let is_path = statement.builtin == Builtin::InstanceIdentifier;
        Some(Value {
            ty: link,
            is_empty: statement.builtin == Builtin::Empty,
            restrictions: leak(Restrictions {
                require_instance: is_path && schema.require_instance(ty),
                ..self.source.restrictions(ty)
            }),
        })
    }

    /// From the bottom of the chain up, so that a long one takes no deep recursion.
    fn typedef(&mut self, id: TypedefId) -> Option<Link<Type>> {
        let schema = &self.source.schema;
        let chain = std::iter::once(id).chain(schema.typedefs_below(schema[id].ty));
        let missing = Vec::from_iter(chain.take_while(|id| !self.known.typedefs.contains_key(id)));
        for &id in missing.iter().rev() {
            let typedef = &schema[id];
            let made = match meaning(schema, id) {
                Some(Meaning::DateAndTime) => Some(of_rust::<DateAndTime>()),
                Some(Meaning::XPath) => Some(of_rust::<XPath>()),
                own if schema.is_newtype(id) => Some(self.newtype(&typedef.name, typedef.ty, own)),
                _ => self.value(typedef.ty, Site::Typedef(id)).map(|value| {
                    match schema.is_named_union(id) {
                        true => unrestricted(Base::Derived(&typedef.name, value.ty)),
                        false => value.ty,
                    }
                }),
            };
            self.known.typedefs.insert(id, made);
        }
        self.known.typedefs[&id]
    }

    fn newtype(&mut self, name: &'static str, ty: TypeId, own: Option<Meaning>) -> Link<Type> {
        let schema = &self.source.schema;
        let inherited = schema.inherited_meaning(ty);
        let below = schema.typedefs_below(ty).find(|&id| schema.is_newtype(id));
        let base = below
            .and_then(|id| self.typedef(id))
            .unwrap_or_else(|| match inherited {
                Some(Meaning::DateAndTime) => of_rust::<DateAndTime>(),
                Some(Meaning::XPath) => of_rust::<XPath>(),
                _ => self.simple(ty),
            });
        let restrictions = Restrictions {
            format: own.or(inherited).and_then(canonical_form),
            ..self.source.restrictions(ty)
        };
        Link::to(leak(Type::new(
            Base::Derived(name, base),
            leak(restrictions),
        )))
    }

    fn union(&mut self, ty: TypeId, site: Site) -> Option<Link<Type>> {
        let schema = &self.source.schema;
        let members = schema.union_members(ty).into_iter();
        let members = members.map(|member| {
            self.value(member, site)
                .map(|value| (value.ty, value.restrictions))
        });
        Some(unrestricted(Base::Union(slice(
            members.collect::<Option<Vec<_>>>()?,
        ))))
    }

    fn enumeration(&self, ty: TypeId) -> Link<Type> {
        let names = self.source.schema.enums(ty).iter();
        basic(Basic::Enumeration(variants(
            names.map(|item| (&*item.name, item.value.into())),
        )))
    }

    fn bits(&self, ty: TypeId) -> Link<Type> {
        let mut bits = Vec::from_iter(self.source.schema.bits(ty));
        bits.sort_by_key(|bit| bit.position);
        let names = bits
            .into_iter()
            .map(|bit| (&*bit.name, bit.position.into()));
        basic(Basic::Bits(leak(Bitfield(variants(names)))))
    }

    fn identityref(&mut self, bases: &[IdentityId]) -> Link<Type> {
        let (source, schema) = (self.source, &self.source.schema);
        let known = self.known.identities.entry(schema.distinct_bases(bases));
        *known.or_insert_with_key(|bases| {
            let values = schema
                .derived_from_all(bases)
                .into_iter()
                .filter(|identity| identity.enabled);
            let listed = values.enumerate().map(|(index, identity)| Identity {
                module: source.module(identity.module),
                name: &identity.name,
                index,
            });
            basic(Basic::Identityref(leak(Identities {
                bases: slice(bases.iter().map(|&base| text(schema.qualified_name(base)))),
                listed: slice(listed),
                open: true,
            })))
        })
    }

    /// A built-in type that has no names of its own.
    fn simple(&self, ty: TypeId) -> Link<Type> {
        let schema = &self.source.schema;
        match schema.builtin(ty) {
            Builtin::Boolean => of_rust::<bool>(),
            Builtin::Int8 => of_rust::<i8>(),
            Builtin::Int16 => of_rust::<i16>(),
            Builtin::Int32 => of_rust::<i32>(),
            Builtin::Int64 => of_rust::<i64>(),
            Builtin::Uint8 => of_rust::<u8>(),
            Builtin::Uint16 => of_rust::<u16>(),
            Builtin::Uint32 => of_rust::<u32>(),
            Builtin::Uint64 => of_rust::<u64>(),
            Builtin::Decimal64 => basic(Basic::Decimal64(schema.fraction_digits(ty).unwrap_or(1))),
            Builtin::Binary => of_rust::<Binary>(),
            Builtin::InstanceIdentifier => of_rust::<Path>(),
            Builtin::Empty => of_rust::<()>(),
            _ => of_rust::<String>(),
        }
    }
}

fn of_rust<T: LeafValue>() -> Link<Type> {
    Link::Derived(T::describe)
}

fn basic(builtin: Basic) -> Link<Type> {
    unrestricted(Base::Builtin(builtin))
}

fn unrestricted(base: Base) -> Link<Type> {
    Link::to(leak(Type::new(base, &Restrictions::NONE)))
}

fn variants(names: impl Iterator<Item = (&'static str, i64)>) -> &'static [Variant] {
    slice(
        names
            .enumerate()
            .map(|(index, (name, value))| Variant { name, value, index }),
    )
}

fn without_names(builtin: Builtin, refused: &'static str) -> Link<Type> {
    let restrictions = Restrictions {
        pattern: slice([Restriction {
            value: refused,
            invert: true,
            message: Some(NO_NAME_LEFT),
            app_tag: None,
        }]),
        ..Restrictions::NONE
    };
    Link::to(leak(Type::new(
        Base::Derived(builtin.name(), of_rust::<String>()),
        leak(restrictions),
    )))
}

fn canonical_form(meaning: Meaning) -> Option<Format> {
    match meaning {
        Meaning::Format(name) | Meaning::AnyAddress(name) => Some(match name {
            "lowercase" => Format::Lowercase,
            "ipv4-address" => Format::Ipv4Address,
            "ipv6-address" => Format::Ipv6Address,
            "ipv4-prefix" => Format::Ipv4Prefix,
            "ipv6-prefix" => Format::Ipv6Prefix,
            _ => return None,
        }),
        Meaning::DateAndTime | Meaning::XPath => None,
    }
}
