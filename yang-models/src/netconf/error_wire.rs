//! Reads and writes `<rpc-error>`.

use std::sync::LazyLock;

use yang_runtime::__private::ErrorSchema;
use yang_runtime::__private::frame::{
    Input, Names, Output, Tag, as_anydata, elements_named, texts_as,
};
use yang_runtime::{
    Annotation, AnyData, Encoding, Error, ErrorKind, Module, Name, Path, RawNode, ReadOptions,
    Result,
};
use yang_runtime::{WarningKind, XPath};

use super::error::{ErrorInfo, ErrorSeverity, ErrorTag, ErrorType, PathSchema, RpcError};
use super::from_error::printable;
use super::modules::{NETCONF, YANG};
use crate::framed::{Framed, document, missing, repeated, unexpected};

static XML: Module = Module::new("xml", "http://www.w3.org/XML/1998/namespace");

const MEMBERS: [&str; 7] = [
    "error-type",
    "error-tag",
    "error-severity",
    "error-app-tag",
    "error-path",
    "error-message",
    "error-info",
];

/// The first three of `MEMBERS` are mandatory.
const MANDATORY: usize = 3;

// What a program sees in place of one of them that was absent or not understood.
const STAND_IN_TYPE: ErrorType = ErrorType::Application;
const STAND_IN_TAG: ErrorTag = ErrorTag::OperationFailed;
const STAND_IN_SEVERITY: ErrorSeverity = ErrorSeverity::Error;

static INFO: [(&Module, &str); 6] = [
    (&NETCONF, "bad-attribute"),
    (&NETCONF, "bad-element"),
    (&NETCONF, "bad-namespace"),
    (&YANG, "missing-choice"),
    (&NETCONF, "session-id"),
    (&YANG, "non-unique"),
];
const SESSION_ID: usize = 4;
const NON_UNIQUE: usize = 5;

static NAMES: LazyLock<Names> =
    LazyLock::new(|| Names::new(Some(&NETCONF), &MEMBERS.map(|name| (&NETCONF, name))));

static LONE_ERROR: LazyLock<Names> = LazyLock::new(|| Names::new(None, &[(&NETCONF, "rpc-error")]));

static INFO_NAMES: LazyLock<Names> = LazyLock::new(|| Names::new(Some(&NETCONF), &INFO));

/// The same where the node around them is not NETCONF's.
static FOREIGN_INFO_NAMES: LazyLock<Names> = LazyLock::new(|| Names::new(None, &INFO));

/// The element around the one that is being read. Devices leave NETCONF's namespace out, or let an
/// `<rpc-error>` inherit their own.
pub(super) enum Around {
    Netconf,
    /// It was taken for NETCONF's, though it has this name.
    Other(Name),
}

impl Around {
    /// The element at `input`, which has an `index` if it is in NETCONF's namespace.
    pub(super) fn of(input: &dyn Input, index: Option<usize>) -> Self {
        index.map_or_else(|| Self::Other(input.name()), |_| Self::Netconf)
    }

    /// Which of `names` the child at `input` is. `index` says so if the child is in NETCONF's
    /// namespace. Otherwise its local name decides, if it has no namespace or that of the element
    /// around it.
    pub(super) fn meant(
        &self,
        input: &mut dyn Input,
        index: Option<usize>,
        names: &[&str],
    ) -> Result<Option<usize>> {
        if index.is_some() {
            return Ok(index);
        }
        let meant = names.iter().position(|name| *name == input.local_name());
        if meant.is_none() || self.shares_namespace(input) {
            return Ok(meant);
        }
        if input.name().namespace().is_some() {
            return Ok(None);
        }
        let reason = format!("this belongs in the namespace {}", NETCONF.namespace());
        input.tolerate(
            WarningKind::WrongPrefix,
            Error::new(ErrorKind::UnknownNode, reason),
        )?;
        Ok(meant)
    }

    fn shares_namespace(&self, child: &dyn Input) -> bool {
        matches!(self, Self::Other(name) if name.namespace() == child.name().namespace())
    }
}

impl PathSchema {
    /// As much of `path` as has its keys named, or can have by this set.
    pub(super) fn with_named_keys(self, path: Path) -> Option<Path> {
        ErrorSchema(self.0).with_named_keys(path)
    }

    /// As much of `path` as is an instance-identifier.
    pub(super) fn instance_identifier(self, path: Path) -> Option<Path> {
        ErrorSchema(self.0).instance_identifier(path, &crate::SCHEMA)
    }
}

impl RpcError {
    /// The `error-path` as far as it is an instance-identifier, which RESTCONF's must be.
    pub(crate) fn error_instance(&self) -> Option<Path> {
        let path = self.error_path.as_ref()?.to_string().parse().ok()?;
        self.schema.instance_identifier(path)
    }

    /// The outermost `<rpc-error>` elements in raw XML, in any namespace.
    pub(super) fn all_in(any: &AnyData) -> Result<Vec<Self>> {
        if !any.as_raw().is_some_and(|(_, bytes)| mentions_error(bytes)) {
            return Ok(Vec::new());
        }
        let options = ReadOptions::lenient();
        let read = |element: &AnyData| Ok(element.decode_with::<LoneError>(&options)?.value.0);
        elements_named(any, "rpc-error")?.iter().map(read).collect()
    }

    /// As [`all_in`](Self::all_in), in a node or as that node.
    pub(super) fn all_in_node(node: &RawNode) -> Result<Vec<Self>> {
        match mentions_error(node.as_bytes()) {
            true => Self::all_in(&as_anydata(node)?),
            false => Ok(Vec::new()),
        }
    }

    /// An error of which nothing is understood yet.
    fn stand_in() -> Self {
        let mut error = Self::new(STAND_IN_TAG);
        (error.error_type, error.error_severity) = (STAND_IN_TYPE, STAND_IN_SEVERITY);
        error.unread = [true; MANDATORY];
        error
    }

    /// Reads the element. A lenient read takes one whose class is not understood as a failure, and
    /// keeps what it said. It has an `index` if it is in NETCONF's namespace.
    pub(super) fn read(input: &mut dyn Input, index: Option<usize>) -> Result<Self> {
        let (mut error, around) = (Self::stand_in(), Around::of(input, index));
        let mut seen = [false; MEMBERS.len()];
        input.annotations(&mut error.extra, "")?;
        input.children(
            &NAMES,
            &mut |input, known| match around.meant(input, known, &MEMBERS)? {
                None => unexpected(input, &mut error.extra),
                Some(index) if std::mem::replace(&mut seen[index], true) => {
                    repeated(input, &mut error.extra)
                }
                Some(index) => error.read_member(input, MEMBERS[index], known),
            },
        )?;
        for (name, _) in MEMBERS[..MANDATORY]
            .iter()
            .zip(seen)
            .filter(|(_, is_seen)| !is_seen)
        {
            input.tolerate(WarningKind::Missing, missing(name))?;
        }
        Ok(error)
    }

    fn read_member(
        &mut self,
        input: &mut dyn Input,
        name: &str,
        known: Option<usize>,
    ) -> Result<()> {
        let extra = &mut self.extra;
        if name == "error-message" {
            let mut attributes = input.attributes();
            attributes.retain(|(name, _)| !name.starts_with("xmlns:"));
            if attributes.iter().any(|(name, _)| name != "xml:lang") {
                let reason = "the only attribute here is xml:lang";
                return input.refuse(Error::new(ErrorKind::UnknownAnnotation, reason), extra);
            }
            self.language = attributes.pop().map(|(_, language)| language);
        }
        input.annotations(extra, name)?;
        match name {
            "error-type" => self.unread[0] = !set(&mut self.error_type, input.leaf(extra)?),
            "error-tag" => {
                let mut text = None::<String>;
                input.try_leaf(&mut text);
                input.restart();
                self.unread[1] = !set(&mut self.error_tag, input.leaf(extra)?);
                self.sent_tag = text.filter(|_| self.unread[1]).map(Into::into);
            }
            "error-severity" => self.unread[2] = !set(&mut self.error_severity, input.leaf(extra)?),
            "error-app-tag" => self.error_app_tag = input.leaf(extra)?,
            "error-path" => self.error_path = input.leaf(extra)?,
            "error-message" => self.error_message = input.leaf(extra)?,
            _ if input.holds_nodes() => {
                let around = Around::of(input, known);
                self.error_info.read(input, &INFO_NAMES, &around)?;
            }
            _ => input.refuse(Error::new(ErrorKind::Shape, "expected elements"), extra)?,
        }
        Ok(())
    }

    pub(super) fn write(&self, output: &mut dyn Output, tag: Tag<'_>) -> Result<()> {
        let tag_of = |index: usize| {
            let mut tag = NAMES.tag(index);
            tag.annotations = self.extra.annotations_of(MEMBERS[index]);
            tag
        };
        let mut tag = tag;
        tag.annotations = self.extra.annotations();
        output.node(tag, &mut |output| {
            // A stand-in is not written: what came in its place is among the kept nodes.
            if !self.unread[0] || self.error_type != STAND_IN_TYPE {
                output.leaf(tag_of(0), &self.error_type)?;
            }
            if !self.unread[1] || self.error_tag != STAND_IN_TAG {
                match self.other_tag() {
                    Some(text) => output.leaf(tag_of(1), &text.to_owned())?,
                    None => output.leaf(tag_of(1), &self.error_tag)?,
                }
            }
            if !self.unread[2] || self.error_severity != STAND_IN_SEVERITY {
                output.leaf(tag_of(2), &self.error_severity)?;
            }
            if let Some(app_tag) = &self.error_app_tag {
                output.leaf(tag_of(3), app_tag)?;
            }
            if let Some(path) = self
                .error_path
                .as_ref()
                .and_then(|path| known_part(path, output))
            {
                output.leaf(tag_of(4), &path)?;
            }
            if let Some(message) = &self.error_message {
                let language = self
                    .language
                    .clone()
                    .map(|language| Annotation::new(&XML, "lang", language));
                let mut tag = NAMES.tag(5);
                tag.annotations = language.as_slice();
                output.leaf(tag, message)?;
            }
            if !self.error_info.is_empty() {
                output.node(tag_of(6), &mut |inside| {
                    self.error_info.write(inside, &INFO_NAMES)
                })?;
            }
            output.kept(&self.extra)
        })
    }
}

fn mentions_error(xml: &[u8]) -> bool {
    memchr::memmem::find(xml, b"rpc-error").is_some()
}

/// Sets `field` if there is a `value`, and says so.
fn set<T>(field: &mut T, value: Option<T>) -> bool {
    value.map(|value| *field = value).is_some()
}

impl ErrorInfo {
    /// Any content is allowed here, so what does not fit a field stays as it is.
    fn read(
        &mut self,
        input: &mut dyn Input,
        names: &'static Names,
        around: &Around,
    ) -> Result<()> {
        input.children(names, &mut |input, index| {
            let meant = || {
                INFO.iter()
                    .position(|(_, name)| *name == input.local_name())
            };
            let index = index.or_else(|| meant().filter(|_| around.shares_namespace(input)));
            let is_read = match index {
                None => false,
                Some(SESSION_ID) => {
                    self.session_id.is_none() && input.try_leaf(&mut self.session_id)
                }
                Some(NON_UNIQUE) if input.encoding() != Encoding::Xml => {
                    let node = input.raw()?;
                    match texts_as(&node) {
                        Some(leaves) => self.non_unique.extend::<Vec<Path>>(leaves),
                        None => self.other.push(as_anydata(&node)?),
                    }
                    true
                }
                Some(NON_UNIQUE) => {
                    let mut leaf = None;
                    let is_read = input.try_leaf(&mut leaf);
                    self.non_unique.extend(leaf);
                    is_read
                }
                Some(index) => {
                    let texts = [
                        &mut self.bad_attribute,
                        &mut self.bad_element,
                        &mut self.bad_namespace,
                        &mut self.missing_choice,
                    ];
                    texts[index].is_none() && input.try_leaf(texts[index])
                }
            };
            if !is_read {
                let typed = input.structure()?;
                let node = typed.map_or_else(|| as_anydata(&input.raw()?), Ok)?;
                self.other.push(node);
            }
            Ok(())
        })
    }

    /// In the order of [`INFO`].
    fn texts(&self) -> [&Option<String>; 4] {
        [
            &self.bad_attribute,
            &self.bad_element,
            &self.bad_namespace,
            &self.missing_choice,
        ]
    }

    fn is_empty(&self) -> bool {
        !self.has_standard_nodes() && self.other.is_empty()
    }

    fn has_standard_nodes(&self) -> bool {
        self.texts().iter().any(|text| text.is_some())
            || self.session_id.is_some()
            || !self.non_unique.is_empty()
    }

    fn write(&self, output: &mut dyn Output, names: &Names) -> Result<()> {
        for (index, text) in self.texts().into_iter().enumerate() {
            if let Some(text) = text {
                output.leaf(names.tag(index), text)?;
            }
        }
        if let Some(id) = &self.session_id {
            output.leaf(names.tag(SESSION_ID), id)?;
        }
        if !self.non_unique.is_empty() {
            output.leaf_list(names.tag(NON_UNIQUE), &self.non_unique)?;
        }
        self.other.iter().try_for_each(|node| output.any(node))
    }
}

/// `xpath`, or if it is a plain path with modules that XML has no namespace for, the steps before.
fn known_part(xpath: &XPath, output: &dyn Output) -> Option<XPath> {
    if output.can_write(xpath) {
        return Some(xpath.clone());
    }
    let Ok(path) = xpath.to_string().parse::<Path>() else {
        return Some(xpath.clone());
    };
    let parents = std::iter::successors(path.parent(), Path::parent);
    let shorter = parents.take_while(|path| !path.steps().is_empty());
    shorter
        .filter_map(|path| path.to_string().parse().ok())
        .find(|xpath| output.can_write(xpath))
}

/// The whole `error-info` of an error, as RESTCONF's anydata of that name holds it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct InfoContent(pub(crate) ErrorInfo);

impl InfoContent {
    pub(crate) fn of(info: &ErrorInfo) -> Option<AnyData> {
        match &info.other[..] {
            [only] if !info.has_standard_nodes() => Some(only.clone()),
            _ => (!info.is_empty()).then(|| AnyData::new(Self(info.clone()))),
        }
    }
}

impl Framed for InfoContent {
    type Content = crate::Datastore;

    fn blank() -> Self {
        Self(ErrorInfo::default())
    }

    fn content(&self) -> Option<&Self::Content> {
        None
    }

    fn content_mut(&mut self) -> Option<&mut Self::Content> {
        None
    }

    fn read(&mut self, input: &mut dyn Input) -> Result<()> {
        self.0.read(input, &FOREIGN_INFO_NAMES, &Around::Netconf)
    }

    fn write(&self, output: &mut dyn Output) -> Result<()> {
        self.0.write(output, &FOREIGN_INFO_NAMES)
    }
}

document!([] InfoContent);

/// An `<rpc-error>` that was taken out of the element around it.
#[derive(Clone, Debug, PartialEq)]
struct LoneError(RpcError);

impl Framed for LoneError {
    type Content = crate::Datastore;

    fn blank() -> Self {
        Self(RpcError::stand_in())
    }

    fn content(&self) -> Option<&Self::Content> {
        None
    }

    fn content_mut(&mut self) -> Option<&mut Self::Content> {
        None
    }

    /// One that has text where its members belong is a failure, with that text as its message.
    fn read(&mut self, input: &mut dyn Input) -> Result<()> {
        input.children(&LONE_ERROR, &mut |input, index| {
            match RpcError::read(input, index) {
                Ok(error) => self.0 = error,
                Err(fault) => {
                    input.forgive(fault)?;
                    input.restart();
                    if !input.try_leaf(&mut self.0.error_message) {
                        let whole = input.raw()?;
                        self.0.error_message =
                            Some(printable(&String::from_utf8_lossy(whole.as_bytes())));
                    }
                }
            }
            Ok(())
        })
    }

    fn write(&self, output: &mut dyn Output) -> Result<()> {
        self.0.write(output, LONE_ERROR.tag(0))
    }
}

document!([] LoneError);
