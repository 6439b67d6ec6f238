//! Reads and writes `<rpc>` and `<rpc-reply>`.

use std::collections::VecDeque;
use std::sync::LazyLock;

use yang_runtime::__private::frame::{
    Input, Names, Output, WriteChildren, address_of, keep, needs_address, placement_of, read_frame,
    schema_of, set_address,
};
use yang_runtime::{
    Decoded, Document, Encoding, Error, ErrorKind, Extra, Name, Operation, ReadOptions, Result,
    Schema, WarningKind,
};

use super::error::RpcError;
use super::error_wire::Around;
use super::from_error::split_path;
use super::modules::{NETCONF, NMDA, YANG};
use super::nested::nested_errors;
use super::reply::{OddOk, Reply, is_empty_output, is_output};
use super::request::Request;
use crate::framed::{Framed, Reading, document, missing, no_form, repeated, unexpected};

static RPC: LazyLock<Names> = LazyLock::new(|| Names::new(None, &[(&NETCONF, "rpc")]));

static ACTION: LazyLock<Names> = LazyLock::new(|| Names::new(Some(&NETCONF), &[(&YANG, "action")]));

static REPLY: LazyLock<Names> = LazyLock::new(|| Names::new(None, &[(&NETCONF, "rpc-reply")]));

const PART_NAMES: [&str; 3] = ["rpc-error", "ok", "data"];

static PARTS: LazyLock<Names> = LazyLock::new(|| {
    let [error, ok, data] = PART_NAMES.map(|name| (&NETCONF, name));
    Names::new(Some(&NETCONF), &[error, ok, data, (&NMDA, "data")])
});

const RPC_ERROR: usize = 0;
const OK: usize = 1;
const DATA: usize = 2;
const NMDA_DATA: usize = 3;

/// Attributes under their names as written, the declarations of prefixes among them.
type Attributes = Vec<(String, String)>;

/// Reads the outermost element, given where it is.
type ReadElement<'r> = dyn FnMut(&mut dyn Input, &Around, &mut Extra) -> Result<()> + 'r;

/// Reads the document's one element, which is `name` and the first of `names`, with `read`.
fn read_outermost(
    input: &mut dyn Input,
    names: &'static Names,
    name: &str,
    extra: &mut Extra,
    read: &mut ReadElement<'_>,
) -> Result<()> {
    if input.encoding() != Encoding::Xml {
        return Err(no_form(ErrorKind::Syntax, "NETCONF", input.encoding()));
    }
    let mut is_read = false;
    input.children(names, &mut |input, index| {
        if std::mem::replace(&mut is_read, true) {
            return unexpected(input, extra);
        }
        if index.is_none() {
            let reason = format!("expected <{name}> in the namespace {}", NETCONF.namespace());
            let error = Error::new(ErrorKind::UnknownNode, reason);
            if input.local_name() != name || input.name().namespace().is_some() {
                return Err(input.fault(error));
            }
            input.tolerate(WarningKind::WrongPrefix, error)?;
        }
        let around = Around::of(input, index);
        read(input, &around, extra)
    })?;
    match is_read {
        true => Ok(()),
        false => Err(input.fault(missing(&format!("<{name}>")))),
    }
}

/// The first tag of a message, which says what it is and which request it belongs to.
pub(super) struct Head {
    pub(super) name: Name,
    pub(super) message_id: Option<String>,
    attributes: Attributes,
}

impl Head {
    /// Nothing after the tag has to be right.
    pub(super) fn of(message: &[u8]) -> Result<Self> {
        Self::read(message).or_else(|error| {
            // A character that XML does not allow is found before any tag is read.
            let sound = error.offset().and_then(|end| message.get(..end));
            sound.and_then(|sound| Self::read(sound).ok()).ok_or(error)
        })
    }

    fn read(message: &[u8]) -> Result<Self> {
        let mut head = None;
        let mut frame = Reading(|input: &mut dyn Input| {
            input.children(&RPC, &mut |input, _| {
                let (message_id, attributes) = read_attributes(input);
                head = Some(Self {
                    name: input.name(),
                    message_id,
                    attributes,
                });
                Err(missing("the rest"))
            })
        });
        let options = ReadOptions::lenient()
            .encoding(Encoding::Xml)
            .max_size(usize::MAX);
        let stop = read_frame(&mut frame, None, message, &options).err();
        head.ok_or_else(|| stop.unwrap_or_else(|| missing("the message's element")))
    }
}

/// The set of a generated type. The type of a loaded schema has none.
pub(super) fn schema_of_type<T: Document>() -> Option<&'static Schema> {
    schema_of(&T::blank_root())
}

/// Takes the element's `message-id` and its other attributes.
fn read_attributes(input: &mut dyn Input) -> (Option<String>, Attributes) {
    let mut attributes = input.attributes();
    let id = attributes.iter().position(|(name, _)| name == "message-id");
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

impl<T: Operation> Request<T> {
    /// Reads the reply to this request. The output of an action gets its ancestors' keys from here.
    ///
    /// # Errors
    ///
    /// As for [`Document::decode`], and if the reply has the `message-id` of another request.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_subscribed_notifications::establish_subscription;
    /// use yang_models::netconf::Request;
    /// use yang_runtime::ReadOptions;
    ///
    /// let request = Request::new("1", establish_subscription::Input::default());
    /// let xml = br#"<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
    ///     <id xmlns="urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications">7</id></rpc-reply>"#;
    /// let reply = request.decode_reply(xml, &ReadOptions::strict())?.value;
    /// assert_eq!(reply.content.unwrap().id, 7);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn decode_reply(
        &self,
        bytes: &[u8],
        options: &ReadOptions,
    ) -> Result<Decoded<Reply<T::Output>>> {
        let (mut reply, mut output) = (Reply::ok(), T::Output::blank_root());
        // The output of a loaded schema takes its nodes from the options.
        let loaded = schema_of(&self.operation).filter(|_| schema_of(&output).is_none());
        let with_loaded = loaded.map(|schema| options.clone().schema(schema));
        let options = with_loaded.as_ref().unwrap_or(options);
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
            "rpc",
            &mut self.extra,
            &mut |input, _, extra| {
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
                if is_action(&self.operation).is_some_and(|is_action| is_action != in_action) {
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
                    output.node(tag, &mut |inside| inside.document(&self.operation))?;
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

fn no_message_id() -> Error {
    missing("the attribute message-id").with_tag("missing-attribute")
}

impl<T: Document> Reply<T> {
    /// Like [`answering`](Self::answering), for a request that could not be read: it takes the
    /// attributes if at least the start tag of `<rpc>` is whole.
    ///
    /// ```
    /// use yang_models::netconf::{ErrorTag, Reply, Request};
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let broken =
    ///     br#"<rpc xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="101"><get"#;
    /// let fault = <Request>::decode(broken, &ReadOptions::strict()).unwrap_err();
    /// let reply = <Reply>::faults(&fault).answering_bytes(broken);
    /// assert_eq!(reply.message_id.as_deref(), Some("101"));
    /// assert_eq!(reply.errors[0].error_tag, ErrorTag::MalformedMessage);
    /// ```
    #[must_use]
    pub fn answering_bytes(mut self, request: &[u8]) -> Self {
        let is_usable = |head: &Head| head.name.name() == "rpc";
        if let Some(head) = Head::of(request).ok().filter(is_usable) {
            (self.message_id, self.attributes) = (head.message_id, head.attributes);
        }
        self
    }

    /// Reads with content that starts as `blank`. With `is_addressed`, that has its ancestors' keys.
    fn read_as(&mut self, input: &mut dyn Input, blank: &T, is_addressed: bool) -> Result<()> {
        let (mut extra, mut has_ok) = (Extra::default(), false);
        read_outermost(
            input,
            &REPLY,
            "rpc-reply",
            &mut extra,
            &mut |input, around, extra| {
                (self.message_id, self.attributes) = read_attributes(input);
                self.read_parts(input, around, blank, extra, &mut has_ok)?;
                if self.message_id.is_none() && self.errors.is_empty() {
                    input.tolerate(WarningKind::Missing, no_message_id())?;
                }
                if !is_addressed
                    && self.content.is_some()
                    && is_output(blank)
                    && needs_address(blank)
                {
                    let error = missing("the action's path, which `Request::decode_reply` knows,");
                    return Err(input.fault(error));
                }
                Ok(())
            },
        )?;
        self.extra = extra;
        let nested = nested_errors(self)?;
        self.errors.extend(nested);
        self.odd_ok = (has_ok != self.holds_nothing()).then(|| OddOk {
            is_there: has_ok,
            in_failure: self.is_failure(),
        });
        Ok(())
    }

    fn read_parts(
        &mut self,
        input: &mut dyn Input,
        around: &Around,
        blank: &T,
        extra: &mut Extra,
        has_ok: &mut bool,
    ) -> Result<()> {
        let mut others = Vec::new();
        input.children(
            &PARTS,
            &mut |input, index| match around.meant(input, index, &PART_NAMES)? {
                Some(RPC_ERROR) => match RpcError::read(input, index) {
                    Ok(error) => {
                        self.errors.push(error);
                        Ok(())
                    }
                    // The search for nested errors makes of it what can be made.
                    Err(fault) => {
                        input.forgive(fault)?;
                        input.restart();
                        input.raw().map(|node| keep(node, extra))
                    }
                },
                Some(OK) if *has_ok => repeated(input, extra),
                Some(OK) => {
                    *has_ok = true;
                    input.annotations(extra, "ok")?;
                    input.leaf::<()>(extra).map(drop)
                }
                Some(DATA | NMDA_DATA) if self.content.is_some() => repeated(input, extra),
                Some(DATA | NMDA_DATA) if !is_output(blank) => {
                    self.is_nmda = index == Some(NMDA_DATA);
                    input.annotations(extra, "data")?;
                    input.document(self.content.insert(blank.clone()))
                }
                _ => input.raw().map(|node| others.push(node)),
            },
        )?;
        let is_failure = self.is_failure();
        if *has_ok && (is_failure || self.content.is_some() || !others.is_empty()) {
            let error = Error::new(ErrorKind::Shape, "<ok/> stands beside an error or content");
            input.tolerate(WarningKind::WrongShape, error)?;
        }
        let is_silent = !*has_ok && self.errors.is_empty();
        if is_silent && others.is_empty() && self.content.is_none() {
            let error = missing("<ok/>, an error or content");
            return input.tolerate(WarningKind::Missing, error);
        }
        if is_output(blank) && !(is_failure && others.is_empty()) {
            let mut output = blank.clone();
            // Straight from the input, a fault has its exact position.
            let is_direct = is_silent && extra.is_empty();
            let read = match is_direct {
                true => {
                    input.restart();
                    input.attributes();
                    input.body(&mut output)
                }
                false => input.body_from(&others, &mut output),
            };
            match read {
                Ok(()) => {
                    self.content = (!others.is_empty()).then_some(output);
                    return Ok(());
                }
                Err(error) => input.forgive(error)?,
            }
            if is_direct {
                input.restart();
                input.raw()?;
            }
            others.into_iter().for_each(|node| keep(node, extra));
            return Ok(());
        }
        others
            .into_iter()
            .try_for_each(|node| input.stray(node, extra))
    }
}

impl<T: Document> Framed for Reply<T> {
    type Content = T;

    fn blank() -> Self {
        Self::ok()
    }

    fn content(&self) -> Option<&T> {
        self.content.as_ref()
    }

    fn content_mut(&mut self) -> Option<&mut T> {
        self.content.as_mut()
    }

    fn read(&mut self, input: &mut dyn Input) -> Result<()> {
        self.read_as(input, &T::blank_root(), false)
    }

    fn write(&self, output: &mut dyn Output) -> Result<()> {
        let attributes = (self.message_id.as_deref(), &self.attributes);
        let tag_of = |index, name| {
            let mut tag = PARTS.tag(index);
            tag.annotations = self.extra.annotations_of(name);
            tag
        };
        write_outermost(output, &REPLY, attributes, &mut |output| {
            let mut nested = VecDeque::from(nested_errors(self)?);
            for error in &self.errors {
                match nested.iter().position(|other| other == error) {
                    Some(at) => drop(nested.remove(at)),
                    None => error.write(output, PARTS.tag(RPC_ERROR))?,
                }
            }
            match &self.content {
                Some(data) if !is_output(data) => {
                    let index = if self.is_nmda { NMDA_DATA } else { DATA };
                    output.node(tag_of(index, "data"), &mut |inside| inside.document(data))?;
                }
                Some(content) if !is_empty_output(content) => output.body(content, true)?,
                _ => {}
            }
            let odd_ok = self.odd_ok.filter(|ok| ok.in_failure == self.is_failure());
            if odd_ok.map_or_else(|| self.holds_nothing(), |ok| ok.is_there) {
                output.leaf(tag_of(OK, "ok"), &())?;
            }
            output.kept(&self.extra)
        })
    }
}

document!([T] Reply<T>);
