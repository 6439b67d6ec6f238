//! The known schemas and SIDs of one read or write.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::Declaration;
use super::namespaces::Namespaces;
use super::{AnnotationType, Module, Schema};
use crate::{Name, Result, SidTable};

/// Where two schemas have a module, the earlier one counts.
#[derive(Clone, Default, Debug)]
pub(crate) struct Scope {
    pub(crate) schemas: SmallVec<[&'static Schema; 4]>,
    sids: Option<Arc<MergedSids>>,
}

/// The caller's SIDs, with those of some schemas where they do not contradict them.
#[derive(Debug)]
struct MergedSids {
    table: SidTable,
    schemas: SmallVec<[&'static Schema; 4]>,
}

impl Scope {
    pub(crate) fn of(schema: Option<&'static Schema>) -> Self {
        Self {
            schemas: schema.into_iter().collect(),
            sids: None,
        }
    }

    pub(crate) fn add(&mut self, schemas: impl IntoIterator<Item = &'static Schema>) {
        for schema in schemas {
            if !self.has(schema) {
                self.schemas.push(schema);
            }
        }
    }

    #[inline]
    pub(crate) fn has(&self, schema: &Schema) -> bool {
        self.schemas
            .iter()
            .any(|known| std::ptr::eq(*known, schema))
    }

    /// This scope, and then what only `other` has.
    pub(crate) fn joined(&self, other: &Scope) -> Self {
        let mut joined = self.clone();
        joined.add(other.schemas.iter().copied());
        joined.sids = joined.sids.or_else(|| other.sids.clone());
        joined
    }

    pub(crate) fn module(&self, name: &str) -> Option<&'static Module> {
        self.schemas.iter().find_map(|schema| schema.module(name))
    }

    pub(crate) fn module_with_namespace(&self, namespace: &str) -> Option<&'static Module> {
        (self.schemas.iter()).find_map(|schema| schema.module_with_namespace(namespace))
    }

    /// A name from XML, with its module if a schema has it.
    pub(crate) fn name_in_namespace(&self, namespace: Arc<str>, name: &str) -> Name {
        let module = self.module_with_namespace(&namespace).map(Module::name);
        Name::from_parts(module, Some(namespace), name)
    }

    /// Whether `identity` is derived from `base`, both as `module:name`.
    pub(crate) fn is_derived(&self, identity: &str, base: &str) -> bool {
        self.schemas
            .iter()
            .any(|schema| schema.is_derived(identity, base))
    }

    pub(crate) fn annotation(&self, name: &Name) -> Option<&'static AnnotationType> {
        let mut all = self.schemas.iter().flat_map(|schema| schema.annotations);
        all.find(|known| known.name == name.name() && Some(known.module.name) == name.module())
    }

    /// The tables to look a SID up in, in order.
    pub(crate) fn sid_tables(&self) -> impl Iterator<Item = &SidTable> {
        let merged = self.sids.as_deref();
        // What the merge left out of a schema's table would clash with the caller's.
        let is_merged = move |schema: &Schema| {
            merged.is_some_and(|merged| merged.schemas.iter().any(|own| std::ptr::eq(*own, schema)))
        };
        let others = self
            .schemas
            .iter()
            .filter(move |schema| schema.has_sids() && !is_merged(schema));
        (merged.map(|merged| &merged.table).into_iter()).chain(others.map(|schema| schema.sids()))
    }
}

impl Namespaces for Scope {
    fn module_of(&self, namespace: &str) -> Option<&str> {
        self.module_with_namespace(namespace).map(Module::name)
    }

    fn namespace_of(&self, module: &str) -> Option<&str> {
        self.module(module).map(Module::namespace)
    }
}

/// The schemas and SIDs that a caller adds through options.
#[derive(Clone, Default, Debug)]
pub(crate) struct Further {
    schemas: Vec<&'static Schema>,
    pub(crate) mounts: Vec<Declaration>,
    sids: Vec<SidTable>,
    /// Merging takes time, and options mostly serve one set: its schema's address and the result.
    merged: OnceLock<(usize, Box<Scope>)>,
}

impl Further {
    pub(crate) fn add_schema(&mut self, schema: &'static Schema) {
        if !self
            .schemas
            .iter()
            .any(|known| std::ptr::eq(*known, schema))
        {
            self.schemas.push(schema);
            self.merged.take();
        }
    }

    pub(crate) fn put_first(&mut self, schema: &'static Schema) {
        self.schemas.retain(|known| !std::ptr::eq(*known, schema));
        self.schemas.insert(0, schema);
        self.merged.take();
    }

    pub(crate) fn add_mount(&mut self, declaration: Declaration) {
        self.mounts.push(declaration);
        self.merged.take();
    }

    pub(crate) fn add_sids(&mut self, sids: SidTable) {
        self.sids.push(sids);
        self.merged.take();
    }

    /// The scope for a document of the set `own`. The caller's schemas come first: a vendor's
    /// set knows the standard modules too, with the vendor's augments.
    #[inline]
    pub(crate) fn scope(&self, own: Option<&'static Schema>) -> Result<Cow<'_, Scope>> {
        match self.sids.is_empty() {
            true => Ok(Cow::Owned(self.scope_without_sids(own))),
            false => self.scope_with_sids(own),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scope_without_sids(&self, own: Option<&'static Schema>) -> Scope {
        let mut scope = Scope::default();
        for &schema in &self.schemas {
            scope.schemas.push(schema);
        }
        if let Some(own) = own.filter(|own| !scope.has(own)) {
            scope.schemas.push(own);
        }
        if !self.mounts.is_empty() {
            scope.add(self.mounts.iter().map(|declared| declared.schema));
        }
        scope
    }

    #[inline(never)]
    fn scope_with_sids(&self, own: Option<&'static Schema>) -> Result<Cow<'_, Scope>> {
        let key = own.map_or(0, |schema| std::ptr::from_ref(schema).addr());
        if let Some((_, scope)) = self.merged.get().filter(|cached| cached.0 == key) {
            return Ok(Cow::Borrowed(scope));
        }
        let mut scope = self.scope_without_sids(own);
        let mut merged = SidTable::default();
        self.sids.iter().try_for_each(|table| merged.merge(table))?;
        scope.sid_tables().for_each(|table| merged.fill_from(table));
        scope.sids = Some(Arc::new(MergedSids {
            table: merged,
            schemas: scope.schemas.clone(),
        }));
        self.merged.get_or_init(|| (key, Box::new(scope.clone())));
        Ok(Cow::Owned(scope))
    }
}
