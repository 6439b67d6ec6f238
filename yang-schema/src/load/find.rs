//! Finds the file that holds a module or submodule.

use yang_syntax::Order;

use super::Loader;
use super::index::CandidateId;
use super::outline::Outline;
use crate::reading::Reading;
use crate::schema::{Span, Text};

impl Loader<'_, '_> {
    /// The file for a module or submodule. If there is none, that is reported at `asked_at`.
    pub(super) fn find(
        &mut self,
        kind: &str,
        name: &str,
        revision: Option<&str>,
        asked_at: Option<Span>,
    ) -> Option<CandidateId> {
        let usual = self.usual(name);
        let found = match revision {
            None => usual,
            Some(wanted) => self.with_revision(name, wanted, usual),
        };
        let holds_another = |loader: &mut Self, id| {
            let header = loader.files.header(id, loader.report)?;
            (*header.name != *name).then(|| header.name.clone())
        };
        let message = match found.map(|id| (id, holds_another(self, id))) {
            Some((id, None)) => return Some(id),
            Some((id, Some(held))) => {
                format!(
                    "`{}` holds `{held}`, not `{name}`",
                    self.files.index.candidates[id].path.display()
                )
            }
            None => {
                let at = revision.map_or(String::new(), |revision| format!("@{revision}"));
                format!("cannot find {kind} `{name}{at}`")
            }
        };
        // A module that the settings name must be there as it is named.
        let (stand_in, reading) = match self.files.search_contents(name, revision) {
            Some(id) => (Some(id), Some(Reading::OtherFile)),
            None if asked_at.is_none() => (None, None),
            None => match usual.filter(|&id| holds_another(self, id).is_none()) {
                Some(id) => (Some(id), Some(Reading::OtherRevision)),
                None => (None, Some(Reading::DependentsLeftOut)),
            },
        };
        let revisions = revision.and_then(|_| self.revisions_found(name));
        let fault = self.report.fault(asked_at, message, reading);
        self.files.index.explain_missing(name, fault);
        if let Some(revisions) = revisions {
            fault.help(revisions);
        }
        stand_in
    }

    /// The file for a name without a revision: the one that the settings name, or else the one that
    /// the device has, or else the newest.
    pub(super) fn usual(&mut self, name: &str) -> Option<CandidateId> {
        if let Some(&id) = self.named.get(name) {
            return Some(id);
        }
        let newest = self.newest(name);
        let Some(listed) = self.listed_revisions.get(name).cloned() else {
            return newest;
        };
        let found = match &listed {
            Some(revision) => self.with_revision(name, revision, newest),
            None => newest,
        };
        // The list says what a file holds, so the file's name does not matter.
        let holds_it = |&id: &CandidateId| {
            self.files
                .header(id, self.report)
                .is_none_or(|header| *header.name == *name)
        };
        let found = found
            .filter(holds_it)
            .or_else(|| self.files.search_contents(name, listed.as_deref()));
        if let (None, Some(_), Some(revision)) = (found, newest, listed) {
            self.missing_revisions.insert(name.into(), revision);
        }
        found.or(newest)
    }

    /// Reports a module or submodule that is loaded in another revision than the device has.
    pub(super) fn check_listed_revision(&mut self, name: &str) {
        if let Some(revision) = self.missing_revisions.remove(name) {
            let revisions = self.revisions_found(name);
            let message = format!("cannot find `{name}@{revision}`, which the device's list names");
            let fault = self.report.fault(None, message, Reading::OtherRevision);
            if let Some(revisions) = revisions {
                fault.help(revisions);
            }
        }
    }

    /// The first file of this name that has the revision, or that cannot be parsed.
    fn with_revision(
        &mut self,
        name: &str,
        wanted: &str,
        usual: Option<CandidateId>,
    ) -> Option<CandidateId> {
        let mut ids: Vec<_> = usual
            .into_iter()
            .chain(self.files.index.named(name))
            .collect();
        // A file's name is only a hint, so those that state another revision come last.
        ids.order_by(|&id| {
            let stated = self.files.index.candidates[id].revision.as_deref();
            stated.is_some_and(|stated| stated != wanted)
        });
        ids.into_iter().find(|&id| {
            (self.files.header(id, self.report))
                .is_none_or(|header| header.revision.as_deref() == Some(wanted))
        })
    }

    fn revisions_found(&mut self, name: &str) -> Option<String> {
        let ids = self
            .files
            .index
            .named(name)
            .into_iter()
            .chain(self.named.get(name).copied());
        let mut revisions: Vec<Text> = ids
            .filter_map(|id| {
                Some(
                    self.files
                        .header(id, self.report)?
                        .revision
                        .clone()
                        .unwrap_or("none".into()),
                )
            })
            .collect();
        revisions.order();
        revisions.dedup();
        (!revisions.is_empty())
            .then(|| format!("the revisions found are: {}", revisions.join(", ")))
    }

    /// The newest revision in the first place that has any.
    fn newest(&mut self, name: &str) -> Option<CandidateId> {
        let mut ids = self.files.index.named(name);
        let best = self.files.index.candidates[*ids.first()?].rank;
        ids.retain(|&id| self.files.index.candidates[id].rank == best);
        ids.into_iter().rev().max_by_key(|&id| {
            match self.files.index.candidates[id].revision.as_deref() {
                Some(stated) => Some(Text::from(stated)),
                None => self.files.header(id, self.report)?.revision.clone(),
            }
        })
    }

    /// The outline of a module, with those of its submodules merged in.
    pub(super) fn outline(&mut self, id: CandidateId) -> Option<Outline> {
        let mut outline = Outline::clone(&*self.files.outline(id)?);
        let mut seen = foldhash::HashSet::default();
        while let Some((name, revision)) = outline.includes.pop() {
            let usual = self.usual(&name);
            let found = revision
                .and_then(|wanted| self.with_revision(&name, &wanted, usual))
                .or(usual);
            if let Some(submodule) = found
                .filter(|&id| seen.insert(id))
                .and_then(|id| self.files.outline(id))
            {
                outline.include(&submodule);
            }
        }
        Some(outline)
    }
}
