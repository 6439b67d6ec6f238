//! Gets the message that a router sent back out of a telemetry message.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::Value;
use yang_models::telemetry::ietf_telemetry_message::Message;
use yang_models::udp_notif::MediaType;
use yang_runtime::{AnyData, Document, Encoding, ReadOptions};

use crate::queue::Received;
use crate::record::{MEDIA_TYPE, MESSAGE_ID, ORIGINAL, PUBLISHER_ID};
use crate::subscriptions::{MEMBER, Terms};

const NOWHERE: IpAddr = IpAddr::V4(Ipv4Addr::UNSPECIFIED);

/// A record that is no telemetry message counts as a message itself, from the address 0.0.0.0.
pub fn read(record: &[u8]) -> Received {
    unwrap(record).unwrap_or_else(|| Received {
        time: SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default(),
        source: SocketAddr::new(NOWHERE, 0),
        destination: None,
        publisher_id: 0,
        message_id: 0,
        media_type: MediaType::Json,
        payload: record.into(),
        terms: None,
    })
}

fn unwrap(record: &[u8]) -> Option<Received> {
    let options = ReadOptions::lenient().encoding(Encoding::Json);
    let mut message = Message::decode(record, &options).ok()?.value;
    let payload = message.payload.take();
    let time = message
        .telemetry_message_metadata
        .collection_timestamp
        .as_ref()?
        .unix_nanos()?;
    let rest = AnyData::new(message).to_json_value_lossy().ok()?;
    let rest = &rest["ietf-telemetry-message:message"];
    let metadata = &rest["telemetry-message-metadata"];
    let label = |name: &str| {
        let labels = rest["network-operator-metadata"]["labels"].as_array()?;
        let label = labels.iter().find(|label| label["name"] == name)?;
        label["string-value"]
            .as_str()
            .or(label["number-value"].as_str())
    };
    let number = |name| {
        label(name)
            .and_then(|text| text.parse().ok())
            .unwrap_or_default()
    };
    let socket = |address: &Value, port: &Value| {
        let address = address.as_str().and_then(|text| text.parse().ok());
        SocketAddr::new(
            address.unwrap_or(NOWHERE),
            port.as_u64().unwrap_or_default() as u16,
        )
    };
    let payload = match label(ORIGINAL) {
        Some(original) => BASE64_STANDARD.decode(original).ok()?,
        None => payload?.as_raw()?.1.into(),
    };
    // A typed payload is JSON whatever the router sent.
    let is_original = label(ORIGINAL).is_some() || label("payload-form") == Some("as-sent");
    Some(Received {
        time: Duration::from_nanos(time.try_into().ok()?),
        source: socket(&metadata["export-address"], &metadata["export-port"]),
        destination: metadata
            .get("collection-port")
            .map(|port| socket(&metadata["collection-address"], port)),
        publisher_id: number(PUBLISHER_ID),
        message_id: number(MESSAGE_ID),
        media_type: label(MEDIA_TYPE)
            .filter(|_| is_original)
            .and_then(media_type)
            .unwrap_or(MediaType::Json),
        payload,
        terms: metadata
            .get(MEMBER)
            .map(|terms| Arc::new(Terms::new(terms))),
    })
}

fn media_type(name: &str) -> Option<MediaType> {
    let numbered =
        (0..16).flat_map(|number| [MediaType::Private(number), MediaType::Unassigned(number)]);
    let mut all = [MediaType::Json, MediaType::Xml, MediaType::Cbor]
        .into_iter()
        .chain(numbered);
    all.find(|media_type| media_type.to_string() == name)
}
