//! A bar on the terminal, for work that turns out to be slow.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

const DELAY: Duration = Duration::from_secs(1);
const FRAME: Duration = Duration::from_millis(100);
const WIDTH: usize = 30;

/// Goes back to the start of the line, and empties it.
const CLEAR: &str = "\r\x1b[K";

/// How much is done, of how much, and that in words.
pub type State = (usize, usize, String);

/// Runs `work`. If that takes over a second on a terminal, a bar shows `state` until it ends.
pub fn while_running<T>(
    label: &str,
    state: impl Fn() -> State + Send,
    work: impl FnOnce() -> T,
) -> T {
    if !io::stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|name| name == "dumb") {
        return work();
    }
    let (running, end) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let mut wait = DELAY;
            while end.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                draw(&format!("{CLEAR}{label} {}", bar(state())));
                wait = FRAME;
            }
            if wait != DELAY {
                draw(CLEAR);
            }
        });
        let _running = running;
        work()
    })
}

fn bar((done, total, words): State) -> String {
    let filled = "=".repeat((WIDTH * done / total.max(1)).min(WIDTH));
    format!("[{filled:WIDTH$}] {words}")
}

fn draw(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
