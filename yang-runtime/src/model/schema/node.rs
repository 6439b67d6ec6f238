//! What the derive, or a loader, says of a struct or choice.

use super::Extension;
use super::Type;
use super::{Layout, Link, Module, Placement, Restrictions};
use crate::model::tree::{Dynamic, Entries, Node, Storage};
use crate::model::type_erased::Lazy;
use crate::xpath::Plan;

/// A struct: a container, list entry, case, message or datastore.
pub struct Table {
    pub def: TableDef,
    layout: Lazy<Layout>,
    plan: Lazy<Plan>,
    empty: Lazy<Box<dyn Node>>,
    pub(crate) loaded: Option<&'static LoadedParts>,
    /// Set if this stands for a mount point together with what is mounted there. No struct has it.
    pub(crate) extension: Option<&'static Extension>,
}

/// What only a table of a loaded schema has.
pub(crate) struct LoadedParts {
    when_empty: Link<WhenEmpty>,
    pub(crate) storage: Storage,
}

/// What a struct with nothing in it means, at any depth of containers without `presence`. A loader
/// can tell without making their tables.
#[derive(Clone, Copy)]
pub struct WhenEmpty {
    /// It may break a rule. To say so wrongly costs only time.
    pub can_be_invalid: bool,
    pub has_defaults: bool,
}

/// The plain data of a [`Table`].
#[derive(Clone, Copy)]
pub struct TableDef {
    /// The Rust name.
    pub name: &'static str,
    /// `None` for a datastore.
    pub module: Option<&'static Module>,
    pub fields: &'static [Field],
    /// Indexes into `fields`, in the order of the `key` statement.
    pub keys: &'static [usize],
    /// Each is data paths from the entry, separated by spaces.
    pub unique: &'static [&'static str],
    pub must: &'static [Must],
    /// The label, which is empty if the struct does not say it.
    pub mount_point: Option<&'static str>,
    /// Where a document other than a datastore stands on the wire.
    pub placement: Option<&'static Placement>,
    /// Makes a value whose plain fields are still to be set. `None` if it has no Rust type.
    pub blank: Option<fn() -> Box<dyn Node>>,
}

impl TableDef {
    /// Top-level nodes, with no Rust type around them.
    pub const fn top_level(name: &'static str, fields: &'static [Field]) -> Self {
        Self {
            name,
            module: None,
            fields,
            keys: &[],
            unique: &[],
            must: &[],
            mount_point: None,
            placement: None,
            blank: None,
        }
    }
}

impl Table {
    pub const fn new(def: TableDef) -> Self {
        Self {
            def,
            layout: Lazy::new(),
            plan: Lazy::new(),
            empty: Lazy::new(),
            loaded: None,
            extension: None,
        }
    }

    pub(super) fn extended(extension: &'static Extension) -> Self {
        Self {
            extension: Some(extension),
            ..Self::new(extension.point.def)
        }
    }

    /// The table that structs have. Its members have the same indexes here.
    pub(crate) fn without_mount(&'static self) -> &'static Self {
        self.extension.map_or(self, |extension| extension.point)
    }

    /// A table of a loaded schema, which stays for the life of the process.
    pub fn loaded(def: TableDef, when_empty: Link<WhenEmpty>) -> Self {
        let storage = Storage::of(def.fields);
        Self {
            loaded: Some(Box::leak(Box::new(LoadedParts {
                when_empty,
                storage,
            }))),
            ..Self::new(def)
        }
    }

    /// A value whose plain fields are still to be set.
    #[inline]
    pub(crate) fn blank(&'static self) -> Box<dyn Node> {
        self.def
            .blank
            .map_or_else(|| Box::new(Dynamic::new(self)) as _, |blank| blank())
    }

    pub(crate) fn when_empty(&'static self) -> WhenEmpty {
        self.loaded
            .map_or_else(|| self.plan().when_empty, |loaded| *loaded.when_empty.get())
    }

    #[inline]
    pub(crate) fn layout(&'static self) -> &'static Layout {
        self.layout
            .get_or_init(|| Layout::new(&self.def, self.extension))
    }

    #[inline]
    pub(crate) fn plan(&'static self) -> &'static Plan {
        self.plan.get_or_init(|| Plan::new(self))
    }

    /// What an absent container reads as.
    pub(crate) fn empty(&'static self) -> &'static dyn Node {
        &**self.empty.get_or_init(|| self.blank())
    }
}

/// A field of a struct, or the content of a case.
pub struct Field {
    pub name: &'static str,
    pub module: &'static Module,
    pub kind: Kind,
    pub rules: &'static Rules,
}

/// The kind of schema node that a field holds.
#[derive(Clone, Copy)]
pub enum Kind {
    Leaf(Link<Type>),
    LeafList(Link<Type>),
    Container(Link<Table>),
    List(Link<Table>, fn() -> Box<dyn Entries>),
    Choice(Link<[Case]>),
    /// The struct of a case with several nodes.
    Case(Link<Table>),
    AnyData,
    AnyXml,
}

/// A variant of a choice.
pub struct Case {
    pub name: &'static str,
    pub module: &'static Module,
    pub when: &'static [When],
    pub if_feature: bool,
    /// Its one node, or a [`Kind::Case`]. `None` if it has no nodes.
    pub content: Option<Field>,
}

/// What a field's attributes say. Most fields share [`Rules::NONE`].
pub struct Rules {
    /// The field is *plain*, that is, not an `Option`: a key, or a leaf that must be there.
    pub plain: bool,
    pub state: bool,
    pub mandatory: bool,
    pub if_feature: bool,
    pub presence: bool,
    pub ordered_by_user: bool,
    pub min_elements: u64,
    pub max_elements: Option<u64>,
    /// Values in RFC 7951's lexical form, or the default case.
    pub default: &'static [&'static str],
    /// Those of the leaf or leaf-list, or else of its nearest typedef.
    pub units: Option<&'static str>,
    pub when: &'static [When],
    pub must: &'static [Must],
    pub typed_by: Option<&'static str>,
    pub grouping_of: Option<&'static Module>,
    /// The field is a key of this ancestor, not a child.
    pub ancestor: Option<usize>,
    pub restrictions: &'static Restrictions,
}

impl Rules {
    pub const NONE: Self = Self {
        plain: false,
        state: false,
        mandatory: false,
        if_feature: false,
        presence: false,
        ordered_by_user: false,
        min_elements: 0,
        max_elements: None,
        default: &[],
        units: None,
        when: &[],
        must: &[],
        typed_by: None,
        grouping_of: None,
        ancestor: None,
        restrictions: &Restrictions::NONE,
    };
}

/// XPath as a module wrote it.
pub struct Expression {
    pub text: &'static str,
    /// Prefix and module name. The empty prefix gives the module of unprefixed identities.
    pub prefixes: &'static [(&'static str, &'static str)],
}

/// A `must` statement.
pub struct Must {
    pub xpath: Expression,
    pub message: Option<&'static str>,
    pub app_tag: Option<&'static str>,
}

/// A `when` statement.
pub struct When {
    pub xpath: Expression,
    /// The context is the parent data node, not the node itself.
    pub parent: bool,
}
