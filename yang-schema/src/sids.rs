//! Gathers the SIDs of a set from `.sid` files.

use std::path::PathBuf;

use foldhash::HashSet;
use yang_syntax::Order;
use yang_syntax::sid::{SidFile, SidItems};

use crate::error::{Diagnostic, Error};
use crate::schema::Schema;

/// Every SID with its item, in ascending order.
pub fn load(
    schema: &Schema,
    files: &[PathBuf],
    sources: &[(String, String)],
) -> Result<Vec<(u64, String)>, Error> {
    let mut all = SidItems::default();
    let mut covered = HashSet::default();
    for path in files {
        let name = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|error| fault(&name, error))?;
        let file = read(&name, &bytes)?;
        if schema.module(&file.module).is_none() {
            let why = format!(
                "it is for the module `{}`, which is not in the set",
                file.module
            );
            return Err(fault(&name, why).help("add it with `module`").into());
        }
        all.merge(&file.items)
            .map_err(|error| fault(&name, error))?;
        covered.insert(file.module);
    }

    let sources = sources
        .iter()
        .map(|(name, text)| Ok((name, read(name, text.as_bytes())?)));
    let mut sources = sources.collect::<Result<Vec<_>, Error>>()?;
    sources.retain(|(_, file)| schema.module(&file.module).is_some());
    // Of several for one module, the one for its revision is used, or else the first.
    sources.order_by(|(_, file)| {
        let revision = schema
            .module(&file.module)
            .and_then(|id| schema[id].revision.as_deref());
        revision != file.revision.as_deref()
    });
    for (name, file) in sources {
        if covered.insert(file.module) {
            all.merge(&file.items).map_err(|error| fault(name, error))?;
        }
    }

    Ok(all
        .iter()
        .map(|(sid, item)| (sid, item.to_owned()))
        .collect())
}

fn read(name: &str, bytes: &[u8]) -> Result<SidFile, Error> {
    let text = str::from_utf8(bytes).map_err(|error| fault(name, error))?;
    SidFile::parse(text.trim_start_matches('\u{feff}')).map_err(|error| fault(name, error).into())
}

fn fault(file: &str, why: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot use the SID file {file}: {why}"))
}
