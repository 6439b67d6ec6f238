//! The way of a valid value from the input into its field.
//!
//! It only ever accepts. What it does not take is read again as a token, to say what is wrong with
//! it or to be lenient.

use std::borrow::Cow;

use super::Reader;
use crate::codec::{Atom, Source, Tagged};
use crate::model::schema::{Label, Member};
use crate::model::tree::{LeafMut, LeafSlot, Mut, Node, Values};
use crate::model::value::{Context, Decimal, Integers, Numeric, Scalar, Value, Width};
use crate::{Encoding, ReadOptions};

impl<'a, S: Source<'a>> Reader<'_, S> {
    /// Sets a leaf that may be set, or appends to a leaf-list. After false, nothing was read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn direct_value(
        &mut self,
        node: &mut dyn Node,
        member: &Member,
        label: &Label,
    ) -> bool {
        match &member.numeric {
            Numeric::Unsigned(integers) => {
                self.integer_value::<false>(node, member, label, integers)
            }
            Numeric::Signed(integers) => self.integer_value::<true>(node, member, label, integers),
            Numeric::Decimal { .. } => self.decimal_value(node, member, label),
            Numeric::No => self.any_value(node, member, label),
        }
    }

    #[inline(never)]
    fn integer_value<const IS_SIGNED: bool>(
        &mut self,
        node: &mut dyn Node,
        member: &Member,
        label: &Label,
        integers: &Integers,
    ) -> bool {
        let start = self.source.position();
        let number = self
            .source
            .integer(label, integers.width != Width::Narrow, IS_SIGNED);
        if let Some(bits) = number.and_then(|number| integers.bits_of(number)) {
            put_integer(member.select(node), bits, integers.width);
            return true;
        }
        self.source.set_position(start);
        self.any_value(node, member, label)
    }

    #[inline(never)]
    fn decimal_value(&mut self, node: &mut dyn Node, member: &Member, label: &Label) -> bool {
        let start = self.source.position();
        if let Numeric::Decimal { low, high, digits } = member.numeric
            && let Some(units) = self.source.decimal(label, digits)
            && (low..=high).contains(&units)
        {
            let mut place = Place::of(member.select(node));
            place.put(Value::Decimal(Decimal { units, digits }).into());
            return true;
        }
        self.source.set_position(start);
        self.any_value(node, member, label)
    }

    #[inline(never)]
    fn any_value(&mut self, node: &mut dyn Node, member: &Member, label: &Label) -> bool {
        let start = self.source.position();
        if let Some(atom) = self.source.atom(label, &mut self.scratch) {
            let context = Context {
                scope: self.scope,
                module: Some(member.field.module),
                bindings: self.source.bindings(),
            };
            // Most values are text, and their copy of the rules need not ask for the kind again.
            let is_taken = match atom {
                (Atom::Text(text, characters), None) => {
                    let text = (Atom::Text(text, characters), None);
                    put_atom(node, member, text, S::ENCODING, &context, self.options)
                }
                other => put_atom(node, member, other, S::ENCODING, &context, self.options),
            };
            if is_taken {
                return true;
            }
        }
        self.source.set_position(start);
        false
    }
}

/// Sets a leaf or appends to a leaf-list, if its type has that value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn put_atom(
    node: &mut dyn Node,
    member: &Member,
    atom: Tagged<'_>,
    encoding: Encoding,
    context: &Context<'_>,
    options: &ReadOptions,
) -> bool {
    let Some(ty) = member.leaf_type() else {
        return false;
    };
    let mut place = Place::of(member.select(node));
    let outcome = ty.accept(
        atom,
        encoding,
        context,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |value, alternative| {
            // A lenient read may have to warn that the canonical form is another value.
            if matches!(value, Value::String(Cow::Owned(_))) && options.lenient {
                return false;
            }
            place.put(Scalar {
                value,
                member: alternative,
            });
            true
        },
    );
    if outcome == Some(true) {
        return true;
    }
    // Finding the place has chosen its case.
    if !member.route.is_empty() && member.count(node) == 0 {
        member.remove(node);
    }
    false
}

/// `bits` are those of a number that fits the field.
#[cfg_attr(not(debug_assertions), inline(always))]
fn put_integer(field: Mut<'_>, bits: u64, width: Width) {
    match field {
        Mut::Leaf(LeafMut::Uint64(field)) => *field = Some(bits),
        Mut::Leaf(LeafMut::Uint32(field)) => *field = Some(bits as u32),
        other => Place::of(other).put(width.value(bits).into()),
    }
}

/// Where a value goes. It is found first, so that the value can be made where the call takes it.
enum Place<'p> {
    Leaf(&'p mut dyn LeafSlot),
    LeafList(&'p mut dyn Values),
}

impl<'p> Place<'p> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of(field: Mut<'p>) -> Self {
        match field {
            Mut::Leaf(leaf) => Self::Leaf(leaf.into_slot()),
            Mut::LeafList(values) => Self::LeafList(values),
            _ => unreachable!("only leaves and leaf-lists have a type"),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, scalar: Scalar<'_>) {
        match self {
            Self::Leaf(slot) => slot.set(scalar),
            Self::LeafList(values) => values.push(scalar),
        }
    }
}
