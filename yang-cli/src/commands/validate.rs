//! `yang validate`.

use crate::args::Validate;
use crate::console::Failure;
use crate::input::{Input, check_stdin_once};
use crate::modules::Modules;
use crate::modules::names::Names;
use crate::read::{self, Mode, Rules};
use crate::report::Reporter;

pub fn run(args: Validate) -> Result<(), Failure> {
    check_stdin_once(&args.files)?;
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
        read::each(&input, mode, &modules, &mut reporter, |_, content, _, _| {
            // Freeing a large tree takes a good part of the time that reading it did.
            if is_last {
                std::mem::forget(content);
            }
        })?;
        reporter.finish()
    });
    // Every file is looked at, whatever those before it were.
    Vec::from_iter(verdicts).into_iter().collect()
}
