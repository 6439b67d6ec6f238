//! The tree of statements.

use super::Keyword;
use crate::schema::{Span, Status, Text};

/// A statement and its substatements.
#[derive(Debug)]
pub struct Statement {
    pub keyword: Keyword,
    /// The keyword as written, if it is not one of YANG's own.
    pub written: Option<Box<Text>>,
    /// The argument, unquoted and joined.
    pub argument: Option<Text>,
    /// The keyword and the argument. It also serves as the statement's identity.
    pub span: Span,
    pub children: Box<[Statement]>,
}

impl Statement {
    /// The keyword as written.
    pub fn keyword_text(&self) -> &str {
        self.written
            .as_deref()
            .map_or(self.keyword.as_str(), |word| word)
    }

    /// The argument, or nothing.
    pub fn arg(&self) -> &str {
        self.argument.as_deref().unwrap_or_default()
    }

    /// The argument, to keep.
    pub fn text(&self) -> Text {
        self.argument.clone().unwrap_or_default()
    }

    pub fn is_true(&self) -> bool {
        self.arg() == "true"
    }

    pub fn all(&self, keyword: Keyword) -> impl Iterator<Item = &Statement> {
        self.children.iter().filter(move |s| s.keyword == keyword)
    }

    pub fn find(&self, keyword: Keyword) -> Option<&Statement> {
        self.all(keyword).next()
    }

    /// The argument of the first substatement with this keyword.
    pub fn text_of(&self, keyword: Keyword) -> Option<Text> {
        self.find(keyword).map(Statement::text)
    }

    /// The keyword and the argument on one line, for a message.
    pub fn head(&self) -> String {
        const LONGEST: usize = 300;
        let words = [self.keyword_text()]
            .into_iter()
            .chain(self.arg().split_whitespace());
        let mut head = words.collect::<Vec<_>>().join(" ");
        if let Some((end, _)) = head.char_indices().nth(LONGEST) {
            head.replace_range(end.., "...");
        }
        head
    }

    /// Whether the two are written alike, but for their descriptions and references.
    pub fn says_the_same_as(&self, other: &Statement) -> bool {
        self.keyword_text() == other.keyword_text()
            && self.argument == other.argument
            && self.without_prose().count() == other.without_prose().count()
            && (self.without_prose().zip(other.without_prose()))
                .all(|(one, other)| one.says_the_same_as(other))
    }

    /// The substatements other than `description` and `reference`.
    pub fn without_prose(&self) -> impl Iterator<Item = &Statement> {
        (self.children.iter())
            .filter(|child| !matches!(child.keyword, Keyword::Description | Keyword::Reference))
    }

    /// Whether it has a `when` or an `if-feature`.
    pub fn has_conditions(&self) -> bool {
        (self.children.iter())
            .any(|child| matches!(child.keyword, Keyword::When | Keyword::IfFeature))
    }

    /// What its own `status` says.
    pub fn status(&self) -> Status {
        match self.find(Keyword::Status).map(Statement::arg) {
            Some("deprecated") => Status::Deprecated,
            Some("obsolete") => Status::Obsolete,
            _ => Status::Current,
        }
    }

    /// For a module or submodule, whether it says `yang-version 1.1`.
    pub fn is_yang_1_1(&self) -> bool {
        self.find(Keyword::YangVersion)
            .is_some_and(|version| version.arg() == "1.1")
    }

    /// For a module or submodule, its newest revision.
    pub fn revision(&self) -> Option<Text> {
        self.all(Keyword::Revision).map(Statement::text).max()
    }

    /// For a module or submodule, the statement that names the module and has its `prefix`.
    pub fn owner(&self) -> &Statement {
        self.find(Keyword::BelongsTo).unwrap_or(self)
    }
}
