//! Which `when` conditions a change of a node can affect, worked out from the schema alone.
//!
//! A node of the schema is named by the index of each member on the way to it from the struct of
//! the document.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use yang_syntax::xpath::{Axis, Function, Operator};

use super::term::{PathStart, Step, Term, Test, Yields};
use super::{MemberPlan, Program};
use crate::model::schema::{Builtin, Member, Module, Table};

/// The conditions at and below one top-level node, by the nodes that they read.
#[derive(Default)]
pub(crate) struct Watchers(HashMap<Vec<usize>, Vec<Watcher>>);

/// The conditions of one node, as readers of another.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Watcher {
    /// The node that has the conditions.
    pub(crate) owner: Arc<[usize]>,
    /// How many steps an instance of the owner shares with each node that it reads.
    pub(crate) shared: usize,
    /// It reads the value, and so all that is below, not only whether the node exists.
    reads_value: bool,
}

impl Watchers {
    /// Those of the member at `index` of `body`, which is the struct of a document.
    pub(crate) fn of(body: &'static Table, index: usize) -> &'static Self {
        body.plan().members[index].watchers.get_or_init(|| {
            let mut watchers = Box::<Self>::default();
            watchers.collect(&mut vec![body], &mut vec![index]);
            watchers
        })
    }

    /// Those that a change of the node at `changed` can affect.
    pub(crate) fn affected_by<'w>(
        &'w self,
        changed: &[usize],
    ) -> impl Iterator<Item = &'w Watcher> {
        let lengths = (0..=changed.len()).filter(|_| !self.0.is_empty());
        lengths.flat_map(move |length| {
            let watchers = self.0.get(&changed[..length]).into_iter().flatten();
            watchers.filter(move |watcher| watcher.reads_value || length == changed.len())
        })
    }

    /// Adds the conditions at and below `path`. `tables` has the parent of each of its steps.
    fn collect(&mut self, tables: &mut Vec<&'static Table>, path: &mut Vec<usize>) {
        let depth = path.len() - 1;
        let (parent, index) = (tables[depth], path[depth]);
        let member = &parent.layout().members[index];
        if has_conditions(member) {
            self.add(tables[0], path, &parent.plan().members[index]);
        }
        // A hand-written struct can hold itself, which no schema can.
        let is_new = |inner: &&Table| !tables.iter().any(|outer| std::ptr::eq(*outer, *inner));
        if let Some(inner) = member.table().filter(is_new) {
            tables.push(inner);
            for index in 0..inner.layout().members.len() {
                path.push(index);
                self.collect(tables, path);
                path.pop();
            }
            tables.pop();
        }
    }

    fn add(&mut self, body: &'static Table, path: &[usize], plan: &'static MemberPlan) {
        let depth = path.len() - 1;
        let mut reader = Reads {
            body,
            found: HashSet::default(),
            followed: HashSet::default(),
        };
        reader.conditions(&Reached::at(path.to_vec(), depth), plan);
        let owner: Arc<[usize]> = path.into();
        for (Reached { path, shared, .. }, reads_value) in reader.found {
            // A condition does not see the node that it decides on.
            if shared == depth && path.starts_with(&owner) {
                continue;
            }
            self.0.entry(path).or_default().push(Watcher {
                owner: owner.clone(),
                shared,
                reads_value,
            });
        }
    }
}

/// Whether it, or a choice or case around it, has a `when`.
pub(crate) fn has_conditions(member: &Member) -> bool {
    let mut route = member.route.iter();
    !member.field.rules.when.is_empty()
        || route.any(|branch| !branch.case.when.is_empty() || !branch.choice.rules.when.is_empty())
}

/// Where a path has come to in the schema.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Reached {
    path: Vec<usize>,
    /// The depth of the highest node on the way here.
    shared: usize,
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

/// Follows expressions through the schema, and notes each node that they may read.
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
