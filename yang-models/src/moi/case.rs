//! What a node is in 3GPP's terms, and so which case its change is.

use yang_runtime::view::SchemaNode;
use yang_runtime::{Locator, NodeKind};

use super::notification::Op;

/// The kinds of change that 3GPP tells apart.
///
/// ```
/// use yang_models::moi::{Case, MoiChange, Op};
/// use yang_runtime::ReadOptions;
///
/// # use yang_doc_setup::radio::Radio;
/// let case_of = |path| {
///     let change =
///         MoiChange::new(101, Op::Remove, path).decode::<Radio>(&ReadOptions::strict());
///     change.map(|change| change.value.case)
/// };
/// assert_eq!(case_of("/radio:Cell=north")?, Some(Case::MoiDeleted));
/// assert_eq!(case_of("/radio:Cell=north/attributes/pci")?, Some(Case::AttributeRemoved));
/// assert_eq!(case_of("/radio:Cell=north/attributes/band=78")?, Some(Case::ElementRemoved));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Case {
    /// 1: an MOI was created.
    MoiCreated = 1,
    /// 2: an MOI was deleted.
    MoiDeleted,
    /// 3: an attribute that had no value was set.
    AttributeAdded,
    /// 4: all values of an attribute were deleted.
    AttributeRemoved,
    /// 5: all values of an attribute were replaced.
    AttributeReplaced,
    /// 6: an attribute got one more element.
    ElementAdded,
    /// 7: an attribute lost one element.
    ElementRemoved,
    /// 8: one element of an attribute was replaced, with all its fields.
    ElementReplaced,
    /// 9: a field, or an element of one, was added.
    FieldAdded,
    /// 10: a field, or an element of one, was deleted.
    FieldRemoved,
    /// 11: a field, or an element of one, was replaced.
    FieldReplaced,
}

impl Case {
    /// 3GPP's number for it, from 1 to 11.
    ///
    /// ```
    /// use yang_models::moi::Case;
    ///
    /// assert_eq!(Case::MoiCreated.number(), 1);
    /// assert_eq!(Case::FieldReplaced.number(), 11);
    /// ```
    pub fn number(self) -> u8 {
        self as u8
    }

    pub(super) fn of(op: Op, place: &Locator) -> Option<Self> {
        let (add, remove, replace) = match (Role::of(place), place.is_entry()) {
            (Role::Moi, true) => (Self::MoiCreated, Self::MoiDeleted, None),
            (Role::Attribute, false) => (
                Self::AttributeAdded,
                Self::AttributeRemoved,
                Some(Self::AttributeReplaced),
            ),
            (Role::Attribute, true) => (
                Self::ElementAdded,
                Self::ElementRemoved,
                Some(Self::ElementReplaced),
            ),
            (Role::Field, _) => (
                Self::FieldAdded,
                Self::FieldRemoved,
                Some(Self::FieldReplaced),
            ),
            _ => return None,
        };
        match op {
            Op::Add => Some(add),
            Op::Remove => Some(remove),
            Op::Replace => replace,
        }
    }
}

/// The part that a node plays. A list and its entries have the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Moi,
    /// The container of an MOI's attributes.
    Attributes,
    Attribute,
    Field,
    Other,
}

impl Role {
    pub(super) fn of(place: &Locator) -> Self {
        let above = place
            .parent()
            .map_or(Self::Other, |parent| Self::of(&parent));
        above.of_child(place)
    }

    /// The role of `child`, whose parent has this one.
    pub(super) fn of_child(self, child: &Locator) -> Self {
        let is_attributes = || child.schema().name() == "attributes";
        match (self, child.kind()) {
            (Self::Attributes, _) => Self::Attribute,
            (Self::Attribute | Self::Field, _) => Self::Field,
            (Self::Moi, NodeKind::Container) if is_attributes() => Self::Attributes,
            (_, NodeKind::List | NodeKind::ListEntry) if is_class(child.schema()) => Self::Moi,
            _ => Self::Other,
        }
    }
}

/// A class may have no attributes, and a vendor's may have another key.
fn is_class(list: SchemaNode) -> bool {
    let has_keys = list.keys().len() > 0;
    list.keys().map(SchemaNode::name).eq(["id"])
        || (has_keys && list.children().any(|child| child.name() == "attributes"))
}

/// Whether it is a container that has no meaning of its own.
pub(super) fn is_mere_container(place: &Locator) -> bool {
    place.kind() == NodeKind::Container && !place.has_presence()
}
