//! The trait of all value types, and its implementation for Rust's own.

use super::{Scalar, ScalarRef, Value, ValueRef};
use crate::model::schema::{Builtin, Table, Type};
use crate::model::tree::LeafMut;
use crate::{Path, Result, XPath};

/// A type that a leaf can have: a built-in one, or one that derives `Yang`.
///
/// Only the derive implements it.
///
/// ```
/// use acme::Rack;
/// use yang_runtime::{Document, LeafValue, Result};
///
/// fn leaf<T: LeafValue>(rack: &Rack, path: &str) -> Result<Option<T>> {
///     rack.get_at(&path.parse()?)?.map(|value| value.to_leaf()).transpose()
/// }
///
/// assert_eq!(leaf(&acme::rack(), "/acme:rack/fan=1/duty")?, Some(40_u8));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a YANG value type",
    note = "use a built-in value type, or derive `Yang` with `typedef`, `enumeration`, `union` or `identityref`"
)]
pub trait LeafValue: Sized + Send + Sync + 'static {
    /// How many members it adds to a union.
    #[doc(hidden)]
    const MEMBERS: usize = 1;

    #[doc(hidden)]
    fn describe() -> &'static Type;

    /// A placeholder, which a reader overwrites or discards.
    #[doc(hidden)]
    fn blank() -> Self;

    #[doc(hidden)]
    fn scalar_ref(&self) -> ScalarRef<'_>;

    #[doc(hidden)]
    #[inline]
    fn to_scalar(&self) -> Scalar<'_> {
        self.scalar_ref().to_scalar()
    }

    /// Checks no restriction. `None` if the scalar is of another type. In a union, the type's own
    /// members start at `first`.
    #[doc(hidden)]
    fn from_scalar(scalar: Scalar<'_>, first: usize) -> Option<Self>;

    #[doc(hidden)]
    #[inline]
    fn option_mut(field: &mut Option<Self>) -> LeafMut<'_> {
        LeafMut::Slot(field)
    }
}

/// Converts a scalar that was read or checked as a `T`.
#[inline]
pub(crate) fn typed<T: LeafValue>(scalar: Scalar<'_>) -> T {
    match T::from_scalar(scalar, 0) {
        Some(value) => value,
        None => unreachable!("a scalar is only stored as the type that it was read as"),
    }
}

/// Parses RFC 7951's lexical form, without quotes.
pub fn from_text<T: LeafValue>(text: &str) -> Result<T> {
    T::describe().compiled().parse_alone(text).map(typed)
}

/// Makes a typedef from a value of its built-in type.
pub fn checked<T: LeafValue>(scalar: Scalar<'_>) -> Result<T> {
    if let Value::String(text) = &scalar.value {
        return from_text(text);
    }
    T::describe().compiled().check(&scalar)?;
    Ok(typed(scalar))
}

/// The defaults of the field at `index`.
///
/// # Panics
///
/// If a hand-written `default` does not fit its type. The generator checks its own.
pub fn default_values<T: LeafValue>(table: &'static Table, index: usize) -> Vec<T> {
    let field = &table.def.fields[index];
    let ty = super::LeafType::new(T::describe(), field.rules.restrictions);
    let parse = |text| match ty.parse_alone(text) {
        Ok(scalar) => typed(scalar),
        Err(error) => panic!("the default of {}: {error}", field.name),
    };
    field.rules.default.iter().copied().map(parse).collect()
}

/// Implements [`LeafValue`] for a built-in type.
macro_rules! builtin {
    ($ty:ty, $builtin:ident, $blank:expr, |$own:ident| $to:expr, $from:pat => $value:expr $(, write $write:expr)?) => {
        impl $crate::model::value::LeafValue for $ty {
            fn describe() -> &'static Type {
                static TYPE: Type = Type::builtin(Builtin::$builtin);
                &TYPE
            }

            #[inline]
            fn blank() -> Self {
                $blank
            }

            #[inline]
            fn scalar_ref(&self) -> $crate::model::value::ScalarRef<'_> {
                let $own = self;
                $crate::model::value::ScalarRef::of($to)
            }

            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn from_scalar(scalar: Scalar<'_>, _: usize) -> Option<Self> {
                match scalar.value {
                    $from => $value,
                    _ => None,
                }
            }

            $(#[inline]
            fn option_mut(field: &mut Option<Self>) -> LeafMut<'_> {
                $write(field)
            })?
        }
    };
}

pub(super) use builtin;

macro_rules! integers {
    ($($ty:ty, $builtin:ident, $variant:ident $(, $write:ident)?;)+) => {$(
        builtin!(
            $ty, $builtin, 0,
            |own| ValueRef::$variant((*own).into()),
            Value::$variant(number) => <$ty>::try_from(number).ok()
            $(, write LeafMut::$write)?
        );
    )+};
}

integers! {
    i8, Int8, Int;
    i16, Int16, Int;
    i32, Int32, Int;
    i64, Int64, Int64;
    u8, Uint8, Int;
    u16, Uint16, Int;
    u32, Uint32, Int, Uint32;
    u64, Uint64, Uint64, Uint64;
}

builtin!((), Empty, (), |_own| ValueRef::Empty, Value::Empty => Some(()));
builtin!(String, String, String::new(), |own| ValueRef::String(own), Value::String(text) => Some(text.into_owned()));
builtin!(Path, InstanceIdentifier, Path::blank(), |own| ValueRef::Path(own), Value::Path(path) => Some(path));
builtin!(XPath, XPath, XPath::blank(), |own| ValueRef::XPath(own), Value::XPath(xpath) => Some(xpath));

// A field for a leaf of type `empty` is a `bool` too, and takes `Value::Empty` as true.
builtin!(bool, Boolean, false, |own| ValueRef::Bool(*own), value @ (Value::Bool(_) | Value::Empty) => Some(!matches!(value, Value::Bool(false))));
