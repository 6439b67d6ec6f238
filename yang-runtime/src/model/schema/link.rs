//! How one table refers to another.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// The way to a table or type. It is followed on first use: the compiler then evaluates each of
/// the derive's statics alone, and a loader makes only the tables that are used.
pub enum Link<T: ?Sized + 'static> {
    Derived(fn() -> &'static T),
    Loaded(&'static dyn Provide<T>),
}

// `DocumentType` and `AnnotationType` promise these. A table is made whole or not at all.
impl<T: ?Sized> UnwindSafe for Link<T> {}
impl<T: ?Sized> RefUnwindSafe for Link<T> {}

/// What a loader puts behind a [`Link`].
pub trait Provide<T: ?Sized>: Sync {
    fn provide(&'static self) -> &'static T;
}

impl<T: ?Sized> Link<T> {
    #[inline]
    pub fn get(self) -> &'static T {
        match self {
            Self::Derived(describe) => describe(),
            Self::Loaded(provider) => provider.provide(),
        }
    }
}

impl<T: ?Sized + Sync> Link<T> {
    /// The link to what is there already.
    pub fn to(target: &'static T) -> Self {
        struct Ready<T: ?Sized + 'static>(&'static T);

        impl<T: ?Sized + Sync> Provide<T> for Ready<T> {
            fn provide(&'static self) -> &'static T {
                self.0
            }
        }
        Self::Loaded(leak(Ready(target)))
    }
}

/// Tables stay for the life of the process.
pub(crate) fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

impl<T: ?Sized> Clone for Link<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Link<T> {}

impl<T: ?Sized> fmt::Debug for Link<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Link")
    }
}
