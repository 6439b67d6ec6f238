//! The values of identityrefs.

use std::collections::BTreeSet;

use yang_syntax::Order;

use crate::schema::{Identity, IdentityId, Schema};

impl Schema {
    /// The bases of an identityref, each once and ordered by name.
    pub fn distinct_bases(&self, bases: &[IdentityId]) -> Vec<IdentityId> {
        let mut bases = bases.to_vec();
        bases.order_by(|&id| self.qualified_name(id));
        bases.dedup();
        bases
    }

    /// The identities that are derived from each of `bases`, ordered by module and name. Those that
    /// a feature turns off are among them.
    pub fn derived_from_all(&self, bases: &[IdentityId]) -> Vec<&Identity> {
        let derived = bases.iter().map(|&base| self.derived_from(base));
        let derived = derived.reduce(|a, b| &a & &b).unwrap_or_default();
        let mut values: Vec<_> = derived.into_iter().map(|id| &self[id]).collect();
        values.order_by(|identity| (&self[identity.module].name, &identity.name));
        values
    }

    /// Each identity that is a value, with its bases, ordered by name.
    pub fn identity_table(&self) -> Vec<(String, Vec<String>)> {
        let row = |id: IdentityId| {
            let mut bases = BTreeSet::new();
            let mut pending = self[id].bases.clone();
            while let Some(base) = pending.pop() {
                // One that a feature turns off has no row, so its own bases are listed here.
                if bases.insert(self.qualified_name(base)) && !self[base].enabled {
                    pending.extend(&self[base].bases);
                }
            }
            (self.qualified_name(id), bases.into_iter().collect())
        };
        let all = (0..self.identities.len()).map(IdentityId::new);
        let mut table: Vec<_> = all.filter(|&id| self[id].enabled).map(row).collect();
        table.order();
        table
    }

    pub fn qualified_name(&self, id: IdentityId) -> String {
        format!("{}:{}", self[self[id].module].name, self[id].name)
    }

    fn derived_from(&self, base: IdentityId) -> BTreeSet<IdentityId> {
        let mut found = BTreeSet::new();
        let mut pending = self[base].derived.clone();
        while let Some(id) = pending.pop() {
            if found.insert(id) {
                pending.extend(&self[id].derived);
            }
        }
        found
    }
}
