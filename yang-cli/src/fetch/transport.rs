//! The process that speaks NETCONF, as a stream whose reads time out.

use std::io::{self, Cursor, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

use yang_schema::Diagnostic;

use crate::args::Fetch;

/// How long a process has to end by itself, and its last messages to arrive.
const GRACE: Duration = Duration::from_millis(500);

/// The user's `ssh` or command. It is ended when this is dropped.
pub struct Process {
    child: Child,
    /// Closes when the standard error of the process ends.
    has_spoken: Receiver<()>,
}

/// What the process sends.
pub struct Incoming {
    chunks: Receiver<io::Result<Vec<u8>>>,
    unread: Cursor<Vec<u8>>,
    timeout: Duration,
}

/// Takes what is sent to the process without waiting, since that may have stopped reading.
pub struct Outgoing(mpsc::Sender<Vec<u8>>);

pub fn start(args: &Fetch) -> Result<(Process, Incoming, Outgoing), Diagnostic> {
    let (program, arguments) = match (&args.command, &args.destination) {
        (Some(command), _) if cfg!(windows) => ("cmd", vec!["/C", command]),
        (Some(command), _) => ("sh", vec!["-c", "--", command]),
        (None, destination) => (
            "ssh",
            vec![
                "-s",
                "--",
                destination.as_deref().unwrap_or_default(),
                "netconf",
            ],
        ),
    };
    let mut command = Command::new(program);
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    // A process that the command leaves behind must not hold our own standard error open.
    let spawned = command.stderr(Stdio::piped()).spawn();
    let mut child =
        spawned.map_err(|error| Diagnostic::error(format!("cannot run `{program}`: {error}")))?;
    let (Some(mut stdin), Some(stdout), Some(mut stderr)) =
        (child.stdin.take(), child.stdout.take(), child.stderr.take())
    else {
        unreachable!("all three are pipes");
    };

    let (speaking, has_spoken) = mpsc::channel();
    thread::spawn(move || {
        let _speaking = speaking;
        io::copy(&mut stderr, &mut io::stderr())
    });
    let (outgoing, to_send) = mpsc::channel::<Vec<u8>>();
    thread::spawn(move || to_send.iter().try_for_each(|bytes| stdin.write_all(&bytes)));
    let (received, chunks) = mpsc::sync_channel(16);
    thread::spawn(move || forward(stdout, &received));

    let incoming = Incoming {
        chunks,
        unread: Cursor::default(),
        timeout: Duration::from_secs(args.timeout.into()),
    };
    Ok((Process { child, has_spoken }, incoming, Outgoing(outgoing)))
}

fn forward(mut source: impl Read, chunks: &SyncSender<io::Result<Vec<u8>>>) {
    let mut buffer = vec![0; 64 << 10];
    loop {
        let chunk = source
            .read(&mut buffer)
            .map(|count| buffer[..count].to_vec());
        if chunk.as_ref().is_ok_and(Vec::is_empty) || chunks.send(chunk).is_err() {
            return;
        }
    }
}

impl Read for Incoming {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unread.position() == self.unread.get_ref().len() as u64 {
            self.unread = Cursor::new(match self.chunks.recv_timeout(self.timeout) {
                Ok(chunk) => chunk?,
                Err(RecvTimeoutError::Disconnected) => Vec::new(),
                Err(RecvTimeoutError::Timeout) => {
                    let reason = format!(
                        "timed out: the device has been silent for {} s",
                        self.timeout.as_secs()
                    );
                    return Err(io::Error::new(io::ErrorKind::TimedOut, reason));
                }
            });
        }
        self.unread.read(buffer)
    }
}

impl Write for Outgoing {
    /// If the process is gone, the next read says so.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let _ = self.0.send(bytes.to_vec());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.has_spoken.recv_timeout(GRACE);
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
