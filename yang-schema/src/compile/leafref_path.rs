//! The argument of `path`: the subset of XPath that RFC 7950 9.9.2 allows, and a little more for lenient modules.

use yang_syntax::Order;
use yang_syntax::xpath::{self, Axis, Expr, NodeTest, Start};

use super::Compiler;
use crate::parse::{Statement, is_identifier};
use crate::reading::Reading;
use crate::schema::{ModuleId, Text};

/// A parsed path.
pub struct LeafrefPath<'a> {
    pub statement: &'a Statement,
    pub is_absolute: bool,
    pub steps: Vec<Step<'a>>,
    /// Every name, those in predicates too.
    names: Vec<Name<'a>>,
    pub second_reading: Option<SecondReading>,
}

pub enum Step<'a> {
    Up,
    /// To a child. Predicates of other forms than RFC 7950's are not listed.
    Down(Name<'a>, Vec<Predicate<'a>>),
    /// From a leafref to its target, for `deref()` in lenient modules.
    Deref,
}

/// RFC 6020 leaves open which module a name without a prefix is in, when the path stands in a
/// typedef (RFC 7950 1.1). YANG 1.1 takes the leaf's. Older modules may mean the typedef's.
pub struct SecondReading {
    pub module: ModuleId,
    /// The path with that module's prefix on each such name.
    pub text: Text,
    /// False outside of a YANG 1.0 typedef, where only lenient modules are read so.
    pub is_standard: bool,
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

impl<'a> Name<'a> {
    fn within(text: &'a str, name: &xpath::Name) -> Self {
        let rest = &text[name.offset..];
        let prefix = name.prefix.as_ref().map(|prefix| &rest[..prefix.len()]);
        let local = &rest[prefix.map_or(0, |prefix| prefix.len() + 1)..][..name.local.len()];
        Name {
            prefix,
            local,
            from_end: rest.len(),
        }
    }
}

impl<'a> LeafrefPath<'a> {
    fn add_steps(&mut self, expr: &Expr) -> Option<()> {
        match expr {
            Expr::Call(function, _) if function.local == "current" => {}
            Expr::Call(function, arguments) if function.local == "deref" => {
                self.add_steps(arguments.first()?)?;
                self.steps.push(Step::Deref);
            }
            Expr::Path(start, steps) => {
                match start {
                    Start::Root => self.is_absolute = true,
                    Start::Context => {}
                    Start::Filter(nodes, _) => self.add_steps(nodes)?,
                }
                for step in steps {
                    match (step.axis, &step.test) {
                        (Axis::Itself, NodeTest::Node) => {}
                        (Axis::Parent, NodeTest::Node) => self.steps.push(Step::Up),
                        (Axis::Child, NodeTest::Name(name)) => {
                            let name = Name::within(self.statement.arg(), name);
                            self.steps.push(Step::Down(name, Vec::new()));
                        }
                        _ => return None,
                    }
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn prefixes(&self) -> impl Iterator<Item = &'a str> {
        self.names.iter().filter_map(|name| name.prefix)
    }

    /// The text, with `prefix` on each name that has none.
    fn qualified(&self, prefix: &str) -> String {
        let text = self.statement.arg();
        let bare = self.names.iter().filter(|name| name.prefix.is_none());
        let mut starts: Vec<usize> = bare.map(|name| text.len() - name.from_end).collect();
        starts.order();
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
            names: Vec::new(),
        };
        let path = match parser.path(statement) {
            Ok(path) => path,
            Err(expected) => {
                let found = match parser.rest.split_ascii_whitespace().next() {
                    Some(word) => format!("`{word}`"),
                    None => "the end".to_owned(),
                };
                let message = format!("bad leafref path: expected {expected}, found {found}");
                let path = from_xpath(statement);
                self.report.fault(
                    statement.span,
                    message,
                    path.as_ref().map(|_| Reading::PathAsXPath),
                );
                path?
            }
        };
        for prefix in path.prefixes() {
            self.prefixed_module(statement, Some(prefix))?;
        }
        Some(LeafrefPath {
            second_reading: self.second_reading(&path),
            ..path
        })
    }

    fn second_reading(&self, path: &LeafrefPath) -> Option<SecondReading> {
        let span = path.statement.span;
        let file = self.scopes.file(span);
        path.names.iter().find(|name| name.prefix.is_none())?;
        let own = file.prefixes.iter().filter(|(_, id)| **id == file.module);
        Some(SecondReading {
            module: self.scopes.principal(file.module),
            text: path.qualified(own.min()?.0).into(),
            is_standard: !file.yang_1_1 && self.types.typedef_paths.contains(&span),
        })
    }

    /// The modules that a path names by prefix, and the one at whose top it may start without.
    pub(super) fn modules_in_path(&self, path: &LeafrefPath) -> Vec<ModuleId> {
        let module = |prefix| self.scopes.namespace(path.statement.span, prefix);
        let starts_bare = path.is_absolute
            && matches!(
                path.steps.first(),
                Some(Step::Down(Name { prefix: None, .. }, _))
            );
        let implied = path
            .second_reading
            .as_ref()
            .filter(|reading| starts_bare && reading.is_standard);
        let named = path.prefixes().filter_map(module);
        named.chain(implied.map(|reading| reading.module)).collect()
    }
}

/// A path that RFC 7950 does not allow, if it is XPath whose steps each lead to one schema node.
fn from_xpath(statement: &Statement) -> Option<LeafrefPath<'_>> {
    let text = statement.arg();
    let expr = xpath::parse(text).ok()?;
    xpath::check_functions(&expr, true).ok()?;
    let names = expr
        .node_names()
        .into_iter()
        .map(|name| Name::within(text, name));
    let mut path = LeafrefPath {
        statement,
        is_absolute: false,
        steps: Vec::new(),
        names: names.collect(),
        second_reading: None,
    };
    path.add_steps(&expr)?;
    Some(path)
}

/// The error says what was expected.
type Parsed<T> = Result<T, &'static str>;

struct Parser<'a> {
    rest: &'a str,
    names: Vec<Name<'a>>,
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
        let mut steps: Vec<Step> = (0..ups).map(|_| Step::Up).collect();
        while steps.len() == ups || self.eat("/") {
            let name = self.name()?;
            let mut predicates = Vec::new();
            while self.eat("[") {
                predicates.push(self.predicate()?);
            }
            steps.push(Step::Down(name, predicates));
        }
        if !self.rest.is_empty() {
            return Err("`/` or `[`");
        }
        Ok(LeafrefPath {
            statement,
            is_absolute: ups == 0,
            steps,
            names: std::mem::take(&mut self.names),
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
        let name = Name {
            prefix,
            local,
            from_end: text.len(),
        };
        self.names.push(name);
        Ok(name)
    }
}
