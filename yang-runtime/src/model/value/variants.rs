//! What the enums of enumerations and identityrefs know of their variants.
//!
//! These are traits whose methods are all provided. So they hide no method that a user has written
//! for such an enum, and are compiled only where they are called.

use std::fmt::Display;

use super::{LeafValue, Value, ValueRef, typed};
use crate::Schema;
use crate::model::schema::{Base, Builtin, Identities, Type, Variant};

/// An enum that stands for a YANG `enumeration`. Only the derive implements it.
///
/// Do not use `as` for an enum's number. That gives the place of the variant, counted from 0, and
/// not its `value` in YANG.
///
/// ```
/// use yang_runtime::{Enumeration, Yang};
///
/// #[derive(Clone, Copy, Yang)]
/// #[yang(enumeration)]
/// enum Flame {
///     #[yang(name = "low", value = 3)]
///     Low,
///     #[yang(name = "off", value = -1)]
///     Off,
/// }
///
/// assert_eq!((Flame::Low.value(), Flame::Low as i32), (3, 0));
/// assert_eq!(Flame::from_value(-1), Some(Flame::Off));
/// assert_eq!(Flame::from_value(0), None);
///
/// let menu: Vec<&str> = Flame::variants().map(|flame| flame.name()).collect();
/// assert_eq!(menu, ["low", "off"]);
/// ```
#[diagnostic::on_unimplemented(message = "`{Self}` is not an enum with `#[yang(enumeration)]`")]
pub trait Enumeration: LeafValue {
    /// All variants, in the order in which the module lists them.
    ///
    /// ```
    /// use acme::Mode;
    /// use yang_runtime::Enumeration;
    ///
    /// assert!(Mode::variants().eq([Mode::Auto, Mode::Quiet]));
    /// ```
    fn variants() -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
        let variants = variants_of(Self::describe()).iter();
        variants.map(|variant| typed(Value::Enum(variant).into()))
    }

    /// The variant that has this `value` in YANG, or `None` if none has.
    ///
    /// ```
    /// use acme::Mode;
    /// use yang_runtime::Enumeration;
    ///
    /// assert_eq!((Mode::from_value(1), Mode::from_value(2)), (Some(Mode::Quiet), None));
    /// ```
    fn from_value(value: i32) -> Option<Self> {
        let mut variants = variants_of(Self::describe()).iter();
        let found = variants.find(|variant| variant.value == i64::from(value))?;
        Some(typed(Value::Enum(found).into()))
    }

    /// The `value` in YANG, whether the module states it or leaves it to be assigned.
    ///
    /// ```
    /// use acme::Mode;
    /// use yang_runtime::Enumeration;
    ///
    /// assert_eq!(Mode::Quiet.value(), 1);
    /// ```
    fn value(&self) -> i32 {
        // The derive refuses a value that does not fit.
        variant_of(self.scalar_ref().value).value as i32
    }

    /// The name in YANG. `parse` gives the variant of a name.
    ///
    /// ```
    /// use acme::Mode;
    /// use yang_runtime::Enumeration;
    ///
    /// fn menu<E: Enumeration>() -> Vec<&'static str> {
    ///     E::variants().map(|variant| variant.name()).collect()
    /// }
    ///
    /// assert_eq!(menu::<Mode>(), ["auto", "quiet"]);
    /// ```
    fn name(&self) -> &'static str {
        variant_of(self.scalar_ref().value).name
    }
}

/// An enum that stands for a YANG `identityref`. Only the derive implements it.
///
/// An identity is named by a variant of any such enum, by a [`Name`](crate::Name), or by text of
/// the form `module:name`.
///
/// ```
/// use yang_runtime::{Identityref, Module, Name, Schema, Yang};
///
/// // The generator writes these three.
/// static STOVE: Module = Module::new("stove", "urn:stove").with_schema(|| &SCHEMA);
/// static SCHEMA: Schema = Schema::new(&[&STOVE])
///     .with_identities(&[("stove:gas", &["stove:fuel"]), ("stove:propane", &["stove:gas"])]);
///
/// #[derive(Clone, Yang)]
/// #[yang(identityref, base = "stove:fuel")]
/// enum Fuel {
///     #[yang(name = "gas", module = STOVE)]
///     Gas,
///     #[yang(name = "propane", module = STOVE)]
///     Propane,
///     #[yang(unlisted)]
///     Unlisted(Name),
/// }
///
/// assert_eq!(Vec::from_iter(Fuel::variants()), [Fuel::Gas, Fuel::Propane]);
/// assert_eq!((Fuel::Gas.module(), Fuel::Gas.name()), (Some("stove"), "gas"));
///
/// assert!(Fuel::Propane.is_derived_from(Fuel::Gas));
/// assert!(Fuel::Propane.is_derived_from("stove:fuel"));
/// assert!(!Fuel::Gas.is_derived_from(Fuel::Gas));
/// assert!(Fuel::Gas.is_derived_from_or_self(Fuel::Gas));
/// ```
#[diagnostic::on_unimplemented(message = "`{Self}` is not an enum with `#[yang(identityref)]`")]
pub trait Identityref: LeafValue {
    /// All variants but `Unlisted`. A generated enum has them ordered by module and name.
    ///
    /// ```
    /// use acme::Cooling;
    /// use yang_runtime::Identityref;
    ///
    /// assert!(Cooling::variants().eq([Cooling::Air]));
    /// ```
    fn variants() -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
        let listed = identities_of(Self::describe()).listed.iter();
        listed.map(|identity| typed(Value::Identity(identity).into()))
    }

    /// The name in YANG, without its module. `Display` gives `module:name`.
    ///
    /// ```
    /// use acme::Cooling;
    /// use yang_runtime::Identityref;
    ///
    /// assert_eq!(Cooling::Air.name(), "air");
    /// ```
    fn name(&self) -> &str {
        module_and_name(self.scalar_ref().value).1
    }

    /// The name of the module that defines the identity. `None` for an `Unlisted` one that came
    /// without it, as one in XML does whose namespace no schema has.
    ///
    /// ```
    /// use acme::Cooling;
    /// use yang_runtime::Identityref;
    ///
    /// assert_eq!(Cooling::Air.module(), Some("acme"));
    /// ```
    fn module(&self) -> Option<&str> {
        module_and_name(self.scalar_ref().value).0
    }

    /// Whether this is derived from `base`, directly or through other identities, as XPath's
    /// `derived-from()` asks. No identity is derived from itself.
    ///
    /// `base` is a variant, or text as `module:name`. With the module's prefix in the place of its
    /// name, the text names no identity and the answer is false.
    ///
    /// The answer comes from the set of modules that the enum was generated in. So it is false for
    /// a `base` that the set lacks, and for an `Unlisted` identity of another set: ask that set's
    /// [`Schema::is_derived_from`]. An enum written by hand needs
    /// [`Module::with_schema`](crate::Module::with_schema) to know more than its own bases.
    ///
    /// ```
    /// use acme::Cooling;
    /// use yang_runtime::Identityref;
    ///
    /// assert!(Cooling::Air.is_derived_from("acme:cooling"));
    /// assert!(!Cooling::Air.is_derived_from(Cooling::Air));
    /// ```
    fn is_derived_from(&self, base: impl Display) -> bool {
        is_derived(Self::describe(), self.scalar_ref().value, &base.to_string())
    }

    /// Whether this is `base`, or [is derived from](Self::is_derived_from) it.
    ///
    /// ```
    /// use acme::Cooling;
    /// use yang_runtime::Identityref;
    ///
    /// assert!(Cooling::Air.is_derived_from_or_self(Cooling::Air));
    /// ```
    fn is_derived_from_or_self(&self, base: impl Display) -> bool {
        let base = base.to_string();
        self.to_scalar().value.to_text() == base || self.is_derived_from(base)
    }
}

impl Schema {
    /// Whether `identity` is derived from `base`, directly or through other identities. Each is a
    /// variant of an [`Identityref`], or text of the form `module:name`. The answer is false if the
    /// set lacks either.
    ///
    /// ```
    /// use yang_runtime::Schema;
    ///
    /// static VENDOR: Schema = Schema::new(&[])
    ///     .with_identities(&[("stove:gas", &["stove:fuel"]), ("acme:biogas", &["stove:gas"])]);
    ///
    /// assert!(VENDOR.is_derived_from("acme:biogas", "stove:fuel"));
    /// assert!(!VENDOR.is_derived_from("stove:gas", "acme:biogas"));
    /// ```
    pub fn is_derived_from(&self, identity: impl Display, base: impl Display) -> bool {
        self.is_derived(&identity.to_string(), &base.to_string())
    }
}

const BY_DERIVE: &str = "the derive implements these traits only for enums of their kind";

fn variants_of(ty: &Type) -> &'static [Variant] {
    match ty.base {
        Base::Builtin(Builtin::Enumeration(variants)) => variants,
        _ => unreachable!("{BY_DERIVE}"),
    }
}

fn variant_of(value: ValueRef<'_>) -> &'static Variant {
    match value {
        ValueRef::Enum(variant) => variant,
        _ => unreachable!("{BY_DERIVE}"),
    }
}

fn identities_of(ty: &Type) -> &'static Identities {
    match ty.base {
        Base::Builtin(Builtin::Identityref(identities)) => identities,
        _ => unreachable!("{BY_DERIVE}"),
    }
}

fn module_and_name(value: ValueRef<'_>) -> (Option<&str>, &str) {
    match value {
        ValueRef::Identity(identity) => (Some(identity.module.name), identity.name),
        ValueRef::Unlisted(name) => (name.module(), name.name()),
        _ => unreachable!("{BY_DERIVE}"),
    }
}

fn is_derived(ty: &Type, value: ValueRef<'_>, base: &str) -> bool {
    let identities = identities_of(ty);
    let schema = match value {
        ValueRef::Identity(_) if identities.bases.contains(&base) => return true,
        ValueRef::Identity(identity) => identity.module.schema(),
        _ => (identities.listed.iter()).find_map(|identity| identity.module.schema()),
    };
    schema.is_some_and(|schema| schema.is_derived(&value.to_value().to_text(), base))
}
