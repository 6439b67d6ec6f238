//! As much HTTP as Prometheus needs.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use yang_cli::console;

use crate::Failure;

/// So that a client that is slow does not hold up the others.
const THREADS: usize = 4;
const PATIENCE: Duration = Duration::from_secs(5);
const LONGEST_REQUEST: u64 = 16 << 10;

/// Answers with what `page` gives, until the process ends.
pub fn serve(
    address: SocketAddr,
    page: impl Fn() -> String + Send + Sync + 'static,
) -> Result<(), Failure> {
    let start = || -> io::Result<()> {
        let shared = Arc::new((TcpListener::bind(address)?, page));
        console::say(&format!(
            "metrics at http://{}/metrics",
            shared.0.local_addr()?
        ));
        for _ in 0..THREADS {
            let shared = shared.clone();
            thread::Builder::new()
                .name("metrics".into())
                .spawn(move || {
                    for client in shared.0.incoming() {
                        match client {
                            Ok(client) => drop(answer(&client, &shared.1)),
                            Err(_) => thread::sleep(Duration::from_millis(100)),
                        }
                    }
                })?;
        }
        Ok(())
    };
    start().map_err(|error| format!("cannot serve metrics on {address}: {error}"))
}

fn answer(mut client: &TcpStream, page: &dyn Fn() -> String) -> io::Result<()> {
    client.set_read_timeout(Some(PATIENCE))?;
    client.set_write_timeout(Some(PATIENCE))?;
    let mut lines = BufReader::new(client.take(LONGEST_REQUEST)).lines();
    let request = lines.next().transpose()?.unwrap_or_default();
    while lines
        .next()
        .transpose()?
        .is_some_and(|header| !header.is_empty())
    {}
    let mut words = request.split([' ', '?']);
    let (status, body) = match (words.next(), words.next()) {
        (Some("GET"), Some("/metrics")) => ("200 OK", page()),
        (Some("GET"), _) => ("404 Not Found", "The metrics are at /metrics.\n".into()),
        _ => ("501 Not Implemented", String::new()),
    };
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: text/plain; version=0.0.4; charset=utf-8\r\n\
         Content-Length: {}\r\nConnection: close\r\n\r\n",
        body.len()
    );
    client.write_all((head + &body).as_bytes())
}
