//! Collects faults while the stages run, so that several can be reported at once.

use std::panic::Location;

use foldhash::HashSet;
use yang_syntax::Order;
use yang_syntax::nearest::likely_meant;

use crate::error::{Diagnostic, Error};
use crate::limits;
use crate::reading::Reading;
use crate::schema::Span;
use crate::settings::Settings;
use crate::source::SourceFile;

/// A diagnostic whose places are still spans, which cost nothing until they are printed.
#[derive(Debug, Default, Clone)]
pub struct Fault {
    span: Option<Span>,
    message: String,
    notes: Vec<(Span, String)>,
    help: Vec<String>,
    /// For an error, what lenient modules would make of it.
    reading: Option<Reading>,
    pub is_warning: bool,
}

impl Fault {
    pub fn new(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Fault {
            span: span.into(),
            message: message.into(),
            ..Fault::default()
        }
    }

    pub fn note(&mut self, span: Span, note: impl Into<String>) -> &mut Self {
        self.notes.push((span, note.into()));
        self
    }

    pub fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help.push(help.into());
        self
    }

    /// False for a repeat, or one past the limit. Those are not worth a search for advice.
    pub fn will_be_printed(&self) -> bool {
        !self.message.is_empty()
    }

    /// Suggests the one of `known` that `word` is likely to be a misspelling of.
    pub fn suggest<'k>(
        &mut self,
        word: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) -> &mut Self {
        if !self.will_be_printed() {
            return self;
        }
        match likely_meant(word, known) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    fn locate(self, files: &[SourceFile], new: fn(String) -> Diagnostic) -> Diagnostic {
        let mut diagnostic = new(self.message);
        if let Some(span) = self.span {
            diagnostic = diagnostic.at(files, span);
        }
        for (span, note) in self.notes {
            diagnostic = diagnostic.note(files, span, note);
        }
        let switch = self
            .reading
            .map(|reading| format!("{SWITCH}, {}", reading.clause()));
        self.help
            .into_iter()
            .chain(switch)
            .fold(diagnostic, Diagnostic::help)
    }
}

/// More warnings of one kind than this are summed up.
const MOST_OF_A_KIND: usize = 5;
/// Of those, this many are printed in full, and then this many in one line each.
const IN_FULL: usize = 3;
const IN_ONE_LINE: usize = 20;

const SWITCH: &str = "with lenient modules (`--lenient-modules`, `lenient_modules(true)`)";

/// The first faults of a group, and the number of all of them.
#[derive(Default)]
struct Faults {
    kept: Vec<Fault>,
    count: usize,
}

/// Two warnings are of one kind if the same line of this crate reports them, with the same
/// [`Reading`].
type Kind = (&'static Location<'static>, Option<Reading>);

/// The errors and warnings so far, and the files that they point into.
#[derive(Default)]
pub struct Report {
    pub files: Vec<SourceFile>,
    is_lenient: bool,
    all_warnings: bool,
    errors: Faults,
    warnings: Vec<(Kind, Faults)>,
    /// A fault in a grouping comes up at every use, and is reported for the first.
    seen: HashSet<(Option<Span>, String, bool)>,
    discarded: Fault,
}

impl Report {
    pub fn new(settings: &Settings) -> Self {
        Report {
            is_lenient: settings.lenient_modules,
            all_warnings: settings.all_warnings,
            ..Report::default()
        }
    }

    pub fn error(
        &mut self,
        span: impl Into<Option<Span>>,
        message: impl Into<String>,
    ) -> &mut Fault {
        self.add(Fault::new(span, message), None)
    }

    pub fn add_error(&mut self, fault: Fault) {
        self.add(fault, None);
    }

    #[track_caller]
    pub fn warning(
        &mut self,
        span: impl Into<Option<Span>>,
        message: impl Into<String>,
    ) -> &mut Fault {
        self.add(Fault::new(span, message), Some((Location::caller(), None)))
    }

    /// An error, or for lenient modules a warning if the fault has a reading.
    #[track_caller]
    pub fn fault(
        &mut self,
        span: impl Into<Option<Span>>,
        message: impl Into<String>,
        reading: impl Into<Option<Reading>>,
    ) -> &mut Fault {
        let mut fault = Fault::new(span, message);
        let Some(reading) = reading.into() else {
            return self.add(fault, None);
        };
        if self.is_lenient {
            fault.message.extend(["; ", reading.clause()]);
            return self.add(fault, Some((Location::caller(), Some(reading))));
        }
        fault.reading = Some(reading);
        self.add(fault, None)
    }

    /// A warning for lenient modules, and otherwise nothing: for what follows from a fault that is
    /// already reported, and for a reading that strict modules do not get.
    #[track_caller]
    pub fn lenient_warning(
        &mut self,
        span: Span,
        message: impl Into<String>,
        reading: Reading,
    ) -> &mut Fault {
        match self.is_lenient {
            true => self.fault(span, message, reading),
            false => self.discard(),
        }
    }

    /// Adds a warning of this kind, or else an error.
    fn add(&mut self, fault: Fault, kind: Option<Kind>) -> &mut Fault {
        if !self
            .seen
            .insert((fault.span, fault.message.clone(), kind.is_some()))
        {
            return self.discard();
        }
        let (faults, most) = match kind {
            None => (&mut self.errors, limits::REPORTED),
            Some(kind) => {
                let known = self.warnings.iter().position(|group| group.0 == kind);
                let index = known.unwrap_or_else(|| {
                    self.warnings.push((kind, Faults::default()));
                    self.warnings.len() - 1
                });
                let most = if self.all_warnings {
                    usize::MAX
                } else {
                    IN_FULL + IN_ONE_LINE
                };
                (&mut self.warnings[index].1, most)
            }
        };
        faults.count += 1;
        if faults.count > most {
            self.discarded = Fault::default();
            return &mut self.discarded;
        }
        faults.kept.push(Fault {
            is_warning: kind.is_some(),
            ..fault
        });
        &mut faults.kept[faults.count - 1]
    }

    fn discard(&mut self) -> &mut Fault {
        self.discarded = Fault::default();
        &mut self.discarded
    }

    pub fn has_errors(&self) -> bool {
        self.errors.count > 0
    }

    /// The files and the warnings, if there is no error.
    pub fn finish(self) -> Result<(Vec<SourceFile>, Vec<Diagnostic>), Error> {
        let files = self.files;
        if self.errors.count > 0 {
            let omitted = self.errors.count - self.errors.kept.len();
            let mut errors = locate(self.errors.kept, &files, Diagnostic::error);
            errors.extend(
                (omitted > 0).then(|| Diagnostic::error(format!("{omitted} more are not shown"))),
            );
            return Err(Error::new(errors));
        }
        let (mut in_full, mut summaries) = (Vec::new(), Vec::new());
        for (_, Faults { mut kept, count }) in self.warnings {
            if count > MOST_OF_A_KIND && !self.all_warnings {
                let listed = kept.split_off(IN_FULL);
                summaries.push(summary(&kept[0], listed, count - IN_FULL, &files));
            }
            in_full.append(&mut kept);
        }
        let mut warnings = locate(in_full, &files, Diagnostic::warning);
        warnings.append(&mut summaries);
        Ok((files, warnings))
    }
}

/// The faults as diagnostics, in the order of their files and lines.
fn locate(
    mut faults: Vec<Fault>,
    files: &[SourceFile],
    new: fn(String) -> Diagnostic,
) -> Vec<Diagnostic> {
    let place = |span: Span| (&files[span.file.index()].name, span.start);
    faults.order_by(|fault| fault.span.map(place));
    faults
        .into_iter()
        .map(|fault| fault.locate(files, new))
        .collect()
}

/// One warning for `count` more like `example`, of which `listed` are the first.
fn summary(example: &Fault, listed: Vec<Fault>, count: usize, files: &[SourceFile]) -> Diagnostic {
    let omitted = count - listed.len();
    let mut lines = vec!["they are:".to_owned()];
    lines.extend(
        locate(listed, files, Diagnostic::warning)
            .iter()
            .map(Diagnostic::on_one_line),
    );
    lines.extend(
        (omitted > 0).then(|| {
            format!("and {omitted} others, which the command prints with `--all-warnings`")
        }),
    );
    Diagnostic::warning(format!("{count} more like this: {}", example.message))
        .help(lines.join("\n"))
}
