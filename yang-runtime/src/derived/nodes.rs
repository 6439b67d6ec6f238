//! The impls of structs and documents.

/// `Debug`.
#[doc(hidden)]
#[macro_export]
macro_rules! __debug_impl {
    ($name:ident, |$self:ident, $f:ident| $print:expr) => {
        impl __yang::Debug for $name {
            #[inline]
            fn fmt(&$self, $f: &mut __yang::Formatter<'_>) -> __yang::Printed {
                $print
            }
        }
    };
}

/// `PartialEq` and `Eq`.
#[doc(hidden)]
#[macro_export]
macro_rules! __eq_impls {
    ($name:ident, |$self:ident, $other:ident| $equal:expr) => {
        #[automatically_derived]
        impl __yang::PartialEq for $name {
            #[inline]
            fn eq(&$self, $other: &Self) -> bool {
                $equal
            }
        }

        impl __yang::Eq for $name {}
    };
}

/// `Serialize` and `Deserialize`, through two functions of the runtime.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_impls {
    ($name:ident $serialize:ident $deserialize:ident) => {
        impl __yang::Serialize for $name {
            fn serialize<__S: __yang::Serializer>(
                &self,
                to: __S,
            ) -> __yang::Result<__S::Ok, __S::Error> {
                __yang::$serialize(self, to)
            }
        }

        impl<'de> __yang::Deserialize<'de> for $name {
            fn deserialize<__D: __yang::Deserializer<'de>>(
                from: __D,
            ) -> __yang::Result<Self, __D::Error> {
                __yang::$deserialize(from)
            }
        }
    };
}

/// What every struct has, given its table and its fields: the optional leaves, the containers
/// without presence, and for the others the arms that reach them and their blank values. `$others`
/// is for `__occupied`. The last three groups are empty for a struct that lacks those traits.
///
/// It spells out what the macros above would give, since each call of a macro costs the compiler
/// time and memory, and a model has thousands of structs.
#[doc(hidden)]
#[macro_export]
macro_rules! __struct_impls {
    (
        $name:ident $self:ident $table:tt
        [$($leaf_index:tt $leaf:ident [$($value:tt)*])*] [$($container_index:tt $container:ident)*]
        [$($reads:tt)*] [$($writes:tt)*] [$($calls:tt)*] [$($constants:tt)*]
        $others:tt [$($clone:ident)?] [$($default:ident)?] [$($serialize:ident $deserialize:ident)?]
    ) => {
        impl __yang::Struct for $name {
            fn describe() -> &'static __yang::Table $table

            fn blank() -> Self {
                Self {
                    $($calls)*
                    $($constants)*
                    $($leaf: __yang::None,)*
                    $($container: __yang::Container::__EMPTY,)*
                    extra: __yang::NO_EXTRA,
                }
            }
        }

        impl __yang::Node for $name {
            fn field(&$self, index: usize) -> __yang::Ref<'_> {
                match index {
                    $($leaf_index => <$($value)* as __yang::ValueField>::read_option(&$self.$leaf),)*
                    $($container_index => __yang::Boxed::read(&$self.$container.__Content),)*
                    $($reads)*
                    // It only saves time, and is slow to compile. Tests cover both ways.
                    #[cfg(any(test, not(debug_assertions)))]
                    __yang::OCCUPIED => $crate::__occupied!($self [$($leaf_index $leaf)*] [$($container_index $container)*] $others),
                    _ => __yang::Ref::Head(<Self as __yang::Struct>::describe, &$self.extra),
                }
            }

            fn field_mut(&mut $self, index: usize) -> __yang::Mut<'_> {
                match index {
                    $($leaf_index => <$($value)* as __yang::ValueField>::write_option(&mut $self.$leaf),)*
                    $($container_index => __yang::Boxed::write(&mut $self.$container.__Content),)*
                    $($writes)*
                    _ => __yang::Mut::Extra(&mut $self.extra),
                }
            }
        }

        impl __yang::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut __yang::Formatter<'_>) -> __yang::Printed {
                __yang::debug_node(self, f)
            }
        }

        #[automatically_derived]
        impl __yang::PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                __yang::nodes_equal(self, other)
            }
        }

        impl __yang::Eq for $name {}

        $(impl __yang::$clone for $name {
            #[inline]
            fn clone(&self) -> Self {
                __yang::clone_struct(self)
            }
        })?

        $(impl __yang::$default for $name {
            #[inline]
            fn default() -> Self {
                __yang::Struct::blank()
            }
        })?

        $(impl __yang::Serialize for $name {
            fn serialize<__S: __yang::Serializer>(&self, to: __S) -> __yang::Result<__S::Ok, __S::Error> {
                __yang::$serialize(self, to)
            }
        }

        impl<'de> __yang::Deserialize<'de> for $name {
            fn deserialize<__D: __yang::Deserializer<'de>>(from: __D) -> __yang::Result<Self, __D::Error> {
                __yang::$deserialize(from)
            }
        })?
    };
}

/// Which fields of a struct are set, given its optional leaves, its containers without presence,
/// and for each other field a condition that is false only if it is absent.
#[doc(hidden)]
#[macro_export]
macro_rules! __occupied {
    (
        $self:ident [$($leaf_index:tt $leaf:ident)*] [$($container_index:tt $container:ident)*]
        [$($index:tt [$($test:tt)*])*]
    ) => {{
        #[allow(unused_mut)]
        let mut fields: u64 = 0;
        $(if let __yang::Some(_) = $self.$leaf { fields |= __yang::field_bit($leaf_index) })*
        $(if let __yang::Some(_) = $self.$container.__Content.0 { fields |= __yang::field_bit($container_index) })*
        $(if $($test)* { fields |= __yang::field_bit($index) })*
        __yang::Ref::Occupied(__yang::Occupied { fields, has_exact_leaves: true, extra: &$self.extra })
    }};
}

/// `Document` for a struct, or with `@root` the part that an enum has too.
#[doc(hidden)]
#[macro_export]
macro_rules! __document_impls {
    ($name:ident, $schema:expr) => {
        $crate::__document_impls!(
            @root $name, $schema, false, __yang::Struct::blank(), [__yang::Link::Derived(<$name as __yang::Struct>::describe)]
        );

        impl __yang::Root for $name {
            fn root_table(&self) -> &'static __yang::RootTable {
                &__ROOT
            }

            fn root_body(&self) -> __yang::Body<'_> {
                __yang::Body::Node(self)
            }

            fn root_body_mut(&mut self) -> __yang::Option<&mut dyn __yang::Node> {
                __yang::Some(self)
            }
        }
    };
    (@root $name:ident, $schema:expr, $open:tt, $blank:expr, $bodies:tt) => {
        static __ROOT: __yang::RootTable = __yang::RootTable::new($schema, &$bodies, $open, __boxed_root);

        fn __boxed_root() -> __yang::Box<dyn __yang::Root> {
            __yang::Box::new(<$name as __yang::Document>::blank_root())
        }

        impl __yang::Document for $name {
            fn describe_root() -> &'static __yang::RootTable {
                &__ROOT
            }

            fn blank_root() -> Self {
                $blank
            }
        }

        $crate::__serde_impls!($name serialize_document deserialize_document);
    };
}

/// An enum of messages. A variant may hold its type in a `Box`.
#[doc(hidden)]
#[macro_export]
macro_rules! __messages_impls {
    (
        $name:ident, $schema:expr, $open:tt, $blank:expr,
        [$($index:tt $variant:ident $ty:ty,)*] $($unknown:ident)?
    ) => {
        $crate::__document_impls!(@root $name, $schema, $open, $blank, [$(<$ty as __yang::Message>::TABLE),*]);
        $crate::__eq_impls!($name, |self, other| __yang::roots_equal(self, other));

        impl __yang::Root for $name {
            fn root_table(&self) -> &'static __yang::RootTable {
                &__ROOT
            }

            fn root_body(&self) -> __yang::Body<'_> {
                match self {
                    $(Self::$variant(body) => __yang::Body::Node(<$ty as __yang::Message>::as_node(body)),)*
                    $(Self::$unknown(message) => __yang::Body::Unknown(message),)?
                }
            }

            fn root_body_mut(&mut self) -> __yang::Option<&mut dyn __yang::Node> {
                match self {
                    $(Self::$variant(body) => __yang::Some(<$ty as __yang::Message>::as_node_mut(body)),)*
                    $(Self::$unknown(_) => __yang::None,)?
                }
            }

            fn select_body(&mut self, index: usize) {
                match index {
                    $($index => *self = Self::$variant(<$ty as __yang::Message>::blank_message().into()),)*
                    _ => __yang::no_such_variant(),
                }
            }

            $(fn select_unknown(&mut self, message: $crate::AnyData) {
                *self = Self::$unknown(message);
            })?
        }

        $(impl ::core::convert::From<$ty> for $name {
            #[inline]
            fn from(message: $ty) -> Self {
                Self::$variant(message.into())
            }
        })*
    };
}
