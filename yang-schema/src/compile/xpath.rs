//! `must` and `when`. Bad syntax, functions and prefixes are errors. A name that matches no node is
//! a warning: the expression still has a value, and published modules have such names.

use std::collections::BTreeMap;

use yang_syntax::pattern::Pattern;
use yang_syntax::xpath::{self, Axis, Expr, NodeTest, Start, Step};

use super::Compiler;
use super::navigate::DataNode;
use crate::graph;
use crate::parse::Statement;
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
                self.report
                    .error(statement.span, format!("bad XPath: {error}"));
            }
        }
        for name in expr.node_names() {
            self.prefixed_module(statement.span, name.prefix.as_deref());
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
            self.node_error(first, self.schema[first].span, message);
        }
    }

    /// Warns of names that match no node. Returns the nodes under other conditions that the node's `when` reads.
    fn trace_xpaths(&mut self, id: NodeId) -> Vec<usize> {
        let node = &self.schema[id];
        let mut conditional = Vec::new();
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
            let Tracer { hits, misses, .. } = tracer;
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
}

impl Tracer<'_, '_> {
    /// The data node that `expr` selects from `context`. `None` stands for unknown in both.
    fn trace(&mut self, expr: &Expr, context: Option<DataNode>) -> Option<DataNode> {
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

    fn trace_all<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        context: Option<DataNode>,
    ) {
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
