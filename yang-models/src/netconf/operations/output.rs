//! What the reply to each operation holds. Most hold nothing.

use yang_runtime::{AnyData, Document, Error, ErrorKind, Extra, Result, Yang};

use super::schema::SCHEMA;
use crate::netconf::modules::{MONITORING, NETCONF, NMDA, NOTIFICATIONS};

macro_rules! without_content {
    ($($name:ident $module:ident $operation:literal)+) => {$(
        #[doc = concat!("The output of `", $operation, "`.")]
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
    ($($name:ident $module:ident $operation:literal $kind:ident)+) => {$(
        #[doc = concat!("The output of `", $operation, "`.")]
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
    Get NETCONF "get" anyxml
    GetConfig NETCONF "get-config" anyxml
    GetData NMDA "get-data" anydata
    GetSchema MONITORING "get-schema" anyxml
}

macro_rules! from_document {
    ($($name:ident)+) => {$(
        impl $name {
            /// Holds a `Datastore` or top-level container of any set.
            pub fn new(data: impl Document) -> Self {
                Self { data: Some(AnyData::new(data)), ..Self::default() }
            }
        }
    )+};
}

from_document!(Get GetConfig GetData);

impl GetSchema {
    /// Holds the text of a module.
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
