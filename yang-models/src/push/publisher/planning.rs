//! Decides whether terms can be served, and prepares all that it takes.

use std::collections::BTreeSet;

use yang_runtime::{DateAndTime, Document, DocumentType, Extra, Filter, Module, Schema};

use super::parameter::{self, ANCHOR_TIME, REPLAY_START_TIME};
use super::plan::Plan;
use super::refusal::{Reason, Refusal};
use super::selection::SubscribedData;
use super::set::{CONTENT_ID, URI, with_leaf};
use super::state::Publisher;
use super::state::{no_datastore, no_stream};
use super::terms::{self, Source, Target, Terms};
use super::time::Time;
use crate::ietf_subscribed_notifications as sn;
use crate::push::filter_spec::FilterSpec;

impl<D: Document, N: Document> Publisher<D, N> {
    /// Checks the terms and makes their plan. The size of the data is not checked here, since it
    /// can change.
    pub(super) fn plan(&self, terms: &Terms) -> Result<Plan, Refusal> {
        terms::check_typed(terms)?;
        let source = self.source(terms)?;
        let replay_from = self.replay_from(terms)?;
        check_options(terms, self.limits.dscp_values)?;
        let (spec, stored_demands) = terms::filter(terms, &self.filters)?;
        let demands = || terms.module_version.iter().chain(stored_demands);
        for demand in &terms.module_version {
            let checked = self.versions.check(demand);
            checked.map_err(|refusal| refusal.at(parameter::of_demand(demand)))?;
        }
        (stored_demands.iter()).try_for_each(|demand| self.versions.check(demand))?;

        let filter = spec.as_ref().map(FilterSpec::filter).transpose()?;
        if let Some(filter) = &filter {
            // This finds unknown functions and variables.
            filter.matches(&crate::Datastore::default())?;
        }
        let ty = match &source {
            Source::Datastore(name) => self.datastore(name).map(Document::document_type),
            Source::Stream(_) => None,
        };
        let ty = ty.unwrap_or(DocumentType::of::<D>());
        let selection = SubscribedData::new(ty, filter.clone());
        let covered = match source {
            Source::Datastore(_) => selection.modules(spec.as_ref()),
            Source::Stream(_) => event_modules(self.schema, filter.as_ref()),
        };
        let covered = covered.into_iter().map(String::from);
        let modules = covered.chain(demands().map(|demand| demand.module_name.to_string()));
        let mut plan = Plan {
            versions: self.versions.report(&modules.collect()),
            stop: terms.stop_time.as_ref().and_then(Time::of_date),
            replay_from,
            extra: self.further_parameters(terms)?,
            max_objects: None,
            has_observation: self.offer.has_observation(),
            source,
            spec,
            filter,
            selection,
        };
        if let Source::Datastore(datastore) = plan.source.clone() {
            if plan.selection.prefixes.is_empty() {
                let why = "the filter names no node of the publisher's modules";
                return Err(Refusal::new(Reason::UnchangingSelection, why));
            }
            self.offer.check(ty, &datastore, terms, &mut plan)?;
        }
        Ok(plan)
    }

    /// Another set may have a place in its notifications for what `BASE` keeps raw.
    fn further_parameters(&self, terms: &Terms) -> yang_runtime::Result<Extra> {
        let mut extra = terms.extra.clone();
        extra.retain_annotations(|_| false);
        extra.retain_nodes(|node| !self.set.is_base() || node.name().to_string() == URI);
        match &self.content_id {
            Some(id) => with_leaf(&extra, CONTENT_ID, id),
            None => Ok(extra),
        }
    }

    fn replay_from(&self, terms: &Terms) -> Result<Option<Time>, Refusal> {
        let Some(Target::Stream(target)) = &terms.target else {
            return Ok(None);
        };
        let parameter = match &target.replay_start_time {
            _ if target.configured_replay => "configured-replay",
            Some(_) => REPLAY_START_TIME,
            None => return Ok(None),
        };
        let stream = target
            .stream
            .as_ref()
            .and_then(|name| self.streams.get(name));
        let Some(log) = stream.and_then(|stream| stream.log.as_ref()) else {
            let why = "the publisher keeps no log of this stream";
            return Err(Refusal::new(Reason::ReplayUnsupported, why).at(parameter));
        };
        Ok(match &target.replay_start_time {
            Some(start) => Some(time_of(start, REPLAY_START_TIME)?),
            None => Some(log.booted),
        })
    }

    fn source(&self, terms: &Terms) -> Result<Source, Refusal> {
        let invalid = |why| Err(Refusal::new(Reason::InvalidValue, why));
        let Some(source) = terms::source(terms) else {
            return invalid("a subscription needs a stream or a datastore");
        };
        match (&source, &terms.update_trigger) {
            (Source::Stream(name), _) if !self.streams.contains_key(name) => Err(Refusal::new(
                Reason::StreamUnavailable,
                no_stream(name).reason(),
            )),
            (Source::Datastore(name), _) if self.datastore(name).is_none() => Err(Refusal::new(
                Reason::DatastoreNotSubscribable,
                no_datastore(name).reason(),
            )),
            (Source::Stream(_), Some(_)) => invalid("a stream is neither periodic nor on-change"),
            (Source::Datastore(_), None) => invalid("a datastore needs periodic or on-change"),
            _ => Ok(source),
        }
    }
}

fn check_options(terms: &Terms, dscp_values: u64) -> Result<(), Refusal> {
    if let Some(dscp) = terms.dscp.map(u8::from)
        && dscp_values.checked_shr(dscp.into()).unwrap_or(0) & 1 == 0
    {
        let why = format!("the publisher does not mark messages with the DSCP {dscp}");
        return Err(Refusal::new(Reason::DscpUnavailable, why));
    }
    if terms.weighting.is_some() || terms.dependency.is_some() {
        let why = "weighting and dependency need the feature qos, which the publisher lacks";
        let parameter = terms.weighting.map_or("dependency", |_| "weighting");
        return Err(Refusal::new(Reason::NotSupported, why).at(parameter));
    }
    if (terms.encoding.as_ref()).is_some_and(|encoding| terms::encoding(encoding).is_none()) {
        let why = "the encodings are XML, JSON and CBOR";
        return Err(Refusal::new(Reason::EncodingUnsupported, why));
    }
    let anchor = terms::periodic(terms).and_then(|periodic| periodic.anchor_time.as_ref());
    for (parameter, date) in [
        (ANCHOR_TIME, anchor),
        ("stop-time", terms.stop_time.as_ref()),
    ] {
        date.map(|date| time_of(date, parameter)).transpose()?;
    }
    Ok(())
}

fn time_of(date: &DateAndTime, parameter: &str) -> Result<Time, Refusal> {
    Time::of_date(date).ok_or_else(|| {
        Refusal::new(
            Reason::InvalidValue,
            format!("{date} has no time zone offset"),
        )
        .at(parameter)
    })
}

/// The notifications of subscriptions themselves are in no stream.
fn event_modules(schema: Option<&Schema>, filter: Option<&Filter>) -> BTreeSet<&'static str> {
    let filter = filter.cloned().unwrap_or_else(Filter::all);
    let types = schema.into_iter().flat_map(Schema::notification_types);
    let mut modules: BTreeSet<_> = types
        .flat_map(|ty| filter.reach(ty).modules())
        .map(Module::name)
        .collect();
    modules.remove(sn::MODULE.name());
    modules.remove(crate::ietf_yang_push::MODULE.name());
    modules
}
