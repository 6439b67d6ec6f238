//! Schema mount (RFC 8528): which set is mounted where, and the table that has both.

use std::collections::BTreeMap;
use std::sync::{PoisonError, RwLock};

use super::{Case, Field, Kind, Link, Rules, Schema, Table, leak};
use crate::model::value::Text;

/// The set whose top-level nodes stand at one instance of a mount point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mount {
    pub(crate) schema: &'static Schema,
    /// The user declared this mount. Otherwise the set was chosen only because it has nodes with
    /// these names, so its rules may not be the device's.
    pub(crate) is_declared: bool,
}

/// What a user says is mounted at the points with one label.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub(crate) module: Text,
    pub(crate) label: Text,
    pub(crate) schema: &'static Schema,
}

/// What makes the table of a mount point one with mounted members after its own.
///
/// To a layout, those are in the only case of one more choice, which `extra` holds.
pub(crate) struct Extension {
    pub(crate) point: &'static Table,
    pub(crate) mount: Mount,
    pub(super) choice: Field,
}

impl Mount {
    /// `None` for a set without a datastore.
    pub(crate) fn new(schema: &'static Schema, is_declared: bool) -> Option<Self> {
        schema.datastore_table().map(|_| Self {
            schema,
            is_declared,
        })
    }

    /// The last of `declarations` that is about the mount point `table`.
    pub(crate) fn declared(declarations: &[Declaration], table: &Table) -> Option<Self> {
        let (label, module) = table.def.mount_point.zip(table.def.module)?;
        let found = declarations.iter().rfind(|declared| {
            declared.module == module.name && (label.is_empty() || declared.label == label)
        });
        Self::new(found?.schema, true)
    }

    /// The table of the mounted top-level nodes.
    pub(crate) fn top(self) -> &'static Table {
        (self.schema.datastore_table()).expect("a mounted set has a datastore")
    }

    pub(crate) fn has_schema_of(self, other: Self) -> bool {
        std::ptr::eq(self.schema, other.schema)
    }

    /// The table of `point` with these nodes as further members. Each is made once.
    pub(crate) fn at(self, point: &'static Table) -> &'static Table {
        static MADE: RwLock<BTreeMap<(usize, usize, bool), &Table>> = RwLock::new(BTreeMap::new());
        let point = point.without_mount();
        let key = (
            std::ptr::from_ref(point).addr(),
            std::ptr::from_ref(self.schema).addr(),
            self.is_declared,
        );
        if let Some(table) = (MADE.read().unwrap_or_else(PoisonError::into_inner)).get(&key) {
            return table;
        }
        let mut made = MADE.write().unwrap_or_else(PoisonError::into_inner);
        made.entry(key)
            .or_insert_with(|| leak(Table::extended(leak(self.extension(point)))))
    }

    fn extension(self, point: &'static Table) -> Extension {
        const NAME: &str = "mounted";
        static ALWAYS_CHOSEN: Rules = Rules {
            default: &[NAME],
            ..Rules::NONE
        };
        let module = point.def.module.expect("a mount point is in a module");
        let field = |kind, rules| Field {
            name: NAME,
            module,
            kind,
            rules,
        };
        let case = Case {
            name: NAME,
            module,
            when: &[],
            if_feature: false,
            content: Some(field(Kind::Case(Link::to(self.top())), &Rules::NONE)),
        };
        Extension {
            point,
            mount: self,
            choice: field(Kind::Choice(Link::to(&leak([case])[..])), &ALWAYS_CHOSEN),
        }
    }
}
