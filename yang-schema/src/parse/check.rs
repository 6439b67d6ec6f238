//! Holds one file to the grammar of RFC 7950 section 14, or of RFC 6020 section 12.

use foldhash::HashMap;

use super::argument::{self, Syntax};
use super::{Keyword, Parsed, Statement, split_prefix, substatements};
use crate::reading::Reading;
use crate::report::Report;
use crate::schema::Text;

/// Reports each statement that is out of place or has a bad argument, and gives the extensions
/// that the compiler knows their own keywords. Statements that lenient modules ignore are removed,
/// and arguments respelt.
pub fn check(parsed: Parsed, report: &mut Report) -> Statement {
    let mut root = parsed.root;
    recognise_extensions(&mut root);
    let yang_1_1 = root.is_yang_1_1();
    for span in parsed.stray_backslashes.into_iter().filter(|_| yang_1_1) {
        report
            .fault(span, "this backslash starts no escape", Reading::Backslash)
            .help(r#"YANG 1.1 has only \n, \t, \" and \\; use single quotes or double it"#);
    }
    let mut checker = Checker {
        report,
        yang_1_1,
        singles: Vec::new(),
    };
    checker.order(&root);
    let keyword = root.keyword;
    checker.statement(&mut root, keyword);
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
    /// For each open statement, the positions of its children that may stand in it only once.
    singles: Vec<usize>,
}

impl Checker<'_> {
    fn order(&mut self, root: &Statement) {
        let mut latest = (0, root);
        for statement in &root.children {
            match substatements::section(statement.keyword) {
                Some(section) if section < latest.0 => {
                    let (late, early) = (statement.keyword_text(), latest.1.keyword_text());
                    let message = format!("`{late}` must come before `{early}`");
                    self.report.fault(statement.span, message, Reading::AsWritten).help(
                        "a module has its header, imports and includes, description and the like, \
                         revisions, and then the rest",
                    );
                }
                Some(section) if section > latest.0 => latest = (section, statement),
                _ => {}
            }
        }
    }

    fn statement(&mut self, statement: &mut Statement, parent: Keyword) {
        self.argument(statement, parent);
        let mut children = std::mem::take(&mut statement.children).into_vec();
        let siblings_start = self.singles.len();
        let mut ignored = Vec::new();
        for index in 0..children.len() {
            let child = &children[index];
            if child.keyword == Keyword::Prefixed {
                self.extension(child);
                continue;
            }
            let mut is_checked = self.is_in_place(child, statement);
            if is_checked
                && !substatements::may_repeat(statement.keyword, child.keyword, self.yang_1_1)
            {
                let singles = &self.singles[siblings_start..];
                match singles
                    .iter()
                    .find(|&&first| children[first].keyword == child.keyword)
                {
                    Some(&first) => is_checked = self.repeated(child, &children[first], statement),
                    None => self.singles.push(index),
                }
            }
            if is_checked {
                self.statement(&mut children[index], statement.keyword);
            } else if child.keyword != Keyword::Unknown {
                ignored.push(child.span);
            }
        }
        self.singles.truncate(siblings_start);
        children.retain(|child| ignored.binary_search(&child.span).is_err());
        statement.children = children.into();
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

    /// Whether `child` stays in `parent`.
    fn is_in_place(&mut self, child: &Statement, parent: &Statement) -> bool {
        let (word, outer) = (|| child.keyword_text(), || parent.keyword_text());
        if child.keyword == Keyword::Unknown {
            self.unknown(child, |keyword| substatements::is_allowed(parent, keyword));
            return false;
        }
        if !substatements::is_allowed(parent, child.keyword) {
            let outer = match parent.keyword {
                Keyword::Deviate => &parent.head(),
                _ => outer(),
            };
            let message = format!("`{}` is not allowed in `{outer}`", word());
            let reading = substatements::misplaced(parent, child);
            self.report.fault(child.span, message, reading);
            return reading.is_some_and(|reading| reading != Reading::Ignored);
        }
        if !self.yang_1_1 && substatements::needs_yang_1_1(parent.keyword, child.keyword) {
            let message = format!("`{}` in `{}` needs `yang-version 1.1`", word(), outer());
            self.report.fault(child.span, message, Reading::AsYang11);
        }
        true
    }

    /// Reports a second statement where there may be one, and returns whether it stays.
    fn repeated(&mut self, child: &Statement, first: &Statement, parent: &Statement) -> bool {
        let (word, outer) = (child.keyword_text(), parent.keyword_text());
        let is_yang_1_1 = substatements::may_repeat(parent.keyword, child.keyword, true);
        let (message, reading) = if is_yang_1_1 {
            (
                format!("more than one `{word}` in `{outer}` needs `yang-version 1.1`"),
                Some(Reading::AsYang11),
            )
        } else {
            let is_clear = child.keyword.is_prose() || child.says_the_same_as(first);
            (
                format!("`{outer}` can have only one `{word}`"),
                is_clear.then_some(Reading::FirstCounts),
            )
        };
        (self.report.fault(child.span, message, reading)).note(first.span, "the first is here");
        is_yang_1_1
    }

    fn completeness(&mut self, statement: &Statement) {
        let word = statement.keyword_text();
        for &keyword in substatements::required(statement.keyword) {
            if statement.find(keyword).is_none() {
                let message = format!("`{word}` needs a `{}` statement", keyword.as_str());
                let reading = (keyword == Keyword::Deviate).then_some(Reading::Ignored);
                self.report.fault(statement.span, message, reading);
            }
        }
        let deviates = || statement.all(Keyword::Deviate);
        match statement.keyword {
            Keyword::Input | Keyword::Output
                if !statement.children.iter().any(|s| s.keyword.defines_data()) =>
            {
                let message = format!("`{word}` needs at least one data node");
                self.report
                    .fault(statement.span, message, Reading::AsWritten);
            }
            Keyword::Deviation
                if deviates().count() > 1 && deviates().any(|s| s.arg() == "not-supported") =>
            {
                let message = "`deviate not-supported` cannot be combined with another `deviate`";
                self.report
                    .fault(statement.span, message, Reading::RemovalWins);
            }
            _ => {}
        }
    }

    fn argument(&mut self, statement: &mut Statement, parent: Keyword) {
        let Statement { keyword, span, .. } = *statement;
        let word = statement.keyword_text();
        let (text, syntax) = match (&statement.argument, keyword.syntax()) {
            (None, Syntax::None) => return,
            (None, _) => {
                let reading = keyword.is_prose().then_some(Reading::AsWritten);
                self.report
                    .fault(span, format!("`{word}` needs an argument"), reading);
                return;
            }
            (Some(_), Syntax::None) => {
                self.report.fault(
                    span,
                    format!("`{word}` takes no argument"),
                    Reading::Respelt,
                );
                statement.argument = None;
                return;
            }
            (Some(text), syntax) => (text, syntax),
        };
        let Some(expected) = argument::expected(keyword, parent, text, self.yang_1_1) else {
            return self.characters(statement);
        };
        let respelt = argument::respelt(keyword, parent, text);
        let is_label = || {
            text.bytes()
                .all(|byte| byte.is_ascii_digit() || byte == b'-')
        };
        let reading = match syntax {
            Syntax::IfFeature if respelt.is_some() => Some(Reading::AsYang11),
            _ if respelt.is_some() => Some(Reading::Respelt),
            Syntax::Date if !text.is_empty() && is_label() => Some(Reading::AsWritten),
            _ => None,
        };
        let message = format!("`{text}` is not valid for `{word}`: expected {expected}");
        self.report.fault(span, message, reading);
        if let Some(respelt) = respelt {
            statement.argument = Some(respelt.into());
        }
    }

    fn characters(&mut self, statement: &Statement) {
        let text = statement.arg();
        if let Some(illegal) = illegal_character(text) {
            let message = format!("the character U+{:04X} is not allowed", illegal as u32);
            if self.yang_1_1 {
                self.report
                    .fault(statement.span, message, Reading::AsWritten);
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
    // Nearly all text is printable ASCII, which this loop without branches checks quickly.
    let is_plain = |byte: u8| matches!(byte, 0x20..0x80 | b'\n');
    if text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        return None;
    }
    text.chars().find(|&c| {
        let code = c as u32;
        (code < 0x20 && !matches!(c, '\t' | '\n' | '\r'))
            || (0xFDD0..=0xFDEF).contains(&code)
            || code & 0xFFFE == 0xFFFE
    })
}
