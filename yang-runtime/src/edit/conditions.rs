//! Enforces the `when` conditions that the edits of a transaction can have turned false.
//!
//! A node that the edits gave data to is then an error (RFC 7950 section 8.3.2). Any other is
//! deleted (section 8.2), which is one more edit.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;

use super::apply::{settled, step};
use super::editor::{Given, Journal};
use super::{Change, ChangeKind};
use crate::model::path::{BoundStep, Instance, Locator, keys_of, position};
use crate::model::schema::Content;
use crate::model::tree::{Body, Node, Root};
use crate::validate::one_line;
use crate::xpath::{Tree, Verdict, Watchers, has_conditions};
use crate::{Error, ErrorKind, Result};

/// The path to a struct: the index of each member, with the position in it if it is a list. Only
/// whole members are deleted here, so positions stay as they are.
type Route = Vec<(usize, usize)>;

/// A member of the struct at the end of a route.
type Site = (Route, usize);

/// The routes to the parents of changed nodes, as far as those still exist, by schema node.
type Changed = BTreeMap<Vec<usize>, BTreeSet<Route>>;

/// Does nothing unless `journal` notes the nodes that got data.
pub(super) fn enforce_conditions(tree: &mut dyn Root, journal: &mut Journal) -> Result<()> {
    let (Some(given), Body::Node(body)) = (journal.given.take(), tree.root_body()) else {
        return Ok(());
    };
    let mut open = affected(body, &changed_by(body, &journal.undo, tree));
    let given = GivenNodes::new(body, &given, &mut open);
    loop {
        let Body::Node(body) = tree.root_body() else {
            return Ok(());
        };
        let (refused, stale): (Vec<_>, Vec<_>) =
            (failing(tree, body, open)?.into_iter()).partition(|(site, _)| given.holds(site));
        let locator = |site| locator_of(tree, body, site);
        if stale.is_empty() {
            return refused.first().map_or(Ok(()), |(site, condition)| {
                let reason = format!(
                    "it gets data although its `when` is false: {}",
                    one_line(condition)
                );
                let error = Error::new(ErrorKind::Constraint, reason).with_tag("unknown-element");
                Err(locator(site).under(error))
            });
        }
        // A condition may hold again once another node is gone, so those nodes go first.
        let sites = || stale.iter().map(|(site, _)| site);
        open = affected(body, &changed_at(sites()));
        let mut due: Vec<_> = sites().filter(|site| !open.contains(site)).collect();
        if due.is_empty() {
            due = sites().collect();
        }
        let removal = |site| Change::at(ChangeKind::Remove, locator(site), None);
        let removals: Vec<_> = due.into_iter().map(removal).collect();
        open.extend(refused.iter().map(|(site, _)| site.clone()));
        settled(tree, |tree, pending| {
            let mut removals = removals.iter();
            removals.try_for_each(|removal| step(removal, tree, pending, false, journal))
        })?;
    }
}

fn changed_by(body: &dyn Node, undo: &[Change], tree: &dyn Root) -> Changed {
    let mut changed = Changed::new();
    for place in undo
        .iter()
        .filter_map(|change| change.locator_in(tree.root_table()))
        // No condition outside a mount point can read what is mounted.
        .filter(|place| !place.is_mounted())
    {
        let indexes = place.steps.iter().map(|step| step.index).collect();
        let above = place.steps.split_last().map_or(&[][..], |(_, above)| above);
        let (mut route, parent) = follow(body, above);
        // The annotations of a struct are read from the struct itself.
        if let (Some(parent), Some(last)) = (
            parent,
            place
                .steps
                .last()
                .filter(|last| last.member.table().is_some()),
        ) {
            route.extend(follow(parent, std::slice::from_ref(last)).0);
        }
        changed.entry(indexes).or_default().insert(route);
    }
    changed
}

fn changed_at<'s>(sites: impl Iterator<Item = &'s Site>) -> Changed {
    let mut changed = Changed::new();
    for (route, index) in sites {
        let indexes = route.iter().map(|step| step.0).chain([*index]).collect();
        changed.entry(indexes).or_default().insert(route.clone());
    }
    changed
}

/// The members in the tree whose conditions read a changed node.
fn affected(body: &dyn Node, changed: &Changed) -> BTreeSet<Site> {
    let (mut sites, mut seen) = (BTreeSet::new(), HashSet::default());
    for watchers in Watchers::in_tree(body) {
        for (indexes, routes) in changed {
            for watcher in watchers.affected_by(indexes) {
                for shared in routes
                    .iter()
                    .filter_map(|route| route.get(..watcher.shared))
                {
                    if seen.insert((&watcher.owner, shared))
                        && let Some(node) = struct_at(body, shared)
                    {
                        let below = &watcher.owner[shared.len()..];
                        add_instances(node, &mut shared.to_vec(), below, &mut sites);
                    }
                }
            }
        }
    }
    sites
}

/// Adds each instance of the schema node that `indexes` lead to from `node`, which is at `route`.
fn add_instances(
    node: &dyn Node,
    route: &mut Route,
    indexes: &[usize],
    sites: &mut BTreeSet<Site>,
) {
    let Some((&index, rest)) = indexes.split_first() else {
        return;
    };
    if rest.is_empty() {
        if node.table().layout().members[index].content(node).is_some() {
            sites.insert((route.clone(), index));
        }
        return;
    }
    for_each_struct(node, index, route, &mut |inner, route| {
        add_instances(inner, route, rest, sites)
    });
}

/// Adds each member with conditions inside `node`, which is at `route`.
fn add_all_below(node: &dyn Node, route: &mut Route, sites: &mut BTreeSet<Site>) {
    for (index, member) in node.table().layout().members.iter().enumerate() {
        if has_conditions(member) {
            add_instances(node, route, &[index], sites);
        }
        if member.table().is_some() {
            for_each_struct(node, index, route, &mut |inner, route| {
                add_all_below(inner, route, sites)
            });
        }
    }
}

fn for_each_struct(
    node: &dyn Node,
    index: usize,
    route: &mut Route,
    visit: &mut dyn FnMut(&dyn Node, &mut Route),
) {
    for (position, inner) in (0..).map_while(|at| Some((at, child_at(node, (index, at))?))) {
        route.push((index, position));
        visit(inner, route);
        route.pop();
    }
}

fn child_at(node: &dyn Node, (index, position): (usize, usize)) -> Option<&dyn Node> {
    match node.table().layout().members[index].content(node)? {
        Content::Container(inner) if position == 0 => Some(inner),
        Content::List(entries) if position < entries.len() => Some(entries.entry(position)),
        _ => None,
    }
}

fn struct_at<'n>(body: &'n dyn Node, route: &[(usize, usize)]) -> Option<&'n dyn Node> {
    route
        .iter()
        .try_fold(body, |node, step| child_at(node, *step))
}

/// The route for as many of `steps` as lead to a struct, and the last one if all do.
fn follow<'n>(mut node: &'n dyn Node, steps: &[BoundStep]) -> (Route, Option<&'n dyn Node>) {
    let mut route = Route::new();
    for step in steps {
        let at = match step.member.repeats() {
            true => position(node, step),
            false => Some(0),
        };
        let Some((at, inner)) = at.and_then(|at| Some((at, child_at(node, (step.index, at))?)))
        else {
            return (route, None);
        };
        route.push((step.index, at));
        node = inner;
    }
    (route, Some(node))
}

fn locator_of(tree: &dyn Root, body: &dyn Node, (route, index): &Site) -> Locator {
    let (mut locator, mut node) = (Locator::top(tree.root_table(), Some(body.table())), body);
    for &(index, at) in route {
        let step = BoundStep::whole(node.table(), index);
        node = child_at(node, (index, at)).expect("a failing member is in the tree");
        locator.steps.push(match step.member.repeats() {
            true => step.with(keys_of(node).unwrap_or(Instance::Position(at))),
            false => step,
        });
    }
    locator.steps.push(BoundStep::whole(node.table(), *index));
    locator
}

/// The nodes that the edits gave data to.
#[derive(Default)]
struct GivenNodes {
    /// Each of them as a member, and the members around it.
    sites: HashSet<Site>,
    /// The structs that were given whole.
    structs: HashSet<Route>,
}

impl GivenNodes {
    /// Also adds the conditions of all new data to `open`.
    fn new(body: &dyn Node, given: &[(Locator, Given)], open: &mut BTreeSet<Site>) -> Self {
        let mut nodes = Self::default();
        for (place, extent) in given.iter().filter(|(place, _)| !place.is_mounted()) {
            let Some((last, above)) = place.steps.split_last() else {
                nodes.add_struct(body, &mut Route::new(), open);
                continue;
            };
            let (mut route, Some(parent)) = follow(body, above) else {
                continue;
            };
            if last.member.content(parent).is_none() {
                continue;
            }
            nodes.add_site(&route, last.index);
            if *extent == Given::Itself {
                continue;
            }
            if has_conditions(last.member) {
                open.insert((route.clone(), last.index));
            }
            let mut add =
                |inner: &dyn Node, route: &mut Route| nodes.add_struct(inner, route, open);
            match (&last.instance, last.member.table()) {
                (_, None) => {}
                (Instance::Whole, _) => for_each_struct(parent, last.index, &mut route, &mut add),
                _ => {
                    if let (own, Some(entry)) = follow(parent, std::slice::from_ref(last)) {
                        add(entry, &mut [route, own].concat());
                    }
                }
            }
        }
        nodes
    }

    fn add_site(&mut self, mut route: &[(usize, usize)], mut index: usize) {
        while self.sites.insert((route.to_vec(), index))
            && let Some((last, above)) = route.split_last()
        {
            (route, index) = (above, last.0);
        }
    }

    fn add_struct(&mut self, node: &dyn Node, route: &mut Route, open: &mut BTreeSet<Site>) {
        if self.structs.insert(route.clone()) {
            add_all_below(node, route, open);
        }
    }

    fn holds(&self, site: &Site) -> bool {
        let mut lengths = 0..=site.0.len();
        self.sites.contains(site) || lengths.any(|length| self.structs.contains(&site.0[..length]))
    }
}

/// Those of `sites` that are in the tree although a condition is false, each with that condition.
fn failing(
    document: &dyn Root,
    body: &dyn Node,
    sites: BTreeSet<Site>,
) -> Result<Vec<(Site, &'static str)>> {
    let mut failing = Vec::new();
    if sites.is_empty() {
        return Ok(failing);
    }
    let (mut tree, top) = Tree::around(document, None)?;
    for site in sites {
        let Some(parent) = struct_at(body, &site.0) else {
            continue;
        };
        let plan = &parent.table().plan().members[site.1];
        if plan.member.content(parent).is_none() {
            continue;
        }
        let verdict = tree.conditions_at(top, &site.0, plan);
        let at_site = |error| locator_of(document, body, &site).under(error);
        if let Verdict::False(condition) = verdict.map_err(at_site)? {
            failing.push((site, condition));
        }
    }
    Ok(failing)
}
