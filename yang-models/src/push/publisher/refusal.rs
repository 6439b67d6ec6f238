//! Why a request is refused, and the `rpc-error` that says so (RFC 8640 section 7).

use yang_runtime::Document;

use crate::ietf_subscribed_notifications as sn;
use crate::ietf_yang_push as yp;
use crate::netconf::{ErrorTag, RpcError};

macro_rules! reasons {
    ($($variant:ident $tag:ident $identity:literal)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Reason {
            $($variant,)+
        }

        impl Reason {
            fn tag(self) -> ErrorTag {
                match self {
                    $(Self::$variant => ErrorTag::$tag,)+
                }
            }

            fn identity(self) -> Option<&'static str> {
                let identity = match self {
                    $(Self::$variant => $identity,)+
                };
                Some(identity).filter(|identity| !identity.is_empty())
            }
        }
    };
}

reasons! {
    AccessDenied AccessDenied ""
    InvalidValue InvalidValue ""
    NotSupported OperationNotSupported ""
    DscpUnavailable InvalidValue "ietf-subscribed-notifications:dscp-unavailable"
    EncodingUnsupported InvalidValue "ietf-subscribed-notifications:encoding-unsupported"
    FilterUnsupported InvalidValue "ietf-subscribed-notifications:filter-unsupported"
    InsufficientResources ResourceDenied "ietf-subscribed-notifications:insufficient-resources"
    NoSuchSubscription InvalidValue "ietf-subscribed-notifications:no-such-subscription"
    ReplayUnsupported OperationNotSupported "ietf-subscribed-notifications:replay-unsupported"
    StreamUnavailable InvalidValue "ietf-subscribed-notifications:stream-unavailable"
    CantExclude OperationNotSupported "ietf-yang-push:cant-exclude"
    DatastoreNotSubscribable InvalidValue "ietf-yang-push:datastore-not-subscribable"
    NoSuchSubscriptionResync InvalidValue "ietf-yang-push:no-such-subscription-resync"
    OnChangeUnsupported OperationNotSupported "ietf-yang-push:on-change-unsupported"
    OnChangeSyncUnsupported OperationNotSupported "ietf-yang-push:on-change-sync-unsupported"
    PeriodUnsupported InvalidValue "ietf-yang-push:period-unsupported"
    UpdateTooBig TooBig "ietf-yang-push:update-too-big"
    SyncTooBig TooBig "ietf-yang-push:sync-too-big"
    UnchangingSelection OperationFailed "ietf-yang-push:unchanging-selection"
    RevisionUnsupported InvalidValue "ietf-yang-push-revision:revision-unsupported"
    RevisionLabelUnsupported InvalidValue "ietf-yang-push-revision:revision-label-unsupported"
    EnvelopeInUse OperationFailed "ietf-yp-notification:invalid-notification-envelope-config"
}

/// The error with the `error-info` of an operation that takes terms, if there are hints. That has
/// no `reason`, which would repeat the `error-app-tag`.
macro_rules! with_hints {
    ($refusal:ident, $error:expr, $is_stream:ident, $stream:ident, $datastore:ident) => {{
        match (
            $refusal.filter_hint(),
            $refusal.period_hint,
            $refusal.objects,
        ) {
            (None, None, None) => $error,
            (filter_failure_hint, ..) if $is_stream => $error.with_info(sn::$stream {
                filter_failure_hint,
                ..Default::default()
            }),
            (filter_failure_hint, period_hint, objects) => $error.with_info(yp::$datastore {
                filter_failure_hint,
                period_hint,
                object_count_estimate: objects.map(|objects| objects.0),
                object_count_limit: objects.map(|objects| objects.1),
                ..Default::default()
            }),
        }
    }};
}

#[derive(Clone, Debug)]
pub(super) struct Refusal {
    pub(super) reason: Reason,
    message: String,
    /// The path of what is at fault, below the request or the configured subscription.
    pub(super) parameter: Option<String>,
    period_hint: Option<u32>,
    /// The estimate and the limit.
    objects: Option<(u32, u32)>,
}

impl Refusal {
    pub(super) fn new(reason: Reason, message: impl Into<String>) -> Self {
        Self {
            reason,
            message: message.into(),
            parameter: None,
            period_hint: None,
            objects: None,
        }
    }

    pub(super) fn of_other_operation() -> Self {
        Self::new(Reason::NotSupported, "this is not about subscriptions")
    }

    pub(super) fn at(mut self, parameter: impl Into<String>) -> Self {
        self.parameter = Some(parameter.into());
        self
    }

    pub(super) fn with_period_hint(mut self, period: Option<u32>) -> Self {
        self.period_hint = period;
        self
    }

    pub(super) fn too_big(reason: Reason, count: usize, limit: u32) -> Self {
        let message = format!("the update has {count} objects, and the limit is {limit}");
        Self {
            objects: Some((count.try_into().unwrap_or(u32::MAX), limit)),
            ..Self::new(reason, message)
        }
    }

    /// The error without `error-info`.
    pub(super) fn plain(&self, request: &impl Document) -> RpcError {
        let operation = request.view();
        let is_known = operation.as_anydata().is_none();
        self.below(is_known.then(|| operation.path().to_string()))
    }

    pub(super) fn of_establish(&self, request: &impl Document, is_stream: bool) -> RpcError {
        let mut error = self.plain(request);
        // Only an identity that derives from the operation's own may refuse it.
        if let None | Some(sn::EstablishSubscriptionError::Unlisted(_)) = self.identity_in() {
            error.error_app_tag = None;
        }
        self.with_establish_hints(error, is_stream)
    }

    pub(super) fn of_configured(&self, id: u32, is_stream: bool) -> RpcError {
        let entry = format!(
            "/{}:subscriptions/subscription[id='{id}']",
            sn::MODULE.name()
        );
        self.with_establish_hints(self.below(Some(entry)), is_stream)
    }

    pub(super) fn of_modify(&self, request: &impl Document, is_stream: bool) -> RpcError {
        let mut error = self.plain(request);
        if let None | Some(sn::ModifySubscriptionError::Unlisted(_)) = self.identity_in() {
            error.error_app_tag = None;
        }
        with_hints!(
            self,
            error,
            is_stream,
            ModifySubscriptionStreamErrorInfo,
            ModifySubscriptionDatastoreErrorInfo
        )
    }

    pub(super) fn of_delete(&self, request: &impl Document) -> RpcError {
        let reason = sn::DeleteSubscriptionError::NoSuchSubscription;
        let info = sn::DeleteSubscriptionErrorInfo::new(reason);
        self.plain(request).with_info(info)
    }

    pub(super) fn of_resync(&self, request: &impl Document) -> RpcError {
        let (error, reason) = (self.plain(request), self.identity_in());
        match reason
            .filter(|reason| !matches!(reason, yp::ResyncSubscriptionErrorIdentity::Unlisted(_)))
        {
            None => error,
            Some(reason) => error.with_info(yp::ResyncSubscriptionError {
                object_count_estimate: self.objects.map(|objects| objects.0),
                object_count_limit: self.objects.map(|objects| objects.1),
                ..yp::ResyncSubscriptionError::new(reason)
            }),
        }
    }

    /// The nearest of the reasons that `subscription-terminated` may give. The draft makes a
    /// version part of the filter, and derives no such reason for it.
    pub(super) fn of_termination(&self) -> sn::SubscriptionTerminatedReason {
        use sn::SubscriptionTerminatedReason as Ended;
        match self.reason {
            Reason::FilterUnsupported
            | Reason::RevisionUnsupported
            | Reason::RevisionLabelUnsupported => Ended::FilterUnavailable,
            Reason::StreamUnavailable => Ended::StreamUnavailable,
            Reason::DatastoreNotSubscribable => Ended::DatastoreNotSubscribable,
            Reason::UnchangingSelection => Ended::UnchangingSelection,
            _ => Ended::NoSuchSubscription,
        }
    }

    pub(super) fn of_suspension(&self) -> sn::SubscriptionSuspendedReason {
        use sn::SubscriptionSuspendedReason as Paused;
        match self.reason {
            Reason::UpdateTooBig => Paused::UpdateTooBig,
            Reason::SyncTooBig => Paused::SyncTooBig,
            _ => Paused::InsufficientResources,
        }
    }

    /// The error about the node at `parent`, or about its parameter.
    fn below(&self, parent: Option<String>) -> RpcError {
        let path = parent.map(|parent| match &self.parameter {
            Some(parameter) => format!("{parent}/{parameter}"),
            None => parent,
        });
        let mut error = RpcError::new(self.reason.tag()).with_message(&self.message);
        error.error_app_tag = self.reason.identity().map(String::from);
        error.error_path = path.and_then(|path| path.parse().ok());
        error.language = Some("en".into());
        error
    }

    fn with_establish_hints(&self, error: RpcError, is_stream: bool) -> RpcError {
        with_hints!(
            self,
            error,
            is_stream,
            EstablishSubscriptionStreamErrorInfo,
            EstablishSubscriptionDatastoreErrorInfo
        )
    }

    fn identity_in<T: std::str::FromStr>(&self) -> Option<T> {
        self.reason.identity()?.parse().ok()
    }

    fn filter_hint(&self) -> Option<String> {
        let is_about_filter = matches!(
            self.reason,
            Reason::FilterUnsupported | Reason::UnchangingSelection
        );
        is_about_filter.then(|| self.message.clone())
    }
}

/// The errors that the publisher meets in the runtime are those of evaluating a filter.
impl From<yang_runtime::Error> for Refusal {
    fn from(error: yang_runtime::Error) -> Self {
        Self::new(Reason::FilterUnsupported, error.reason())
    }
}
