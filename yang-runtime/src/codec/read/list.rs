//! Reads lists and leaf-lists.

use super::key::Child;
use super::node::Site;
use super::{At, Reader};
use crate::codec::{Extent, Source};
use crate::model::schema::{Shape, Table};
use crate::model::tree::{Admission, ListOf, Mut, Node, RawNode, Ref, entry_step, push_predicate};
use crate::model::value::LeafType;
use crate::{Error, ErrorKind, Result, WarningKind};

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    /// Reads an array, or in XML one element.
    #[inline(never)]
    pub(super) fn items(&mut self, node: &mut dyn Node, site: &Site<'_, 'j>) -> Result<()> {
        let mark = self.source.mark();
        let Some(mut items) = self.source.open_items()? else {
            return self.item_without_array(node, site, &Self::below_member(site), mark);
        };
        if matches!(site.member.shape, Shape::List(_)) {
            return self.entries(node, site, items);
        }
        let label = site.label();
        while self.source.next_item(&mut items)? || self.source.repeated_key(&items, label) {
            if !self.direct_value(node, site.member, label) {
                self.other_value(node, site)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn entries(
        &mut self,
        node: &mut dyn Node,
        site: &Site<'_, 'j>,
        mut items: S::Open,
    ) -> Result<()> {
        let (label, at) = (site.label(), Self::below_member(site));
        // A lenient read keeps a repeated entry raw, so it must know of it at once.
        let mut admission = Admission::new(!self.options.lenient);
        let outcome = loop {
            match self.source.next_item(&mut items) {
                Ok(has_next) if has_next || self.source.repeated_key(&items, label) => {}
                end => break end.map(drop),
            }
            if let Err(error) = self.item_or_raw(node, site, &mut admission, &at) {
                break Err(error);
            }
        };
        if admission.has_deferred() {
            refuse_late_repeat(node, site, admission)?;
        }
        outcome
    }

    #[inline(never)]
    fn other_value(&mut self, node: &mut dyn Node, site: &Site<'_, 'j>) -> Result<()> {
        self.item_or_raw(node, site, &mut Admission::new(false), site.parent)
    }

    /// Appends one entry or value. A lenient read keeps a faulty one raw.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item_or_raw(
        &mut self,
        node: &mut dyn Node,
        site: &Site<'_, 'j>,
        admission: &mut Admission,
        at: &At<'j>,
    ) -> Result<()> {
        let (mark, warned) = (self.source.mark(), self.warnings.len());
        if let Err(error) = self.item(node, site, admission, at) {
            self.keep_child(node, site, mark, error, true)?;
            // The entry is written back with its list, so their case counts as chosen.
            site.member.select(node);
        }
        self.place_warnings(warned, mark);
        Ok(())
    }

    #[cold]
    fn item_without_array(
        &mut self,
        node: &mut dyn Node,
        site: &Site<'_, 'j>,
        at: &At<'j>,
        mark: S::Mark,
    ) -> Result<()> {
        let reason = format!(
            "expected an array, found {}",
            self.source.token()?.describe()
        );
        let error = Error::new(ErrorKind::Shape, reason).under(&site.step());
        self.source.rewind(mark);
        let warned = self.warnings.len();
        match self
            .options
            .lenient
            .then(|| self.item(node, site, &mut Admission::new(false), at))
        {
            Some(Ok(())) => {
                self.tolerate(WarningKind::WrongShape, error)?;
                self.place_warnings(warned, mark);
                Ok(())
            }
            Some(Err(fatal)) if fatal.is_fatal() => Err(fatal),
            _ => self.keep_child(node, site, mark, error, false),
        }
    }

    /// Appends one entry or value. After an error, `node` and the warnings are as they were.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item(
        &mut self,
        node: &mut dyn Node,
        site: &Site<'_, 'j>,
        admission: &mut Admission,
        at: &At<'j>,
    ) -> Result<()> {
        let warned = self.warnings.len();
        let outcome = match &site.member.shape {
            Shape::List(of) => self.entry(node, site, of, admission, at),
            Shape::LeafList(ty) => self.leaf_list_value(node, site, ty),
            _ => unreachable!("only lists and leaf-lists have items"),
        };
        if outcome.is_err() {
            self.retract_warnings(warned, String::new);
            if site.member.content(node).is_none() {
                site.member.remove(node);
            }
        }
        outcome
    }

    #[inline(never)]
    fn leaf_list_value(
        &mut self,
        node: &mut dyn Node,
        site: &Site<'_, 'j>,
        ty: &LeafType,
    ) -> Result<()> {
        let (member, warned) = (site.member, self.warnings.len());
        let outcome = self.attribute_annotations(false).and_then(|annotations| {
            self.value(ty, Some(member.field.module), |scalar| {
                member.put(node, scalar)
            })?;
            if let (false, Some(Ref::LeafList(values))) = (annotations.is_empty(), member.get(node))
            {
                let last = values.len() - 1;
                Self::annotate(node, site, last, annotations);
            }
            Ok(())
        });
        self.prefix_warnings(warned, || site.step());
        outcome.map_err(|error| error.under(&site.step()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry(
        &mut self,
        node: &mut dyn Node,
        site: &Site<'_, 'j>,
        of: &ListOf,
        admission: &mut Admission,
        at: &At<'j>,
    ) -> Result<()> {
        let Mut::List(entries) = site.member.select(node) else {
            unreachable!("a list's field holds entries");
        };
        let (mark, warned, index) = (self.source.mark(), self.warnings.len(), entries.len());
        let layout = site.member.inner_layout();
        let outcome = self.node_of(layout, entries.push_blank(of), &layout.labels, at, None);
        let offset = self.source.offset_of(mark);
        let (error, step) = match outcome {
            Ok(()) if admission.admit(entries, index, layout.keys(), offset) => {
                self.prefix_warnings(warned, || {
                    entry_step(site.label(), entries.entry(index), index)
                });
                return Ok(());
            }
            Ok(()) => (
                repeated_keys(),
                Some(entry_step(site.label(), entries.entry(index), index)),
            ),
            Err(error) => (error, None),
        };
        entries.truncate(index);
        Err(self.entry_fault(error, step, (mark, warned), node, site, at))
    }

    /// Puts the step of the marked entry, which `node` did not take, in front of its faults.
    #[cold]
    fn entry_fault(
        &mut self,
        error: Error,
        step: Option<String>,
        (mark, warned): (S::Mark, usize),
        node: &dyn Node,
        site: &Site<'_, 'j>,
        at: &At<'j>,
    ) -> Error {
        let known = self.warnings.len();
        let by_keys = || Some(site.step() + &self.key_predicates(mark, site.member.table()?, at)?);
        let step = step.or_else(by_keys).unwrap_or_else(|| {
            let taken = match site.member.get(node) {
                Some(Ref::List(entries)) => entries.len(),
                _ => 0,
            };
            format!("{}[{}]", site.step(), taken + kept_entries(node, site) + 1)
        });
        self.warnings.truncate(known);
        self.prefix_warnings(warned, || step.clone());
        error.under(&step)
    }

    /// Reads the keys of the marked entry alone, as they may come after its fault.
    #[cold]
    pub(super) fn key_predicates(
        &mut self,
        mark: S::Mark,
        table: &'static Table,
        at: &At<'j>,
    ) -> Option<String> {
        let layout = table.layout();
        let mut predicates = vec![String::new(); layout.key_count];
        self.source.rewind(mark);
        let mut open = self.source.open_node(&layout.labels).ok()?;
        while predicates.iter().any(String::is_empty) {
            match self
                .next_child(&mut open, &layout.labels, &layout.members, 0, at)
                .ok()?
            {
                Child::Known(index, _) if index < layout.key_count => {
                    let (key, predicate) = (&layout.members[index], &mut predicates[index]);
                    self.value(key.leaf_type()?, Some(key.field.module), |scalar| {
                        predicate.clear();
                        push_predicate(predicate, key.field.name, &scalar.value);
                    })
                    .ok()?;
                }
                Child::End => return None,
                _ => drop(
                    self.source
                        .capture(Extent::Content, self.depth_left(at))
                        .ok()?,
                ),
            }
        }
        Some(predicates.concat()).filter(|all| !all.is_empty())
    }
}

/// Ends the check of a long list's keys. A repeat comes before any fault that ended the list.
#[inline(never)]
pub(super) fn refuse_late_repeat(
    node: &mut dyn Node,
    site: &Site<'_, '_>,
    admission: Admission,
) -> Result<()> {
    let Mut::List(entries) = site.member.select(node) else {
        unreachable!("a list's field holds entries");
    };
    admission
        .late_repeat(entries)
        .map_or(Ok(()), |(index, offset)| {
            let step = entry_step(site.label(), entries.entry(index), index);
            Err(repeated_keys().under(&step).at(offset))
        })
}

pub(super) fn repeated_keys() -> Error {
    Error::new(ErrorKind::Duplicate, "another entry has the same keys")
}

/// How many entries of the list at `site` a lenient read has kept raw.
fn kept_entries(node: &dyn Node, site: &Site<'_, '_>) -> usize {
    // To count all of a long run for each one of it would take quadratic time.
    const COUNTED: usize = 256;
    let (raw, name) = (node.extra().nodes(), site.name());
    let is_own = |kept: &&RawNode| kept.is_entry && kept.name == name;
    match raw.iter().rev().take(COUNTED).filter(is_own).count() {
        COUNTED => raw.len(),
        count => count,
    }
}
