//! The impls of enumerations, bits and identity enums.

/// What enumerations and bits share, from each variant's index, Rust name, YANG name and number.
#[doc(hidden)]
#[macro_export]
macro_rules! __numbered_impls {
    ($name:ident $names:tt $($index:tt $variant:ident $text:tt $number:literal)*) => {
        static __VARIANTS: &[__yang::Variant] =
            &[$(__yang::Variant { name: $text, value: $number, index: $index }),*];

        fn __index(variant: &$name) -> usize {
            match variant { $($name::$variant => $index,)* }
        }

        fn __from_index(index: usize) -> __yang::Option<$name> {
            __yang::Some(match index { $($index => $name::$variant,)* _ => return __yang::None })
        }

        #[allow(dead_code)]
        impl $name {
            /// The name in YANG.
            #[inline]
            pub fn name(&self) -> &'static str {
                __VARIANTS[__index(self)].name
            }
        }

        $crate::__debug_impl!($name, |self, f| __yang::debug_nth($names, __index(self), f));

        $crate::__eq_impls!($name, |self, other| __index(self) == __index(other));
        $crate::__value_impls!(@hash $name, |self, state| ::core::hash::Hasher::write_usize(state, __index(self)));
        $crate::__value_impls!(@ordered_by $name, |variant| &__VARIANTS[__index(variant)].value);
    };
}

/// An enumeration, given the items of `__numbered_impls`.
#[doc(hidden)]
#[macro_export]
macro_rules! __enumeration_impls {
    ($name:ident) => {
        static __TYPE: __yang::Type = __yang::Type::new(
            __yang::Base::Builtin(__yang::Builtin::Enumeration(__VARIANTS)),
            &__yang::Restrictions::NONE,
        );

        impl __yang::LeafValue for $name {
            fn describe() -> &'static __yang::Type {
                &__TYPE
            }

            #[inline]
            fn blank() -> Self {
                match __from_index(0) {
                    __yang::Some(first) => first,
                    __yang::None => __yang::no_such_variant(),
                }
            }

            #[inline]
            fn scalar_ref(&self) -> __yang::ScalarRef<'_> {
                __yang::ScalarRef::of(__yang::ValueRef::Enum(&__VARIANTS[__index(self)]))
            }

            #[inline]
            fn from_scalar(scalar: __yang::Scalar<'_>, _: usize) -> __yang::Option<Self> {
                __from_index(__yang::variant_index(scalar))
            }
        }

        impl __yang::Enumeration for $name {}

        $crate::__value_impls!($name);
    };
}

/// An enum of bits, given the items of `__numbered_impls`.
#[doc(hidden)]
#[macro_export]
macro_rules! __bit_impls {
    ($name:ident) => {
        static __BITFIELD: __yang::Bitfield = __yang::Bitfield(__VARIANTS);
        static __TYPE: __yang::Type = __yang::bitfield_type(&__BITFIELD);

        impl __yang::Bit for $name {
            fn bitfield() -> &'static __yang::Bitfield {
                &__BITFIELD
            }

            fn describe_set() -> &'static __yang::Type {
                &__TYPE
            }

            #[inline]
            fn index(&self) -> usize {
                __index(self)
            }

            #[inline]
            fn from_index(index: usize) -> __yang::Option<Self> {
                __from_index(index)
            }
        }

        impl ::core::ops::BitOr for $name {
            type Output = $crate::Bits<Self>;

            #[inline]
            fn bitor(self, other: Self) -> $crate::Bits<Self> {
                [self, other].into()
            }
        }

        impl __yang::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut __yang::fmt::Formatter<'_>) -> __yang::fmt::Result {
                f.pad(self.name())
            }
        }

        impl ::core::str::FromStr for $name {
            type Err = $crate::Error;

            #[inline]
            fn from_str(text: &str) -> $crate::Result<Self> {
                __yang::parse_bit(text)
            }
        }
    };
}

/// An identity enum, from each listed variant's index, Rust name, YANG name and module.
#[doc(hidden)]
#[macro_export]
macro_rules! __identityref_impls {
    (
        $name:ident $names:tt $bases:tt $open:tt, $blank:expr,
        [$($index:tt $variant:ident $text:tt $module:tt)*] $($unlisted:ident)?
    ) => {
        #[allow(unused_parens)]
        static __IDENTITIES: __yang::Identities = __yang::Identities {
            bases: &$bases,
            listed: &[$(__yang::Identity { module: $module, name: $text, index: $index }),*],
            open: $open,
        };
        static __TYPE: __yang::Type = __yang::Type::new(
            __yang::Base::Builtin(__yang::Builtin::Identityref(&__IDENTITIES)),
            &__yang::Restrictions::NONE,
        );

        // An enum may list no identity at all.
        #[allow(unreachable_code, unused_variables)]
        impl __yang::LeafValue for $name {
            fn describe() -> &'static __yang::Type {
                &__TYPE
            }

            #[inline]
            fn blank() -> Self {
                $blank
            }

            fn scalar_ref(&self) -> __yang::ScalarRef<'_> {
                let index: usize = match self {
                    $(Self::$variant => $index,)*
                    $(Self::$unlisted(name) => return __yang::ScalarRef::of(__yang::ValueRef::Unlisted(name)),)?
                };
                __yang::ScalarRef::of(__yang::ValueRef::Identity(&__IDENTITIES.listed[index]))
            }

            fn from_scalar(scalar: __yang::Scalar<'_>, _: usize) -> __yang::Option<Self> {
                __yang::Some(match __yang::identity_index(scalar) {
                    $(__yang::Result::Ok($index) => Self::$variant,)*
                    $(__yang::Result::Err(__yang::Some(name)) => Self::$unlisted(name),)?
                    _ => return __yang::None,
                })
            }
        }

        impl __yang::Identityref for $name {}

        $crate::__debug_impl!($name, |self, f| __yang::debug_identity(self, $names, ::core::stringify!($($unlisted)?), f));

        $crate::__value_impls!($name);
        $crate::__value_impls!(@by_value $name);
    };
}
