//! The modules that the operations name.

use yang_runtime::Schema;

use crate::ietf_datastores;
use crate::netconf::modules::{MONITORING, NETCONF, NMDA, NOTIFICATIONS, ORIGIN, WITH_DEFAULTS};

pub(super) static SCHEMA: Schema = Schema::new(&[
    &NETCONF,
    &MONITORING,
    &NMDA,
    &NOTIFICATIONS,
    &ORIGIN,
    &WITH_DEFAULTS,
    &ietf_datastores::MODULE,
]);
