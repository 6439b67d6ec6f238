//! The model that the examples of yang-runtime use. That crate's front page shows it as a tree.
//!
//! It is a crate so that it is compiled once, and not for each example. It is written with the
//! derive so that the runtime's tests do not have to build the generator.

use yang_runtime::{
    AnnotationType, AnyData, Bits, Container, Decimal64, Document, DocumentType, Extra, List,
    Module, Name, Schema, Text, Yang,
};

pub static ACME: Module = Module::new("acme", "urn:acme")
    .with_prefix("a")
    .with_revision("2025-01-27")
    .with_schema(|| &SCHEMA);

pub static SCHEMA: Schema = Schema::new(&[&ACME])
    .with_identities(&[("acme:cooling", &[]), ("acme:air", &["acme:cooling"])])
    .with_annotations(&[AnnotationType::new::<String>(&ACME, "owner")])
    .with_datastore(DocumentType::of::<Datastore>())
    .with_messages(&[
        DocumentType::of::<Notification>(),
        DocumentType::of::<Reset>(),
        DocumentType::of::<ResetOutput>(),
    ])
    .with_sids(&[
        (60000, "/acme:rack"),
        (60001, "/acme:rack/name"),
        (60002, "/acme:rack/fan"),
        (60003, "/acme:rack/fan/id"),
        (60004, "/acme:rack/fan/duty"),
    ]);

/// A .sid file for the notification, whose SIDs are not in [`SCHEMA`].
pub const SID_FILE: &str = r#"{"ietf-sid-file:sid-file": {"module-name": "acme", "item": [
    {"namespace": "data", "identifier": "/acme:overheated", "sid": "60100"},
    {"namespace": "data", "identifier": "/acme:overheated/fan", "sid": "60101"}
]}}"#;

/// The rack `r1`, with fan 1 at a duty of 40 and fan 2 at 60.
pub fn rack() -> Rack {
    let fans = r#"[{"id": 1, "duty": 40}, {"id": 2, "duty": 60}]"#;
    let json = format!(r#"{{"acme:rack": {{"name": "r1", "fan": {fans}}}}}"#);
    Rack::from_json(json).expect("the sample is valid")
}

#[derive(Clone, Yang)]
#[yang(datastore, schema = SCHEMA)]
pub struct Datastore {
    #[yang(container = "rack", module = ACME)]
    pub rack: Container<Rack>,
    pub extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = ACME, container = "rack", schema = SCHEMA)]
pub struct Rack {
    #[yang(leaf = "name")]
    pub name: Option<String>,
    #[yang(leaf = "cooling")]
    pub cooling: Option<Cooling>,
    #[yang(leaf_list = "tag")]
    pub tag: Vec<String>,
    #[yang(container = "power")]
    pub power: Container<Power>,
    #[yang(list = "fan", ordered_by_user)]
    pub fan: List<Fan>,
    #[yang(list = "server")]
    pub server: List<Server>,
    #[yang(container = "alert", presence)]
    pub alert: Option<Alert>,
    #[yang(anydata = "notes")]
    pub notes: Option<AnyData>,
    #[yang(container = "guest")]
    pub guest: Container<Guest>,
    pub extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = ACME)]
pub struct Power {
    #[yang(leaf = "limit", units = "watts")]
    pub limit: Option<u32>,
    #[yang(leaf = "voltage", state)]
    pub voltage: Option<Decimal64<2>>,
    pub extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = ACME, keys = "id", unique = "slot")]
#[yang(must(xpath = "not(mode = 'quiet' and duty > 50)", message = "too loud"))]
pub struct Fan {
    #[yang(leaf = "id")]
    pub id: u32,
    #[yang(leaf = "duty", range = "0..100", default = "50", units = "percent")]
    pub duty: Option<u8>,
    #[yang(leaf = "mode")]
    pub mode: Option<Mode>,
    #[yang(leaf = "slot")]
    pub slot: Option<u8>,
    #[yang(leaf = "spare", leafref(path = "../../fan/id"), require_instance)]
    pub spare: Option<u32>,
    #[yang(leaf = "boost", when(xpath = "../mode = 'auto'"))]
    pub boost: Option<bool>,
    #[yang(leaf = "alarms", state)]
    pub alarms: Option<Bits<Alarm>>,
    pub extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = ACME, keys = "address")]
pub struct Server {
    #[yang(leaf = "address")]
    pub address: IpAddress,
    pub extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = ACME)]
pub struct Alert {
    #[yang(choice = "target", mandatory)]
    pub target: Option<Target>,
    pub extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(choice, module = ACME)]
pub enum Target {
    #[yang(case = "mail", leaf = "mailbox")]
    Mail(String),
    #[yang(case = "call", leaf = "phone", pattern = "[0-9]+")]
    Call(String),
}

#[derive(Clone, Yang)]
#[yang(module = ACME, mount_point = "guest")]
pub struct Guest {
    pub extra: Extra,
}

#[derive(Clone, Copy, Yang)]
#[yang(enumeration)]
pub enum Mode {
    #[yang(name = "auto")]
    Auto,
    #[yang(name = "quiet")]
    Quiet,
}

#[derive(Clone, Copy, Yang)]
#[yang(bits)]
pub enum Alarm {
    #[yang(name = "stalled")]
    Stalled,
    #[yang(name = "worn")]
    Worn,
    #[yang(name = "hot")]
    Hot,
}

#[derive(Clone, Yang)]
#[yang(identityref, base = "acme:cooling")]
pub enum Cooling {
    #[yang(name = "air", module = ACME)]
    Air,
    #[yang(unlisted)]
    Unlisted(Name),
}

#[derive(Clone, Yang)]
#[yang(union)]
pub enum IpAddress {
    V4(Ipv4Address),
    V6(Ipv6Address),
}

#[derive(Clone, Yang)]
#[yang(typedef = "ipv4-address", format = "ipv4-address")]
pub struct Ipv4Address(Text);

#[derive(Clone, Yang)]
#[yang(typedef = "ipv6-address", format = "ipv6-address")]
pub struct Ipv6Address(Text);

#[derive(Clone, Yang)]
#[yang(module = ACME, notification = "overheated", schema = SCHEMA)]
pub struct Overheated {
    #[yang(leaf = "fan", leafref(path = "/rack/fan/id"), require_instance)]
    pub fan: u32,
    pub extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(messages, schema = SCHEMA)]
pub enum Notification {
    Overheated(Overheated),
    #[yang(unknown)]
    Unknown(AnyData),
}

#[derive(Clone, Yang)]
#[yang(module = ACME, input = "reset", reply = ResetOutput, schema = SCHEMA)]
pub struct Reset {
    #[yang(leaf = "delay")]
    pub delay: Option<u32>,
    pub extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = ACME, output = "reset", schema = SCHEMA)]
pub struct ResetOutput {
    #[yang(leaf = "done")]
    pub done: Option<bool>,
    pub extra: Extra,
}
