//! Type `bits`.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::BitOr;
use std::str::FromStr;

use super::{LeafValue, Scalar, ScalarRef, Value, ValueRef, from_text};
use crate::model::schema::{Bitfield, Builtin, Type, Variant};

/// An enum whose variants are the bits of a [`Bits`]. Only the derive implements it.
///
/// ```
/// use acme::Alarm;
/// use yang_runtime::{Bit, Bits};
///
/// fn count<E: Bit>(bits: &Bits<E>) -> usize {
///     bits.len()
/// }
///
/// assert_eq!(count(&(Alarm::Hot | Alarm::Worn)), 2);
/// ```
#[diagnostic::on_unimplemented(message = "`{Self}` is not an enum with `#[yang(bits)]`")]
pub trait Bit: Sized + Send + Sync + 'static {
    #[doc(hidden)]
    fn bitfield() -> &'static Bitfield;
    /// A static that holds [`bitfield_type`].
    #[doc(hidden)]
    fn describe_set() -> &'static Type;
    #[doc(hidden)]
    fn index(&self) -> usize;
    #[doc(hidden)]
    fn from_index(index: usize) -> Option<Self>;
}

/// The type of sets of these bits.
pub const fn bitfield_type(bits: &'static Bitfield) -> Type {
    Type::builtin(Builtin::Bits(bits))
}

/// A set of the bits `E`. It prints and parses as their names, in position order.
///
/// ```
/// use acme::Alarm;
/// use yang_runtime::Bits;
///
/// let mut alarms = Alarm::Hot | Alarm::Stalled;
/// assert_eq!(alarms.to_string(), "stalled hot");
/// alarms.remove(Alarm::Stalled);
/// assert_eq!(alarms, "hot".parse::<Bits<Alarm>>()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Bits<E> {
    set: BitSet,
    of: PhantomData<fn() -> E>,
}

impl<E: Bit> Bits<E> {
    /// The empty set.
    ///
    /// ```
    /// use acme::Alarm;
    /// use yang_runtime::Bits;
    ///
    /// assert_eq!(Bits::<Alarm>::new().to_string(), "");
    /// ```
    pub fn new() -> Self {
        Self {
            set: BitSet::new(E::bitfield()),
            of: PhantomData,
        }
    }

    /// Whether `bit` is set.
    ///
    /// ```
    /// use acme::Alarm;
    ///
    /// let alarms = Alarm::Hot | Alarm::Worn;
    /// assert!(alarms.contains(Alarm::Hot) && !alarms.contains(Alarm::Stalled));
    /// ```
    pub fn contains(&self, bit: E) -> bool {
        self.set.contains(bit.index())
    }

    /// Sets `bit`. False if it was set already.
    ///
    /// ```
    /// use acme::Alarm;
    /// use yang_runtime::Bits;
    ///
    /// let mut alarms = Bits::new();
    /// assert!(alarms.insert(Alarm::Hot));
    /// assert!(!alarms.insert(Alarm::Hot));
    /// ```
    pub fn insert(&mut self, bit: E) -> bool {
        self.set.insert(bit.index())
    }

    /// Clears `bit`. False if it was not set.
    ///
    /// ```
    /// use acme::Alarm;
    ///
    /// let mut alarms = Alarm::Hot | Alarm::Worn;
    /// assert!(alarms.remove(Alarm::Hot));
    /// assert!(!alarms.remove(Alarm::Hot));
    /// ```
    pub fn remove(&mut self, bit: E) -> bool {
        let (word, mask) = self.set.locate(bit.index());
        let was_set = *word & mask != 0;
        *word &= !mask;
        was_set
    }

    /// The bits that are set, in position order.
    ///
    /// ```
    /// use acme::Alarm;
    ///
    /// assert!((Alarm::Hot | Alarm::Stalled).iter().eq([Alarm::Stalled, Alarm::Hot]));
    /// ```
    pub fn iter(&self) -> impl Iterator<Item = E> + '_ {
        self.set.iter().filter_map(|bit| E::from_index(bit.index))
    }

    /// How many bits are set.
    ///
    /// ```
    /// use acme::Alarm;
    ///
    /// assert_eq!((Alarm::Hot | Alarm::Worn).len(), 2);
    /// ```
    pub fn len(&self) -> usize {
        self.set.iter().count()
    }

    /// Whether no bit is set.
    ///
    /// ```
    /// use acme::Alarm;
    /// use yang_runtime::Bits;
    ///
    /// assert!("".parse::<Bits<Alarm>>()?.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_empty(&self) -> bool {
        self.set.iter().next().is_none()
    }

    /// Clears all bits.
    ///
    /// ```
    /// use acme::Alarm;
    ///
    /// let mut alarms = Alarm::Hot | Alarm::Worn;
    /// alarms.clear();
    /// assert!(alarms.is_empty());
    /// ```
    pub fn clear(&mut self) {
        *self = Self::new();
    }

    /// The bits that are set in either.
    ///
    /// ```
    /// use acme::Alarm;
    ///
    /// let (old, new) = (Alarm::Stalled | Alarm::Worn, Alarm::Worn | Alarm::Hot);
    /// assert_eq!(old.union(&new).to_string(), "stalled worn hot");
    /// ```
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        self.iter().chain(other.iter()).collect()
    }

    /// The bits that are set in both.
    ///
    /// ```
    /// use acme::Alarm;
    ///
    /// let (old, new) = (Alarm::Stalled | Alarm::Worn, Alarm::Worn | Alarm::Hot);
    /// assert_eq!(old.intersection(&new).to_string(), "worn");
    /// ```
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let is_shared = |bit: &E| other.set.contains(bit.index());
        self.iter().filter(is_shared).collect()
    }

    /// The bits that are set here and not in `other`.
    ///
    /// ```
    /// use acme::Alarm;
    ///
    /// let (old, new) = (Alarm::Stalled | Alarm::Worn, Alarm::Worn | Alarm::Hot);
    /// assert_eq!(new.difference(&old).to_string(), "hot");
    /// ```
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        let is_own = |bit: &E| !other.set.contains(bit.index());
        self.iter().filter(is_own).collect()
    }

    /// Whether `other` has each bit that is set here.
    ///
    /// ```
    /// use acme::Alarm;
    /// use yang_runtime::Bits;
    ///
    /// let (one, both) = (Bits::from([Alarm::Worn]), Alarm::Worn | Alarm::Hot);
    /// assert!(one.is_subset(&both) && !both.is_subset(&one));
    /// ```
    pub fn is_subset(&self, other: &Self) -> bool {
        self.set.iter().all(|bit| other.set.contains(bit.index))
    }
}

impl<E: Bit> LeafValue for Bits<E> {
    fn describe() -> &'static Type {
        E::describe_set()
    }

    fn blank() -> Self {
        Self::new()
    }

    #[inline]
    fn scalar_ref(&self) -> ScalarRef<'_> {
        ScalarRef::of(ValueRef::Bits(&self.set))
    }

    fn from_scalar(scalar: Scalar<'_>, _: usize) -> Option<Self> {
        match scalar.value {
            Value::Bits(set) => Some(Self {
                set,
                of: PhantomData,
            }),
            _ => None,
        }
    }
}

impl<E: Bit> Default for Bits<E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<E> Clone for Bits<E> {
    fn clone(&self) -> Self {
        Self {
            set: self.set.clone(),
            of: PhantomData,
        }
    }
}

impl<E> PartialEq for Bits<E> {
    fn eq(&self, other: &Self) -> bool {
        (self.set.low, &self.set.high) == (other.set.low, &other.set.high)
    }
}

impl<E> Eq for Bits<E> {}

impl<E> PartialOrd for Bits<E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Compares the bits that are set in position order, as a `BTreeSet` of them would.
impl<E> Ord for Bits<E> {
    fn cmp(&self, other: &Self) -> Ordering {
        let positions = |bit: &Variant| bit.index;
        (self.set.iter().map(positions)).cmp(other.set.iter().map(positions))
    }
}

impl<E> Hash for Bits<E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.set.low, &self.set.high).hash(state);
    }
}

impl<E: Bit> Extend<E> for Bits<E> {
    fn extend<I: IntoIterator<Item = E>>(&mut self, bits: I) {
        for bit in bits {
            self.insert(bit);
        }
    }
}

impl<E: Bit> FromIterator<E> for Bits<E> {
    fn from_iter<I: IntoIterator<Item = E>>(bits: I) -> Self {
        let mut set = Self::new();
        set.extend(bits);
        set
    }
}

impl<E: Bit, const N: usize> From<[E; N]> for Bits<E> {
    fn from(bits: [E; N]) -> Self {
        Self::from_iter(bits)
    }
}

impl<E: Bit> BitOr<E> for Bits<E> {
    type Output = Self;

    fn bitor(mut self, bit: E) -> Self {
        self.insert(bit);
        self
    }
}

impl<E: Bit> FromStr for Bits<E> {
    type Err = crate::Error;

    fn from_str(text: &str) -> crate::Result<Self> {
        from_text(text)
    }
}

impl<E> fmt::Display for Bits<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.fmt(f)
    }
}

impl<E> fmt::Debug for Bits<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Bits({})", self.set)
    }
}

/// A set of bits, by their index: positions can be sparse and huge.
#[derive(Clone)]
pub struct BitSet {
    field: &'static Bitfield,
    low: u64,
    /// The words past the first, if the type needs any.
    high: Option<Box<HighWords>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct HighWords(Vec<u64>);

impl BitSet {
    pub(crate) fn new(field: &'static Bitfield) -> Self {
        let more = field.0.len().saturating_sub(1) / 64;
        Self {
            field,
            low: 0,
            high: (more > 0).then(|| Box::new(HighWords(vec![0; more]))),
        }
    }

    /// False if it was set already.
    pub(crate) fn insert(&mut self, index: usize) -> bool {
        let (word, mask) = self.locate(index);
        let was_clear = *word & mask == 0;
        *word |= mask;
        was_clear
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = &'static Variant> + '_ {
        let mut later = self.high.as_ref().map_or(&[][..], |high| &high.0).iter();
        let (mut word, mut first) = (self.low, 0);
        std::iter::from_fn(move || {
            while word == 0 {
                (word, first) = (*later.next()?, first + 64);
            }
            let index = first + word.trailing_zeros() as usize;
            word &= word - 1;
            self.field.0.get(index)
        })
    }

    fn contains(&self, index: usize) -> bool {
        let word = match &self.high {
            Some(high) if index >= 64 => high.0[index / 64 - 1],
            _ => self.low,
        };
        word >> (index % 64) & 1 == 1
    }

    fn locate(&mut self, index: usize) -> (&mut u64, u64) {
        let word = match &mut self.high {
            Some(high) if index >= 64 => &mut high.0[index / 64 - 1],
            _ => &mut self.low,
        };
        (word, 1 << (index % 64))
    }
}

impl fmt::Display for BitSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(
            &self
                .iter()
                .map(|bit| bit.name)
                .collect::<Vec<_>>()
                .join(" "),
        )
    }
}
