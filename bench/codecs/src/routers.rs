//! What real routers sent, read leniently with its payload kept raw.

use std::rc::Rc;

use yang_bench::test_data;
use yang_models::Message;
use yang_runtime::{Document, ReadOptions};

use crate::contenders::Entrants;

fn messages() -> Vec<Vec<u8>> {
    let Some(folder) = test_data("vectors/routers") else {
        return Vec::new();
    };
    let files = std::fs::read_dir(folder).expect("the folder is readable");
    files
        .map(|file| file.expect("the folder is readable").path())
        .filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "json")
        })
        .map(|path| std::fs::read(path).expect("the message is readable"))
        .collect()
}

pub fn enter(entrants: &mut Entrants<'_>, most: u32) {
    let messages: Rc<[_]> = messages().into_iter().take(most as usize).collect();
    if messages.is_empty() {
        return;
    }
    entrants.bytes = messages.iter().map(Vec::len).sum();
    entrants.add("read JSON", "generated", || {
        let (messages, options) = (messages.clone(), ReadOptions::lenient());
        move || {
            messages
                .iter()
                .for_each(|bytes| drop(Message::decode(bytes, &options).unwrap()))
        }
    });
    for (name, peer) in ["sonic-rs", "serde_json"]
        .into_iter()
        .zip(yang_bench_peers::routers())
    {
        entrants.add("read JSON", name, || {
            let messages = messages.clone();
            move || messages.iter().for_each(|bytes| (peer.read)(bytes))
        });
    }
}
