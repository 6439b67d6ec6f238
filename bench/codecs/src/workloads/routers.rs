//! The push updates in the captures of real routers, read leniently with their payloads kept raw.

use std::fs::File;
use std::io::BufReader;
use std::rc::Rc;

use yang_bench::test_data;
use yang_collector::capture::Capture;
use yang_models::Message;
use yang_models::udp_notif::{Event, JoinOptions, Joiner};
use yang_runtime::{Document, ReadOptions, WriteOptions};

use crate::contenders::Entrants;

/// Appends the message with this index.
type Write = Box<dyn Fn(usize, &mut Vec<u8>)>;

fn push_updates() -> Vec<Vec<u8>> {
    let files = test_data("captures")
        .map(|folder| std::fs::read_dir(folder).expect("the folder is readable"));
    let mut paths: Vec<_> = files
        .into_iter()
        .flatten()
        .map(|file| file.expect("the folder is readable").path())
        .collect();
    paths.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension == "pcap")
    });
    paths.sort();
    let mut messages = Vec::new();
    for path in paths {
        let file = BufReader::new(File::open(path).expect("the file is readable"));
        let (mut capture, mut joiner) = (
            Capture::new(file).expect("it is a capture"),
            Joiner::new(JoinOptions::default()),
        );
        while let Some(datagram) = capture.next_datagram().expect("the capture is whole") {
            for event in joiner.receive(datagram.source, datagram.payload, datagram.time) {
                if let Event::Message(joined) = event {
                    messages.push(joined.payload);
                }
            }
        }
    }
    messages.retain(|bytes| yang_bench_peers::is_push_update(bytes));
    messages
}

pub fn enter(entrants: &mut Entrants<'_>, most: u32) {
    let messages: Rc<[_]> = push_updates().into_iter().take(most as usize).collect();
    if messages.is_empty() {
        return;
    }
    entrants.bytes = messages.iter().map(Vec::len).sum();
    let options = ReadOptions::lenient();
    let read = move |bytes: &[u8]| Message::decode(bytes, &options).unwrap().value;
    let typed: Rc<[Message]> = messages.iter().map(|bytes| read(bytes)).collect();
    // A peer writes each header under one of its names, so the styles may differ.
    let facts = |Message {
                     header,
                     notification,
                 }: Message| {
        (
            header.event_time,
            header.hostname,
            header.sequence_number,
            notification,
        )
    };
    let writer = |write: Write| {
        let (mut out, count) = (Vec::new(), typed.len());
        for (index, expected) in typed.iter().enumerate() {
            out.clear();
            write(index, &mut out);
            assert!(
                facts(read(&out)) == facts(expected.clone()),
                "message {index} differs"
            );
        }
        move || {
            for index in 0..count {
                out.clear();
                write(index, &mut out);
            }
        }
    };

    entrants.add("read JSON", "generated", || {
        let (messages, read) = (messages.clone(), read.clone());
        move || messages.iter().for_each(|bytes| drop(read(bytes)))
    });
    entrants.add("write JSON, payload kept raw", "generated", || {
        let (typed, options) = (typed.clone(), WriteOptions::json());
        writer(Box::new(move |index, out| {
            typed[index].encode(out, &options).unwrap()
        }))
    });
    for (name, peer) in ["sonic-rs", "serde_json"]
        .into_iter()
        .zip(yang_bench_peers::routers())
    {
        entrants.add("read JSON", name, || {
            let messages = messages.clone();
            move || messages.iter().for_each(|bytes| (peer.read)(bytes))
        });
        entrants.add("write JSON, payload kept raw", name, || {
            let values: Vec<_> = messages.iter().map(|bytes| (peer.keep)(bytes)).collect();
            writer(Box::new(move |index, out| {
                (peer.write)(&*values[index], out)
            }))
        });
    }
}
