//! NETCONF's `<rpc>` and `<rpc-reply>` (RFC 6241) around the typed operations of any set.
//!
//! These are documents in XML alone. Sessions and their chunking are the transport's business.
//!
//! ```
//! use yang_models::ietf_subscribed_notifications::delete_subscription;
//! use yang_models::netconf::{Reply, Request};
//! use yang_runtime::{Document, ReadOptions};
//!
//! let request = Request::new("101", delete_subscription::Input::new(7));
//! let sent = request.to_xml()?;
//!
//! let received: Request = Request::from_xml(&sent)?;
//! let answer = <Reply>::ok().answering(&received).to_xml()?;
//!
//! let reply = request.decode_reply(answer.as_bytes(), &ReadOptions::strict())?.value;
//! assert!(reply.errors.is_empty());
//! # Ok::<(), yang_runtime::Error>(())
//! ```

mod error;
mod error_wire;
mod reply;
mod request;

pub use error::{ErrorInfo, ErrorSeverity, ErrorTag, ErrorType, RpcError};
pub(crate) use error_wire::InfoContent;
pub use reply::Reply;
pub use request::Request;

use yang_runtime::__private::frame::{Input, Names, Output, WriteChildren};
use yang_runtime::{Encoding, Error, ErrorKind, Extra, Module, Result};

use crate::framed::{missing, no_form, unexpected};

static NETCONF: Module =
    Module::new("ietf-netconf", "urn:ietf:params:xml:ns:netconf:base:1.0").with_prefix("nc");

/// Holds what RFC 7950 adds to NETCONF.
static YANG: Module = Module::new("yang", "urn:ietf:params:xml:ns:yang:1");

/// Attributes under their names as written, the declarations of prefixes among them.
type Attributes = Vec<(String, String)>;

/// Reads the document's one element, which is the first of `names`, with `read`.
fn read_outermost(
    input: &mut dyn Input,
    names: &'static Names,
    what: &str,
    extra: &mut Extra,
    read: &mut dyn FnMut(&mut dyn Input, &mut Extra) -> Result<()>,
) -> Result<()> {
    if input.encoding() != Encoding::Xml {
        return Err(no_form(ErrorKind::Syntax, "NETCONF", input.encoding()));
    }
    let mut is_read = false;
    input.children(names, &mut |input, index| match (index, is_read) {
        (_, true) => unexpected(input, extra),
        (Some(_), false) => {
            is_read = true;
            read(input, extra)
        }
        (None, false) => {
            let reason = format!("expected {what} in the namespace {}", NETCONF.namespace());
            Err(input.fault(Error::new(ErrorKind::UnknownNode, reason)))
        }
    })?;
    match is_read {
        true => Ok(()),
        false => Err(input.fault(missing(what))),
    }
}

/// Takes the element's `message-id` and its other attributes.
fn read_attributes(input: &mut dyn Input) -> (Option<String>, Attributes) {
    let mut attributes = input.attributes();
    let id = attributes.iter().position(|it| it.0 == "message-id");
    (id.map(|index| attributes.remove(index).1), attributes)
}

fn write_outermost(
    output: &mut dyn Output,
    names: &Names,
    (message_id, attributes): (Option<&str>, &Attributes),
    children: &mut WriteChildren<'_>,
) -> Result<()> {
    if output.encoding() != Encoding::Xml {
        return Err(no_form(ErrorKind::Unwritable, "NETCONF", output.encoding()));
    }
    let id = message_id.map(|id| ("message-id".into(), id.into()));
    let all: Attributes = id.into_iter().chain(attributes.iter().cloned()).collect();
    let mut tag = names.tag(0);
    tag.attributes = &all;
    output.node(tag, children)
}
