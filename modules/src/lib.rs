//! The YANG-Push modules and SID files, as data for a build script.
//!
//! The sets are [`BASE`], [`V2026`] and [`TRANSPORTS`]. Each is a slice of `(file name, text)` that
//! holds every module that its modules import, in one revision, and the SID file of the notification
//! envelope. Pass one to `yang_codegen::Builder::sources`, to generate types from it or to let
//! your own modules import from it. A set never changes; newer revisions become a new set.
//!
//! [`TELEMETRY`] is a smaller set without the envelope, for the message that a collector writes.
//!
//! ```
//! let (file, text) = yang_modules::BASE
//!     .iter()
//!     .find(|(file, _)| file.starts_with("ietf-yang-push@"))
//!     .unwrap();
//! assert_eq!(*file, "ietf-yang-push@2019-09-09.yang");
//! assert!(text.contains("notification push-update"));
//! ```

#![no_std]
#![deny(missing_docs)]

macro_rules! source {
    ($folder:literal, $file:literal) => {
        ($file, include_str!(concat!("../", $folder, "/", $file)))
    };
}

/// The set around ietf-yp-notification@2025-01-27, as `(file name, text)`.
///
/// Its envelope has the SID 2551 and carries the notification in `notification-contents`.
///
/// ```
/// assert!(
///     yang_modules::BASE
///         .iter()
///         .any(|(file, _)| *file == "ietf-yp-notification@2025-01-27.sid")
/// );
/// ```
pub const BASE: &[(&str, &str)] = &[
    source!("base", "iana-if-type@2023-01-26.yang"),
    source!("common", "ietf-datastores@2018-02-14.yang"),
    source!("base", "ietf-inet-types@2013-07-15.yang"),
    source!("common", "ietf-interfaces@2018-02-20.yang"),
    source!("common", "ietf-ip@2018-02-22.yang"),
    source!("common", "ietf-netconf-acm@2018-02-14.yang"),
    source!("common", "ietf-netconf-with-defaults@2011-06-01.yang"),
    source!("common", "ietf-netconf@2011-06-01.yang"),
    source!("common", "ietf-network-instance@2019-01-21.yang"),
    source!("base", "ietf-notification-capabilities@2020-01-02.yang"),
    source!("common", "ietf-restconf@2017-01-26.yang"),
    source!("common", "ietf-subscribed-notifications@2019-09-09.yang"),
    source!("base", "ietf-system-capabilities@2020-01-02.yang"),
    source!("common", "ietf-yang-instance-data@2022-02-17.yang"),
    source!("common", "ietf-yang-library@2019-01-04.yang"),
    source!("common", "ietf-yang-patch@2017-02-22.yang"),
    source!("common", "ietf-yang-push-noti-filter@2024-05-31.yang"),
    source!("base", "ietf-yang-push-revision@2023-09-17.yang"),
    source!("common", "ietf-yang-push@2019-09-09.yang"),
    source!("base", "ietf-yang-revisions@2022-11-29.yang"),
    source!("common", "ietf-yang-schema-mount@2019-01-14.yang"),
    source!("base", "ietf-yang-semver@2023-01-17.yang"),
    source!("common", "ietf-yang-structure-ext@2020-06-17.yang"),
    source!("base", "ietf-yang-types@2013-07-15.yang"),
    source!("base", "ietf-yp-notification@2025-01-27.sid"),
    source!("base", "ietf-yp-notification@2025-01-27.yang"),
    source!("base", "ietf-yp-observation@2024-12-17.yang"),
];

/// The modules that [`BASE`] implements. Its other modules only lend typedefs and extensions.
///
/// ```
/// assert!(yang_modules::BASE_MODULES.contains(&"ietf-yang-push"));
/// assert!(!yang_modules::BASE_MODULES.contains(&"ietf-inet-types"));
/// ```
pub const BASE_MODULES: &[&str] = &[
    "iana-if-type",
    "ietf-datastores",
    "ietf-interfaces",
    "ietf-ip",
    "ietf-network-instance",
    "ietf-notification-capabilities",
    "ietf-restconf",
    "ietf-subscribed-notifications",
    "ietf-system-capabilities",
    "ietf-yang-instance-data",
    "ietf-yang-library",
    "ietf-yang-patch",
    "ietf-yang-push",
    "ietf-yang-push-noti-filter",
    "ietf-yang-push-revision",
    "ietf-yp-notification",
    "ietf-yp-observation",
];

/// The set around ietf-yp-notification@2026-05-11, as `(file name, text)`.
///
/// These are the revisions of July 2026, with the capabilities of RFC 9196, the types of RFC 9911
/// and ietf-distributed-notif. Its envelope has the SID 2957 and carries the notification in
/// `contents`.
///
/// ```
/// let (_, text) = yang_modules::V2026
///     .iter()
///     .find(|(file, _)| *file == "ietf-yp-notification@2026-05-11.yang")
///     .unwrap();
/// assert!(text.contains("anydata contents"));
/// ```
pub const V2026: &[(&str, &str)] = &[
    source!("v2026", "iana-if-type@2026-03-17.yang"),
    source!("common", "ietf-datastores@2018-02-14.yang"),
    source!("v2026", "ietf-distributed-notif@2026-04-13.yang"),
    source!("v2026", "ietf-inet-types@2025-12-22.yang"),
    source!("common", "ietf-interfaces@2018-02-20.yang"),
    source!("common", "ietf-ip@2018-02-22.yang"),
    source!("common", "ietf-netconf-acm@2018-02-14.yang"),
    source!("common", "ietf-netconf-with-defaults@2011-06-01.yang"),
    source!("common", "ietf-netconf@2011-06-01.yang"),
    source!("common", "ietf-network-instance@2019-01-21.yang"),
    source!("v2026", "ietf-notification-capabilities@2022-02-17.yang"),
    source!("common", "ietf-restconf@2017-01-26.yang"),
    source!("common", "ietf-subscribed-notifications@2019-09-09.yang"),
    source!("v2026", "ietf-system-capabilities@2022-02-17.yang"),
    source!("common", "ietf-yang-instance-data@2022-02-17.yang"),
    source!("common", "ietf-yang-library@2019-01-04.yang"),
    source!("common", "ietf-yang-patch@2017-02-22.yang"),
    source!("common", "ietf-yang-push-noti-filter@2024-05-31.yang"),
    source!("v2026", "ietf-yang-push-revision@2026-07-02.yang"),
    source!("common", "ietf-yang-push@2019-09-09.yang"),
    source!("v2026", "ietf-yang-revisions@2026-06-26.yang"),
    source!("common", "ietf-yang-schema-mount@2019-01-14.yang"),
    source!("v2026", "ietf-yang-semver@2026-03-03.yang"),
    source!("common", "ietf-yang-structure-ext@2020-06-17.yang"),
    source!("v2026", "ietf-yang-types@2025-12-22.yang"),
    source!("v2026", "ietf-yp-notification@2025-12-24.sid"),
    source!("v2026", "ietf-yp-notification@2026-05-11.yang"),
    source!("v2026", "ietf-yp-observation@2026-05-11.yang"),
];

/// The modules that [`V2026`] implements. Its other modules only lend typedefs and extensions.
///
/// ```
/// use yang_modules::{BASE_MODULES, V2026_MODULES};
///
/// let added: Vec<_> =
///     V2026_MODULES.iter().filter(|name| !BASE_MODULES.contains(name)).collect();
/// assert_eq!(added, [&"ietf-distributed-notif"]);
/// ```
pub const V2026_MODULES: &[&str] = &[
    "iana-if-type",
    "ietf-datastores",
    "ietf-distributed-notif",
    "ietf-interfaces",
    "ietf-ip",
    "ietf-network-instance",
    "ietf-notification-capabilities",
    "ietf-restconf",
    "ietf-subscribed-notifications",
    "ietf-system-capabilities",
    "ietf-yang-instance-data",
    "ietf-yang-library",
    "ietf-yang-patch",
    "ietf-yang-push",
    "ietf-yang-push-noti-filter",
    "ietf-yang-push-revision",
    "ietf-yp-notification",
    "ietf-yp-observation",
];

/// [`V2026`] with the modules of the transports, as `(file name, text)`.
///
/// They say how to reach the receivers of configured subscriptions, by UDP-notif or HTTPS, and add
/// the `uri` of subscriptions over RESTCONF. The modules for TLS and its keys come with them.
///
/// ```
/// use yang_modules::{TRANSPORTS, V2026};
///
/// assert!(V2026.iter().all(|source| TRANSPORTS.contains(source)));
/// ```
pub const TRANSPORTS: &[(&str, &str)] = &[
    source!("v2026", "iana-if-type@2026-03-17.yang"),
    source!("transports", "iana-tls-cipher-suite-algs@2024-10-16.yang"),
    source!("transports", "ietf-crypto-types@2024-10-10.yang"),
    source!("common", "ietf-datastores@2018-02-14.yang"),
    source!("v2026", "ietf-distributed-notif@2026-04-13.yang"),
    source!("transports", "ietf-http-client@2024-08-15.yang"),
    source!("transports", "ietf-https-notif-transport@2026-06-30.yang"),
    source!("v2026", "ietf-inet-types@2025-12-22.yang"),
    source!("common", "ietf-interfaces@2018-02-20.yang"),
    source!("common", "ietf-ip@2018-02-22.yang"),
    source!("transports", "ietf-keystore@2024-10-10.yang"),
    source!("common", "ietf-netconf-acm@2018-02-14.yang"),
    source!("common", "ietf-netconf-with-defaults@2011-06-01.yang"),
    source!("common", "ietf-netconf@2011-06-01.yang"),
    source!("common", "ietf-network-instance@2019-01-21.yang"),
    source!("v2026", "ietf-notification-capabilities@2022-02-17.yang"),
    source!(
        "transports",
        "ietf-restconf-subscribed-notifications@2019-11-17.yang"
    ),
    source!("common", "ietf-restconf@2017-01-26.yang"),
    source!(
        "transports",
        "ietf-subscribed-notif-receivers@2026-06-30.yang"
    ),
    source!("common", "ietf-subscribed-notifications@2019-09-09.yang"),
    source!("v2026", "ietf-system-capabilities@2022-02-17.yang"),
    source!("transports", "ietf-tls-client@2024-10-10.yang"),
    source!("transports", "ietf-tls-common@2024-10-10.yang"),
    source!("transports", "ietf-truststore@2024-10-10.yang"),
    source!("transports", "ietf-udp-client@2026-06-15.yang"),
    source!("transports", "ietf-udp-notif-transport@2025-06-04.yang"),
    source!("transports", "ietf-x509-cert-to-name@2014-12-10.yang"),
    source!("common", "ietf-yang-instance-data@2022-02-17.yang"),
    source!("common", "ietf-yang-library@2019-01-04.yang"),
    source!("common", "ietf-yang-patch@2017-02-22.yang"),
    source!("common", "ietf-yang-push-noti-filter@2024-05-31.yang"),
    source!("v2026", "ietf-yang-push-revision@2026-07-02.yang"),
    source!("common", "ietf-yang-push@2019-09-09.yang"),
    source!("v2026", "ietf-yang-revisions@2026-06-26.yang"),
    source!("common", "ietf-yang-schema-mount@2019-01-14.yang"),
    source!("v2026", "ietf-yang-semver@2026-03-03.yang"),
    source!("common", "ietf-yang-structure-ext@2020-06-17.yang"),
    source!("v2026", "ietf-yang-types@2025-12-22.yang"),
    source!("v2026", "ietf-yp-notification@2025-12-24.sid"),
    source!("v2026", "ietf-yp-notification@2026-05-11.yang"),
    source!("v2026", "ietf-yp-observation@2026-05-11.yang"),
    source!(
        "transports",
        "ietf-yp-transport-capabilities@2026-05-15.yang"
    ),
];

/// The modules that [`TRANSPORTS`] implements. Its other modules only lend definitions.
///
/// ```
/// assert!(yang_modules::TRANSPORTS_MODULES.contains(&"ietf-udp-notif-transport"));
/// ```
pub const TRANSPORTS_MODULES: &[&str] = &[
    "iana-if-type",
    "ietf-crypto-types",
    "ietf-datastores",
    "ietf-distributed-notif",
    "ietf-https-notif-transport",
    "ietf-interfaces",
    "ietf-ip",
    "ietf-keystore",
    "ietf-network-instance",
    "ietf-notification-capabilities",
    "ietf-restconf",
    "ietf-restconf-subscribed-notifications",
    "ietf-subscribed-notif-receivers",
    "ietf-subscribed-notifications",
    "ietf-system-capabilities",
    "ietf-tls-common",
    "ietf-truststore",
    "ietf-udp-notif-transport",
    "ietf-x509-cert-to-name",
    "ietf-yang-instance-data",
    "ietf-yang-library",
    "ietf-yang-patch",
    "ietf-yang-push",
    "ietf-yang-push-noti-filter",
    "ietf-yang-push-revision",
    "ietf-yp-notification",
    "ietf-yp-observation",
    "ietf-yp-transport-capabilities",
];

/// The set around ietf-telemetry-message@2026-07-19, as `(file name, text)`.
///
/// A collector wraps each notification in that message for a broker such as Kafka. The modules
/// that it imports are those of [`V2026`].
///
/// ```
/// assert!(
///     yang_modules::TELEMETRY
///         .iter()
///         .any(|(file, _)| file.starts_with("ietf-telemetry-message@"))
/// );
/// ```
pub const TELEMETRY: &[(&str, &str)] = &[
    source!("common", "ietf-datastores@2018-02-14.yang"),
    source!("v2026", "ietf-inet-types@2025-12-22.yang"),
    source!("common", "ietf-interfaces@2018-02-20.yang"),
    source!("common", "ietf-ip@2018-02-22.yang"),
    source!("common", "ietf-netconf-acm@2018-02-14.yang"),
    source!("common", "ietf-network-instance@2019-01-21.yang"),
    source!("telemetry", "ietf-platform-manifest@2025-02-21.yang"),
    source!("common", "ietf-restconf@2017-01-26.yang"),
    source!("common", "ietf-subscribed-notifications@2019-09-09.yang"),
    source!("telemetry", "ietf-telemetry-message@2026-07-19.yang"),
    source!("common", "ietf-yang-library@2019-01-04.yang"),
    source!("common", "ietf-yang-patch@2017-02-22.yang"),
    source!(
        "telemetry",
        "ietf-yang-push-telemetry-message@2026-07-19.yang"
    ),
    source!("common", "ietf-yang-push@2019-09-09.yang"),
    source!("v2026", "ietf-yang-revisions@2026-06-26.yang"),
    source!("common", "ietf-yang-schema-mount@2019-01-14.yang"),
    source!("v2026", "ietf-yang-semver@2026-03-03.yang"),
    source!("common", "ietf-yang-structure-ext@2020-06-17.yang"),
    source!("v2026", "ietf-yang-types@2025-12-22.yang"),
];

/// The modules that [`TELEMETRY`] implements. The message needs only the identities of most.
///
/// ```
/// assert!(yang_modules::TELEMETRY_MODULES.contains(&"ietf-yang-push-telemetry-message"));
/// ```
pub const TELEMETRY_MODULES: &[&str] = &[
    "ietf-datastores",
    "ietf-interfaces",
    "ietf-ip",
    "ietf-network-instance",
    "ietf-subscribed-notifications",
    "ietf-telemetry-message",
    "ietf-yang-push-telemetry-message",
];
