//! What is known of a message once it is read.

use yang_models::{Header, MessageOf, Style};
use yang_runtime::view::Value;
use yang_runtime::{DateAndTime, Document, WarningKind};

use super::faults;
use super::typing::{OF_PUSH, Typed};
use super::verdict::Verdict;
use crate::log::one_line;

/// How many warnings a message gets as labels.
const MOST_WARNINGS: usize = 8;

/// How the payload was made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    AsSent,
    Typed,
    /// Some of it was not JSON, and no module says how to make it so.
    Guessed,
}

impl Form {
    pub fn name(self) -> &'static str {
        match self {
            Self::AsSent => "as-sent",
            Self::Typed => "typed",
            Self::Guessed => "guessed",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StateChange {
    NewTerms,
    End,
}

pub struct Reading<'m> {
    pub verdict: Verdict,
    /// The first few, the gravest first.
    pub warnings: Vec<String>,
    pub warning_count: usize,
    /// Without a form, there is no payload.
    pub form: Option<Form>,
    /// A JSON object.
    pub payload: &'m [u8],
    pub event_time: Option<DateAndTime>,
    pub hostname: Option<String>,
    pub subscription: Option<u32>,
    pub state_change: Option<StateChange>,
    pub has_modules: bool,
    pub typed: Option<Typed>,
}

impl Reading<'_> {
    fn new() -> Self {
        Self {
            verdict: Verdict::Unchecked,
            warnings: Vec::new(),
            warning_count: 0,
            form: None,
            payload: &[],
            event_time: None,
            hostname: None,
            subscription: None,
            state_change: None,
            has_modules: false,
            typed: None,
        }
    }

    pub(super) fn faulty(verdict: Verdict, why: &str) -> Self {
        let mut reading = Self::new();
        reading.mark(verdict, why);
        reading
    }

    pub(super) fn of_header(message: &MessageOf<impl Document>) -> Self {
        let top = message.notification.view();
        let is_of_push = top
            .schema()
            .module()
            .is_some_and(|module| OF_PUSH.contains(&module.name()));
        let subscription = match top.child("id").and_then(|id| id.value()) {
            Some(Value::Integer(id)) if is_of_push => id.try_into().ok(),
            _ => None,
        };
        let state_change = match top.schema().name() {
            "subscription-started" | "subscription-modified" => Some(StateChange::NewTerms),
            "subscription-terminated" | "subscription-completed" => Some(StateChange::End),
            _ => None,
        };
        Self {
            event_time: message.header.event_time.clone(),
            hostname: message.header.hostname.clone(),
            subscription,
            state_change,
            ..Self::new()
        }
    }

    /// Adds a warning, and lowers the verdict to this one.
    pub(super) fn mark(&mut self, verdict: Verdict, why: &str) {
        let place = if verdict > self.verdict {
            0
        } else {
            self.warnings.len()
        };
        self.warnings.insert(place, one_line(why));
        self.warnings.truncate(MOST_WARNINGS);
        self.warning_count += 1;
        self.verdict = self.verdict.max(verdict);
    }

    /// Takes the verdict of a typed message, and writes it as JSON.
    pub(super) fn take_typed(&mut self, mut typed: Typed, json: &mut Vec<u8>) {
        (self.verdict, self.warnings) = faults::judge(&typed, MOST_WARNINGS);
        self.warning_count = typed.warnings.len() + typed.untyped.len();
        settle_style(&mut typed.message.header);
        let options = &typed.fit.write_options;
        self.form = match typed.message.encode(json, options) {
            Ok(()) => Some(Form::Typed),
            Err(error) => {
                json.clear();
                if self.verdict < Verdict::UnknownModules {
                    self.mark(Verdict::UnknownModules, &error.to_string());
                }
                let guessed = typed.message.encode(json, &options.clone().lossy());
                guessed.ok().map(|()| Form::Guessed)
            }
        };
        self.typed = Some(typed);
    }

    /// Whether the payload may differ from what the router sent, so that the original bytes go out
    /// too.
    pub fn needs_original(&self) -> bool {
        let mut warnings = self.typed.iter().flat_map(|typed| &typed.warnings);
        self.verdict >= Verdict::UnknownModules
            || warnings.any(|warning| warning.kind() == WarningKind::HostBits)
            || !matches!(self.form, Some(Form::AsSent | Form::Typed))
    }
}

/// A header of no standard is written as the envelope with `contents`, whichever modules were
/// loaded.
pub(super) fn settle_style(header: &mut Header) {
    if header.style == Style::Legacy {
        header.style = Style::ContentsEnvelope;
    }
}
