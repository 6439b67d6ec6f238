//! What a publisher sent, as UDP-notif datagrams. Add to this file; do not edit what is there.

use std::time::Duration;

use yang_models::Message;
use yang_models::push::Receiver;
use yang_models::push::receiver::Arrival;
use yang_models::udp_notif::{Event, JoinOptions, Joiner, MediaType};
use yang_runtime::{Document, ReadOptions, Result};

use super::netconf::old_and_new;
use super::{bytes, time};
use crate::model::Datastore;

/// Each file has the datagrams of a `subscription-started`, a full copy and a change, end to end.
#[test]
fn a_configured_subscription_gives_its_data() -> Result<()> {
    for (form, media_type) in [
        ("json", MediaType::Json),
        ("xml", MediaType::Xml),
        ("cbor", MediaType::Cbor),
    ] {
        let (mut joiner, mut receiver) = (
            Joiner::new(JoinOptions::default()),
            Receiver::<Datastore>::new(),
        );
        let mut mirrors = Vec::new();
        let stored = bytes(&format!("push/{form}.udp-notif"));
        let mut rest = &*stored;
        while let [_, _, high, low, ..] = *rest {
            let datagram = rest
                .split_off(..u16::from_be_bytes([high, low]).into())
                .unwrap();
            for event in joiner.receive(([192, 0, 2, 1], 5000).into(), datagram, Duration::ZERO) {
                let Event::Message(joined) = event else {
                    panic!("{event:?}")
                };
                assert_eq!((joined.publisher_id, joined.media_type), (7, media_type));
                assert_eq!(joined.message_id as usize, 100 + mirrors.len());

                let message = Message::decode(&joined.payload, &ReadOptions::strict())?.value;
                assert_eq!(message.header.event_time, Some(time()));
                assert_eq!(receiver.receive(&message).arrival, Arrival::InOrder);
                mirrors.push(receiver.mirror("pe1", 1).cloned());
            }
        }
        let [old, new] = old_and_new()?;
        assert_eq!(mirrors, [None, Some(old), Some(new)], "{form}");
    }
    Ok(())
}
