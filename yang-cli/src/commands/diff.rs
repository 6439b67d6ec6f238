//! `yang diff`.

use std::fmt::Write;

use yang_cli::console::{self, Failure};
use yang_cli::modules::names::Names;
use yang_cli::modules::{Modules, Schemas};
use yang_dynamic::Datastore;
use yang_models::ietf_yang_patch::YangPatch;
use yang_models::push::Patch;
use yang_runtime::{
    Change, ChangeKind, ConfigEdit, Document, Encoding, NodeKind, NodeValue, Path, Result,
    WriteOptions, diff,
};

use super::{append, write_options};
use crate::args::{Diff, DiffFormat};
use crate::input::{Input, check_stdin_once};
use crate::leaves::{self, Escaped};
use crate::read::{self, Mode, Reader};
use crate::report::Reporter;

pub fn run(args: Diff) -> std::result::Result<(), Failure> {
    check_stdin_once([&args.old, &args.new])?;
    let modules = Modules::new(args.schema)?;
    let inputs = [Input::read(&args.old)?, Input::read(&args.new)?];
    let messages = [inputs[0].only_message()?, inputs[1].only_message()?];
    let (mut reporter, mut names, mode) =
        (Reporter::new(&modules), Names::default(), Mode::default());
    let [Some(of_old), Some(of_new)] =
        messages.map(|message| read::detect(message, mode, &modules, &mut reporter))
    else {
        return reporter.finish();
    };
    names.add(&of_old);
    names.add(&of_new);
    let candidates = modules.candidates(names, false)?;
    let read = reporter.best(&candidates, |schemas, log| {
        let old = Reader::new(messages[0], &of_old, mode, schemas).data(log);
        let new = Reader::new(messages[1], &of_new, mode, schemas).data(log);
        old.zip(new)
    });
    let mut out = Vec::new();
    if let Some(((old, new), schemas)) = read {
        reporter.checked(
            messages[1],
            schemas,
            write(args.to, old, new, schemas, &mut out),
        );
    }
    reporter.finish()?;
    console::print(&out)
}

fn write(
    format: DiffFormat,
    mut old: Datastore,
    mut new: Datastore,
    schemas: &Schemas,
    out: &mut Vec<u8>,
) -> Result<()> {
    match format {
        DiffFormat::Text => {
            let mut text = Text {
                schemas,
                has_colour: console::result_has_colour(),
                out: String::new(),
            };
            diff(&old, &new)
                .iter()
                .try_for_each(|change| text.change(change, &old))?;
            out.append(&mut text.out.into_bytes());
            Ok(())
        }
        DiffFormat::EditConfig => {
            old.remove_state();
            new.remove_state();
            let (edit, options) = (
                ConfigEdit::between(&old, &new)?,
                write_options(WriteOptions::xml(), schemas),
            );
            append(out, Encoding::Xml, |out| edit.encode(out, &options))
        }
        DiffFormat::YangPatch => {
            let patch = YangPatch::from_changes_in(&new, "diff", &Path::root(), &diff(&old, &new))?;
            let options = write_options(WriteOptions::json(), schemas);
            append(out, Encoding::Json, |out| patch.encode(out, &options))
        }
    }
}

/// Changes for people: a line for each, and below it the leaves that come or go with it.
struct Text<'t> {
    schemas: &'t Schemas,
    has_colour: bool,
    out: String,
}

impl Text<'_> {
    fn change(&mut self, change: &Change, old: &Datastore) -> Result<()> {
        let path = change.path();
        let (before, after) = match change.kind() {
            ChangeKind::Move => (None, None),
            _ => (old.get_at(path)?, change.value().cloned()),
        };
        let kind = after.as_ref().or(before.as_ref()).map(NodeValue::kind);
        let [before, after] = [self.lines(path, before)?, self.lines(path, after)?];
        let _ = write!(self.out, "{}", Escaped(change));
        if kind == Some(NodeKind::Leaf) {
            let values = [('-', before), ('+', after)].into_iter();
            let values =
                values.filter_map(|(sign, lines)| Some(self.painted(sign, &lines.first()?.1)));
            let values = Vec::from_iter(values).join(" -> ");
            let _ = writeln!(self.out, ": {values}");
            return Ok(());
        }
        self.out.push('\n');
        if kind == Some(NodeKind::LeafListEntry) {
            return Ok(());
        }
        for (sign, lines, others) in [('-', &before, &after), ('+', &after, &before)] {
            let others = std::collections::HashSet::<_>::from_iter(others);
            for (path, value) in lines.iter().filter(|line| !others.contains(line)) {
                let line = self.painted(sign, &format!("{sign} {path}: {value}"));
                let _ = writeln!(self.out, "  {line}");
            }
        }
        Ok(())
    }

    /// The leaves of a value, with their paths from the node at `path`.
    fn lines(&self, path: &Path, value: Option<NodeValue>) -> Result<Vec<(String, String)>> {
        let (Some(value), mut lines) = (value, Vec::new()) else {
            return Ok(Vec::new());
        };
        if let Some(content) = value.as_anydata() {
            return Ok(vec![(
                ".".into(),
                Escaped(content.to_json_value_lossy()?).to_string(),
            )]);
        }
        let parent = format!("{}/", Escaped(path));
        leaves::of_value(self.schemas.data(), path, &value, &mut |path, value| {
            let path = Escaped(path).to_string();
            lines.push((
                path.strip_prefix(&parent).unwrap_or(&path).to_owned(),
                Escaped(value).to_string(),
            ));
        })?;
        Ok(lines)
    }

    fn painted(&self, sign: char, text: &str) -> String {
        match (self.has_colour, sign) {
            (false, _) => text.to_owned(),
            (true, '-') => format!("\x1b[31m{text}\x1b[0m"),
            (true, _) => format!("\x1b[32m{text}\x1b[0m"),
        }
    }
}
