//! Reads and parses files, each when it is first needed.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::decode::{Decoded, decode};
use super::index::{Candidate, CandidateId, Index};
use super::outline::Outline;
use crate::limits;
use crate::parse::{self, Keyword, Parsed, Statement, Texts};
use crate::report::{Fault, Report};
use crate::schema::{FileId, Text};
use crate::source::SourceFile;

/// A parsed file, and the offsets of its characters that were not UTF-8.
type Content = Result<(Parsed, Vec<usize>), Fault>;

/// The files that can be found, and what is known of them.
pub struct Files<'s> {
    pub index: Index<'s>,
    pub read: BTreeSet<PathBuf>,
    /// Whether a file is only skimmed for its header, since most will not be loaded.
    pub skims: bool,
    headers: HashMap<CandidateId, Option<Rc<Outline>>>,
    outlines: HashMap<CandidateId, Option<Rc<Outline>>>,
    /// The files by the name of what they hold. It is made when a file's name fails.
    by_content: Option<HashMap<Text, Vec<CandidateId>>>,
    taken: HashSet<CandidateId>,
    /// Files that were parsed for their header. Their faults count only if they are chosen.
    waiting: HashMap<CandidateId, Content>,
    texts: Texts,
}

impl<'s> Files<'s> {
    pub fn new(index: Index<'s>) -> Self {
        Files {
            index,
            read: BTreeSet::new(),
            skims: false,
            outlines: HashMap::default(),
            by_content: None,
            taken: HashSet::default(),
            headers: HashMap::default(),
            waiting: HashMap::default(),
            texts: Texts::default(),
        }
    }

    /// The header of a file, unless it cannot be read or parsed.
    pub fn header(&mut self, id: CandidateId, report: &mut Report) -> Option<Rc<Outline>> {
        if self.skims {
            return self.outline(id);
        }
        if !self.headers.contains_key(&id) {
            let content = self.parse(id, report);
            let header = content
                .as_ref()
                .ok()
                .map(|(parsed, _)| Rc::new(Outline::header(&parsed.root)));
            self.headers.insert(id, header);
            self.waiting.insert(id, content);
        }
        self.headers[&id].clone()
    }

    /// The outline of one file, unless it cannot be read or parsed.
    pub fn outline(&mut self, id: CandidateId) -> Option<Rc<Outline>> {
        if !self.outlines.contains_key(&id) {
            let outline = self
                .read(id)
                .ok()
                .and_then(|decoded| Outline::skim(&decoded.text));
            self.outlines.insert(id, outline.map(Rc::new));
        }
        self.outlines[&id].clone()
    }

    /// The first file that holds the module or submodule, whatever the file is called.
    pub fn search_contents(&mut self, name: &str, revision: Option<&str>) -> Option<CandidateId> {
        if self.by_content.is_none() {
            let mut by_content = HashMap::<Text, Vec<CandidateId>>::default();
            for id in 0..self.index.candidates.len() {
                if let Some(outline) = self.outline(id) {
                    by_content.entry(outline.name.clone()).or_default().push(id);
                }
            }
            self.by_content = Some(by_content);
        }
        let ids = self.by_content.as_ref()?.get(name)?.clone();
        ids.into_iter().find(|&id| {
            revision.is_none()
                || self
                    .outline(id)
                    .is_some_and(|outline| outline.revision.as_deref() == revision)
        })
    }

    /// Whether the statements of the file have been asked for.
    pub fn is_taken(&self, id: CandidateId) -> bool {
        self.taken.contains(&id)
    }

    /// The statements of a file, with its faults reported. Each call gives them a new [`FileId`],
    /// because two revisions of a module can include the same submodule.
    pub fn take(&mut self, id: CandidateId, report: &mut Report) -> Option<Statement> {
        self.header(id, report);
        self.taken.insert(id);
        let waiting = self.waiting.remove(&id);
        match waiting.unwrap_or_else(|| self.parse(id, report)) {
            Ok((parsed, guessed)) => {
                if !guessed.is_empty() {
                    report_guesses(&parsed.root, &guessed, report);
                }
                Some(parse::check(parsed, report))
            }
            Err(fault) => {
                report.add_error(fault);
                None
            }
        }
    }

    fn read(&mut self, id: CandidateId) -> Result<Decoded, Fault> {
        let Candidate { path, text, .. } = &self.index.candidates[id];
        if text.is_none() {
            self.read.insert(path.clone());
        }
        read_text(path, *text)
            .map_err(|why| Fault::new(None, format!("cannot read `{}`: {why}", path.display())))
    }

    fn parse(&mut self, id: CandidateId, report: &mut Report) -> Content {
        let decoded = self.read(id)?;
        let candidate = &self.index.candidates[id];
        let path = &candidate.path;
        let file = FileId::new(report.files.len());
        let parsed = parse::parse(&decoded.text, file, &mut self.texts);
        let is_on_disk = candidate.text.is_none() && path.is_file();
        report
            .files
            .push(SourceFile::new(path.clone(), decoded.text, is_on_disk));
        Ok((parsed?, decoded.guessed))
    }
}

/// Decodes the text in memory, or else the file at `path`.
pub fn read_text(path: &Path, in_memory: Option<&str>) -> Result<Decoded, String> {
    let read = || {
        let file = File::open(path)?;
        let size = file.metadata()?.len().min(limits::FILE_BYTES as u64);
        let mut bytes = Vec::with_capacity(size as usize + 1);
        file.take(limits::FILE_BYTES as u64 + 1)
            .read_to_end(&mut bytes)?;
        std::io::Result::Ok(bytes)
    };
    let bytes = match in_memory {
        Some(text) => Cow::Borrowed(text.as_bytes()),
        None => Cow::Owned(read().map_err(|error| error.to_string())?),
    };
    if bytes.len() > limits::FILE_BYTES {
        return Err(format!(
            "it is larger than {} MiB",
            limits::FILE_BYTES >> 20
        ));
    }
    Ok(decode(&bytes)?)
}

/// A wrong guess at a code page does no harm in a comment and little in prose, but anywhere else
/// it would change which data is valid.
fn report_guesses(statement: &Statement, guessed: &[usize], report: &mut Report) {
    let span = statement.span;
    let next = guessed.partition_point(|&at| at < span.start as usize);
    if guessed.get(next).is_some_and(|&at| at < span.end as usize) && !statement.arg().is_ascii() {
        let fault = if statement.keyword.is_prose() || statement.keyword == Keyword::Prefixed {
            report.warning(span, "this text is not UTF-8, and was read as Windows-1252")
        } else {
            report.error(
                span,
                "this text is not UTF-8, so its meaning is not certain",
            )
        };
        fault.help("save the file as UTF-8");
    }
    for child in &statement.children {
        report_guesses(child, guessed, report);
    }
}
