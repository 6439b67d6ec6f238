//! The bodies of an operation's request and response.

use std::sync::LazyLock;

use yang_runtime::__private::Root;
use yang_runtime::__private::frame::{
    self, Names, address_of, needs_address, placement_of, read_frame, schema_of, set_address,
};
use yang_runtime::{Decoded, Document, Encoding, Error, ErrorKind, Path, ReadOptions, Result};
use yang_runtime::{Warning, WarningKind};

use crate::framed::{Framed, Reading, document, missing, unwritable};

/// The body of a request: `{"module:input": {...}}` or `<input>`. `T` is an operation's input, or
/// the `Rpc` of any set.
///
/// ```
/// use yang_models::ietf_subscribed_notifications::delete_subscription;
/// use yang_models::restconf::Input;
/// use yang_runtime::Document;
///
/// let body = Input(delete_subscription::Input::new(7)).to_json()?;
/// assert_eq!(body, r#"{"ietf-subscribed-notifications:input":{"id":7}}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input<T = crate::Rpc>(pub T);

/// The body of a response: `{"module:output": {...}}` or `<output>`. `T` is an operation's output.
///
/// ```
/// use yang_models::ietf_subscribed_notifications::establish_subscription;
/// use yang_models::restconf::Output;
/// use yang_runtime::Document;
///
/// let body = r#"{"ietf-subscribed-notifications:output": {"id": 7}}"#;
/// let Output(output) = Output::<establish_subscription::Output>::from_json(body)?;
/// assert_eq!(output.id, 7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output<T>(pub T);

macro_rules! body {
    // `$sample` is the content of such a body, for the examples.
    ($ty:ident $name:literal $sample:literal) => {
        impl<T: Document> $ty<T> {
            /// Reads a body that was sent for `resource`, the part of the URL's path after the API
            /// root: `/operations/module:name`, or `/data/...` for an action. An empty body is an
            /// empty message.
            ///
            /// `Document::decode` does for a single RPC's type. An `Rpc` enum, and an action below
            /// a list, need this.
            ///
            /// # Errors
            ///
            /// As for [`Document::decode`], and if `T` has no operation at `resource`.
            ///
            /// # Example
            ///
            /// ```
            /// use yang_models::ietf_subscribed_notifications::establish_subscription;
            #[doc = concat!("use yang_models::restconf::", stringify!($ty), ";")]
            /// use yang_runtime::ReadOptions;
            ///
            /// let resource = "/operations/ietf-subscribed-notifications:establish-subscription";
            #[doc = concat!(r##"let body = br#"{"ietf-subscribed-notifications:"##, $name, r#"": "#, $sample, r##"}"#;"##)]
            #[doc = concat!("let read = ", stringify!($ty), "::<establish_subscription::", stringify!($ty), ">::decode_at;")]
            /// assert!(read(resource, body, &ReadOptions::strict()).is_ok());
            /// assert!(read("/operations/acme:reboot", body, &ReadOptions::strict()).is_err());
            /// ```
            pub fn decode_at(
                resource: &str,
                body: &[u8],
                options: &ReadOptions,
            ) -> Result<Decoded<Self>> {
                let mut message = T::blank_root();
                let warnings = read_at(&mut message, $name, resource, body, options)?;
                Ok(Decoded::new(Self(message), warnings))
            }

            /// The part of the operation's URL after the API root, percent-encoded.
            ///
            /// # Errors
            ///
            /// If it is the unknown variant of an `Rpc`.
            ///
            /// # Example
            ///
            /// ```
            /// use yang_models::ietf_subscribed_notifications::establish_subscription;
            #[doc = concat!("use yang_models::restconf::", stringify!($ty), ";")]
            /// use yang_runtime::Document;
            ///
            #[doc = concat!(r##"let body = br#"{"ietf-subscribed-notifications:"##, $name, r#"": "#, $sample, r##"}"#;"##)]
            #[doc = concat!("let message = ", stringify!($ty), "::<establish_subscription::", stringify!($ty), ">::from_json(body)?;")]
            /// let resource = message.resource()?;
            /// assert_eq!(resource, "/operations/ietf-subscribed-notifications:establish-subscription");
            /// # Ok::<(), Box<dyn std::error::Error>>(())
            /// ```
            pub fn resource(&self) -> Result<String> {
                let address = address_of(&self.0).ok_or_else(no_operation)?;
                Ok(format!("{}{}", base_of(&address), address.to_resource()?))
            }
        }

        impl<T: Document> Framed for $ty<T> {
            type Content = T;

            fn blank() -> Self {
                Self(T::blank_root())
            }

            fn content(&self) -> Option<&T> {
                Some(&self.0)
            }

            fn content_mut(&mut self) -> Option<&mut T> {
                Some(&mut self.0)
            }

            fn read(&mut self, input: &mut dyn frame::Input) -> Result<()> {
                if needs_address(&self.0) {
                    return Err(missing("the operation's URL, which `decode_at` takes,"));
                }
                read(input, $name, &mut self.0)
            }

            fn write(&self, output: &mut dyn frame::Output) -> Result<()> {
                write(output, $name, &self.0)
            }
        }

        document!([T] $ty<T>);
    };
}

body!(Input "input" r#"{"stream": "NETCONF"}"#);
body!(Output "output" r#"{"id": 7}"#);

fn no_operation() -> Error {
    unwritable("the operation is not in the schema")
}

fn base_of(address: &Path) -> &'static str {
    match address.steps() {
        [_] => "/operations",
        _ => "/data",
    }
}

fn read_at(
    message: &mut dyn Root,
    name: &'static str,
    resource: &str,
    body: &[u8],
    options: &ReadOptions,
) -> Result<Vec<Warning>> {
    let misplaced = || {
        let reason = "an RPC is at /operations/module:name, and an action below /data";
        Error::new(ErrorKind::InvalidValue, reason)
    };
    // RFC 8527 has actions below the operational datastore too.
    let bases = ["/operations", "/data", "/ds/ietf-datastores:operational"];
    let below = |base| {
        resource
            .strip_prefix(base)
            .filter(|rest| rest.starts_with('/'))
    };
    let address = Path::from_resource(bases.into_iter().find_map(below).ok_or_else(misplaced)?)?;
    set_address(message, &address, options)?;
    if resource.starts_with(bases[0]) != (base_of(&address) == bases[0]) {
        return Err(misplaced());
    }
    let schema = schema_of(message);
    if body.trim_ascii().is_empty() {
        let mut frame = Reading(|input: &mut dyn frame::Input| input.body(message));
        return read_frame(
            &mut frame,
            schema,
            b"",
            &options.clone().encoding(Encoding::Xml),
        );
    }
    let mut frame = Reading(|input: &mut dyn frame::Input| read(input, name, message));
    read_frame(&mut frame, schema, body, options)
}

fn read(input: &mut dyn frame::Input, name: &str, message: &mut dyn Root) -> Result<()> {
    static NO_NAMES: LazyLock<Names> = LazyLock::new(|| Names::new(None, &[]));
    let (module, _) = placement_of(message).ok_or_else(no_operation)?;
    let expected = || {
        let reason = format!("expected {}:{name} alone", module.name());
        Error::new(ErrorKind::UnknownNode, reason)
    };
    let mut is_read = false;
    input.children(&NO_NAMES, &mut |input, _| {
        if std::mem::replace(&mut is_read, true) || input.local_name() != name {
            return Err(input.fault(expected()));
        }
        let sent = input.name();
        if sent.module().is_none() && sent.namespace().is_none() {
            input.tolerate(WarningKind::WrongPrefix, expected())?;
        } else if sent.module() != Some(module.name())
            && sent.namespace() != Some(module.namespace())
        {
            return Err(input.fault(expected()));
        }
        input.body(message)
    })?;
    match is_read {
        true => Ok(()),
        false => Err(input.fault(missing(&format!("{}:{name}", module.name())))),
    }
}

fn write(output: &mut dyn frame::Output, name: &'static str, message: &dyn Root) -> Result<()> {
    let (module, _) = placement_of(message).ok_or_else(no_operation)?;
    let names = Names::new(None, &[(module, name)]);
    let mut tag = names.tag(0);
    if let yang_runtime::__private::Body::Node(node) = message.root_body() {
        tag.annotations = node.extra().annotations();
    }
    output.node(tag, &mut |output| output.body(message, false))
}
