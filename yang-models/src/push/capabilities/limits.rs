//! What a publisher states, and what follows from that for one node.

use std::cmp::Reverse;

use yang_runtime::{Path, XPath};

use super::selector::{self, Fit};
use crate::ietf_yang_push::ChangeType;

/// The subscription capabilities of a publisher, in the draft's form or that of RFC 9196.
///
/// A datastore is named by its identity, such as `ietf-datastores:running`; those of that module
/// may leave it out. The default states nothing, and so refuses nothing.
///
/// ```
/// use yang_models::Datastore;
/// use yang_models::push::Capabilities;
/// use yang_models::push::capabilities::Proposal;
///
/// # let capabilities = yang_doc_setup::capabilities::capabilities();
/// // `capabilities` are those on the module's page.
/// let proposal = Proposal::periodic("running", 1);
/// assert!(capabilities.check::<Datastore>(&proposal).is_err());
/// assert!(Capabilities::default().check::<Datastore>(&proposal).is_ok());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Capabilities {
    pub(super) system: Limits,
    pub(super) features: Features,
    pub(super) datastores: Vec<DatastoreRules>,
}

#[derive(Clone, Debug)]
pub(super) struct DatastoreRules {
    pub(super) name: String,
    /// In order of precedence.
    pub(super) rules: Vec<Rule>,
    /// Precedence is by depth, as in the draft, and not by position.
    pub(super) by_depth: bool,
}

/// An entry of `per-node-capabilities`.
#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub(super) selector: Option<XPath>,
    pub(super) path: Path,
    pub(super) limits: Limits,
}

/// The capabilities that can differ from node to node. `None` is unknown.
///
/// ```
/// use yang_models::push::capabilities::Periods;
///
/// # let capabilities = yang_doc_setup::capabilities::capabilities();
/// // `capabilities` are those on the module's page.
/// let limits = capabilities
///     .at("operational", &"/ietf-interfaces:interfaces/interface/statistics".parse()?);
/// assert_eq!(limits.periods, Some(Periods::AtLeast(3000))); // stated for this node
/// assert_eq!(limits.max_objects, Some(1000)); // stated for the system
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// `periodic-notifications-supported`
    pub periodic: Option<Support>,
    /// `minimum-update-period` or `supported-update-period`
    pub periods: Option<Periods>,
    /// `on-change-supported`
    pub on_change: Option<Support>,
    /// `minimum-dampening-period`, in centiseconds.
    pub minimum_dampening: Option<u32>,
    /// `supported-excluded-change-type`, with `all` and `none` spelt out.
    pub excludable: Option<Vec<ChangeType>>,
    /// `max-objects-per-update`, which RFC 9196 calls `max-nodes-per-update`.
    pub max_objects: Option<u32>,
}

/// The kinds of node that updates can be sent for.
///
/// ```
/// # let capabilities = yang_doc_setup::capabilities::capabilities();
/// // `capabilities` are those on the module's page.
/// let support = capabilities.system().on_change.unwrap();
/// assert!(support.config && support.state);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Support {
    /// `config true` nodes.
    pub config: bool,
    /// `config false` nodes.
    pub state: bool,
}

/// The periods that a periodic subscription may have, in centiseconds.
///
/// ```
/// use yang_models::push::capabilities::Periods;
///
/// # let capabilities = yang_doc_setup::capabilities::capabilities();
/// // `capabilities` are those on the module's page.
/// assert_eq!(capabilities.system().periods, Some(Periods::AtLeast(500)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Periods {
    /// This or a longer one.
    AtLeast(u32),
    /// Only these, in ascending order.
    OneOf(Vec<u32>),
}

/// The capabilities that are stated for the system alone. `None` is not stated.
///
/// ```
/// use yang_models::push::Capabilities;
///
/// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
/// let features = Capabilities::new(publisher.capabilities())?.features();
/// assert_eq!((features.envelope, features.observation_time), (Some(true), Some(true)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Features {
    /// Notifications can be sent in envelopes.
    pub envelope: Option<bool>,
    /// Envelopes can have a hostname and a sequence number.
    pub hostname_sequence_number: Option<bool>,
    /// Updates can have the time of their observation.
    pub observation_time: Option<bool>,
    /// Subscriptions report the versions of their modules.
    pub module_versions: Option<bool>,
}

impl Capabilities {
    /// What holds wherever no datastore or node says otherwise.
    ///
    /// ```
    /// # let capabilities = yang_doc_setup::capabilities::capabilities();
    /// // `capabilities` are those on the module's page.
    /// assert_eq!(capabilities.system().minimum_dampening, Some(100));
    /// ```
    pub fn system(&self) -> &Limits {
        &self.system
    }

    /// What the publisher can add to its messages.
    ///
    /// ```
    /// # let capabilities = yang_doc_setup::capabilities::capabilities();
    /// // `capabilities` are those on the module's page.
    /// assert_eq!(capabilities.features().envelope, None); // this publisher does not say
    /// ```
    pub fn features(&self) -> Features {
        self.features
    }

    /// What holds for one node. Each capability comes from the selector of highest precedence that
    /// states it, or else from the system level.
    ///
    /// A list without keys in `node` stands for an entry that no selector names. Several keys need
    /// their names, which [`Path::bind`] gives to a RESTCONF path.
    ///
    /// ```
    /// # let capabilities = yang_doc_setup::capabilities::capabilities();
    /// // `capabilities` are those on the module's page.
    /// let counter = "/ietf-interfaces:interfaces/interface=eth0/statistics/in-octets".parse()?;
    /// assert!(!capabilities.at("operational", &counter).on_change.unwrap().state);
    ///
    /// let status = "/ietf-interfaces:interfaces/interface=eth0/oper-status".parse()?;
    /// assert!(capabilities.at("operational", &status).on_change.unwrap().state);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn at(&self, datastore: &str, node: &Path) -> Limits {
        let rules = self.rules(datastore).iter();
        let rules = rules.filter(|rule| selector::fit(rule.path.steps(), node.steps()) == Fit::All);
        let levels = rules.map(|rule| &rule.limits).chain([&self.system]);
        levels.fold(Limits::default(), Limits::or)
    }

    /// Whether the order of precedence is one that the draft's form has too.
    pub(in crate::push) fn is_deepest_first(&self) -> bool {
        let depth = |rule: &Rule| Reverse(rule.path.steps().len());
        let mut datastores = self.datastores.iter();
        datastores.all(|datastore| datastore.rules.is_sorted_by_key(depth))
    }

    pub(super) fn datastore(&self, name: &str) -> Option<&DatastoreRules> {
        let name = short_name(name);
        self.datastores
            .iter()
            .find(|datastore| datastore.name == name)
    }

    pub(super) fn rules(&self, datastore: &str) -> &[Rule] {
        self.datastore(datastore)
            .map_or(&[], |stated| &stated.rules)
    }
}

impl Limits {
    fn or(self, wider: &Limits) -> Limits {
        Limits {
            periodic: self.periodic.or(wider.periodic),
            periods: self.periods.or_else(|| wider.periods.clone()),
            on_change: self.on_change.or(wider.on_change),
            minimum_dampening: self.minimum_dampening.or(wider.minimum_dampening),
            excludable: self.excludable.or_else(|| wider.excludable.clone()),
            max_objects: self.max_objects.or(wider.max_objects),
        }
    }
}

impl Periods {
    /// Whether `period` is one of them.
    ///
    /// ```
    /// use yang_models::push::capabilities::Periods;
    ///
    /// assert!(Periods::AtLeast(500).allows(700));
    /// assert!(!Periods::OneOf(vec![500, 1000]).allows(700));
    /// ```
    pub fn allows(&self, period: u32) -> bool {
        match self {
            Self::AtLeast(least) => period >= *least,
            Self::OneOf(periods) => periods.binary_search(&period).is_ok(),
        }
    }
}

pub(super) fn short_name(datastore: &str) -> &str {
    datastore
        .strip_prefix("ietf-datastores:")
        .unwrap_or(datastore)
}
