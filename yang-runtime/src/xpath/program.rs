//! An expression of a module, compiled on first use.

use std::sync::OnceLock;

use yang_syntax::xpath::parse;
use yang_syntax::xpath::{Axis, Expr, Name, Operator, Start};

use super::lower::lower;
use super::term::{PathStart, Step, Term, Test};
use crate::model::schema::{Expression, Member, Module, Table};

pub(crate) struct Program {
    source: &'static Expression,
    /// The module of the node that has the expression.
    module: &'static Module,
    /// The module of the context node, if that is another node.
    context: Option<&'static Module>,
    is_leafref: bool,
    term: OnceLock<Result<Term, String>>,
    /// For a leafref whose path has no predicates: the path as it is.
    candidates: OnceLock<Option<Term>>,
}

impl Program {
    pub(crate) fn new(source: &'static Expression, module: &'static Module) -> Program {
        Program {
            source,
            module,
            context: None,
            is_leafref: false,
            term: OnceLock::new(),
            candidates: OnceLock::new(),
        }
    }

    /// For the `when` of an `augment`. RFC 7950 section 6.4.1 can be read to put a name without a
    /// prefix in either module, and published modules do both.
    pub(crate) fn with_context(self, context: Option<&'static Module>) -> Program {
        Program {
            context: context.filter(|context| !context.is(self.module)),
            ..self
        }
    }

    /// Selects the nodes on a leafref's path that have the value of the current node.
    pub(crate) fn leafref(path: &'static Expression, module: &'static Module) -> Program {
        Program {
            is_leafref: true,
            ..Program::new(path, module)
        }
    }

    pub(crate) fn text(&self) -> &'static str {
        self.source.text
    }

    pub(super) fn prefixes(&self) -> Prefixes {
        Prefixes {
            declared: self.source.prefixes,
            own: Some(self.module.name),
        }
    }

    pub(super) fn term(&self) -> Result<&Term, String> {
        self.term
            .get_or_init(|| self.compile(self.is_leafref))
            .as_ref()
            .map_err(String::clone)
    }

    /// The nodes that a leafref could refer to, if they do not depend on its neighbours.
    pub(super) fn candidates(&self) -> Option<&Term> {
        let is_plain_leafref = || self.is_leafref && !self.source.text.contains(['[', '(']);
        let compile = || {
            is_plain_leafref()
                .then(|| self.compile(false).ok())
                .flatten()
        };
        self.candidates.get_or_init(compile).as_ref()
    }

    /// For a leafref such as `../config/name` on a leaf of `parent`: the members that it goes
    /// through after the one step up. None of them may be state data, which a rule may not see.
    pub(super) fn route_from_parent(
        &self,
        parent: &'static Table,
    ) -> Option<Box<[&'static Member]>> {
        let Term::Path(PathStart::Context, segments) = self.candidates()? else {
            return None;
        };
        let mut steps = segments.iter().flat_map(|segment| &segment.steps);
        steps
            .next()
            .filter(|up| up.axis == Axis::Parent && matches!(up.test, Test::Node))?;
        let mut table = Some(parent);
        let member_of = |step: &Step| {
            let member = &table?.layout().members[step.only_member(table?)?];
            table = member.table();
            (step.axis == Axis::Child && !member.starts_state()).then_some(member)
        };
        steps.map(member_of).collect()
    }

    fn compile(&self, only_same_value: bool) -> Result<Term, String> {
        let mut expr = parse(self.source.text).map_err(|error| error.to_string())?;
        if only_same_value {
            let Expr::Path(_, steps) = &mut expr else {
                return Err("it is not a path".into());
            };
            let current = Name {
                prefix: None,
                local: "current".into(),
                offset: 0,
            };
            let same_value = Expr::Operation(
                Box::new(Expr::Path(Start::Context, Vec::new())),
                vec![(Operator::Equal, Expr::Call(current, Vec::new()))],
            );
            steps
                .last_mut()
                .ok_or("it has no steps")?
                .predicates
                .push(same_value);
        }
        let prefixes = self.prefixes();
        lower(&expr, &|name| {
            Ok(match &name.prefix {
                Some(prefix) => vec![prefixes.module(prefix).into()],
                None => [self.module]
                    .into_iter()
                    .chain(self.context)
                    .map(|module| module.name.into())
                    .collect(),
            })
        })
    }
}

/// How an expression names modules. Without a declaration, a prefix is a module's name.
#[derive(Clone, Copy)]
pub(super) struct Prefixes {
    declared: &'static [(&'static str, &'static str)],
    own: Option<&'static str>,
}

impl Prefixes {
    pub(super) const MODULE_NAMES: Prefixes = Prefixes {
        declared: &[],
        own: None,
    };

    fn declared(self, prefix: &str) -> Option<&'static str> {
        self.declared
            .iter()
            .find(|pair| pair.0 == prefix)
            .map(|pair| pair.1)
    }

    fn module(self, prefix: &str) -> &str {
        self.declared(prefix).unwrap_or(prefix)
    }

    pub(super) fn prefix(self, module: &str) -> &str {
        let pair = self
            .declared
            .iter()
            .find(|pair| pair.1 == module && !pair.0.is_empty());
        pair.map_or(module, |pair| pair.0)
    }

    /// The module and name of the identity that `text` names. A filter has no module of its own.
    pub(super) fn identity(self, text: &str) -> (Option<&str>, &str) {
        match text.split_once(':') {
            Some((prefix, name)) => (Some(self.module(prefix)), name),
            None => (self.declared("").or(self.own), text),
        }
    }
}
