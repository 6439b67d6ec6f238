//! What one side of a NETCONF session sends. Wherever it is split, the other side sees the same.
#![no_main]

use yang_fuzz::{lenient, model};
use yang_models::netconf::operations::Commit;
use yang_models::netconf::{
    ClientEvent, ClientSession, Deframer, Framing, Hello, Reply, ServerEvent, ServerSession,
    SessionOptions,
};
use yang_runtime::{Document, Result};

const MAX_SIZE: usize = 1000;

/// Adds the items that have come, and says whether the stream can go on.
fn drain<T>(items: &mut Vec<T>, mut next: impl FnMut() -> Result<Option<T>>) -> bool {
    loop {
        match next() {
            Ok(Some(item)) => items.push(item),
            outcome => return outcome.is_ok(),
        }
    }
}

/// The messages, and whether the stream ends well.
fn deframe(stream: &[u8], piece: usize, framing: Framing, max: usize) -> (Vec<Vec<u8>>, bool) {
    let (mut deframer, mut messages) = (Deframer::new(framing, max), Vec::new());
    let is_sound = stream.chunks(piece).all(|piece| {
        deframer.receive(piece);
        drain(&mut messages, || deframer.next_message())
    });
    (messages, is_sound && deframer.is_between_messages())
}

/// A hello for a stream that has none.
fn greeting(stream: &[u8], session_id: Option<u32>) -> Vec<u8> {
    let version = match stream {
        [b'<', b'h', ..] => return Vec::new(),
        [b'\n', ..] => "1.1",
        _ => "1.0",
    };
    let mut hello = Hello::new([format!("urn:ietf:params:netconf:base:{version}")]);
    hello.session_id = session_id;
    (hello.to_xml().unwrap() + "]]>]]>").into()
}

fn serve(stream: &[u8], piece: usize) -> (Vec<String>, Vec<u8>, bool) {
    let options = SessionOptions::new().max_message_size(MAX_SIZE);
    let mut server = ServerSession::<model::Rpc>::new(1, &options).unwrap();
    server.take_output();
    server.receive(&greeting(stream, None));
    let mut events = Vec::new();
    let is_sound = stream.chunks(piece).all(|piece| {
        server.receive(piece);
        drain(&mut events, || {
            let event = server.next_event()?;
            match &event {
                Some(ServerEvent::Standard(read)) => server.reply(&read.value, <Reply>::ok()),
                Some(ServerEvent::Request(read)) => server.reply(&read.value, <Reply>::ok()),
                _ => Ok(()),
            }
            .unwrap();
            Ok(event.map(|event| format!("{event:?}")))
        })
    });
    (events, server.take_output(), is_sound)
}

fn listen(stream: &[u8], piece: usize) -> (Vec<ClientEvent>, bool) {
    let mut client = ClientSession::new(&SessionOptions::new().max_message_size(MAX_SIZE)).unwrap();
    client.receive(&greeting(stream, Some(1)));
    let mut events = Vec::new();
    let is_sound = stream.chunks(piece).all(|piece| {
        client.receive(piece);
        drain(&mut events, || {
            let event = client.next_event()?;
            if let Some(ClientEvent::Hello(_)) = event {
                (0..2).for_each(|_| drop(client.send(Commit::default()).unwrap()));
            }
            Ok(event)
        })
    });
    (events, is_sound && client.end_of_input().is_ok())
}

libfuzzer_sys::fuzz_target!(|stream: &[u8]| {
    let (whole, piece) = (usize::MAX, 1 + stream.len() % 11);
    let framings = [Framing::EndOfMessage, Framing::Chunked];
    for framing in framings {
        let outcome = deframe(stream, whole, framing, MAX_SIZE);
        assert_eq!(deframe(stream, piece, framing, MAX_SIZE), outcome);
        let (mut messages, mut again) = (outcome.0, Vec::new());
        messages.retain(|message| framing.write(message, &mut again).is_ok());
        assert_eq!(deframe(&again, whole, framing, MAX_SIZE), (messages, true));
    }
    assert_eq!(listen(stream, piece), listen(stream, whole));
    let served = serve(stream, whole);
    assert_eq!(serve(stream, piece), served);

    let output = served.1;
    let framing = framings[usize::from(output.starts_with(b"\n#"))];
    let (replies, is_sound) = deframe(&output, whole, framing, usize::MAX);
    assert!(is_sound);
    for reply in replies {
        <Reply>::decode(&reply, &lenient()).unwrap();
    }
});

yang_fuzz::mutate_by_syntax!();
