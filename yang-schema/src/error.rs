//! Errors and warnings, printed as a compiler prints them.

use std::fmt;
use std::ops::Range;

use crate::excerpt::{marked_line, printable};
use crate::schema::Span;
use crate::source::SourceFile;

/// How much of a long source line is kept on each side of the place that a message points at.
const CONTEXT_BYTES: usize = 400;

// A terminal's codes for bold text, and for that in a colour.
const BOLD: &str = "1";
const RED: &str = "1;31";
const GREEN: &str = "1;32";
const YELLOW: &str = "1;33";
const BLUE: &str = "1;34";
const CYAN: &str = "1;36";

/// Why modules could not be compiled, or their code not be written: one or more faults.
///
/// `Debug` prints the same text as `Display`, so an error returned from `main` shows the file,
/// line, column and source line of each fault.
///
/// ```
/// use yang_dynamic::Loader;
///
/// let text = r#"module lamp { namespace "urn:lamp"; prefix l; leaf watts { type unit8; } }"#;
/// let error = Loader::new().sources([("lamp.yang", text)]).module("lamp").load().unwrap_err();
/// assert!(error.to_string().contains("--> lamp.yang:1:60"));
/// ```
#[derive(Clone)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// An error that points at no source text.
    #[doc(hidden)]
    pub fn message(message: impl Into<String>) -> Self {
        Diagnostic::error(message).into()
    }

    /// An error made of `diagnostics`, of which there is at least one.
    pub(crate) fn new(diagnostics: Vec<Diagnostic>) -> Self {
        Error { diagnostics }
    }

    /// The faults, in the order of their files and lines. There is at least one. After the
    /// hundredth, a last one without a location says how many more there are.
    ///
    /// ```
    /// use yang_dynamic::Loader;
    ///
    /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
    ///     leaf watts { type unit8; }
    ///     leaf on { type bool; } }"#;
    /// let error = Loader::new().sources([("lamp.yang", text)]).module("lamp").load().unwrap_err();
    /// assert_eq!(error.diagnostics().len(), 2);
    /// ```
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Error::new(vec![diagnostic])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.diagnostics.iter().enumerate() {
            let gap = if index == 0 { "" } else { "\n\n" };
            write!(f, "{gap}{diagnostic}")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `main` prints "Error: " first, which would push the first line out of its column.
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}

/// One error or warning. `Display` prints it with its source lines.
///
/// ```
/// # let text = "module lamp { namespace urn:lamp; prefix l;\nleaf watts { type unit8; } }";
/// # let error = yang_dynamic::Loader::new().sources([("lamp.yang", text)]).module("lamp").load().unwrap_err();
/// // The second line of lamp.yang is: leaf watts { type unit8; } }
/// let printed = error.diagnostics()[0].to_string();
/// assert!(printed.starts_with("error: ") && printed.contains("^^^^^"));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    is_warning: bool,
    message: String,
    location: Option<Box<Location>>,
    notes: Vec<(String, Location)>,
    /// Each with its name, such as the path of a fault in data.
    facts: Vec<(&'static str, String)>,
    help: Vec<String>,
}

impl Diagnostic {
    #[doc(hidden)]
    pub fn error(message: impl Into<String>) -> Self {
        Diagnostic {
            is_warning: false,
            message: message.into(),
            location: None,
            notes: Vec::new(),
            facts: Vec::new(),
            help: Vec::new(),
        }
    }

    #[doc(hidden)]
    pub fn warning(message: impl Into<String>) -> Self {
        Diagnostic {
            is_warning: true,
            ..Diagnostic::error(message)
        }
    }

    /// Points the message at `span`. `files` is [`Compiled::files`](crate::Compiled::files).
    #[doc(hidden)]
    pub fn at(mut self, files: &[SourceFile], span: Span) -> Self {
        self.location = Some(Location::new(files, span).into());
        self
    }

    /// Points the message at a place in text that is no module.
    #[doc(hidden)]
    pub fn at_location(mut self, location: Location) -> Self {
        self.location = Some(location.into());
        self
    }

    /// Adds a line `name: value` below the source line.
    #[doc(hidden)]
    pub fn fact(mut self, name: &'static str, value: &str) -> Self {
        self.facts.push((name, value.into()));
        self
    }

    /// Adds another place that bears on the fault.
    pub(crate) fn note(
        mut self,
        files: &[SourceFile],
        span: Span,
        note: impl Into<String>,
    ) -> Self {
        self.notes.push((note.into(), Location::new(files, span)));
        self
    }

    /// Adds a line that says what to do.
    #[doc(hidden)]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// The place and the message, without the source lines.
    #[doc(hidden)]
    pub fn on_one_line(&self) -> String {
        let place = self.location().map(|place| format!("{place}: "));
        (place.unwrap_or_default() + &self.message).replace(char::is_control, " ")
    }

    /// What is wrong, without the place.
    ///
    /// ```
    /// # let text = "module lamp { namespace urn:lamp; prefix l;\nleaf watts { type unit8; } }";
    /// # let error = yang_dynamic::Loader::new().sources([("lamp.yang", text)]).module("lamp").load().unwrap_err();
    /// // The second line of lamp.yang is: leaf watts { type unit8; } }
    /// assert!(error.diagnostics()[0].message().contains("unit8"));
    /// ```
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it is wrong, if the fault is in a file.
    ///
    /// ```
    /// use yang_dynamic::Loader;
    ///
    /// let error = Loader::new().module("lamp").load().unwrap_err();
    /// assert!(error.diagnostics()[0].location().is_none()); // no file has this module
    /// ```
    pub fn location(&self) -> Option<&Location> {
        self.location.as_deref()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl Diagnostic {
    /// The message with its source lines, and perhaps with the codes that colour it on a terminal.
    #[doc(hidden)]
    pub fn render(&self, has_colour: bool) -> String {
        let level = match self.is_warning {
            true => ("warning", YELLOW),
            false => ("error", RED),
        };
        let mut parts = vec![(level, &self.message, self.location.as_deref())];
        parts.extend((self.notes.iter()).map(|(note, at)| (("note", GREEN), note, Some(at))));
        parts.extend(self.help.iter().map(|help| (("help", CYAN), help, None)));
        let last_line = parts.iter().filter_map(|part| Some(part.2?.line)).max();
        let margin = " ".repeat(last_line.unwrap_or(0).to_string().len());
        let paint = |style: &str, text: &str| match has_colour {
            true => format!("\x1b[{style}m{text}\x1b[0m"),
            false => text.to_owned(),
        };
        let (bar, mut lines) = (paint(BLUE, &format!("{margin} |")), Vec::new());
        for (index, ((level, colour), text, location)) in parts.iter().enumerate() {
            lines.push(format!(
                "{}: {}",
                paint(colour, level),
                paint(BOLD, &printable(text))
            ));
            let facts = if index == 0 { &self.facts[..] } else { &[] };
            if let Some(place) = location {
                let (line, carets) =
                    marked_line(&place.excerpt, place.marked.clone(), place.is_cut);
                let number = format!("{:1$} |", place.line, margin.len());
                lines.extend([
                    format!(
                        "{margin}{} {}",
                        paint(BLUE, "-->"),
                        printable(&place.to_string())
                    ),
                    bar.clone(),
                    format!("{} {line}", paint(BLUE, &number)),
                    format!("{bar} {}", paint(colour, &carets)),
                ]);
                lines.extend((facts.is_empty() && index + 1 < parts.len()).then(|| bar.clone()));
            }
            for (name, value) in facts {
                let value = printable(value).replace('\n', "\u{240a}");
                lines.push(format!("{margin} {} {name}: {value}", paint(BLUE, "=")));
            }
        }
        lines.join("\n")
    }
}

/// A place in a module's text. `Display` prints `file:line:column`.
///
/// ```
/// # let text = "module lamp { namespace urn:lamp; prefix l;\nleaf watts { type unit8; } }";
/// # let error = yang_dynamic::Loader::new().sources([("lamp.yang", text)]).module("lamp").load().unwrap_err();
/// // The second line of lamp.yang is: leaf watts { type unit8; } }
/// assert_eq!(error.diagnostics()[0].location().unwrap().to_string(), "lamp.yang:2:14");
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Location {
    file: String,
    line: usize,
    column: usize,
    excerpt: String,
    marked: Range<usize>,
    /// Whether the excerpt lacks the start of the line.
    is_cut: bool,
}

impl Location {
    fn new(files: &[SourceFile], span: Span) -> Self {
        let file = &files[span.file.index()];
        let text = file.text();
        let start = boundary_before(text, span.start as usize);
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line = 1 + text[..line_start].bytes().filter(|&b| b == b'\n').count();
        let column = 1 + text[line_start..start].chars().count();
        Self::in_text(&file.name, text, start..span.end as usize, (line, column))
    }

    /// The `marked` bytes of `text`, which start at this line and column.
    #[doc(hidden)]
    pub fn in_text(
        file: &str,
        text: &str,
        marked: Range<usize>,
        (line, column): (usize, usize),
    ) -> Self {
        let start = boundary_before(text, marked.start);
        let from = boundary_before(text, start.saturating_sub(CONTEXT_BYTES));
        let to = boundary_before(text, start + CONTEXT_BYTES);
        let line_start = text[from..start]
            .rfind(['\n', '\r'])
            .map(|at| from + at + 1);
        let is_cut = line_start.is_none() && from > 0;
        let from = line_start.unwrap_or(from);
        let to = text[start..to]
            .find(['\n', '\r'])
            .map_or(to, |at| start + at);
        let end = boundary_before(text, marked.end.clamp(start, to));
        Location {
            file: file.to_owned(),
            line,
            column,
            excerpt: text[from..to].to_owned(),
            marked: start - from..end - from,
            is_cut,
        }
    }

    /// The path of the file, or the name given to a source in memory.
    ///
    /// ```
    /// # let text = "module lamp { namespace urn:lamp; prefix l;\nleaf watts { type unit8; } }";
    /// # let error = yang_dynamic::Loader::new().sources([("lamp.yang", text)]).module("lamp").load().unwrap_err();
    /// // The second line of lamp.yang is: leaf watts { type unit8; } }
    /// assert_eq!(error.diagnostics()[0].location().unwrap().file(), "lamp.yang");
    /// ```
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, from 1.
    ///
    /// ```
    /// # let text = "module lamp { namespace urn:lamp; prefix l;\nleaf watts { type unit8; } }";
    /// # let error = yang_dynamic::Loader::new().sources([("lamp.yang", text)]).module("lamp").load().unwrap_err();
    /// // The second line of lamp.yang is: leaf watts { type unit8; } }
    /// assert_eq!(error.diagnostics()[0].location().unwrap().line(), 2);
    /// ```
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    ///
    /// ```
    /// # let text = "module lamp { namespace urn:lamp; prefix l;\nleaf watts { type unit8; } }";
    /// # let error = yang_dynamic::Loader::new().sources([("lamp.yang", text)]).module("lamp").load().unwrap_err();
    /// // The second line of lamp.yang is: leaf watts { type unit8; } }
    /// assert_eq!(error.diagnostics()[0].location().unwrap().column(), 14); // at `type`
    /// ```
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

fn boundary_before(text: &str, at: usize) -> usize {
    (0..=at.min(text.len()))
        .rfind(|&at| text.is_char_boundary(at))
        .unwrap_or(0)
}
