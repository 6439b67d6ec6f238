//! Finds where in its schema a struct stands.

use std::collections::BTreeMap;
use std::sync::{PoisonError, RwLock};

use foldhash::HashMap;

use super::Excerpt;
use crate::model::path::{BoundStep, Locator};
use crate::model::schema::{
    DocumentKind, Field, Kind, Label, Link, Module, RootTable, Schema, Table, leak,
};
use crate::model::tree::{Entries, new_entries};
use crate::{Error, ErrorKind, Result, Struct};

/// The places of one struct, and the types of the excerpts that hold it.
pub(super) struct Places {
    pub(super) table: &'static Table,
    /// One for each name that it has.
    pub(super) names: Vec<Named>,
    /// With its only name, or else with its Rust name.
    pub(super) named: &'static RootTable,
    /// The same, except that an entry without keys is a container, so that paths lead into it.
    pub(super) edited: &'static RootTable,
    is_case: bool,
}

/// The places where a struct has one name.
pub(super) struct Named {
    pub(super) root: &'static RootTable,
    /// Empty for a top-level container without a schema.
    pub(super) places: Vec<Place>,
}

/// One node of the schema whose type is the struct.
pub(super) struct Place {
    pub(super) locator: Locator,
    /// The steps of its path in a .sid file, which end with its own.
    pub(super) lineage: Vec<&'static Label>,
}

impl Place {
    fn new(locator: Locator) -> Self {
        let mut lineage = locator.lineage();
        // Unlike a data path, that of a SID names an operation's input or output.
        let body = locator.body.and_then(|body| body.def.placement);
        let step = body.and_then(|body| match body.kind {
            DocumentKind::Input => Some((body.ancestors.len(), "input")),
            DocumentKind::Output => Some((body.ancestors.len(), "output")),
            _ => None,
        });
        if let Some((operation, name)) = step {
            let label = Label::new(None, lineage[operation].module, name);
            lineage.insert(operation + 1, leak(label));
        }
        Self { locator, lineage }
    }
}

/// The module and name of a node, and whether it is a list.
type NodeName = (&'static Module, &'static str, bool);

impl Places {
    pub(super) fn of<T: Struct>() -> &'static Self {
        Self::cached(T::describe(), new_entries::<T>)
    }

    /// Fails unless the struct is a container or list entry.
    pub(super) fn data_node(&self) -> Result<&Self> {
        let def = &self.table.def;
        let is_message = (def.placement).is_some_and(|own| own.kind != DocumentKind::Container);
        let why = match self.is_case {
            true => "a case of a choice: use the struct around it",
            false if is_message || def.module.is_none() => "a whole document: use `Document`",
            false => return Ok(self),
        };
        let reason = format!("{} is no container or list entry, but {why}", def.name);
        Err(Error::new(ErrorKind::Shape, reason))
    }

    /// Kept apart from the table, since few structs ever need it.
    fn cached(table: &'static Table, new_entries: fn() -> Box<dyn Entries>) -> &'static Self {
        static KNOWN: RwLock<BTreeMap<usize, &Places>> = RwLock::new(BTreeMap::new());
        let key = address(table);
        let known = KNOWN.read().unwrap_or_else(PoisonError::into_inner);
        if let Some(places) = known.get(&key) {
            return places;
        }
        drop(known);
        let found = Self::find(table, new_entries);
        let mut known = KNOWN.write().unwrap_or_else(PoisonError::into_inner);
        known.entry(key).or_insert_with(|| leak(found))
    }

    fn find(table: &'static Table, new_entries: fn() -> Box<dyn Entries>) -> Self {
        static NO_MODULE: Module = Module::new("", "");
        let (def, link) = (&table.def, Link::to(table));
        let schema = def.module.and_then(Module::schema);
        let module = def.module.unwrap_or(&NO_MODULE);
        let search = Search::run(table, schema);
        let mut by_name = search.by_name;
        if let (Some(own), []) = (def.placement, &by_name[..]) {
            by_name.push(((module, own.name, false), Vec::new()));
        }
        let mut all = by_name.iter().flat_map(|(_, places)| places).peekable();
        let is_state = all.peek().is_some() && all.all(|place| !place.locator.schema().is_config());
        let describe = |(module, name, is_list): NodeName| {
            let kind = match is_list {
                true => Kind::List(link, new_entries),
                false => Kind::Container(link),
            };
            Excerpt::describe((module, name), kind, is_state, schema)
        };
        let has_keys = !def.keys.is_empty();
        let name = match by_name[..] {
            [(only, _)] => only,
            _ => (module, def.name, has_keys),
        };
        let named = |(name, places)| Named {
            root: describe(name),
            places,
        };
        Self {
            table,
            names: by_name.into_iter().map(named).collect(),
            named: describe(name),
            edited: describe((name.0, name.1, has_keys)),
            is_case: search.is_case,
        }
    }
}

/// A walk through a schema. It makes a layout, which takes time, only for the struct's ancestors.
struct Search {
    sought: &'static Table,
    /// For each table that was looked at, by address: whether the struct is somewhere inside.
    holders: HashMap<usize, bool>,
    by_name: Vec<(NodeName, Vec<Place>)>,
    is_case: bool,
}

impl Search {
    fn run(sought: &'static Table, schema: Option<&'static Schema>) -> Self {
        let mut search = Self {
            sought,
            holders: HashMap::default(),
            by_name: Vec::new(),
            is_case: false,
        };
        let types = schema
            .iter()
            .flat_map(|schema| schema.datastore.iter().chain(schema.messages));
        for root in types.map(|ty| ty.root()) {
            for body in root.bodies.iter().map(|body| body.get()) {
                search.descend(&mut Locator::top(root, Some(body)), body);
            }
        }
        search
    }

    fn descend(&mut self, at: &mut Locator, table: &'static Table) {
        // A struct that is written by hand can hold itself.
        let is_revisit = (at.steps.iter()).any(|step| std::ptr::eq(step.parent, table));
        if is_revisit || !self.is_inside(table) {
            return;
        }
        for (index, member) in table.layout().members.iter().enumerate() {
            let Some(inner) = member.table() else {
                continue;
            };
            at.steps.push(BoundStep::whole(table, index));
            if std::ptr::eq(inner, self.sought) {
                let field = member.field;
                self.add(
                    (field.module, field.name, member.repeats()),
                    Place::new(at.clone()),
                );
            }
            self.descend(at, inner);
            at.steps.pop();
        }
    }

    fn add(&mut self, name: NodeName, place: Place) {
        let essence = |(module, name, is_list): NodeName| (module.name, name, is_list);
        let mut known = self.by_name.iter_mut();
        match known.find(|(other, _)| essence(*other) == essence(name)) {
            Some((_, places)) => places.push(place),
            None => self.by_name.push((name, vec![place])),
        }
    }

    fn is_inside(&mut self, table: &'static Table) -> bool {
        // A table that leads back to itself counts as a holder, which costs only time.
        if let Some(&known) = self.holders.get(&address(table)) {
            return known;
        }
        self.holders.insert(address(table), true);
        let is_inside = self.is_in_any(&mut table.def.fields.iter());
        self.holders.insert(address(table), is_inside);
        is_inside
    }

    /// Looks at each field, since a later one may show that the struct is a case.
    fn is_in_any(&mut self, fields: &mut dyn Iterator<Item = &Field>) -> bool {
        fields.filter(|field| self.is_in(field)).count() > 0
    }

    fn is_in(&mut self, field: &Field) -> bool {
        match field.kind {
            Kind::Container(table) | Kind::List(table, _) => {
                std::ptr::eq(table.get(), self.sought) || self.is_inside(table.get())
            }
            Kind::Case(table) => {
                self.is_case |= std::ptr::eq(table.get(), self.sought);
                self.is_inside(table.get())
            }
            Kind::Choice(cases) => {
                self.is_in_any(&mut cases.get().iter().flat_map(|case| &case.content))
            }
            _ => false,
        }
    }
}

fn address(table: &Table) -> usize {
    std::ptr::from_ref(table).addr()
}
