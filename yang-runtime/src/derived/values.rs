//! The impls of all value types, and of typedefs.

/// What every value type has; `@by_value` adds equality and hashing by the YANG value.
#[doc(hidden)]
#[macro_export]
macro_rules! __value_impls {
    ($name:ident) => {
        impl __yang::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut __yang::fmt::Formatter<'_>) -> __yang::fmt::Result {
                __yang::display_value(self, f)
            }
        }

        impl ::core::str::FromStr for $name {
            type Err = $crate::Error;

            #[inline]
            fn from_str(text: &str) -> $crate::Result<Self> {
                __yang::from_text(text)
            }
        }

        $crate::__serde_impls!($name serialize_value deserialize_value);
    };
    (@by_value $name:ident) => {
        $crate::__eq_impls!($name, |self, other| __yang::same_value(self, other));
        $crate::__value_impls!(@hash $name, |self, state| __yang::hash_value(self, state));
    };
    (@hash $name:ident, |$self:ident, $state:ident| $hash:expr) => {
        #[automatically_derived]
        impl ::core::hash::Hash for $name {
            fn hash<__H: ::core::hash::Hasher>(&$self, $state: &mut __H) {
                $hash
            }
        }
    };
    (@ordered_by $name:ident, |$value:ident| $key:expr) => {
        #[automatically_derived]
        impl ::core::cmp::PartialOrd for $name {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> __yang::Option<::core::cmp::Ordering> {
                __yang::Some(::core::cmp::Ord::cmp(self, other))
            }
        }

        #[automatically_derived]
        impl ::core::cmp::Ord for $name {
            #[inline]
            fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
                ::core::cmp::Ord::cmp({ let $value = self; $key }, { let $value = other; $key })
            }
        }
    };
}

/// A typedef, given the block that describes it. The rules with `@` add what only some have.
#[doc(hidden)]
#[macro_export]
macro_rules! __typedef_impls {
    ($name:ident $text:tt $description:tt $inner:ty) => {
        impl __yang::LeafValue for $name {
            const MEMBERS: usize = <$inner as __yang::LeafValue>::MEMBERS;

            fn describe() -> &'static __yang::Type $description

            #[inline]
            fn blank() -> Self {
                Self(<$inner as __yang::LeafValue>::blank())
            }

            #[inline]
            fn scalar_ref(&self) -> __yang::ScalarRef<'_> {
                <$inner as __yang::LeafValue>::scalar_ref(&self.0)
            }

            #[inline]
            fn from_scalar(scalar: __yang::Scalar<'_>, first: usize) -> __yang::Option<Self> {
                match <$inner as __yang::LeafValue>::from_scalar(scalar, first) {
                    __yang::Some(inner) => __yang::Some(Self(inner)),
                    __yang::None => __yang::None,
                }
            }
        }

        #[allow(dead_code)]
        impl $name {
            /// The value without the typedef's restrictions.
            #[inline]
            pub fn into_inner(self) -> $inner {
                self.0
            }
        }

        impl ::core::ops::Deref for $name {
            type Target = $inner;

            #[inline]
            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        $crate::__debug_impl!($name, |self, f| __yang::debug_tuple($text, &__yang::LeafValue::to_scalar(self).value, f));

        $crate::__typedef_impls!(@try_from $name, |inner: $inner| {
            __yang::checked(<$inner as __yang::LeafValue>::to_scalar(&inner))
        });
        $crate::__typedef_impls!(@try_from $name, |text: &str| __yang::from_text(text));
        $crate::__value_impls!($name);
        $crate::__value_impls!(@by_value $name);
    };
    (@try_from $name:ty, |$value:ident: $from:ty| $convert:expr) => {
        impl ::core::convert::TryFrom<$from> for $name {
            type Error = $crate::Error;

            #[inline]
            fn try_from($value: $from) -> $crate::Result<Self> {
                $convert
            }
        }
    };
    (@ordered $name:ident) => {
        $crate::__value_impls!(@ordered_by $name, |value| &value.0);
    };
    (@number $name:ident $inner:ty) => {
        $crate::__typedef_impls!(@ordered $name);

        impl ::core::convert::From<$name> for $inner {
            #[inline]
            fn from(value: $name) -> Self {
                value.0
            }
        }
    };
    (@text $name:ident) => {
        $crate::__typedef_impls!(@ordered $name);
        $crate::__typedef_impls!(@try_from $name, |text: __yang::String| __yang::from_text(&text));

        #[allow(dead_code)]
        impl $name {
            /// The text, in its canonical form.
            #[inline]
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl ::core::convert::AsRef<str> for $name {
            #[inline]
            fn as_ref(&self) -> &str {
                &self.0
            }
        }

        impl ::core::cmp::PartialEq<str> for $name {
            #[inline]
            fn eq(&self, other: &str) -> bool {
                self.as_str() == other
            }
        }

        impl ::core::cmp::PartialEq<&str> for $name {
            #[inline]
            fn eq(&self, other: &&str) -> bool {
                self.as_str() == *other
            }
        }
    };
    (@base $name:ident $inner:ty, $base:ty) => {
        impl ::core::convert::From<$name> for $base {
            #[inline]
            fn from(value: $name) -> Self {
                <$base as __yang::TypedefOf<$inner>>::widen(&value.0)
            }
        }
    };
}

/// Conversions to and from an address type of `std::net`, of which a type takes `any` or `some`.
#[doc(hidden)]
#[macro_export]
macro_rules! __address_impls {
    (any $name:ident $address:ident) => {
        $crate::__address_impls!(@to $name $address);

        impl ::core::convert::From<::core::net::$address> for $name {
            #[inline]
            fn from(address: ::core::net::$address) -> Self {
                __yang::from_any_address(&address)
            }
        }
    };
    (some $name:ident $address:ident) => {
        $crate::__address_impls!(@to $name $address);
        $crate::__typedef_impls!(@try_from $name, |address: ::core::net::$address| {
            __yang::from_address(&address)
        });
    };
    (@to $name:ident $address:ident) => {
        $crate::__typedef_impls!(@try_from ::core::net::$address, |value: &$name| {
            __yang::to_address(&__yang::LeafValue::to_scalar(value), "IP")
        });
        $crate::__typedef_impls!(@try_from ::core::net::$address, |value: $name| {
            __yang::to_address(&__yang::LeafValue::to_scalar(&value), "IP")
        });
    };
}
