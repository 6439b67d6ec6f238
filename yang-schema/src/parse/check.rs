//! Holds one file to the grammar of RFC 7950 section 14, or of RFC 6020 section 12.

use foldhash::HashMap;

use super::argument::{self, Syntax};
use super::{Keyword, Parsed, Statement, split_prefix, substatements};
use crate::report::Report;
use crate::schema::Text;

/// Reports each statement that is out of place or has a bad argument, and gives the extensions
/// that the compiler knows their own keywords.
pub fn check(parsed: Parsed, report: &mut Report) -> Statement {
    let mut root = parsed.root;
    recognise_extensions(&mut root);
    let yang_1_1 = root.is_yang_1_1();
    for span in parsed.stray_backslashes.into_iter().filter(|_| yang_1_1) {
        report
            .error(span, "this backslash starts no escape")
            .help(r#"YANG 1.1 has only \n, \t, \" and \\; use single quotes or double it"#);
    }
    let mut checker = Checker { report, yang_1_1 };
    checker.order(&root);
    checker.statement(&root, root.keyword);
    root
}

fn recognise_extensions(root: &mut Statement) {
    let modules: HashMap<Text, Text> = (root.all(Keyword::Import).chain([root.owner()]))
        .filter_map(|import| Some((import.text_of(Keyword::Prefix)?, import.text())))
        .collect();
    for statement in &mut root.children {
        if let (Some(prefix), name) = split_prefix(statement.keyword_text())
            && let Some(module) = modules.get(prefix)
            && let Some(keyword) = Keyword::of_extension(module, name)
        {
            statement.keyword = keyword;
        }
    }
}

struct Checker<'r> {
    report: &'r mut Report,
    yang_1_1: bool,
}

impl Checker<'_> {
    fn order(&mut self, root: &Statement) {
        let mut latest = (0, root);
        for statement in &root.children {
            match substatements::section(statement.keyword) {
                Some(section) if section < latest.0 => {
                    let (late, early) = (statement.keyword_text(), latest.1.keyword_text());
                    let message = format!("`{late}` must come before `{early}`");
                    self.report.error(statement.span, message).help(
                        "a module has its header, imports and includes, description and the like, \
                         revisions, and then the rest",
                    );
                }
                Some(section) if section > latest.0 => latest = (section, statement),
                _ => {}
            }
        }
    }

    fn statement(&mut self, statement: &Statement, parent: Keyword) {
        self.argument(statement, parent);
        let mut firsts: Vec<&Statement> = Vec::new();
        for child in &statement.children {
            if child.keyword == Keyword::Prefixed {
                self.extension(child);
                continue;
            }
            if !self.is_in_place(child, statement) {
                continue;
            }
            match firsts.iter().find(|first| first.keyword == child.keyword) {
                Some(first) => self.repeated(child, first, statement),
                None => firsts.push(child),
            }
            self.statement(child, statement.keyword);
        }
        // A misspelt keyword is likely to be the missing one, and has its own error.
        if statement.find(Keyword::Unknown).is_none() {
            self.completeness(statement);
        }
    }

    /// What an extension holds is up to whoever defined it, as long as the keywords exist.
    fn extension(&mut self, statement: &Statement) {
        if statement.keyword == Keyword::Unknown {
            self.unknown(statement, |_| true);
        }
        statement
            .children
            .iter()
            .for_each(|child| self.extension(child));
    }

    fn unknown(&mut self, statement: &Statement, fits: impl Fn(Keyword) -> bool) {
        let word = statement.keyword_text();
        let fitting = Keyword::BUILT_IN.iter().filter(|&&keyword| fits(keyword));
        self.report
            .error(statement.span, format!("unknown keyword `{word}`"))
            .suggest(word, fitting.map(|keyword| keyword.as_str()));
    }

    fn is_in_place(&mut self, child: &Statement, parent: &Statement) -> bool {
        let (word, outer) = (child.keyword_text(), parent.keyword_text());
        if child.keyword == Keyword::Unknown {
            self.unknown(child, |keyword| substatements::is_allowed(parent, keyword));
            return false;
        }
        if !substatements::is_allowed(parent, child.keyword) {
            let message = match parent.keyword {
                Keyword::Deviate => {
                    format!("`{word}` is not allowed in `deviate {}`", parent.arg())
                }
                _ => format!("`{word}` is not allowed in `{outer}`"),
            };
            self.report.error(child.span, message);
            return false;
        }
        if !self.yang_1_1 && substatements::needs_yang_1_1(parent.keyword, child.keyword) {
            let message = format!("`{word}` in `{outer}` needs `yang-version 1.1`");
            self.report.error(child.span, message);
        }
        true
    }

    fn repeated(&mut self, child: &Statement, first: &Statement, parent: &Statement) {
        let may_repeat =
            |version| substatements::may_repeat(parent.keyword, child.keyword, version);
        if may_repeat(self.yang_1_1) {
            return;
        }
        let (word, outer) = (child.keyword_text(), parent.keyword_text());
        let message = if may_repeat(true) {
            format!("more than one `{word}` in `{outer}` needs `yang-version 1.1`")
        } else {
            format!("`{outer}` can have only one `{word}`")
        };

        (self.report.error(child.span, message)).note(first.span, "the first is here");
    }

    fn completeness(&mut self, statement: &Statement) {
        let word = statement.keyword_text();
        for &keyword in substatements::required(statement.keyword) {
            if statement.find(keyword).is_none() {
                let message = format!("`{word}` needs a `{}` statement", keyword.as_str());
                self.report.error(statement.span, message);
            }
        }
        let deviates = || statement.all(Keyword::Deviate);
        match statement.keyword {
            Keyword::Input | Keyword::Output
                if !statement.children.iter().any(|s| s.keyword.defines_data()) =>
            {
                let message = format!("`{word}` needs at least one data node");
                self.report.error(statement.span, message);
            }
            Keyword::Deviation
                if deviates().count() > 1 && deviates().any(|s| s.arg() == "not-supported") =>
            {
                let message = "`deviate not-supported` cannot be combined with another `deviate`";
                self.report.error(statement.span, message);
            }
            _ => {}
        }
    }

    fn argument(&mut self, statement: &Statement, parent: Keyword) {
        let Statement { keyword, span, .. } = *statement;
        let word = statement.keyword_text();
        let message = match (&statement.argument, keyword.syntax()) {
            (None, Syntax::None) => return,
            (None, _) => format!("`{word}` needs an argument"),
            (Some(_), Syntax::None) => format!("`{word}` takes no argument"),
            (Some(text), _) => match argument::expected(keyword, parent, text, self.yang_1_1) {
                Some(expected) => {
                    format!("`{text}` is not valid for `{word}`: expected {expected}")
                }
                None => return self.characters(statement),
            },
        };
        self.report.error(span, message);
    }

    fn characters(&mut self, statement: &Statement) {
        let text = statement.arg();
        if let Some(illegal) = illegal_character(text) {
            let message = format!("the character U+{:04X} is not allowed", illegal as u32);
            if self.yang_1_1 {
                self.report.error(statement.span, message);
            } else {
                self.report.warning(statement.span, message);
            }
        }
        let starts_with_xml = || (text.get(..3)).is_some_and(|s| s.eq_ignore_ascii_case("xml"));
        match statement.keyword.syntax() {
            Syntax::Identifier if !self.yang_1_1 && starts_with_xml() => {
                let message = "in YANG 1.0 a name should not start with `xml`";
                self.report.warning(statement.span, message);
            }
            Syntax::Namespace if !text.contains(':') || text.contains(char::is_whitespace) => {
                let message = format!("the namespace `{text}` is not a URI");
                self.report.warning(statement.span, message);
            }
            _ => {}
        }
    }
}

/// The first character that is no `yang-char`.
fn illegal_character(text: &str) -> Option<char> {
    text.chars().find(|&c| {
        let code = c as u32;
        (code < 0x20 && !matches!(c, '\t' | '\n' | '\r'))
            || (0xFDD0..=0xFDEF).contains(&code)
            || code & 0xFFFE == 0xFFFE
    })
}
