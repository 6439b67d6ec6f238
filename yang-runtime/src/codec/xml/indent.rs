//! Indents XML afterwards, which keeps the question out of the writer's loops.

use std::ops::Range;

/// Appends our own compact `xml` with each element on a line. In it, `<` and `>` occur only in
/// tags, except in the `raw` ranges, which stay as they are with no space around them.
pub(super) fn write(
    out: &mut Vec<u8>,
    xml: &[u8],
    raw: impl Iterator<Item = Range<usize>>,
    spaces: usize,
) {
    let mut raw = raw.peekable();
    let (mut at, mut depth, mut follows_tag) = (0, 0, false);
    while at < xml.len() {
        let verbatim = raw.next_if(|range| range.start == at);
        let is_tag = verbatim.is_none() && xml[at] == b'<';
        let end = match verbatim {
            Some(range) => range.end,
            None if is_tag => {
                memchr::memchr(b'>', &xml[at..]).map_or(xml.len(), |length| at + length + 1)
            }
            None => memchr::memchr(b'<', &xml[at..]).map_or(xml.len(), |length| at + length),
        };
        let piece = &xml[at..end];
        let is_end = is_tag && piece.starts_with(b"</");
        depth -= usize::from(is_end);
        if is_tag && (follows_tag || (at > 0 && !is_end)) {
            out.push(b'\n');
            out.resize(out.len() + depth * spaces, b' ');
        }
        out.extend_from_slice(piece);
        depth += usize::from(is_tag && !is_end && !piece.ends_with(b"/>"));
        (at, follows_tag) = (end, is_tag);
    }
}
