//! Starts netconfd in a folder of its own, where it listens on a Unix socket alone.

use std::io::{self, Read};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{fs, thread};

use yang_models::netconf::{Client, SessionOptions};

/// It opens no port: a session only has to claim that it came from this one.
const PORT: u16 = 830;
const PATIENCE: Duration = Duration::from_secs(60);

pub type Session = Client<Patient, ChildStdin>;

pub struct Netconfd {
    folder: PathBuf,
    /// The server, and the process of each session.
    processes: Vec<Child>,
}

impl Netconfd {
    /// Serves `works`, and these of its own modules.
    pub fn start(test: &str, modules: &[&str]) -> Self {
        // Two that start together for the first time both try to make ~/.yuma, and one fails.
        static STARTING: Mutex<()> = Mutex::new(());
        let _alone = STARTING.lock();
        let folder = std::env::temp_dir().join(format!("netconfd-{}-{test}", std::process::id()));
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join("works.yang"), crate::WORKS).unwrap();
        // This file and the startup datastore keep it from writing to the user's ~/.yuma.
        fs::write(folder.join("startup-cfg-txid.txt"), "0\n").unwrap();
        let path = folder.display();
        let server = Command::new("/usr/sbin/netconfd")
            .current_dir(&folder)
            .env("HOME", &folder)
            .args(["--no-startup", "--with-startup=true", "--superuser=root"])
            .args(["--target=candidate", "--with-url=false", "--with-nmda=true"])
            .arg(format!("--port={PORT}"))
            .arg(format!("--ncxserver-sockname={path}/ncx.sock"))
            .arg(format!("--log={path}/log"))
            .arg(format!(
                "--modpath={path}:/usr/share/yuma/modules:/usr/share/yuma/nmda-modules"
            ))
            .args(
                ["works"]
                    .iter()
                    .chain(modules)
                    .map(|name| format!("--module={name}")),
            )
            .stdin(Stdio::null())
            .spawn();
        let processes = vec![server.expect("netconfd is installed")];
        let mut server = Self { folder, processes };
        server.await_socket();
        server
    }

    /// A command whose standard input and output are one session.
    pub fn command(&self) -> Vec<String> {
        vec![
            "env".into(),
            "USER=root".into(),
            format!("SSH_CONNECTION=127.0.0.1 50000 127.0.0.1 {PORT}"),
            "/usr/sbin/netconf-subsystem".into(),
            format!(
                "--ncxserver-sockname={PORT}@{}/ncx.sock",
                self.folder.display()
            ),
        ]
    }

    pub fn connect(&mut self, options: SessionOptions) -> Session {
        let words = self.command();
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).current_dir(&self.folder);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (reader, writer) = (child.stdout.take().unwrap(), child.stdin.take().unwrap());
        self.processes.push(child);
        Client::connect_with(
            Patient::new(reader),
            writer,
            &options.schema(crate::works()),
        )
        .unwrap()
    }

    fn await_socket(&mut self) {
        const PAUSE: Duration = Duration::from_millis(20);
        for _ in 0..PATIENCE.as_millis() / PAUSE.as_millis() {
            // It listens a moment after it makes the file.
            let is_there = self.folder.join("ncx.sock").exists();
            thread::sleep(PAUSE);
            if is_there {
                return;
            }
            if self.processes[0].try_wait().unwrap().is_some() {
                break;
            }
        }
        let log = fs::read_to_string(self.folder.join("log"));
        panic!("netconfd did not start: {}", log.unwrap_or_default());
    }
}

impl Drop for Netconfd {
    fn drop(&mut self) {
        for process in self.processes.iter_mut().rev() {
            let _ = process.kill();
            let _ = process.wait();
        }
        let _ = fs::remove_dir_all(&self.folder);
    }
}

/// Reads a pipe, and gives up when that is silent for too long.
pub struct Patient(Receiver<Vec<u8>>);

impl Patient {
    fn new(mut pipe: impl Read + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = pipe.read(&mut buffer)
                && sender.send(buffer[..count].to_vec()).is_ok()
            {}
        });
        Self(receiver)
    }
}

impl Read for Patient {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.recv_timeout(PATIENCE) {
            Ok(bytes) => {
                buffer[..bytes.len()].copy_from_slice(&bytes);
                Ok(bytes.len())
            }
            Err(RecvTimeoutError::Disconnected) => Ok(0),
            Err(RecvTimeoutError::Timeout) => Err(io::ErrorKind::TimedOut.into()),
        }
    }
}
