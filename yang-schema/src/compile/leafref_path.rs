//! The argument of `path`: the subset of XPath that RFC 7950 9.9.2 allows.

use super::Compiler;
use crate::parse::{Statement, is_identifier};
use crate::schema::{ModuleId, Text};

/// A parsed path.
pub struct LeafrefPath<'a> {
    pub statement: &'a Statement,
    /// The number of `..` that it starts with. With none, it is absolute.
    pub ups: usize,
    pub steps: Vec<(Name<'a>, Vec<Predicate<'a>>)>,
    pub second_reading: Option<SecondReading>,
}

/// RFC 6020 leaves open which module a name without a prefix is in, when the path stands in a
/// typedef (RFC 7950 1.1). YANG 1.1 takes the leaf's. Older modules may mean the typedef's.
pub struct SecondReading {
    pub module: ModuleId,
    /// The path with that module's prefix on each such name.
    pub text: Text,
}

/// `[key = current()/../a/b]`
pub struct Predicate<'a> {
    pub key: Name<'a>,
    pub ups: usize,
    pub steps: Vec<Name<'a>>,
}

#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub prefix: Option<&'a str>,
    pub local: &'a str,
    /// The number of bytes from its start to the end of the path.
    from_end: usize,
}

impl<'a> LeafrefPath<'a> {
    fn names(&self) -> impl Iterator<Item = &Name<'a>> {
        let predicates = self.steps.iter().flat_map(|step| &step.1);
        let inner = predicates.flat_map(|predicate| predicate.steps.iter().chain([&predicate.key]));
        self.steps.iter().map(|step| &step.0).chain(inner)
    }

    fn prefixes(&self) -> impl Iterator<Item = &'a str> {
        self.names().filter_map(|name| name.prefix)
    }

    /// The text, with `prefix` on each name that has none.
    fn qualified(&self, prefix: &str) -> String {
        let text = self.statement.arg();
        let bare = self.names().filter(|name| name.prefix.is_none());
        let mut starts: Vec<usize> = bare.map(|name| text.len() - name.from_end).collect();
        starts.sort_unstable();
        let (mut qualified, mut copied) = (String::new(), 0);
        for start in starts {
            qualified.extend([&text[copied..start], prefix, ":"]);
            copied = start;
        }
        qualified + &text[copied..]
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn compile_leafref_path(
        &mut self,
        statement: &'a Statement,
    ) -> Option<LeafrefPath<'a>> {
        let mut parser = Parser {
            rest: statement.arg(),
        };
        match parser.path(statement) {
            Ok(path) => {
                for prefix in path.prefixes() {
                    self.prefixed_module(statement.span, Some(prefix))?;
                }
                Some(LeafrefPath {
                    second_reading: self.second_reading(&path),
                    ..path
                })
            }
            Err(expected) => {
                let found = match parser.rest.split_ascii_whitespace().next() {
                    Some(word) => format!("`{word}`"),
                    None => "the end".to_owned(),
                };
                let message = format!("bad leafref path: expected {expected}, found {found}");
                self.report.error(statement.span, message);
                None
            }
        }
    }

    fn second_reading(&self, path: &LeafrefPath) -> Option<SecondReading> {
        let span = path.statement.span;
        let file = self.scopes.file(span);
        if file.yang_1_1 || !self.types.typedef_paths.contains(&span) {
            return None;
        }
        let (prefix, _) = file.prefixes.iter().find(|(_, id)| **id == file.module)?;
        Some(SecondReading {
            module: self.scopes.principal(file.module),
            text: path.qualified(prefix).into(),
        })
    }

    /// The modules that a path names by prefix, and the one at whose top it may start without.
    pub(super) fn modules_in_path(&self, path: &LeafrefPath) -> Vec<ModuleId> {
        let module = |prefix| self.scopes.namespace(path.statement.span, prefix);
        let starts_bare = path.ups == 0 && path.steps[0].0.prefix.is_none();
        let implied = path.second_reading.as_ref().filter(|_| starts_bare);
        let named = path.prefixes().filter_map(module);
        named.chain(implied.map(|reading| reading.module)).collect()
    }
}

/// The error says what was expected.
type Parsed<T> = Result<T, &'static str>;

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_ascii_start();
        let after = self.rest.strip_prefix(token);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn expect(&mut self, tokens: &[&str], expected: &'static str) -> Parsed<()> {
        let found = tokens.iter().all(|token| self.eat(token));
        found.then_some(()).ok_or(expected)
    }

    fn path(&mut self, statement: &'a Statement) -> Parsed<LeafrefPath<'a>> {
        let ups = if self.eat("/") {
            0
        } else {
            self.ups("`/` or `../`")?
        };
        let mut steps = Vec::new();
        while steps.is_empty() || self.eat("/") {
            let name = self.name()?;
            let mut predicates = Vec::new();
            while self.eat("[") {
                predicates.push(self.predicate()?);
            }
            steps.push((name, predicates));
        }
        if !self.rest.is_empty() {
            return Err("`/` or `[`");
        }
        Ok(LeafrefPath {
            statement,
            ups,
            steps,
            second_reading: None,
        })
    }

    fn ups(&mut self, expected: &'static str) -> Parsed<usize> {
        let mut ups = 0;
        while self.eat("..") {
            self.expect(&["/"], "`/`")?;
            ups += 1;
        }
        if ups == 0 { Err(expected) } else { Ok(ups) }
    }

    fn predicate(&mut self) -> Parsed<Predicate<'a>> {
        let key = self.name()?;
        self.expect(&["=", "current", "(", ")", "/"], "`= current()/`")?;
        let ups = self.ups("`../`")?;
        let mut steps = vec![self.name()?];
        while self.eat("/") {
            steps.push(self.name()?);
        }
        self.expect(&["]"], "`]`")?;
        Ok(Predicate { key, ups, steps })
    }

    fn name(&mut self) -> Parsed<Name<'a>> {
        let text = self.rest.trim_ascii_start();
        let end = text.find(|c: char| !c.is_ascii_alphanumeric() && !"_-.:".contains(c));
        let (word, rest) = text.split_at(end.unwrap_or(text.len()));
        let (prefix, local) = crate::parse::split_prefix(word);
        if !prefix.is_none_or(is_identifier) || !is_identifier(local) {
            return Err("the name of a node");
        }
        self.rest = rest;
        Ok(Name {
            prefix,
            local,
            from_end: text.len(),
        })
    }
}
