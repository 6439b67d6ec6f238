//! Bounds on input, far above real modules. `docs/modules.md` states them for users.

/// The size of one file in bytes.
pub const FILE_BYTES: usize = 64 << 20;

/// The depth of statements in a file, of nodes in the schema, of brackets in an `if-feature`, and
/// of a chain of groupings, typedefs or leafrefs.
pub const NESTING: usize = 256;

/// The number of nodes once every `uses` is expanded.
pub const NODES: usize = 2_000_000;

/// The number of statements once every `uses` is expanded.
pub const STATEMENTS: usize = 20_000_000;

/// The number of members of a union, once the unions and leafrefs in it are expanded.
pub const UNION_MEMBERS: usize = 10_000;

/// Lenient modules may together have this many times [`NODES`] and [`STATEMENTS`].
pub const LENIENT_FACTOR: usize = 5;

/// The number of errors that are printed.
pub const REPORTED: usize = 100;
