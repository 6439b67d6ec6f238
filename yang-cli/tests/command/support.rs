//! Runs the command in a folder of its own.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const YANG: &str = env!("CARGO_BIN_EXE_yang");

pub const RACK: &str = r#"module rack { yang-version 1.1; namespace "urn:rack"; prefix r;
  import ietf-inet-types { prefix inet; }
  feature turbo;
  container rack {
    leaf name { type string; }
    leaf address { type inet:ipv4-address; }
    leaf boost { if-feature turbo; type boolean; }
    list fan {
      key id;
      leaf id { type uint8; }
      leaf duty { type uint8 { range 0..100; } must ". != 13" { error-message "bad luck"; } }
      leaf mode { type enumeration { enum automatic; enum manual; } }
      leaf spare { type leafref { path "../../fan/id"; } }
      leaf rpm { config false; type uint16; }
    }
  }
  rpc spin { input { leaf id { type uint8; } } output { leaf turns { type uint8; } } }
  notification stalled { leaf id { type uint8; } }
}"#;

pub const DATA: &str = r#"{"rack:rack":{"name":"a","fan":[{"id":1,"duty":40,"rpm":900}]}}"#;
pub const NETCONF: &str = r#"xmlns="urn:ietf:params:xml:ns:netconf:base:1.0""#;

/// A folder with `yang/rack.yang` and `data.json`.
pub struct Lab(tempfile::TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub bytes: Vec<u8>,
    pub out: String,
    pub messages: String,
}

impl Lab {
    pub fn new() -> Self {
        let lab = Self(tempfile::tempdir().unwrap());
        lab.write("yang/rack.yang", RACK).write("data.json", DATA);
        lab
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn command(&self) -> Command {
        command_in(self.0.path())
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
        finish(
            self.command().args(arguments.split_whitespace()),
            input.as_ref(),
        )
    }
}

pub fn command_in(folder: &Path) -> Command {
    let mut command = Command::new(YANG);
    command.current_dir(folder).env_remove("CLICOLOR_FORCE");
    command
}

pub fn finish(command: &mut Command, input: &[u8]) -> Outcome {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = piped.stderr(Stdio::piped()).spawn().unwrap();
    // A wrong call ends before it reads.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        out: String::from_utf8_lossy(&output.stdout).into(),
        bytes: output.stdout,
        messages: String::from_utf8(output.stderr).unwrap(),
    }
}

pub fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

impl Outcome {
    /// The output of a success, whatever its warnings.
    #[track_caller]
    pub fn output(self) -> String {
        assert_eq!(self.status, 0, "{}", self.messages);
        self.out
    }

    /// The output of a success without warnings.
    #[track_caller]
    pub fn clean(self) -> String {
        assert_eq!(self.messages, "");
        self.output()
    }

    /// Asserts a failure without output, whose messages have these `parts` in this order.
    #[track_caller]
    pub fn fails(self, status: i32, parts: &[&str]) -> String {
        assert_eq!((self.status, &*self.out), (status, ""), "{}", self.messages);
        self.says(parts).messages
    }

    #[track_caller]
    pub fn says(self, parts: &[&str]) -> Self {
        let mut rest = &*self.messages;
        for part in parts {
            let found = rest.split_once(part);
            rest = found
                .unwrap_or_else(|| panic!("no {part:?} in:\n{}", self.messages))
                .1;
        }
        self
    }
}
