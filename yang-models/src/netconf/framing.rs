//! The two ways of RFC 6242 to mark where a message ends.

use yang_runtime::{Error, ErrorKind, Result};

const END_OF_MESSAGE: &[u8] = b"]]>]]>";
const END_OF_CHUNKS: &[u8] = b"\n##\n";
const LARGEST_CHUNK: u32 = u32::MAX;

/// How messages are set apart in a stream of bytes (RFC 6242 section 4).
///
/// A session chooses and applies it. By itself it serves to read or write a recording.
///
/// ```
/// use yang_models::netconf::Framing;
///
/// let mut recording = Vec::new();
/// Framing::EndOfMessage.write(b"<hello/>", &mut recording)?;
/// Framing::Chunked.write(b"<rpc/>", &mut recording)?;
/// assert_eq!(recording, b"<hello/>]]>]]>\n#6\n<rpc/>\n##\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Framing {
    /// `]]>]]>` follows each message: for the hellos, and in NETCONF 1.0.
    EndOfMessage,
    /// Each message is in chunks that state their size: in NETCONF 1.1.
    Chunked,
}

impl Framing {
    /// Appends one message to `out`.
    ///
    /// # Errors
    ///
    /// If the message is empty, or holds the `]]>]]>` that would end it.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::Framing;
    ///
    /// let mut out = Vec::new();
    /// Framing::Chunked.write(b"<a>]]>]]></a>", &mut out)?;
    /// assert!(out.starts_with(b"\n#13\n"));
    /// assert!(Framing::EndOfMessage.write(b"<a>]]>]]></a>", &mut out).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write(self, message: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let unwritable = |reason| Err(Error::new(ErrorKind::Unwritable, reason));
        if message.is_empty() {
            return unwritable("a message cannot be empty");
        }
        if self == Self::Chunked {
            for chunk in message.chunks(LARGEST_CHUNK as usize) {
                out.extend_from_slice(format!("\n#{}\n", chunk.len()).as_bytes());
                out.extend_from_slice(chunk);
            }
            out.extend_from_slice(END_OF_CHUNKS);
            return Ok(());
        }
        if find_end(message).is_some() || message.ends_with(b"]]>") {
            return unwritable("in NETCONF 1.0 a message cannot hold `]]>]]>`, which ends it");
        }
        out.extend_from_slice(message);
        out.extend_from_slice(END_OF_MESSAGE);
        Ok(())
    }
}

/// Finds the messages in a stream of bytes, which may be split anywhere.
///
/// White space between messages is passed over, as many devices send some.
///
/// ```
/// use yang_models::netconf::{Deframer, Framing};
///
/// let mut deframer = Deframer::new(Framing::Chunked, 1 << 20);
/// deframer.receive(b"\n#3\n<ok\n#");
/// assert_eq!(deframer.next_message()?, None);
/// deframer.receive(b"2\n/>\n##\n");
/// assert_eq!(deframer.next_message()?.as_deref(), Some(&b"<ok/>"[..]));
/// # Ok::<(), yang_runtime::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Deframer {
    framing: Framing,
    max_size: usize,
    input: Vec<u8>,
    /// How much of `input` is dealt with.
    consumed: usize,
    /// How much of the rest is known not to start `]]>]]>`.
    searched: usize,
    /// The data of the chunks so far.
    message: Vec<u8>,
    /// How much of the current chunk is still to come.
    chunk_left: usize,
}

impl Deframer {
    /// Takes messages of up to `max_size` bytes, without their framing.
    ///
    /// ```
    /// use yang_models::netconf::{Deframer, Framing};
    /// use yang_runtime::ErrorKind;
    ///
    /// let mut deframer = Deframer::new(Framing::Chunked, 1000);
    /// deframer.receive(b"\n#5000\n"); // the size alone is enough to refuse it
    /// assert_eq!(deframer.next_message().unwrap_err().kind(), ErrorKind::Limit);
    /// ```
    pub fn new(framing: Framing, max_size: usize) -> Self {
        Self {
            framing,
            max_size,
            input: Vec::new(),
            consumed: 0,
            searched: 0,
            message: Vec::new(),
            chunk_left: 0,
        }
    }

    /// The framing of the next message.
    ///
    /// ```
    /// use yang_models::netconf::{Deframer, Framing};
    ///
    /// let mut deframer = Deframer::new(Framing::EndOfMessage, 1 << 20);
    /// deframer.set_framing(Framing::Chunked);
    /// assert_eq!(deframer.framing(), Framing::Chunked);
    /// ```
    pub fn framing(&self) -> Framing {
        self.framing
    }

    /// Changes the framing after a message, also for bytes that were received already.
    ///
    /// ```
    /// use yang_models::netconf::{Deframer, Framing};
    ///
    /// let mut deframer = Deframer::new(Framing::EndOfMessage, 1 << 20);
    /// deframer.receive(b"<hello/>]]>]]>\n#6\n<rpc/>\n##\n");
    /// assert_eq!(deframer.next_message()?.unwrap(), b"<hello/>");
    /// deframer.set_framing(Framing::Chunked);
    /// assert_eq!(deframer.next_message()?.unwrap(), b"<rpc/>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_framing(&mut self, framing: Framing) {
        self.framing = framing;
    }

    /// Adds bytes. They are held until [`next_message`](Self::next_message) takes them.
    ///
    /// ```
    /// use yang_models::netconf::{Deframer, Framing};
    ///
    /// let mut deframer = Deframer::new(Framing::EndOfMessage, 1 << 20);
    /// deframer.receive(b"<ok/>]]>");
    /// deframer.receive(b"]]>");
    /// assert_eq!(deframer.next_message()?.unwrap(), b"<ok/>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn receive(&mut self, bytes: &[u8]) {
        if self.consumed >= self.input.len() / 2 {
            self.input.drain(..std::mem::take(&mut self.consumed));
        }
        self.input.extend_from_slice(bytes);
    }

    /// The next whole message, or `None` if that needs more bytes.
    ///
    /// # Errors
    ///
    /// If the framing is broken, and as soon as a message is known to be too large. The stream is
    /// of no use after that.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::{Deframer, Framing};
    ///
    /// let mut deframer = Deframer::new(Framing::EndOfMessage, 1 << 20);
    /// deframer.receive(b"<a/>]]>]]>\n<b/>]]>]]>\n<c");
    /// let mut messages = Vec::new();
    /// while let Some(message) = deframer.next_message()? {
    ///     messages.push(message);
    /// }
    /// assert_eq!(messages, [b"<a/>", b"<b/>"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn next_message(&mut self) -> Result<Option<Vec<u8>>> {
        match self.framing {
            Framing::EndOfMessage => self.next_delimited(),
            Framing::Chunked => self.next_chunked(),
        }
    }

    /// Whether the stream could end here without cutting a message short.
    ///
    /// ```
    /// use yang_models::netconf::{Deframer, Framing};
    ///
    /// let mut deframer = Deframer::new(Framing::EndOfMessage, 1 << 20);
    /// deframer.receive(b"<ok/>]]>]]>\n");
    /// deframer.next_message()?;
    /// assert!(deframer.is_between_messages());
    /// deframer.receive(b"<rpc");
    /// assert!(!deframer.is_between_messages());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_between_messages(&self) -> bool {
        self.message.is_empty() && self.chunk_left == 0 && self.rest().trim_ascii().is_empty()
    }

    fn rest(&self) -> &[u8] {
        &self.input[self.consumed..]
    }

    fn leading_space(&self) -> usize {
        self.rest().len() - self.rest().trim_ascii_start().len()
    }

    fn check_size(&self, size: usize) -> Result<()> {
        if size <= self.max_size {
            return Ok(());
        }
        let limit = self.max_size;
        let reason =
            format!("a message has more than {limit} bytes, which is the limit on its size");
        Err(Error::new(ErrorKind::Limit, reason))
    }

    fn next_delimited(&mut self) -> Result<Option<Vec<u8>>> {
        loop {
            self.consumed += self.leading_space();
            let rest = self.rest();
            let Some(found) = find_end(&rest[self.searched..]) else {
                self.searched = rest.len().saturating_sub(END_OF_MESSAGE.len() - 1);
                return self.check_size(self.searched).map(|()| None);
            };
            let size = self.searched + found;
            self.check_size(size)?;
            let message = rest[..size].to_vec();
            self.consumed += size + END_OF_MESSAGE.len();
            self.searched = 0;
            if size > 0 {
                return Ok(Some(message));
            }
        }
    }

    fn next_chunked(&mut self) -> Result<Option<Vec<u8>>> {
        loop {
            let rest = &self.input[self.consumed..];
            let data = &rest[..self.chunk_left.min(rest.len())];
            self.message.extend_from_slice(data);
            self.consumed += data.len();
            self.chunk_left -= data.len();
            if self.chunk_left > 0 {
                return Ok(None);
            }
            if self.message.is_empty() {
                // The last of it may be the line feed that starts a chunk.
                self.consumed += self.leading_space().saturating_sub(1);
                if self.is_between_messages() {
                    return Ok(None);
                }
            } else if self.rest().starts_with(END_OF_CHUNKS) {
                self.consumed += END_OF_CHUNKS.len();
                return Ok(Some(std::mem::take(&mut self.message)));
            } else if END_OF_CHUNKS.starts_with(self.rest()) {
                return Ok(None);
            }
            let Some((size, length)) = chunk_header(self.rest())? else {
                return Ok(None);
            };
            self.check_size(self.message.len().saturating_add(size))?;
            self.consumed += length;
            self.chunk_left = size;
        }
    }
}

fn find_end(bytes: &[u8]) -> Option<usize> {
    memchr::memmem::find(bytes, END_OF_MESSAGE)
}

/// The size that `bytes` start by stating, and the length of that header. `None` if it is not whole.
fn chunk_header(bytes: &[u8]) -> Result<Option<(usize, usize)>> {
    let mut size = 0_u32;
    for (at, &byte) in bytes.iter().enumerate() {
        let larger = match (at, byte) {
            (0, b'\n') | (1, b'#') => continue,
            (3.., b'\n') => return Ok(Some((size as usize, at + 1))),
            (2, b'1'..=b'9') | (3.., b'0'..=b'9') => {
                let digit = u32::from(byte - b'0');
                size.checked_mul(10)
                    .and_then(|tens| tens.checked_add(digit))
            }
            _ => None,
        };
        size = larger.ok_or_else(|| {
            let found = bytes[..bytes.len().min(24)].escape_ascii();
            let reason = format!(
                "expected a chunk, which starts with \"\\n#\" and a size from 1 to {LARGEST_CHUNK} \
                 on its own line, found \"{found}\""
            );
            Error::new(ErrorKind::Syntax, reason)
        })?;
    }
    Ok(None)
}
