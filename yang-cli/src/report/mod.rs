//! Shows faults in data as the compiler shows those in modules.

mod advice;
mod marks;

use std::collections::HashSet;

use marks::Lines;
use yang_cli::console::{self, Failure};
use yang_cli::modules::{Candidates, Modules, Schemas};
use yang_runtime::{Decoded, Error, ErrorKind, ReadOptions, Warning, WarningKind};
use yang_schema::Diagnostic;

use crate::input::{Input, Message};

/// What one attempt to read has found.
#[derive(Default)]
pub struct Log<'i> {
    entries: Vec<(Message<'i>, Entry)>,
}

enum Entry {
    Fault(Error),
    Warning(Warning),
    /// A fault or warning that is about the whole message.
    Remark {
        diagnostic: Diagnostic,
        is_fault: bool,
    },
}

impl<'i> Log<'i> {
    /// The value of a read. Its warnings or faults are noted.
    pub fn take<T>(&mut self, message: Message<'i>, read: Result<Decoded<T>, Error>) -> Option<T> {
        let Decoded {
            value, warnings, ..
        } = read.map_err(|error| self.fault(message, &error)).ok()?;
        let warnings = warnings.into_iter().map(Entry::Warning);
        self.entries.extend(warnings.map(|entry| (message, entry)));
        Some(value)
    }

    pub fn fault(&mut self, message: Message<'i>, error: &Error) {
        let faults = error.faults().cloned().map(Entry::Fault);
        self.entries.extend(faults.map(|entry| (message, entry)));
    }

    /// Notes a fault of the message as a whole. `what` goes on from the file's name.
    pub fn refuse(&mut self, message: Message<'i>, what: &str, help: Option<&str>) {
        let error = Diagnostic::error(format!("`{}` {what}", message.input.name));
        let (diagnostic, is_fault) = (help.into_iter().fold(error, Diagnostic::help), true);
        self.entries.push((
            message,
            Entry::Remark {
                diagnostic,
                is_fault,
            },
        ));
    }

    /// As [`refuse`](Self::refuse), for a warning.
    pub fn remark(&mut self, message: Message<'i>, what: &str) {
        let (diagnostic, is_fault) = (
            Diagnostic::warning(format!("`{}` {what}", message.input.name)),
            false,
        );
        self.entries.push((
            message,
            Entry::Remark {
                diagnostic,
                is_fault,
            },
        ));
    }

    /// How badly the schemas fit: the faults, the nodes that are not typed, and all entries.
    fn misfit(&self) -> [usize; 3] {
        let count = |counts: fn(&Entry) -> bool| {
            self.entries
                .iter()
                .filter(|(_, entry)| counts(entry))
                .count()
        };
        [
            count(Entry::is_fault),
            count(Entry::is_untyped),
            self.entries.len(),
        ]
    }
}

impl Entry {
    fn is_fault(&self) -> bool {
        matches!(self, Self::Fault(_) | Self::Remark { is_fault: true, .. })
    }

    fn is_untyped(&self) -> bool {
        use WarningKind::{InvalidValue, Missing, UnknownIdentity, UnknownNode};
        matches!(self, Self::Warning(warning) if matches!(warning.kind(), UnknownNode | UnknownIdentity | InvalidValue | Missing))
    }

    /// A key that is the same for warnings that repeat each other, as in the entries of a list.
    fn likeness(&self) -> Option<String> {
        match self {
            Self::Fault(_) | Self::Remark { is_fault: true, .. } => None,
            Self::Warning(warning) => {
                let steps = warning
                    .path()
                    .split('[')
                    .map(|part| part.rsplit(']').next().unwrap_or(part));
                // The reason has the value, which differs, unless it is about a name.
                let is_of_name = warning.kind() == WarningKind::UnknownAnnotation;
                let name = if is_of_name { warning.reason() } else { "" };
                Some(format!(
                    "{:?}{}{name}",
                    warning.kind(),
                    String::from_iter(steps)
                ))
            }
            Self::Remark { diagnostic, .. } => Some(diagnostic.message().into()),
        }
    }
}

/// Shows the faults and warnings of some files.
pub struct Reporter<'i> {
    modules: &'i Modules,
    /// The text of the file that the last message was in.
    lines: Option<(&'i Input, Lines<'i>)>,
    warned_of: HashSet<String>,
    repeated_warnings: usize,
    has_faults: bool,
    has_unread: bool,
}

impl<'i> Reporter<'i> {
    pub fn new(modules: &'i Modules) -> Self {
        Self {
            modules,
            lines: None,
            warned_of: HashSet::new(),
            repeated_warnings: 0,
            has_faults: false,
            has_unread: false,
        }
    }

    /// Runs `read` with the schemas that fit best, and shows what it found with those.
    pub fn best<'c, T>(
        &mut self,
        candidates: &'c Candidates<'_>,
        read: impl Fn(&Schemas, &mut Log<'i>) -> Option<T>,
    ) -> Option<(T, &'c Schemas)> {
        let attempt = |schemas: &'c Schemas| {
            let mut log = Log::default();
            (read(schemas, &mut log), log, schemas)
        };
        let first = attempt(&candidates.first);
        let second = (!first.1.entries.is_empty())
            .then(|| candidates.second())
            .flatten()
            .map(attempt);
        let (value, log, schemas) = second
            .filter(|second| second.1.misfit() < first.1.misfit())
            .unwrap_or(first);
        schemas.show_warnings(self.modules.shows_all_warnings());
        self.show(log, Some(schemas));
        Some((value?, schemas))
    }

    /// Runs `work`, and shows what it notes.
    pub fn logged<T>(
        &mut self,
        schemas: Option<&Schemas>,
        work: impl FnOnce(&mut Log<'i>) -> T,
    ) -> T {
        let mut log = Log::default();
        let outcome = work(&mut log);
        self.show(log, schemas);
        outcome
    }

    /// The value of a step that works on what was read from `message`. Its faults are shown.
    pub fn checked<T>(
        &mut self,
        message: Message<'i>,
        schemas: &Schemas,
        outcome: Result<T, Error>,
    ) -> Option<T> {
        self.logged(Some(schemas), |log| {
            let options = ReadOptions::lenient()
                .max_size(usize::MAX)
                .schema(schemas.data());
            let located = |error: Error| log.fault(message, &options.locate(&error, message.bytes));
            outcome.map_err(located).ok()
        })
    }

    /// Whether there was a fault that a lenient read gets past.
    pub fn has_unread(&self) -> bool {
        self.has_unread
    }

    /// Fails if there was any fault.
    pub fn finish(self) -> Result<(), Failure> {
        if let more @ 1.. = self.repeated_warnings {
            let text = format!("{more} more like these are not shown; --all-warnings shows them");
            console::show(&Diagnostic::warning(text));
        }
        match self.has_faults {
            true => Err(Failure::Faulty),
            false => Ok(()),
        }
    }

    fn show(&mut self, log: Log<'i>, schemas: Option<&Schemas>) {
        for (message, entry) in log.entries {
            self.has_faults |= entry.is_fault();
            self.has_unread |= schemas.is_some()
                && matches!(&entry, Entry::Fault(fault)
                if !matches!(fault.kind(), ErrorKind::Syntax | ErrorKind::Limit | ErrorKind::Unwritable));
            let is_repeat = entry
                .likeness()
                .is_some_and(|likeness| !self.warned_of.insert(likeness));
            if is_repeat && !self.modules.shows_all_warnings() {
                self.repeated_warnings += 1;
                continue;
            }
            console::show(&match entry {
                Entry::Fault(fault) => self.describe(message, &fault, true, schemas),
                Entry::Warning(warning) => {
                    self.describe(message, warning.as_error(), false, schemas)
                }
                Entry::Remark { diagnostic, .. } if message.input.messages().len() == 1 => {
                    diagnostic
                }
                Entry::Remark { diagnostic, .. } => self.placed(diagnostic, message, None).0,
            });
        }
    }

    fn describe(
        &mut self,
        message: Message<'i>,
        fault: &Error,
        is_fault: bool,
        schemas: Option<&Schemas>,
    ) -> Diagnostic {
        let reason = advice::in_own_words(fault.reason());
        let diagnostic = match is_fault {
            true => Diagnostic::error(reason),
            false => Diagnostic::warning(reason),
        };
        let (mut diagnostic, marked) = self.placed(diagnostic, message, Some(fault));
        let facts = [
            ("path", Some(fault.path()).filter(|path| !path.is_empty())),
            ("error-message", fault.error_message()),
            ("error-tag", Some(fault.error_tag()).filter(|_| is_fault)),
            ("error-app-tag", fault.error_app_tag().filter(|_| is_fault)),
        ];
        for (name, value) in facts {
            diagnostic = value
                .into_iter()
                .fold(diagnostic, |diagnostic, value| diagnostic.fact(name, value));
        }
        let advice = schemas.map(|schemas| advice::on(fault, &marked, schemas, self.modules));
        advice
            .into_iter()
            .flatten()
            .fold(diagnostic, Diagnostic::help)
    }

    /// Points at the fault, or else at the message. Also gives the text that is marked.
    fn placed(
        &mut self,
        diagnostic: Diagnostic,
        message: Message<'i>,
        fault: Option<&Error>,
    ) -> (Diagnostic, String) {
        let (input, offset) = (message.input, fault.and_then(Error::offset));
        if !self
            .lines
            .as_ref()
            .is_some_and(|(known, _)| std::ptr::eq(*known, input))
        {
            self.lines = input.text().map(|text| (input, Lines::new(text)));
        }
        match (&mut self.lines, offset) {
            (Some((_, lines)), _) if offset.is_some() || input.messages().len() > 1 => {
                let kind = fault.filter(|_| offset.is_some()).map(Error::kind);
                let (location, marked) =
                    lines.mark(input, message.offset + offset.unwrap_or(0), kind);
                (diagnostic.at_location(location), marked)
            }
            (_, Some(offset)) => (
                diagnostic.fact("file", &format!("{}, byte {offset}", input.name)),
                String::new(),
            ),
            _ => (diagnostic.fact("file", &input.name), String::new()),
        }
    }
}
