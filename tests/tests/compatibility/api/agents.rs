//! Publishers of any set of modules, and further parts of receivers and capabilities.
//!
//! Add to this file; do not edit what is there.

use std::fmt::Debug;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::{Duration, SystemTime};

use yang_models::moi::{GapCheck, NotifyMoiChanges};
use yang_models::netconf::{Reply, Request, RpcError};
use yang_models::push::capabilities::Acceptance;
use yang_models::push::publisher::{
    EventLog, EventRecord, MemoryLog, Origin, Outgoing, Poll, Recipient, Rights,
};
use yang_models::push::receiver::{Distrust, Mirror, Numbering, Receipt, Source, Subscription};
use yang_models::push::{
    Capabilities, ModuleVersion, Patch, Proposal, Publisher, PublisherOptions, Receiver,
    ReceiverOptions, Refusal, TRANSPORTS,
};
use yang_models::{
    MessageOf, Notification, ietf_datastores, ietf_subscribed_notifications as sn,
    ietf_yang_push as yp, ietf_yp_notification,
};
use yang_runtime::{Changes, Document, DocumentType, Encoding, Path, Result, Schema, SchemaSource};

signatures! {
    GapCheck::new => fn() -> GapCheck;
    GapCheck::check => fn(&mut GapCheck, &NotifyMoiChanges) -> Result<()>;
    MemoryLog::new => fn(usize, SystemTime) -> MemoryLog;
    Capabilities::check_in
        => fn(&Capabilities, DocumentType, &Proposal) -> std::result::Result<Acceptance, Refusal>;
    PublisherOptions::polled
        => fn(PublisherOptions, ietf_datastores::Datastore, Duration) -> PublisherOptions;
    PublisherOptions::max_queued_bytes => fn(PublisherOptions, usize) -> PublisherOptions;
    ReceiverOptions::compare_copies => fn(ReceiverOptions, bool) -> ReceiverOptions;
    || &TRANSPORTS => fn() -> &'static Schema;
}

calls! {
    <This as Rights>::may_read => fn[This: Rights](this: &This, node: &Path) -> bool;
    <This as Rights>::may_receive => fn[This: Rights](this: &This, notification: &Path) -> bool;
    <This as Rights>::may_subscribe => fn[This: Rights](this: &This, arg1: &str) -> bool;
    <This as Rights>::may_switch_envelope => fn[This: Rights](this: &This) -> bool;
    <This as EventLog>::append => fn[This: EventLog](this: &mut This, record: EventRecord);
    <This as EventLog>::positions => fn[This: EventLog](this: &This) -> Range<u64>;
    <This as EventLog>::get
        => fn[This: EventLog](this: &This, position: u64) -> Option<EventRecord>;
    <This as EventLog>::creation_time => fn[This: EventLog](this: &This) -> SystemTime;
    <This as EventLog>::aged_time => fn[This: EventLog](this: &This) -> Option<SystemTime>;
    <This as EventLog>::seek => fn[This: EventLog](this: &This, time: SystemTime) -> u64;
    EventRecord::new => fn[](time: SystemTime, event: impl Document) -> EventRecord;
    <Mirror<D>>::data => fn[D: Document](this: &Mirror<D>) -> std::result::Result<&D, Distrust>;
    <Source<D>>::numbering => fn[D: Document](this: &Source<D>) -> Numbering;
    <Subscription<D>>::is_silent => fn[D: Document](this: &Subscription<D>) -> bool;
    <This as Patch>::from_changes_in
        => fn[This: Patch](source: impl SchemaSource, patch_id: &str, base: &Path,
            changes: &Changes) -> Result<This>;
    <Publisher<D, N>>::answer_as::<O>
        => fn[D: Document, N: Document, O: Document](this: &mut Publisher<D, N>, session: u32,
            request: &Request<impl Document>, now: SystemTime) -> Reply<O>;
    <Publisher<D, N>>::perform::<O>
        => fn[D: Document, N: Document, O: Document](this: &mut Publisher<D, N>, session: u32,
            operation: &impl Document, now: SystemTime) -> Result<Option<O>, RpcError>;
    <Publisher<D, N>>::establish_restconf::<O>
        => fn[D: Document, N: Document, O: Document](this: &mut Publisher<D, N>, session: u32,
            operation: &impl Document, uri: &str, now: SystemTime) -> Result<O, RpcError>;
    <Publisher<D, N>>::configure_from
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, config: &impl Document,
            now: SystemTime) -> Result<Vec<(u32, RpcError)>>;
    <Publisher<D, N>>::state::<T>
        => fn[D: Document, N: Document, T: Document](this: &Publisher<D, N>) -> Result<T>;
    <Publisher<D, N>>::set_content_id
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, id: &str, now: SystemTime)
            -> Result<()>;
    <Publisher<D, N>>::configure
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>,
            subscriptions: &sn::Subscriptions, filters: &sn::Filters, now: SystemTime)
            -> Vec<(u32, RpcError)>;
    <Publisher<D, N>>::reset
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>,
            request: &sn::subscriptions::subscription::receivers::receiver::reset::Input,
            now: SystemTime)
            -> std::result::Result<sn::subscriptions::subscription::receivers::receiver::reset::Output, RpcError>;
    <Publisher<D, N>>::set_module_versions
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>,
            modules: impl IntoIterator<Item = ModuleVersion>, now: SystemTime) -> Result<()>;
    <Publisher<D, N>>::connection_made
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, receiver: &str,
            now: SystemTime);
    <Publisher<D, N>>::connection_lost
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, receiver: &str,
            now: SystemTime);
    <Publisher<D, N>>::connection_failed
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, receiver: &str,
            now: SystemTime);
    <Publisher<D, N>>::close_session
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, session: u32, now: SystemTime);
    <Publisher<D, N>>::edit
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>,
            datastore: &ietf_datastores::Datastore, changes: &Changes, origin: Origin,
            now: SystemTime) -> Result<()>;
    <Publisher<D, N>>::edit_with
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>,
            datastore: &ietf_datastores::Datastore, change: impl FnOnce(&mut D), origin: Origin,
            now: SystemTime) -> Result<()>;
    <Publisher<D, N>>::add_stream
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, name: &str, now: SystemTime);
    <Publisher<D, N>>::remove_stream
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, name: &str, now: SystemTime);
    <Publisher<D, N>>::add_log
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, stream: &str,
            log: impl EventLog, booted: SystemTime, now: SystemTime) -> Result<()>;
    <Publisher<D, N>>::publish::<E>
        => fn[D: Document, N: Document, E: Document](this: &mut Publisher<D, N>, stream: &str,
            event: E, now: SystemTime) -> Result<()>;
    <Publisher<D, N>>::mark_incomplete
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>,
            datastore: &ietf_datastores::Datastore, path: &Path, now: SystemTime) -> Result<()>;
    <Publisher<D, N>>::mark_complete
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>,
            datastore: &ietf_datastores::Datastore, path: &Path, now: SystemTime) -> Result<()>;
    <Publisher<D, N>>::suspend
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, id: u32,
            reason: sn::SubscriptionSuspendedReason, now: SystemTime) -> Result<()>;
    <Publisher<D, N>>::resume
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, id: u32, now: SystemTime)
            -> Result<()>;
    <Publisher<D, N>>::terminate
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, id: u32,
            reason: sn::SubscriptionTerminatedReason, now: SystemTime) -> Result<()>;
    <Publisher<D, N>>::next_call
        => fn[D: Document, N: Document](this: &Publisher<D, N>) -> Option<SystemTime>;
    <Publisher<D, N>>::advance
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, now: SystemTime);
    <Publisher<D, N>>::ready
        => fn[D: Document, N: Document](this: &Publisher<D, N>) -> Vec<Recipient>;
    <Publisher<D, N>>::take
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, recipient: &Recipient,
            now: SystemTime) -> Option<Outgoing<N>>;
    <Publisher<D, N>>::subscriptions
        => fn[D: Document, N: Document](this: &Publisher<D, N>) -> sn::Subscriptions;
    <Publisher<D, N>>::streams
        => fn[D: Document, N: Document](this: &Publisher<D, N>) -> sn::Streams;
    <Publisher<D, N>>::polls => fn[D: Document, N: Document](this: &Publisher<D, N>) -> Vec<Poll>;
    <Publisher<D, N>>::supply
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, poll: &Poll, data: &D,
            observed: SystemTime, now: SystemTime) -> Result<()>;
    <Publisher<D, N>>::poll_failed
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, poll: &Poll, now: SystemTime);
    <Publisher<D, N>>::answer
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, session: u32,
            request: &Request, now: SystemTime) -> Reply<sn::establish_subscription::Output>;
    <Publisher<D, N>>::establish
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, session: u32,
            request: &sn::establish_subscription::Input, now: SystemTime)
            -> std::result::Result<sn::establish_subscription::Output, RpcError>;
    <Publisher<D, N>>::modify
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, session: u32,
            request: &sn::modify_subscription::Input, now: SystemTime) -> std::result::Result<(),
            RpcError>;
    <Publisher<D, N>>::delete
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, session: u32,
            request: &sn::delete_subscription::Input, now: SystemTime) -> std::result::Result<(),
            RpcError>;
    <Publisher<D, N>>::kill
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>,
            request: &sn::kill_subscription::Input, now: SystemTime) -> std::result::Result<(),
            RpcError>;
    <Publisher<D, N>>::resync
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, session: u32,
            request: &yp::resync_subscription::Input, now: SystemTime) -> std::result::Result<(),
            RpcError>;
    <Publisher<D, N>>::enable_envelope
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>,
            request: &ietf_yp_notification::enable_notif_envelope::Input, now: SystemTime)
            -> std::result::Result<(), RpcError>;
    <Publisher<D, N>>::rights_changed
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, now: SystemTime);
    <Publisher<D, N>>::rights_changed_for
        => fn[D: Document, N: Document](this: &mut Publisher<D, N>, recipient: &Recipient,
            now: SystemTime);
    <Publisher<D, N>>::with_schema
        => fn[D: Document, N: Document](schema: &'static Schema, options: PublisherOptions,
            datastores: impl IntoIterator<Item = (ietf_datastores::Datastore, D)>)
            -> Result<Publisher<D, N>>;
    <Publisher<D, N>>::datastore
        => fn['s, D: Document, N: Document](this: &'s Publisher<D, N>,
            name: &ietf_datastores::Datastore) -> Option<&'s D>;
    PublisherOptions::capabilities_from
        => fn[](this: PublisherOptions, capabilities: &impl Document) -> PublisherOptions;
    PublisherOptions::access_control::<R>
        => fn[R: Rights](this: PublisherOptions, hook: impl Fn(&Recipient)
            -> R + Send + Sync + 'static) -> PublisherOptions;
    PublisherOptions::dscp_values
        => fn[](this: PublisherOptions, values: impl IntoIterator<Item = u8>) -> PublisherOptions;
    <Receiver<D>>::with_schema
        => fn[D: Document](schema: &'static Schema, options: ReceiverOptions) -> Receiver<D>;
    <Receiver<D>>::notice_silence
        => fn[D: Document](this: &mut Receiver<D>, now: Duration) -> Vec<(String, u32)>;
}

fields!(EventRecord {
    time: SystemTime,
    event: Notification
});
same_type!(Outgoing = Outgoing<Notification>);
generic_fields!([N] Outgoing<N> { message: MessageOf<N>, subscription: u32, encoding: Option<Encoding>, dscp: u8 });
fields!(Poll { subscription: u32, datastore: ietf_datastores::Datastore, paths: Vec<Path> });
variants!(Distrust: Silent);
fields!(Receipt { changes: Changes });
implements!(GapCheck: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default);
generic_implements!([This: Rights] This: Send + Sync + 'static);
generic_implements!([F: Fn(&Path) -> bool + Send + Sync + 'static] F: Rights);
generic_implements!([This: EventLog] This: Send + Sync + 'static);
implements!(EventRecord: Send + Sync + Clone + Debug + Eq);
implements!(MemoryLog: Send + Sync + Clone + Debug + EventLog);
generic_implements!([N: Send] Outgoing<N>: Send);
generic_implements!([N: Sync] Outgoing<N>: Sync);
generic_implements!([N: Clone] Outgoing<N>: Clone);
generic_implements!([N: Debug] Outgoing<N>: Debug);
generic_implements!([N: PartialEq] Outgoing<N>: PartialEq);
generic_implements!([N: Eq] Outgoing<N>: Eq);
implements!(Poll: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Eq);
generic_implements!([D: Send, N] Publisher<D, N>: Send);
generic_implements!([D: Sync, N] Publisher<D, N>: Sync);
generic_implements!([D, N] Publisher<D, N>: Debug);
