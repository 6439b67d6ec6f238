//! NetGauze's codec joins and decodes the datagrams, and serde_json prints a line for each message.

use std::hint::black_box;

use bytes::BytesMut;
use netgauze_udp_notif_pkt::codec::UdpPacketCodec;
use netgauze_udp_notif_pkt::decoded::UdpNotifPacketDecoded;
use tokio_util::codec::Decoder;

use crate::workload::{Message, datagrams};

/// Gives how many lines it printed.
fn pass(datagrams: &[(usize, Vec<u8>)]) -> usize {
    let (mut codec, mut line, mut count) = (UdpPacketCodec::default(), Vec::new(), 0);
    for (_, datagram) in datagrams {
        if let Ok(Some(packet)) = codec.decode(&mut BytesMut::from(&datagram[..]))
            && let Ok(decoded) = UdpNotifPacketDecoded::try_from(&packet)
        {
            line.clear();
            serde_json::to_writer(&mut line, &decoded).unwrap();
            black_box(&line);
            count += 1;
        }
    }
    count
}

/// The messages that it takes, and a pass over them.
pub fn prepare<'m>(all: &[&'m Message]) -> (Vec<&'m Message>, impl FnMut() + use<>) {
    let mut taken = all.to_vec();
    taken.retain(|&message| pass(&datagrams(&[message], 0)) == 1);
    let (datagrams, count) = (datagrams(&taken, 0), taken.len());
    (taken, move || assert_eq!(pass(&datagrams), count))
}
