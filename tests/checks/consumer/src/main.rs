//! Round-trips a message of a module that imports from `yang-modules`.

#![deny(warnings)]

mod model {
    yang_runtime::include_modules!();
}

use model::Notification;
use model::acme_sensors::Overheated;
use yang_runtime::{Document, Result};

fn round_trip<T: Document + PartialEq + std::fmt::Debug>(message: &T) -> Result<()> {
    assert_eq!(&T::from_json(message.to_json()?)?, message);
    assert_eq!(&T::from_xml(message.to_xml()?)?, message);
    assert_eq!(&T::from_cbor(message.to_cbor()?)?, message);
    println!("{}", message.to_json()?);
    Ok(())
}

fn main() -> Result<()> {
    round_trip(&Notification::from(Overheated {
        since: Some("2025-01-27T08:30:00Z".parse()?),
        ..Overheated::new("eth0".into())
    }))?;

    #[cfg(feature = "yang-models")]
    round_trip(&yang_models::ietf_yang_push::PushUpdate {
        id: Some(1011),
        ..Default::default()
    })?;
    Ok(())
}
