//! The error of every reader, writer and check.

use std::fmt;

use yang_syntax::Order;
use yang_syntax::Quoted;

use crate::Path;
use crate::model::help::Help;
use crate::model::path::ErrorSchema;
use crate::model::schema::Schema;

/// The result of a fallible operation of this crate.
///
/// ```
/// use acme::Fan;
/// use yang_runtime::{Result, Standalone};
///
/// fn duty(json: &str) -> Result<u8> {
///     Ok(Fan::from_json_alone(json)?.duty_or_default())
/// }
///
/// assert_eq!(duty(r#"{"id": 1}"#), Ok(50));
/// ```
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, and where.
///
/// Validation reports all faults at once: the accessors describe the first, and
/// [`faults`](Self::faults) lists them all.
///
/// ```
/// use acme::Rack;
/// use yang_runtime::{Document, ErrorKind};
///
/// let error =
///     Rack::from_json(r#"{"acme:rack": {"fan": [{"id": 1, "duty": 140}]}}"#).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::InvalidValue);
/// assert_eq!(error.path(), "/acme:rack/fan[id='1']/duty");
/// assert!(error.to_string().ends_with("(line 1, column 42)"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    reason: String,
    help: Help,
    pattern: Option<&'static str>,
    path: String,
    position: Option<Position>,
    tag: &'static str,
    app_tag: Option<String>,
    message: Option<String>,
    /// The index of the change that failed, and the length of its name at the start of `reason`.
    change: Option<(usize, usize)>,
    non_unique: Vec<Path>,
    missing_choice: Option<&'static str>,
    schema: ErrorSchema,
    /// Each fault alone, if there are several. The other fields are then those of the first.
    faults: Vec<Error>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Position {
    offset: usize,
    line_and_column: Option<(usize, usize)>,
}

/// The class of an [`Error`].
///
/// ```
/// use acme::Overheated;
/// use yang_runtime::{Document, ErrorKind};
///
/// let kind = |json: &str| Overheated::from_json(json).unwrap_err().kind();
/// assert_eq!(kind(r#"{"acme:overheated": {"#), ErrorKind::Syntax);
/// assert_eq!(kind(r#"{"acme:overheated": {}}"#), ErrorKind::Missing);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not well-formed XML, JSON or CBOR.
    Syntax,
    /// The input is past a limit of its [`ReadOptions`](crate::ReadOptions).
    Limit,
    /// A name is not in the schema.
    UnknownNode,
    /// An annotation or XML attribute is not in the schema.
    UnknownAnnotation,
    /// A node has the wrong shape, such as an array for a container.
    Shape,
    /// A value does not fit its type.
    InvalidValue,
    /// A node, key or leaf-list value is there twice, or a choice has two cases.
    Duplicate,
    /// A key or mandatory node is absent.
    Missing,
    /// A rule of the whole tree is broken, such as `must` or `unique`.
    Constraint,
    /// The data cannot be written in that encoding with its own schema and those of the options.
    Unwritable,
}

impl ErrorKind {
    fn usual_tag(self) -> &'static str {
        match self {
            Self::Syntax => "malformed-message",
            Self::Limit => "too-big",
            Self::UnknownNode => "unknown-element",
            Self::UnknownAnnotation => "unknown-attribute",
            Self::Shape | Self::Duplicate => "bad-element",
            Self::InvalidValue => "invalid-value",
            Self::Missing => "missing-element",
            Self::Constraint | Self::Unwritable => "operation-failed",
        }
    }
}

/// Its name in lower case with hyphens, such as `invalid-value`.
impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Syntax => "syntax",
            Self::Limit => "limit",
            Self::UnknownNode => "unknown-node",
            Self::UnknownAnnotation => "unknown-annotation",
            Self::Shape => "shape",
            Self::InvalidValue => "invalid-value",
            Self::Duplicate => "duplicate",
            Self::Missing => "missing",
            Self::Constraint => "constraint",
            Self::Unwritable => "unwritable",
        })
    }
}

impl Error {
    /// The class of the fault.
    ///
    /// ```
    /// use acme::Mode;
    /// use yang_runtime::ErrorKind;
    ///
    /// assert_eq!("loud".parse::<Mode>().unwrap_err().kind(), ErrorKind::InvalidValue);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, with the offending value and the rule, without the place.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::Standalone;
    ///
    /// let error = Fan::from_json_alone("{}").unwrap_err();
    /// assert_eq!(error.reason(), "the key id is absent");
    /// ```
    pub fn reason(&self) -> &str {
        &self.0.reason
    }

    /// What was probably meant, such as the nearest name to a misspelt one. `Display` prints it
    /// after the reason. Each call searches anew, so an error that nobody prints costs no search.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::Standalone;
    ///
    /// let error = Fan::from_json_alone(r#"{"id": 1, "dutty": 40}"#).unwrap_err();
    /// assert_eq!(error.reason(), r#"there is no node "dutty" here"#);
    /// assert_eq!(error.help().unwrap(), "did you mean `duty`?");
    /// ```
    pub fn help(&self) -> Option<String> {
        self.0.help.text()
    }

    /// The argument of the `pattern` statement that a value broke. The reason names the typedef
    /// instead, since a regular expression helps few readers.
    ///
    /// ```
    /// # use yang_runtime::{Text, Yang};
    /// #[derive(Clone, Yang)]
    /// #[yang(typedef = "serial", pattern = "[A-Z]{3}[0-9]+")]
    /// struct Serial(Text);
    ///
    /// let error = "17".parse::<Serial>().unwrap_err();
    /// assert_eq!(error.reason(), r#""17" is not a valid serial: it does not match the type's pattern"#);
    /// assert_eq!(error.pattern(), Some("[A-Z]{3}[0-9]+"));
    /// ```
    pub fn pattern(&self) -> Option<&str> {
        self.0.pattern
    }

    /// The data path with keys, as in RFC 7951. Empty if the fault is not at a node.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let error = Rack::from_json(r#"{"acme:rack": {"power": {"limit": -1}}}"#).unwrap_err();
    /// assert_eq!(error.path(), "/acme:rack/power/limit");
    /// ```
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// The byte offset in the input, once that is UTF-8 if it is text.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let json = r#"{"acme:rack": {"name": 7}}"#;
    /// let offset = Rack::from_json(json).unwrap_err().offset().unwrap();
    /// assert_eq!(&json[offset..], "7}}");
    /// ```
    pub fn offset(&self) -> Option<usize> {
        self.0.position.map(|position| position.offset)
    }

    /// The line in XML or JSON input, from 1.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let error = Rack::from_json("{\"acme:rack\":\n  7}").unwrap_err();
    /// assert_eq!(error.line(), Some(2));
    /// ```
    pub fn line(&self) -> Option<usize> {
        Some(self.0.position?.line_and_column?.0)
    }

    /// The column in XML or JSON input, in characters from 1.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let error = Rack::from_json("{\"acme:rack\":\n  7}").unwrap_err();
    /// assert_eq!(error.column(), Some(3));
    /// ```
    pub fn column(&self) -> Option<usize> {
        Some(self.0.position?.line_and_column?.1)
    }

    /// The NETCONF `error-tag`.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let error = Rack::from_json(r#"{"acme:rack": {"colour": "red"}}"#).unwrap_err();
    /// assert_eq!(error.error_tag(), "unknown-element");
    /// ```
    pub fn error_tag(&self) -> &str {
        self.0.tag
    }

    /// The NETCONF `error-app-tag`: the module's, or that of RFC 7950 section 15.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::Document;
    ///
    /// let error = Overheated::new(9).validate_with(&acme::rack()).unwrap_err();
    /// assert_eq!(error.error_app_tag(), Some("instance-required"));
    /// ```
    pub fn error_app_tag(&self) -> Option<&str> {
        self.0.app_tag.as_deref()
    }

    /// The `error-message` that the module gives for the broken rule.
    ///
    /// ```
    /// use acme::{Fan, Mode};
    /// use yang_runtime::Standalone;
    ///
    /// let fan = Fan { mode: Some(Mode::Quiet), duty: Some(90), ..Fan::new(1) };
    /// assert_eq!(fan.validate_alone().unwrap_err().error_message(), Some("too loud"));
    /// ```
    pub fn error_message(&self) -> Option<&str> {
        self.0.message.as_deref()
    }

    /// The index of the change, or of the edit of a patch, that failed.
    ///
    /// ```
    /// use yang_runtime::{Change, Changes};
    ///
    /// let changes = Changes::from([
    ///     Change::delete("/acme:rack/fan=1".parse()?),
    ///     Change::delete("/acme:rack/fan=9".parse()?),
    /// ]);
    /// assert_eq!(changes.apply(&mut acme::rack()).unwrap_err().failed_change(), Some(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn failed_change(&self) -> Option<usize> {
        self.0.change.map(|(index, _)| index)
    }

    /// The leaves whose values break a `unique`, in the later of the two entries (RFC 7950
    /// section 15.1).
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let mut rack = acme::rack();
    /// rack.fan.iter_mut().for_each(|fan| fan.slot = Some(1));
    /// assert_eq!(
    ///     rack.validate().unwrap_err().non_unique(),
    ///     ["/acme:rack/fan[id='2']/slot".parse()?]
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn non_unique(&self) -> &[Path] {
        &self.0.non_unique
    }

    /// The name of the mandatory choice that has no case (RFC 7950 section 15.6).
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::from_json(r#"{"acme:rack": {"alert": {}}}"#)?;
    /// assert_eq!(rack.validate().unwrap_err().missing_choice(), Some("target"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn missing_choice(&self) -> Option<&str> {
        self.0.missing_choice
    }

    /// Each fault as an error of its own. There is at least one.
    ///
    /// ```
    /// use yang_runtime::{Document, Error};
    ///
    /// let mut rack = acme::rack();
    /// rack.fan.iter_mut().for_each(|fan| fan.duty = Some(140));
    /// let error = rack.validate().unwrap_err();
    /// let paths = Vec::from_iter(error.faults().map(Error::path));
    /// assert_eq!(paths, ["/acme:rack/fan[id='1']/duty", "/acme:rack/fan[id='2']/duty"]);
    /// ```
    pub fn faults(&self) -> impl ExactSizeIterator<Item = &Error> {
        match &self.0.faults[..] {
            [] => std::slice::from_ref(self).iter(),
            several => several.iter(),
        }
    }
}

/// Making errors, for code that checks more than this crate does.
impl Error {
    /// An error without a path, with the `error-tag` that is usual for its kind.
    ///
    /// ```
    /// use yang_runtime::{Error, ErrorKind};
    ///
    /// let error = Error::new(ErrorKind::Constraint, "the fan is in use")
    ///     .with_tag("in-use")
    ///     .under("/acme:fan");
    /// assert_eq!(error.to_string(), "/acme:fan: the fan is in use");
    /// assert_eq!(error.error_tag(), "in-use");
    /// ```
    #[cold]
    pub fn new(kind: ErrorKind, reason: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            reason: reason.into(),
            help: Help::default(),
            pattern: None,
            path: String::new(),
            position: None,
            tag: kind.usual_tag(),
            app_tag: None,
            message: None,
            change: None,
            non_unique: Vec::new(),
            missing_choice: None,
            schema: ErrorSchema::default(),
            faults: Vec::new(),
        }))
    }

    /// Sets the NETCONF `error-tag` (RFC 6241 appendix A).
    ///
    /// ```
    /// use yang_runtime::{Error, ErrorKind};
    ///
    /// let error = Error::new(ErrorKind::Constraint, "the fan is in use").with_tag("in-use");
    /// assert_eq!(error.error_tag(), "in-use");
    /// ```
    #[must_use]
    pub fn with_tag(mut self, tag: &'static str) -> Self {
        self.0.tag = tag;
        self
    }

    pub(crate) fn with_app_tag(mut self, app_tag: Option<&str>) -> Self {
        self.0.app_tag = app_tag.map(String::from);
        self
    }

    pub(crate) fn with_message(mut self, message: Option<&str>) -> Self {
        self.0.message = message.map(String::from);
        self
    }

    /// Says that the change at `index` failed. The reason then starts with its number, or with its
    /// `id` if it has one. This replaces what an earlier call said.
    ///
    /// ```
    /// use yang_runtime::{Error, ErrorKind};
    ///
    /// let error = Error::new(ErrorKind::Constraint, "the fan is in use").in_change(0, None);
    /// assert_eq!(error.reason(), "change 1: the fan is in use");
    /// ```
    #[cold]
    #[must_use]
    pub fn in_change(mut self, index: usize, id: Option<&str>) -> Self {
        let name = match id {
            Some(id) => format!("edit {}: ", Quoted(id)),
            None => format!("change {}: ", index + 1),
        };
        let earlier = self.0.change.replace((index, name.len()));
        let rest = earlier.and_then(|(_, length)| self.0.reason.get(length..));
        self.0.reason = name + rest.unwrap_or(&self.0.reason);
        self
    }

    /// Puts `steps`, such as `/list[key='a']`, in front of the path.
    ///
    /// ```
    /// use yang_runtime::{Error, ErrorKind};
    ///
    /// let error =
    ///     Error::new(ErrorKind::Constraint, "it is in use").under("/fan").under("/acme:rack");
    /// assert_eq!(error.path(), "/acme:rack/fan");
    /// ```
    #[cold]
    #[must_use]
    pub fn under(mut self, steps: &str) -> Self {
        self.prefix(steps);
        self
    }

    pub(crate) fn prefix(&mut self, steps: &str) {
        // Each ancestor adds a step, and most paths then fit without being moved.
        if self.0.path.capacity() == 0 && !steps.is_empty() {
            self.0.path.reserve(steps.len().max(128));
        }
        self.0.path.insert_str(0, steps);
    }

    /// Says which set of modules the path belongs to, unless that is known already. NETCONF and
    /// RESTCONF need its namespaces and key names to write the path.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{Error, ErrorKind};
    ///
    /// let error = Error::new(ErrorKind::Constraint, "it is in use").in_set(Some(&SCHEMA));
    /// assert!(error.schema().is_some());
    /// ```
    #[cold]
    #[must_use]
    pub fn in_set(mut self, schema: Option<&'static Schema>) -> Self {
        self.0.schema.fill(schema);
        for fault in &mut self.0.faults {
            fault.0.schema.fill(schema);
        }
        self
    }

    /// Gives it the position of `other`, unless it has one. That serves where its path is not that
    /// of the place in the input, as for the edit of a patch.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, Error, ErrorKind};
    ///
    /// let cause = Rack::from_json("{\n7}").unwrap_err();
    /// let error = Error::new(ErrorKind::Shape, "this is no rack").at_place_of(&cause);
    /// assert_eq!(error.line(), Some(2));
    /// ```
    #[must_use]
    pub fn at_place_of(mut self, other: &Self) -> Self {
        self.0.position = self.0.position.or(other.0.position);
        self
    }

    /// The set of modules that the path belongs to, if that is known.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let schema = Rack::from_json("{}").unwrap_err().schema().unwrap();
    /// assert_eq!(schema.module("acme").unwrap().namespace(), "urn:acme");
    /// ```
    pub fn schema(&self) -> Option<&'static Schema> {
        self.0.schema.0
    }

    /// RFC 7950 section 15.1.
    pub(crate) fn not_unique(reason: String, leaves: Vec<Path>) -> Self {
        let mut error = Self::new(ErrorKind::Constraint, reason);
        error.0.non_unique = leaves;
        error.with_app_tag(Some("data-not-unique"))
    }

    /// RFC 7950 section 15.6.
    #[cold]
    pub(crate) fn no_case(choice: &'static str) -> Self {
        let reason = format!("the mandatory choice \"{choice}\" has no case");
        let mut error = Self::new(ErrorKind::Missing, reason).with_tag("data-missing");
        error.0.missing_choice = Some(choice);
        error.with_app_tag(Some("missing-choice"))
    }

    pub(crate) fn invalid_value(reason: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidValue, reason)
    }

    pub(crate) fn unwritable(reason: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unwritable, reason)
    }

    /// One error with all these [`faults`](Self::faults), each of which is a single one.
    ///
    /// ```
    /// use yang_runtime::{Error, ErrorKind};
    ///
    /// assert!(Error::all(Vec::new()).is_ok());
    /// let faults =
    ///     ["too hot", "too loud"].map(|reason| Error::new(ErrorKind::Constraint, reason));
    /// assert_eq!(Error::all(faults.into()).unwrap_err().to_string(), "too hot\ntoo loud");
    /// ```
    ///
    /// # Errors
    ///
    /// Unless there are none.
    pub fn all(faults: Vec<Error>) -> Result<()> {
        let Some(mut first) = faults.first().cloned() else {
            return Ok(());
        };
        if faults.len() > 1 {
            first.0.faults = faults;
        }
        Err(first)
    }

    pub(crate) fn with_reason(mut self, rewrite: impl FnOnce(&str) -> String) -> Self {
        self.0.reason = rewrite(&self.0.reason);
        self
    }

    pub(crate) fn with_help(mut self, help: Help) -> Self {
        self.0.help = help;
        self
    }

    pub(crate) fn with_pattern(mut self, pattern: &'static str) -> Self {
        self.0.pattern = Some(pattern);
        self
    }

    /// The reason and the help, for the text of another error or of a warning.
    pub(crate) fn explanation(&self) -> String {
        match self.help() {
            Some(help) => format!("{}; {help}", self.reason()),
            None => self.reason().to_owned(),
        }
    }

    pub(crate) fn with_path(mut self, rewrite: impl FnOnce(&str) -> String) -> Self {
        self.0.path = rewrite(&self.0.path);
        self
    }

    /// Sets the byte offset, unless a more exact one is known.
    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.place(offset);
        self
    }

    /// As [`at`](Self::at).
    pub(crate) fn place(&mut self, offset: usize) {
        self.0.position.get_or_insert(Position {
            offset,
            line_and_column: None,
        });
    }

    /// Forgets a position that is in text which the caller never saw.
    pub(crate) fn without_position(mut self) -> Self {
        self.unplace();
        self
    }

    /// As [`without_position`](Self::without_position).
    pub(crate) fn unplace(&mut self) {
        self.0.position = None;
    }

    /// Moves the byte offset, from a part of a message to the whole.
    pub(crate) fn shifted(mut self, by: usize) -> Self {
        self.shift(by);
        self
    }

    /// As [`shifted`](Self::shifted).
    pub(crate) fn shift(&mut self, by: usize) {
        if let Some(position) = &mut self.0.position {
            position.offset += by;
        }
    }

    /// Turns the byte offset into a line and column of `text`.
    pub(crate) fn in_text(mut self, text: &str) -> Self {
        Self::all_in_text([&mut self], text);
        self
    }

    /// As [`in_text`](Self::in_text) for each of `errors`, in one pass over the text.
    pub(crate) fn all_in_text<'e>(errors: impl IntoIterator<Item = &'e mut Self>, text: &str) {
        let positions = errors
            .into_iter()
            .filter_map(|error| error.0.position.as_mut());
        let mut positions = Vec::from_iter(positions);
        if !positions.is_sorted_by_key(|position| position.offset) {
            positions.order_by(|position| position.offset);
        }
        let (bytes, mut done, mut line, mut column) = (text.as_bytes(), 0, 1, 1);
        for position in positions {
            let end = position.offset.min(bytes.len());
            let passed = &bytes[done..end];
            let mut last_break = memchr::memrchr(b'\n', passed);
            if last_break.is_some() {
                line += memchr::memchr_iter(b'\n', passed).count();
            }
            for at in memchr::memchr_iter(b'\r', passed) {
                if bytes.get(done + at + 1) != Some(&b'\n') {
                    (line, last_break) = (line + 1, last_break.max(Some(at)));
                }
            }
            column = match last_break {
                Some(at) => 1 + count_characters(&passed[at + 1..]),
                None => column + count_characters(passed),
            };
            (done, position.line_and_column) = (end, Some((line, column)));
        }
    }

    /// Whether a lenient read has to stop too.
    pub(crate) fn is_fatal(&self) -> bool {
        matches!(self.0.kind, ErrorKind::Syntax | ErrorKind::Limit)
    }
}

/// The bytes may start or end inside a character.
fn count_characters(bytes: &[u8]) -> usize {
    match bytes.is_ascii() {
        true => bytes.len(),
        false => bytes.iter().filter(|byte| **byte & 0xc0 != 0x80).count(),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let details = &*self.0;
        if !details.path.is_empty() {
            write!(f, "{}: ", OneLine(&details.path))?;
        }
        f.write_str(&details.reason)?;
        if let Some(message) = &details.message {
            write!(f, ": {message}")?;
        }
        if let Some(help) = self.help() {
            write!(f, "; {help}")?;
        }
        if let Some(position) = details.position {
            match position.line_and_column {
                Some((line, column)) => write!(f, " (line {line}, column {column})")?,
                None => write!(f, " (byte {})", position.offset)?,
            }
        }
        let mut others = details.faults.iter().skip(1);
        others.try_for_each(|other| write!(f, "\n{other}"))
    }
}

/// The same as `Display`, so that an error returned from `main` is readable.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl From<std::convert::Infallible> for Error {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}

/// Prints a path, whose names and keys are a sender's text, without control characters.
pub(crate) struct OneLine<'a>(pub(crate) &'a str);

impl fmt::Display for OneLine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .chars()
            .try_for_each(|character| match character.is_control() {
                true => write!(f, "{}", character.escape_default()),
                false => write!(f, "{character}"),
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_is_one_pointer_wide() {
        assert_eq!(size_of::<Result<()>>(), size_of::<usize>());
    }

    #[test]
    fn several_faults_print_together_and_each_alone() {
        let error = Error::all(["a", "b"].map(Error::invalid_value).into()).unwrap_err();
        assert_eq!((error.reason(), &*error.to_string()), ("a", "a\nb"));
        let each: Vec<_> = error.faults().map(Error::to_string).collect();
        assert_eq!(each, ["a", "b"]);
    }

    #[test]
    fn columns_count_characters() {
        let error = Error::invalid_value("bad")
            .at(7)
            .under("/a")
            .in_text("ab\néé!");
        assert_eq!(error.to_string(), "/a: bad (line 2, column 3)");
    }
}
