//! Macros that define a workload's types once for JSON and CBOR, and once for XML.
//!
//! The first two put a module's name before a member's. XML has namespaces, which are attributes
//! that the peers write and do not check.

/// Defines the items in the modules `json` and `xml`, each with its own `node!` and `identities!`.
macro_rules! in_both_forms {
    ($($item:item)*) => {
        mod json {
            #[allow(unused_imports, reason = "a workload has only some kinds of node")]
            use crate::{forms::{json_identities as identities, json_node as node}, values::*};
            #[allow(dead_code, reason = "a workload may have no union")]
            const XML: bool = false;
            $($item)*
        }
        mod xml {
            #[allow(unused_imports, reason = "a workload has only some kinds of node")]
            use crate::{forms::{xml_identities as identities, xml_node as node}, values::*};
            #[allow(dead_code, reason = "a workload may have no union")]
            const XML: bool = true;
            $($item)*
        }
    };
}

/// A struct, whose members are left out when they are absent.
///
/// `as` gives a member's name in JSON where that has a module, and the struct's element in XML where
/// it is the root. `in` gives the namespace that the element declares.
macro_rules! json_node {
    ($name:ident $(as $root:literal)? $(in $namespace:literal)? { $($field:ident $(as $qualified:literal)?: $ty:ty),* $(,)? }) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "kebab-case")]
        pub struct $name {$(
            #[serde(default, skip_serializing_if = "Member::is_absent" $(, rename = $qualified)?)]
            $field: $ty,
        )*}
    };
    ($name:ident in $namespace:literal = $ty:ty) => {
        type $name = $ty;
    };
}

macro_rules! xml_node {
    ($name:ident $(as $root:literal)? $(in $namespace:literal)? { $($field:ident $(as $qualified:literal)?: $ty:ty),* $(,)? }) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "kebab-case" $(, rename = $root)?)]
        pub struct $name {
            $(
                #[doc = $namespace]
                #[serde(rename = "@xmlns", skip_deserializing)]
                namespace: Namespace<$name>,
            )?
            $(#[serde(default, skip_serializing_if = "Member::is_absent")] $field: $ty,)*
        }
        $(impl InNamespace for $name {
            const NAMESPACE: &str = $namespace;
        })?
    };
    // A leaf of another module than its parent's.
    ($name:ident in $namespace:literal = $ty:ty) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        pub struct $name {
            #[serde(rename = "@xmlns", skip_deserializing)]
            namespace: Namespace<$name>,
            #[serde(rename = "$text")]
            value: $ty,
        }
        impl InNamespace for $name {
            const NAMESPACE: &str = $namespace;
        }
    };
}

/// An enum whose variants stand for these texts.
macro_rules! words {
    ($name:ident { $($variant:ident = $text:expr),* }) => {
        #[derive(Clone, Copy)]
        pub enum $name { $($variant),* }

        impl Word for $name {
            fn parse(text: &str) -> Option<Self> {
                $(if text == $text { return Some(Self::$variant); })*
                None
            }

            fn text(&self) -> &'static str {
                match self { $(Self::$variant => $text),* }
            }
        }
    };
}

/// An enumeration whose values count from 0. CBOR has the value, and the others the name.
macro_rules! enumeration {
    ($name:ident { $($variant:ident = $text:literal),* $(,)? }) => {
        crate::forms::words!($name { $($variant = $text),* });

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                match serializer.is_human_readable() {
                    true => serializer.serialize_str(self.text()),
                    false => serializer.serialize_u8(*self as u8),
                }
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                if deserializer.is_human_readable() {
                    return from_text(deserializer, Self::parse);
                }
                let found = [$(Self::$variant),*].get(usize::from(u8::deserialize(deserializer)?)).copied();
                found.ok_or_else(|| serde::de::Error::custom("no such value"))
            }
        }
    };
}

/// The identities of one module, given by its name, its prefix and its namespace.
macro_rules! json_identities {
    ($name:ident, $module:literal, $prefix:literal, $namespace:literal { $($variant:ident = $text:literal),* $(,)? }) => {
        crate::forms::words!($name { $($variant = concat!($module, ":", $text)),* });

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.text())
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                from_text(deserializer, Self::parse)
            }
        }
    };
}

macro_rules! xml_identities {
    ($name:ident, $module:literal, $prefix:literal, $namespace:literal { $($variant:ident = $text:literal),* $(,)? }) => {
        crate::forms::words!($name { $($variant = concat!($prefix, ":", $text)),* });

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                use serde::ser::SerializeStruct;
                let mut element = serializer.serialize_struct("identity", 2)?;
                element.serialize_field(concat!("@xmlns:", $prefix), $namespace)?;
                element.serialize_field("$text", self.text())?;
                element.end()
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                from_text(deserializer, Self::parse)
            }
        }
    };
}

pub(crate) use {
    enumeration, in_both_forms, json_identities, json_node, words, xml_identities, xml_node,
};
