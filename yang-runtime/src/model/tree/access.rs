//! How the runtime reaches the fields of a derived type.

use std::any::Any;
use std::fmt::Debug;

use super::{Entries, Extra, LeafMut};
use crate::AnyData;
use crate::codec::frame::Frame;
use crate::model::schema::{Case, RootTable, Table};
use crate::model::value::{Scalar, ScalarRef};
use crate::{Result, Schema};

/// A struct, whatever its type. Field indexes are those of its table.
///
/// Each method is compiled for every struct of a model, so there are as few as can be.
pub trait Node: Any + Send + Sync {
    /// The index [`OCCUPIED`] gives [`Ref::Occupied`], and any other past the last field [`Ref::Head`].
    /// In a debug build a derived struct gives the latter for both, which is quicker to compile.
    fn field(&self, index: usize) -> Ref<'_>;
    /// An index past the last field gives [`Mut::Extra`].
    fn field_mut(&mut self, index: usize) -> Mut<'_>;
}

/// The index of no field, which asks a struct for the fields that are set.
pub const OCCUPIED: usize = usize::MAX - 1;

/// Which fields of a struct are set. One call for this spares a call for each field that is not.
#[derive(Clone, Copy)]
pub struct Occupied<'a> {
    /// A bit for each of the first 64 fields. One without its bit is absent.
    pub fields: u64,
    /// A leaf that has its bit is there.
    pub has_exact_leaves: bool,
    pub extra: &'a Extra,
}

/// `count_ones`, which takes a dozen instructions where the processor is not known to have one for it.
#[inline]
pub(crate) fn count_bits(bits: u64) -> usize {
    const IN_BYTE: [u8; 256] = {
        let (mut table, mut byte) = ([0; 256], 0_usize);
        while byte < table.len() {
            table[byte] = byte.count_ones() as u8;
            byte += 1;
        }
        table
    };
    match u16::try_from(bits).map(u16::to_le_bytes) {
        Ok([low, high]) => usize::from(IN_BYTE[usize::from(low)] + IN_BYTE[usize::from(high)]),
        Err(_) => bits.count_ones() as usize,
    }
}

impl dyn Node {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn occupied(&self) -> Occupied<'_> {
        match self.field(OCCUPIED) {
            Ref::Occupied(occupied) => occupied,
            _ => self.all_fields(),
        }
    }

    #[cold]
    #[inline(never)]
    fn all_fields(&self) -> Occupied<'_> {
        let absent = 64_usize.saturating_sub(self.table().def.fields.len());
        Occupied {
            fields: u64::MAX.checked_shr(absent as u32).unwrap_or(0),
            has_exact_leaves: false,
            extra: self.extra(),
        }
    }

    #[inline]
    pub fn table(&self) -> &'static Table {
        match self.field(usize::MAX) {
            Ref::Head(describe, _) => describe(),
            Ref::DynamicHead(table, _) => table,
            _ => no_head(),
        }
    }

    #[inline]
    pub fn extra(&self) -> &Extra {
        match self.field(usize::MAX) {
            Ref::Head(_, extra) | Ref::DynamicHead(_, extra) => extra,
            _ => no_head(),
        }
    }

    pub fn extra_mut(&mut self) -> &mut Extra {
        match self.field_mut(usize::MAX) {
            Mut::Extra(extra) => extra,
            _ => no_head(),
        }
    }
}

#[cold]
fn no_head() -> ! {
    unreachable!("a struct's table and `extra` come after its last field")
}

/// A struct that derives `Yang`: a container, list entry, case or message. Only the derive
/// implements it.
///
/// ```
/// use yang_runtime::{Struct, view};
///
/// fn count_leaves(node: &impl Struct) -> usize {
///     view::Node::of(node).walk().filter(|node| node.value().is_some()).count()
/// }
///
/// assert_eq!(count_leaves(&acme::rack().fan[0]), 2);
/// ```
#[diagnostic::on_unimplemented(message = "`{Self}` is not a struct that derives `Yang`")]
pub trait Struct: Node + Sized {
    #[doc(hidden)]
    fn describe() -> &'static Table;
    /// A value whose plain fields are still to be set.
    #[doc(hidden)]
    fn blank() -> Self;
}

/// An enum that derives `Yang` as a choice.
#[diagnostic::on_unimplemented(message = "`{Self}` is not an enum with `#[yang(choice)]`")]
pub trait Choice: Sized + Send + Sync + 'static {
    fn cases() -> &'static [Case];
    /// That case, with blank content.
    fn blank(case: usize) -> Self;
    fn content(&self) -> (usize, Ref<'_>);
    fn content_mut(&mut self) -> Mut<'_>;
}

/// A document, whatever its type.
pub trait Root: Any + Send + Sync + Debug {
    fn root_table(&self) -> &'static RootTable;
    fn root_body(&self) -> Body<'_>;
    /// The struct that is there, or `None` for an unknown message.
    fn root_body_mut(&mut self) -> Option<&mut dyn Node>;
    /// Makes an enum that variant, with blank content. A struct stays as it is.
    fn select_body(&mut self, _index: usize) {}
    /// Makes an open enum the unknown variant.
    fn select_unknown(&mut self, _message: AnyData) {}
    /// Makes a value of a type that serves any loaded schema a blank one of `table`.
    fn adopt(&mut self, _table: &'static RootTable) {}
    /// What reads and writes this, if the tables do not. The methods above are then its content's.
    fn frame(&self) -> Option<&dyn Frame> {
        None
    }
    fn frame_mut(&mut self) -> Option<&mut dyn Frame> {
        None
    }
}

impl dyn Root {
    /// Gives a value that has no schema yet the first loaded one of `schemas`.
    #[inline]
    pub(crate) fn find_schema(
        &mut self,
        schemas: &[&'static Schema],
    ) -> Result<&'static RootTable> {
        let own = self.root_table();
        if !own.is_placeholder() {
            return Ok(own);
        }
        let table = own.among(schemas)?;
        self.adopt(table);
        Ok(table)
    }
}

/// What a document holds.
#[derive(Clone, Copy)]
pub enum Body<'a> {
    Node(&'a dyn Node),
    Unknown(&'a AnyData),
}

/// A field, to read.
#[derive(Clone, Copy)]
pub enum Ref<'a> {
    Leaf(ScalarRef<'a>),
    LeafList(&'a dyn Values),
    /// A struct that is there even if it is empty.
    Node(Option<&'a dyn Node>),
    /// A non-presence container, which is there only if something is in it.
    Implied(Option<&'a dyn Node>),
    List(&'a dyn Entries),
    Choice(&'a dyn ChoiceSlot),
    Any(Option<&'a AnyData>),
    /// No field, but the struct's table and its `extra`. To call the function in [`Node::field`]
    /// would slow down the way to every field.
    Head(fn() -> &'static Table, &'a Extra),
    /// Likewise for a node without a Rust type.
    DynamicHead(&'static Table, &'a Extra),
    Occupied(Occupied<'a>),
    /// An absent leaf, a case without nodes, or a field that was never written.
    Nothing,
}

/// A field, to change.
pub enum Mut<'a> {
    Leaf(LeafMut<'a>),
    LeafList(&'a mut dyn Values),
    Node(&'a mut dyn NodeSlot),
    List(&'a mut dyn Entries),
    Choice(&'a mut dyn ChoiceSlot),
    Any(&'a mut dyn AnySlot),
    Extra(&'a mut Extra),
    Nothing,
}

impl Mut<'_> {
    /// Makes the field absent, or blank if it cannot be absent.
    pub(crate) fn clear(self) {
        match self {
            Mut::Leaf(leaf) => leaf.clear(),
            Mut::LeafList(values) => values.truncate(0),
            Mut::Node(node) => node.clear(),
            Mut::List(entries) => entries.truncate(0),
            Mut::Choice(choice) => choice.clear(),
            Mut::Any(any) => any.set(None),
            Mut::Extra(_) | Mut::Nothing => {}
        }
    }
}

/// A leaf-list field.
#[expect(
    clippy::len_without_is_empty,
    reason = "each method is compiled for every type"
)]
pub trait Values {
    fn len(&self) -> usize;
    fn scalar_ref(&self, index: usize) -> ScalarRef<'_>;
    /// `scalar` must have been read or checked as this field's type.
    fn push(&mut self, scalar: Scalar<'_>);
    fn swap(&mut self, a: usize, b: usize);
    fn truncate(&mut self, len: usize);
}

impl<'v> dyn Values + 'v {
    #[inline]
    pub(crate) fn get(&self, index: usize) -> Scalar<'_> {
        self.scalar_ref(index).to_scalar()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Scalar<'_>> + use<'_, 'v> {
        (0..self.len()).map(|index| self.get(index))
    }
}

/// A container field, or the struct of a case.
pub trait NodeSlot {
    /// The struct, made from `table` if it is absent.
    fn get_or_insert(&mut self, table: &'static Table) -> &mut dyn Node;
    fn clear(&mut self);
}

/// A choice field.
pub trait ChoiceSlot {
    /// The chosen case's index and content.
    fn case(&self) -> Option<(usize, Ref<'_>)>;
    /// The content of that case, which is blank if another one or none was chosen.
    fn select(&mut self, case: usize) -> Mut<'_>;
    fn clear(&mut self);
}

/// An anydata or anyxml field.
pub trait AnySlot {
    fn set(&mut self, content: Option<AnyData>);
}
