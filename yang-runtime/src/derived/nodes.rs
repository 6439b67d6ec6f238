//! The impls of structs and documents.

/// `PartialEq` and `Eq`.
#[doc(hidden)]
#[macro_export]
macro_rules! __eq_impls {
    ($name:ident, |$a:ident, $b:ident| $equal:expr) => {
        #[automatically_derived]
        impl ::core::cmp::PartialEq for $name {
            #[inline]
            fn eq(&self, $b: &Self) -> bool {
                let $a = self;
                $equal
            }
        }

        #[automatically_derived]
        impl ::core::cmp::Eq for $name {}
    };
}

/// `Serialize` and `Deserialize`, through two functions of the runtime.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_impls {
    ($name:ident $serialize:ident $deserialize:ident) => {
        #[automatically_derived]
        impl __yang::serde::Serialize for $name {
            fn serialize<__S: __yang::serde::Serializer>(
                &self,
                to: __S,
            ) -> __yang::Result<__S::Ok, __S::Error> {
                __yang::$serialize(self, to)
            }
        }

        #[automatically_derived]
        impl<'de> __yang::serde::Deserialize<'de> for $name {
            fn deserialize<__D: __yang::serde::Deserializer<'de>>(
                from: __D,
            ) -> __yang::Result<Self, __D::Error> {
                __yang::$deserialize(from)
            }
        }
    };
}

/// What every struct has, given `__TABLE`, the arms that reach each field of `$node`, and the
/// blank fields that come before and after `extra`.
#[doc(hidden)]
#[macro_export]
macro_rules! __struct_impls {
    ($name:ident $node:ident [$($reads:tt)*] [$($writes:tt)*] [$($calls:tt)*] [$($constants:tt)*]) => {
        fn __boxed_blank() -> __yang::Box<dyn __yang::Node> {
            __yang::Box::new(<$name as __yang::Struct>::blank())
        }

        impl __yang::Struct for $name {
            fn describe() -> &'static __yang::Table {
                &__TABLE
            }

            fn blank() -> Self {
                Self { $($calls)* extra: __yang::Default::default(), $($constants)* }
            }
        }

        impl __yang::Node for $name {
            fn table(&self) -> &'static __yang::Table {
                &__TABLE
            }

            fn field(&self, index: usize) -> __yang::Ref<'_> {
                #[allow(unused_variables)]
                let $node = self;
                match index { $($reads)* _ => __yang::Ref::Nothing }
            }

            fn field_mut(&mut self, index: usize) -> __yang::Mut<'_> {
                #[allow(unused_variables)]
                let $node = self;
                match index { $($writes)* _ => __yang::Mut::Nothing }
            }

            fn extra(&self) -> &__yang::Extra {
                &self.extra
            }

            fn extra_mut(&mut self) -> &mut __yang::Extra {
                &mut self.extra
            }
        }

        #[automatically_derived]
        impl __yang::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut __yang::fmt::Formatter<'_>) -> __yang::fmt::Result {
                __yang::debug_node(self, f)
            }
        }

        $crate::__eq_impls!($name, |a, b| __yang::nodes_equal(a, b));
    };
}

/// `Default` for a struct without plain fields.
#[doc(hidden)]
#[macro_export]
macro_rules! __default_impl {
    ($name:ident) => {
        #[automatically_derived]
        impl __yang::Default for $name {
            #[inline]
            fn default() -> Self {
                __yang::Struct::blank()
            }
        }
    };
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
        $crate::__eq_impls!($name, |a, b| __yang::roots_equal(a, b));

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
