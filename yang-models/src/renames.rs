//! The names that changed from one draft of the YANG-Push modules to the next.

use yang_runtime::{Module, Rename};

macro_rules! ietf_modules {
    ($($id:ident = $name:literal;)+) => {$(
        static $id: Module = Module::new($name, concat!("urn:ietf:params:xml:ns:yang:", $name));
    )+};
}

ietf_modules! {
    CAPABILITIES = "ietf-notification-capabilities";
    DISTRIBUTED = "ietf-distributed-notif";
    ENVELOPE = "ietf-yp-notification";
    NETOBS = "ietf-yang-push-netobs-timestamping";
    OBSERVATION = "ietf-yp-observation";
    OBSERVATION_TIME = "ietf-yp-observation-time";
    OLD_TRANSPORTS = "ietf-notification-transport-capabilities";
    PUSH = "ietf-yang-push";
    REVISION = "ietf-yang-push-revision";
    TRANSPORTS = "ietf-yp-transport-capabilities";
    VERSIONING = "ietf-yp-versioning";
}

/// The names that the YANG-Push drafts changed, for `ReadOptions::renames`.
///
/// With it, a lenient read gives the types of any set what was sent for an older or newer one.
/// [`Message`](crate::Message) and the types of [`netconf`](crate::netconf) and
/// [`restconf`](crate::restconf) apply it on their own.
///
/// ```
/// use yang_models::RENAMES;
/// use yang_models::ietf_yang_push::PushUpdate;
/// use yang_runtime::{Document, ReadOptions, WarningKind};
///
/// // Before RFC 8641, `id` was called `subscription-id`.
/// let json = br#"{"ietf-yang-push:push-update": {"subscription-id": 7}}"#;
/// let update = PushUpdate::decode(json, &ReadOptions::lenient().renames(RENAMES))?;
/// assert_eq!(update.value.id, Some(7));
/// assert_eq!(update.warnings[0].kind(), WarningKind::Renamed);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub static RENAMES: &[Rename] = &[
    Rename::names(&[(&PUSH, "id"), (&PUSH, "subscription-id")]),
    // Cisco IOS XE has the names from before RFC 8641.
    Rename::names(&[
        (&PUSH, "datastore-contents"),
        (&PUSH, "datastore-contents-xml"),
        (&PUSH, "datastore-contents-json"),
    ]),
    Rename::names(&[
        (&PUSH, "datastore-changes"),
        (&PUSH, "datastore-changes-xml"),
        (&PUSH, "datastore-changes-json"),
    ]),
    Rename::names(&[(&PUSH, "incomplete-update"), (&PUSH, "updates-not-sent")]),
    Rename::modules(&[&REVISION, &VERSIONING]),
    Rename::names(&[(&REVISION, "module-name"), (&REVISION, "name")]),
    Rename::names(&[(&REVISION, "revision-label"), (&REVISION, "version")]),
    Rename::names(&[
        (&REVISION, "module-version"),
        (&REVISION, "module-version-config"),
        (&REVISION, "module-version-subs"),
    ]),
    Rename::names(&[
        (&REVISION, "revision-label-unsupported"),
        (&REVISION, "version-unsupported"),
    ]),
    Rename::modules(&[&OBSERVATION, &OBSERVATION_TIME, &NETOBS]),
    Rename::names(&[
        (&OBSERVATION, "timestamp"),
        (&OBSERVATION_TIME, "observation-time"),
        (&NETOBS, "state-changed-observation-time"),
    ]),
    Rename::names(&[
        (&OBSERVATION, "yang-push-observation-supported"),
        (&OBSERVATION, "yang-push-observation-time-supported"),
    ]),
    Rename::names(&[
        (&DISTRIBUTED, "message-publisher-id"),
        (&DISTRIBUTED, "message-publisher-ids"),
        (&DISTRIBUTED, "message-observation-domain-id"),
    ]),
    Rename::names(&[
        (&ENVELOPE, "notification-contents"),
        (&ENVELOPE, "contents"),
    ]),
    Rename::names(&[
        (&ENVELOPE, "notification-envelope"),
        (&ENVELOPE, "envelope"),
    ]),
    Rename::modules(&[&TRANSPORTS, &OLD_TRANSPORTS]),
    Rename::names(&[
        (&CAPABILITIES, "max-objects-per-update"),
        (&CAPABILITIES, "max-nodes-per-update"),
    ]),
    // RFC 9196 made bits of the draft's enumeration.
    Rename::values(&CAPABILITIES, &["no-notifications-supported", ""]),
    Rename::values(
        &CAPABILITIES,
        &[
            "notifications-for-config-changes-supported",
            "config-changes",
        ],
    ),
    Rename::values(
        &CAPABILITIES,
        &["notifications-for-state-changes-supported", "state-changes"],
    ),
    Rename::values(
        &CAPABILITIES,
        &[
            "notifications-for-all-changes-supported",
            "config-changes state-changes",
            "state-changes config-changes",
        ],
    ),
];
