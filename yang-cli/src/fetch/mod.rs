//! `yang fetch`.

mod folder;
mod lists;
mod transport;

use std::collections::HashSet;
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use folder::{Folder, Wanted};
use yang_cli::console::{self, Failure};
use yang_cli::progress;
use yang_models::netconf::{Client, ClientError, ErrorTag};
use yang_schema::{Diagnostic, Outline};

use crate::args::Fetch;

/// Ten times what the largest releases have. It ends a device whose imports never do.
const MAX_FILES: usize = 25_000;

type Session = Client<transport::Incoming, transport::Outgoing>;

pub fn run(args: &Fetch) -> Result<(), Failure> {
    let (process, incoming, outgoing) = transport::start(args)?;
    let outcome = match Client::connect(incoming, outgoing) {
        Ok(session) => fetch(session, args),
        Err(error) => Err(lost("cannot start a NETCONF session", &error, args)),
    };
    // The messages of ssh are shown before ours.
    drop(process);
    let Tally {
        fetched,
        kept,
        failed,
    } = outcome?;
    let folder = args.out_dir.display();
    console::say(&format!(
        "modules in {folder}: {fetched} fetched and {kept} kept; the list is library.xml"
    ));
    match failed {
        0 => Ok(()),
        _ => Err(
            Diagnostic::error(format!("the device did not give {failed} of its modules")).into(),
        ),
    }
}

#[derive(Default)]
struct Tally {
    fetched: usize,
    kept: usize,
    failed: usize,
}

fn fetch(mut session: Session, args: &Fetch) -> Result<Tally, Diagnostic> {
    let lists = lists::ask(&mut session)
        .map_err(|error| lost("cannot get the list of modules", &error, args))?;
    lists.warnings.iter().for_each(console::show);
    let library = lists.library.ok_or_else(|| {
        Diagnostic::error("the device names no modules: not in its hello, its YANG library or its list of schemas")
    })?;
    let folder = Folder::open(&args.out_dir).map_err(|error| unwritable(&error, args))?;
    folder
        .write_library(&library)
        .map_err(|error| unwritable(&error, args))?;
    let mut download = Download {
        session,
        folder,
        args,
        queue: Vec::new(),
        known: HashSet::new(),
        remarks: Vec::new(),
        tally: Tally::default(),
    };
    // An entry without a revision is then known to be one of the others.
    let (dated, undated): (Vec<_>, Vec<_>) = lists
        .files
        .iter()
        .partition(|(_, version)| version.is_some());
    for (name, version) in dated.into_iter().chain(undated) {
        download.want(name, version.as_deref());
    }

    let (done, total) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let state = || {
        let (done, total) = (done.load(Relaxed), total.load(Relaxed));
        (done, total, format!("{done} of {total}"))
    };
    let outcome = progress::while_running("fetching modules", state, || {
        while let Some(wanted) = download.queue.get(done.load(Relaxed)).cloned() {
            total.store(download.queue.len(), Relaxed);
            download.get(&wanted)?;
            done.fetch_add(1, Relaxed);
        }
        Ok(())
    });
    download.remarks.iter().for_each(console::show);
    // All modules have arrived, so an error in closing the session does not matter.
    outcome
        .map(|()| drop(download.session.close()))
        .map(|()| download.tally)
}

struct Download<'a> {
    session: Session,
    folder: Folder,
    args: &'a Fetch,
    queue: Vec<Wanted>,
    /// Each name in the queue, alone and with its version.
    known: HashSet<(String, Option<String>)>,
    /// Shown once the progress bar is gone.
    remarks: Vec<Diagnostic>,
    tally: Tally,
}

impl Download<'_> {
    fn want(&mut self, name: &str, version: Option<&str>) {
        if !self.known.insert((name.into(), version.map(String::from))) {
            return;
        }
        self.known.insert((name.into(), None));
        match Wanted::new(name, version) {
            Some(wanted) => self.queue.push(wanted),
            None => self.remarks.push(Diagnostic::warning(format!(
                "the device names {name:.300?}, which is no name of a module and is ignored"
            ))),
        }
    }

    fn get(&mut self, wanted: &Wanted) -> Result<(), Diagnostic> {
        if self.queue.len() > MAX_FILES {
            return Err(Diagnostic::error(format!(
                "the device names more than {MAX_FILES} modules"
            )));
        }
        let outline = match self.folder.text_of(wanted) {
            Some(text) => {
                self.tally.kept += 1;
                Outline::skim(&text)
            }
            None => self.download(wanted)?,
        };
        for (name, revision) in outline.iter().flat_map(|outline| &outline.needs) {
            self.want(name, revision.as_deref());
        }
        Ok(())
    }

    fn download(&mut self, wanted: &Wanted) -> Result<Option<Outline>, Diagnostic> {
        let at = wanted
            .version()
            .map(|version| format!("@{version}"))
            .unwrap_or_default();
        let what = format!("cannot get `{}{at}`", wanted.name());
        let why = match self.session.get_schema(wanted.name(), wanted.version()) {
            Ok(text) => match Outline::skim(&text) {
                _ if text.trim().is_empty() => "the device sent no text".to_owned(),
                Some(other) if *other.name != *wanted.name() => {
                    format!("the device sent `{}` instead", other.name)
                }
                outline => {
                    let stated = outline
                        .as_ref()
                        .and_then(|outline| outline.revision.as_deref());
                    let written = self.folder.write_module(wanted, stated, &text);
                    written.map_err(|error| unwritable(&error, self.args))?;
                    self.tally.fetched += 1;
                    return Ok(outline);
                }
            },
            Err(ClientError::Refused(errors)) => {
                let why = Vec::from_iter(errors.iter().map(ToString::to_string)).join("; ");
                let is_unsupported = errors
                    .iter()
                    .any(|error| error.error_tag == ErrorTag::OperationNotSupported);
                if is_unsupported && self.tally.fetched == 0 && self.tally.failed >= 2 {
                    return Err(Diagnostic::error(format!(
                        "the device does not seem to have <get-schema>: {why}"
                    )));
                }
                format!("the device refused: {why}")
            }
            Err(error) => {
                return Err(
                    lost(&what, &error, self.args).help("a new run keeps what has been fetched")
                );
            }
        };
        self.tally.failed += 1;
        self.remarks
            .push(Diagnostic::error(format!("{what}: {why}")));
        Ok(None)
    }
}

fn lost(what: &str, error: &ClientError, args: &Fetch) -> Diagnostic {
    let diagnostic = Diagnostic::error(format!("{what}: {error}"));
    match error {
        ClientError::Io(error) if error.kind() == io::ErrorKind::TimedOut => {
            diagnostic.help("--timeout sets how long to wait")
        }
        ClientError::Io(_)
            if what.contains("session")
                && args
                    .destination
                    .as_ref()
                    .is_some_and(|host| !host.contains("://")) =>
        {
            diagnostic.help("many devices have NETCONF on port 830, which is ssh://USER@HOST:830")
        }
        _ => diagnostic,
    }
}

fn unwritable(error: &io::Error, args: &Fetch) -> Diagnostic {
    Diagnostic::error(format!(
        "cannot write to `{}`: {error}",
        args.out_dir.display()
    ))
}
