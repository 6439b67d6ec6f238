//! The field type of a non-presence container.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use super::{
    ContainerField, Mut, Node, NodeSlot, Ref, Struct, copy_node, has_content, nodes_equal,
};
use crate::model::schema::{Link, Table};

/// A container without `presence`, which means nothing by being there.
///
/// It reads as an empty `T` when absent and allocates on the first write, so `a.b.c.d` needs no
/// unwrapping in either direction.
///
/// ```
/// use acme::Rack;
/// use yang_runtime::Document;
///
/// let mut rack = Rack::default();
/// assert_eq!(rack.power.limit, None);
/// rack.power.limit = Some(800);
/// assert_eq!(rack.to_json()?, r#"{"acme:rack":{"power":{"limit":800}}}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[expect(non_snake_case, reason = "it must hide no field of `T`")]
pub struct Container<T> {
    // Holding `T` by name would make the compiler recurse through the whole schema.
    // Derived code reaches it directly, since a method would be compiled for every `T`.
    #[doc(hidden)]
    pub __Content: Boxed,
    of: PhantomData<fn() -> T>,
}

/// The inside of a [`Container`].
pub struct Boxed(pub Option<Box<dyn Node>>);

const OWN_TYPE: &str = "a container holds its own type";

impl<T> Container<T> {
    #[doc(hidden)]
    pub const __EMPTY: Self = Self {
        __Content: Boxed(None),
        of: PhantomData,
    };

    /// Whether there is nothing in it, at any depth.
    ///
    /// ```
    /// use acme::Rack;
    ///
    /// let mut rack = Rack::default();
    /// rack.power.limit = Some(800);
    /// assert!(!rack.power.is_empty());
    /// rack.power.limit = None;
    /// assert!(rack.power.is_empty());
    /// ```
    pub fn is_empty(&self) -> bool {
        !self.__Content.0.as_deref().is_some_and(has_content)
    }

    /// Removes everything in it.
    ///
    /// ```
    /// use acme::Datastore;
    /// use yang_runtime::Document;
    ///
    /// let mut data = Datastore::default();
    /// *data.rack = acme::rack();
    /// data.rack.clear();
    /// assert_eq!(data.to_json()?, "{}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn clear(&mut self) {
        self.__Content.0 = None;
    }
}

impl<T: Struct> Container<T> {
    /// A container with this content.
    ///
    /// ```
    /// use acme::Datastore;
    /// use yang_runtime::Container;
    ///
    /// let data = Datastore { rack: Container::new(acme::rack()), ..Datastore::default() };
    /// assert_eq!(data.rack.fan.len(), 2);
    /// ```
    pub fn new(content: T) -> Self {
        Self {
            __Content: Boxed(Some(Box::new(content))),
            of: PhantomData,
        }
    }

    /// The content.
    ///
    /// ```
    /// use acme::{Power, Rack};
    ///
    /// let power: Power = Rack::default().power.into_inner();
    /// assert_eq!(power, Power::default());
    /// ```
    pub fn into_inner(self) -> T {
        match self.__Content.0 {
            Some(node) => *(node as Box<dyn Any>).downcast().expect(OWN_TYPE),
            None => T::blank(),
        }
    }

    fn node(&self) -> &dyn Node {
        self.__Content
            .0
            .as_deref()
            .unwrap_or_else(|| T::describe().empty())
    }
}

impl<T: Struct> From<T> for Container<T> {
    fn from(content: T) -> Self {
        Self::new(content)
    }
}

impl<T> Default for Container<T> {
    fn default() -> Self {
        Self::__EMPTY
    }
}

impl<T: Struct> Deref for Container<T> {
    type Target = T;

    fn deref(&self) -> &T {
        (self.node() as &dyn Any).downcast_ref().expect(OWN_TYPE)
    }
}

impl<T: Struct> DerefMut for Container<T> {
    fn deref_mut(&mut self) -> &mut T {
        let node: &mut dyn Any = self.__Content.get_or_insert(T::describe());
        node.downcast_mut().expect(OWN_TYPE)
    }
}

impl<T> Clone for Container<T> {
    fn clone(&self) -> Self {
        Self {
            __Content: Boxed(self.__Content.0.as_deref().map(copy_node)),
            of: PhantomData,
        }
    }
}

impl<T: Struct> PartialEq for Container<T> {
    fn eq(&self, other: &Self) -> bool {
        nodes_equal(self.node(), other.node())
    }
}

impl<T: Struct> Eq for Container<T> {}

impl<T: Struct> fmt::Debug for Container<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::debug_node(self.node(), f)
    }
}

impl NodeSlot for Boxed {
    fn get_or_insert(&mut self, table: &'static Table) -> &mut dyn Node {
        &mut **self.0.get_or_insert_with(|| table.blank())
    }

    fn clear(&mut self) {
        self.0 = None;
    }
}

impl<T: Struct> ContainerField for Container<T> {
    const TABLE: Link<Table> = Link::Derived(T::describe);

    fn blank_field() -> Self {
        Self::default()
    }

    fn read(&self) -> Ref<'_> {
        self.__Content.read()
    }

    fn read_chosen(&self) -> Ref<'_> {
        Ref::Node(Some(self.node()))
    }

    fn write(&mut self) -> Mut<'_> {
        self.__Content.write()
    }
}

impl Boxed {
    #[inline]
    pub fn read(&self) -> Ref<'_> {
        Ref::Implied(self.0.as_deref())
    }

    #[inline]
    pub fn write(&mut self) -> Mut<'_> {
        Mut::Node(self)
    }
}

impl<T> NodeSlot for Option<Container<T>> {
    fn get_or_insert(&mut self, table: &'static Table) -> &mut dyn Node {
        self.get_or_insert_default().__Content.get_or_insert(table)
    }

    fn clear(&mut self) {
        *self = None;
    }
}

// The compiler lists two candidates in no fixed order, and a test pins its message.
#[diagnostic::do_not_recommend]
impl<T: Struct> ContainerField for Option<Container<T>> {
    const TABLE: Link<Table> = Link::Derived(T::describe);

    fn blank_field() -> Self {
        None
    }

    fn read(&self) -> Ref<'_> {
        Ref::Node(self.as_ref().map(Container::node))
    }

    fn write(&mut self) -> Mut<'_> {
        Mut::Node(self)
    }
}
