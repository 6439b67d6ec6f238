//! NETCONF's replies, operations and sessions, and RESTCONF's errors.

mod characters;
mod client;
mod framing;
mod operations;
mod replies;
mod restconf;
mod sessions;
mod subscription;

use yang_dynamic::Loader;
use yang_runtime::{Document, ReadOptions, Schema, WriteOptions};

const NETCONF: &str = r#"xmlns="urn:ietf:params:xml:ns:netconf:base:1.0""#;
const PLANT: &str = r#"xmlns="urn:example:plant""#;

fn plant() -> &'static Schema {
    let source = [("plant.yang", include_str!("plant.yang"))];
    Loader::new()
        .sources(source)
        .module("plant")
        .load()
        .unwrap()
}

fn strict() -> ReadOptions {
    ReadOptions::strict().schema(plant())
}

fn lenient() -> ReadOptions {
    ReadOptions::lenient().schema(plant())
}

fn rpc(content: &str) -> String {
    format!(r#"<rpc {NETCONF} message-id="1">{content}</rpc>"#)
}

fn reply(content: &str) -> String {
    format!(r#"<rpc-reply {NETCONF} message-id="1">{content}</rpc-reply>"#)
}

/// A document of the plant, from JSON or XML.
#[track_caller]
fn document<T: Document>(text: &str) -> T {
    T::decode(text.as_bytes(), &strict()).unwrap().value
}

fn written(document: &impl Document, options: &WriteOptions) -> yang_runtime::Result<String> {
    let mut out = Vec::new();
    document.encode(&mut out, options)?;
    Ok(String::from_utf8(out).unwrap())
}
