//! How to read and write.

use std::sync::Arc;

use crate::model::schema::Declaration;
use crate::model::schema::{Further, Label, Schema};
use crate::model::tree::Root;
use crate::model::value::Text;
use crate::{Encoding, Rename, Result, SidTable};

/// Makes a document to read into.
pub(crate) type BlankRoot = fn() -> Arc<dyn Root>;

/// Copies a document with other defaults. That takes XPath, which only a program that asks for
/// it should link.
type AdjustDefaults = fn(&dyn Root, Defaults) -> Result<Option<Box<dyn Root>>>;

/// How to read a [`Document`](crate::Document). Build it once and use it for every message, from any thread.
#[derive(Clone, Debug)]
#[must_use]
pub struct ReadOptions {
    pub(crate) lenient: bool,
    /// A lenient read whose warnings are all that counts: it also looks into what it cannot keep.
    pub(crate) seeks_faults: bool,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) max_depth: usize,
    pub(crate) max_size: usize,
    pub(crate) max_warnings: usize,
    pub(crate) further: Further,
    pub(crate) renames: Vec<&'static [Rename]>,
    pub(crate) anydata: Vec<(Option<Text>, Text, BlankRoot)>,
}

impl ReadOptions {
    /// Reading recurses once for each level, and this many fit a thread's default stack.
    pub(crate) const DEEPEST: usize = 256;

    /// Refuses whatever the standards do not allow.
    pub fn strict() -> Self {
        Self {
            lenient: false,
            seeks_faults: false,
            encoding: None,
            max_depth: Self::DEEPEST,
            max_size: 256 << 20,
            max_warnings: 100_000,
            further: Further::default(),
            renames: Vec::new(),
            anydata: Vec::new(),
        }
    }

    /// Takes each deviation that has one meaning, such as `"0x1f"` for a number or `null` for an
    /// absent node, and keeps anything else raw, with a warning for each.
    /// Broken syntax and exceeded limits are still errors.
    pub fn lenient() -> Self {
        Self {
            lenient: true,
            ..Self::strict()
        }
    }

    /// Reads this encoding instead of detecting it.
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Lowers how deep data may nest, inside anydata too, from 256 levels.
    pub fn max_depth(mut self, levels: usize) -> Self {
        self.max_depth = levels.min(Self::DEEPEST);
        self
    }

    /// Sets the size of the largest input. The default is 256 MiB.
    pub fn max_size(mut self, bytes: usize) -> Self {
        self.max_size = bytes;
        self
    }

    /// Sets how many warnings one input may cause, beside those about host bits. The default is 100,000.
    pub fn max_warnings(mut self, count: usize) -> Self {
        self.max_warnings = count;
        self
    }

    /// Adds a set whose modules may appear in anydata, XPath, identities and paths.
    pub fn schema(mut self, schema: &'static Schema) -> Self {
        self.further.add_schema(schema);
        self
    }

    /// Like [`schema`](Self::schema), but this set comes before those that were added: its modules
    /// win, and if it is a loaded one, it is the one that loaded documents are read with.
    pub fn first_schema(mut self, schema: &'static Schema) -> Self {
        self.further.put_first(schema);
        self
    }

    /// Says that `schema` is mounted at each mount point of `module` with this `label` (RFC 8528).
    /// The data there is then read as strictly as any other, and is validated with the tree.
    pub fn mount(mut self, module: &str, label: &str, schema: &'static Schema) -> Self {
        self.further.add_mount(Declaration {
            module: module.into(),
            label: label.into(),
            schema,
        });
        self
    }

    /// Adds SIDs. They win over those that a set was generated with.
    pub fn sids(mut self, sids: SidTable) -> Self {
        self.further.add_sids(sids);
        self
    }

    /// Lets a lenient read understand names from other revisions of the modules.
    pub fn renames(mut self, renames: &'static [Rename]) -> Self {
        self.renames.push(renames);
        self
    }

    /// Whether this is a lenient read.
    pub fn is_lenient(&self) -> bool {
        self.lenient
    }

    pub(crate) fn anydata_type(&self, label: &Label) -> Option<BlankRoot> {
        let found = self.anydata.iter().rfind(|(module, name, _)| {
            *name == label.name && module.as_ref().is_none_or(|own| *own == label.module.name)
        });
        found.map(|(.., blank)| *blank)
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::strict()
    }
}

/// What to write of the values that have a default (RFC 6243).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Defaults {
    /// The tree as it is.
    #[default]
    Explicit,
    /// Also each default that is in use.
    ReportAll,
    /// Also each default of configuration that is in use.
    ReportAllConfig,
    /// No value that equals its default, unless it alone selects its case.
    Trim,
}

/// How to write a [`Document`](crate::Document). Output is compact unless it is indented.
#[derive(Clone, Debug)]
#[must_use]
pub struct WriteOptions {
    pub(crate) encoding: Encoding,
    pub(crate) use_sids: bool,
    pub(crate) indent: usize,
    pub(crate) lossy: bool,
    pub(crate) defaults: Option<(Defaults, AdjustDefaults)>,
    pub(crate) further: Further,
}

impl WriteOptions {
    /// Writes this encoding. CBOR gets names as keys.
    pub fn new(encoding: Encoding) -> Self {
        Self {
            encoding,
            use_sids: false,
            indent: 0,
            lossy: false,
            defaults: None,
            further: Further::default(),
        }
    }

    /// Writes XML.
    pub fn xml() -> Self {
        Self::new(Encoding::Xml)
    }

    /// Writes JSON.
    pub fn json() -> Self {
        Self::new(Encoding::Json)
    }

    /// Writes CBOR with names.
    pub fn cbor() -> Self {
        Self::new(Encoding::Cbor)
    }

    /// Writes CBOR with SIDs. What has no SID keeps its name.
    pub fn cbor_sid() -> Self {
        Self {
            use_sids: true,
            ..Self::cbor()
        }
    }

    /// Puts each node of XML or JSON on a line, with this many spaces for each level.
    pub fn indent(mut self, spaces: u8) -> Self {
        self.indent = spaces.into();
        self
    }

    /// Adds a set whose modules may appear in anydata, XPath, identities and paths.
    pub fn schema(mut self, schema: &'static Schema) -> Self {
        self.further.add_schema(schema);
        self
    }

    /// Adds SIDs for [`cbor_sid`](Self::cbor_sid). They win over those that a set was generated with.
    pub fn sids(mut self, sids: SidTable) -> Self {
        self.further.add_sids(sids);
        self
    }

    /// Guesses where raw data has to change its encoding and no schema says how, and leaves
    /// annotations out of CBOR. The output shows the data, but may not be valid.
    pub fn lossy(mut self) -> Self {
        self.lossy = true;
        self
    }

    /// A copy of `document` with its defaults as they are to be written, if that differs.
    #[inline]
    pub(crate) fn adjusted(&self, document: &dyn Root) -> Result<Option<Box<dyn Root>>> {
        self.defaults
            .map_or(Ok(None), |(mode, adjust)| adjust(document, mode))
    }
}
