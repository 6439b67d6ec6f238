//! Names that differ between revisions of a module.

use crate::{Module, Name};

/// Several spellings of one thing, for [`ReadOptions::renames`](crate::ReadOptions::renames).
///
/// Where a lenient read meets one that the types do not have, it takes the one that they have. So
/// a table serves older and newer types alike.
///
/// ```
/// use acme::{ACME, Rack};
/// use yang_runtime::{Document, ReadOptions, Rename, WarningKind};
///
/// static RENAMES: &[Rename] = &[Rename::names(&[(&ACME, "name"), (&ACME, "label")])];
///
/// let json = br#"{"acme:rack": {"label": "r1"}}"#;
/// let read = Rack::decode(json, &ReadOptions::lenient().renames(RENAMES))?;
/// assert_eq!(read.warnings[0].kind(), WarningKind::Renamed);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Rename(Spellings);

#[derive(Clone, Copy, Debug)]
enum Spellings {
    Modules(&'static [&'static Module]),
    Names(&'static [(&'static Module, &'static str)]),
    Values(&'static Module, &'static [&'static str]),
}

impl Rename {
    /// The names that one module has had.
    ///
    /// ```
    /// use acme::{ACME, Rack};
    /// use yang_runtime::{Document, Module, ReadOptions, Rename};
    ///
    /// static DRAFT: Module = Module::new("acme-draft", "urn:acme:draft");
    /// static RENAMES: &[Rename] = &[Rename::modules(&[&ACME, &DRAFT])];
    ///
    /// let read =
    ///     Rack::decode(br#"{"acme-draft:rack": {}}"#, &ReadOptions::lenient().renames(RENAMES))?;
    /// assert_eq!(read.value, Rack::default());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn modules(all: &'static [&'static Module]) -> Self {
        Self(Spellings::Modules(all))
    }

    /// The names that one node or identity has had.
    ///
    /// ```
    /// use acme::{ACME, Fan};
    /// use yang_runtime::{ReadOptions, Rename, Standalone};
    ///
    /// static RENAMES: &[Rename] = &[Rename::names(&[(&ACME, "duty"), (&ACME, "speed")])];
    ///
    /// let read = Fan::decode_alone(
    ///     br#"{"id": 1, "speed": 40}"#,
    ///     &ReadOptions::lenient().renames(RENAMES),
    /// )?;
    /// assert_eq!(read.value.duty, Some(40));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn names(all: &'static [(&'static Module, &'static str)]) -> Self {
        Self(Spellings::Names(all))
    }

    /// The texts that one value has had, in the leaves of `module`.
    ///
    /// ```
    /// use acme::{ACME, Fan, Mode};
    /// use yang_runtime::{ReadOptions, Rename, Standalone};
    ///
    /// static RENAMES: &[Rename] = &[Rename::values(&ACME, &["quiet", "silent"])];
    ///
    /// let read = Fan::decode_alone(
    ///     br#"{"id": 1, "mode": "silent"}"#,
    ///     &ReadOptions::lenient().renames(RENAMES),
    /// )?;
    /// assert_eq!(read.value.mode, Some(Mode::Quiet));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn values(module: &'static Module, all: &'static [&'static str]) -> Self {
        Self(Spellings::Values(module, all))
    }
}

/// The other names of `sent`. One that came without a module may be of any.
pub(crate) fn other_names(
    renames: impl Iterator<Item = &'static Rename> + Clone,
    sent: &Name,
    is_bare: bool,
) -> Vec<(&'static Module, &str)> {
    let (sent_module, sent_namespace, sent_name) = (sent.module(), sent.namespace(), sent.name());
    let is_sent = |module: &Module| {
        sent_module == Some(module.name) || sent_namespace == Some(module.namespace)
    };
    let mut modules = Vec::new();
    for rename in renames.clone() {
        match rename.0 {
            Spellings::Modules(all) if all.iter().any(|known| is_sent(known)) => {
                modules.extend(all)
            }
            _ => {}
        }
    }
    let is_it = |&(module, name): &(&Module, &str)| {
        name == sent_name
            && (is_bare
                || is_sent(module)
                || modules.iter().any(|known: &&Module| known.is(module)))
    };
    let mut names: Vec<_> = modules.iter().map(|&known| (known, sent_name)).collect();
    for rename in renames {
        match rename.0 {
            Spellings::Names(all) if all.iter().any(is_it) => names.extend(all),
            _ => {}
        }
    }
    names
}

/// The other texts of a value in a leaf of `module`.
pub(crate) fn other_values(
    renames: impl Iterator<Item = &'static Rename>,
    module: &Module,
    text: &str,
) -> impl Iterator<Item = &'static str> {
    renames.flat_map(move |rename| {
        let all = match rename.0 {
            Spellings::Values(own, all) if own.is(module) && all.contains(&text) => all,
            _ => &[],
        };
        all.iter().copied()
    })
}
