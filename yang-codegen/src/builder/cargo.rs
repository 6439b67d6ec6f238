//! What a build script says to Cargo.

use std::path::{Path, PathBuf};

use crate::Diagnostic;

pub fn out_dir() -> Option<PathBuf> {
    std::env::var_os("OUT_DIR").map(PathBuf::from)
}

/// The run of a build script.
pub struct Build {
    out_dir: PathBuf,
}

impl Build {
    pub fn current() -> Option<Build> {
        // Cargo sets OUT_DIR for tests too, but TARGET only for build scripts.
        std::env::var_os("TARGET")?;
        let out_dir = out_dir()?;
        let out_dir = out_dir.canonicalize().unwrap_or(out_dir);
        Some(Build { out_dir })
    }

    pub fn watch(&self, inputs: &[PathBuf]) {
        // With no such line at all, any change in the package would run the script again.
        let script = Some(Path::new("build.rs")).filter(|path| inputs.is_empty() && path.exists());
        for path in inputs.iter().map(PathBuf::as_path).chain(script) {
            // A line break would end the instruction, and start one of the file name's choosing.
            let text = path.to_str().filter(|text| !text.contains(['\n', '\r']));
            if let Some(text) = text.filter(|_| !self.changes_with_every_build(path)) {
                println!("cargo::rerun-if-changed={text}");
            }
        }
    }

    /// Cargo watches all that is below a folder, so `.` would take in `target`.
    fn changes_with_every_build(&self, path: &Path) -> bool {
        path.canonicalize()
            .is_ok_and(|path| self.out_dir.starts_with(path))
    }

    pub fn report(&self, warnings: &[Diagnostic], show: bool) {
        for warning in warnings {
            eprintln!("{warning}\n");
            if show {
                println!("cargo::warning={}", warning.on_one_line());
            }
        }
    }
}
