//! The terms of a subscription, kept as an entry of `/subscriptions`, and the other shapes that
//! the schema has for them in requests and notifications.

use yang_runtime::view::Node;
use yang_runtime::{Encoding, List, Module, Path, PathStep, Selector, Struct};

use super::refusal::{Reason, Refusal};
use crate::ietf_datastores::Datastore;
use crate::ietf_subscribed_notifications as sn;
use crate::push::filter_spec::FilterSpec;
use sn::establish_subscription::input as asked;
use sn::modify_subscription::input as changed;
use sn::subscription_modified as told;
use sn::subscription_started as started;
use sn::subscriptions::subscription as kept;

use asked::target::datastore::SelectionFilter as AskedData;
use asked::target::datastore::selection_filter::within_subscription::FilterSpec as AskedDataSpec;
use asked::target::stream::StreamFilter as AskedEvent;
use asked::target::stream::stream_filter::within_subscription::FilterSpec as AskedEventSpec;

pub(super) use kept::target::datastore::SelectionFilter as KeptData;
pub(super) use kept::target::stream::StreamFilter as KeptEvent;
pub(super) use kept::update_trigger::on_change::OnChange;
pub(super) use kept::update_trigger::periodic::Periodic;
pub(super) use kept::{Target, UpdateTrigger as Trigger};
pub(super) use sn::filters::selection_filter::FilterSpec as DataSpec;
pub(super) use sn::filters::stream_filter::FilterSpec as EventSpec;
pub(super) use sn::filters::stream_filter::ModuleVersion as Demand;
pub(super) use sn::subscriptions::Subscription as Terms;

/// What a subscription draws from.
#[derive(Clone, PartialEq)]
pub(super) enum Source {
    Stream(String),
    Datastore(Datastore),
}

impl FilterSpec {
    fn of_data(spec: &DataSpec) -> Self {
        match spec.clone() {
            DataSpec::DatastoreSubtreeFilter(content) => Self::Subtree(content),
            DataSpec::DatastoreXpathFilter(xpath) => Self::XPath(xpath),
        }
    }

    fn of_events(spec: &EventSpec) -> Self {
        match spec.clone() {
            EventSpec::StreamSubtreeFilter(content) => Self::Subtree(content),
            EventSpec::StreamXpathFilter(xpath) => Self::XPath(xpath),
        }
    }

    fn for_data(&self) -> AskedData {
        AskedData::WithinSubscription(match self.clone() {
            Self::Subtree(content) => AskedDataSpec::DatastoreSubtreeFilter(content),
            Self::XPath(xpath) => AskedDataSpec::DatastoreXpathFilter(xpath),
        })
    }

    fn for_events(&self) -> AskedEvent {
        AskedEvent::WithinSubscription(match self.clone() {
            Self::Subtree(content) => AskedEventSpec::StreamSubtreeFilter(content),
            Self::XPath(xpath) => AskedEventSpec::StreamXpathFilter(xpath),
        })
    }
}

/// To pass over what a lenient read kept raw would give other terms than were asked for.
pub(super) fn check_typed(parameters: &impl Struct) -> Result<(), Refusal> {
    check_typed_at(&Node::of(parameters))
}

/// The same for the top of a request.
pub(super) fn check_typed_at(top: &Node<'_>) -> Result<(), Refusal> {
    // A node that the schema does not have is no parameter, and may be passed over.
    let misfit = |node: Node<'_>| {
        let child = node.raw_children().iter().find_map(|raw| {
            let module = raw
                .name()
                .module()
                .or(node.schema().module().map(Module::name))?;
            node.schema()
                .child(&format!("{module}:{}", raw.name().name()))
        })?;
        Some(
            node.path()
                .join(&Path::from_iter([child.step(Selector::None)])),
        )
    };
    let Some(path) = top.walk().without_anydata_content().find_map(misfit) else {
        return Ok(());
    };
    let is_filter = |step: &PathStep| step.name().ends_with("-filter");
    let refusal = match path.steps().last().is_some_and(is_filter) {
        true => Refusal::new(Reason::FilterUnsupported, "the filter cannot be parsed"),
        false => Refusal::new(Reason::InvalidValue, "the parameter does not fit its type"),
    };
    let below = path.steps()[top.path().steps().len()..].iter().cloned();
    Err(refusal.at(Path::from_iter(below).to_string().trim_start_matches('/')))
}

pub(super) fn source(terms: &Terms) -> Option<Source> {
    match terms.target.as_ref()? {
        Target::Stream(target) => target.stream.clone().map(Source::Stream),
        Target::Datastore(target) => target.datastore.clone().map(Source::Datastore),
    }
}

/// The filter in effect, and the versions that it demands if it is a stored one.
pub(super) fn filter<'f>(
    terms: &Terms,
    stored: &'f sn::Filters,
) -> Result<(Option<FilterSpec>, &'f [Demand]), Refusal> {
    let unknown = |name: &String| {
        let hint = format!("there is no valid stored filter {name:.100?}");
        Refusal::new(Reason::FilterUnsupported, hint)
    };
    Ok(match &terms.target {
        Some(Target::Stream(target)) => match &target.stream_filter {
            Some(KeptEvent::ByReference(name)) => {
                let found = stored.stream_filter.get(name);
                let found = found.filter(|filter| check_typed(*filter).is_ok());
                let found = found.ok_or_else(|| unknown(name))?;
                let spec = found.filter_spec.as_ref().map(FilterSpec::of_events);
                (spec, found.module_version.as_slice())
            }
            Some(KeptEvent::WithinSubscription(spec)) => (Some(FilterSpec::of_events(spec)), &[]),
            None => (None, &[]),
        },
        Some(Target::Datastore(target)) => match &target.selection_filter {
            Some(KeptData::ByReference(name)) => {
                let found = stored.selection_filter.get(name);
                let found = found.filter(|filter| check_typed(*filter).is_ok());
                let found = found.ok_or_else(|| unknown(name))?;
                let spec = found.filter_spec.as_ref().map(FilterSpec::of_data);
                (spec, found.module_version.as_slice())
            }
            Some(KeptData::WithinSubscription(spec)) => (Some(FilterSpec::of_data(spec)), &[]),
            None => (None, &[]),
        },
        None => (None, &[]),
    })
}

pub(super) fn is_stream(terms: &Terms) -> bool {
    matches!(terms.target, Some(Target::Stream(_)))
}

pub(super) fn on_change(terms: &Terms) -> Option<&OnChange> {
    match &terms.update_trigger {
        Some(Trigger::OnChange(on_change)) => Some(on_change),
        _ => None,
    }
}

pub(super) fn periodic(terms: &Terms) -> Option<&Periodic> {
    match &terms.update_trigger {
        Some(Trigger::Periodic(periodic)) => Some(periodic),
        _ => None,
    }
}

pub(super) fn syncs_on_start(terms: &Terms) -> bool {
    on_change(terms).is_some_and(|trigger| trigger.sync_on_start_or_default())
}

/// The transports define `encode-cbor`, each in a module of its own.
pub(super) fn encoding(identity: &sn::Encoding) -> Option<Encoding> {
    match identity {
        sn::Encoding::EncodeXml => Some(Encoding::Xml),
        sn::Encoding::EncodeJson => Some(Encoding::Json),
        sn::Encoding::Unlisted(name) => (name.name() == "encode-cbor").then_some(Encoding::Cbor),
    }
}

pub(super) fn established(id: u32, request: &sn::establish_subscription::Input) -> Terms {
    let request = request.clone();
    let target = request.target.map(|target| match target {
        asked::Target::Stream(target) => Target::Stream(kept::target::Stream {
            stream: target.stream,
            stream_filter: target.stream_filter.map(event_filter),
            replay_start_time: target.replay_start_time,
            ..Default::default()
        }),
        asked::Target::Datastore(target) => Target::Datastore(kept::target::Datastore {
            datastore: target.datastore,
            selection_filter: target.selection_filter.map(data_filter),
            ..Default::default()
        }),
    });
    let update_trigger = request.update_trigger.map(|trigger| match trigger {
        asked::UpdateTrigger::Periodic(periodic) => Trigger::Periodic(Periodic {
            period: Some(periodic.period),
            anchor_time: periodic.anchor_time,
            ..Default::default()
        }),
        asked::UpdateTrigger::OnChange(on_change) => Trigger::OnChange(OnChange {
            dampening_period: on_change.dampening_period,
            sync_on_start: on_change.sync_on_start,
            excluded_change: on_change.excluded_change,
            ..Default::default()
        }),
    });
    Terms {
        target,
        update_trigger,
        stop_time: request.stop_time,
        dscp: request.dscp,
        weighting: request.weighting,
        dependency: request.dependency,
        encoding: request.encoding,
        module_version: demands(request.module_version),
        ..Terms::new(id)
    }
}

/// `old` with what the request names. All else stays (RFC 8641 section 4.4.2).
pub(super) fn modified(
    old: &Terms,
    request: &sn::modify_subscription::Input,
) -> Result<Terms, Refusal> {
    let (mut terms, request) = (old.clone(), request.clone());
    match (request.target, &mut terms.target) {
        (None, _) => {}
        (Some(changed::Target::Stream(filter)), Some(Target::Stream(target))) => {
            target.stream_filter = Some(event_filter(filter));
        }
        (Some(changed::Target::Datastore(new)), Some(Target::Datastore(target))) => {
            let filter = new.selection_filter.map(data_filter);
            target.datastore = new.datastore.or(target.datastore.take());
            target.selection_filter = filter.or(target.selection_filter.take());
        }
        _ => {
            let why = "a subscription cannot change between a stream and a datastore";
            return Err(Refusal::new(Reason::InvalidValue, why));
        }
    }
    match request.update_trigger {
        None => {}
        Some(changed::UpdateTrigger::Periodic(new)) => {
            let mut all = periodic(old).cloned().unwrap_or_default();
            all.period = Some(new.period);
            all.anchor_time = new.anchor_time.or(all.anchor_time);
            terms.update_trigger = Some(Trigger::Periodic(all));
        }
        Some(changed::UpdateTrigger::OnChange(new)) => {
            let mut all = on_change(old).cloned().unwrap_or_default();
            all.dampening_period = new.dampening_period.or(all.dampening_period);
            terms.update_trigger = Some(Trigger::OnChange(all));
        }
    }
    terms.stop_time = request.stop_time.or(terms.stop_time);
    terms.module_version.extend(demands(request.module_version));
    Ok(terms)
}

/// A stored filter appears with its content (RFC 8639 section 2.7.1).
pub(super) fn started(
    terms: &Terms,
    source: &Source,
    spec: Option<&FilterSpec>,
    versions: &List<told::ModuleVersion>,
) -> sn::SubscriptionStarted {
    let target = match source.clone() {
        Source::Stream(name) => started::Target::Stream(started::target::Stream {
            stream: Some(name),
            stream_filter: spec.map(FilterSpec::for_events),
            replay_start_time: match &terms.target {
                Some(Target::Stream(target)) => target.replay_start_time.clone(),
                _ => None,
            },
            ..Default::default()
        }),
        Source::Datastore(name) => started::Target::Datastore(started::target::Datastore {
            datastore: Some(name),
            selection_filter: spec.map(FilterSpec::for_data),
            ..Default::default()
        }),
    };
    let terms = terms.clone();
    let update_trigger = terms.update_trigger.map(|trigger| match trigger {
        Trigger::Periodic(periodic) => {
            let period = periodic.period.unwrap_or_default();
            let mut told = told::update_trigger::periodic::Periodic::new(period);
            told.anchor_time = periodic.anchor_time;
            told::UpdateTrigger::Periodic(told)
        }
        Trigger::OnChange(on_change) => {
            told::UpdateTrigger::OnChange(told::update_trigger::on_change::OnChange {
                dampening_period: on_change.dampening_period,
                sync_on_start: on_change.sync_on_start,
                excluded_change: on_change.excluded_change,
                ..Default::default()
            })
        }
    });
    sn::SubscriptionStarted {
        target: Some(target),
        update_trigger,
        stop_time: terms.stop_time,
        dscp: terms.dscp,
        transport: terms.transport,
        encoding: terms.encoding,
        purpose: terms.purpose,
        module_version: versions.clone(),
        ..sn::SubscriptionStarted::new(terms.id)
    }
}

/// The same terms, as a modification.
pub(super) fn as_modified(terms: sn::SubscriptionStarted) -> sn::SubscriptionModified {
    let target = terms.target.map(|target| match target {
        started::Target::Stream(target) => told::Target::Stream(told::target::Stream {
            stream: target.stream,
            stream_filter: target.stream_filter,
            replay_start_time: target.replay_start_time,
            ..Default::default()
        }),
        started::Target::Datastore(target) => told::Target::Datastore(told::target::Datastore {
            datastore: target.datastore,
            selection_filter: target.selection_filter,
            ..Default::default()
        }),
    });
    sn::SubscriptionModified {
        target,
        update_trigger: terms.update_trigger,
        stop_time: terms.stop_time,
        dscp: terms.dscp,
        transport: terms.transport,
        encoding: terms.encoding,
        purpose: terms.purpose,
        module_version: terms.module_version,
        extra: terms.extra,
        ..sn::SubscriptionModified::new(terms.id)
    }
}

fn event_filter(filter: AskedEvent) -> KeptEvent {
    match filter {
        AskedEvent::ByReference(name) => KeptEvent::ByReference(name),
        AskedEvent::WithinSubscription(spec) => KeptEvent::WithinSubscription(match spec {
            AskedEventSpec::StreamSubtreeFilter(content) => EventSpec::StreamSubtreeFilter(content),
            AskedEventSpec::StreamXpathFilter(xpath) => EventSpec::StreamXpathFilter(xpath),
        }),
    }
}

fn data_filter(filter: AskedData) -> KeptData {
    match filter {
        AskedData::ByReference(name) => KeptData::ByReference(name),
        AskedData::WithinSubscription(spec) => KeptData::WithinSubscription(match spec {
            AskedDataSpec::DatastoreSubtreeFilter(content) => {
                DataSpec::DatastoreSubtreeFilter(content)
            }
            AskedDataSpec::DatastoreXpathFilter(xpath) => DataSpec::DatastoreXpathFilter(xpath),
        }),
    }
}

fn demands(asked: List<asked::ModuleVersion>) -> List<Demand> {
    let demand = |asked: asked::ModuleVersion| Demand {
        revision: asked.revision,
        revision_label: asked.revision_label,
        ..Demand::new(asked.module_name)
    };
    asked.into_iter().map(demand).collect()
}
