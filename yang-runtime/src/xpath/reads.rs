//! Follows `when` conditions through the schema, to find each node that they may read.

use foldhash::HashSet;
use yang_syntax::xpath::{Axis, Function, Operator};

use super::term::{PathStart, Step, Term, Test, Yields};
use super::{MemberPlan, Program};
use crate::model::schema::{Builtin, Member, Module, Table};

/// What the conditions of the node at `path` below `body` may read, each with whether they read
/// its value or only that it exists.
pub(super) fn read_by(
    body: &'static Table,
    path: &[usize],
    plan: &'static MemberPlan,
) -> HashSet<(Reached, bool)> {
    let mut reads = Reads {
        body,
        found: HashSet::default(),
        followed: HashSet::default(),
    };
    reads.conditions(&Reached::at(path.to_vec(), path.len() - 1), plan);
    reads.found
}

/// Where a path has come to in the schema.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Reached {
    /// The index of each member on the way from the struct of the document.
    pub(super) path: Vec<usize>,
    /// The depth of the highest node on the way here.
    pub(super) shared: usize,
    /// It is the root above a document that is one container.
    is_outside: bool,
}

/// Stands in a path for the text or an attribute of a node.
const NO_MEMBER: usize = usize::MAX;

impl Reached {
    fn at(path: Vec<usize>, shared: usize) -> Self {
        Self {
            shared: shared.min(path.len()),
            path,
            is_outside: false,
        }
    }

    fn child(&self, index: usize) -> Self {
        Self::at([&self.path[..], &[index]].concat(), self.shared)
    }
}

struct Reads {
    body: &'static Table,
    /// With whether the value is read.
    found: HashSet<(Reached, bool)>,
    /// The leafrefs and defaults that were followed.
    followed: HashSet<(Reached, usize)>,
}

impl Reads {
    fn conditions(&mut self, own: &Reached, plan: &'static MemberPlan) {
        for condition in &plan.conditions {
            let context = match condition.on_parent {
                true => self.parent(own),
                false => Some(own.clone()),
            };
            if let Some(context) = context {
                self.program(&condition.program, &context, false);
            }
        }
    }

    fn program(&mut self, program: &Program, context: &Reached, reads_value: bool) -> Vec<Reached> {
        match program.term() {
            Ok(term) => self.term(term, std::slice::from_ref(context), context, reads_value),
            Err(_) => Vec::new(),
        }
    }

    /// Gives the nodes that `term` can select.
    fn term(
        &mut self,
        term: &Term,
        context: &[Reached],
        current: &Reached,
        reads_value: bool,
    ) -> Vec<Reached> {
        let mut operand = |term, reads_value| self.term(term, context, current, reads_value);
        let selected = match term {
            Term::Text(_) | Term::Number(_) => Vec::new(),
            Term::Negate(inner) | Term::Match(inner, _) => operand(inner, true),
            Term::Operation(first, rest) => {
                let operator = rest.first().map(|next| next.0);
                let reads_value = !matches!(
                    operator,
                    Some(Operator::And | Operator::Or | Operator::Union)
                );
                let all = [&**first]
                    .into_iter()
                    .chain(rest.iter().map(|next| &next.1));
                all.flat_map(|term| operand(term, reads_value)).collect()
            }
            Term::Call(function, arguments) => self.call(*function, arguments, context, current),
            Term::Path(start, segments) => {
                let mut nodes = self.start(start, context, current);
                for segment in segments {
                    for step in &segment.steps {
                        nodes = self.step(&nodes, step, current);
                    }
                    self.predicates(&segment.filters, &nodes, current);
                }
                nodes
            }
        };
        if term.yields() != Yields::Nodes {
            return Vec::new();
        }
        if reads_value {
            selected.iter().for_each(|node| self.read_value(node));
        }
        selected
    }

    fn call(
        &mut self,
        function: Function,
        arguments: &[Term],
        context: &[Reached],
        current: &Reached,
    ) -> Vec<Reached> {
        use Function as F;
        let reads_value = !matches!(
            function,
            F::Not
                | F::Boolean
                | F::Count
                | F::Name
                | F::LocalName
                | F::NamespaceUri
                | F::True
                | F::False
                | F::Last
                | F::Position
        );
        if arguments.is_empty() && reads_value {
            context.iter().for_each(|node| self.read_value(node));
        }
        let mut selected = Vec::new();
        for argument in arguments {
            selected.extend(self.term(argument, context, current, reads_value));
        }
        match function {
            F::Deref => selected
                .iter()
                .flat_map(|node| self.targets(node))
                .collect(),
            _ => Vec::new(),
        }
    }

    /// What `deref()` can give for the leaf at `node`.
    fn targets(&mut self, node: &Reached) -> Vec<Reached> {
        let Some((plan, ty)) = self
            .plan(node)
            .and_then(|plan| Some((plan, plan.member.leaf_type()?)))
        else {
            return Vec::new();
        };
        let mut targets = Vec::new();
        for (index, alternative) in ty.alternatives.iter().enumerate() {
            match plan.leafref(index) {
                Some(path) if self.followed.insert((node.clone(), index)) => {
                    targets.extend(self.program(path, node, true));
                    self.followed.remove(&(node.clone(), index));
                }
                None if matches!(alternative.builtin, Builtin::InstanceIdentifier) => {
                    self.read_anything();
                }
                _ => {}
            }
        }
        targets
    }

    fn start(&mut self, start: &PathStart, context: &[Reached], current: &Reached) -> Vec<Reached> {
        match start {
            PathStart::Root => vec![Reached {
                is_outside: self.body.def.placement.is_some(),
                ..Reached::at(Vec::new(), 0)
            }],
            PathStart::Context => context.to_vec(),
            PathStart::Current => vec![current.clone()],
            PathStart::Filter(filtered, predicates) => {
                let nodes = self.term(filtered, context, current, false);
                self.predicates(predicates, &nodes, current);
                nodes
            }
        }
    }

    fn predicates(&mut self, predicates: &[Term], context: &[Reached], current: &Reached) {
        for predicate in predicates {
            self.term(predicate, context, current, false);
        }
    }

    fn step(&mut self, from: &[Reached], step: &Step, current: &Reached) -> Vec<Reached> {
        let mut reached = HashSet::default();
        for node in from {
            let ancestors = std::iter::successors(self.parent(node), |node| self.parent(node));
            let found: Vec<_> = match step.axis {
                Axis::Itself => vec![node.clone()],
                Axis::Parent => ancestors.take(1).collect(),
                Axis::Ancestor => ancestors.collect(),
                Axis::AncestorOrSelf => ancestors.chain([node.clone()]).collect(),
                Axis::Child => self.children(node, &step.test),
                Axis::FollowingSibling | Axis::PrecedingSibling => match self.parent(node) {
                    Some(parent) => self.children(&parent, &step.test),
                    None => Vec::new(),
                },
                Axis::Attribute => {
                    self.found.insert((node.clone(), false));
                    vec![node.child(NO_MEMBER)]
                }
                Axis::Namespace => Vec::new(),
                _ => {
                    self.read_anything();
                    Vec::new()
                }
            };
            let is_named = |node: &Reached| match (&step.test, self.plan(node)) {
                (Test::Named { .. }, Some(plan)) => step
                    .test
                    .takes(plan.member.field.module.name, plan.member.field.name),
                _ => true,
            };
            reached.extend(found.into_iter().filter(is_named));
        }
        let reached = Vec::from_iter(reached);
        self.predicates(&step.predicates, &reached, current);
        reached
    }

    fn parent(&self, node: &Reached) -> Option<Reached> {
        match node.path.split_last() {
            Some((_, above)) => Some(Reached::at(above.to_vec(), node.shared)),
            None if node.is_outside || self.body.def.placement.is_none() => None,
            None => Some(Reached {
                is_outside: true,
                ..node.clone()
            }),
        }
    }

    fn children(&mut self, parent: &Reached, test: &Test) -> Vec<Reached> {
        let takes =
            |module: &Module, name| matches!(test, Test::Node) || test.takes(module.name, name);
        if parent.is_outside {
            let own = self.body.def.module.zip(self.body.def.placement);
            let own = own.filter(|(module, placement)| takes(module, placement.name));
            return Vec::from_iter(own.map(|_| Reached::at(Vec::new(), 0)));
        }
        let Some(table) = self.table(&parent.path) else {
            return vec![parent.child(NO_MEMBER)];
        };
        let labels = table.layout().labels.list.iter().enumerate();
        let named = labels.filter(|(_, label)| takes(label.module, label.name));
        let children: Vec<_> = named.map(|(index, _)| parent.child(index)).collect();
        for child in &children {
            self.found.insert((child.clone(), false));
            self.default_in_use(parent, table, child);
        }
        children
    }

    /// Whether a node is there by default depends on its own conditions, and on its choices.
    fn default_in_use(&mut self, parent: &Reached, table: &'static Table, child: &Reached) {
        let Some(plan) = self.plan(child).filter(|plan| plan.is_implied()) else {
            return;
        };
        if !self.followed.insert((child.clone(), NO_MEMBER)) {
            return;
        }
        self.conditions(child, plan);
        let choice = |member: &Member| member.route.first().map(|branch| branch.site);
        for (index, other) in table.layout().members.iter().enumerate() {
            if choice(other).is_some() && choice(other) == choice(plan.member) {
                self.read_value(&parent.child(index));
            }
        }
    }

    fn read_value(&mut self, node: &Reached) {
        self.found.insert((node.clone(), true));
    }

    fn read_anything(&mut self) {
        self.read_value(&Reached::at(Vec::new(), 0));
    }

    fn table(&self, path: &[usize]) -> Option<&'static Table> {
        let inner =
            |table: &'static Table, index: &usize| table.layout().members.get(*index)?.table();
        path.iter().try_fold(self.body, inner)
    }

    fn plan(&self, node: &Reached) -> Option<&'static MemberPlan> {
        let (index, above) = node.path.split_last()?;
        self.table(above)?.plan().members.get(*index)
    }
}
