//! A leaf's type with its typedefs and unions flattened, ready to check values.

use std::sync::{Arc, LazyLock};

use super::bounds::Bounds;
use super::patterns::PatternRule;
use super::{
    Characters, Format, Refused, Reject, Scalar, ScalarRef, Value, ValueRef, illegal_character,
};
use crate::Result;
use crate::model::name_index::NameIndex;
use crate::model::schema::{Base, Builtin, Expression, Restrictions, Type};

/// An interval that holds nothing.
const NO_NUMBER: (i128, i128) = (1, 0);

/// The type of one leaf.
#[derive(Clone)]
pub(crate) struct LeafType {
    /// One, or a union's members in order. [`Scalar::member`] is an index into it.
    pub(crate) alternatives: Vec<Alternative>,
    pub(crate) is_union: bool,
    /// The Rust type can hold values that this refuses, so writers and validation check it.
    pub(crate) needs_check: bool,
    /// The outermost typedef, for messages.
    pub(crate) typedef: Option<&'static str>,
}

/// A built-in type with the restrictions of all levels above it.
#[derive(Clone)]
pub(crate) struct Alternative {
    pub(crate) builtin: Builtin,
    /// In a union: the outermost typedef of the member.
    pub(crate) typedef: Option<&'static str>,
    pub(crate) leafref: Option<&'static Expression>,
    pub(crate) require_instance: bool,
    pub(super) format: Option<Format>,
    ranges: Vec<Bounds>,
    lengths: Vec<Bounds>,
    patterns: Vec<PatternRule>,
    offset_required: bool,
    /// Bounds between which every number is a value, in units of its last digit. The widest, if
    /// there are several.
    pub(super) interval: (i128, i128),
    /// It has no length, pattern or canonical form.
    is_free: bool,
    pub(super) names: Arc<Names>,
}

/// The names of an enumeration, of bits or of identities.
#[derive(Default)]
pub(super) struct Names {
    local: NameIndex,
    /// Identities as `module:name`.
    pub(super) qualified: NameIndex,
}

impl Names {
    fn of(builtin: Builtin) -> Arc<Self> {
        static NONE: LazyLock<Arc<Names>> = LazyLock::new(Arc::default);
        let (variants, identities) = match builtin {
            Builtin::Enumeration(variants) => (variants, &[][..]),
            Builtin::Bits(bits) => (bits.0, &[][..]),
            Builtin::Identityref(all) => (&[][..], all.listed),
            _ => return NONE.clone(),
        };
        let local = variants.iter().map(|variant| variant.name);
        let qualified = identities
            .iter()
            .map(|own| [own.module.name, own.name].join(":"));
        Arc::new(Self {
            local: NameIndex::of(local.chain(identities.iter().map(|own| own.name))),
            qualified: NameIndex::of(qualified),
        })
    }
}

impl LeafType {
    /// The type of a field that adds `restrictions` to `ty`.
    pub(crate) fn new(ty: &'static Type, restrictions: &'static Restrictions) -> Self {
        let mut leaf = ty.compiled().clone().restricted(restrictions, None);
        leaf.needs_check |= restrictions.narrow();
        leaf
    }

    pub(crate) fn compile(ty: &'static Type) -> Self {
        let unrestricted = |alternatives, is_union, needs_check| Self {
            alternatives,
            is_union,
            needs_check,
            typedef: None,
        };
        let base = match ty.base {
            Base::Builtin(builtin) => unrestricted(vec![Alternative::new(builtin)], false, false),
            Base::Derived(name, base) => Self {
                typedef: Some(name),
                ..base.get().compiled().clone()
            },
            Base::Union(members) => {
                let members: Vec<_> = members
                    .iter()
                    .map(|(ty, own)| Self::new(ty.get(), own))
                    .collect();
                let needs_check = members.iter().any(|member| member.needs_check);
                let flat = members.into_iter().flat_map(|mut member| {
                    if !member.is_union {
                        member.alternatives[0].typedef = member.typedef;
                    }
                    member.alternatives
                });
                unrestricted(flat.collect(), true, needs_check)
            }
        };
        let typedef = base.typedef;
        base.restricted(ty.restrictions, typedef)
    }

    /// With the `restrictions` of this `typedef`, or of a leaf or a union's member.
    fn restricted(
        mut self,
        restrictions: &'static Restrictions,
        typedef: Option<&'static str>,
    ) -> Self {
        for alternative in &mut self.alternatives {
            alternative.restrict(restrictions, typedef);
        }
        self
    }

    /// Whether [`check`](Self::check) would pass, but for the characters of a string, which a
    /// writer checks as it copies them.
    #[inline]
    pub(crate) fn admits(&self, scalar: &ScalarRef<'_>) -> bool {
        let own = &self.alternatives[scalar.member];
        let number = match scalar.value {
            ValueRef::Int(number) | ValueRef::Int64(number) => number.into(),
            ValueRef::Uint64(number) => number.into(),
            ValueRef::Decimal(number) => number.units.into(),
            ValueRef::Bool(_) | ValueRef::Enum(_) | ValueRef::Identity(_) => return true,
            ValueRef::String(text) => return own.admits_text(text),
            ValueRef::Time(text) if own.is_free => {
                return !own.offset_required || super::time::has_offset(text);
            }
            _ => return own.admits_other(scalar),
        };
        (own.interval.0..=own.interval.1).contains(&number) || own.admits_other(scalar)
    }

    /// Checks a value that a program made.
    pub(crate) fn check(&self, scalar: &Scalar<'_>) -> Result<()> {
        let checked = self.alternatives[scalar.member].check(&scalar.value);
        checked.map_err(|reject| {
            let shown = &format!("{:?}", scalar.value);
            reject.explain(Refused { shown, text: None }, self)
        })
    }

    /// The first alternative that `read` accepts.
    #[inline]
    pub(crate) fn first<'v>(
        &self,
        mut read: impl FnMut(&Alternative) -> Result<Value<'v>, Reject>,
    ) -> Result<Scalar<'v>, Reject> {
        if let [only] = self.alternatives.as_slice() {
            return read(only).map(Scalar::from);
        }
        let mut attempts = self.alternatives.iter().enumerate();
        let accepted = attempts.find_map(|(member, alternative)| {
            let value = read(alternative).ok()?;
            Some(Scalar { value, member })
        });
        // Trying again keeps the reasons off the path that succeeds.
        accepted.ok_or_else(|| {
            let reasons = self
                .alternatives
                .iter()
                .filter_map(|alternative| read(alternative).err());
            Reject::Union(reasons.collect())
        })
    }
}

impl Alternative {
    fn new(builtin: Builtin) -> Self {
        let interval = match builtin {
            Builtin::Decimal64(_) => Builtin::Int64.bounds(),
            _ => builtin.bounds(),
        };
        Self {
            builtin,
            typedef: None,
            leafref: None,
            require_instance: false,
            format: None,
            ranges: Vec::new(),
            lengths: Vec::new(),
            patterns: Vec::new(),
            offset_required: false,
            interval: interval.unwrap_or(NO_NUMBER),
            is_free: true,
            names: Names::of(builtin),
        }
    }

    fn restrict(&mut self, with: &'static Restrictions, typedef: Option<&'static str>) {
        let digits = match self.builtin {
            Builtin::Decimal64(digits) => digits,
            _ => 0,
        };
        for rule in with.range {
            let range = Bounds::new(rule, digits);
            let (low, high) = range.widest().unwrap_or(NO_NUMBER);
            self.interval = (low.max(self.interval.0), high.min(self.interval.1));
            self.ranges.push(range);
        }
        (self.lengths).extend(with.length.iter().map(|rule| Bounds::new(rule, 0)));
        (self.patterns).extend(
            with.pattern
                .iter()
                .map(|rule| PatternRule::new(rule, typedef)),
        );
        self.format = with.format.or(self.format);
        self.is_free = self.lengths.is_empty() && self.patterns.is_empty() && self.format.is_none();
        self.offset_required |= with.offset_required;
        if with.leafref.is_some() {
            self.leafref = with.leafref.as_ref();
            self.require_instance = with.require_instance;
        } else {
            self.require_instance |= with.require_instance;
        }
    }

    /// The names of the typedefs whose patterns it has.
    pub(crate) fn typedefs_with_pattern(&self) -> impl Iterator<Item = &'static str> {
        self.patterns.iter().filter_map(|pattern| pattern.typedef)
    }

    #[inline]
    pub(super) fn takes_any_string(&self) -> bool {
        self.is_free
    }

    /// One of `items`, which are the type's own names, that has `name` and passes `test`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find<T>(
        &self,
        items: &'static [T],
        name: &str,
        test: impl Fn(&T) -> bool,
    ) -> Option<&'static T> {
        let found = self
            .names
            .local
            .find(name.as_bytes(), |at| test(&items[at]));
        found.map(|at| &items[at])
    }

    #[inline(never)]
    fn admits_text(&self, text: &str) -> bool {
        self.check_text(text, false).is_ok()
    }

    #[inline(never)]
    fn admits_other(&self, scalar: &ScalarRef<'_>) -> bool {
        self.check(&scalar.value.to_value()).is_ok()
    }

    /// Checks the restrictions on a value of the right built-in type.
    #[inline]
    pub(crate) fn check(&self, value: &Value<'_>) -> Result<(), Reject> {
        match value {
            Value::Int(number) | Value::Int64(number) => self.check_range((*number).into()),
            Value::Uint64(number) => self.check_range((*number).into()),
            Value::Decimal(number) => self.check_range(number.units.into()),
            Value::String(text) => self.check_string(text, Characters::Unchecked),
            Value::Time(text) if self.offset_required && !super::time::has_offset(text) => {
                Err(Reject::Because("it has no time zone offset"))
            }
            Value::Time(text) => self.check_text(text, true),
            Value::XPath(xpath) if !(self.lengths.is_empty() && self.patterns.is_empty()) => {
                self.check_text(&xpath.to_string(), false)
            }
            Value::Binary(bytes) => self.check_length(bytes.len()),
            _ => Ok(()),
        }
    }

    #[inline]
    pub(crate) fn check_range(&self, number: i128) -> Result<(), Reject> {
        match (self.interval.0..=self.interval.1).contains(&number) {
            true => Ok(()),
            false => self.check_each_range(number),
        }
    }

    #[inline(never)]
    fn check_each_range(&self, number: i128) -> Result<(), Reject> {
        if let Some((low, high)) = self.builtin.bounds()
            && !(low..=high).contains(&number)
        {
            return Err(Reject::OutOfBounds(low as i64, high as u64));
        }
        match self.ranges.iter().find(|range| !range.contains(number)) {
            Some(range) => Err(Reject::Range(range.rule)),
            None => Ok(()),
        }
    }

    #[inline]
    pub(crate) fn check_length(&self, length: usize) -> Result<(), Reject> {
        let mut all = self.lengths.iter();
        match all.find(|bounds| !bounds.contains(length as i128)) {
            Some(lengths) => Err(Reject::Length(lengths.rule, length)),
            None => Ok(()),
        }
    }

    pub(super) fn check_string(&self, text: &str, characters: Characters) -> Result<(), Reject> {
        if characters == Characters::Unchecked
            && let Some(character) = illegal_character(text)
        {
            return Err(Reject::Character(character));
        }
        self.check_text(text, characters == Characters::Ascii)
    }

    /// Checks an address in the plain form of `format`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn check_address(&self, text: &str, format: Format) -> Result<(), Reject> {
        self.check_length(text.len())?;
        for pattern in &self.patterns {
            if !pattern.follows_from(format) {
                pattern.check(text, true)?;
            }
        }
        Ok(())
    }

    /// `is_ascii` may be false for any text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check_text(&self, text: &str, is_ascii: bool) -> Result<(), Reject> {
        // A character has one to four bytes, which mostly settles it without counting them.
        let surely_holds = |bounds: &Bounds| bounds.spans(text.len().div_ceil(4), text.len());
        if !self.lengths.iter().all(surely_holds) {
            self.check_length(if is_ascii {
                text.len()
            } else {
                text.chars().count()
            })?;
        }
        for pattern in &self.patterns {
            pattern.check(text, is_ascii)?;
        }
        Ok(())
    }
}
