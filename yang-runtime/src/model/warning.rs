//! What a lenient read took or kept in spite of the standards.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::model::error::OneLine;
use crate::{Error, ErrorKind, Result};

/// A value that was read, and what was wrong with its message.
///
/// ```
/// use acme::Overheated;
/// use yang_runtime::{Decoded, Document, ReadOptions};
///
/// let json = br#"{"acme:overheated": {"fan": "2"}}"#;
/// let Decoded { value, warnings, .. } = Overheated::decode(json, &ReadOptions::lenient())?;
/// assert_eq!((value.fan, warnings.len()), (2, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded<T> {
    /// The value.
    pub value: T,
    /// Empty after a strict read.
    pub warnings: Vec<Warning>,
}

impl<T> Decoded<T> {
    /// Converts the value, and keeps the warnings.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{ReadOptions, Standalone};
    ///
    /// let read = Fan::decode_alone(br#"{"id": "2"}"#, &ReadOptions::lenient())?.map(|fan| fan.id);
    /// assert_eq!((read.value, read.warnings.len()), (2, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Decoded<U> {
        Decoded::new(convert(self.value), self.warnings)
    }

    /// A value with the warnings of the read that gave it.
    ///
    /// ```
    /// use yang_runtime::Decoded;
    ///
    /// assert_eq!(Decoded::new(7, Vec::new()).value, 7);
    /// ```
    pub fn new(value: T, warnings: Vec<Warning>) -> Self {
        Self { value, warnings }
    }
}

/// One deviation from the standards. `==` compares the kind, the path and the reason.
///
/// ```
/// use acme::Rack;
/// use yang_runtime::{Document, ReadOptions, WarningKind};
///
/// let read = Rack::decode(br#"{"acme:rack": {"colour": "red"}}"#, &ReadOptions::lenient())?;
/// let warning = &read.warnings[0];
/// assert_eq!(
///     (warning.kind(), warning.path()),
///     (WarningKind::UnknownNode, "/acme:rack/colour")
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Warning {
    pub(crate) kind: WarningKind,
    pub(crate) error: Error,
}

// `Error` lacks these only because it can point into a schema, which a panic leaves sound.
impl UnwindSafe for Warning {}
impl RefUnwindSafe for Warning {}

/// The class of a [`Warning`], to match and count.
///
/// ```
/// use acme::Rack;
/// use yang_runtime::{Document, ReadOptions, Warning, WarningKind};
///
/// let read = Rack::decode(br#"{"rack": {"fan": {"id": 1}}}"#, &ReadOptions::lenient())?;
/// let kinds = Vec::from_iter(read.warnings.iter().map(Warning::kind));
/// assert_eq!(kinds, [WarningKind::WrongPrefix, WarningKind::WrongShape]);
/// assert_eq!(kinds[0].to_string(), "wrong-prefix");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Understood: a name lacks its module, or has that of its grouping, or an identity has its
    /// module's prefix instead.
    WrongPrefix,
    /// Understood: a value is of the wrong kind, such as a number for a string.
    WrongValueKind,
    /// Understood: white space stands around a value.
    PaddedValue,
    /// Understood: a list entry is not in an array, a container is, or a list comes in parts.
    WrongShape,
    /// Understood: a node, module or value has its name from another revision.
    Renamed,
    /// Understood: the name of a choice or case stands around the nodes in it.
    ChoiceAsNode,
    /// Understood: a message's header is of no standard, or is absent.
    NonStandardHeader,
    /// Understood: a path is not in the syntax that its place demands.
    WrongPathSyntax,
    /// An edit holds a notification or operation. It changes nothing.
    NotData,
    /// An identity is in none of the schemas of the read. It is `Unlisted`.
    UnknownIdentity,
    /// An annotation is in none of the schemas of the read. It is kept with its value as sent.
    UnknownAnnotation,
    /// A name is in none of the schemas of the read. The node is kept raw.
    UnknownNode,
    /// A value or shape has no meaning. The node that cannot exist without it is kept raw.
    InvalidValue,
    /// A node, key or case is there twice: the later one is kept raw. Or a value is twice in a
    /// leaf-list of configuration: both are kept.
    Duplicate,
    /// A key or mandatory node is absent. A node that cannot exist without it is kept raw.
    Missing,
    /// An IP prefix has bits set past its length. They are cleared, as a strict read does too.
    HostBits,
    /// Understood: a value is written as no encoding has it, such as `0x1f`, `TRUE`, or base64
    /// without its padding.
    WrongSpelling,
    /// Understood: a node is `null`, or a leaf of type `empty` is `false`. It is absent.
    NullValue,
}

impl Warning {
    /// The class of the deviation.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{ReadOptions, Standalone, WarningKind};
    ///
    /// let read = Fan::decode_alone(br#"{"id": "2"}"#, &ReadOptions::lenient())?;
    /// assert_eq!(read.warnings[0].kind(), WarningKind::WrongValueKind);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The data path with keys, as in RFC 7951.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let read =
    ///     Overheated::decode(br#"{"acme:overheated": {"fan": "2"}}"#, &ReadOptions::lenient())?;
    /// assert_eq!(read.warnings[0].path(), "/acme:overheated/fan");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn path(&self) -> &str {
        self.error.path()
    }

    /// What is wrong, without the place.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{ReadOptions, Standalone};
    ///
    /// let read = Fan::decode_alone(br#"{"id": 1, "duty": 140}"#, &ReadOptions::lenient())?;
    /// assert!(read.warnings[0].reason().contains("0..100"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reason(&self) -> &str {
        self.error.reason()
    }

    /// The error by which a strict read refuses the same, with its place in the input, its
    /// `error-tag` and its [`help`](Error::help).
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let read = Rack::decode(br#"{"acme:rack": {"colour": "red"}}"#, &ReadOptions::lenient())?;
    /// let error = read.warnings[0].as_error();
    /// assert_eq!((error.error_tag(), error.line()), ("unknown-element", Some(1)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_error(&self) -> &Error {
        &self.error
    }
}

impl Warning {
    /// A warning with the path and reason of `error`, by which a strict read refuses the same.
    ///
    /// ```
    /// use yang_runtime::{Error, ErrorKind, Warning, WarningKind};
    ///
    /// let error = Error::new(ErrorKind::Missing, "it has no name").under("/acme:rack");
    /// assert_eq!(
    ///     Warning::new(WarningKind::Missing, &error).to_string(),
    ///     "/acme:rack: it has no name"
    /// );
    /// ```
    pub fn new(kind: WarningKind, error: &Error) -> Self {
        let error = error.clone();
        Self { kind, error }
    }

    pub(crate) fn with_path(&self, rewrite: impl FnOnce(&str) -> String) -> Self {
        let (kind, error) = (self.kind, self.error.clone().with_path(rewrite));
        Self { kind, error }
    }

    fn essence(&self) -> (WarningKind, &str, &str) {
        (self.kind, self.path(), self.reason())
    }
}

/// Forgets the positions of a read, which are in text that the caller never saw.
pub(crate) fn without_positions(read: Result<Vec<Warning>>) -> Result<Vec<Warning>> {
    let mut warnings = read.map_err(Error::without_position)?;
    for warning in &mut warnings {
        warning.error.unplace();
    }
    Ok(warnings)
}

impl PartialEq for Warning {
    fn eq(&self, other: &Self) -> bool {
        self.essence() == other.essence()
    }
}

impl Eq for Warning {}

impl Hash for Warning {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.essence().hash(state);
    }
}

impl WarningKind {
    /// The kind for a node that is kept raw because of `error`.
    pub(crate) fn of_kept(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::UnknownNode => Self::UnknownNode,
            ErrorKind::UnknownAnnotation => Self::UnknownAnnotation,
            ErrorKind::Duplicate => Self::Duplicate,
            ErrorKind::Missing => Self::Missing,
            _ => Self::InvalidValue,
        }
    }
}

/// Its name in lower case with hyphens, such as `wrong-prefix`.
impl fmt::Display for WarningKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::WrongPrefix => "wrong-prefix",
            Self::WrongValueKind => "wrong-value-kind",
            Self::PaddedValue => "padded-value",
            Self::WrongShape => "wrong-shape",
            Self::Renamed => "renamed",
            Self::ChoiceAsNode => "choice-as-node",
            Self::NonStandardHeader => "non-standard-header",
            Self::WrongPathSyntax => "wrong-path-syntax",
            Self::NotData => "not-data",
            Self::UnknownIdentity => "unknown-identity",
            Self::UnknownAnnotation => "unknown-annotation",
            Self::UnknownNode => "unknown-node",
            Self::InvalidValue => "invalid-value",
            Self::Duplicate => "duplicate",
            Self::Missing => "missing",
            Self::HostBits => "host-bits",
            Self::WrongSpelling => "wrong-spelling",
            Self::NullValue => "null-value",
        })
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path() {
            "" => f.write_str(&self.error.explanation()),
            path => write!(f, "{}: {}", OneLine(path), self.error.explanation()),
        }
    }
}

impl fmt::Debug for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.kind)
    }
}
