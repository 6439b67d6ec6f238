//! The operations that read.

use yang_runtime::{AnyData, Container, Extra, Filter, Name, Result, XPath, Yang};

use super::datastores::{Source, SourceNode};
use super::filters::{read_filter, write_filter};
use super::output;
use super::schema::SCHEMA;
use crate::ietf_datastores::Datastore;
use crate::netconf::modules::{self, MONITORING, NETCONF, NMDA, ORIGIN};

/// `get`: reads the running configuration and state.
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
    pub fn filter(&self) -> Result<Option<Filter>> {
        read_filter("/ietf-netconf:get", self.filter.as_ref(), &self.extra)
    }
}

/// `get-config`: reads a configuration.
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
    pub fn new(source: Source) -> Self {
        Self {
            source: source.into(),
            ..Self::default()
        }
    }

    /// The configuration to read. A strict read makes sure that there is one.
    pub fn source(&self) -> Option<&Source> {
        self.source.choice.as_ref()
    }

    /// As [`Get::with_filter`].
    #[must_use]
    pub fn with_filter(mut self, filter: &Filter) -> Self {
        self.filter = write_filter(filter, &mut self.extra);
        self
    }

    /// The filter.
    ///
    /// # Errors
    ///
    /// As for [`Get::filter`].
    pub fn filter(&self) -> Result<Option<Filter>> {
        read_filter(
            "/ietf-netconf:get-config",
            self.filter.as_ref(),
            &self.extra,
        )
    }
}

/// Which values that equal their default a server reports (RFC 6243 section 3).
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
    /// As [`Get::with_filter`].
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
#[derive(Clone, Copy, Yang)]
#[yang(enumeration)]
pub enum Unbounded {
    /// Its only value.
    #[yang(name = "unbounded")]
    Unbounded,
}

/// `get-schema`: reads the text of a module or submodule (RFC 6022).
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
