//! Reads and writes `<rpc-error>`.

use std::sync::LazyLock;

use yang_runtime::__private::ErrorSchema;
use yang_runtime::__private::frame::{Input, Names, Output, Tag, as_anydata, texts_as};
use yang_runtime::{Annotation, AnyData, Encoding, Error, ErrorKind, Module, Path, Result};
use yang_runtime::{WarningKind, XPath};

use super::error::{ErrorInfo, ErrorSeverity, ErrorTag, ErrorType, PathSchema, RpcError};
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

/// So many of the members are mandatory.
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

static INFO_NAMES: LazyLock<Names> = LazyLock::new(|| Names::new(Some(&NETCONF), &INFO));

/// The same where the node around them is not NETCONF's.
static FOREIGN_INFO_NAMES: LazyLock<Names> = LazyLock::new(|| Names::new(None, &INFO));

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
        let path = self.error_path.as_ref()?.as_str().parse().ok()?;
        self.schema.instance_identifier(path)
    }

    /// Reads the element. A lenient read takes one whose class is not understood as a failure, and
    /// keeps what it said.
    pub(super) fn read(input: &mut dyn Input) -> Result<Self> {
        let mut error = Self::new(STAND_IN_TAG);
        (error.error_type, error.error_severity) = (STAND_IN_TYPE, STAND_IN_SEVERITY);
        error.unread = [true; MANDATORY];
        let mut seen = [false; MEMBERS.len()];
        input.annotations(&mut error.extra, "")?;
        input.children(&NAMES, &mut |input, index| match index {
            None => unexpected(input, &mut error.extra),
            Some(index) if std::mem::replace(&mut seen[index], true) => {
                repeated(input, &mut error.extra)
            }
            Some(index) => error.read_member(input, MEMBERS[index]),
        })?;
        for (name, _) in MEMBERS[..MANDATORY]
            .iter()
            .zip(seen)
            .filter(|(_, is_seen)| !is_seen)
        {
            input.tolerate(WarningKind::Missing, missing(name))?;
        }
        Ok(error)
    }

    fn read_member(&mut self, input: &mut dyn Input, name: &str) -> Result<()> {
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
            "error-tag" => self.unread[1] = !set(&mut self.error_tag, input.leaf(extra)?),
            "error-severity" => self.unread[2] = !set(&mut self.error_severity, input.leaf(extra)?),
            "error-app-tag" => self.error_app_tag = input.leaf(extra)?,
            "error-path" => self.error_path = input.leaf(extra)?,
            "error-message" => self.error_message = input.leaf(extra)?,
            _ if input.holds_nodes() => self.error_info.read(input, &INFO_NAMES)?,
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
                output.leaf(tag_of(1), &self.error_tag)?;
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

/// Sets `field` if there is a `value`, and says so.
fn set<T>(field: &mut T, value: Option<T>) -> bool {
    value.map(|value| *field = value).is_some()
}

impl ErrorInfo {
    /// Any content is allowed here, so what does not fit a field stays as it is.
    fn read(&mut self, input: &mut dyn Input, names: &'static Names) -> Result<()> {
        input.children(names, &mut |input, index| {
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
    let Ok(path) = xpath.as_str().parse::<Path>() else {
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
        self.0.read(input, &FOREIGN_INFO_NAMES)
    }

    fn write(&self, output: &mut dyn Output) -> Result<()> {
        self.0.write(output, &FOREIGN_INFO_NAMES)
    }
}

document!([] InfoContent);
