//! Whether a session may have a dynamic subscription on these terms now.

use yang_runtime::Document;

use super::access::Permit;
use super::plan::Plan;
use super::recipient::Recipient;
use super::refusal::{Reason, Refusal};
use super::state::Publisher;
use super::terms::{self, Source, Terms};
use super::time::Time;
use super::update::{Sample, Updates};

impl<D: Document, N: Document> Publisher<D, N> {
    pub(super) fn check_room(&self, session: u32) -> Result<(), Refusal> {
        self.check_total()?;
        let own = self.sessions.get(&session).map_or(0, |ids| ids.len());
        let why = if own >= self.limits.subscriptions_per_session {
            "the session has as many subscriptions as it may"
        } else if self.outboxes.is_full(&Recipient::Session(session)) {
            "the session's queue of messages is full"
        } else {
            return Ok(());
        };
        Err(Refusal::new(Reason::InsufficientResources, why))
    }

    /// A NETCONF session is one TCP connection, which has one DSCP (RFC 8639 section 2.3).
    pub(super) fn check_dscp(&self, session: u32, terms: &Terms) -> Result<(), Refusal> {
        let dscp = |terms: &Terms| terms.dscp.map_or(0, u8::from);
        let other = self.sessions.get(&session).and_then(|ids| ids.first());
        match other.map(|id| dscp(&self.subscriptions[id].terms)) {
            Some(in_use) if in_use != dscp(terms) => {
                let why = format!("the messages of this session have the DSCP {in_use}");
                Err(Refusal::new(Reason::DscpUnavailable, why).in_terms(terms))
            }
            _ => Ok(()),
        }
    }

    /// With `may_sync`, an on-change subscription starts with a full update if its terms say so.
    pub(super) fn plan_request(
        &self,
        terms: &Terms,
        permit: &Permit,
        may_sync: bool,
        now: Time,
    ) -> Result<Plan, Refusal> {
        if let Some(Source::Stream(name)) = terms::source(terms)
            && !permit.subscribes(&name)
        {
            let why = "the session may not subscribe to this stream";
            return Err(Refusal::new(Reason::AccessDenied, why).at("stream"));
        }
        let plan = self
            .plan(terms)
            .map_err(|refusal| refusal.in_terms(terms))?;
        let (earliest, why) = match plan.replay_from {
            Some(start) => (start, "the stop-time is not after the replay-start-time"),
            None => (now, "the stop-time is not in the future"),
        };
        if plan.stop.is_some_and(|stop| stop <= earliest) {
            return Err(Refusal::new(Reason::InvalidValue, why).at("stop-time"));
        }
        if terms::periodic(terms).is_some() || (may_sync && terms::syncs_on_start(terms)) {
            let checked = self.check_full_update(terms, &plan, permit, now);
            checked.map_err(|refusal| refusal.in_terms(terms))?;
        }
        Ok(plan)
    }

    pub(super) fn check_full_update(
        &self,
        terms: &Terms,
        plan: &Plan,
        permit: &Permit,
        now: Time,
    ) -> Result<(), Refusal> {
        if let Source::Datastore(name) = &plan.source
            && let Some(store) = self.store(name)
        {
            Updates::new(terms, plan, store, permit).full(Sample::whole(now))?;
        }
        Ok(())
    }
}
