//! The document types, each of which serves every loaded schema.

use std::fmt;

use yang_runtime::__private::frame::set_address;
use yang_runtime::__private::serde::{Serialize, Serializer};
use yang_runtime::__private::{
    Body, Link, LoadedDocument, LoadedKind, Node, Root, RootTable, Table, roots_equal,
    serialize_document,
};
use yang_runtime::{AnyData, Document, Operation, Path, ReadOptions, Result, Schema};

macro_rules! documents {
    ($($(#[$docs:meta])* $name:ident,)+) => {$(
        $(#[$docs])*
        #[derive(Clone)]
        pub struct $name(LoadedDocument);

        impl $name {
            pub(crate) const fn table(schema: Option<&'static Schema>, bodies: &'static [Link<Table>]) -> RootTable {
                RootTable::loaded(LoadedKind::$name, schema, bodies, || Box::new($name::blank_root()))
            }
        }

        impl Document for $name {
            fn describe_root() -> &'static RootTable {
                static PLACEHOLDER: RootTable = $name::table(None, &[]);
                &PLACEHOLDER
            }

            fn blank_root() -> Self {
                Self(LoadedDocument::new(Self::describe_root()))
            }
        }

        impl Root for $name {
            fn root_table(&self) -> &'static RootTable {
                self.0.root_table()
            }

            fn root_body(&self) -> Body<'_> {
                self.0.root_body()
            }

            fn root_body_mut(&mut self) -> Option<&mut dyn Node> {
                self.0.root_body_mut()
            }

            fn select_body(&mut self, index: usize) {
                self.0.select_body(index);
            }

            fn select_unknown(&mut self, message: AnyData) {
                self.0.select_unknown(message);
            }

            fn adopt(&mut self, table: &'static RootTable) {
                self.0.adopt(table);
            }
        }

        /// Compares content. Documents of different schemas are not equal.
        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                roots_equal(self, other)
            }
        }

        impl Eq for $name {}

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        /// To read it back, use a [`Seed`](crate::Seed).
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serialize_document(self, serializer)
            }
        }
    )+};
}

documents! {
    /// The top-level data nodes of a loaded schema, or any of them.
    Datastore,
    /// Any notification of a loaded schema. After a lenient read it may be one that the schema does
    /// not have, kept as it came.
    Notification,
    /// The input of any RPC or action of a loaded schema. After a lenient read it may be one that the
    /// schema does not have, kept as it came.
    Rpc,
    /// The output of any RPC or action of a loaded schema.
    Output,
    /// Any `sx:structure` or `rc:yang-data` of a loaded schema.
    Structure,
}

impl Operation for Rpc {
    type Output = Output;
}

impl Datastore {
    /// A datastore with nothing in it.
    ///
    /// # Errors
    ///
    /// If `schema` does not come from a [`Loader`](crate::Loader).
    pub fn new(schema: &'static Schema) -> Result<Self> {
        Ok(Self(LoadedDocument::new(
            Self::describe_root().among(&[schema])?,
        )))
    }
}

macro_rules! messages {
    ($($name:ident)+) => {$(
        impl $name {
            /// The message that `schema` has at `path`. It is empty, except for the keys that the
            /// path gives the ancestors of an action or a nested notification. [`Document::set_at`]
            /// fills it.
            ///
            /// # Errors
            ///
            /// If `schema` does not come from a [`Loader`](crate::Loader), or has none at `path`.
            pub fn new(schema: &'static Schema, path: &Path) -> Result<Self> {
                let mut message = Self::blank_root();
                set_address(&mut message, path, &ReadOptions::strict().schema(schema))?;
                Ok(message)
            }
        }
    )+};
}

messages!(Notification Rpc Output Structure);
