//! `must` and `when`. Bad syntax, functions and prefixes are errors. A name that matches no node is
//! a warning: the expression still has a value, and published modules have such names.

use std::collections::BTreeMap;

use yang_syntax::pattern::Pattern;
use yang_syntax::xpath::{self, Axis, Expr, NodeTest, Operator, Start, Step};

use super::Compiler;
use super::comparisons::Comparison;
use super::draft::Fate;
use super::navigate::DataNode;
use crate::graph;
use crate::parse::Statement;
use crate::reading::Reading;
use crate::schema::{NodeId, Span, WhenContext, XPath};

impl Compiler<'_> {
    pub(super) fn xpath_text(&self, statement: &Statement) -> XPath {
        let file = self.scopes.file(statement.span);
        XPath {
            text: statement.text(),
            prefixes: file.prefix_names.clone(),
            module: self.scopes.principal(file.module),
            span: statement.span,
        }
    }

    pub(super) fn compile_xpath(&mut self, statement: &Statement) {
        let parsed = xpath::parse(statement.arg())
            .and_then(|expr| xpath::check_functions(&expr, true).map(|()| expr));
        let expr = match parsed {
            Ok(expr) => expr,
            Err(error) => {
                self.report
                    .error(statement.span, format!("bad XPath: {error}"));
                return;
            }
        };
        if let Err(error) = xpath::check_functions(&expr, self.is_yang_1_1(statement)) {
            // Tools offered `deref` long before YANG 1.1 took it in, and modules rely on that.
            if statement.arg()[error.offset..].starts_with("deref") {
                self.report.warning(statement.span, error.reason);
            } else {
                self.report.fault(
                    statement.span,
                    format!("bad XPath: {error}"),
                    Reading::AsYang11,
                );
            }
        }
        let names = expr.node_names().into_iter();
        if names
            .filter(|name| {
                self.prefixed_module(statement, name.prefix.as_deref())
                    .is_none()
            })
            .count()
            > 0
        {
            return;
        }
        expr.walk(&mut |inner| self.check_literal_argument(inner, statement.span));
        self.xpaths
            .insert(statement.span, (self.xpath_text(statement), expr));
    }

    /// Checks the identities and patterns that functions are given as strings.
    fn check_literal_argument(&mut self, expr: &Expr, span: Span) {
        let Expr::Call(function, arguments) = expr else {
            return;
        };
        match (function.local.as_str(), arguments.as_slice()) {
            ("derived-from" | "derived-from-or-self", [_, Expr::Literal(identity)])
                if self.identity_named(span, identity).is_none() =>
            {
                self.report.warning(
                    span,
                    format!("the XPath names no identity with `{identity}`"),
                );
            }
            ("re-match", [_, Expr::Literal(pattern)]) => {
                if let Err(error) = Pattern::new(pattern) {
                    self.report
                        .warning(span, format!("bad pattern in `re-match`: {error}"));
                }
            }
            _ => {}
        }
    }

    pub(super) fn check_xpaths(&mut self, nodes: &[NodeId]) {
        let mut edges = BTreeMap::new();
        for &id in nodes {
            let conditional = self.trace_xpaths(id);
            if !conditional.is_empty() {
                edges.insert(id.index(), conditional);
            }
        }
        for cycle in graph::sort_sparse(&edges).cycles {
            let chain = graph::describe(&cycle, |index| &self.schema.nodes[index].name);
            let first = NodeId::new(cycle[0]);
            let message = format!("the `when` conditions form a cycle: {chain}");
            self.node_fault(
                &[first],
                self.schema[first].span,
                message,
                Reading::AsWritten,
            );
        }
    }

    /// Warns of names that match no node. Returns the nodes under other conditions that the node's `when` reads.
    fn trace_xpaths(&mut self, id: NodeId) -> Vec<usize> {
        let node = &self.schema[id];
        let (mut conditional, mut rewrites, mut blind) = (Vec::new(), Vec::new(), Vec::new());
        let musts = node
            .must
            .iter()
            .map(|must| (must.xpath.span, WhenContext::Node));
        let whens = node.when.iter().map(|when| (when.xpath.span, when.context));
        for (span, context) in musts.chain(whens) {
            let current = match context {
                WhenContext::Node => self.data_node(id),
                WhenContext::Parent => self.data_parent(id),
            };
            let mut tracer = Tracer {
                compiler: self,
                origin: id,
                span,
                current,
                hits: Vec::new(),
                misses: Vec::new(),
                reached: Vec::new(),
                comparisons: Vec::new(),
            };
            tracer.trace(&self.xpaths[&span].1, Some(current));
            let has_this = |id: NodeId| {
                self.schema[id]
                    .when
                    .iter()
                    .any(|when| when.xpath.span == span)
            };
            if has_this(id) {
                let others = tracer
                    .reached
                    .iter()
                    .filter(|&&other| !self.schema[other].when.is_empty() && !has_this(other));
                conditional.extend(others.map(|other| other.index()));
            }
            let Tracer {
                hits,
                misses,
                comparisons,
                ..
            } = tracer;
            if self.settings.lenient_modules {
                rewrites.extend(self.rewrite_comparisons(span, &comparisons));
                let is_left_out =
                    |&hit: &NodeId| self.drafts.has_left_out && self.fate_of(hit) == Fate::LeftOut;
                blind.extend(
                    hits.iter()
                        .copied()
                        .find(is_left_out)
                        .map(|hit| (span, hit)),
                );
            }
            if !self.settings.only.is_empty() {
                self.nodes_named
                    .extend(hits.into_iter().map(|hit| (id, span, hit)));
            }
            for miss in misses {
                let fault = self
                    .report
                    .warning(span, format!("the XPath names no node: {miss}"));
                self.drafts.add_trail(self.drafts[id].trail, fault);
            }
        }
        rewrites
            .into_iter()
            .for_each(|rewrite| self.apply_rewrite(id, rewrite));
        for (span, lost) in blind {
            let message = format!(
                "the XPath names the {}, which is left out",
                self.describe(lost)
            );
            self.report
                .lenient_warning(span, message, Reading::StatementLeftOut);
            self.schema[id].drop_xpaths(|xpath| xpath.span == span);
        }
        conditional
    }
}

/// Follows the paths of an expression through the schema, for as long as each step has one outcome.
struct Tracer<'c, 'a> {
    compiler: &'c Compiler<'a>,
    origin: NodeId,
    span: Span,
    current: DataNode,
    /// The node of each step.
    hits: Vec<NodeId>,
    misses: Vec<String>,
    /// The nodes that paths end at.
    reached: Vec<NodeId>,
    comparisons: Vec<Comparison<'c>>,
}

impl<'c> Tracer<'c, '_> {
    /// The data node that `expr` selects from `context`. `None` stands for unknown in both.
    fn trace(&mut self, expr: &'c Expr, context: Option<DataNode>) -> Option<DataNode> {
        match expr {
            Expr::Call(function, _) if function.local == "current" => return Some(self.current),
            Expr::Path(start, steps) => {
                let mut place = match start {
                    Start::Root => Some(None),
                    Start::Context => context,
                    Start::Filter(nodes, predicates) => {
                        let place = self.trace(nodes, context);
                        self.trace_all(predicates, place);
                        place
                    }
                };
                for step in steps {
                    place = place.and_then(|place| self.step(step, place));
                    self.trace_all(&step.predicates, place);
                }
                self.reached.extend(place.flatten());
                return place;
            }
            Expr::Operation(first, rest)
                if matches!(rest[..], [(Operator::Equal | Operator::NotEqual, _)]) =>
            {
                let (operator, second) = &rest[0];
                let [left, right] =
                    [&**first, second].map(|side| self.trace(side, context).flatten());
                let sides = [(left, second, false), (right, &**first, true)];
                self.comparisons.extend(sides.into_iter().filter_map(
                    |(node, value, is_value_first)| {
                        Some(Comparison {
                            node: node?,
                            value,
                            operator: Some(*operator),
                            is_value_first,
                        })
                    },
                ));
            }
            Expr::Call(function, arguments) if function.local.starts_with("derived-from") => {
                let node = self.trace(&arguments[0], context).flatten();
                let value = &arguments[1];
                self.trace(value, context);
                self.comparisons.extend(node.map(|node| Comparison {
                    node,
                    value,
                    operator: None,
                    is_value_first: false,
                }));
            }
            Expr::Operation(first, rest) => {
                self.trace_all(
                    [&**first].into_iter().chain(rest.iter().map(|r| &r.1)),
                    context,
                );
            }
            Expr::Negate(operand) => self.trace_all([&**operand], context),
            Expr::Call(_, arguments) => self.trace_all(arguments, context),
            Expr::Literal(_) | Expr::Number(_) | Expr::Variable(_) => {}
        }
        None
    }

    fn trace_all(&mut self, exprs: impl IntoIterator<Item = &'c Expr>, context: Option<DataNode>) {
        for expr in exprs {
            self.trace(expr, context);
        }
    }

    fn step(&mut self, step: &Step, place: DataNode) -> Option<DataNode> {
        let compiler = self.compiler;
        match (step.axis, &step.test) {
            (Axis::Itself, NodeTest::Node) => Some(place),
            (Axis::Parent, NodeTest::Node) => {
                if place.is_none() {
                    self.misses
                        .push("there is nothing above the root".to_owned());
                }
                Some(compiler.data_parent(place?))
            }
            (Axis::Child, NodeTest::Name(name)) => {
                let module = match &name.prefix {
                    Some(prefix) => compiler.scopes.namespace(self.span, prefix)?,
                    None => compiler.schema[self.origin].module,
                };
                let child = compiler.data_child(place, module, &name.local, Some(self.origin));
                // The nodes of a module that is only imported are not known.
                if child.is_none() && compiler.schema[module].implemented {
                    let parent = place.map_or("root".to_owned(), |id| compiler.describe(id));
                    let module = &compiler.schema[module].name;
                    self.misses
                        .push(format!("the {parent} has no `{module}:{}`", name.local));
                }
                self.hits.extend(child);
                child.map(Some)
            }
            _ => None,
        }
    }
}
