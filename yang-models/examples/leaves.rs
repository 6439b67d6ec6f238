//! Prints every leaf of a push update as its path and value.

use yang_models::{Datastore, Message};
use yang_runtime::{Document, ReadOptions, Result};

const UPDATE: &[u8] = include_bytes!("push_update.json");

fn main() -> Result<()> {
    let options = ReadOptions::strict().anydata::<Datastore>("datastore-contents");
    let message: Message = Message::decode(UPDATE, &options)?.value;
    for node in message.walk() {
        if let Some(value) = node.value() {
            println!("{}\t{value}", node.path());
        }
    }
    Ok(())
}
