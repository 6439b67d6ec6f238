//! From the types of any set, and from bytes.

use std::cmp::Reverse;

use yang_runtime::view::Node;
use yang_runtime::{
    Decoded, Document, Error, ErrorKind, Path, ReadOptions, Result, Warning, WarningKind,
};

use super::limits::{
    Capabilities, DatastoreRules, Features, Limits, Periods, Rule, Support, short_name,
};
use super::proposal::change_types;
use crate::RENAMES;
use crate::detect::{Detected, Kind, Wrapper};
use crate::ietf_system_capabilities::SystemCapabilities;
use crate::ietf_yang_instance_data::InstanceDataSet;
use crate::netconf::Reply;
use crate::push::by_name::{ByName, name_of};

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
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::push::Capabilities;
    ///
    /// # let state = yang_doc_setup::capabilities::stated();
    /// // `state` is a `Datastore` that has /system-capabilities.
    /// assert_eq!(Capabilities::new(&state)?.system().max_objects, Some(1000));
    /// assert!(Capabilities::new(&Datastore::default()).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(document: &impl Document) -> Result<Self> {
        Self::read(document, false)
    }

    /// With `is_listed` the order of the entries counts, whatever the form of the types.
    fn read(document: &impl Document, is_listed: bool) -> Result<Self> {
        let top = match document.view() {
            top if name_of(&top) == Some(("ietf-system-capabilities", TOP)) => Some(top),
            datastore => datastore.typed(NEEDED)?.get(TOP),
        };
        let top =
            top.ok_or_else(|| Error::new(ErrorKind::Missing, format!("there is no {TOP}")))?;
        read_system(&top, is_listed)
            .map_err(|error| error.under("/ietf-system-capabilities:system-capabilities"))
    }

    /// Reads a NETCONF reply, an instance-data file or the bare data, in any encoding.
    ///
    /// With the feature `v2026`, a strict read takes both the draft's form and that of RFC 9196.
    /// Without it, the RFC's form needs a lenient read. That form is recognised by its `bits`
    /// values, or by the leaf `max-nodes-per-update`.
    ///
    /// # Errors
    ///
    /// If the bytes are none of these, and as for [`new`](Self::new).
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::push::Capabilities;
    /// use yang_models::push::capabilities::Periods;
    /// use yang_runtime::ReadOptions;
    ///
    /// let reply =
    ///     br#"<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1"><data>
    ///     <system-capabilities xmlns="urn:ietf:params:xml:ns:yang:ietf-system-capabilities">
    ///       <subscription-capabilities
    ///           xmlns="urn:ietf:params:xml:ns:yang:ietf-notification-capabilities">
    ///         <minimum-update-period>500</minimum-update-period>
    ///       </subscription-capabilities></system-capabilities></data></rpc-reply>"#;
    /// let capabilities = Capabilities::decode(reply, &ReadOptions::lenient())?.value;
    /// assert_eq!(capabilities.system().periods, Some(Periods::AtLeast(500)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn decode(bytes: &[u8], options: &ReadOptions) -> Result<Decoded<Self>> {
        let options = options.clone().renames(RENAMES);
        let detected = Detected::read(bytes, &options)?;
        let forms = [
            read_as::<crate::Datastore>(bytes, &detected, &options),
            #[cfg(feature = "v2026")]
            read_as::<crate::v2026::Datastore>(bytes, &detected, &options),
        ];
        // The reading with the fewest warnings wins. If all fail, the error with the longest path
        // says the most.
        let rank = |attempt: &Result<Decoded<Self>>| match attempt {
            Ok(decoded) => Ok(decoded.warnings.len()),
            Err(error) => Err(Reverse((error.path().matches('/').count(), error.offset()))),
        };
        let best = forms.into_iter().min_by_key(rank);
        best.expect("there is always an attempt")
    }
}

/// Reads the `T` that `bytes` are or hold.
fn read_as<T: Document>(
    bytes: &[u8],
    detected: &Detected,
    options: &ReadOptions,
) -> Result<Decoded<Capabilities>> {
    let data = match (detected.kind(), detected.wrapper()) {
        (Kind::InstanceData, _) => {
            let file = InstanceDataSet::decode(bytes, options)?;
            let mut content = file.value.content::<T>(options)?;
            content.warnings.splice(..0, file.warnings);
            content
        }
        (_, Wrapper::NetconfReply) => {
            let reply = Reply::<T>::decode(bytes, options)?;
            let no_data =
                || Error::new(ErrorKind::Missing, "the reply has no data").under("/rpc-reply/data");
            Decoded::new(reply.value.content.ok_or_else(no_data)?, reply.warnings)
        }
        _ => T::decode(bytes, options)?,
    };
    let content = detected.content();
    let in_file = content
        .iter()
        .flat_map(|top| top.children())
        .flat_map(|part| part.children());
    let mut nodes = content.iter().copied().chain(in_file);
    let is_listed = data.warnings.iter().any(shows_rfc_9196);
    let capabilities = match Capabilities::read(&data.value, is_listed) {
        // A tree does not show an empty container, but a publisher that sends one has answered.
        Err(error)
            if error.kind() == ErrorKind::Missing
                && nodes.any(|node| node.name().name() == TOP) =>
        {
            Capabilities::new(&SystemCapabilities::default())
        }
        outcome => outcome,
    };
    Ok(Decoded::new(capabilities?, data.warnings))
}

/// Whether the draft's types had to take a name or value of RFC 9196 for one of their own.
fn shows_rfc_9196(warning: &Warning) -> bool {
    let changed = [
        "on-change-supported",
        "periodic-notifications-supported",
        "max-nodes-per-update",
        "max-objects-per-update",
    ];
    warning.kind() == WarningKind::Renamed
        && changed.iter().any(|leaf| warning.path().ends_with(leaf))
}

fn read_system(top: &Node<'_>, is_listed: bool) -> Result<Capabilities> {
    let mut system = read_limits(top.typed(NEEDED)?)?;
    // The default of `none` holds only here. In an entry it would hide what the system states.
    system.excludable.get_or_insert_default();
    let datastores = top.entries(DATASTORES).map(|entry| {
        let name = entry.text("datastore").unwrap_or_default();
        let under = |error: Error| error.under(&format!("/{DATASTORES}[datastore='{name}']"));
        read_datastore(&entry, short_name(&name), is_listed).map_err(under)
    });
    Ok(Capabilities {
        system,
        features: top
            .get(WRAPPER)
            .as_ref()
            .map(read_features)
            .unwrap_or_default(),
        datastores: datastores.collect::<Result<_>>()?,
    })
}

fn read_datastore(datastore: &Node<'_>, name: &str, is_listed: bool) -> Result<DatastoreRules> {
    if matches!(name, "conventional" | "dynamic") {
        let reason = format!("{name} is a family of datastores, and capabilities are for one");
        return Err(Error::new(ErrorKind::InvalidValue, reason));
    }
    let (mut rules, mut by_depth) = (Vec::new(), false);
    for (index, entry) in datastore.typed(NEEDED)?.entries(NODES).enumerate() {
        // RFC 9196 took the key away when it made the order count.
        by_depth = !is_listed && entry.schema().keys().len() > 0;
        let under = |error: Error| error.under(&format!("/{NODES}[{}]", index + 1));
        rules.extend(read_rule(&entry).map_err(under)?);
    }
    if by_depth {
        rules.sort_by_key(|rule| Reverse(rule.path.steps().len()));
    }
    Ok(DatastoreRules {
        name: name.into(),
        rules,
        by_depth,
    })
}

/// `None` if the entry selects its nodes in a way that another module defines.
fn read_rule(entry: &Node<'_>) -> Result<Option<Rule>> {
    let selector = entry.typed(NEEDED)?.xpath("node-selector");
    let is_selection = |child: Node<'_>| {
        child
            .schema()
            .cases()
            .any(|(choice, _)| choice == "node-selection")
    };
    let path = match &selector {
        Some(selector) => selector.to_path().ok_or_else(|| {
            let reason = format!("the selector \"{selector:.200}\" is not a path with keys");
            Error::new(ErrorKind::InvalidValue, reason)
        })?,
        None if entry.children().any(is_selection) || !entry.raw_children().is_empty() => {
            return Ok(None);
        }
        // Routers leave the selector out to mean the whole datastore.
        None => Path::root(),
    };
    Ok(Some(Rule {
        selector,
        path,
        limits: read_limits(entry)?,
    }))
}

fn read_limits(parent: &Node<'_>) -> Result<Limits> {
    let Some(stated) = parent.get(WRAPPER) else {
        return Ok(Limits::default());
    };
    stated
        .typed(NEEDED)
        .map_err(|error| error.under(&format!("/{WRAPPER}")))?;
    let periods = stated.texts("supported-update-period");
    let mut periods: Vec<u32> = periods.iter().flat_map(|text| text.parse()).collect();
    periods.sort_unstable();
    let listed = (!periods.is_empty()).then_some(Periods::OneOf(periods));
    let excludable = stated.texts("supported-excluded-change-type");
    let max_objects = stated.number("max-objects-per-update");
    Ok(Limits {
        periodic: read_support(&stated, "periodic-notifications-supported"),
        periods: stated
            .number("minimum-update-period")
            .map(Periods::AtLeast)
            .or(listed),
        on_change: read_support(&stated, "on-change-supported"),
        minimum_dampening: stated.number("minimum-dampening-period"),
        excludable: (!excludable.is_empty()).then(|| change_types(&excludable)),
        max_objects: max_objects.or(stated.number("max-nodes-per-update")),
    })
}

/// The names in the draft's enumeration contain those of RFC 9196's bits.
fn read_support(stated: &Node<'_>, name: &str) -> Option<Support> {
    let text = stated.text(name)?;
    let all = text.contains("all-changes");
    Some(Support {
        config: all || text.contains("config-changes"),
        state: all || text.contains("state-changes"),
    })
}

fn read_features(stated: &Node<'_>) -> Features {
    let header = stated.get("notification-metadata");
    let metadata = header.as_ref().and_then(|header| header.get("metadata"));
    let observation = stated.boolean("yang-push-observation-supported");
    Features {
        envelope: header.and_then(|header| {
            header
                .boolean("notification-envelope")
                .or(header.boolean("envelope"))
        }),
        hostname_sequence_number: metadata
            .and_then(|metadata| metadata.boolean("hostname-sequence-number")),
        observation_time: observation.or(stated.boolean("yang-push-observation-time-supported")),
        module_versions: stated.boolean("yang-push-module-revision-supported"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tests of this crate have the feature `v2026`, so this is what `decode` does without it.
    #[test]
    fn the_drafts_types_alone_tell_the_form_of_rfc_9196() {
        let in_force = |sign: &str| {
            let entry = |selector, period| {
                format!(
                    r#"{{"node-selector": "{selector}", "ietf-notification-capabilities:{WRAPPER}":
                        {{"minimum-update-period": {period}, {sign}}}}}"#
                )
            };
            let (wide, deep) = (entry("/m:a", 1), entry("/m:a/b", 2));
            let json = format!(
                r#"{{"ietf-system-capabilities:{TOP}": {{"{DATASTORES}":
                    [{{"datastore": "ietf-datastores:running", "{NODES}": [{wide}, {deep}]}}]}}}}"#
            );
            let options = ReadOptions::lenient().renames(RENAMES);
            let detected = Detected::read(json.as_bytes(), &options).unwrap();
            let read = read_as::<crate::Datastore>(json.as_bytes(), &detected, &options).unwrap();
            read.value.at("running", &"/m:a/b".parse().unwrap()).periods
        };
        for (sign, period) in [
            (r#""on-change-supported": "state-changes""#, 1),
            (r#""periodic-notifications-supported": """#, 1),
            (r#""max-nodes-per-update": 9"#, 1),
            (r#""on-change-supported": "no-notifications-supported""#, 2),
            (r#""max-objects-per-update": 9"#, 2),
        ] {
            assert_eq!(in_force(sign), Some(Periods::AtLeast(period)), "{sign}");
        }
    }
}
