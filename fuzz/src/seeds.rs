//! Writes the seeds that take the library to make into the folder that it is given: each node of
//! the sample alone in each encoding, and the edits and messages that bring it and take it away.

use std::path::PathBuf;

// The instrumented crates call into it.
use libfuzzer_sys as _;
use yang_fuzz::model::{Datastore, SCHEMA};
use yang_fuzz::{SAMPLE, SEPARATOR, write};
use yang_models::ietf_yang_patch::YangPatch;
use yang_models::ietf_yang_push::{PushChangeUpdate, PushUpdate};
use yang_models::moi::{self, NotifyMoiChanges};
use yang_models::push::Patch;
use yang_models::{Header, Message, Style};
use yang_runtime::{
    AnyData, ConfigEdit, DateAndTime, Document, Path, Resource, Result, WriteOptions, diff,
};

struct Corpus {
    folder: PathBuf,
    count: usize,
}

impl Corpus {
    /// Passes over what has no form in its encoding.
    fn add(&mut self, targets: &[&str], seed: Result<impl AsRef<[u8]>>) {
        let Ok(seed) = seed else { return };
        self.count += 1;
        for target in targets {
            let folder = self.folder.join(target);
            std::fs::create_dir_all(&folder).unwrap();
            std::fs::write(folder.join(format!("sample-{}", self.count)), &seed).unwrap();
        }
    }
}

fn time() -> DateAndTime {
    "2026-01-01T00:00:00Z".parse().unwrap()
}

/// A copy of `data`, and then the change that empties it.
fn updates(data: &Datastore, form: &WriteOptions) -> Result<Vec<u8>> {
    let (mut copy, mut change) = (PushUpdate::default(), PushChangeUpdate::default());
    (copy.id, change.id) = (Some(1), Some(1));
    copy.datastore_contents = Some(AnyData::new(data.clone()));
    let changes = diff(data, &Datastore::default());
    *change.datastore_changes.yang_patch = Patch::from_changes::<Datastore>("1", &changes)?;
    let header = |number| Header::new(Style::Envelope, time()).with_sequence_number(number);
    let copy = write(&Message::new(header(1), copy), form.clone())?;
    let change = write(&Message::new(header(2), change), form.clone())?;
    Ok([copy, change].join(SEPARATOR))
}

fn add_node(corpus: &mut Corpus, path: &Path) -> Result<()> {
    let Some(value) = SAMPLE.get_at(path)? else {
        return Ok(());
    };
    let (mut alone, mut without) = (Datastore::default(), SAMPLE.clone());
    alone.set_at(path, value.clone())?;
    without.remove_at(path)?;
    let steps = [(&*SAMPLE, &without), (&without, &*SAMPLE)];
    let forms = [
        ("xml", WriteOptions::xml()),
        ("json", WriteOptions::json()),
        ("cbor", WriteOptions::cbor()),
        ("cbor", WriteOptions::cbor_sid()),
    ];
    for (target, form) in forms {
        corpus.add(&[target, "loaded", "edit"], write(&alone, form.clone()));
        corpus.add(&["message", "collector"], updates(&alone, &form));
        let mut body = format!("{}\n", path.to_resource()?).into_bytes();
        let written = Resource::new(&SCHEMA, path, &value)?.encode(&mut body, &form);
        corpus.add(&["edit"], written.map(|()| body));
        for (old, new) in steps {
            let patch = YangPatch::from_changes::<Datastore>("1", &diff(old, new))?;
            corpus.add(&["edit"], write(&patch, form.clone()));
        }
    }
    for (old, new) in steps {
        let edit = ConfigEdit::between(old, new).and_then(|edit| edit.to_xml());
        corpus.add(&["edit"], edit);
        let notification = |changes| NotifyMoiChanges::new("a", 1, time(), "b", changes).to_json();
        corpus.add(&["edit"], moi::changes(old, new, 2).map(notification));
    }
    corpus.add(&["xpath"], Ok(path.to_string()));
    corpus.add(&["xpath"], path.to_resource());
    Ok(())
}

fn main() {
    let folder = std::env::args_os()
        .nth(1)
        .expect("the folder of the corpora");
    let mut corpus = Corpus {
        folder: folder.into(),
        count: 0,
    };
    for node in SAMPLE.walk() {
        if let Some(value) = node.value() {
            corpus.add(&["xpath"], Ok(value.to_string()));
        }
        // A key cannot stand alone, and not every node has a path in each protocol.
        let _ = add_node(&mut corpus, &node.path());
    }
}
