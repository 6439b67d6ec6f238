//! The namespaces of the protocol.

use yang_runtime::Module;

pub(super) static NETCONF: Module =
    Module::new("ietf-netconf", "urn:ietf:params:xml:ns:netconf:base:1.0").with_prefix("nc");

/// Holds what RFC 7950 adds to NETCONF.
pub(super) static YANG: Module = Module::new("yang", "urn:ietf:params:xml:ns:yang:1");

/// RFC 6022.
pub(super) static MONITORING: Module = Module::new(
    "ietf-netconf-monitoring",
    "urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring",
)
.with_prefix("ncm");

/// RFC 8526.
pub(super) static NMDA: Module = Module::new(
    "ietf-netconf-nmda",
    "urn:ietf:params:xml:ns:yang:ietf-netconf-nmda",
)
.with_prefix("ncds");

/// RFC 8342.
pub(super) static ORIGIN: Module =
    Module::new("ietf-origin", "urn:ietf:params:xml:ns:yang:ietf-origin").with_prefix("or");

/// RFC 6243.
pub(super) static WITH_DEFAULTS: Module = Module::new(
    "ietf-netconf-with-defaults",
    "urn:ietf:params:xml:ns:yang:ietf-netconf-with-defaults",
)
.with_prefix("ncwd");

/// RFC 5277 has no YANG module. Servers that have one for it give it this name.
pub(super) static NOTIFICATIONS: Module = Module::new(
    "notifications",
    "urn:ietf:params:xml:ns:netconf:notification:1.0",
)
.with_prefix("ncEvent");
