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
///
/// ```
/// use acme::Overheated;
/// use yang_runtime::{Document, ReadOptions};
///
/// let options = ReadOptions::lenient().max_size(1 << 20);
/// for message in [r#"{"acme:overheated": {"fan": 2}}"#, r#"{"overheated": {"fan": "2"}}"#] {
///     assert_eq!(Overheated::decode(message.as_bytes(), &options)?.value.fan, 2);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let json = br#"{"acme:overheated": {"fan": "2"}}"#;
    /// let error = Overheated::decode(json, &ReadOptions::strict()).unwrap_err();
    /// assert_eq!(error.path(), "/acme:overheated/fan");
    /// ```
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
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, ReadOptions, WarningKind};
    ///
    /// let json = r#"{"acme:rack":{"colour":"red"}}"#;
    /// let read = Rack::decode(json.as_bytes(), &ReadOptions::lenient())?;
    /// assert_eq!(read.warnings[0].kind(), WarningKind::UnknownNode);
    /// assert_eq!(read.value.to_json()?, json);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lenient() -> Self {
        Self {
            lenient: true,
            ..Self::strict()
        }
    }

    /// Reads this encoding instead of detecting it.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, Encoding, ReadOptions};
    ///
    /// let options = ReadOptions::strict().encoding(Encoding::Xml);
    /// assert!(Rack::decode(br#"{"acme:rack": {}}"#, &options).is_err());
    /// ```
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Lowers how deep data may nest, inside anydata too, from 256 levels.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, ErrorKind, ReadOptions};
    ///
    /// let options = ReadOptions::strict().max_depth(2);
    /// let error = Rack::decode(br#"{"acme:rack": {"power": {}}}"#, &options).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Limit);
    /// ```
    pub fn max_depth(mut self, levels: usize) -> Self {
        self.max_depth = levels.min(Self::DEEPEST);
        self
    }

    /// Sets the size of the largest input. The default is 256 MiB.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, ErrorKind, ReadOptions};
    ///
    /// let error =
    ///     Rack::decode(br#"{"acme:rack": {}}"#, &ReadOptions::strict().max_size(8)).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Limit);
    /// ```
    pub fn max_size(mut self, bytes: usize) -> Self {
        self.max_size = bytes;
        self
    }

    /// Sets how many warnings one input may cause, beside those about host bits. The default is 100,000.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let options = ReadOptions::lenient().max_warnings(1);
    /// assert!(Rack::decode(br#"{"acme:rack": {"a": 1}}"#, &options).is_ok());
    /// assert!(Rack::decode(br#"{"acme:rack": {"a": 1, "b": 2}}"#, &options).is_err());
    /// ```
    pub fn max_warnings(mut self, count: usize) -> Self {
        self.max_warnings = count;
        self
    }

    /// Adds a set whose modules may appear in anydata, XPath, identities and paths.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, Module, ReadOptions, Schema};
    ///
    /// static VENDOR: Module = Module::new("vendor", "urn:vendor");
    /// static VENDOR_SET: Schema =
    ///     Schema::new(&[&VENDOR]).with_identities(&[("vendor:oil", &["acme:cooling"])]);
    ///
    /// let json = br#"{"acme:rack": {"cooling": "vendor:oil"}}"#;
    /// assert!(Rack::decode(json, &ReadOptions::strict()).is_err());
    /// assert!(Rack::decode(json, &ReadOptions::strict().schema(&VENDOR_SET)).is_ok());
    /// ```
    pub fn schema(mut self, schema: &'static Schema) -> Self {
        self.further.add_schema(schema);
        self
    }

    /// Like [`schema`](Self::schema), but this set comes before those that were added: its modules
    /// win, and if it is a loaded one, it is the one that loaded documents are read with.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{Module, Outline, ReadOptions, Schema};
    ///
    /// static RENAMED: Module = Module::new("acme-next", "urn:acme");
    /// static NEXT: Schema = Schema::new(&[&RENAMED]);
    ///
    /// let options = ReadOptions::strict().schema(&SCHEMA).first_schema(&NEXT);
    /// let outline = Outline::read(br#"<rack xmlns="urn:acme"/>"#, &options)?;
    /// assert_eq!(outline.children()[0].name().module(), Some("acme-next"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn first_schema(mut self, schema: &'static Schema) -> Self {
        self.further.put_first(schema);
        self
    }

    /// Says that `schema` is mounted at each mount point of `module` with this `label` (RFC 8528).
    /// The data there is then read as strictly as any other, and is validated with the tree.
    ///
    /// ```
    /// use acme::{Rack, SCHEMA};
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let options = ReadOptions::strict().mount("acme", "guest", &SCHEMA);
    /// let json = br#"{"acme:rack": {"guest": {"acme:rack": {"name": 7}}}}"#;
    /// assert_eq!(
    ///     Rack::decode(json, &options).unwrap_err().path(),
    ///     "/acme:rack/guest/acme:rack/name"
    /// );
    /// ```
    pub fn mount(mut self, module: &str, label: &str, schema: &'static Schema) -> Self {
        self.further.add_mount(Declaration {
            module: module.into(),
            label: label.into(),
            schema,
        });
        self
    }

    /// Adds SIDs. They win over those that a set was generated with.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::{Document, ReadOptions, SidTable};
    ///
    /// let sids = SidTable::from_json(acme::SID_FILE)?;
    /// let cbor = b"\xa1\x19\xea\xc4\xa1\x01\x02"; // {60100: {1: 2}}
    /// assert_eq!(Overheated::decode(cbor, &ReadOptions::strict().sids(sids))?.value.fan, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sids(mut self, sids: SidTable) -> Self {
        self.further.add_sids(sids);
        self
    }

    /// Lets a lenient read understand names from other revisions of the modules.
    ///
    /// ```
    /// use acme::{ACME, Rack};
    /// use yang_runtime::{Document, ReadOptions, Rename};
    ///
    /// static RENAMES: &[Rename] = &[Rename::names(&[(&ACME, "name"), (&ACME, "label")])];
    ///
    /// let json = br#"{"acme:rack": {"label": "r1"}}"#;
    /// let read = Rack::decode(json, &ReadOptions::lenient().renames(RENAMES))?;
    /// assert_eq!(read.value.name.as_deref(), Some("r1"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn renames(mut self, renames: &'static [Rename]) -> Self {
        self.renames.push(renames);
        self
    }

    /// Whether this is a lenient read.
    ///
    /// ```
    /// use yang_runtime::ReadOptions;
    ///
    /// assert!(ReadOptions::lenient().is_lenient() && !ReadOptions::default().is_lenient());
    /// ```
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
///
/// ```
/// use acme::{Fan, Rack};
/// use yang_runtime::{Defaults, Document, WriteOptions};
///
/// let mut rack = Rack::default();
/// rack.fan.push(Fan::new(1))?;
/// let mut out = Vec::new();
/// rack.encode(&mut out, &WriteOptions::json().defaults(Defaults::ReportAll))?;
/// assert_eq!(out, br#"{"acme:rack":{"fan":[{"id":1,"duty":50}]}}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// use acme::Overheated;
/// use yang_runtime::{Document, WriteOptions};
///
/// let mut out = Vec::new();
/// Overheated::new(2).encode(&mut out, &WriteOptions::xml().indent(2))?;
/// assert_eq!(String::from_utf8(out)?.lines().nth(1), Some("  <fan>2</fan>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, Encoding, WriteOptions};
    ///
    /// let (request, mut reply) = (br#"{"acme:reset": {}}"#, Vec::new());
    /// Rack::default().encode(&mut reply, &WriteOptions::new(Encoding::detect(request)))?;
    /// assert_eq!(reply, br#"{"acme:rack":{}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::{Document, WriteOptions};
    ///
    /// let mut out = Vec::new();
    /// Overheated::new(2).encode(&mut out, &WriteOptions::xml())?;
    /// assert_eq!(out, br#"<overheated xmlns="urn:acme"><fan>2</fan></overheated>"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn xml() -> Self {
        Self::new(Encoding::Xml)
    }

    /// Writes JSON.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::{Document, WriteOptions};
    ///
    /// let mut out = Vec::new();
    /// Overheated::new(2).encode(&mut out, &WriteOptions::json())?;
    /// assert_eq!(out, br#"{"acme:overheated":{"fan":2}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn json() -> Self {
        Self::new(Encoding::Json)
    }

    /// Writes CBOR with names.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, WriteOptions};
    ///
    /// let mut out = Vec::new();
    /// Rack::default().encode(&mut out, &WriteOptions::cbor())?;
    /// assert_eq!(out, b"\xa1\x69acme:rack\xa0");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn cbor() -> Self {
        Self::new(Encoding::Cbor)
    }

    /// Writes CBOR with SIDs. What has no SID keeps its name.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, WriteOptions};
    ///
    /// let mut out = Vec::new();
    /// Rack::default().encode(&mut out, &WriteOptions::cbor_sid())?;
    /// assert_eq!(out, b"\xa1\x19\xea\x60\xa0"); // {60000: {}}
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn cbor_sid() -> Self {
        Self {
            use_sids: true,
            ..Self::cbor()
        }
    }

    /// Puts each node of XML or JSON on a line, with this many spaces for each level.
    ///
    /// Raw XML, such as anydata that was read without a type, stays as it came, since white space
    /// in it may be text. So does the `config` of a request whose edit holds raw XML.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::{Document, WriteOptions};
    ///
    /// let mut out = Vec::new();
    /// Overheated::new(2).encode(&mut out, &WriteOptions::json().indent(2))?;
    /// assert_eq!(String::from_utf8(out)?.lines().nth(2), Some(r#"    "fan": 2"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn indent(mut self, spaces: u8) -> Self {
        self.indent = spaces.into();
        self
    }

    /// Adds a set whose modules may appear in anydata, XPath, identities and paths.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{AnyData, WriteOptions};
    ///
    /// let (content, mut out) =
    ///     (AnyData::from_json(r#"{"acme:rack": {"tag": ["a"]}}"#)?, Vec::new());
    /// assert!(content.encode(&mut out, &WriteOptions::xml()).is_err());
    /// content.encode(&mut out, &WriteOptions::xml().schema(&SCHEMA))?;
    /// assert_eq!(out, br#"<rack xmlns="urn:acme"><tag>a</tag></rack>"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn schema(mut self, schema: &'static Schema) -> Self {
        self.further.add_schema(schema);
        self
    }

    /// Adds SIDs for [`cbor_sid`](Self::cbor_sid). They win over those that a set was generated with.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::{Document, SidTable, WriteOptions};
    ///
    /// let (sids, mut out) = (SidTable::from_json(acme::SID_FILE)?, Vec::new());
    /// Overheated::new(2).encode(&mut out, &WriteOptions::cbor_sid().sids(sids))?;
    /// assert_eq!(out, b"\xa1\x19\xea\xc4\xa1\x01\x02"); // {60100: {1: 2}}
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sids(mut self, sids: SidTable) -> Self {
        self.further.add_sids(sids);
        self
    }

    /// Guesses where raw data has to change its encoding and no schema says how, and leaves
    /// annotations out of CBOR. The output shows the data, but may not be valid.
    ///
    /// ```
    /// use yang_runtime::{AnyData, WriteOptions};
    ///
    /// let (content, mut out) = (AnyData::from_xml("<colour>red</colour>")?, Vec::new());
    /// content.encode(&mut out, &WriteOptions::json().lossy())?;
    /// assert_eq!(out, br#"{"colour":"red"}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
