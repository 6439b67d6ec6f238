//! `--state`: a line of JSON for each change of a subscription, rewritten when most are outdated.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::net::IpAddr;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::terms::are_valid;

/// The start or the end of a subscription.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Change {
    pub address: IpAddr,
    pub publisher_id: u32,
    pub hostname: Option<String>,
    pub id: u32,
    /// `None` if the subscription has ended.
    pub terms: Option<Value>,
}

pub struct Journal {
    path: PathBuf,
    /// There is none before the first rewrite, and after a write has failed.
    file: Option<File>,
    lines: usize,
    unsaved: Vec<u8>,
}

impl Journal {
    /// Hands each change in the file to `take`. Blank lines are passed over, and so is a last line
    /// that was cut short.
    pub fn open(path: &Path, mut take: impl FnMut(Change)) -> io::Result<Self> {
        let bytes = match fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            bytes => bytes?,
        };
        let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&bytes);
        for (index, line) in bytes.split_inclusive(|&byte| byte == b'\n').enumerate() {
            let faulty = |why: &dyn Display| {
                io::Error::other(format!("line {} is not a subscription: {why}", index + 1))
            };
            match serde_json::from_slice::<Change>(line) {
                // They would go into each message of the subscription as they are.
                Ok(change) if !change.terms.clone().is_none_or(are_valid) => {
                    return Err(faulty(&"a telemetry message cannot have its terms"));
                }
                Ok(change) => take(change),
                Err(_) if line.trim_ascii().is_empty() => {}
                Err(error) if error.is_eof() && !line.ends_with(b"\n") => {}
                Err(error) => return Err(faulty(&error)),
            }
        }
        Ok(Self {
            path: path.into(),
            file: None,
            lines: 0,
            unsaved: Vec::new(),
        })
    }

    pub fn add(&mut self, change: &Change) {
        // To write plain data to memory cannot fail.
        let _ = serde_json::to_writer(&mut self.unsaved, change);
        self.unsaved.push(b'\n');
        self.lines += 1;
    }

    pub fn has_news(&self) -> bool {
        !self.unsaved.is_empty()
    }

    /// Appends what was added, or else replaces the file by the `count` that are `current`.
    pub fn save(&mut self, count: usize, current: impl Iterator<Item = Change>) -> io::Result<()> {
        let file = match self.file.take().filter(|_| self.lines <= 2 * count + 1000) {
            Some(mut file) => file.write_all(&self.unsaved).map(|()| file),
            None => self.replace(current),
        };
        self.unsaved = Vec::new();
        self.file = Some(file?);
        Ok(())
    }

    fn replace(&mut self, current: impl Iterator<Item = Change>) -> io::Result<File> {
        (self.unsaved, self.lines) = (Vec::new(), 0);
        current.for_each(|change| self.add(&change));
        let mut fresh = self.path.clone().into_os_string();
        fresh.push(".new");
        let mut file = File::create(&fresh)?;
        file.write_all(&self.unsaved)?;
        file.sync_data()?;
        fs::rename(fresh, &self.path).map(|()| file)
    }
}
