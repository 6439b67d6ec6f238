//! Reads a file of any kind with the modules that it needs.

mod kinds;

use yang_cli::console::Failure;
pub use yang_cli::mode::{Mode, Rules};
use yang_cli::modules::names::Names;
use yang_cli::modules::{Candidates, Modules, Schemas};
use yang_cli::payloads;
use yang_dynamic::Datastore;
use yang_models::Header;
use yang_models::detect::{Detected, Kind, Wrapper};
use yang_runtime::{AnyData, Decoded, Document, Resource, Schema};

pub use kinds::Reader;

use crate::input::{Input, Message};
use crate::report::Reporter;

/// What a message holds.
pub enum Content {
    Data(Datastore),
    Resource(Resource),
    Other(Box<Other>),
}

/// A notification, request, reply or structure.
#[derive(Default)]
pub struct Other {
    pub document: AnyData,
    /// What stands for it in JSON and CBOR, if it has NETCONF's framing.
    pub unframed: Option<AnyData>,
    pub header: Option<Header>,
    /// The data in its anydata nodes, each with its own schema.
    pub payloads: Vec<(&'static Schema, payloads::Payload)>,
}

/// Tells what a message is. If its syntax is broken, that is shown.
pub fn detect<'i>(
    message: Message<'i>,
    mode: Mode<'_>,
    modules: &Modules,
    reporter: &mut Reporter<'i>,
) -> Option<Detected> {
    let detected = Detected::read(message.bytes, &modules.with_sids(mode.options()));
    reporter.logged(None, |log| {
        detected.map_err(|error| log.fault(message, &error)).ok()
    })
}

/// Reads each message of `input`, and hands those without faults to `take`.
pub fn each<'i>(
    input: &'i Input,
    mode: Mode<'_>,
    modules: &Modules,
    reporter: &mut Reporter<'i>,
    mut take: impl FnMut(Message<'i>, Content, &Schemas, &mut Reporter<'i>),
) -> Result<(), Failure> {
    if let Some((message, mut data, candidates)) = plain_data(input, mode, modules)? {
        let schemas = &candidates.first;
        schemas.show_warnings(modules.shows_all_warnings());
        if reporter
            .checked(message, schemas, mode.rules.check(&data))
            .is_some()
        {
            if mode.drops_state {
                data.remove_state();
            }
            take(message, Content::Data(data), schemas, reporter);
        }
        return Ok(());
    }

    let (mut names, mut has_messages, mut only) = (Names::default(), false, None);
    mode.at.into_iter().for_each(|path| names.add_path(path));
    let options = modules.with_sids(mode.options());
    for message in input.messages() {
        // Broken syntax is shown later, when that message is read.
        let detected = Detected::read(message.bytes, &options);
        if let Ok(detected) = &detected {
            names.add(detected);
            has_messages |= detected.kind() != Kind::Data;
        }
        only = Some(detected).filter(|_| input.messages().len() == 1);
    }
    if let Some(Err(error)) = &only {
        reporter.logged(None, |log| {
            input
                .messages()
                .for_each(|message| log.fault(message, error))
        });
        return Ok(());
    }
    let candidates = modules.candidates(names, has_messages)?;
    for message in input.messages() {
        let known = only.take().and_then(Result::ok);
        let Some(detected) = known.or_else(|| detect(message, mode, modules, reporter)) else {
            continue;
        };
        let read = reporter.best(&candidates, |schemas, log| {
            Reader::new(message, &detected, mode, schemas).content(log)
        });
        if let Some((content, schemas)) = read {
            take(message, content, schemas, reporter);
        }
    }
    Ok(())
}

/// The fast path for a file of sound data whose modules the user names: it is read only once.
fn plain_data<'i, 'm>(
    input: &'i Input,
    mode: Mode<'_>,
    modules: &'m Modules,
) -> Result<Option<(Message<'i>, Datastore, Candidates<'m>)>, Failure> {
    let mut messages = input.messages();
    let (true, None, 1, Some(message)) = (
        modules.are_named(),
        mode.at,
        messages.len(),
        messages.next(),
    ) else {
        return Ok(None);
    };
    let candidates = modules.candidates(Names::default(), false)?;
    let options = candidates.first.added_to(Mode::default().options());
    let read = Datastore::decode(message.bytes, &options).ok();
    Ok(read.map(|Decoded { value, .. }| (message, value, candidates)))
}

/// What a document is, for a message that goes on with "is".
pub fn describe(kind: Kind, wrapper: Wrapper) -> &'static str {
    match kind {
        Kind::Data => "data",
        Kind::Notification => "a notification",
        Kind::Rpc => "a request",
        Kind::Reply if wrapper == Wrapper::NetconfReply => "a reply without data",
        Kind::Reply => "the output of an operation",
        Kind::Errors => "a report of errors",
        Kind::Patch => "a YANG Patch",
        Kind::InstanceData => "an instance-data file",
        Kind::Hello => "a <hello>",
        _ => "a structure",
    }
}
