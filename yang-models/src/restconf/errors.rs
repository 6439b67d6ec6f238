//! Between RESTCONF's `errors` and NETCONF's.

use yang_runtime::{AnyData, Error, Extra, InstanceIdentifier, Path, ReadOptions, Result, Yang};

use crate::ietf_restconf::{self, Errors, errors};
use crate::netconf::{ErrorTag, ErrorType, InfoContent, RpcError};

/// `errors` as a lenient read finds it: an entry may lack anything.
#[derive(Clone, Yang)]
#[yang(module = ietf_restconf::MODULE, structure = "errors")]
struct PartialErrors {
    #[yang(list = "error")]
    error: Vec<PartialError>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = ietf_restconf::MODULE)]
struct PartialError {
    #[yang(leaf = "error-type")]
    error_type: Option<ErrorType>,
    #[yang(leaf = "error-tag")]
    error_tag: Option<String>,
    #[yang(leaf = "error-app-tag")]
    error_app_tag: Option<String>,
    #[yang(leaf = "error-path")]
    error_path: Option<InstanceIdentifier>,
    #[yang(leaf = "error-message")]
    error_message: Option<String>,
    #[yang(anydata = "error-info")]
    error_info: Option<AnyData>,
    extra: Extra,
}

impl Errors {
    /// The HTTP status of the first error: that of its tag, unless RFC 8650 section 3.3 has another
    /// for its `error-app-tag`.
    ///
    /// ```
    /// use yang_models::netconf::{ErrorTag, RpcError};
    /// use yang_models::restconf::Errors;
    ///
    /// let error = RpcError::new(ErrorTag::InvalidValue);
    /// assert_eq!(Errors::from(error.clone()).http_status(), 400);
    ///
    /// let error = error.with_app_tag("ietf-subscribed-notifications:no-such-subscription");
    /// assert_eq!(Errors::from(error).http_status(), 404);
    /// ```
    pub fn http_status(&self) -> u16 {
        let typed = self.error.first().map(PartialError::from);
        let first = typed.or_else(|| self.kept_entries().ok()?.into_iter().next());
        let first = first.unwrap_or_default();
        let tag = first.error_tag.and_then(|tag| tag.parse().ok());
        match first.error_app_tag.as_deref() {
            Some(
                "ietf-subscribed-notifications:no-such-subscription"
                | "ietf-yang-push:no-such-subscription-resync",
            ) => 404,
            Some("ietf-yang-push:update-too-big" | "ietf-yang-push:sync-too-big") => 400,
            _ => tag.unwrap_or(ErrorTag::OperationFailed).http_status(),
        }
    }

    /// The errors as NETCONF has them, with the nodes of each `error-info` typed where the set
    /// `BASE` or a schema that they were read with describes them.
    ///
    /// Entries that a lenient read kept raw come last. Where a type or tag is absent or none of
    /// RFC 6241, `application` or `operation-failed` stands in; see [`RpcError::other_tag`].
    ///
    /// # Errors
    ///
    /// If an `error-info` breaks its description.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::ErrorTag;
    /// use yang_models::restconf::Errors;
    /// use yang_runtime::Document;
    ///
    /// let errors = Errors::from_json(
    ///     r#"{"ietf-restconf:errors": {"error": [
    ///         {"error-type": "protocol", "error-tag": "lock-denied"}]}}"#,
    /// )?;
    /// assert_eq!(errors.to_rpc_errors()?[0].error_tag, ErrorTag::LockDenied);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_rpc_errors(&self) -> Result<Vec<RpcError>> {
        let typed = self.error.iter().map(PartialError::from);
        typed
            .chain(self.kept_entries()?)
            .map(PartialError::into_rpc_error)
            .collect()
    }

    /// The entries that a lenient read could not type, as they lack a type or a tag.
    fn kept_entries(&self) -> Result<Vec<PartialError>> {
        let mut kept = Self {
            extra: self.extra.clone(),
            ..Self::default()
        };
        kept.extra
            .retain_nodes(|node| node.name().name() == "error");
        if kept.extra.nodes().is_empty() {
            return Ok(Vec::new());
        }
        let read = AnyData::new(kept)
            .decode_with::<PartialErrors>(&ReadOptions::lenient())?
            .value;
        // What is no entry at all still reports a failure.
        let shapeless = read.extra.nodes().iter().map(|node| PartialError {
            error_message: Some(String::from_utf8_lossy(node.as_bytes()).into()),
            ..PartialError::default()
        });
        Ok(read.error.iter().cloned().chain(shapeless).collect())
    }
}

impl From<&errors::Error> for PartialError {
    fn from(error: &errors::Error) -> Self {
        Self {
            error_type: error.error_type.name().parse().ok(),
            error_tag: Some(error.error_tag.clone()),
            error_app_tag: error.error_app_tag.clone(),
            error_path: error.error_path.clone(),
            error_message: error.error_message.clone(),
            error_info: error.error_info.clone(),
            extra: error.extra.clone(),
        }
    }
}

impl PartialError {
    fn into_rpc_error(self) -> Result<RpcError> {
        let known = self.error_tag.as_ref().and_then(|tag| tag.parse().ok());
        let mut converted = RpcError::new(known.unwrap_or(ErrorTag::OperationFailed));
        if let Some(info) = self.error_info {
            *converted.error_info = info.decode::<InfoContent>()?.0;
        }
        let mut lineage = std::iter::successors(self.error_path, Path::parent);
        converted.error_path = lineage.find_map(|path| path.to_xpath().ok());
        converted.error_type = self.error_type.unwrap_or(ErrorType::Application);
        converted.sent_tag = self.error_tag.filter(|_| known.is_none()).map(Into::into);
        converted.error_app_tag = self.error_app_tag;
        converted.error_message = self.error_message;
        converted.extra = self.extra;
        Ok(converted)
    }
}

/// RESTCONF has no place for the severity and language. Its path is an instance-identifier, so that
/// of a whole list becomes that of its parent.
impl From<RpcError> for errors::Error {
    fn from(mut error: RpcError) -> Self {
        let tag = error
            .other_tag()
            .unwrap_or(error.error_tag.name())
            .to_owned();
        if error.sent_tag.is_some() {
            // A lenient read of NETCONF keeps it raw as well.
            error
                .extra
                .retain_nodes(|node| node.name().name() != "error-tag");
        }
        let error_type = match error.error_type {
            ErrorType::Transport => errors::error::ErrorType::Transport,
            ErrorType::Rpc => errors::error::ErrorType::Rpc,
            ErrorType::Protocol => errors::error::ErrorType::Protocol,
            ErrorType::Application => errors::error::ErrorType::Application,
        };
        Self {
            error_info: InfoContent::of(&error.error_info),
            error_path: error.error_instance(),
            error_app_tag: error.error_app_tag,
            error_message: error.error_message,
            extra: error.extra,
            ..Self::new(error_type, tag)
        }
    }
}

impl FromIterator<RpcError> for Errors {
    fn from_iter<I: IntoIterator<Item = RpcError>>(errors: I) -> Self {
        Self {
            error: errors.into_iter().map(Into::into).collect(),
            ..Self::default()
        }
    }
}

impl From<RpcError> for Errors {
    fn from(error: RpcError) -> Self {
        [error].into_iter().collect()
    }
}

/// An entry for each of the [`faults`](Error::faults).
impl From<&Error> for Errors {
    fn from(error: &Error) -> Self {
        error.faults().map(RpcError::from).collect()
    }
}

impl From<Error> for Errors {
    fn from(error: Error) -> Self {
        Self::from(&error)
    }
}
