//! The namespaces of the protocol.

use yang_runtime::Module;

pub(super) static NETCONF: Module =
    Module::new("ietf-netconf", "urn:ietf:params:xml:ns:netconf:base:1.0").with_prefix("nc");

/// Holds what RFC 7950 adds to NETCONF.
pub(super) static YANG: Module = Module::new("yang", "urn:ietf:params:xml:ns:yang:1");
