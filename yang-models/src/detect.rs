//! Tells what a document is and which modules it names, before any of them is loaded.
//!
//! ```
//! use yang_models::detect::{Detected, Kind, ModuleId, Wrapper};
//! use yang_runtime::ReadOptions;
//!
//! let xml = br#"<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
//!     <data><fan xmlns="urn:acme"><duty>40</duty></fan></data></rpc-reply>"#;
//! let detected = Detected::read(xml, &ReadOptions::strict())?;
//! assert_eq!((detected.kind(), detected.wrapper()), (Kind::Data, Wrapper::NetconfReply));
//! assert_eq!(detected.modules(), [ModuleId::Namespace("urn:acme".into())]);
//! # Ok::<(), yang_runtime::Error>(())
//! ```

use std::collections::BTreeSet;
use std::fmt;

use yang_runtime::view::SchemaKind;
use yang_runtime::{Module, Name, Outline, Path, ReadOptions, Result, Schema};

use crate::message::RFC_5277;

/// What a document is.
///
/// ```
/// use yang_models::detect::{Detected, Kind};
/// use yang_runtime::ReadOptions;
///
/// let json = br#"{"ietf-yang-push:push-update": {"id": 7}}"#;
/// assert_eq!(Detected::read(json, &ReadOptions::strict())?.kind(), Kind::Notification);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Top-level data nodes. Without a wrapper it may also be a message of modules that this crate
    /// does not have: [`Detected::kind_in`] tells.
    Data,
    /// A notification.
    Notification,
    /// The input of an RPC or action.
    Rpc,
    /// The output of an RPC or action, or `<ok/>`.
    Reply,
    /// `ietf-restconf:errors`, or a NETCONF reply with an `<rpc-error>` and neither `<data>` nor
    /// `<ok/>`. Only a read shows whether those are just warnings.
    Errors,
    /// A YANG Patch (RFC 8072).
    Patch,
    /// The answer to a YANG Patch.
    PatchStatus,
    /// An instance-data file (RFC 9195).
    InstanceData,
    /// Any other `sx:structure` or `rc:yang-data`.
    Structure,
    /// NETCONF's `<hello>`.
    Hello,
}

/// What a protocol put around the content.
///
/// ```
/// use yang_models::detect::{Detected, Wrapper};
/// use yang_runtime::ReadOptions;
///
/// let json = br#"{"ietf-restconf:data": {"acme:fan": {"duty": 40}}}"#;
/// assert_eq!(Detected::read(json, &ReadOptions::strict())?.wrapper(), Wrapper::RestconfData);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrapper {
    /// The content stands alone.
    None,
    /// Any header that [`Message`](crate::Message) reads.
    Header,
    /// NETCONF's `<data>`.
    NetconfData,
    /// NETCONF's `<config>`.
    NetconfConfig,
    /// NETCONF's `<rpc>`.
    NetconfRpc,
    /// NETCONF's `<rpc-reply>`. Around [`Kind::Data`] it has `<data>` inside.
    NetconfReply,
    /// `ietf-restconf:data`.
    RestconfData,
    /// RESTCONF's `input` or `output`, which does not name its operation.
    RestconfOperation,
}

/// A module as a document names it.
///
/// ```
/// use yang_models::detect::{Detected, ModuleId};
/// use yang_runtime::ReadOptions;
///
/// let json = Detected::read(br#"{"acme:fan": {}}"#, &ReadOptions::strict())?;
/// assert_eq!(json.modules(), [ModuleId::Name("acme".into())]);
///
/// let xml = Detected::read(br#"<fan xmlns="urn:acme"/>"#, &ReadOptions::strict())?;
/// assert_eq!(xml.modules(), [ModuleId::Namespace("urn:acme".into())]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ModuleId {
    /// Its name, from JSON or CBOR, or from a path in XML.
    Name(String),
    /// Its XML namespace.
    Namespace(String),
}

/// What one pass over a document has found, without the document's modules.
///
/// ```
/// use yang_models::detect::{Detected, Kind, ModuleId, Wrapper};
/// use yang_runtime::ReadOptions;
///
/// let json = br#"{"ietf-restconf:notification": {
///     "eventTime": "2026-01-01T00:00:00Z", "acme:overheated": {"celsius": 90}}}"#;
/// let detected = Detected::read(json, &ReadOptions::strict())?;
/// assert_eq!((detected.kind(), detected.wrapper()), (Kind::Notification, Wrapper::Header));
/// assert_eq!(detected.modules(), [ModuleId::Name("acme".into())]); // the module to load
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Detected {
    kind: Kind,
    wrapper: Wrapper,
    outline: Outline,
}

const NETCONF: &str = "ietf-netconf";
const NMDA: &str = "ietf-netconf-nmda";
const RESTCONF: &str = "ietf-restconf";
const ACTION_NAMESPACE: &str = "urn:ietf:params:xml:ns:yang:1";

/// The modules and SIDs of the wrappers that `BASE` does not have.
static WRAPPERS: Schema = Schema::new(&[
    &Module::new(NETCONF, "urn:ietf:params:xml:ns:netconf:base:1.0"),
    &Module::new(NMDA, "urn:ietf:params:xml:ns:yang:ietf-netconf-nmda"),
    &RFC_5277,
])
.with_sids(&[
    (2957, "/ietf-yp-notification:envelope"),
    (2958, "/ietf-yp-notification:envelope/contents"),
]);

impl Detected {
    /// Reads XML, JSON or CBOR, within the limits of `options`. CBOR with SIDs as keys names only
    /// the modules whose SIDs are in `options` or in `BASE`.
    ///
    /// # Errors
    ///
    /// If the syntax is broken, a limit is exceeded, or the outermost value holds no nodes.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::detect::{Detected, Kind};
    /// use yang_runtime::{ErrorKind, ReadOptions};
    ///
    /// let options = ReadOptions::strict();
    /// assert_eq!(Detected::read(br#"{"acme:fan": {}}"#, &options)?.kind(), Kind::Data);
    ///
    /// let error = Detected::read(br#"{"acme:fan": "#, &options).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Syntax);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let options = options.clone().schema(&crate::SCHEMA).schema(&WRAPPERS);
        let outline = Outline::read(bytes, &options)?;
        let (kind, wrapper) = classify(outline.children());
        let mut detected = Self {
            kind,
            wrapper,
            outline,
        };
        detected.kind = detected.kind_in(&crate::SCHEMA);
        Ok(detected)
    }

    /// What the document is, as far as that shows without its modules.
    ///
    /// ```
    /// use yang_models::detect::{Detected, Kind};
    /// use yang_runtime::ReadOptions;
    ///
    /// let xml = br#"<rpc xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
    ///     <reboot xmlns="urn:acme"/></rpc>"#;
    /// assert_eq!(Detected::read(xml, &ReadOptions::strict())?.kind(), Kind::Rpc);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// What it is, given its modules. Only they can tell data from a notification, RPC or structure
    /// without a wrapper, and a top-level node called `input` from RESTCONF's. The input and the
    /// output of an operation have one name, so both are [`Kind::Rpc`].
    ///
    /// ```
    /// use yang_dynamic::Loader;
    /// use yang_models::detect::{Detected, Kind};
    /// use yang_runtime::ReadOptions;
    ///
    /// let detected = Detected::read(br#"{"acme:overheated": {}}"#, &ReadOptions::strict())?;
    /// assert_eq!(detected.kind(), Kind::Data);
    ///
    /// let text = r#"module acme { namespace "urn:acme"; prefix a; notification overheated; }"#;
    /// let schema = Loader::new().sources([("acme.yang", text)]).module("acme").load()?;
    /// assert_eq!(detected.kind_in(schema), Kind::Notification);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn kind_in(&self, schema: &'static Schema) -> Kind {
        let is_data = |node: &Outline| {
            let module = schema.modules().iter().find(|module| is_in(node, module));
            let name = module.map(|module| format!("{}:{}", module.name(), node.name().name()));
            name.is_some_and(|name| {
                schema
                    .datastore()
                    .and_then(|top| top.child(&name))
                    .is_some()
            })
        };
        match (self.kind, self.wrapper) {
            (_, Wrapper::RestconfOperation) if self.outline.children().iter().all(is_data) => {
                Kind::Data
            }
            (Kind::Data, Wrapper::None) => {
                let mut messages = schema.messages();
                let message = messages.find(|(path, _)| self.has(path, schema));
                message.map_or(Kind::Data, |(_, message)| match message.kind() {
                    SchemaKind::Notification => Kind::Notification,
                    SchemaKind::Input | SchemaKind::Output => Kind::Rpc,
                    SchemaKind::Structure => Kind::Structure,
                    _ => Kind::Data,
                })
            }
            _ => self.kind,
        }
    }

    /// What stands around the content.
    ///
    /// ```
    /// use yang_models::detect::{Detected, Wrapper};
    /// use yang_runtime::ReadOptions;
    ///
    /// let xml = br#"<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
    ///     <fan xmlns="urn:acme"/></config>"#;
    /// assert_eq!(Detected::read(xml, &ReadOptions::strict())?.wrapper(), Wrapper::NetconfConfig);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn wrapper(&self) -> Wrapper {
        self.wrapper
    }

    /// The outermost nodes inside the wrapper, with the names of all that is below them. RESTCONF's
    /// `input` or `output` is itself among them, since it alone names the operation's module.
    ///
    /// ```
    /// use yang_models::detect::Detected;
    /// use yang_runtime::ReadOptions;
    ///
    /// let json = br#"{"ietf-restconf:data": {"acme:fan": {"duty": 40}}}"#;
    /// let detected = Detected::read(json, &ReadOptions::strict())?;
    /// let fan = detected.content()[0];
    /// assert_eq!(fan.name().name(), "fan");
    /// assert_eq!(fan.children()[0].name().name(), "duty");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn content(&self) -> Vec<&Outline> {
        let top = self.outline.children();
        let wrapper = match self.wrapper {
            Wrapper::None | Wrapper::RestconfOperation => return top.iter().collect(),
            Wrapper::Header => top.iter().find(|node| is_header(node)),
            _ => top.first(),
        };
        let inside = wrapper.map_or(&[][..], Outline::children);
        let inner_wrapper = inside.iter().find(|node| match self.wrapper {
            Wrapper::Header => matches!(node.name().name(), "contents" | "notification-contents"),
            Wrapper::NetconfReply => is_netconf(node, "data"),
            Wrapper::NetconfRpc => node.name().namespace() == Some(ACTION_NAMESPACE),
            _ => false,
        });
        let is_content = |node: &&Outline| match self.wrapper {
            Wrapper::Header => !is_header_leaf(node),
            Wrapper::NetconfReply => !is_netconf(node, "ok") && !is_netconf(node, "rpc-error"),
            _ => true,
        };
        match inner_wrapper {
            Some(inner) => inner.children().iter().collect(),
            None => inside.iter().filter(is_content).collect(),
        }
    }

    /// The modules of all nodes of the [`content`](Self::content), those in anydata too, sorted.
    ///
    /// ```
    /// use yang_models::detect::{Detected, ModuleId};
    /// use yang_runtime::ReadOptions;
    ///
    /// let json = br#"{"acme:fan": {"acme-sensors:rpm": 900}}"#;
    /// let modules = Detected::read(json, &ReadOptions::strict())?.modules();
    /// assert_eq!(modules, [ModuleId::Name("acme".into()), ModuleId::Name("acme-sensors".into())]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn modules(&self) -> Vec<ModuleId> {
        let nodes = self.all_nodes();
        ModuleId::distinct(nodes.map(Outline::name))
    }

    /// The further modules that its annotations name, and that its values seem to: those of
    /// identities, paths and XPath. Any string can look like these, so some may not exist.
    ///
    /// ```
    /// use yang_models::detect::{Detected, ModuleId};
    /// use yang_runtime::ReadOptions;
    ///
    /// let json = br#"{"acme:port": {"type": "iana-if-type:ethernetCsmacd"}}"#;
    /// let detected = Detected::read(json, &ReadOptions::strict())?;
    /// assert_eq!(detected.mentioned_modules(), [ModuleId::Name("iana-if-type".into())]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mentioned_modules(&self) -> Vec<ModuleId> {
        let of_nodes = self.modules();
        let mut mentioned = ModuleId::distinct(self.all_nodes().flat_map(Outline::mentions));
        mentioned.retain(|module| of_nodes.binary_search(module).is_err());
        mentioned
    }

    fn all_nodes(&self) -> impl Iterator<Item = &Outline> {
        let mut pending = self.content();
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children());
            Some(node)
        })
    }

    /// Whether the document has the node at `path`, which is one of `schema`.
    fn has(&self, path: &Path, schema: &Schema) -> bool {
        let found = path.steps().iter().try_fold(&self.outline, |node, step| {
            let module = schema.module(step.module()?)?;
            let mut children = node.children().iter();
            children.find(|child| child.name().name() == step.name() && is_in(child, module))
        });
        found.is_some()
    }
}

fn classify(top: &[Outline]) -> (Kind, Wrapper) {
    if top.iter().any(is_header) {
        return (Kind::Notification, Wrapper::Header);
    }
    let [only] = top else {
        return (Kind::Data, Wrapper::None);
    };
    let has = |name| only.children().iter().any(|child| is_netconf(child, name));
    match (only.name().module(), only.name().name()) {
        _ if is_netconf(only, "data") => (Kind::Data, Wrapper::NetconfData),
        _ if is_netconf(only, "config") => (Kind::Data, Wrapper::NetconfConfig),
        _ if is_netconf(only, "rpc") => (Kind::Rpc, Wrapper::NetconfRpc),
        _ if is_netconf(only, "hello") => (Kind::Hello, Wrapper::None),
        _ if is_netconf(only, "rpc-reply") => match (has("data"), has("rpc-error") && !has("ok")) {
            (true, _) => (Kind::Data, Wrapper::NetconfReply),
            (_, true) => (Kind::Errors, Wrapper::NetconfReply),
            _ => (Kind::Reply, Wrapper::NetconfReply),
        },
        (Some(RESTCONF), "data") => (Kind::Data, Wrapper::RestconfData),
        (Some(RESTCONF), "errors") => (Kind::Errors, Wrapper::None),
        (Some("ietf-yang-patch"), "yang-patch") => (Kind::Patch, Wrapper::None),
        (Some("ietf-yang-patch"), "yang-patch-status") => (Kind::PatchStatus, Wrapper::None),
        (Some("ietf-yang-instance-data"), "instance-data-set") => {
            (Kind::InstanceData, Wrapper::None)
        }
        (_, "input") => (Kind::Rpc, Wrapper::RestconfOperation),
        (_, "output") => (Kind::Reply, Wrapper::RestconfOperation),
        _ => (Kind::Data, Wrapper::None),
    }
}

/// Whether `node` is NETCONF's node of this name. People often save those without their namespace.
fn is_netconf(node: &Outline, name: &str) -> bool {
    let owner = node.name().module().or(node.name().namespace());
    node.name().name() == name && matches!(owner, None | Some(NETCONF | NMDA))
}

/// Some routers put a header in a module of their own. Its event time then tells it from data.
fn is_header(node: &Outline) -> bool {
    let owner = node.name().module().or(node.name().namespace());
    let is_standard = owner
        .is_none_or(|owner| [RESTCONF, RFC_5277.name(), "ietf-yp-notification"].contains(&owner));
    let is_time = |child: &Outline| matches!(child.name().name(), "eventTime" | "event-time");
    matches!(node.name().name(), "envelope" | "notification")
        && (is_standard || node.children().iter().any(is_time))
}

/// A notification without leaves looks the same, but has a name that no header uses.
fn is_header_leaf(node: &Outline) -> bool {
    node.children().is_empty() && crate::message::is_header_member(node.name().name())
}

fn is_in(node: &Outline, module: &Module) -> bool {
    node.name().module() == Some(module.name())
        || node.name().namespace() == Some(module.namespace())
}

impl ModuleId {
    fn distinct<'n>(names: impl Iterator<Item = &'n Name>) -> Vec<Self> {
        let of = |name: &Name| match name.namespace() {
            Some(namespace) => Some(Self::Namespace(namespace.into())),
            None => Some(Self::Name(name.module()?.into())),
        };
        Vec::from_iter(names.filter_map(of).collect::<BTreeSet<_>>())
    }
}

impl fmt::Display for ModuleId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Name(text) | Self::Namespace(text)) = self;
        f.pad(text)
    }
}
