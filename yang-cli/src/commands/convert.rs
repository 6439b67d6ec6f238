//! `yang convert`.

use std::io::{self, IsTerminal, Write};

use yang_runtime::view::Node;
use yang_runtime::{Document, Encoding, Result, WriteOptions};
use yang_schema::Diagnostic;

use super::{append, write_options};
use crate::args::{Convert, Format};
use crate::console::{self, Failure};
use crate::input::Input;
use crate::leaves::{self, Escaped};
use crate::modules::{Modules, Schemas};
use crate::read::payloads::Payload;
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
    let (modules, input) = (
        Modules::new(args.schema.settings())?,
        Input::read(&args.file)?,
    );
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
                }),
            };
            reporter.checked(message, schemas, written);
            if let (Format::Leaves, Content::Other(other)) = (args.to, &content)
                && other.payloads.is_empty()
                && other
                    .unframed
                    .as_ref()
                    .and_then(|content| content.view())
                    .is_some_and(has_anydata)
            {
                reporter.logged(None, |log| {
                    log.remark(
                        message,
                        "has anydata, whose content is not among the leaves",
                    )
                });
            }
        },
    )?;
    reporter.finish()?;
    console::print(&out)
}

fn has_anydata(top: Node<'_>) -> bool {
    top.walk().any(|node| node.as_anydata().is_some())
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

fn write_leaves(content: &Content, schemas: &Schemas, out: &mut Vec<u8>) -> Result<()> {
    let visit: &mut leaves::Visit<'_> = &mut |path, value| {
        writeln!(out, "{}\t{}", Escaped(path), Escaped(value)).expect("a vector takes all");
    };
    let other = match content {
        Content::Data(data) => {
            leaves::of_node(&data.view(), visit);
            return Ok(());
        }
        Content::Resource(resource) => {
            return leaves::of_value(schemas.data(), &resource.path(), resource.value(), visit);
        }
        Content::Other(other) => other,
    };
    other
        .header
        .iter()
        .for_each(|header| leaves::of_header(header, visit));
    other
        .document
        .view()
        .iter()
        .for_each(|top| leaves::of_node(top, visit));
    for (schema, payload) in &other.payloads {
        match payload {
            Payload::Data(data) => data
                .view()
                .iter()
                .for_each(|top| leaves::of_node(top, visit)),
            Payload::Value(target, value) => leaves::of_value(schema, target, value, visit)?,
        }
    }
    Ok(())
}
