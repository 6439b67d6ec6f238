//! From the bytes of a file, as people save them, to text with LF line ends.

/// The text of a file.
pub struct Decoded {
    pub text: String,
    /// The offsets in `text` of characters that were not UTF-8, and were read as Windows-1252.
    pub guessed: Vec<usize>,
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<Decoded, &'static str> {
    // A module starts with an ASCII character, so its zero bytes show the encoding.
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => return Ok(utf8(bytes)),
    };
    Ok(utf8(text.as_bytes()))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    let (units, rest) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(units.iter().copied().map(unit)).collect();
    (text.ok().filter(|_| rest.is_empty())).ok_or("it starts as UTF-16, but is not valid UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, &'static str> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&u| char::from_u32(unit(u))).collect();
    (text.filter(|_| rest.is_empty())).ok_or("it starts as UTF-32, but is not valid UTF-32")
}

fn utf8(mut bytes: &[u8]) -> Decoded {
    while let Some(rest) = bytes.strip_prefix("\u{FEFF}".as_bytes()) {
        bytes = rest;
    }
    // Padding, and the end-of-file mark of DOS.
    while let [rest @ .., 0 | 0x1A] = bytes {
        bytes = rest;
    }
    let mut text = String::with_capacity(bytes.len());
    let mut guessed = Vec::new();
    // The usual file needs no change, and these checks are much quicker than the loop.
    if let Ok(plain) = str::from_utf8(bytes)
        && !bytes.contains(&b'\r')
    {
        text.push_str(plain);
        return Decoded { text, guessed };
    }
    for chunk in bytes.utf8_chunks() {
        let mut rest = chunk.valid();
        while let Some((line, after)) = rest.split_once('\r') {
            text.push_str(line);
            if !after.starts_with('\n') {
                text.push('\n');
            }
            rest = after;
        }
        text.push_str(rest);
        for &byte in chunk.invalid() {
            guessed.push(text.len());
            text.push(windows_1252(byte));
        }
    }
    Decoded { text, guessed }
}

/// Windows-1252 is Latin-1 with printing characters at 0x80 to 0x9F.
fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{FFFD}‚ƒ„…†‡ˆ‰Š‹Œ\u{FFFD}Ž\u{FFFD}\u{FFFD}‘’“”•–—˜™š›œ\u{FFFD}žŸ";
    let special = byte
        .checked_sub(0x80)
        .and_then(|n| FROM_0X80.chars().nth(n.into()));
    special.unwrap_or(byte.into())
}
