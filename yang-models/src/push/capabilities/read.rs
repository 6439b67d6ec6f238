//! From the types of any set, and from bytes.

use std::cmp::Reverse;

use yang_runtime::{Decoded, Document, Error, ErrorKind, ReadOptions, Result};

use super::proposal::change_types;
use super::{Capabilities, DatastoreRules, Features, Limits, Periods, Rule, Support};
use super::{selector, short_name};
use crate::RENAMES;
use crate::ietf_yang_instance_data::InstanceDataSet;
use crate::netconf::Reply;
use crate::push::by_name::View;

const TOP: &str = "system-capabilities";
const DATASTORES: &str = "datastore-capabilities";
const NODES: &str = "per-node-capabilities";
const WRAPPER: &str = "subscription-capabilities";

/// If one of these were passed over, a wider value would wrongly stand in for it.
const NEEDED: &[&str] = &[
    TOP,
    DATASTORES,
    NODES,
    WRAPPER,
    "node-selector",
    "periodic-notifications-supported",
    "minimum-update-period",
    "supported-update-period",
    "on-change-supported",
    "minimum-dampening-period",
    "supported-excluded-change-type",
    "max-objects-per-update",
    "max-nodes-per-update",
];

impl Capabilities {
    /// Takes the `SystemCapabilities` of any set, or a `Datastore` that has them.
    ///
    /// # Errors
    ///
    /// If there are none, if a selector is not a path, if an entry is for a family of datastores,
    /// or if a lenient read kept a capability raw.
    pub fn new(document: &impl Document) -> Result<Self> {
        let top = match View::of(document) {
            Some(top) if top.name() == Some(("ietf-system-capabilities", TOP)) => Some(top),
            Some(datastore) => datastore.typed(NEEDED)?.child(TOP),
            None => None,
        };
        let top =
            top.ok_or_else(|| Error::new(ErrorKind::Missing, format!("there is no {TOP}")))?;
        read_system(top)
            .map_err(|error| error.under("/ietf-system-capabilities:system-capabilities"))
    }

    /// Reads a NETCONF reply, an instance-data file or the bare data, in any encoding.
    ///
    /// With the feature `v2026` it tells the two forms apart. Without it, RFC 9196's takes a
    /// lenient read and counts as the draft's.
    ///
    /// # Errors
    ///
    /// If the bytes are none of these, and as for [`new`](Self::new).
    pub fn decode(bytes: &[u8], options: &ReadOptions) -> Result<Decoded<Self>> {
        let options = options.clone().renames(RENAMES);
        let forms = [
            attempts::<crate::Datastore>(bytes, &options),
            #[cfg(feature = "v2026")]
            attempts::<crate::v2026::Datastore>(bytes, &options),
        ];
        // The cleanest reading wins. Of the errors, the deepest says the most.
        let rank = |attempt: &Result<Decoded<Self>>| match attempt {
            Ok(decoded) => Ok(decoded.warnings.len()),
            Err(error) => Err(Reverse((error.path().matches('/').count(), error.offset()))),
        };
        let best = forms.into_iter().flatten().min_by_key(rank);
        best.expect("there is always an attempt")
    }
}

/// Reads `bytes` as each thing that can hold a `T`.
fn attempts<T: Document>(
    bytes: &[u8],
    options: &ReadOptions,
) -> [Result<Decoded<Capabilities>>; 3] {
    let in_file = |file: Decoded<InstanceDataSet>| {
        let mut content = file.value.content::<T>(options)?;
        content.warnings.splice(..0, file.warnings);
        Ok(content)
    };
    let in_reply = |reply: Decoded<Reply<T>>| match reply.value.content {
        Some(content) => Ok(Decoded::new(content, reply.warnings)),
        None => {
            Err(Error::new(ErrorKind::Missing, "the reply has no data").under("/rpc-reply/data"))
        }
    };
    let contents = [
        T::decode(bytes, options),
        InstanceDataSet::decode(bytes, options).and_then(in_file),
        Reply::<T>::decode(bytes, options).and_then(in_reply),
    ];
    contents
        .map(|it| it.and_then(|it| Ok(Decoded::new(Capabilities::new(&it.value)?, it.warnings))))
}

fn read_system(top: View<'_>) -> Result<Capabilities> {
    let mut system = read_limits(top.typed(NEEDED)?)?;
    // The default of `none` holds only here. In an entry it would hide what the system states.
    system.excludable.get_or_insert_default();
    let datastores = top.entries(DATASTORES).into_iter().map(|entry| {
        let name = entry.text("datastore").unwrap_or_default();
        let under = |error: Error| error.under(&format!("/{DATASTORES}[datastore='{name}']"));
        read_datastore(entry, short_name(&name)).map_err(under)
    });
    Ok(Capabilities {
        system,
        features: top.child(WRAPPER).map(read_features).unwrap_or_default(),
        datastores: datastores.collect::<Result<_>>()?,
    })
}

fn read_datastore(datastore: View<'_>, name: &str) -> Result<DatastoreRules> {
    if matches!(name, "conventional" | "dynamic") {
        let reason = format!("{name} is a family of datastores, and capabilities are for one");
        return Err(Error::new(ErrorKind::InvalidValue, reason));
    }
    let entries = datastore.typed(NEEDED)?.entries(NODES);
    // RFC 9196 took the key away when it made the order count.
    let by_depth = entries.iter().any(|entry| entry.has_keys());
    let mut rules = Vec::new();
    for (index, entry) in entries.into_iter().enumerate() {
        let under = |error: Error| error.under(&format!("/{NODES}[{}]", index + 1));
        rules.extend(read_rule(entry).map_err(under)?);
    }
    if by_depth {
        rules.sort_by_key(|rule| Reverse(rule.steps.len()));
    }
    Ok(DatastoreRules {
        name: name.into(),
        rules,
        by_depth,
    })
}

/// `None` if the entry selects its nodes in a way that another module defines.
fn read_rule(entry: View<'_>) -> Result<Option<Rule>> {
    let selector = entry.typed(NEEDED)?.xpath("node-selector");
    let steps = match &selector {
        Some(selector) => selector::parse(selector).ok_or_else(|| {
            let reason = format!("the selector \"{selector:.200}\" is not a path with keys");
            Error::new(ErrorKind::InvalidValue, reason)
        })?,
        None if entry.has_case("node-selection") || !entry.raw().is_empty() => return Ok(None),
        // Routers leave the selector out to mean the whole datastore.
        None => Vec::new(),
    };
    Ok(Some(Rule {
        selector,
        steps,
        limits: read_limits(entry)?,
    }))
}

fn read_limits(parent: View<'_>) -> Result<Limits> {
    let Some(stated) = parent.child(WRAPPER) else {
        return Ok(Limits::default());
    };
    stated
        .typed(NEEDED)
        .map_err(|error| error.under(&format!("/{WRAPPER}")))?;
    let periods = stated.texts("supported-update-period");
    let mut periods: Vec<u32> = periods.iter().flat_map(|it| it.parse()).collect();
    periods.sort_unstable();
    let listed = (!periods.is_empty()).then_some(Periods::OneOf(periods));
    let excludable = stated.texts("supported-excluded-change-type");
    let max_objects = stated.number("max-objects-per-update");
    Ok(Limits {
        periodic: read_support(stated, "periodic-notifications-supported"),
        periods: stated
            .number("minimum-update-period")
            .map(Periods::AtLeast)
            .or(listed),
        on_change: read_support(stated, "on-change-supported"),
        minimum_dampening: stated.number("minimum-dampening-period"),
        excludable: (!excludable.is_empty()).then(|| change_types(&excludable)),
        max_objects: max_objects.or(stated.number("max-nodes-per-update")),
    })
}

/// The names in the draft's enumeration contain those of RFC 9196's bits.
fn read_support(stated: View<'_>, name: &str) -> Option<Support> {
    let text = stated.text(name)?;
    let all = text.contains("all-changes");
    Some(Support {
        config: all || text.contains("config-changes"),
        state: all || text.contains("state-changes"),
    })
}

fn read_features(stated: View<'_>) -> Features {
    let header = stated.child("notification-metadata");
    let metadata = header.and_then(|it| it.child("metadata"));
    let observation = stated.boolean("yang-push-observation-supported");
    Features {
        envelope: header.and_then(|it| {
            it.boolean("notification-envelope")
                .or(it.boolean("envelope"))
        }),
        hostname_sequence_number: metadata.and_then(|it| it.boolean("hostname-sequence-number")),
        observation_time: observation.or(stated.boolean("yang-push-observation-time-supported")),
        module_versions: stated.boolean("yang-push-module-revision-supported"),
    }
}
