//! `<rpc>`.

use std::sync::LazyLock;

use yang_runtime::__private::frame::{
    Input, Names, Output, address_of, placement_of, read_frame, schema_of, set_address,
};
use yang_runtime::{Decoded, Document, Error, ErrorKind, Extra, Operation, ReadOptions};
use yang_runtime::{Result, WarningKind};

use super::error::split_path;
use super::{NETCONF, Reply, YANG, read_attributes, read_outermost, write_outermost};
use crate::framed::{Framed, Reading, document, missing};

pub(super) static RPC: LazyLock<Names> = LazyLock::new(|| Names::new(None, &[(&NETCONF, "rpc")]));

static ACTION: LazyLock<Names> = LazyLock::new(|| Names::new(Some(&NETCONF), &[(&YANG, "action")]));

/// An `<rpc>`. `T` is the `Rpc` of any set, or one operation's input.
///
/// An action stands in `<action>` with its ancestors, as RFC 7950 section 7.15.2 has it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request<T = crate::Rpc> {
    /// The `message-id`. Only a lenient read leaves it absent.
    pub message_id: Option<String>,
    /// The other attributes, and the declarations of prefixes, by their names as written:
    /// `xmlns:ex`, `ex:user-id`. A reply returns them.
    pub attributes: Vec<(String, String)>,
    /// The operation with its input.
    pub operation: T,
    /// What a lenient read found beside the operation.
    pub extra: Extra,
    /// The operation came in `<action>`, and has no type that says so.
    is_unknown_action: bool,
}

impl<T> Request<T> {
    /// A request without further attributes.
    pub fn new(message_id: impl Into<String>, operation: T) -> Self {
        Self {
            message_id: Some(message_id.into()),
            attributes: Vec::new(),
            operation,
            extra: Extra::default(),
            is_unknown_action: false,
        }
    }
}

impl<T: Operation> Request<T> {
    /// Reads the reply to this request. The output of an action gets its ancestors' keys from here.
    ///
    /// # Errors
    ///
    /// As for [`Document::decode`], and if the reply has the `message-id` of another request.
    pub fn decode_reply(
        &self,
        bytes: &[u8],
        options: &ReadOptions,
    ) -> Result<Decoded<Reply<T::Output>>> {
        let (mut reply, mut output) = (Reply::ok(), T::Output::blank_root());
        set_address(
            &mut output,
            &address_of(&self.operation).unwrap_or_default(),
            options,
        )?;
        let schema = schema_of(&output);
        let mut frame = Reading(|input: &mut dyn Input| reply.read_as(input, &output, true));
        let warnings = read_frame(&mut frame, schema, bytes, options)?;
        match &reply.message_id {
            Some(id) if reply.message_id != self.message_id => {
                let reason = format!("this is the reply to another request, {id:.100?}");
                Err(Error::new(ErrorKind::InvalidValue, reason).with_tag("bad-attribute"))
            }
            _ => Ok(Decoded::new(reply, warnings)),
        }
    }
}

impl<T: Document> Framed for Request<T> {
    type Content = T;

    fn blank() -> Self {
        Self::new("", T::blank_root())
    }

    fn content(&self) -> Option<&T> {
        Some(&self.operation)
    }

    fn content_mut(&mut self) -> Option<&mut T> {
        Some(&mut self.operation)
    }

    fn read(&mut self, input: &mut dyn Input) -> Result<()> {
        read_outermost(
            input,
            &RPC,
            "<rpc>",
            &mut self.extra,
            &mut |input, extra| {
                (self.message_id, self.attributes) = read_attributes(input);
                if self.message_id.is_none() {
                    input.tolerate(WarningKind::Missing, no_message_id())?;
                }
                let (mut is_read, mut in_action) = (false, false);
                input.children(&ACTION, &mut |child, index| {
                    if std::mem::replace(&mut is_read, true) {
                        let reason = "an <rpc> holds one operation";
                        return child.refuse(Error::new(ErrorKind::UnknownNode, reason), extra);
                    }
                    in_action = index.is_some();
                    if in_action {
                        child.annotations(extra, "action")?;
                        return child.document(&mut self.operation);
                    }
                    if child.member(&mut self.operation)? {
                        return Ok(());
                    }
                    let unknown = child.raw()?;
                    let read = child.document_from(unknown, &mut self.operation);
                    read.map_err(|error| match (error.kind(), split_path(error.path())) {
                        (ErrorKind::UnknownNode, ("", _)) => {
                            error.with_tag("operation-not-supported")
                        }
                        _ => error,
                    })
                })?;
                if !is_read {
                    return Err(input.fault(missing("the operation")));
                }
                if is_action(&self.operation).is_some_and(|it| it != in_action) {
                    let reason = "an action, and nothing else, stands in <action>";
                    input.tolerate(
                        WarningKind::WrongShape,
                        Error::new(ErrorKind::Shape, reason),
                    )?;
                }
                self.is_unknown_action = in_action && is_action(&self.operation).is_none();
                Ok(())
            },
        )
    }

    fn write(&self, output: &mut dyn Output) -> Result<()> {
        let attributes = (self.message_id.as_deref(), &self.attributes);
        write_outermost(output, &RPC, attributes, &mut |output| {
            match is_action(&self.operation).unwrap_or(self.is_unknown_action) {
                true => {
                    let mut tag = ACTION.tag(0);
                    tag.annotations = self.extra.annotations_of("action");
                    output.node(tag, &mut |it| it.document(&self.operation))?;
                }
                false => output.document(&self.operation)?,
            }
            output.kept(&self.extra)
        })
    }

    fn check(&self) -> Result<()> {
        self.message_id.as_ref().map(drop).ok_or_else(no_message_id)
    }
}

document!([T] Request<T>);

fn is_action(operation: &impl Document) -> Option<bool> {
    placement_of(operation).map(|(_, placement)| !placement.ancestors.is_empty())
}

pub(super) fn no_message_id() -> Error {
    missing("the attribute message-id").with_tag("missing-attribute")
}
