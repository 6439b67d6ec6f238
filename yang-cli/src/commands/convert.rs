//! `yang convert`.

use std::io::{self, IsTerminal, Write};

use yang_cli::console::{self, Failure};
use yang_cli::modules::{Modules, Schemas};
use yang_cli::payloads::Payload;
use yang_runtime::{Document, Encoding, Path, Result, WriteOptions};
use yang_schema::Diagnostic;

use super::{append, write_options};
use crate::args::{Convert, Format};
use crate::input::Input;
use crate::leaves::{self, Escaped};
use crate::read::{self, Content, Mode};
use crate::report::Reporter;

pub fn run(args: Convert) -> std::result::Result<(), Failure> {
    let (encoding, mut options) = match args.to {
        Format::Json | Format::Leaves => (Encoding::Json, WriteOptions::json()),
        Format::Xml => (Encoding::Xml, WriteOptions::xml()),
        Format::Cbor => (Encoding::Cbor, WriteOptions::cbor()),
        Format::CborSid => (Encoding::Cbor, WriteOptions::cbor_sid()),
    };
    if encoding == Encoding::Cbor && io::stdout().is_terminal() {
        let error = Diagnostic::error("CBOR is not written to a terminal");
        return Err(console::wrong_call(
            &error.help("send it to a file or a pipe"),
        ));
    }
    if args.lossy {
        options = options.lossy();
    }
    let mode = Mode {
        is_lenient: args.lenient,
        drops_state: args.config_only,
        at: args.at.as_ref().filter(|path| !path.steps().is_empty()),
        ..Mode::default()
    };
    let (modules, input) = (Modules::new(args.schema)?, Input::read(&args.file)?);
    let is_json_lines = encoding == Encoding::Json && input.messages().len() > 1;
    let (mut reporter, mut out) = (Reporter::new(&modules), Vec::new());
    read::each(
        &input,
        mode,
        &modules,
        &mut reporter,
        |message, content, schemas, reporter| {
            let options =
                write_options(options.clone(), schemas).indent(if is_json_lines { 0 } else { 2 });
            let written = match args.to {
                Format::Leaves => write_leaves(&content, schemas, &mut out),
                _ => append(&mut out, encoding, |out| {
                    encode(&content, encoding, &options, out)
                })
                .map(|()| None),
            };
            if let Some(Some(untyped)) = reporter.checked(message, schemas, written) {
                let what = format!(
                    "has content without a type in {untyped}, which is not among the leaves"
                );
                reporter.logged(None, |log| log.remark(message, &what));
            }
        },
    )?;
    if reporter.has_unread() && !args.lenient {
        console::say(
            "help: --lenient takes data as devices send it, and keeps what it cannot type",
        );
    }
    reporter.finish()?;
    console::print(&out)
}

fn encode(
    content: &Content,
    encoding: Encoding,
    options: &WriteOptions,
    out: &mut Vec<u8>,
) -> Result<()> {
    match content {
        Content::Data(data) => data.encode(out, options),
        Content::Resource(resource) => resource.encode(out, options),
        Content::Other(other) => match &other.unframed {
            Some(content) if encoding != Encoding::Xml => content.encode(out, options),
            _ => other.document.encode(out, options),
        },
    }
}

/// Gives the first node whose content has no type.
fn write_leaves(content: &Content, schemas: &Schemas, out: &mut Vec<u8>) -> Result<Option<Path>> {
    let visit: &mut leaves::Visit<'_> = &mut |path, value| {
        writeln!(out, "{}\t{}", Escaped(path), Escaped(value)).expect("a vector takes all");
    };
    let other = match content {
        Content::Data(data) => return Ok(leaves::of_node(&data.view(), visit)),
        Content::Resource(resource) => {
            leaves::of_value(schemas.data(), &resource.path(), resource.value(), visit)?;
            return Ok(None);
        }
        Content::Other(other) => other,
    };
    if let Some(header) = &other.header {
        leaves::of_header(header, visit);
    }
    let mut untyped = other
        .document
        .view()
        .and_then(|top| leaves::of_node(&top, visit));
    for (schema, payload) in &other.payloads {
        match payload {
            Payload::Data(data) => {
                untyped = untyped.or(data.view().and_then(|top| leaves::of_node(&top, visit)))
            }
            Payload::Value(target, value) => leaves::of_value(schema, target, value, visit)?,
        }
    }
    Ok(untyped)
}
