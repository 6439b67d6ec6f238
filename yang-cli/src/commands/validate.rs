//! `yang validate`.

use yang_cli::console::Failure;
use yang_cli::modules::Modules;
use yang_cli::modules::names::Names;
use yang_dynamic::Datastore;
use yang_runtime::view::Node;
use yang_runtime::{Document, Path, Schema};

use crate::args::Validate;
use crate::input::{Input, check_stdin_once};
use crate::read::{self, Content, Mode, Rules};
use crate::report::Reporter;

pub fn run(args: Validate) -> Result<(), Failure> {
    check_stdin_once(&args.files)?;
    let declares_mounts = !args.schema.mounts.is_empty();
    let modules = Modules::new(args.schema)?;
    if modules.are_named() {
        // Their faults are shown once, not for each file.
        modules.candidates(Names::default(), false)?;
    }
    let mode = Mode {
        rules: if args.config {
            Rules::Configuration
        } else {
            Rules::All
        },
        ..Mode::default()
    };
    let verdicts = args.files.iter().enumerate().map(|(index, path)| {
        let input = Input::read(path)?;
        let is_last = index + 1 == args.files.len() && input.messages().len() == 1;
        let mut reporter = Reporter::new(&modules);
        read::each(
            &input,
            mode,
            &modules,
            &mut reporter,
            |message, content, schemas, reporter| {
                if let (Content::Data(data), false) = (&content, declares_mounts)
                    && let Some(path) = first_with_mounted_data(data, schemas.data())
                {
                    let what =
                        format!("has data mounted at {path}, which is not checked without --mount");
                    reporter.logged(None, |log| log.remark(message, &what));
                }
                // Freeing a large tree takes a good part of the time that reading it did.
                if is_last {
                    std::mem::forget(content);
                }
            },
        )?;
        reporter.finish()
    });
    // Every file is looked at, whatever those before it were.
    Vec::from_iter(verdicts).into_iter().collect()
}

fn first_with_mounted_data(data: &Datastore, schema: &Schema) -> Option<Path> {
    // Most schemas have no mount point, and then the tree need not be walked.
    schema.module("ietf-yang-schema-mount")?;
    let has_mounted = |node: &Node<'_>| {
        let is_foreign = |child: Node<'_>| {
            let [own, childs] =
                [node, &child].map(|node| node.schema().module().map(|module| module.name()));
            own != childs
        };
        node.schema().is_mount_point()
            && (!node.raw_children().is_empty() || node.children().any(is_foreign))
    };
    data.walk().find(has_mounted).map(|node| node.path())
}
