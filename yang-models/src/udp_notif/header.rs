//! The header of a message or segment (sections 3.2 and 4).

use std::fmt;

use yang_runtime::Encoding;

pub(super) const FIXED_LENGTH: usize = 12;
pub(super) const SEGMENTED_LENGTH: usize = 16;
const SEGMENTATION_OPTION: u8 = 1;
const PRIVATE_FLAG: u8 = 0x10;

/// How the payload of a message is encoded.
///
/// ```
/// use yang_models::udp_notif::{MediaType, Splitter};
///
/// let mut splitter = Splitter::new(7, 100);
/// assert!(splitter.split(MediaType::Private(3), b"agreed on").is_ok());
/// assert!(splitter.split(MediaType::Unassigned(9), b"reserved").is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MediaType {
    /// `application/yang-data+json`.
    Json,
    /// `application/yang-data+xml`.
    Xml,
    /// `application/yang-data+cbor`.
    Cbor,
    /// A number from 0 to 15, whose meaning the sender and the receiver have agreed on.
    Private(u8),
    /// A number of the standard space that is reserved or not assigned. It cannot be sent.
    Unassigned(u8),
}

impl MediaType {
    /// The encoding, if it is a standard one.
    ///
    /// ```
    /// use yang_models::udp_notif::MediaType;
    /// use yang_runtime::Encoding;
    ///
    /// assert_eq!(MediaType::Cbor.encoding(), Some(Encoding::Cbor));
    /// assert_eq!(MediaType::Private(3).encoding(), None);
    /// ```
    pub fn encoding(self) -> Option<Encoding> {
        match self {
            Self::Json => Some(Encoding::Json),
            Self::Xml => Some(Encoding::Xml),
            Self::Cbor => Some(Encoding::Cbor),
            Self::Private(_) | Self::Unassigned(_) => None,
        }
    }

    fn of_first_byte(byte: u8) -> Self {
        match byte & 0x1f {
            1 => Self::Json,
            2 => Self::Xml,
            3 => Self::Cbor,
            bits if bits & PRIVATE_FLAG != 0 => Self::Private(bits & 0x0f),
            bits => Self::Unassigned(bits),
        }
    }

    /// The first byte of a header of version 1, if this media type may be sent.
    pub(super) fn first_byte(self) -> Option<u8> {
        let bits = match self {
            Self::Json => 1,
            Self::Xml => 2,
            Self::Cbor => 3,
            Self::Private(number @ 0..16) => PRIVATE_FLAG | number,
            Self::Private(_) | Self::Unassigned(_) => return None,
        };
        Some(1 << 5 | bits)
    }
}

/// `json`, `xml`, `cbor`, `private-N` or `unassigned-N`.
impl fmt::Display for MediaType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Json => f.write_str("json"),
            Self::Xml => f.write_str("xml"),
            Self::Cbor => f.write_str("cbor"),
            Self::Private(number) => write!(f, "private-{number}"),
            Self::Unassigned(number) => write!(f, "unassigned-{number}"),
        }
    }
}

/// A header with its body: a whole message, or a part of one.
pub(super) struct Segment<'d> {
    pub(super) media_type: MediaType,
    pub(super) publisher_id: u32,
    pub(super) message_id: u32,
    /// The value of the segmentation option as it was sent: the number, and the flag for the last.
    pub(super) position: Option<u16>,
    pub(super) has_unsupported_option: bool,
    pub(super) body: &'d [u8],
}

impl<'d> Segment<'d> {
    /// Reads the one that `bytes` start with, and gives the bytes after it too.
    pub(super) fn read(bytes: &'d [u8]) -> Option<(Self, &'d [u8])> {
        let &[first, header_length, high, low, ref ids @ ..] =
            bytes.first_chunk::<FIXED_LENGTH>()?;
        // Some routers send the header of version 1 with the number 0.
        if first >> 5 > 1 {
            return None;
        }
        let (own, rest) = bytes.split_at_checked(u16::from_be_bytes([high, low]).into())?;
        let (header, body) = own.split_at_checked(header_length.into())?;
        let ids = u64::from_be_bytes(*ids);
        let mut segment = Self {
            media_type: MediaType::of_first_byte(first),
            publisher_id: (ids >> 32) as u32,
            message_id: ids as u32,
            position: None,
            has_unsupported_option: false,
            body,
        };
        let mut options = header.get(FIXED_LENGTH..)?;
        while !options.is_empty() {
            let (option, others) = options.split_at_checked((*options.get(1)?).into())?;
            match (option, segment.position) {
                (&[SEGMENTATION_OPTION, _, high, low], None) => {
                    segment.position = Some(u16::from_be_bytes([high, low]));
                }
                ([SEGMENTATION_OPTION, ..] | [] | [_], _) => return None,
                _ => segment.has_unsupported_option = true,
            }
            options = others;
        }
        Some((segment, rest))
    }
}

/// A datagram. The caller sees to it that its length fits 16 bits.
pub(super) fn datagram(
    first_byte: u8,
    [publisher_id, message_id]: [u32; 2],
    position: Option<u16>,
    body: &[u8],
) -> Vec<u8> {
    let header_length = position.map_or(FIXED_LENGTH, |_| SEGMENTED_LENGTH);
    let length = header_length + body.len();
    let mut bytes = Vec::with_capacity(length);
    bytes.extend([first_byte, header_length as u8]);
    bytes.extend((length as u16).to_be_bytes());
    bytes.extend(publisher_id.to_be_bytes());
    bytes.extend(message_id.to_be_bytes());
    if let Some(position) = position {
        bytes.extend([SEGMENTATION_OPTION, 4]);
        bytes.extend(position.to_be_bytes());
    }
    bytes.extend_from_slice(body);
    bytes
}
