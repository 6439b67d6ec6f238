//! Rust source, written line by line. A build script is not optimised, and there a syntax tree and
//! a formatter would take most of the generator's time.

use std::fmt::{Display, Write};

use crate::lower::ir::{Docs, Prose};
use crate::markdown;

#[derive(Default)]
pub struct Source {
    pub text: String,
    depth: usize,
}

impl Source {
    pub fn line(&mut self, line: impl Display) {
        // Writing to a string does not fail.
        let _ = writeln!(self.text, "{}{line}", "    ".repeat(self.depth));
    }

    /// A line after which all are indented, up to `close`.
    pub fn open(&mut self, line: impl Display) {
        self.line(line);
        self.depth += 1;
    }

    pub fn close(&mut self, line: &str) {
        self.depth -= 1;
        self.line(line);
    }

    /// The empty line between two items.
    pub fn gap(&mut self) {
        self.text.push('\n');
    }

    /// The comment `docs`, with `more` facts after its own.
    pub fn docs(&mut self, docs: &Docs, more: &[String]) {
        let mut lines = match &docs.text {
            Prose::Markdown(text) => vec![text.clone()],
            Prose::Text(text) => markdown::paragraphs(text),
        };
        lines.push(String::new());
        // A description's `*` is escaped, so this list never joins one of its own.
        lines.extend(
            docs.facts
                .iter()
                .chain(more)
                .map(|fact| format!("* {fact}")),
        );
        lines.pop_if(|line| line.is_empty());
        for line in lines {
            let space = if line.is_empty() { "" } else { " " };
            self.line(format_args!("///{space}{line}"));
        }
    }

    /// A program uses few of a model's types, and the model chose their names, sizes and wording.
    pub fn allow_lints(&mut self) {
        self.line("#[allow(dead_code, unused_imports, unreachable_pub, non_camel_case_types)]");
        self.line("#[allow(clippy::all, clippy::pedantic, clippy::nursery, rustdoc::bare_urls)]");
    }

    /// `call(&[elements])`, with one element on each line.
    pub fn call_with_slice(
        &mut self,
        call: &str,
        elements: impl Iterator<Item = String>,
        end: &str,
    ) {
        let mut elements = elements.peekable();
        if elements.peek().is_none() {
            return self.line(format_args!("{call}(&[]){end}"));
        }
        self.open(format_args!("{call}(&["));
        elements.for_each(|element| self.line(format_args!("{element},")));
        self.close(&format!("]){end}"));
    }
}
