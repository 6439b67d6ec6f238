//! The set of modules that a publisher's requests and messages are of.
//!
//! The rules work on the types of `BASE`. Requests of another set are converted on the way in, and
//! messages on the way out, through the names that the sets share or that [`RENAMES`] pairs.

use std::any::Any;

use yang_runtime::view::{SchemaKind, SchemaNode, Value};
use yang_runtime::{
    AnyData, Document, Error, ErrorKind, Extra, Filter, Module, NodeValue, ReadOptions, Result,
    Schema,
};

use super::log::is_event;
use crate::ietf_subscribed_notifications as sn;
use crate::netconf::RpcError;
use crate::{Notification, RENAMES, Style, ietf_yang_push, ietf_yp_notification};

pub(super) const URI: &str = "ietf-restconf-subscribed-notifications:uri";
pub(super) const CONTENT_ID: &str = "ietf-yang-push-revision:yang-library-content-id";

pub(super) struct ModuleSet {
    schema: &'static Schema,
    /// For reading the types of the set. They know the schema of the data too.
    options: ReadOptions,
    /// Its requests, notifications and structures that the drafts differ in.
    messages: Vec<SchemaNode>,
}

impl ModuleSet {
    pub(super) fn new(schema: &'static Schema, of_data: Option<&'static Schema>) -> Self {
        let options = ReadOptions::lenient().renames(RENAMES).schema(schema);
        let modules = [sn::MODULE.name(), ietf_yp_notification::MODULE.name()];
        let is_standard = |top: &SchemaNode| {
            top.kind() != SchemaKind::Output
                && top
                    .module()
                    .is_some_and(|module| modules.contains(&module.name()))
        };
        Self {
            messages: schema
                .messages()
                .map(|(_, top)| top)
                .filter(is_standard)
                .collect(),
            schema,
            options: of_data.into_iter().fold(options, ReadOptions::schema),
        }
    }

    /// Fails unless `N` holds the notifications of subscriptions in this set.
    pub(super) fn check<N: Document>(&self) -> Result<()> {
        let reason = sn::SubscriptionTerminatedReason::NoSuchSubscription;
        let samples = [
            Notification::from(sn::SubscriptionTerminated::new(0, reason)),
            Notification::from(ietf_yang_push::PushUpdate::default()),
        ];
        let is_own = |sample: &Notification| {
            self.export::<N>(sample).is_ok_and(|own| {
                let schema = own.document_type().schema();
                own.view().schema().name() == sample.view().schema().name()
                    && schema.is_some_and(|schema| std::ptr::eq(schema, self.schema))
            })
        };
        if samples.iter().all(is_own) {
            return Ok(());
        }
        let reason = format!(
            "{} is not the `Notification` of this schema, or that lacks ietf-yang-push",
            std::any::type_name::<N>()
        );
        Err(Error::new(ErrorKind::InvalidValue, reason))
    }

    pub(super) fn is_base(&self) -> bool {
        std::ptr::eq(self.schema, &crate::SCHEMA)
    }

    pub(super) fn schema(&self) -> &'static Schema {
        self.schema
    }

    pub(super) fn options(&self) -> &ReadOptions {
        &self.options
    }

    pub(super) fn has_message(&self, name: &str) -> bool {
        self.messages.iter().any(|top| top.name() == name)
    }

    /// Whether the message `name` has the child `module:name`.
    pub(super) fn has_member(&self, name: &str, member: &str) -> bool {
        let mut messages = self.messages.iter();
        messages.any(|top| top.name() == name && top.child(member).is_some())
    }

    pub(super) fn envelope_style(&self) -> Style {
        match self.has_member("envelope", "contents") {
            true => Style::ContentsEnvelope,
            false => Style::Envelope,
        }
    }

    pub(super) fn has_capabilities_of_rfc_9196(&self) -> bool {
        has_capabilities_of_rfc_9196(self.schema)
    }

    /// A request or configuration as a type of `BASE`. What that lacks is kept raw.
    pub(super) fn import<T: Document>(&self, source: &impl Document) -> Result<T> {
        self.convert(source, true)
    }

    /// A message or state as a type of the set. What that lacks is left out.
    pub(super) fn export<T: Document>(&self, source: &impl Document) -> Result<T> {
        self.convert(source, false)
    }

    pub(super) fn notification<N: Document>(&self, own: Notification) -> Result<N> {
        let mut slot = Some(own);
        if let Some(same) = (&mut slot as &mut dyn Any).downcast_mut::<Option<N>>() {
            return Ok(same.take().expect("it was just put there"));
        }
        let event = match slot.expect("it was not taken") {
            Notification::Unknown(event) => event,
            event if is_event(&event) => AnyData::new(event),
            own => return self.export(&own),
        };
        Ok(event.decode_with(&self.options)?.value)
    }

    /// The error with the names that later drafts of the versioning module have.
    pub(super) fn error(&self, mut error: RpcError) -> RpcError {
        let demands = "ietf-yang-push-revision:module-version-subs";
        if self.has_member("establish-subscription", demands) {
            let rename = |text: &str| {
                text.replace(":revision-label-unsupported", ":version-unsupported")
                    .replace(":module-version[module-name=", ":module-version-subs[name=")
            };
            error.error_app_tag = error.error_app_tag.as_deref().map(rename);
            error.error_path =
                (error.error_path).and_then(|path| rename(path.as_str()).parse().ok());
        }
        error
    }

    /// The nodes that all sets share go through their encoded form. Filters and payloads are moved
    /// as they are, since they may be large, or name modules that no schema has.
    fn convert<T: Document>(&self, source: &impl Document, keeps_raw: bool) -> Result<T> {
        let (mut rest, mut moved) = (source.clone(), Vec::new());
        let standard = [sn::MODULE.name(), ietf_yang_push::MODULE.name()];
        for node in source.walk().without_anydata_content() {
            let value = match (node.as_anydata(), node.value()) {
                (Some(content), _) => NodeValue::anydata(content.clone()),
                (_, Some(Value::XPath(xpath))) => NodeValue::leaf(xpath),
                _ => continue,
            };
            if (node.schema().module()).is_some_and(|module| standard.contains(&module.name())) {
                rest.remove_at(&node.path())?;
                moved.push((node.path(), value));
            }
        }
        let read = AnyData::new(rest).decode_with::<T>(&self.options)?;
        let mut target = match keeps_raw || read.warnings.is_empty() {
            true => read.value,
            false => Filter::prune(&read.value, |_| true)?,
        };
        for (path, value) in moved {
            target.set_at(&path, value)?;
        }
        Ok(target)
    }
}

pub(super) fn has_capabilities_of_rfc_9196(schema: &Schema) -> bool {
    let module = schema.module("ietf-system-capabilities");
    module.and_then(Module::revision) >= Some("2022-02-17")
}

/// `extra` with a string leaf that `BASE` does not have, by its `module:name`.
pub(super) fn with_leaf(extra: &Extra, name: &str, value: &str) -> Result<Extra> {
    let mut carrier = sn::SubscriptionStarted::new(0);
    // As a `purpose`, the text is held to the characters that YANG allows.
    carrier.purpose = Some(value.into());
    carrier.validate_values()?;
    carrier.extra = extra.clone();
    let json = carrier.to_json()?;
    let open = json.strip_suffix("}}").unwrap_or(&json);
    let json = format!(r#"{open},"{name}":{}}}}}"#, serde_json::Value::from(value));
    let read = sn::SubscriptionStarted::decode(json.as_bytes(), &ReadOptions::lenient())?;
    Ok(read.value.extra)
}
