//! The enums of identityrefs: one for each set of bases.

use super::ir::{Attr, DeclaredBy, Def, DefId, Docs, Member, Shape, Ty};
use super::names::Case;
use super::scope::{Scope, Wish};
use super::{Lowering, facts};
use crate::markdown::codes;
use crate::schema::IdentityId;

impl Lowering<'_> {
    pub(super) fn identity_enum(&mut self, bases: &[IdentityId]) -> DefId {
        let schema = self.schema;
        let bases = schema.distinct_bases(bases);
        if let Some(&known) = self.identity_enums.get(&bases) {
            return known;
        }

        let values = schema.derived_from_all(&bases);
        let wishes = values
            .iter()
            .map(|i| Wish::owned_by(&schema[i.module].name, &i.name));
        let names = Scope::new(Case::Camel, &["Unlisted"]).assign(wishes);

        let mut variants = Vec::with_capacity(values.len() + 1);
        for (ident, identity) in names.into_iter().zip(values) {
            if identity.enabled {
                let name = &identity.name;
                let bases = codes(identity.bases.iter().map(|&id| schema.qualified_name(id)));
                let owner = &schema[identity.module].name;
                let docs = Docs::of("identity", name, &identity.description)
                    .with([format!("Identity: `{owner}:{name}`, base {bases}")])
                    .with(facts::status(identity.status));
                let module = self.module_attr("module", identity.module);
                let attrs = vec![Attr::Text("name", name.clone()), module];
                variants.push(Member::new(ident, docs, None, attrs));
            }
        }
        variants.push(Member::new(
            "Unlisted",
            Docs::markdown("An identity that is not in this set, with the name as sent."),
            Some(Ty::Runtime("Name")),
            vec![Attr::Flag("unlisted")],
        ));
        let mut attrs = vec![Attr::Flag("identityref")];
        attrs.extend(
            bases
                .iter()
                .map(|&id| Attr::text("base", schema.qualified_name(id))),
        );
        let def = self.defs.intern(Def {
            rust_attrs: vec!["#[non_exhaustive]".into()],
            ..Def::new(DeclaredBy::Set("identityref"), Shape::Enum(variants), attrs)
        });
        self.identity_enums.insert(bases, def);
        def
    }
}
