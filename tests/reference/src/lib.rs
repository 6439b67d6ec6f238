//! Types for the reference vectors. Without `YANG_TEST_DATA` they are stand-ins that hold nothing,
//! so that the tests still compile and are reported as ignored.

macro_rules! set {
    ($(#[$doc:meta])* $module:ident, $name:literal) => {
        $(#[$doc])*
        #[cfg(test_data)]
        pub mod $module {
            yang_runtime::include_modules!($name);
        }

        $(#[$doc])*
        #[cfg(not(test_data))]
        pub use crate::absent as $module;
    };
}

set!(
    /// The modules of RFC 9254's examples, with their SIDs.
    rfc9254, "rfc9254"
);
set!(
    /// The changed ietf-system that two of those examples assume.
    rfc9254_variant, "rfc9254-variant"
);
set!(
    /// The example modules that the drafts' figures name.
    support, "support"
);
set!(
    /// A module with a mount point, and one to mount there.
    mount, "mount"
);

/// A set without modules.
#[cfg(not(test_data))]
pub mod absent {
    use yang_runtime::{Extra, Schema, Yang};

    /// Knows nothing.
    pub static SCHEMA: Schema = Schema::new(&[]);

    /// Holds nothing.
    #[derive(Clone, Yang)]
    #[yang(datastore)]
    pub struct Datastore {
        extra: Extra,
    }
}
