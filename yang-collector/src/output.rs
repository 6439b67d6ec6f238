//! Where telemetry messages go.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;

use crate::Failure;
use crate::collector::Collector;
use crate::route::Route;

/// Telemetry messages that follow each other.
#[derive(Default)]
pub struct Batch {
    /// One on each line.
    pub lines: Vec<u8>,
    /// The place of each in the queue's order.
    pub serials: Range<u64>,
    /// For Kafka: where each is in `lines`, without its line feed, and where it goes.
    pub routes: Vec<(Range<usize>, Route)>,
}

pub trait Output: Send {
    /// Takes the batch, and may wait for that. In the end it counts each message as delivered,
    /// diverted or undelivered. If it cannot go on, it fails the collector.
    fn write(&mut self, batch: &Batch, collector: &Collector);

    /// Waits until each message is counted.
    fn finish(&mut self, _collector: &Collector) {}
}

/// A file or standard output.
pub struct Lines {
    name: String,
    file: Option<Box<dyn Write + Send>>,
}

impl Lines {
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let (name, file) = match path.filter(|path| path.as_os_str() != "-") {
            Some(path) => (path.display().to_string(), append_to(path)),
            None => ("standard output".into(), Ok(Box::new(io::stdout()) as _)),
        };
        let file = Some(file.map_err(|error| format!("cannot write to {name}: {error}"))?);
        Ok(Self { name, file })
    }

    /// Says whether it worked. After one failure nothing does, since a line may be cut.
    pub fn append(&mut self, lines: &[u8], collector: &Collector) -> bool {
        let Some(file) = &mut self.file else {
            return false;
        };
        if let Err(error) = file.write_all(lines).and_then(|()| file.flush()) {
            collector.fail(format!("cannot write to {}: {error}", self.name));
            self.file = None;
        }
        self.file.is_some()
    }
}

impl Output for Lines {
    fn write(&mut self, batch: &Batch, collector: &Collector) {
        let count = batch.serials.end - batch.serials.start;
        if !self.append(&batch.lines, collector) {
            return collector.totals.undelivered.add(count);
        }
        collector.totals.delivered.add(count);
        if let Some(progress) = &collector.progress {
            batch
                .serials
                .clone()
                .for_each(|serial| progress.mark(serial));
        }
    }
}

/// If an earlier run was killed in the middle of a line, this one starts on a new one.
fn append_to(path: &Path) -> io::Result<Box<dyn Write + Send>> {
    let mut file = OpenOptions::new().append(true).create(true).open(path)?;
    let last_byte = || -> io::Result<u8> {
        let (mut file, mut byte) = (File::open(path)?, [0]);
        file.seek(SeekFrom::End(-1))?;
        file.read_exact(&mut byte).map(|()| byte[0])
    };
    if file.metadata()?.len() > 0 && last_byte().is_ok_and(|byte| byte != b'\n') {
        file.write_all(b"\n")?;
    }
    Ok(Box::new(file))
}
