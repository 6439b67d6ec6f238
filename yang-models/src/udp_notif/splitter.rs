//! The sending side.

use yang_runtime::{Error, ErrorKind, Result};

use super::header::{FIXED_LENGTH, MediaType, SEGMENTED_LENGTH, datagram};

/// The most that UDP carries over IPv6.
const LARGEST_DATAGRAM: usize = 65_527;
const MOST_SEGMENTS: usize = 1 << 15;

/// Numbers the messages of one publisher, and cuts them into datagrams.
///
/// ```
/// use yang_models::ietf_yang_push::PushUpdate;
/// use yang_models::udp_notif::{MediaType, Splitter};
/// use yang_models::{Header, Message, Style};
/// use yang_runtime::{DateAndTime, Document};
///
/// let header = Header::new(Style::Envelope, DateAndTime::now());
/// let json = Message::new(header, PushUpdate::default()).to_json()?;
///
/// let mut splitter = Splitter::new(7, 100);
/// let datagrams: Vec<_> = splitter.split(MediaType::Json, json.as_bytes())?.collect();
/// assert_eq!(datagrams.len(), 1);
/// assert_eq!(&datagrams[0][12..], json.as_bytes()); // after the header of UDP-notif
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Splitter {
    publisher_id: u32,
    next_message_id: u32,
    max_segment_size: usize,
}

impl Splitter {
    /// A splitter whose message ids count up from `first_message_id`. The draft wants a random
    /// number there, so that a receiver does not mix up messages from before and after a restart.
    ///
    /// ```
    /// use yang_models::udp_notif::{MediaType, Splitter};
    ///
    /// let datagram = Splitter::new(7, 100).split(MediaType::Json, b"{}")?.next().unwrap();
    /// assert_eq!(datagram[4..12], [0, 0, 0, 7, 0, 0, 0, 100]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(publisher_id: u32, first_message_id: u32) -> Self {
        Self {
            publisher_id,
            next_message_id: first_message_id,
            max_segment_size: 1400,
        }
    }

    /// Sets the size of the largest datagram, with its UDP-notif header and without those of UDP
    /// and IP. The default is 1,400 bytes.
    ///
    /// ```
    /// use yang_models::udp_notif::{MediaType, Splitter};
    ///
    /// let mut splitter = Splitter::new(7, 100).max_segment_size(9000); // for jumbo frames
    /// assert_eq!(splitter.split(MediaType::Json, &[b' '; 8000])?.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn max_segment_size(mut self, bytes: u16) -> Self {
        self.max_segment_size = usize::from(bytes).min(LARGEST_DATAGRAM);
        self
    }

    /// The datagrams of the next message, in order. One that fits a datagram is not segmented.
    /// A receiver need not take more than 64 segments or 96 KB.
    ///
    /// # Errors
    ///
    /// If the media type cannot be sent, or the payload does not fit 32,768 segments. No message id
    /// is used up then.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::udp_notif::{MediaType, Splitter};
    ///
    /// let datagrams = Splitter::new(7, 100).split(MediaType::Json, &[b' '; 3000])?;
    /// let sizes: Vec<_> = datagrams.map(|datagram| datagram.len()).collect();
    /// assert_eq!(sizes, [1400, 1400, 248]); // each has a header of 16 bytes
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn split<'p>(
        &mut self,
        media_type: MediaType,
        payload: &'p [u8],
    ) -> Result<impl ExactSizeIterator<Item = Vec<u8>> + use<'p>> {
        let first_byte = media_type.first_byte().ok_or_else(|| {
            let reason = format!("UDP-notif cannot send the media type {media_type}");
            Error::new(ErrorKind::InvalidValue, reason)
        })?;
        let (length, size) = (payload.len(), self.max_segment_size);
        let is_whole = FIXED_LENGTH + length <= size;
        let room = match is_whole {
            true => size,
            false => size.saturating_sub(SEGMENTED_LENGTH),
        };
        if room == 0 || length > room * MOST_SEGMENTS {
            let reason = format!(
                "a message of {length} bytes does not fit {MOST_SEGMENTS} segments of {size} bytes"
            );
            return Err(Error::new(ErrorKind::Limit, reason));
        }
        let ids = [self.publisher_id, self.next_message_id];
        self.next_message_id = self.next_message_id.wrapping_add(1);
        let count = length.div_ceil(room).max(1);
        Ok((0..count).map(move |number| {
            let position = (number as u16) << 1 | u16::from(number + 1 == count);
            let body = &payload[number * room..length.min((number + 1) * room)];
            datagram(first_byte, ids, (!is_whole).then_some(position), body)
        }))
    }
}
