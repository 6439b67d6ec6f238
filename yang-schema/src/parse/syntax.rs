//! Builds the tree of statements from the grammar's tokens.

use foldhash::HashSet;
use pest::Parser;

use super::{Keyword, Statement, strings};
use crate::limits;
use crate::report::Fault;
use crate::schema::{FileId, Span, Text};

use generated::{Grammar, Rule};

#[allow(dead_code, clippy::all, reason = "pest wrote it")]
mod generated {
    pub struct Grammar;

    include!("grammar.rs");
}

/// A file that has YANG's syntax.
#[derive(Debug)]
pub struct Parsed {
    /// The `module` or `submodule` statement.
    pub root: Statement,
    /// Backslashes that start no escape. Only YANG 1.0 allows them.
    pub stray_backslashes: Vec<Span>,
}

/// The arguments so far. Modules repeat most of theirs, and each is stored once.
#[derive(Default)]
pub struct Texts(HashSet<Text>);

impl Texts {
    fn share(&mut self, text: &str) -> Text {
        self.0.get(text).cloned().unwrap_or_else(|| {
            let new = Text::from(text);
            self.0.insert(new.clone());
            new
        })
    }
}

/// Parses `text`, whose lines end in LF.
pub fn parse(text: &str, file: FileId, texts: &mut Texts) -> Result<Parsed, Fault> {
    let mut builder = Builder {
        text,
        file,
        open: Vec::new(),
        current: None,
        argument: String::new(),
        has_argument: false,
        ended: Vec::new(),
        texts,
        stray_backslashes: Vec::new(),
    };
    let tokens = Grammar::parse(Rule::file, text)
        .map_err(|error| Fault::new(builder.span(0, 0), error.variant.message()))?;
    for token in tokens.flat_map(|file| file.into_inner()) {
        let span = token.as_span();
        builder.take(token.as_rule(), span.start(), span.end())?;
    }
    builder.finish()
}

struct Builder<'t> {
    text: &'t str,
    file: FileId,
    /// The statements whose `}` is still to come, each with the start of its children in `ended`.
    open: Vec<(Statement, usize)>,
    /// The statement whose `;` or `{` is still to come, and its argument so far.
    current: Option<Statement>,
    argument: String,
    has_argument: bool,
    /// The statements that are complete, but whose parent is not.
    ended: Vec<Statement>,
    texts: &'t mut Texts,
    stray_backslashes: Vec<usize>,
}

impl Builder<'_> {
    fn span(&self, start: usize, end: usize) -> Span {
        Span {
            file: self.file,
            start: start as u32,
            end: end as u32,
        }
    }

    fn take(&mut self, rule: Rule, start: usize, end: usize) -> Result<(), Fault> {
        match rule {
            Rule::keyword => {
                let word = &self.text[start..end];
                let keyword = Keyword::from_word(word);
                let is_foreign = matches!(keyword, Keyword::Prefixed | Keyword::Unknown);
                self.current = Some(Statement {
                    keyword,
                    written: is_foreign.then(|| Box::new(self.texts.share(word))),
                    argument: None,
                    span: self.span(start, end),
                    children: Box::default(),
                });
            }
            Rule::unquoted | Rule::single_quoted | Rule::double_quoted => {
                self.extend_argument(rule, start, end);
            }
            Rule::semicolon => {
                let statement = self.end_head();
                self.ended.extend(statement);
            }
            Rule::open if self.open.len() == limits::NESTING => {
                let message = format!("statements are nested more than {} deep", limits::NESTING);
                return Err(Fault::new(self.span(start, end), message));
            }
            Rule::open => {
                let statement = self.end_head();
                self.open
                    .extend(statement.map(|statement| (statement, self.ended.len())));
            }
            Rule::close => match self.open.pop() {
                Some((mut statement, first_child)) => {
                    statement.children = self.ended.drain(first_child..).collect();
                    self.ended.push(statement);
                }
                None => return Err(Fault::new(self.span(start, end), "this `}` closes nothing")),
            },
            Rule::unexpected => return Err(self.unexpected(start)),
            _ => {}
        }
        Ok(())
    }

    fn extend_argument(&mut self, rule: Rule, start: usize, end: usize) {
        self.has_argument = true;
        let argument = &mut self.argument;
        match rule {
            Rule::unquoted => argument.push_str(&self.text[start..end]),
            Rule::single_quoted => argument.push_str(&self.text[start + 1..end - 1]),
            _ => {
                let content = start + 1..end - 1;
                strings::unquote(self.text, content, argument, &mut self.stray_backslashes);
            }
        }
        if let Some(statement) = &mut self.current {
            statement.span.end = end as u32;
        }
    }

    fn end_head(&mut self) -> Option<Statement> {
        let mut statement = self.current.take()?;
        if std::mem::take(&mut self.has_argument) {
            statement.argument = Some(self.texts.share(&self.argument));
            self.argument.clear();
        }
        Some(statement)
    }

    fn unexpected(&self, at: usize) -> Fault {
        let rest = &self.text[at..];
        let next = rest.chars().next();
        let span = self.span(at, at + next.map_or(0, char::len_utf8));
        let found = match next {
            None => "the end of the file".to_owned(),
            Some(c) if c.is_ascii_graphic() => format!("`{c}`"),
            Some(c) => format!("the character U+{:04X}", c as u32),
        };
        if rest.starts_with("/*") {
            return Fault::new(span, "this comment is never closed");
        }
        let Some(statement) = &self.current else {
            let mut fault = Fault::new(span, format!("expected a keyword, found {found}"));
            if next == Some('<') && self.open.is_empty() {
                fault.help("this looks like XML; YIN is not read, so convert it to YANG first");
            }
            return fault;
        };
        let keyword = statement.keyword_text();
        let touches = statement.span.end as usize == at;
        let after_quote = self.text[..statement.span.end as usize].ends_with(['"', '\'']);
        let message = match (next, self.has_argument) {
            (Some(_), false) if touches => {
                format!("expected a space after `{keyword}`, found {found}")
            }
            (Some('"' | '\''), false) => "this string is never closed".to_owned(),
            (Some('"' | '\''), true) if touches && !after_quote => {
                "a string without quotes cannot contain a quote".to_owned()
            }
            (Some('+'), true) => "`+` must stand between two quoted strings".to_owned(),
            _ => format!("expected `;` or `{{` to end `{keyword}`, found {found}"),
        };
        let mut fault = Fault::new(span, message);
        if self.text[statement.span.start as usize..at].contains('\n') {
            fault.note(statement.span, "the statement starts here");
        }
        fault
    }

    fn finish(mut self) -> Result<Parsed, Fault> {
        if let Some((statement, _)) = self.open.last() {
            let keyword = statement.keyword_text();
            let message = format!("the file ends before the `}}` of this `{keyword}`");
            return Err(Fault::new(statement.span, message));
        }
        let mut top = std::mem::take(&mut self.ended).into_iter();
        let Some(root) = top.next() else {
            return Err(Fault::new(self.span(0, 0), "the file has no module in it"));
        };
        if !matches!(root.keyword, Keyword::Module | Keyword::Submodule) {
            let found = root.keyword_text();
            let message = format!("expected `module` or `submodule`, found `{found}`");
            let mut fault = Fault::new(root.span, message);
            fault.suggest(found, ["module", "submodule"]);
            return Err(fault);
        }
        if let Some(extra) = top.next() {
            return Err(Fault::new(
                extra.span,
                "nothing may follow the end of the module",
            ));
        }
        let strays = self.stray_backslashes.iter();
        Ok(Parsed {
            root,
            stray_backslashes: strays.map(|&at| self.span(at, at + 2)).collect(),
        })
    }
}
