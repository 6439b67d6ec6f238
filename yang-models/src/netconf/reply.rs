//! `<rpc-reply>`.

use std::sync::LazyLock;

use yang_runtime::__private::DocumentKind;
use yang_runtime::__private::frame::{
    Input, Names, Output, is_empty, keep, needs_address, placement_of, read_frame,
};
use yang_runtime::{Document, Error, ErrorKind, Extra, ReadOptions, Result, WarningKind};

use super::request::{RPC, no_message_id};
use super::{NETCONF, Request, RpcError, read_attributes, read_outermost, write_outermost};
use crate::framed::{Framed, Reading, document, missing, repeated};

static REPLY: LazyLock<Names> = LazyLock::new(|| Names::new(None, &[(&NETCONF, "rpc-reply")]));

static PARTS: LazyLock<Names> = LazyLock::new(|| {
    let all = ["rpc-error", "ok", "data"].map(|name| (&NETCONF, name));
    Names::new(Some(&NETCONF), &all)
});

const RPC_ERROR: usize = 0;
const OK: usize = 1;
const DATA: usize = 2;

/// An `<rpc-reply>`. `T` is an operation's output, or else what `<data>` holds: the `Datastore`
/// of any set, or a top-level container.
///
/// Without content and errors it is `<ok/>`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reply<T = crate::Datastore> {
    /// That of the request, unless that had none.
    pub message_id: Option<String>,
    /// The other attributes of the request, as in [`Request::attributes`].
    pub attributes: Vec<(String, String)>,
    /// The output or data.
    pub content: Option<T>,
    /// Each `<rpc-error>`, warnings too.
    pub errors: Vec<RpcError>,
    /// What a lenient read could not type.
    pub extra: Extra,
    odd_ok: Option<OddOk>,
}

/// An `<ok/>` that was read beside something else, such as warnings, or that an empty reply lacked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct OddOk {
    is_there: bool,
    /// It is written back so, unless the program has changed the outcome since.
    in_failure: bool,
}

impl<T: Document> Reply<T> {
    /// `<ok/>`.
    pub fn ok() -> Self {
        Self {
            message_id: None,
            attributes: Vec::new(),
            content: None,
            errors: Vec::new(),
            extra: Extra::default(),
            odd_ok: None,
        }
    }

    /// A reply with an output or data. An output that has nothing in it is `<ok/>`.
    pub fn new(content: T) -> Self {
        Self {
            content: Some(content).filter(|it| !(is_output(it) && is_empty(it))),
            ..Self::ok()
        }
    }

    /// A reply with one error.
    pub fn error(error: impl Into<RpcError>) -> Self {
        Self {
            errors: vec![error.into()],
            ..Self::ok()
        }
    }

    /// A reply with an error for each of the [`faults`](Error::faults).
    pub fn faults(error: &Error) -> Self {
        Self {
            errors: error.faults().map(RpcError::from).collect(),
            ..Self::ok()
        }
    }

    /// Takes the `message-id` and the other attributes of `request`.
    #[must_use]
    pub fn answering<R>(mut self, request: &Request<R>) -> Self {
        self.message_id.clone_from(&request.message_id);
        self.attributes.clone_from(&request.attributes);
        self
    }

    /// Like [`answering`](Self::answering), for a request that could not be read: it takes the
    /// attributes if at least the start tag of `<rpc>` is whole.
    #[must_use]
    pub fn answering_bytes(mut self, request: &[u8]) -> Self {
        let mut frame = Reading(|input: &mut dyn Input| {
            input.children(&RPC, &mut |input, index| {
                if index.is_some() {
                    (self.message_id, self.attributes) = read_attributes(input);
                }
                Err(missing("the rest"))
            })
        });
        // It always ends in an error, since it stops after the first tag.
        let _ = read_frame(&mut frame, None, request, &ReadOptions::strict());
        self
    }

    /// The content, or else all errors if one of them is more than a warning.
    ///
    /// # Errors
    ///
    /// If the operation failed.
    pub fn into_result(self) -> Result<Option<T>, Vec<RpcError>> {
        match self.is_failure() {
            true => Err(self.errors),
            false => Ok(self.content),
        }
    }

    /// Reads with content that starts as `blank`. With `is_addressed`, that has its ancestors' keys.
    pub(super) fn read_as(
        &mut self,
        input: &mut dyn Input,
        blank: &T,
        is_addressed: bool,
    ) -> Result<()> {
        let (mut extra, mut has_ok) = (Extra::default(), false);
        read_outermost(
            input,
            &REPLY,
            "<rpc-reply>",
            &mut extra,
            &mut |input, extra| {
                (self.message_id, self.attributes) = read_attributes(input);
                self.read_parts(input, blank, extra, &mut has_ok)?;
                if self.message_id.is_none() && self.errors.is_empty() {
                    input.tolerate(WarningKind::Missing, no_message_id())?;
                }
                if !is_addressed && self.content.is_some() && needs_address(blank) {
                    let error = missing("the action's path, which `Request::decode_reply` knows,");
                    return Err(input.fault(error));
                }
                Ok(())
            },
        )?;
        self.extra = extra;
        self.odd_ok = (has_ok != self.holds_nothing()).then(|| OddOk {
            is_there: has_ok,
            in_failure: self.is_failure(),
        });
        Ok(())
    }

    fn is_failure(&self) -> bool {
        self.errors.iter().any(RpcError::is_error)
    }

    fn holds_nothing(&self) -> bool {
        let mut content = self.content.iter();
        content.all(|it| is_output(it) && is_empty(it))
            && self.errors.is_empty()
            && self.extra.nodes().is_empty()
    }

    fn read_parts(
        &mut self,
        input: &mut dyn Input,
        blank: &T,
        extra: &mut Extra,
        has_ok: &mut bool,
    ) -> Result<()> {
        let mut others = Vec::new();
        input.children(&PARTS, &mut |input, index| match index {
            Some(RPC_ERROR) => RpcError::read(input).map(|it| self.errors.push(it)),
            Some(OK) if *has_ok => repeated(input, extra),
            Some(OK) => {
                *has_ok = true;
                input.annotations(extra, "ok")?;
                input.leaf::<()>(extra).map(drop)
            }
            Some(DATA) if self.content.is_some() => repeated(input, extra),
            Some(DATA) if !is_output(blank) => {
                input.annotations(extra, "data")?;
                input.document(self.content.insert(blank.clone()))
            }
            _ => input.raw().map(|node| others.push(node)),
        })?;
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
        others.into_iter().try_for_each(|it| input.stray(it, extra))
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
            for error in &self.errors {
                error.write(output, PARTS.tag(RPC_ERROR))?;
            }
            match &self.content {
                Some(data) if !is_output(data) => {
                    output.node(tag_of(DATA, "data"), &mut |it| it.document(data))?;
                }
                Some(content) if !is_empty(content) => output.body(content, true)?,
                _ => {}
            }
            let odd_ok = self.odd_ok.filter(|it| it.in_failure == self.is_failure());
            if odd_ok.map_or_else(|| self.holds_nothing(), |it| it.is_there) {
                output.leaf(tag_of(OK, "ok"), &())?;
            }
            output.kept(&self.extra)
        })
    }
}

document!([T] Reply<T>);

fn is_output(content: &impl Document) -> bool {
    placement_of(content).is_some_and(|(_, placement)| placement.kind == DocumentKind::Output)
}
