//! The capabilities that the page of `push::capabilities` shows.

use yang_models::Datastore;
use yang_models::push::Capabilities;

/// They are also in the module's documentation: change both.
pub fn stated() -> Datastore {
    crate::read(
        r#"{"ietf-system-capabilities:system-capabilities": {
          "ietf-notification-capabilities:subscription-capabilities": {
            "periodic-notifications-supported": "notifications-for-all-changes-supported",
            "minimum-update-period": 500,
            "on-change-supported": "notifications-for-all-changes-supported",
            "minimum-dampening-period": 100,
            "max-objects-per-update": 1000},
          "datastore-capabilities": [{
            "datastore": "ietf-datastores:operational",
            "per-node-capabilities": [{
              "node-selector": "/ietf-interfaces:interfaces/interface/statistics",
              "ietf-notification-capabilities:subscription-capabilities": {
                "minimum-update-period": 3000,
                "on-change-supported": "no-notifications-supported"}}]}]}}"#,
    )
}

pub fn capabilities() -> Capabilities {
    Capabilities::new(&stated()).unwrap()
}
