//! Location paths and their predicates.

use std::rc::Rc;
use std::sync::atomic::Ordering;

use yang_syntax::xpath::Axis;

use super::nodes::{Found, Ids, Nodes};
use super::term::{PathStart, Segment, Step, Term, Yields};
use super::{Env, Focus, Id, ROOT, Tree};
use crate::Result;

/// A segment's result is kept if it took more work than this.
const WORTH_SHARING: u64 = 24;

/// How much of a path's result is needed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    All,
    /// Only whether it is empty.
    Any,
}

impl Tree<'_> {
    pub(super) fn path(
        &mut self,
        env: &Env,
        focus: Focus,
        origin: &PathStart,
        segments: &[Segment],
        need: Need,
    ) -> Result<Nodes> {
        let start = match origin {
            PathStart::Root => {
                self.uncertain |= self.is_excerpt;
                ROOT
            }
            PathStart::Context => focus.node,
            PathStart::Current => env.current,
            PathStart::Filter(term, predicates) => {
                let start = self.filtered(env, focus, term, predicates)?;
                return self.segments(env, start, segments, need);
            }
        };
        // For as long as each step leads to one node, there is no set to keep.
        let (mut at, mut rest) = (start, segments);
        'segments: while let [segment, later @ ..] = rest
            && segment.filters.is_empty()
            && !segment.was_kept.load(Ordering::Relaxed)
        {
            let mut reached = at;
            for step in &segment.steps {
                match self
                    .plain_step(env, reached, step)?
                    .filter(|_| step.predicates.is_empty())
                {
                    Some(none) if none.is_empty() => return Ok(Nodes::Own(Ids::new())),
                    Some(one) if one.len() == 1 => reached = one.start,
                    _ => break 'segments,
                }
            }
            (at, rest) = (reached, later);
        }
        match rest {
            [] => Ok(Nodes::one(at)),
            _ => self.segments(env, Nodes::one(at), rest, need),
        }
    }

    fn filtered(
        &mut self,
        env: &Env,
        focus: Focus,
        term: &Term,
        predicates: &[Term],
    ) -> Result<Nodes> {
        let nodes = self.nodes(env, focus, term)?;
        if predicates.is_empty() {
            return Ok(nodes);
        }
        let mut ids = Ids::from_slice(&nodes);
        self.apply_predicates(env, predicates, &mut ids, 0)?;
        Ok(Nodes::Own(ids))
    }

    #[inline(never)]
    fn segments(
        &mut self,
        env: &Env,
        mut nodes: Nodes,
        segments: &[Segment],
        need: Need,
    ) -> Result<Nodes> {
        for (index, segment) in segments.iter().enumerate() {
            let need = if index + 1 == segments.len() {
                need
            } else {
                Need::All
            };
            nodes = match *nodes {
                [] => break,
                [only] => self.segment(env, segment, only, need)?,
                _ => {
                    let mut ids = Ids::new();
                    for &from in nodes.iter() {
                        let found = self.segment(env, segment, from, need)?;
                        self.spend(found.len())?;
                        ids.extend_from_slice(&found);
                        if need == Need::Any && !ids.is_empty() {
                            break;
                        }
                        self.bound(&mut ids);
                    }
                    Nodes::Own(self.in_document_order(ids))
                }
            };
        }
        Ok(nodes)
    }

    fn segment(&mut self, env: &Env, segment: &Segment, from: Id, need: Need) -> Result<Nodes> {
        let mut candidates = if self.lone.is_some()
            && let Some(found) = self.by_keys(env, segment, from)?
        {
            Nodes::Own(found)
        } else if segment.shared {
            self.shared_steps(env, segment, from)?
        } else {
            Nodes::Own(self.steps(env, &segment.steps, from)?)
        };
        if segment.filters.is_empty() {
            return Ok(candidates);
        }
        if let Nodes::Shared(found) = &candidates
            && let Some(fewer) = self.look_up(env, found, &segment.filters)?
        {
            candidates = fewer;
        }
        let mut kept = Ids::new();
        'candidates: for &id in candidates.iter() {
            for filter in &segment.filters {
                if !self.boolean(env, Focus::on(id), filter)? {
                    continue 'candidates;
                }
            }
            kept.push(id);
            if need == Need::Any {
                break;
            }
        }
        Ok(Nodes::Own(kept))
    }

    fn shared_steps(&mut self, env: &Env, segment: &Segment, from: Id) -> Result<Nodes> {
        let key = (std::ptr::from_ref(segment).addr(), from, env.sees_state);
        if segment.was_kept.load(Ordering::Relaxed)
            && let Some(found) = self.found.get(&key)
        {
            self.uncertain |= found.uncertain;
            return Ok(Nodes::Shared(Rc::clone(found)));
        }
        let work_before = self.work;
        let (ids, seen) = self.watched(|tree| tree.steps(env, &segment.steps, from));
        let ids = ids?;
        if seen.met_hidden || self.work - work_before <= WORTH_SHARING {
            return Ok(Nodes::Own(ids));
        }
        let found = Rc::new(Found {
            ids,
            uncertain: seen.uncertain,
            ..Found::default()
        });
        self.found.insert(key, Rc::clone(&found));
        self.kept_results += 1;
        if !segment.was_kept.load(Ordering::Relaxed) {
            segment.was_kept.store(true, Ordering::Relaxed);
        }
        Ok(Nodes::Shared(found))
    }

    pub(super) fn steps(&mut self, env: &Env, steps: &[Step], from: Id) -> Result<Ids> {
        let mut ids = Ids::from_buf_and_len([from; 4], 1);
        for step in steps {
            let mut next = Ids::new();
            for &from in &ids {
                let start = next.len();
                match self.plain_step(env, from, step)? {
                    Some(reached) if reached.len() == 1 => next.push(reached.start),
                    Some(reached) => next.extend(reached),
                    None => self.axis(env, from, step.axis, &step.test, &mut next)?,
                }
                self.apply_predicates(env, &step.predicates, &mut next, start)?;
                self.bound(&mut next);
            }
            let is_ordered = next.len() < 2 || (ids.len() == 1 && step.axis == Axis::Child);
            ids = if is_ordered {
                next
            } else {
                self.in_document_order(next)
            };
        }
        Ok(ids)
    }

    /// Narrows `ids[start..]`, whose order gives the positions.
    fn apply_predicates(
        &mut self,
        env: &Env,
        predicates: &[Term],
        ids: &mut Ids,
        start: usize,
    ) -> Result<()> {
        for predicate in predicates {
            let size = ids.len() - start;
            let mut kept = start;
            for position in 1..=size {
                let focus = Focus {
                    node: ids[start + position - 1],
                    position,
                    size,
                };
                let passes = match predicate.yields() {
                    Yields::Number => self.number(env, focus, predicate)? == position as f64,
                    _ => self.boolean(env, focus, predicate)?,
                };
                if passes {
                    ids[kept] = focus.node;
                    kept += 1;
                }
            }
            ids.truncate(kept);
        }
        Ok(())
    }

    /// Drops repeats before they take more memory than the tree.
    pub(super) fn bound(&self, ids: &mut Ids) {
        if ids.len() > 2 * self.items.len() {
            ids.sort_unstable();
            ids.dedup();
        }
    }

    pub(super) fn in_document_order(&self, mut ids: Ids) -> Ids {
        ids.sort_by(|&a, &b| self.document_order(a, b));
        ids.dedup();
        ids
    }
}
