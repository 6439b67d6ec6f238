//! What a receiver may see (RFC 8641 section 3.9, RFC 8341 sections 3.2.4 and 3.4.6).

use std::fmt;
use std::sync::Arc;

use yang_runtime::view::SchemaKind;
use yang_runtime::{Document, Path, PathStep, Selector};

use super::index::first_steps;
use super::recipient::Recipient;

/// What one receiver may do, as the hook of
/// [`PublisherOptions::access_control`](super::PublisherOptions::access_control) gives it.
///
/// A value must always give the same answers, so let it hold a copy of the rules and not a lock
/// around them. When the rules change, call
/// [`Publisher::rights_changed`](super::Publisher::rights_changed): the publisher then compares
/// this value with a new one, to find what the receiver has gained and lost.
///
/// A closure that takes a `&Path` is a `Rights` with that [`may_read`](Self::may_read).
///
/// ```
/// use yang_models::push::publisher::{PublisherOptions, Recipient};
/// use yang_runtime::{Document, Path};
///
/// # use yang_doc_setup::publisher::*;
/// let secret: Path = "/ietf-interfaces:interfaces/interface[name='eth1']".parse()?;
/// let rights_of = move |receiver: &Recipient| {
///     let (is_admin, secret) = (*receiver == Recipient::Session(1), secret.clone());
///     move |node: &Path| is_admin || !node.starts_with(&secret)
/// };
/// # let now = yang_doc_setup::now();
/// let options = PublisherOptions::new("pe1".parse()?).access_control(rights_of);
/// let mut publisher = publisher_with(options);
/// for (session, sees_secret) in [(1, true), (2, false)] {
///     publisher.establish(session, &periodic(), now)?;
///     let update = publisher.take(&Recipient::Session(session), now).unwrap().message;
///     assert_eq!(update.to_json()?.contains("eth1"), sees_secret);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Rights: Send + Sync + 'static {
    /// Whether it may read a container, list entry, leaf, leaf-list value or anydata node.
    ///
    /// A node that is denied hides all below it, and a key that is denied hides its entry.
    ///
    /// ```
    /// use yang_models::push::publisher::Rights;
    /// use yang_runtime::Path;
    ///
    /// struct NoManagement(Path);
    ///
    /// impl Rights for NoManagement {
    ///     fn may_read(&self, node: &Path) -> bool {
    ///         !node.starts_with(&self.0)
    ///     }
    /// }
    ///
    /// let rights = NoManagement("/ietf-interfaces:interfaces/interface[name='mgmt0']".parse()?);
    /// assert!(
    ///     !rights.may_read(&"/ietf-interfaces:interfaces/interface[name='mgmt0']/type".parse()?)
    /// );
    /// assert!(
    ///     rights.may_read(&"/ietf-interfaces:interfaces/interface[name='eth0']/type".parse()?)
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn may_read(&self, node: &Path) -> bool;

    /// Whether it may get the notification at this path, with all that is in it. By default that
    /// is what [`may_read`](Self::may_read) says of the path. For a notification inside data,
    /// the receiver must also be allowed to read the nodes around it.
    ///
    /// ```
    /// use yang_models::ietf_yang_library::YangLibraryUpdate;
    /// use yang_models::push::publisher::{PublisherOptions, Rights};
    /// use yang_runtime::Path;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// struct DataOnly;
    ///
    /// impl Rights for DataOnly {
    ///     fn may_read(&self, _: &Path) -> bool {
    ///         true
    ///     }
    ///     fn may_receive(&self, _: &Path) -> bool {
    ///         false
    ///     }
    /// }
    ///
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).access_control(|_| DataOnly);
    /// let mut publisher = publisher_with(options);
    /// publisher.establish(1, &events(), now)?;
    /// publisher.publish("NETCONF", YangLibraryUpdate::new("c1".into()), now)?;
    /// assert!(publisher.ready().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn may_receive(&self, notification: &Path) -> bool {
        self.may_read(notification)
    }

    /// Whether it may subscribe to an event stream at all. By default it may.
    ///
    /// ```
    /// use yang_models::netconf::ErrorTag;
    /// use yang_models::push::publisher::{PublisherOptions, Rights};
    /// use yang_runtime::Path;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// struct OnlyAlarms;
    ///
    /// impl Rights for OnlyAlarms {
    ///     fn may_read(&self, _: &Path) -> bool {
    ///         true
    ///     }
    ///     fn may_subscribe(&self, stream: &str) -> bool {
    ///         stream == "alarms"
    ///     }
    /// }
    ///
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).access_control(|_| OnlyAlarms);
    /// let mut publisher = publisher_with(options);
    /// let refusal = publisher.establish(1, &events(), now).unwrap_err();
    /// assert_eq!(refusal.error_tag, ErrorTag::AccessDenied);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn may_subscribe(&self, _stream: &str) -> bool {
        true
    }

    /// Whether this session may switch the envelope for all receivers, by a request to
    /// [`Publisher::answer`](super::Publisher::answer). By default it may not.
    ///
    /// ```
    /// use yang_models::Rpc;
    /// use yang_models::netconf::{ErrorTag, Request};
    /// use yang_models::push::publisher::{PublisherOptions, Recipient, Rights};
    /// use yang_runtime::{Document, Path};
    ///
    /// # use yang_doc_setup::publisher::*;
    /// struct User {
    ///     is_admin: bool,
    /// }
    ///
    /// impl Rights for User {
    ///     fn may_read(&self, _: &Path) -> bool {
    ///         true
    ///     }
    ///     fn may_switch_envelope(&self) -> bool {
    ///         self.is_admin
    ///     }
    /// }
    ///
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?)
    ///     .access_control(|to| User { is_admin: *to == Recipient::Session(1) });
    /// let mut publisher = publisher_with(options);
    /// let json = r#"{"ietf-yp-notification:enable-notif-envelope":
    ///     {"enable-notification-envelope": true}}"#;
    /// let request = Request::new("1", Rpc::from_json(json)?);
    /// assert_eq!(publisher.answer(2, &request, now).errors[0].error_tag, ErrorTag::AccessDenied);
    /// assert!(publisher.answer(1, &request, now).errors.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn may_switch_envelope(&self) -> bool {
        false
    }
}

impl<F: Fn(&Path) -> bool + Send + Sync + 'static> Rights for F {
    fn may_read(&self, node: &Path) -> bool {
        self(node)
    }
}

type RightsOf = dyn Fn(&Recipient) -> Arc<dyn Rights> + Send + Sync;

/// The agent's hook, if it gave one.
#[derive(Clone, Default)]
pub(super) struct AccessControl(Option<Arc<RightsOf>>);

impl AccessControl {
    pub(super) fn new<R: Rights>(hook: impl Fn(&Recipient) -> R + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(move |to| Arc::new(hook(to)))))
    }

    pub(super) fn is_on(&self) -> bool {
        self.0.is_some()
    }

    pub(super) fn permit(&self, to: &Recipient) -> Permit {
        Permit(self.0.as_ref().map(|hook| hook(to)))
    }
}

impl fmt::Debug for AccessControl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_on() { "on" } else { "off" })
    }
}

/// The rights of one receiver. Without a hook it has all.
#[derive(Clone, Default)]
pub(super) struct Permit(Option<Arc<dyn Rights>>);

impl Permit {
    pub(super) fn rights(&self) -> Option<&dyn Rights> {
        self.0.as_deref()
    }

    /// Whether it may read the node at `path`, those around it, and their keys.
    pub(super) fn covers(&self, path: &Path) -> bool {
        let Some(rights) = self.rights() else {
            return true;
        };
        path.steps().iter().enumerate().all(|(depth, step)| {
            let node = first_steps(path, depth + 1);
            let keys = match step.selector() {
                Selector::Keys(keys) => &keys[..],
                _ => &[],
            };
            let module = step.module().unwrap_or_default();
            let key = |name: &str| Path::from_iter([PathStep::new(module, name, Selector::None)]);
            rights.may_read(&node)
                && (keys.iter()).all(|(name, _)| rights.may_read(&node.join(&key(name))))
        })
    }

    /// An event that no schema describes has no path to judge it by, and is withheld.
    pub(super) fn receives(&self, event: &impl Document) -> bool {
        self.rights().is_none_or(|rights| {
            let event = event.view();
            let path = event.path();
            event.schema().kind() == SchemaKind::Notification
                && path.parent().is_none_or(|around| self.covers(&around))
                && rights.may_receive(&path)
        })
    }

    pub(super) fn subscribes(&self, stream: &str) -> bool {
        (self.rights()).is_none_or(|rights| rights.may_subscribe(stream))
    }
}
