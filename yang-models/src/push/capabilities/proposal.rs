//! The terms of a subscription that capabilities bear on.

use yang_runtime::{AnyData, Document, XPath};

use super::limits::short_name;
use crate::ietf_yang_push::ChangeType;
use crate::push::by_name::ByName;
use crate::push::filter_spec::FilterSpec;
use crate::push::size;

/// A datastore subscription to [`check`](super::Capabilities::check). Times are in centiseconds.
///
/// ```
/// use yang_models::Datastore;
/// use yang_models::push::capabilities::Proposal;
///
/// # let capabilities = yang_doc_setup::capabilities::capabilities();
/// // `capabilities` are those on the module's page.
/// let filter = "/ietf-interfaces:interfaces/interface/oper-status".parse()?;
/// let proposal = Proposal::on_change("operational", 100).xpath(filter).objects(48);
/// assert!(capabilities.check::<Datastore>(&proposal)?.unreported.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::push::capabilities::Proposal;
    ///
    /// # let capabilities = yang_doc_setup::capabilities::capabilities();
    /// // `capabilities` are those on the module's page.
    /// let every_five_seconds = Proposal::periodic("running", 500);
    /// assert!(capabilities.check::<Datastore>(&every_five_seconds).is_ok());
    /// ```
    pub fn periodic(datastore: &str, period: u32) -> Self {
        Self::new(datastore, Trigger::Periodic { period })
    }

    /// An on-change subscription to all of `datastore`, which starts with a full copy.
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::push::capabilities::Proposal;
    ///
    /// # let capabilities = yang_doc_setup::capabilities::capabilities();
    /// // `capabilities` are those on the module's page.
    /// let undampened = Proposal::on_change("running", 0);
    /// assert_eq!(
    ///     capabilities.check::<Datastore>(&undampened).unwrap_err().period_hint,
    ///     Some(100)
    /// );
    /// ```
    pub fn on_change(datastore: &str, dampening: u32) -> Self {
        Self::new(datastore, Trigger::OnChange { dampening })
    }

    /// The terms in the input of `establish-subscription` or `modify-subscription`, of any set.
    /// `None` if it names no datastore or no trigger.
    ///
    /// It cannot see a filter that is given by reference: set that afterwards.
    ///
    /// ```
    /// use yang_models::ietf_subscribed_notifications::establish_subscription;
    /// use yang_models::push::capabilities::Proposal;
    /// use yang_runtime::Document;
    ///
    /// let request = establish_subscription::Input::from_json(
    ///     r#"{"ietf-subscribed-notifications:establish-subscription": {
    ///         "ietf-yang-push:datastore": "ietf-datastores:running",
    ///         "ietf-yang-push:periodic": {"period": 500}}}"#,
    /// )?;
    /// assert_eq!(Proposal::from_request(&request), Some(Proposal::periodic("running", 500)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::push::capabilities::Proposal;
    ///
    /// # let capabilities = yang_doc_setup::capabilities::capabilities();
    /// // `capabilities` are those on the module's page.
    /// // Without a filter, the statistics would need a longer period.
    /// let filter = "/ietf-interfaces:interfaces/interface/oper-status".parse()?;
    /// let proposal = Proposal::periodic("operational", 500).xpath(filter);
    /// assert!(capabilities.check::<Datastore>(&proposal).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn xpath(mut self, filter: XPath) -> Self {
        self.filter = Some(FilterSpec::XPath(filter));
        self
    }

    /// Selects by a subtree filter.
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::push::capabilities::Proposal;
    /// use yang_runtime::AnyData;
    ///
    /// # let capabilities = yang_doc_setup::capabilities::capabilities();
    /// // `capabilities` are those on the module's page.
    /// let filter = AnyData::from_xml(
    ///     r#"<interfaces xmlns="urn:ietf:params:xml:ns:yang:ietf-interfaces">
    ///          <interface><oper-status/></interface></interfaces>"#,
    /// )?;
    /// let proposal = Proposal::periodic("operational", 500).subtree(filter);
    /// assert!(capabilities.check::<Datastore>(&proposal).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn subtree(mut self, filter: AnyData) -> Self {
        self.filter = Some(FilterSpec::Subtree(filter));
        self
    }

    /// Sets the kinds of change that an on-change subscription leaves out.
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::ietf_yang_push::ChangeType;
    /// use yang_models::push::capabilities::Proposal;
    ///
    /// # let capabilities = yang_doc_setup::capabilities::capabilities();
    /// // `capabilities` are those on the module's page.
    /// let proposal = Proposal::on_change("running", 100).excluding([ChangeType::Replace]);
    /// let refusal = capabilities.check::<Datastore>(&proposal).unwrap_err();
    /// assert_eq!(refusal.not_excludable, [ChangeType::Replace]);
    /// ```
    pub fn excluding(mut self, changes: impl IntoIterator<Item = ChangeType>) -> Self {
        self.excluded = changes.into_iter().collect();
        self
    }

    /// Sets whether an on-change subscription starts with a full copy.
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::push::capabilities::Proposal;
    ///
    /// # let capabilities = yang_doc_setup::capabilities::capabilities();
    /// // `capabilities` are those on the module's page.
    /// let large = Proposal::on_change("running", 100).objects(5000);
    /// assert!(capabilities.check::<Datastore>(&large).is_err());
    /// assert!(capabilities.check::<Datastore>(&large.sync_on_start(false)).is_ok());
    /// ```
    pub fn sync_on_start(mut self, sync: bool) -> Self {
        self.sync_on_start = sync;
        self
    }

    /// Sets how many objects a full copy has. Without this, the size is not checked.
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::push::capabilities::{Proposal, RefusalReason};
    ///
    /// # let capabilities = yang_doc_setup::capabilities::capabilities();
    /// // `capabilities` are those on the module's page.
    /// let proposal = Proposal::periodic("running", 500).objects(5000);
    /// let refusal = capabilities.check::<Datastore>(&proposal).unwrap_err();
    /// assert_eq!(
    ///     (refusal.reason, refusal.object_count_limit),
    ///     (RefusalReason::UpdateTooBig, Some(1000))
    /// );
    /// ```
    pub fn objects(mut self, count: u32) -> Self {
        self.objects = Some(count);
        self
    }

    /// Sets the [`objects`](Self::objects) from data that the filter has selected. Each container,
    /// list entry, leaf and leaf-list value is one.
    ///
    /// ```
    /// use yang_models::push::capabilities::Proposal;
    ///
    /// # let mut data = yang_doc_setup::interfaces();
    /// // `data` is a `Datastore` with the interfaces eth0 and eth1.
    /// let proposal = Proposal::periodic("running", 500);
    /// // One container, two entries and their two names.
    /// assert_eq!(proposal.clone().objects_of(&data), proposal.objects(5));
    /// ```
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
