//! The terms of a subscription that capabilities bear on.

use yang_runtime::{AnyData, Document, XPath};

use super::limits::short_name;
use crate::ietf_yang_push::ChangeType;
use crate::push::by_name::ByName;
use crate::push::filter_spec::FilterSpec;
use crate::push::size;

/// A datastore subscription to [`check`](super::Capabilities::check). Times are in centiseconds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Proposal {
    pub(super) datastore: String,
    /// `None` selects everything.
    pub(super) filter: Option<FilterSpec>,
    pub(super) trigger: Trigger,
    pub(super) excluded: Vec<ChangeType>,
    pub(super) sync_on_start: bool,
    pub(super) objects: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trigger {
    Periodic { period: u32 },
    OnChange { dampening: u32 },
}

impl Proposal {
    /// A periodic subscription to all of `datastore`.
    pub fn periodic(datastore: &str, period: u32) -> Self {
        Self::new(datastore, Trigger::Periodic { period })
    }

    /// An on-change subscription to all of `datastore`, which starts with a full copy.
    pub fn on_change(datastore: &str, dampening: u32) -> Self {
        Self::new(datastore, Trigger::OnChange { dampening })
    }

    /// The terms in the input of `establish-subscription` or `modify-subscription`, of any set.
    /// `None` if it names no datastore or no trigger.
    ///
    /// It cannot see a filter that is given by reference: set that afterwards.
    pub fn from_request(request: &impl Document) -> Option<Self> {
        let request = request.view();
        let datastore = request.text("datastore")?;
        let mut proposal = match request.get("periodic") {
            Some(periodic) => Self::periodic(&datastore, periodic.number("period")?),
            None => {
                let terms = request.get("on-change")?;
                Self::on_change(&datastore, terms.number("dampening-period").unwrap_or(0))
                    .excluding(change_types(&terms.texts("excluded-change")))
                    .sync_on_start(terms.boolean("sync-on-start").unwrap_or(true))
            }
        };
        if let Some(filter) = request.xpath("datastore-xpath-filter") {
            proposal = proposal.xpath(filter);
        } else if let Some(filter) = request.anydata("datastore-subtree-filter") {
            proposal = proposal.subtree(filter.clone());
        }
        Some(proposal)
    }

    /// Selects by XPath.
    pub fn xpath(mut self, filter: XPath) -> Self {
        self.filter = Some(FilterSpec::XPath(filter));
        self
    }

    /// Selects by a subtree filter.
    pub fn subtree(mut self, filter: AnyData) -> Self {
        self.filter = Some(FilterSpec::Subtree(filter));
        self
    }

    /// Sets the kinds of change that an on-change subscription leaves out.
    pub fn excluding(mut self, changes: impl IntoIterator<Item = ChangeType>) -> Self {
        self.excluded = changes.into_iter().collect();
        self
    }

    /// Sets whether an on-change subscription starts with a full copy.
    pub fn sync_on_start(mut self, sync: bool) -> Self {
        self.sync_on_start = sync;
        self
    }

    /// Sets how many objects a full copy has. Without this, the size is not checked.
    pub fn objects(mut self, count: u32) -> Self {
        self.objects = Some(count);
        self
    }

    /// Sets the [`objects`](Self::objects) from data that the filter has selected. Each container,
    /// list entry, leaf and leaf-list value is one.
    pub fn objects_of(self, selected: &impl Document) -> Self {
        let count = size::of_document(selected);
        self.objects(count.try_into().unwrap_or(u32::MAX))
    }

    fn new(datastore: &str, trigger: Trigger) -> Self {
        Self {
            datastore: short_name(datastore).into(),
            filter: None,
            trigger,
            excluded: Vec::new(),
            sync_on_start: true,
            objects: None,
        }
    }
}

/// The kinds of change with these names, or with `all` every one.
pub(super) fn change_types(names: &[String]) -> Vec<ChangeType> {
    let all = [
        ("create", ChangeType::Create),
        ("delete", ChangeType::Delete),
        ("insert", ChangeType::Insert),
        ("move", ChangeType::Move),
        ("replace", ChangeType::Replace),
    ];
    let is_named = |name| names.iter().any(|given| given == name || given == "all");
    all.into_iter()
        .filter(|kind| is_named(kind.0))
        .map(|kind| kind.1)
        .collect()
}
