//! Typedefs and annotations: aliases, and newtypes for those that restrict.

use yang_schema::mapping::Site;
use yang_schema::mapping::{self, Meaning};

use super::ir::{Attr, Def, DefId, Shape, Ty};
use super::values::{Value, simple_type};
use super::{Lowering, rules};
use crate::schema::{ModuleId, TypeId, TypedefId};

impl Lowering<'_> {
    /// Generates the typedef, unless it is a leafref whose target depends on where it is used.
    pub(super) fn typedef(&mut self, id: TypedefId) -> Option<Ty> {
        if !self.typedefs.contains_key(&id) {
            let value = self.new_typedef(id);
            self.typedefs.insert(id, value);
        }
        Some(self.typedefs[&id].as_ref()?.ty.clone())
    }

    fn new_typedef(&mut self, id: TypedefId) -> Option<Value> {
        let typedef = &self.schema[id];
        let meaning = mapping::meaning(self.schema, id);
        let mut value = match meaning {
            Some(Meaning::DateAndTime) => Value::new(Ty::Runtime("DateAndTime")),
            Some(Meaning::XPath) => Value::new(Ty::Runtime("XPath")),
            _ if self.schema.is_newtype(id) => {
                return Some(self.newtype(&typedef.name, typedef.ty, meaning));
            }
            _ => self.value(typedef.ty, Site::Typedef(id))?,
        };
        if value.locals.is_empty() {
            let def = self.defs.intern(Def {
                is_copy: self.is_copy(&value.ty),
                ..Def::new(self.origin(typedef.ty), Shape::Alias(value.ty), Vec::new())
            });
            return Some(Value::local(def, Vec::new()));
        }
        if self.schema.is_named_union(id) {
            self.amend(&mut value, |def| {
                def.attrs.push(Attr::text("typedef", &*typedef.name))
            });
        }
        if meaning.is_some() {
            self.amend(&mut value, |def| def.attrs.extend(format(meaning)));
        }
        Some(value)
    }

    /// The type of an annotation, which has no field to carry its restrictions.
    pub(super) fn annotation(&mut self, module: ModuleId, index: usize) -> Option<Value> {
        let annotation = &self.schema[module].annotations[index];
        if self.restrictions(annotation.ty).is_empty() {
            self.value(annotation.ty, Site::Annotation(module, index))
        } else {
            Some(self.newtype(&annotation.name, annotation.ty, None))
        }
    }

    /// What `ty` demands beyond what the Rust type of its base checks.
    pub(super) fn restrictions(&self, ty: TypeId) -> Vec<Attr> {
        let schema = self.schema;
        let mut restrictions = rules::own_restrictions(schema, ty);
        restrictions.extend(
            schema
                .demands_offset(ty)
                .then_some(Attr::Flag("offset_required")),
        );
        restrictions
    }

    fn newtype(&mut self, name: &str, ty: TypeId, meaning: Option<Meaning>) -> Value {
        let schema = self.schema;
        let inherited = schema.inherited_meaning(ty);
        let inner = match (inherited, simple_type(schema, ty)) {
            (Some(Meaning::DateAndTime), _) => Ty::Runtime("DateAndTime"),
            (Some(Meaning::XPath), _) => Ty::Runtime("XPath"),
            (_, Ty::String) => Ty::Runtime("Text"),
            (_, simple) => simple,
        };
        let mut attrs = vec![Attr::text("typedef", name)];
        attrs.extend(self.base_newtype(ty).map(|base| Attr::Type("base", base)));
        attrs.extend(self.restrictions(ty));
        attrs.extend(format(meaning.or(inherited.map(
            |inherited| match inherited {
                Meaning::AnyAddress(format) => Meaning::Format(format),
                other => other,
            },
        ))));
        let def = self.defs.intern(Def {
            is_copy: self.is_copy(&inner),
            ..Def::new(self.origin(ty), Shape::Newtype(inner), attrs)
        });
        Value::local(def, Vec::new())
    }

    fn base_newtype(&mut self, ty: TypeId) -> Option<DefId> {
        let schema = self.schema;
        let base = schema
            .typedefs_below(ty)
            .find(|&id| schema.is_newtype(id))?;
        match self.typedef(base)? {
            Ty::Def(def) => Some(def),
            _ => None,
        }
    }
}

fn format(meaning: Option<Meaning>) -> Vec<Attr> {
    match meaning {
        Some(Meaning::Format(format)) => vec![Attr::text("format", format)],
        Some(Meaning::AnyAddress(format)) => {
            vec![Attr::text("format", format), Attr::Flag("any_address")]
        }
        _ => Vec::new(),
    }
}
