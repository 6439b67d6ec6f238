//! Collects faults while the stages run, so that several can be reported at once.

use foldhash::HashSet;

use crate::error::{Diagnostic, Error};
use crate::limits;
use crate::schema::Span;
use crate::source::SourceFile;

/// A diagnostic whose places are still spans, which cost nothing until they are printed.
#[derive(Debug, Default, Clone)]
pub struct Fault {
    span: Option<Span>,
    message: String,
    notes: Vec<(Span, String)>,
    help: Vec<String>,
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
        match nearest(word, known) {
            Some((name, edits)) if edits <= word.len().div_ceil(3) => {
                self.help(format!("did you mean `{name}`?"))
            }
            _ => self,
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
        self.help.into_iter().fold(diagnostic, Diagnostic::help)
    }
}

/// The one of `known` that is fewest edits from `word`, and the number of edits.
pub fn nearest<'k>(
    word: &str,
    known: impl IntoIterator<Item = &'k str>,
) -> Option<(&'k str, usize)> {
    // The distance takes quadratic time.
    const LONGEST: usize = 200;
    let lower = word.to_lowercase();
    known
        .into_iter()
        .filter(|name| *name != word && name.len().max(word.len()) <= LONGEST)
        .map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name))
        .min()
        .map(|(edits, name)| (name, edits))
}

/// The faults of one severity.
#[derive(Default)]
struct Faults {
    kept: Vec<Fault>,
    /// A fault in a grouping comes up at every use, and is reported for the first.
    seen: HashSet<(Option<Span>, String)>,
    discarded: Fault,
}

impl Faults {
    fn add(&mut self, fault: Fault) -> &mut Fault {
        let is_new = self.seen.insert((fault.span, fault.message.clone()));
        let index = self.kept.len();
        if is_new && index < limits::REPORTED {
            self.kept.push(fault);
            &mut self.kept[index]
        } else {
            self.discarded = Fault::default();
            &mut self.discarded
        }
    }

    fn locate(mut self, files: &[SourceFile], new: fn(String) -> Diagnostic) -> Vec<Diagnostic> {
        let omitted = self.seen.len() - self.kept.len();
        let place = |span: Span| (&files[span.file.index()].name, span.start);
        self.kept.sort_by_key(|fault| fault.span.map(place));
        let kept = self.kept.into_iter().map(|fault| fault.locate(files, new));
        let rest = (omitted > 0).then(|| new(format!("{omitted} more are not shown")));
        kept.chain(rest).collect()
    }
}

/// The errors and warnings so far, and the files that they point into.
#[derive(Default)]
pub struct Report {
    pub files: Vec<SourceFile>,
    errors: Faults,
    warnings: Faults,
}

impl Report {
    pub fn error(
        &mut self,
        span: impl Into<Option<Span>>,
        message: impl Into<String>,
    ) -> &mut Fault {
        self.errors.add(Fault::new(span, message))
    }

    pub fn warning(
        &mut self,
        span: impl Into<Option<Span>>,
        message: impl Into<String>,
    ) -> &mut Fault {
        self.warnings.add(Fault::new(span, message))
    }

    pub fn add_error(&mut self, fault: Fault) {
        self.errors.add(fault);
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.kept.is_empty()
    }

    /// The files and the warnings, if there is no error.
    pub fn finish(self) -> Result<(Vec<SourceFile>, Vec<Diagnostic>), Error> {
        if self.has_errors() {
            let errors = self.errors.locate(&self.files, Diagnostic::error);
            return Err(Error::new(errors));
        }
        let warnings = self.warnings.locate(&self.files, Diagnostic::warning);
        Ok((self.files, warnings))
    }
}
