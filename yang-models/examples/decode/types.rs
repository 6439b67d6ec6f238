//! Chooses the generated type for a document of any kind. A program that knows what it gets needs
//! just one.

use yang_models::detect::{Detected, Kind, Wrapper};
use yang_models::netconf::{Reply, Request};
use yang_models::{MessageOf, RENAMES, restconf};
use yang_runtime::{AnyData, Decoded, Document, ErrorKind, ReadOptions, Result};
use yang_runtime::{Warning, WarningKind};

pub struct Read {
    pub document: AnyData,
    /// What stands for NETCONF's framing in other encodings.
    pub unframed: Option<AnyData>,
    pub warnings: Vec<Warning>,
}

type Reader = fn(&[u8], &ReadOptions) -> Result<Read>;

/// The types of one set, and what makes a read type the payloads of that set's modules.
struct Set {
    readers: fn(&Detected) -> &'static [Reader],
    type_payload: fn(ReadOptions, &str) -> ReadOptions,
}

const PAYLOADS: [&str; 2] = ["datastore-contents", "content-data"];

macro_rules! set {
    ($($root:ident)::+) => {{
        use $($root)::+::{Datastore, Notification, Rpc};
        use $($root)::+::{ietf_restconf, ietf_yang_instance_data, ietf_yang_patch};
        use $($root)::+::{ietf_subscribed_notifications as sn, ietf_yang_push as yp};
        Set {
            readers: |detected| match (detected.kind(), detected.wrapper()) {
                (_, Wrapper::Header) => &[plain::<MessageOf<Notification>>],
                (_, Wrapper::NetconfRpc) => &[request::<Rpc>],
                (Kind::Reply, Wrapper::NetconfReply) => &[reply::<Datastore>, reply::<sn::establish_subscription::Output>],
                (_, Wrapper::NetconfReply) => &[reply::<Datastore>],
                (_, Wrapper::RestconfOperation) => &[
                    plain::<restconf::Input<sn::establish_subscription::Input>>,
                    plain::<restconf::Input<sn::modify_subscription::Input>>,
                    plain::<restconf::Input<sn::delete_subscription::Input>>,
                    plain::<restconf::Input<yp::resync_subscription::Input>>,
                    plain::<restconf::Output<sn::establish_subscription::Output>>,
                ],
                (Kind::InstanceData, _) => &[plain::<ietf_yang_instance_data::InstanceDataSet>],
                (Kind::Errors, _) => &[plain::<ietf_restconf::Errors>],
                (Kind::Patch, _) => &[plain::<ietf_yang_patch::YangPatch>],
                (Kind::PatchStatus, _) => &[plain::<ietf_yang_patch::YangPatchStatus>],
                (Kind::Structure, _) => &[
                    plain::<sn::EstablishSubscriptionStreamErrorInfo>,
                    plain::<sn::ModifySubscriptionStreamErrorInfo>,
                    plain::<sn::DeleteSubscriptionErrorInfo>,
                    plain::<yp::EstablishSubscriptionDatastoreErrorInfo>,
                    plain::<yp::ModifySubscriptionDatastoreErrorInfo>,
                    plain::<yp::ResyncSubscriptionError>,
                ],
                // A name without a wrapper may be from another revision, which only a read shows.
                _ => &[
                    plain::<Datastore>,
                    plain::<Notification>,
                    plain::<MessageOf<Notification>>,
                    plain::<Rpc>,
                    plain::<sn::establish_subscription::Output>,
                ],
            },
            type_payload: ReadOptions::anydata::<Datastore>,
        }
    }};
}

static SETS: &[Set] = &[
    set!(yang_models),
    Set {
        readers: |detected| match detected.wrapper() {
            Wrapper::RestconfOperation => &[plain::<
                restconf::Input<yang_models::ietf_yp_notification::enable_notif_envelope::Input>,
            >],
            _ => &[],
        },
        type_payload: |options, _| options,
    },
    #[cfg(feature = "v2026")]
    set!(yang_models::v2026),
];

fn framed<T: Document>(decoded: Decoded<T>, unframed: Option<AnyData>) -> Read {
    Read {
        document: AnyData::new(decoded.value),
        unframed,
        warnings: decoded.warnings,
    }
}

fn plain<T: Document>(bytes: &[u8], options: &ReadOptions) -> Result<Read> {
    Ok(framed(T::decode(bytes, options)?, None))
}

fn request<T: Document>(bytes: &[u8], options: &ReadOptions) -> Result<Read> {
    let decoded = Request::<T>::decode(bytes, options)?;
    let operation = AnyData::new(decoded.value.operation.clone());
    Ok(framed(decoded, Some(operation)))
}

fn reply<T: Document>(bytes: &[u8], options: &ReadOptions) -> Result<Read> {
    let decoded = Reply::<T>::decode(bytes, options)?;
    let content = match decoded.value.clone().into_result() {
        Err(errors) => AnyData::new(restconf::Errors::from_iter(errors)),
        Ok(Some(content)) => AnyData::new(content),
        Ok(None) => {
            // The output of an operation that no set has.
            AnyData::new(yang_models::Datastore {
                extra: decoded.value.extra.clone(),
                ..Default::default()
            })
        }
    };
    Ok(framed(decoded, Some(content)))
}

/// Reads `bytes` as the type that fits them best.
pub fn read(bytes: &[u8], strict: bool) -> Result<Read> {
    let lenient = ReadOptions::lenient().renames(RENAMES);
    let detected = Detected::read(bytes, &lenient)?;
    // This names the outermost node unless that is plain data.
    let data = yang_models::Datastore::decode(bytes, &lenient)?.value;
    let top = data
        .extra
        .nodes()
        .first()
        .map(|node| format!("/{}", node.name()));
    let readers = SETS.iter().flat_map(|set| {
        (set.readers)(&detected)
            .iter()
            .map(move |&reader| (set, reader))
    });
    let tried = readers.map(|(set, reader)| {
        let typed = |options| PAYLOADS.into_iter().fold(options, set.type_payload);
        let with_payload = reader(bytes, &typed(lenient.clone()));
        let is_foreign = |read: &Read| read.warnings.iter().any(is_foreign_payload);
        match with_payload.as_ref().is_ok_and(is_foreign) {
            true => (reader(bytes, &lenient), reader, ReadOptions::strict()),
            false => (with_payload, reader, typed(ReadOptions::strict())),
        }
    });
    let best = tried.min_by_key(|attempt| misfit(&attempt.0, top.as_deref()));
    let (outcome, reader, strict_options) = best.expect("there are types to try");
    match strict {
        true => reader(bytes, &strict_options),
        false => outcome,
    }
}

/// Whether it is about a payload's top-level node that the set does not have.
fn is_foreign_payload(warning: &Warning) -> bool {
    let is_top = |payload| {
        let rest = warning.path().split_once(payload).map(|parts| parts.1);
        let step = rest.and_then(|rest| rest.strip_prefix('/'));
        step.is_some_and(|step| step.starts_with('{') || !step.contains('/'))
    };
    warning.kind() == WarningKind::UnknownNode && PAYLOADS.into_iter().any(is_top)
}

/// Less is better: whether the type has the outermost node, how much is kept raw, and the rest.
fn misfit(outcome: &Result<Read>, top: Option<&str>) -> (u8, usize, usize) {
    let is_top = |path: &str| Some(path) == top;
    let warnings = match outcome {
        Ok(read) => &read.warnings,
        Err(error) if error.path().is_empty() => return (3, 0, 0),
        Err(error) if error.kind() == ErrorKind::UnknownNode && is_top(error.path()) => {
            return (3, 0, 0);
        }
        Err(_) => return (1, 0, 0),
    };
    let is_unknown = |warning: &&Warning| warning.kind() == WarningKind::UnknownNode;
    let is_kept = |warning: &&Warning| {
        is_unknown(warning)
            || matches!(
                warning.kind(),
                WarningKind::InvalidValue | WarningKind::Missing
            )
    };
    let lacks_top = warnings.iter().filter(is_unknown).any(|warning| {
        is_top(warning.path()) || (top.is_none() && warning.path().matches('/').count() == 1)
    });
    let kept = warnings.iter().filter(is_kept).count();
    (if lacks_top { 2 } else { 0 }, kept, warnings.len())
}
