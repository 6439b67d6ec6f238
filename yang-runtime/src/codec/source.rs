//! What the reader asks of an encoding.

use std::borrow::Cow;
use std::sync::Arc;

use super::xml::Attribute;
use super::{Tagged, Token};
use crate::model::schema::{Label, Labels};
use crate::model::value::{Bindings, Signed, Text};
use crate::{Encoding, Error, ErrorKind, Result};

/// Input in one encoding. Between calls it stands at a value or after one. In XML, "at a value"
/// is just after a start tag, or at the start of the document.
pub(crate) trait Source<'a> {
    const ENCODING: Encoding;

    /// A value to come back to.
    type Mark: Copy;
    /// A node or array that is being read.
    type Open;

    fn mark(&self) -> Self::Mark;
    fn rewind(&mut self, mark: Self::Mark);
    /// Where the marked value starts.
    fn offset_of(&self, mark: Self::Mark) -> usize;

    /// Starts on the children of the value, which should have these labels.
    fn open_node(&mut self, labels: &Labels) -> Result<Self::Open>;
    /// Moves to the next child's value.
    fn next_key(&mut self, node: &mut Self::Open, labels: &Labels) -> Result<Key<'a>>;

    /// Starts on the entries of a list or leaf-list. `None` if the value is no array.
    /// XML repeats the element instead, so there each has one entry.
    fn open_items(&mut self) -> Result<Option<Self::Open>>;
    fn next_item(&mut self, items: &mut Self::Open) -> Result<bool>;

    /// Reads the value as that of a leaf. After [`Token::Other`] it must rewind or stop.
    fn token(&mut self) -> Result<Token<'a>>;
    /// Passes over the value, which may nest `depth` deep, and checks its syntax.
    fn capture(&mut self, extent: Extent, depth: usize) -> Result<Captured<'a>>;
    /// Checks that nothing follows the outermost value.
    fn finish(&mut self) -> Result<()>;

    /// Takes the next key if it is that of `label`, written as we would write it: by name, or as
    /// this SID `delta`.
    fn expected_key(&mut self, node: &mut Self::Open, label: &Label, delta: Option<i64>) -> bool;

    /// Like `next_key`, but only for a label that is written as we would write it, most likely one
    /// near `expected`. `sids` are the labels' SIDs less their parent's. After `None`,
    /// `next_key` goes on as if nothing was read.
    fn plain_key(
        &mut self,
        node: &mut Self::Open,
        labels: &Labels,
        expected: usize,
        sids: &[Option<i64>],
    ) -> Option<PlainKey>;

    /// Takes the end of the node, if that is next and written as we would write it.
    fn plain_close(&mut self, node: &mut Self::Open) -> bool;

    /// Where the entries of a list each have a key, as in XML: takes the next key if it is written
    /// like that of the first of `items`, which is that of `label`.
    fn repeated_key(&mut self, _items: &Self::Open, _label: &Label) -> bool {
        false
    }

    /// The value of the leaf `label`, unless its syntax is faulty or unusual. Text with escapes goes
    /// into `scratch`. After `None` from this or the next two, the caller goes back to the value's
    /// position.
    fn atom<'s>(&mut self, label: &Label, scratch: &'s mut String) -> Option<Tagged<'s>>
    where
        'a: 's;
    /// The value, if it is an integer in its usual form, and not negative unless `signed`. JSON has a `wide` type in quotes.
    fn integer(&mut self, label: &Label, wide: bool, signed: bool) -> Option<Signed>;
    /// Likewise for a decimal number, in units of the last of its fraction `digits`.
    fn decimal(&mut self, label: &Label, digits: u8) -> Option<i64>;
    fn position(&self) -> usize;
    fn set_position(&mut self, position: usize);

    fn bindings(&self) -> Option<&Bindings<'a>> {
        None
    }

    /// Whether members that start with `@` are annotations (RFC 7952 section 5.2).
    fn has_annotation_members(&self) -> bool {
        matches!(Self::ENCODING, Encoding::Json)
    }

    fn has_attributes(&self) -> bool {
        false
    }

    fn take_attributes(&mut self) -> Vec<Attribute<'a>> {
        Vec::new()
    }
}

/// A label's index, and the SID delta if the key is one.
pub(crate) type PlainKey = (usize, Option<i64>);

/// The name of a child.
pub(crate) enum Key<'a> {
    /// The label at this index.
    Known(usize),
    /// A JSON or CBOR name that no label has.
    Text(Cow<'a, str>),
    /// An XML name that no label has.
    Element(Option<Arc<str>>, &'a str),
    /// A SID, less the parent's.
    Delta(i128),
    Sid(u64),
    End,
}

/// How much of an XML element to capture.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Content,
    WithTags,
}

/// The bytes of a value.
pub(crate) struct Captured<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) offset: usize,
    /// The XML namespaces from outside that it may use. The empty prefix is the default.
    pub(crate) inherited: Vec<(Text, Arc<str>)>,
}

impl<'a> Captured<'a> {
    pub(super) fn of(input: &'a [u8], range: std::ops::Range<usize>) -> Self {
        Self {
            offset: range.start,
            bytes: &input[range],
            inherited: Vec::new(),
        }
    }
}

#[cold]
pub(super) fn too_deep(offset: usize) -> Error {
    Error::new(
        ErrorKind::Limit,
        "the data nests deeper than `ReadOptions::max_depth`",
    )
    .at(offset)
}
