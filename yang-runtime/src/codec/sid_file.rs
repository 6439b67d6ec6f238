//! Reads .sid files, however their text was saved.

use yang_syntax::sid::SidFile;

use super::text::decode_text;
use crate::{Encoding, Error, Result, SidTable};

impl SidTable {
    /// Reads a .sid file, in the layout of RFC 9595 or the one before it. Its paths may name
    /// choices and cases or leave them out.
    ///
    /// ```
    /// use yang_runtime::SidTable;
    ///
    /// let sids = SidTable::from_json(
    ///     r#"{"ietf-sid-file:sid-file": {"module-name": "acme", "item": [
    /// {"namespace": "data", "identifier": "/acme:rack", "sid": "60000"}]}}"#,
    /// )?;
    /// assert_eq!(sids.sid("/acme:rack"), Some(60000));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is no such file, or gives one SID to two items or two SIDs to one.
    pub fn from_json(text: impl AsRef<[u8]>) -> Result<Self> {
        let text = decode_text(text.as_ref(), Encoding::Json)?;
        let file = SidFile::parse(&text).map_err(Error::of_sids)?;
        Ok(Self::from_items(file.items.iter()))
    }
}
