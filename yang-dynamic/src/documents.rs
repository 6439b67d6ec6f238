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
    ///
    /// ```
    /// use yang_dynamic::{Datastore, Loader};
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
    ///     leaf watts { type uint8; } }"#;
    /// let schema = Loader::new().sources([("lamp.yang", text)]).module("lamp").load()?;
    ///
    /// let options = ReadOptions::strict().schema(schema);
    /// let data = Datastore::decode(br#"<watts xmlns="urn:lamp">40</watts>"#, &options)?.value;
    /// assert_eq!(data.to_json()?, r#"{"lamp:watts":40}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    Datastore,
    /// Any notification of a loaded schema. After a lenient read it may be one that the schema does
    /// not have, kept as it came.
    ///
    /// ```
    /// use yang_dynamic::{Loader, Notification};
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
    ///     notification burnt-out { leaf hours { type uint32; } } }"#;
    /// let schema = Loader::new().sources([("lamp.yang", text)]).module("lamp").load()?;
    ///
    /// let json = br#"{"lamp:burnt-out": {"hours": 1200}}"#;
    /// let event = Notification::decode(json, &ReadOptions::strict().schema(schema))?.value;
    /// assert_eq!(event.view().schema().name(), "burnt-out");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    Notification,
    /// The input of any RPC or action of a loaded schema. After a lenient read it may be one that the
    /// schema does not have, kept as it came.
    ///
    /// ```
    /// use yang_dynamic::{Loader, Rpc};
    /// use yang_runtime::{Document, NodeValue};
    ///
    /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
    ///     rpc dim { input { leaf percent { type uint8; } } } }"#;
    /// let schema = Loader::new().sources([("lamp.yang", text)]).module("lamp").load()?;
    ///
    /// let mut rpc = Rpc::new(schema, &"/lamp:dim".parse()?)?;
    /// rpc.set_at(&"/lamp:dim/percent".parse()?, NodeValue::leaf(50u8))?;
    /// assert_eq!(rpc.to_xml()?, r#"<dim xmlns="urn:lamp"><percent>50</percent></dim>"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    Rpc,
    /// The output of any RPC or action of a loaded schema.
    ///
    /// ```
    /// use yang_dynamic::{Loader, Output};
    /// use yang_runtime::{Document, NodeValue};
    ///
    /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
    ///     rpc measure { output { leaf lux { type uint32; } } } }"#;
    /// let schema = Loader::new().sources([("lamp.yang", text)]).module("lamp").load()?;
    ///
    /// let mut output = Output::new(schema, &"/lamp:measure".parse()?)?;
    /// output.set_at(&"/lamp:measure/lux".parse()?, NodeValue::leaf(300u32))?;
    /// assert_eq!(output.to_json()?, r#"{"lamp:measure":{"lux":300}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    Output,
    /// Any `sx:structure` or `rc:yang-data` of a loaded schema.
    ///
    /// ```
    /// use yang_dynamic::{Loader, Structure};
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let schema = Loader::new().sources(yang_modules::BASE).module("ietf-yang-patch").load()?;
    /// let json = br#"{"ietf-yang-patch:yang-patch": {"patch-id": "p1"}}"#;
    /// let patch = Structure::decode(json, &ReadOptions::strict().schema(schema))?.value;
    /// assert!(patch.to_xml()?.contains("<patch-id>p1</patch-id>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    ///
    /// # Example
    ///
    /// ```
    /// use yang_dynamic::{Datastore, Loader};
    /// use yang_runtime::{Document, NodeValue};
    ///
    /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
    ///     leaf watts { type uint8; } }"#;
    /// let schema = Loader::new().sources([("lamp.yang", text)]).module("lamp").load()?;
    ///
    /// let mut data = Datastore::new(schema)?;
    /// data.set_at(&"/lamp:watts".parse()?, NodeValue::leaf(40u8))?;
    /// assert_eq!(data.to_json()?, r#"{"lamp:watts":40}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(schema: &'static Schema) -> Result<Self> {
        Ok(Self(LoadedDocument::new(
            Self::describe_root().among(&[schema])?,
        )))
    }
}

macro_rules! messages {
    // `$sample` names such a message of `BASE`, for the example.
    ($($name:ident $sample:literal)+) => {$(
        impl $name {
            /// The message that `schema` has at `path`. It is empty, except for the keys that the
            /// path gives the ancestors of an action or a nested notification. [`Document::set_at`]
            /// fills it.
            ///
            /// # Errors
            ///
            /// If `schema` does not come from a [`Loader`](crate::Loader), or has none at `path`.
            ///
            /// # Example
            ///
            /// ```
            #[doc = concat!("use yang_dynamic::{Loader, ", stringify!($name), "};")]
            /// use yang_runtime::Document;
            ///
            /// let loader = Loader::new().sources(yang_modules::BASE);
            /// let schema = loader.modules(yang_modules::BASE_MODULES).load()?;
            #[doc = concat!("let message = ", stringify!($name), r#"::new(schema, &"/"#, $sample, r#"".parse()?)?;"#)]
            #[doc = concat!(r##"assert!(message.to_json()?.starts_with(r#"{""##, $sample, r##"":"#));"##)]
            #[doc = concat!("assert!(", stringify!($name), r#"::new(schema, &"/ietf-interfaces:interfaces".parse()?).is_err());"#)]
            /// # Ok::<(), Box<dyn std::error::Error>>(())
            /// ```
            pub fn new(schema: &'static Schema, path: &Path) -> Result<Self> {
                let mut message = Self::blank_root();
                set_address(&mut message, path, &ReadOptions::strict().schema(schema))?;
                Ok(message)
            }
        }
    )+};
}

messages! {
    Notification "ietf-yang-push:push-update"
    Rpc "ietf-subscribed-notifications:establish-subscription"
    Output "ietf-subscribed-notifications:establish-subscription"
    Structure "ietf-restconf:errors"
}
