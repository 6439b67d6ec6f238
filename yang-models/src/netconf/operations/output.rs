//! What the reply to each operation holds. Only those that read have content; for the others, a
//! call gives `None`.
//!
//! ```
//! use yang_models::Datastore;
//! use yang_models::netconf::operations::{Commit, Get, output};
//!
//! # let mut client = yang_doc_setup::netconf::client();
//! // `client` is connected to a device with the interfaces eth0 and eth1.
//! let output: Option<output::Get> = client.call(Get::default())?;
//! let data: Datastore = output.unwrap().data.unwrap().decode()?;
//! assert_eq!(data.interfaces.interface.len(), 2);
//!
//! assert!(client.call(Commit::default())?.is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use yang_runtime::{AnyData, Document, Error, ErrorKind, Extra, Result, Yang};

use super::schema::SCHEMA;
use crate::netconf::modules::{MONITORING, NETCONF, NMDA, NOTIFICATIONS};

macro_rules! without_content {
    ($($name:ident $module:ident $operation:literal)+) => {$(
        #[doc = concat!("The output of `", $operation, "`.")]
        ///
        /// The standard gives it no content. A lenient read keeps what a vendor adds.
        ///
        /// ```
        /// use yang_models::netconf::{Reply, operations::output};
        /// use yang_runtime::{Document, ReadOptions};
        ///
        /// let xml = br#"<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
        ///     <job xmlns="urn:acme">17</job></rpc-reply>"#;
        #[doc = concat!("let reply = Reply::<output::", stringify!($name), ">::decode(xml, &ReadOptions::lenient())?.value;")]
        /// assert_eq!(reply.content.unwrap().extra.nodes()[0].name().name(), "job");
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        #[derive(Clone, Yang)]
        #[yang(module = $module, output = $operation, schema = SCHEMA)]
        #[non_exhaustive]
        pub struct $name {
            /// What a lenient read could not type, such as a vendor's additions.
            pub extra: Extra,
        }
    )+};
}

without_content! {
    CancelCommit NETCONF "cancel-commit"
    CloseSession NETCONF "close-session"
    Commit NETCONF "commit"
    CopyConfig NETCONF "copy-config"
    CreateSubscription NOTIFICATIONS "create-subscription"
    DeleteConfig NETCONF "delete-config"
    DiscardChanges NETCONF "discard-changes"
    EditConfig NETCONF "edit-config"
    EditData NMDA "edit-data"
    KillSession NETCONF "kill-session"
    Lock NETCONF "lock"
    Unlock NETCONF "unlock"
    Validate NETCONF "validate"
}

macro_rules! with_data {
    ($($(#[$example:meta])* $name:ident $module:ident $operation:literal $kind:ident)+) => {$(
        #[doc = concat!("The output of `", $operation, "`.")]
        $(#[$example])*
        #[derive(Clone, Yang)]
        #[yang(module = $module, output = $operation, schema = SCHEMA)]
        #[non_exhaustive]
        pub struct $name {
            /// What was asked for.
            #[yang($kind = "data")]
            pub data: Option<AnyData>,
            /// What a lenient read could not type.
            pub extra: Extra,
        }
    )+};
}

with_data! {
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::netconf::Request;
    /// use yang_models::netconf::operations::Get;
    /// use yang_runtime::ReadOptions;
    ///
    /// let request = Request::new("1", Get::default());
    /// let xml = br#"<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
    ///     <data><interfaces xmlns="urn:ietf:params:xml:ns:yang:ietf-interfaces">
    ///     <interface><name>eth0</name></interface></interfaces></data></rpc-reply>"#;
    /// let output = request.decode_reply(xml, &ReadOptions::strict())?.value.content.unwrap();
    /// let data: Datastore = output.data.unwrap().decode()?;
    /// assert!(data.interfaces.interface.contains_key("eth0"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    Get NETCONF "get" anyxml
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::netconf::Request;
    /// use yang_models::netconf::operations::{GetConfig, Source};
    /// use yang_runtime::ReadOptions;
    ///
    /// let request = Request::new("1", GetConfig::new(Source::Running));
    /// let xml = br#"<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
    ///     <data><interfaces xmlns="urn:ietf:params:xml:ns:yang:ietf-interfaces">
    ///     <interface><name>eth0</name></interface></interfaces></data></rpc-reply>"#;
    /// let output = request.decode_reply(xml, &ReadOptions::strict())?.value.content.unwrap();
    /// let data: Datastore = output.data.unwrap().decode()?;
    /// assert!(data.interfaces.interface.contains_key("eth0"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    GetConfig NETCONF "get-config" anyxml
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::netconf::Request;
    /// use yang_models::netconf::operations::GetData;
    /// use yang_runtime::ReadOptions;
    ///
    /// let request = Request::new("1", GetData::new(Operational));
    /// let xml = br#"<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
    ///     <data xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-nmda">
    ///     <interfaces xmlns="urn:ietf:params:xml:ns:yang:ietf-interfaces">
    ///     <interface><name>eth0</name></interface></interfaces></data></rpc-reply>"#;
    /// let output = request.decode_reply(xml, &ReadOptions::strict())?.value.content.unwrap();
    /// let data: Datastore = output.data.unwrap().decode()?;
    /// assert!(data.interfaces.interface.contains_key("eth0"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    GetData NMDA "get-data" anydata
    ///
    /// ```
    /// use yang_models::netconf::Request;
    /// use yang_models::netconf::operations::GetSchema;
    /// use yang_runtime::ReadOptions;
    ///
    /// let request = Request::new("1", GetSchema::new("acme".into()));
    /// let xml = br#"<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
    ///     <data xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring"
    ///     >module acme { }</data></rpc-reply>"#;
    /// let output = request.decode_reply(xml, &ReadOptions::strict())?.value.content.unwrap();
    /// assert_eq!(output.text()?, "module acme { }");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    GetSchema MONITORING "get-schema" anyxml
}

macro_rules! from_document {
    ($($name:ident)+) => {$(
        impl $name {
            /// Holds a `Datastore` or top-level container of any set.
            ///
            /// ```
            /// use yang_models::netconf::{Reply, operations::output};
            /// use yang_runtime::Document;
            ///
            /// # let data = yang_doc_setup::interfaces();
            /// // `data` is a `Datastore` with the interfaces eth0 and eth1.
            #[doc = concat!("let reply = Reply::new(output::", stringify!($name), "::new(data));")]
            /// assert!(reply.to_xml()?.contains("<name>eth0</name>"));
            /// # Ok::<(), Box<dyn std::error::Error>>(())
            /// ```
            pub fn new(data: impl Document) -> Self {
                Self { data: Some(AnyData::new(data)), ..Self::default() }
            }
        }
    )+};
}

from_document!(Get GetConfig GetData);

impl GetSchema {
    /// Holds the text of a module.
    ///
    /// ```
    /// use yang_models::netconf::Reply;
    /// use yang_models::netconf::operations::output;
    /// use yang_runtime::Document;
    ///
    /// let reply = Reply::new(output::GetSchema::new("module acme { }"));
    /// assert!(reply.to_xml()?.contains(">module acme { }</data>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            data: Some(serde_json::Value::String(text.into()).into()),
            ..Self::default()
        }
    }

    /// The text of the module, with any white space that the server put around it.
    ///
    /// # Errors
    ///
    /// If there is no text: the reply is empty, or has elements, as the format YIN does.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::operations::GetSchema;
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// let output = client.call(GetSchema::new("acme".into()))?.unwrap_or_default();
    /// assert!(output.text()?.starts_with("module acme"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn text(&self) -> Result<String> {
        match self
            .data
            .as_ref()
            .map(AnyData::to_json_value_lossy)
            .transpose()?
        {
            Some(serde_json::Value::String(text)) if !text.trim_ascii().is_empty() => Ok(text),
            _ => Err(Error::new(
                ErrorKind::Missing,
                "the reply to get-schema holds no text",
            )),
        }
    }
}
