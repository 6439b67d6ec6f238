//! A leaf's type with its typedefs and unions flattened, ready to check values.

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use foldhash::HashMap;
use smallvec::SmallVec;
use yang_syntax::pattern::{Pattern, PatternError};

use super::bounds::Bounds;
use super::{Format, Reject, Scalar, Value, illegal_character};
use crate::Result;
use crate::model::schema::{Base, Builtin, Expression, Restriction, Restrictions, Type};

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
    patterns: Vec<(&'static Compiled, &'static Restriction)>,
    offset_required: bool,
    /// The indexes of the enumeration's, bits' or identities' names, where there are many.
    by_name: Option<Arc<Indexes>>,
}

type Indexes = HashMap<&'static str, SmallVec<[usize; 1]>>;
type Compiled = std::result::Result<Pattern, PatternError>;

impl LeafType {
    /// The type of a field that adds `restrictions` to `ty`.
    pub(crate) fn new(ty: &'static Type, restrictions: &'static Restrictions) -> Self {
        let mut leaf = ty.compiled().clone().restricted(restrictions);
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
        base.restricted(ty.restrictions)
    }

    fn restricted(mut self, restrictions: &'static Restrictions) -> Self {
        for alternative in &mut self.alternatives {
            alternative.restrict(restrictions);
        }
        self
    }

    /// Checks a value that a program made.
    pub(crate) fn check(&self, scalar: &Scalar<'_>) -> Result<()> {
        let checked = self.alternatives[scalar.member].check(&scalar.value);
        checked.map_err(|reject| reject.explain(&format!("{:?}", scalar.value), self))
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
        const SEARCHED: usize = 8;
        let names: Vec<_> = match builtin {
            Builtin::Enumeration(variants) => variants.iter().map(|variant| variant.name).collect(),
            Builtin::Bits(bits) => bits.0.iter().map(|bit| bit.name).collect(),
            Builtin::Identityref(all) => all.listed.iter().map(|identity| identity.name).collect(),
            _ => Vec::new(),
        };
        let by_name = (names.len() > SEARCHED).then(|| {
            let mut by_name = HashMap::<_, SmallVec<_>>::default();
            for (index, name) in names.into_iter().enumerate() {
                by_name.entry(name).or_default().push(index);
            }
            Arc::new(by_name)
        });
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
            by_name,
        }
    }

    fn restrict(&mut self, with: &'static Restrictions) {
        let digits = match self.builtin {
            Builtin::Decimal64(digits) => digits,
            _ => 0,
        };
        (self.ranges).extend(with.range.iter().map(|rule| Bounds::new(rule, digits)));
        (self.lengths).extend(with.length.iter().map(|rule| Bounds::new(rule, 0)));
        (self.patterns).extend(with.pattern.iter().map(|rule| (shared(rule.value), rule)));
        self.format = with.format.or(self.format);
        self.offset_required |= with.offset_required;
        if with.leafref.is_some() {
            self.leafref = with.leafref.as_ref();
            self.require_instance = with.require_instance;
        } else {
            self.require_instance |= with.require_instance;
        }
    }

    pub(super) fn takes_any_string(&self) -> bool {
        self.lengths.is_empty() && self.patterns.is_empty() && self.format.is_none()
    }

    /// Whether printable ASCII is a value of this string type, in whatever form.
    #[inline]
    pub(crate) fn accepts_ascii(&self, text: &str) -> bool {
        let has_length = |bounds: &Bounds| bounds.contains(text.len() as i128);
        let has_pattern = |(pattern, rule): &(&Compiled, &Restriction)| matches!(pattern, Ok(compiled) if compiled.is_ascii_match(text) != rule.invert);
        self.lengths.iter().all(has_length) && self.patterns.iter().all(has_pattern)
    }

    /// Whether `text`, which the restrictions accept, is in its canonical form at a glance.
    #[inline]
    pub(crate) fn is_plainly_canonical(&self, text: &str) -> bool {
        self.format.is_none_or(|format| format.is_plain(text))
    }

    /// Bounds between which every number is a value of this integer type.
    pub(super) fn valid_interval(&self) -> Option<(i128, i128)> {
        let narrow = |(low, high): (i128, i128), range: &Bounds| {
            range
                .widest()
                .map(|part| (low.max(part.0), high.min(part.1)))
        };
        let interval = self.ranges.iter().try_fold(self.builtin.bounds()?, narrow);
        interval.filter(|(low, high)| low <= high)
    }

    /// The first of `items`, which are the type's own names, that has `name` and passes `test`.
    #[inline]
    pub(super) fn find<T>(
        &self,
        items: &'static [T],
        name: &str,
        test: impl Fn(&T) -> bool,
    ) -> Option<&'static T> {
        match &self.by_name {
            Some(by_name) => by_name
                .get(name)?
                .iter()
                .map(|&at| &items[at])
                .find(|item| test(item)),
            None => items.iter().find(|item| test(item)),
        }
    }

    /// Checks the restrictions on a value of the right built-in type.
    #[inline]
    pub(crate) fn check(&self, value: &Value<'_>) -> Result<(), Reject> {
        match value {
            Value::Int(number) | Value::Int64(number) => self.check_range((*number).into()),
            Value::Uint64(number) => self.check_range((*number).into()),
            Value::Decimal(number) => self.check_range(number.units.into()),
            Value::String(text) => self.check_string(text),
            Value::Time(text) if self.offset_required && !super::time::has_offset(text) => {
                Err(Reject::Because("it has no time zone offset"))
            }
            Value::Time(text) => self.check_text(text),
            Value::XPath(xpath) if !(self.lengths.is_empty() && self.patterns.is_empty()) => {
                self.check_text(&xpath.to_string())
            }
            Value::Binary(bytes) => self.check_length(bytes.len()),
            _ => Ok(()),
        }
    }

    #[inline]
    pub(super) fn check_range(&self, number: i128) -> Result<(), Reject> {
        match self.ranges.iter().find(|range| !range.contains(number)) {
            Some(range) => Err(Reject::Range(range.rule)),
            None => Ok(()),
        }
    }

    fn check_length(&self, length: usize) -> Result<(), Reject> {
        match self
            .lengths
            .iter()
            .find(|bounds| !bounds.contains(length as i128))
        {
            Some(lengths) => Err(Reject::Length(lengths.rule, length)),
            None => Ok(()),
        }
    }

    #[inline]
    pub(super) fn check_string(&self, text: &str) -> Result<(), Reject> {
        match illegal_character(text) {
            Some(character) => Err(Reject::Character(character)),
            None => self.check_text(text),
        }
    }

    #[inline]
    fn check_text(&self, text: &str) -> Result<(), Reject> {
        if !self.lengths.is_empty() {
            self.check_length(if text.is_ascii() {
                text.len()
            } else {
                text.chars().count()
            })?;
        }
        for (pattern, rule) in &self.patterns {
            match pattern {
                Ok(pattern) if pattern.is_match(text) != rule.invert => {}
                Ok(_) => return Err(Reject::Pattern(rule)),
                Err(fault) => return Err(Reject::Other(format!("its pattern is faulty: {fault}"))),
            }
        }
        Ok(())
    }
}

/// One automaton serves all leaves with that pattern. Only a table's first use takes the lock.
fn shared(text: &'static str) -> &'static Compiled {
    static PATTERNS: LazyLock<Mutex<HashMap<&str, &Compiled>>> = LazyLock::new(Mutex::default);
    let mut patterns = PATTERNS.lock().unwrap_or_else(PoisonError::into_inner);
    patterns
        .entry(text)
        .or_insert_with(|| Box::leak(Box::new(Pattern::new(text))))
}
