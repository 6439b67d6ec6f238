//! The files that the command reads, and the messages in each.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::ops::Range;
use std::path::Path;

use yang_cli::console::{self, Failure};
use yang_models::netconf::{Deframer, Framing};
use yang_runtime::Encoding;
use yang_schema::Diagnostic;

const MAX_SIZE: u64 = 1 << 30;

/// What ends a message in NETCONF 1.0, and so in many a saved reply.
const END_OF_MESSAGE: &str = "]]>]]>";

/// How files start that people give by mistake, and what to tell them.
const OTHER_FILES: [(&[u8], &str); 10] = [
    (b"\x1f\x8b", "is compressed; pipe it through `zcat`"),
    (b"\xfd7zXZ", "is compressed; pipe it through `xzcat`"),
    (
        b"\x28\xb5\x2f\xfd",
        "is compressed; pipe it through `zstdcat`",
    ),
    (b"PK\x03\x04", "is a ZIP archive or an office document"),
    (b"\xd4\xc3\xb2\xa1", "is a packet capture"),
    (b"\xa1\xb2\xc3\xd4", "is a packet capture"),
    (b"\x0a\x0d\x0d\x0a\x1c", "is a packet capture"),
    (b"{\\rtf", "is rich text; save it as plain text"),
    (
        b"module ",
        "is a module, not data; give it with -m, or to `yang check`",
    ),
    (
        b"submodule ",
        "is a submodule, not data; give it to `yang check`",
    ),
];

pub struct Input {
    pub name: String,
    pub encoding: Encoding,
    bytes: Vec<u8>,
    /// Where each message is. Text is UTF-8 by now, unless it is XML that says how it is encoded.
    messages: Vec<Range<usize>>,
}

/// One document of a file.
#[derive(Clone, Copy)]
pub struct Message<'i> {
    pub input: &'i Input,
    pub bytes: &'i [u8],
    /// Where it starts in [`Input::text`].
    pub offset: usize,
}

impl Input {
    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let is_stdin = path.as_os_str() == "-";
        let name = match is_stdin {
            true => "<stdin>".to_owned(),
            false => path.display().to_string(),
        };
        if is_stdin && io::stdin().is_terminal() {
            console::say("reading standard input; end it with Ctrl-D");
        }
        let read = match is_stdin {
            true => read_limited(io::stdin(), 0),
            false => File::open(path).and_then(|file| read_limited(&file, file.metadata()?.len())),
        };
        let bytes =
            read.map_err(|error| Diagnostic::error(format!("cannot read `{name}`: {error}")))?;
        if let Some((_, what)) = OTHER_FILES
            .iter()
            .find(|(start, _)| bytes.starts_with(start))
        {
            return Err(Diagnostic::error(format!("`{name}` {what}")).into());
        }
        let input = Self::new(name, bytes);
        if input.messages.is_empty() {
            let error = Diagnostic::error(format!("`{}` is empty", input.name));
            return Err(error
                .help("data without any node is `{}` or `<data/>`")
                .into());
        }
        Ok(input)
    }

    fn new(name: String, bytes: Vec<u8>) -> Self {
        let mut bytes = without_chunks(&bytes).unwrap_or(bytes);
        let encoding = Encoding::detect(&bytes);
        let (messages, converted) = match (encoding, encoding.text_of(&bytes)) {
            (Encoding::Cbor, _) | (_, Err(_)) => (Vec::from_iter(Some(0..bytes.len())), None),
            (_, Ok(text)) => {
                let messages = split(&text, encoding);
                let is_whole = matches!(&messages[..], [only] if only.len() == text.len());
                match text.len() == bytes.len() && matches!(text, Cow::Borrowed(_)) {
                    true => (messages, None),
                    false if is_whole => (Vec::from_iter(Some(0..bytes.len())), None),
                    false => (messages, Some(without_declared_charset(text.into_owned()))),
                }
            }
        };
        if let Some(text) = converted {
            bytes = text.into_bytes();
        }
        Self {
            name,
            encoding,
            bytes,
            messages,
        }
    }

    pub fn messages(&self) -> impl ExactSizeIterator<Item = Message<'_>> {
        self.messages.iter().map(|range| Message {
            input: self,
            bytes: &self.bytes[range.clone()],
            offset: range.start,
        })
    }

    pub fn only_message(&self) -> Result<Message<'_>, Failure> {
        let mut messages = self.messages();
        match (messages.len(), messages.next()) {
            (1, Some(only)) => Ok(only),
            (count, _) => {
                let reason = format!(
                    "`{}` holds {count} documents, where one is needed",
                    self.name
                );
                Err(Diagnostic::error(reason).into())
            }
        }
    }

    /// What the offsets of faults count in. CBOR has none.
    pub fn text(&self) -> Option<Cow<'_, str>> {
        let broken = |_| {
            String::from_utf8_lossy(
                self.bytes
                    .strip_prefix(b"\xef\xbb\xbf")
                    .unwrap_or(&self.bytes),
            )
        };
        (self.encoding != Encoding::Cbor)
            .then(|| self.encoding.text_of(&self.bytes).unwrap_or_else(broken))
    }
}

/// Refuses a call that names standard input twice.
pub fn check_stdin_once<'p>(
    paths: impl IntoIterator<Item = &'p std::path::PathBuf>,
) -> Result<(), Failure> {
    match paths
        .into_iter()
        .filter(|path| path.as_os_str() == "-")
        .count()
    {
        0 | 1 => Ok(()),
        _ => Err(console::wrong_call(&Diagnostic::error(
            "only one file can be standard input",
        ))),
    }
}

fn read_limited(source: impl Read, size: u64) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(format!("it is larger than {} MiB", MAX_SIZE >> 20));
    if size > MAX_SIZE {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    source.take(MAX_SIZE + 1).read_to_end(&mut bytes)?;
    (bytes.len() as u64 <= MAX_SIZE)
        .then_some(bytes)
        .ok_or_else(too_large)
}

/// The messages of a saved NETCONF 1.1 session, each with the end of NETCONF 1.0 instead.
fn without_chunks(bytes: &[u8]) -> Option<Vec<u8>> {
    let chunks =
        Some(bytes.trim_ascii()).filter(|text| text.starts_with(b"#") && text.ends_with(b"##"))?;
    let (mut deframer, mut plain) = (Deframer::new(Framing::Chunked, bytes.len()), Vec::new());
    deframer.receive(&[b"\n", chunks, b"\n"].concat());
    while let Some(message) = deframer.next_message().ok()? {
        plain.extend([&message, END_OF_MESSAGE.as_bytes(), b"\n"].concat());
    }
    deframer.is_between_messages().then_some(plain)
}

/// Blanks the `encoding` of an XML declaration, which is untrue of text that is UTF-8 by now.
fn without_declared_charset(mut text: String) -> String {
    let end = text
        .find("?>")
        .filter(|_| text.trim_start().starts_with("<?xml"));
    if let Some(range) = end.and_then(|end| Some(text[..end].find("encoding")?..end)) {
        text.replace_range(range.clone(), &" ".repeat(range.len()));
    }
    text
}

/// The messages in a text: JSON lines, JSON documents one after the other, or NETCONF's.
fn split(text: &str, encoding: Encoding) -> Vec<Range<usize>> {
    let range_of = |part: &str| {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        start..start + part.len()
    };
    // The end-of-file mark of DOS, and the padding of some tools.
    let text = text.trim_end_matches(['\x1a', '\0']);
    let is_filled = |part: &&str| !part.trim().is_empty();
    let lines = || text.split(['\n', '\r']).filter(is_filled);
    let parts = match encoding {
        Encoding::Xml if text.trim_end().ends_with(END_OF_MESSAGE) => text
            .split(END_OF_MESSAGE)
            .filter(is_filled)
            .map(str::trim_start)
            .collect(),
        Encoding::Json if is_json_lines(lines()) => lines().collect(),
        Encoding::Json => json_documents(text),
        _ => Vec::from_iter(Some(text).filter(is_filled)),
    };
    parts.into_iter().map(range_of).collect()
}

/// One document cannot have an object that ends a line and one that starts the next, nor two lines
/// at its top that each start one. A faulty line among the first does not hide that.
fn is_json_lines<'t>(lines: impl Iterator<Item = &'t str>) -> bool {
    let lines = Vec::from_iter(lines.take(10).map(str::trim));
    let is_whole = |line: &str| line.starts_with('{') && line.ends_with('}');
    match &lines[..] {
        [first, second, ..]
            if first.starts_with('{') && first.len() > 1 && second.starts_with('{') =>
        {
            is_whole(first) || !first.ends_with(['[', ',', ':'])
        }
        _ => lines
            .windows(2)
            .any(|pair| is_whole(pair[0]) && is_whole(pair[1])),
    }
}

/// Splits where a line that is just `}` stands before one that starts with `{`, as `jq` prints.
fn json_documents(text: &str) -> Vec<&str> {
    let starts = text.match_indices("\n{").map(|(at, _)| at + 1);
    let starts = starts.filter(|&at| text[..at].trim_end().ends_with("\n}"));
    let bounds = Vec::from_iter([0].into_iter().chain(starts).chain([text.len()]));
    bounds
        .windows(2)
        .map(|pair| &text[pair[0]..pair[1]])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn messages(bytes: impl Into<Vec<u8>>) -> Vec<String> {
        let input = Input::new(String::new(), bytes.into());
        let texts = input
            .messages()
            .map(|message| String::from_utf8_lossy(message.bytes).into());
        texts.collect()
    }

    #[test]
    fn one_document_stays_whole() {
        for text in [
            "{\"a\":[\n{},\n{}\n]}",
            "{\"a\":\n{}\n}",
            "{\n\"a\":{}\n}\n",
            "<a>\n<b/>\n</a>",
        ] {
            assert_eq!(messages(text), [text]);
        }
    }

    #[test]
    fn several_are_taken_apart() {
        assert_eq!(
            messages("\u{feff}{}\r\n\r\n{\"a\":1}\r\n"),
            ["{}", "{\"a\":1}"]
        );
        assert_eq!(messages("{\"a\":1\n{}"), ["{\"a\":1", "{}"]);
        assert_eq!(messages("{}\noops\n{}\n{}"), ["{}", "oops", "{}", "{}"]);
        assert_eq!(messages("{\n}\n{\n}"), ["{\n}\n", "{\n}"]);
        assert_eq!(messages("<a/>]]>]]>\n<b/>]]>]]>\n"), ["<a/>", "<b/>"]);
        assert_eq!(
            messages("#2\n<a\n#2\n/>\n##\n\n#4\n<b/>\n##\n"),
            ["<a/>", "<b/>"]
        );
    }

    #[test]
    fn a_converted_reply_loses_its_declared_charset() {
        let latin1 = b"<?xml version='1.0' encoding='latin1'?><a>\xe9</a>]]>]]>";
        assert_eq!(
            messages(latin1),
            [format!("<?xml version='1.0' {:17}?><a>é</a>", "")]
        );
    }
}
