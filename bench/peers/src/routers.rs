//! What routers send. Its shape is not known beforehand, so the peers read it into their trees of values.

use crate::Peer;

/// sonic-rs and serde_json.
pub fn routers() -> [Peer; 2] {
    [
        Peer::sonic::<sonic_rs::Value>(),
        Peer::serde_json::<serde_json::Value>(),
    ]
}
