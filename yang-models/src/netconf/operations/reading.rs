//! The operations that read.

use yang_runtime::{AnyData, Container, Extra, Filter, Name, Result, XPath, Yang};

use super::datastores::{Source, SourceNode};
use super::filters::{read_filter, write_filter};
use super::output;
use super::schema::SCHEMA;
use crate::ietf_datastores::Datastore;
use crate::netconf::modules::{self, MONITORING, NETCONF, NMDA, ORIGIN};

/// `get`: reads the running configuration and state.
///
/// ```
/// use yang_models::Datastore;
/// use yang_models::netconf::operations::Get;
///
/// # let mut client = yang_doc_setup::netconf::client();
/// // `client` is connected to a device with the interfaces eth0 and eth1.
/// let data: Datastore = client.read(Get::default())?;
/// assert_eq!(data.interfaces.interface.len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "get", reply = output::Get, schema = SCHEMA)]
#[non_exhaustive]
pub struct Get {
    #[yang(anyxml = "filter")]
    filter: Option<AnyData>,
    /// Which defaults to report. It needs `:with-defaults`.
    #[yang(leaf = "with-defaults", module = modules::WITH_DEFAULTS)]
    pub with_defaults: Option<WithDefaults>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

impl Get {
    /// Asks only for what `filter` selects. XPath needs `:xpath`.
    ///
    /// ```
    /// use yang_models::netconf::operations::Get;
    /// use yang_runtime::{AnyData, Document, Filter};
    ///
    /// let filter = Filter::subtree(AnyData::from_xml(r#"<fans xmlns="urn:acme"/>"#)?)?;
    /// let xml = Get::default().with_filter(&filter).to_xml()?;
    /// assert!(xml.contains(r#"<filter type="subtree"><fans xmlns="urn:acme"/></filter>"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_filter(mut self, filter: &Filter) -> Self {
        self.filter = write_filter(filter, &mut self.extra);
        self
    }

    /// The filter. Without one, everything is asked for.
    ///
    /// # Errors
    ///
    /// If its type is unknown, or its content or `select` is no filter.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::operations::Get;
    /// use yang_runtime::{Document, Filter};
    ///
    /// # let mut data = yang_doc_setup::interfaces();
    /// // `data` is a `Datastore` with the interfaces eth0 and eth1.
    /// let get = Get::from_xml(
    ///     r#"<get xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"><filter>
    ///          <interfaces xmlns="urn:ietf:params:xml:ns:yang:ietf-interfaces">
    ///            <interface><name>eth1</name></interface></interfaces></filter></get>"#,
    /// )?;
    /// let selected = get.filter()?.unwrap_or_else(Filter::all).select(&data)?;
    /// assert_eq!(selected.interfaces.interface.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn filter(&self) -> Result<Option<Filter>> {
        read_filter("/ietf-netconf:get", self.filter.as_ref(), &self.extra)
    }
}

/// `get-config`: reads a configuration.
///
/// ```
/// use yang_models::netconf::Request;
/// use yang_models::netconf::operations::{GetConfig, Source};
/// use yang_runtime::Document;
///
/// let xml = Request::new("1", GetConfig::new(Source::Running)).to_xml()?;
/// assert!(xml.contains("<source><running/></source></get-config>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "get-config", reply = output::GetConfig, schema = SCHEMA)]
#[non_exhaustive]
pub struct GetConfig {
    #[yang(container = "source")]
    source: Container<SourceNode>,
    #[yang(anyxml = "filter")]
    filter: Option<AnyData>,
    /// Which defaults to report. It needs `:with-defaults`.
    #[yang(leaf = "with-defaults", module = modules::WITH_DEFAULTS)]
    pub with_defaults: Option<WithDefaults>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

impl GetConfig {
    /// Asks for all of `source`.
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::netconf::operations::{GetConfig, Source};
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// let candidate: Datastore = client.read(GetConfig::new(Source::Candidate))?;
    /// assert_eq!(candidate.interfaces.interface.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(source: Source) -> Self {
        Self {
            source: source.into(),
            ..Self::default()
        }
    }

    /// The configuration to read. A strict read makes sure that there is one.
    ///
    /// ```
    /// use yang_models::netconf::operations::{GetConfig, Source};
    /// use yang_runtime::Document;
    ///
    /// let operation = GetConfig::from_xml(
    ///     r#"<get-config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
    ///          <source><startup/></source></get-config>"#,
    /// )?;
    /// assert_eq!(operation.source(), Some(&Source::Startup));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn source(&self) -> Option<&Source> {
        self.source.choice.as_ref()
    }

    /// Asks only for what `filter` selects. XPath needs `:xpath`.
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::netconf::operations::{GetConfig, Source};
    /// use yang_runtime::Filter;
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// let filter = Filter::xpath("/ietf-interfaces:interfaces/interface[name='eth1']".parse()?);
    /// let config: Datastore =
    ///     client.read(GetConfig::new(Source::Running).with_filter(&filter))?;
    /// assert_eq!(config.interfaces.interface.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_filter(mut self, filter: &Filter) -> Self {
        self.filter = write_filter(filter, &mut self.extra);
        self
    }

    /// The filter. Without one, everything is asked for.
    ///
    /// # Errors
    ///
    /// As for [`Get::filter`].
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::operations::GetConfig;
    /// use yang_runtime::Document;
    ///
    /// let operation = GetConfig::from_xml(
    ///     r#"<get-config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
    ///          <source><running/></source><filter type="xpath"/></get-config>"#,
    /// )?;
    /// // An XPath filter needs `select`.
    /// assert_eq!(operation.filter().unwrap_err().error_tag(), "missing-attribute");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn filter(&self) -> Result<Option<Filter>> {
        read_filter(
            "/ietf-netconf:get-config",
            self.filter.as_ref(),
            &self.extra,
        )
    }
}

/// Which values that equal their default a server reports (RFC 6243 section 3).
///
/// ```
/// use yang_models::netconf::operations::{Get, WithDefaults};
/// use yang_runtime::Document;
///
/// let mut get = Get::default();
/// get.with_defaults = Some(WithDefaults::ReportAll);
/// assert!(get.to_xml()?.contains(">report-all</with-defaults>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Yang)]
#[yang(enumeration)]
#[non_exhaustive]
pub enum WithDefaults {
    /// Every one of them.
    #[yang(name = "report-all")]
    ReportAll,
    /// Every one, each with an attribute that says so.
    #[yang(name = "report-all-tagged")]
    ReportAllTagged,
    /// None of them.
    #[yang(name = "trim")]
    Trim,
    /// Those that a client has set.
    #[yang(name = "explicit")]
    Explicit,
}

/// `get-data`: reads any datastore (RFC 8526).
///
/// ```
/// use yang_models::ietf_datastores::Datastore::Operational;
/// use yang_models::netconf::operations::GetData;
/// use yang_runtime::Document;
///
/// let mut state_only = GetData::new(Operational);
/// state_only.config_filter = Some(false);
/// assert!(state_only.to_xml()?.contains("<config-filter>false</config-filter>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = NMDA, input = "get-data", reply = output::GetData, schema = SCHEMA)]
#[non_exhaustive]
pub struct GetData {
    /// The datastore to read.
    #[yang(leaf = "datastore")]
    pub datastore: Datastore,
    #[yang(choice = "filter-spec")]
    filter: Option<FilterSpec>,
    /// Asks for configuration alone, or with `false` for state alone.
    #[yang(leaf = "config-filter")]
    pub config_filter: Option<bool>,
    /// Asks for configuration by where it came from.
    #[yang(
        choice = "origin-filters",
        when(
            xpath = "derived-from-or-self(datastore, 'ds:operational')",
            prefixes = "ds=ietf-datastores",
            parent
        )
    )]
    pub origin_filter: Option<OriginFilter>,
    /// How many levels to return of each selected node.
    #[yang(leaf = "max-depth", default = "unbounded")]
    pub max_depth: Option<MaxDepth>,
    /// Asks for the annotation `origin`.
    #[yang(
        leaf = "with-origin",
        empty,
        when(
            xpath = "derived-from-or-self(../datastore, 'ds:operational')",
            prefixes = "ds=ietf-datastores"
        )
    )]
    pub with_origin: bool,
    /// Which defaults to report.
    #[yang(leaf = "with-defaults", grouping_of = modules::WITH_DEFAULTS)]
    pub with_defaults: Option<WithDefaults>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(choice, module = NMDA)]
enum FilterSpec {
    #[yang(case = "subtree-filter", anydata = "subtree-filter")]
    Subtree(AnyData),
    #[yang(case = "xpath-filter", leaf = "xpath-filter")]
    XPath(XPath),
}

impl GetData {
    /// Asks only for what `filter` selects. XPath needs `:xpath`.
    ///
    /// ```
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::netconf::operations::GetData;
    /// use yang_runtime::{AnyData, Document, Filter};
    ///
    /// let filter = Filter::subtree(AnyData::from_xml(r#"<fans xmlns="urn:acme"/>"#)?)?;
    /// let xml = GetData::new(Operational).with_filter(&filter).to_xml()?;
    /// assert!(xml.contains(r#"<subtree-filter><fans xmlns="urn:acme"/></subtree-filter>"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_filter(mut self, filter: &Filter) -> Self {
        let subtree = || filter.as_subtree().cloned().map(FilterSpec::Subtree);
        self.filter = filter
            .as_xpath()
            .cloned()
            .map(FilterSpec::XPath)
            .or_else(subtree);
        self
    }

    /// The subtree or XPath filter.
    ///
    /// # Errors
    ///
    /// As for [`Filter::subtree`].
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::netconf::operations::GetData;
    /// use yang_runtime::Filter;
    ///
    /// assert_eq!(GetData::new(Operational).filter()?, None);
    ///
    /// let filter = Filter::xpath("/ietf-interfaces:interfaces".parse()?);
    /// assert_eq!(GetData::new(Operational).with_filter(&filter).filter()?, Some(filter));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn filter(&self) -> Result<Option<Filter>> {
        match &self.filter {
            None => Ok(None),
            Some(FilterSpec::XPath(xpath)) => Ok(Some(Filter::xpath(xpath.clone()))),
            Some(FilterSpec::Subtree(content)) => (Filter::subtree(content.clone()).map(Some))
                .map_err(|error| error.under("/ietf-netconf-nmda:get-data/subtree-filter")),
        }
    }
}

/// Selects configuration by its origin.
///
/// ```
/// use yang_models::ietf_datastores::Datastore::Operational;
/// use yang_models::netconf::operations::{GetData, Origin, OriginFilter};
/// use yang_runtime::Document;
///
/// let mut operation = GetData::new(Operational);
/// operation.origin_filter = Some(OriginFilter::NoneOf(vec![Origin::Default]));
/// assert!(operation.to_xml()?.contains(":default</negated-origin-filter>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(choice, module = NMDA)]
#[non_exhaustive]
pub enum OriginFilter {
    /// What has one of these origins.
    #[yang(case = "origin-filter", leaf_list = "origin-filter")]
    AnyOf(Vec<Origin>),
    /// What has none of them.
    #[yang(case = "negated-origin-filter", leaf_list = "negated-origin-filter")]
    NoneOf(Vec<Origin>),
}

/// Where a value of the operational datastore came from (RFC 8342 section 5.3.4).
///
/// ```
/// use yang_models::netconf::operations::Origin;
///
/// assert_eq!("ietf-origin:learned".parse::<Origin>()?, Origin::Learned);
/// assert!("ietf-origin:guessed".parse::<Origin>().is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(identityref, base = "ietf-origin:origin")]
#[non_exhaustive]
pub enum Origin {
    /// The intended configuration.
    #[yang(name = "intended", module = ORIGIN)]
    Intended,
    /// A dynamic datastore.
    #[yang(name = "dynamic", module = ORIGIN)]
    Dynamic,
    /// The system itself.
    #[yang(name = "system", module = ORIGIN)]
    System,
    /// Another system, through a protocol.
    #[yang(name = "learned", module = ORIGIN)]
    Learned,
    /// A default.
    #[yang(name = "default", module = ORIGIN)]
    Default,
    /// The server cannot tell.
    #[yang(name = "unknown", module = ORIGIN)]
    Unknown,
    /// One of another module.
    #[yang(unlisted)]
    Unlisted(Name),
}

/// How many levels `get-data` returns.
///
/// ```
/// use yang_models::ietf_datastores::Datastore::Operational;
/// use yang_models::netconf::operations::{GetData, MaxDepth};
/// use yang_runtime::Document;
///
/// let mut operation = GetData::new(Operational);
/// operation.max_depth = Some(MaxDepth::Levels(2));
/// assert!(operation.to_xml()?.contains("<max-depth>2</max-depth>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(union)]
pub enum MaxDepth {
    /// This many levels, where 1 is the selected node alone.
    #[yang(range = "1..65535")]
    Levels(u16),
    /// All levels.
    All(Unbounded),
}

/// The word `unbounded`.
///
/// ```
/// use yang_models::ietf_datastores::Datastore::Operational;
/// use yang_models::netconf::operations::{GetData, MaxDepth, Unbounded};
/// use yang_runtime::Document;
///
/// let mut operation = GetData::new(Operational);
/// operation.max_depth = Some(MaxDepth::All(Unbounded::Unbounded));
/// assert!(operation.to_xml()?.contains("<max-depth>unbounded</max-depth>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Yang)]
#[yang(enumeration)]
pub enum Unbounded {
    /// Its only value.
    #[yang(name = "unbounded")]
    Unbounded,
}

/// `get-schema`: reads the text of a module or submodule (RFC 6022).
///
/// ```
/// use yang_models::netconf::operations::GetSchema;
/// use yang_runtime::Document;
///
/// let mut operation = GetSchema::new("acme".into());
/// operation.version = Some("2026-01-01".into());
/// assert!(
///     operation
///         .to_xml()?
///         .contains("<identifier>acme</identifier><version>2026-01-01</version>")
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = MONITORING, input = "get-schema", reply = output::GetSchema, schema = SCHEMA)]
#[non_exhaustive]
pub struct GetSchema {
    /// Its name.
    #[yang(leaf = "identifier")]
    pub identifier: String,
    /// Its revision date, which is needed if the server has several.
    #[yang(leaf = "version")]
    pub version: Option<String>,
    /// Its language.
    #[yang(leaf = "format")]
    pub format: Option<SchemaFormat>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

/// The language of a schema.
///
/// ```
/// use yang_models::netconf::operations::{GetSchema, SchemaFormat};
/// use yang_runtime::Document;
///
/// let mut operation = GetSchema::new("acme".into());
/// operation.format = Some(SchemaFormat::Yin);
/// assert!(operation.to_xml()?.contains("yin</format>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(identityref, base = "ietf-netconf-monitoring:schema-format")]
#[non_exhaustive]
pub enum SchemaFormat {
    /// XML Schema.
    #[yang(name = "xsd", module = MONITORING)]
    Xsd,
    /// YANG.
    #[yang(name = "yang", module = MONITORING)]
    Yang,
    /// YANG in XML.
    #[yang(name = "yin", module = MONITORING)]
    Yin,
    /// RELAX NG.
    #[yang(name = "rng", module = MONITORING)]
    Rng,
    /// RELAX NG in its compact syntax.
    #[yang(name = "rnc", module = MONITORING)]
    Rnc,
    /// One of another module.
    #[yang(unlisted)]
    Unlisted(Name),
}
