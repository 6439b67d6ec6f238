//! Tables as the derive writes them, unpacked on first use.
//!
//! Written as struct literals, tables are slow to check and to evaluate, while a string costs the
//! compiler next to nothing. So all that is text or a number stands in one string, as a run
//! of `key:length:value`, and a value that is a [`Part`] is its index in an array. Keys come in the
//! order in which they are read here, and one is left out where it has nothing to say.

use std::str::FromStr;
use std::sync::OnceLock;

use crate::model::schema::{
    Ancestor, Base, Case, DocumentKind, Expression, Field, Kind, Link, Module, Must, Placement,
    Restriction, Restrictions, Rules, Table, TableDef, Type, When, leak,
};
use crate::model::tree::Node;
use crate::model::value::Format;

/// A table, a value type or the cases of a choice.
pub struct Packed<T> {
    source: Unpacker,
    unpacked: OnceLock<Box<T>>,
}

/// What a table refers to that a string cannot hold.
#[derive(Clone, Copy)]
pub enum Part {
    Module(&'static Module),
    Kind(Kind),
    Container(fn() -> &'static Table),
    Type(fn() -> &'static Type),
    Blank(fn() -> Box<dyn Node>),
    Document(DocumentKind),
    Format(Format),
}

/// The cases of a choice.
pub type Cases = Vec<Case>;

/// What can be packed.
pub trait Unpack {
    fn unpack(source: &mut Unpacker) -> Self;
}

impl<T: Unpack> Packed<T> {
    pub const fn new(text: &'static str, parts: &'static [Part]) -> Self {
        Self {
            source: Unpacker { text, parts },
            unpacked: OnceLock::new(),
        }
    }

    #[inline]
    pub fn get(&self) -> &T {
        match self.unpacked.get() {
            Some(unpacked) => unpacked,
            None => self.unpack(),
        }
    }

    #[cold]
    #[inline(never)]
    fn unpack(&self) -> &T {
        self.unpacked.get_or_init(|| {
            let mut source = self.source;
            let unpacked = Box::new(T::unpack(&mut source));
            assert!(source.text.is_empty(), "{MISMATCH}: {}", source.text);
            unpacked
        })
    }
}

const MISMATCH: &str = "yang-derive and yang-runtime disagree on the form of a table";

/// The part of this variant that the next key names, if that key is `$key`.
macro_rules! part {
    ($source:ident, $key:expr, $variant:ident) => {
        $source.part($key).map(|part| match part {
            Part::$variant(value) => value,
            _ => unreachable!("{MISMATCH}"),
        })
    };
}

impl Unpack for Table {
    fn unpack(source: &mut Unpacker) -> Self {
        let module = part!(source, "module", Module);
        Table::new(TableDef {
            module,
            name: source.text("struct").expect(MISMATCH),
            keys: source.all(|source| source.number("key")),
            unique: source.all(|source| source.text("unique")),
            must: source.all(Unpacker::must),
            mount_point: source.text("mount_point"),
            placement: source.placement().map(leak),
            fields: source.all(|source| source.field(module)),
            blank: part!(source, "blank", Blank),
        })
    }
}

impl Unpack for Cases {
    fn unpack(source: &mut Unpacker) -> Self {
        let module = part!(source, "module", Module);
        let case = || {
            Some(Case {
                name: source.text("case")?,
                module: source.module_or(module),
                when: source.all(Unpacker::when),
                if_feature: source.flag("if_feature"),
                content: source.field(module),
            })
        };
        std::iter::from_fn(case).collect()
    }
}

impl Unpack for Type {
    fn unpack(source: &mut Unpacker) -> Self {
        let (typedef, parent) = (source.text("typedef"), source.ty("base"));
        let union =
            Base::Union(source.all(|source| Some((source.ty("member")?, source.restrictions()))));
        let base = match (typedef, parent) {
            (Some(name), Some(parent)) => Base::Derived(name, parent),
            (Some(name), None) => {
                let unnamed = Box::leak(Box::new(Type::new(union, &Restrictions::NONE)));
                Base::Derived(name, Link::to(unnamed))
            }
            (None, _) => union,
        };
        Type::new(base, source.restrictions())
    }
}

/// What is still to be read. A method that gives `None` has read nothing.
#[derive(Clone, Copy)]
pub struct Unpacker {
    text: &'static str,
    parts: &'static [Part],
}

impl Unpacker {
    fn text(&mut self, key: &str) -> Option<&'static str> {
        let entry = self.text.strip_prefix(key)?.strip_prefix(':')?;
        let (length, rest) = entry.split_once(':')?;
        let (value, rest) = rest.split_at_checked(length.parse().ok()?)?;
        self.text = rest;
        Some(value)
    }

    fn flag(&mut self, key: &str) -> bool {
        self.text(key).is_some()
    }

    fn number<N: FromStr>(&mut self, key: &str) -> Option<N> {
        Some(self.text(key)?.parse().ok().expect(MISMATCH))
    }

    fn part(&mut self, key: &str) -> Option<Part> {
        Some(self.parts[self.number::<usize>(key)?])
    }

    fn ty(&mut self, key: &str) -> Option<Link<Type>> {
        part!(self, key, Type).map(Link::Derived)
    }

    fn module_or(&mut self, inherited: Option<&'static Module>) -> &'static Module {
        part!(self, "module", Module).or(inherited).expect(MISMATCH)
    }

    fn all<T>(&mut self, mut read: impl FnMut(&mut Self) -> Option<T>) -> &'static [T] {
        let mut items = Vec::new();
        while let Some(item) = read(self) {
            items.push(item);
        }
        items.leak()
    }

    fn placement(&mut self) -> Option<Placement> {
        Some(Placement {
            kind: part!(self, "document", Document)?,
            name: self.text("name")?,
            ancestors: self.all(|source| {
                Some(Ancestor {
                    name: source.text("ancestor")?,
                    module: source.module_or(None),
                    list: source.flag("list"),
                })
            }),
        })
    }

    fn field(&mut self, inherited: Option<&'static Module>) -> Option<Field> {
        Some(Field {
            name: self.text("field")?,
            module: self.module_or(inherited),
            kind: match self.part("kind") {
                Some(Part::Kind(kind)) => kind,
                Some(Part::Container(table)) => Kind::Container(Link::Derived(table)),
                _ => unreachable!("{MISMATCH}"),
            },
            rules: self.rules(),
        })
    }

    fn rules(&mut self) -> &'static Rules {
        let before = self.text.len();
        let rules = Rules {
            plain: self.flag("plain"),
            state: self.flag("state"),
            mandatory: self.flag("mandatory"),
            if_feature: self.flag("if_feature"),
            presence: self.flag("presence"),
            ordered_by_user: self.flag("ordered_by_user"),
            min_elements: self.number("min_elements").unwrap_or(0),
            max_elements: self.number("max_elements"),
            default: self.all(|source| source.text("default")),
            units: self.text("units"),
            when: self.all(Self::when),
            must: self.all(Self::must),
            typed_by: self.text("typed_by"),
            grouping_of: part!(self, "grouping_of", Module),
            ancestor: self.number("of"),
            restrictions: self.restrictions(),
        };
        match self.text.len() == before {
            true => &Rules::NONE,
            false => leak(rules),
        }
    }

    fn restrictions(&mut self) -> &'static Restrictions {
        let before = self.text.len();
        let restrictions = Restrictions {
            format: part!(self, "format", Format),
            range: self.restriction("range"),
            length: self.restriction("length"),
            pattern: self.restriction("pattern"),
            leafref: self.expression("leafref"),
            require_instance: self.flag("require_instance"),
            offset_required: self.flag("offset_required"),
        };
        match self.text.len() == before {
            true => &Restrictions::NONE,
            false => leak(restrictions),
        }
    }

    fn restriction(&mut self, key: &str) -> &'static [Restriction] {
        self.all(|source| {
            Some(Restriction {
                value: source.text(key)?,
                invert: source.flag("invert"),
                message: source.text("message"),
                app_tag: source.text("app_tag"),
            })
        })
    }

    fn must(&mut self) -> Option<Must> {
        Some(Must {
            xpath: self.expression("must")?,
            message: self.text("message"),
            app_tag: self.text("app_tag"),
        })
    }

    fn when(&mut self) -> Option<When> {
        Some(When {
            xpath: self.expression("when")?,
            parent: self.flag("parent"),
        })
    }

    fn expression(&mut self, key: &str) -> Option<Expression> {
        Some(Expression {
            text: self.text(key)?,
            prefixes: self.all(|source| Some((source.text("prefix")?, source.text("means")?))),
        })
    }
}
