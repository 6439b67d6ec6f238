//! `yang apply`.

use std::collections::HashSet;

use yang_cli::console::{self, Failure};
use yang_cli::modules::names::Names;
use yang_cli::modules::{Modules, Schemas};
use yang_dynamic::Datastore;
use yang_models::detect::{Detected, Kind, Wrapper};
use yang_models::ietf_yang_patch::YangPatch;
use yang_models::netconf::Request;
use yang_models::netconf::operations::Rpc;
use yang_models::push::Patch;
use yang_runtime::{
    Changes, ConfigEdit, Decoded, Document, Encoding, Error, ErrorKind, ReadOptions, Result,
    Warning, WarningKind, WriteOptions,
};

use super::{append, write_options};
use crate::args::{Apply, TextFormat};
use crate::input::{Input, Message, check_stdin_once};
use crate::read::{self, Mode, Reader, describe};
use crate::report::{Log, Reporter};

pub fn run(args: Apply) -> std::result::Result<(), Failure> {
    check_stdin_once([&args.data, &args.edit])?;
    let modules = Modules::new(args.schema)?;
    let inputs = [Input::read(&args.data)?, Input::read(&args.edit)?];
    let [data, edit] = [inputs[0].only_message()?, inputs[1].only_message()?];
    let (mut reporter, mut names, mode) =
        (Reporter::new(&modules), Names::default(), Mode::default());
    let [Some(of_data), Some(of_edit)] =
        [data, edit].map(|message| read::detect(message, mode, &modules, &mut reporter))
    else {
        return reporter.finish();
    };
    names.add(&of_data);
    names.add(&of_edit);
    let candidates = modules.candidates(names, false)?;
    let edited = reporter.best(&candidates, |schemas, log| {
        let tree = Reader::new(data, &of_data, mode, schemas).data(log);
        let (edit_read, mut tree) = (read_edit(edit, &of_edit, schemas, log)?, tree?);
        let broken_before =
            HashSet::<_>::from_iter(broken_rules(&tree).iter().map(Error::to_string));
        let options = mode.options().schema(schemas.data());
        let applied = match edit_read {
            Edit::Config(config) => config
                .apply(&mut tree)
                .map_err(|error| options.locate(&error, edit.bytes)),
            Edit::Patch(changes) => changes
                .apply_as_edit(&mut tree)
                .map_err(|error| at_failed_edit(error, edit)),
        };
        let warnings = applied.map(|()| {
            let new = broken_rules(&tree)
                .into_iter()
                .filter(|fault| !broken_before.contains(&fault.to_string()));
            new.map(warn_of_result).collect()
        });
        log.take(edit, warnings.map(|warnings| Decoded::new(tree, warnings)))
    });
    let encoding = match (args.to, inputs[0].encoding) {
        (Some(TextFormat::Xml), _) | (None, Encoding::Xml) => Encoding::Xml,
        _ => Encoding::Json,
    };
    let mut out = Vec::new();
    if let Some((tree, schemas)) = edited {
        let options = write_options(WriteOptions::new(encoding), schemas);
        reporter.checked(
            data,
            schemas,
            append(&mut out, encoding, |out| tree.encode(out, &options)),
        );
    }
    reporter.finish()?;
    console::print(&out)
}

enum Edit {
    Config(ConfigEdit),
    Patch(Changes),
}

fn read_edit<'i>(
    message: Message<'i>,
    detected: &Detected,
    schemas: &Schemas,
    log: &mut Log<'i>,
) -> Option<Edit> {
    let schema = schemas.data();
    let read = |bytes: &[u8], options: &ReadOptions| match detected.kind() {
        Kind::Patch => {
            let mut patch = YangPatch::decode(bytes, options)?;
            let changes = patch.value.to_changes::<Datastore>(options);
            let mut changes = changes.map_err(|error| at_failed_edit(error, message))?;
            patch.warnings.append(&mut changes.warnings);
            Ok(Decoded::new(Edit::Patch(changes.value), patch.warnings))
        }
        Kind::Rpc if detected.wrapper() == Wrapper::NetconfRpc => {
            Ok(from_request(bytes, schemas, options)?.map(Edit::Config))
        }
        _ => Ok(ConfigEdit::decode(schema, bytes, options)?.map(Edit::Config)),
    };
    match (detected.kind_in(schema), detected.wrapper()) {
        (Kind::Patch, _) | (Kind::Rpc, Wrapper::NetconfRpc) => {}
        (Kind::Data, wrapper) if wrapper != Wrapper::NetconfReply => {}
        (kind, wrapper) => {
            let what = if kind == Kind::Data {
                "a reply"
            } else {
                describe(kind, wrapper)
            };
            let help =
                "an edit is edit-config content, bare or in <config> or <rpc>, or a YANG Patch";
            log.refuse(message, &format!("is {what}, not an edit"), Some(help));
            return None;
        }
    }
    let options = schemas.added_to(Mode::default().options());
    log.take(message, options.check(message.bytes, read, |_| Ok(())))
}

/// The edit in an `<edit-config>` or `<edit-data>`.
fn from_request(
    bytes: &[u8],
    schemas: &Schemas,
    options: &ReadOptions,
) -> Result<Decoded<ConfigEdit>> {
    let Decoded {
        value,
        mut warnings,
        ..
    } = Request::<Rpc>::decode(bytes, options)?;
    let mut edit = match value.operation {
        Rpc::EditConfig(request) => request.edit(schemas.data(), options)?,
        Rpc::EditData(request) => request.edit(schemas.data(), options)?,
        _ => {
            let reason = "this request is no <edit-config> or <edit-data>";
            return Err(Error::new(ErrorKind::Shape, reason).with_tag("operation-not-supported"));
        }
    };
    warnings.append(&mut edit.warnings);
    Ok(Decoded::new(edit.value, warnings))
}

/// Gives an error of a patch the place of its edit's target, unless it has a more exact one.
fn at_failed_edit(error: Error, patch: Message<'_>) -> Error {
    let Some(index) = error.failed_change() else {
        return error;
    };
    let target = format!("/ietf-yang-patch:yang-patch/edit[{}]/target", index + 1);
    let options = Mode::default().options().schema(&yang_models::SCHEMA);
    let place = options.locate(&Error::new(error.kind(), "").under(&target), patch.bytes);
    error.at_place_of(&place)
}

/// The faults of the configuration in `tree`, which a server finds only when it commits.
fn broken_rules(tree: &Datastore) -> Vec<Error> {
    let mut configuration = tree.clone();
    configuration.remove_state();
    let error = configuration.validate_config().err();
    error.iter().flat_map(Error::faults).cloned().collect()
}

fn warn_of_result(fault: Error) -> Warning {
    let message = fault
        .error_message()
        .map(|message| format!(": {message}"))
        .unwrap_or_default();
    let reason = format!("the result is not valid: {}{message}", fault.reason());
    Warning::new(
        WarningKind::Missing,
        &Error::new(ErrorKind::Constraint, reason).under(fault.path()),
    )
}
