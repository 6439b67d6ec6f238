//! The keys of a list's entries as Rust values.

use super::targets::set_keys;
use crate::model::tree::{Node, Struct, push_predicate};
use crate::model::value::{LeafValue, Scalar, typed};
use crate::{Error, ErrorKind};

/// A struct with keys. Only the derive implements it.
///
/// ```
/// use yang_runtime::{Entry, Key, List};
///
/// fn lacks<T: Entry>(list: &List<T>, key: impl Key<T::Key>) -> bool {
///     !list.contains_key(key)
/// }
///
/// assert!(lacks(&acme::rack().fan, 3));
/// ```
#[diagnostic::on_unimplemented(message = "`{Self}` is not a list entry with `#[yang(keys)]`")]
pub trait Entry: Struct {
    /// The type of the key, or a tuple if there are several.
    type Key;

    /// An entry with this key, which is also in each leaf of the entry that the key is a leafref to.
    ///
    /// OpenConfig has each key a second time, in `config` or, if the list is all state, in `state`.
    /// An entry is not valid without it, and the struct's own `new` sets the key alone. State data
    /// is never set in an entry that is configuration.
    ///
    /// In a notification or operation, an entry can have mandatory leaves that are no `Option`.
    /// Those start as zero or empty, so set them.
    ///
    /// ```
    /// # use yang_runtime::{Container, Extra, Module, Yang};
    /// # static ACME: Module = Module::new("acme", "urn:acme");
    /// # #[derive(Clone, Yang)]
    /// # #[yang(module = ACME)]
    /// # struct Config { #[yang(leaf = "name")] name: Option<String>, extra: Extra }
    /// use yang_runtime::Entry;
    ///
    /// #[derive(Clone, Yang)]
    /// #[yang(module = ACME, keys = "name")]
    /// struct Interface {
    ///     #[yang(leaf = "name", leafref(path = "../config/name"))]
    ///     name: String,
    ///     #[yang(container = "config")]
    ///     config: Container<Config>,
    ///     extra: Extra,
    /// }
    ///
    /// let interface = Interface::with_key("eth0".into());
    /// assert_eq!(interface.name, "eth0");
    /// assert_eq!(interface.config.name.as_deref(), Some("eth0"));
    /// ```
    fn with_key(key: Self::Key) -> Self
    where
        Self::Key: Key<Self::Key>,
    {
        let (mut entry, mut values) = (Self::blank(), Vec::new());
        key.each_value(&mut |value| values.push(value));
        set_keys(&mut entry, values);
        entry
    }
}

/// What finds an entry whose key has the type `K`: such a value, a reference to it, its text as a
/// `&str`, or a tuple of these for several keys. Only this crate implements it.
///
/// ```
/// use acme::{IpAddress, Server};
/// use yang_runtime::List;
///
/// let address: IpAddress = "2001:db8::1".parse()?;
/// let servers = List::from([Server::new(address.clone())]);
/// assert!(servers.contains_key(&address));
/// assert!(servers.contains_key("2001:DB8:0::1")); // any spelling of the value
/// assert!(!servers.contains_key("no address"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Key<K> {
    /// Gives each value to `take`. False if no entry can have them.
    #[doc(hidden)]
    fn each_value<'a>(&'a self, take: &mut impl FnMut(Scalar<'a>)) -> bool
    where
        Self: Sized;

    /// Makes a key of the values that `next` gives.
    #[doc(hidden)]
    fn from_values<'a>(next: &mut impl FnMut() -> Scalar<'a>) -> K
    where
        Self: Sized;
}

macro_rules! single_key {
    ($given:ty, |$self:ident| $scalar:expr) => {
        impl<K: LeafValue> Key<K> for $given {
            fn each_value<'a>(&'a $self, take: &mut impl FnMut(Scalar<'a>)) -> bool {
                $scalar.map(take).is_some()
            }

            fn from_values<'a>(next: &mut impl FnMut() -> Scalar<'a>) -> K {
                typed(next())
            }
        }
    };
}

single_key!(K, |self| Some(self.to_scalar()));
single_key!(&K, |self| Some(K::to_scalar(self)));
single_key!(&str, |self| K::describe().compiled().parse_alone(self).ok());

macro_rules! tuple_keys {
    ($first:tt) => {};
    ([$first_key:ident $first:ident] $([$key:ident $given:ident])+) => {
        impl<$first_key, $first: Key<$first_key>, $($key, $given: Key<$key>),+>
            Key<($first_key, $($key),+)> for ($first, $($given),+)
        {
            #[expect(non_snake_case, reason = "each value is named after its type")]
            fn each_value<'a>(&'a self, take: &mut impl FnMut(Scalar<'a>)) -> bool {
                let ($first, $($given),+) = self;
                $first.each_value(take) $(&& $given.each_value(take))+
            }

            fn from_values<'a>(next: &mut impl FnMut() -> Scalar<'a>) -> ($first_key, $($key),+) {
                ($first::from_values(next), $($given::from_values(next)),+)
            }
        }
        tuple_keys!($([$key $given])+);
    };
}

tuple_keys!(
    [K1 Q1] [K2 Q2] [K3 Q3] [K4 Q4] [K5 Q5] [K6 Q6] [K7 Q7] [K8 Q8]
    [K9 Q9] [K10 Q10] [K11 Q11] [K12 Q12] [K13 Q13] [K14 Q14] [K15 Q15] [K16 Q16]
);

pub(super) fn key_from<'a, K: Key<K>>(mut values: impl Iterator<Item = Scalar<'a>>) -> K {
    K::from_values(&mut || values.next().expect("there is a value for each key"))
}

pub(super) fn key_of<T: Entry<Key: Key<T::Key>>>(entry: &T) -> T::Key {
    let keys = T::describe().layout().keys().iter();
    key_from(keys.filter_map(|key| key.scalar(entry)))
}

#[cold]
pub(super) fn taken_keys(entry: &dyn Node) -> Error {
    let mut reason = String::from("the list already has the entry ");
    for key in entry.table().layout().keys() {
        if let Some(scalar) = key.scalar(entry) {
            push_predicate(&mut reason, key.field.name, &scalar.value);
        }
    }
    Error::new(ErrorKind::Duplicate, reason).with_tag("data-exists")
}
