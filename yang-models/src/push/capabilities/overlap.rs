//! Finds the selectors that leave a node's capabilities ambiguous.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use super::limits::{Capabilities, Rule};
use super::selector;

/// Two selectors of one depth that take the same node, which the draft forbids.
///
/// ```
/// use yang_models::push::Capabilities;
/// use yang_runtime::ReadOptions;
///
/// let stated =
///     br#"{"ietf-system-capabilities:system-capabilities": {"datastore-capabilities": [{
///     "datastore": "ietf-datastores:running", "per-node-capabilities": [
///         {"node-selector": "/ietf-interfaces:interfaces/interface"},
///         {"node-selector": "/ietf-interfaces:interfaces/interface[name='eth0']"}]}]}}"#;
/// let overlaps = Capabilities::decode(stated, &ReadOptions::strict())?.value.overlaps();
/// assert_eq!(overlaps[0].datastore, "running");
/// assert_eq!(overlaps[0].first, "/ietf-interfaces:interfaces/interface");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overlap {
    /// The datastore that both are for.
    pub datastore: String,
    /// The selector that is listed first. It wins where both state a capability.
    pub first: String,
    /// The other one.
    pub second: String,
}

impl fmt::Display for Overlap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            datastore,
            first,
            second,
        } = self;
        write!(
            f,
            "in {datastore}, {first} and {second} overlap at the same depth"
        )
    }
}

impl Capabilities {
    /// Each selector that overlaps an earlier one of its depth, with the first such.
    ///
    /// There are none in the form of RFC 9196, where the order of the entries decides.
    ///
    /// ```
    /// # let capabilities = yang_doc_setup::capabilities::capabilities();
    /// // `capabilities` are those on the module's page.
    /// assert!(capabilities.overlaps().is_empty()); // so no node has two values for a capability
    /// ```
    pub fn overlaps(&self) -> Vec<Overlap> {
        let mut found = Vec::new();
        for datastore in self
            .datastores
            .iter()
            .filter(|datastore| datastore.by_depth)
        {
            let text = |at: usize| {
                let selector = datastore.rules[at].selector.as_ref();
                selector
                    .map_or("/", |selector| selector.as_str())
                    .to_owned()
            };
            let pairs = overlapping(&datastore.rules).into_iter();
            found.extend(pairs.map(|(second, first)| Overlap {
                datastore: datastore.name.clone(),
                first: text(first),
                second: text(second),
            }));
        }
        found
    }
}

/// The depth and name of a key.
type KeyName<'a> = (usize, &'a str);

fn keys(rule: &Rule) -> impl Iterator<Item = (KeyName<'_>, &str)> {
    let steps = rule.path.steps().iter().enumerate();
    steps.flat_map(|(depth, step)| {
        selector::keys(step).map(move |(name, value)| ((depth, name), value))
    })
}

/// Selectors of one node overlap if they agree on the keys that both give. Joining them by those
/// keys keeps the work linear when there is one for each of many entries.
fn overlapping(rules: &[Rule]) -> BTreeMap<usize, usize> {
    let mut by_node: HashMap<Vec<_>, HashMap<Vec<KeyName>, Vec<usize>>> = HashMap::new();
    for (at, rule) in rules.iter().enumerate() {
        let node = rule
            .path
            .steps()
            .iter()
            .map(|step| (step.module().or(step.namespace()), step.name()));
        let groups = by_node.entry(node.collect()).or_default();
        groups
            .entry(keys(rule).map(|key| key.0).collect())
            .or_default()
            .push(at);
    }
    let mut found = BTreeMap::new();
    for groups in by_node.values() {
        let pairs = groups
            .iter()
            .flat_map(|a| groups.iter().map(move |b| (a, b)));
        for ((names, earlier), (other_names, later)) in pairs {
            let shared = |at: usize| -> Vec<_> {
                let is_shared = |name| names.contains(&name) && other_names.contains(&name);
                keys(&rules[at]).filter(|key| is_shared(key.0)).collect()
            };
            let firsts: HashMap<_, _> = earlier.iter().rev().map(|&at| (shared(at), at)).collect();
            for &second in later {
                if let Some(&first) = firsts.get(&shared(second)).filter(|&&first| first < second) {
                    let known = found.entry(second).or_insert(first);
                    *known = first.min(*known);
                }
            }
        }
    }
    found
}
