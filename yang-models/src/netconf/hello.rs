//! `<hello>`.

use yang_runtime::{Container, Extra, Yang};

use super::modules::NETCONF;

/// What a peer says first: its capabilities, and from a server the id of the session (RFC 6241
/// section 8.1).
///
/// ```
/// use yang_models::netconf::Hello;
/// use yang_runtime::Document;
///
/// let hello = Hello::from_xml(
///     r#"<hello xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"><capabilities>
///          <capability>urn:ietf:params:netconf:capability:candidate:1.0</capability>
///          <capability>urn:acme?module=acme&amp;revision=2026-01-01</capability>
///        </capabilities><session-id>4</session-id></hello>"#,
/// )?;
/// assert!(hello.supports(":candidate"));
/// assert_eq!(hello.parameter("urn:acme", "revision"), Some("2026-01-01"));
/// # Ok::<(), yang_runtime::Error>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = NETCONF, structure = "hello")]
#[non_exhaustive]
pub struct Hello {
    #[yang(container = "capabilities")]
    capabilities: Container<Capabilities>,
    /// The id of the session. Only a server sends it.
    #[yang(leaf = "session-id", range = "1..4294967295")]
    pub session_id: Option<u32>,
    /// What a lenient read could not type.
    pub extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = NETCONF)]
struct Capabilities {
    #[yang(leaf_list = "capability", state, ordered_by_user, min_elements = 1)]
    capability: Vec<String>,
    extra: Extra,
}

impl Hello {
    /// The capability of NETCONF 1.0.
    pub const BASE_1_0: &str = "urn:ietf:params:netconf:base:1.0";

    /// The capability of NETCONF 1.1.
    pub const BASE_1_1: &str = "urn:ietf:params:netconf:base:1.1";

    /// A hello with these capabilities, and no session id.
    ///
    /// ```
    /// use yang_models::netconf::Hello;
    /// use yang_runtime::Document;
    ///
    /// let hello = Hello::new([Hello::BASE_1_1]);
    /// assert!(
    ///     hello.to_xml()?.contains("<capability>urn:ietf:params:netconf:base:1.1</capability>")
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(capabilities: impl IntoIterator<Item: Into<String>>) -> Self {
        let mut hello = Self::default();
        hello.capabilities.capability = capabilities.into_iter().map(Into::into).collect();
        hello
    }

    /// The URI of each capability, with its parameters and without white space around it.
    ///
    /// ```
    /// use yang_models::netconf::Hello;
    ///
    /// let hello = Hello::new([Hello::BASE_1_1, "\n  urn:acme?module=acme\n"]);
    /// let modules: Vec<_> = hello.capabilities().filter(|uri| uri.contains("module=")).collect();
    /// assert_eq!(modules, ["urn:acme?module=acme"]);
    /// ```
    pub fn capabilities(&self) -> impl Iterator<Item = &str> {
        self.capabilities
            .capability
            .iter()
            .map(|uri| uri.trim_ascii())
    }

    /// Whether it has a capability. `name` is a URI without parameters, or a short form as the RFCs
    /// use it: `:candidate` for any version, `:validate:1.1` or `:base:1.1` for one.
    ///
    /// ```
    /// use yang_models::netconf::Hello;
    ///
    /// let hello = Hello::new(["urn:ietf:params:netconf:capability:validate:1.0"]);
    /// assert!(hello.supports(":validate"));
    /// assert!(!hello.supports(":validate:1.1"));
    /// ```
    pub fn supports(&self, name: &str) -> bool {
        self.queries_of(name).next().is_some()
    }

    /// The value of a parameter, such as `basic-mode` of `:with-defaults`. The capability is named
    /// as for [`supports`](Self::supports).
    ///
    /// ```
    /// use yang_models::netconf::Hello;
    ///
    /// let hello =
    ///     Hello::new(["urn:ietf:params:netconf:capability:with-defaults:1.0?basic-mode=trim"]);
    /// assert_eq!(hello.parameter(":with-defaults", "basic-mode"), Some("trim"));
    /// assert_eq!(hello.parameter(":with-defaults", "also-supported"), None);
    /// ```
    pub fn parameter(&self, capability: &str, name: &str) -> Option<&str> {
        let mut pairs = self
            .queries_of(capability)
            .flat_map(|query| query.split('&'));
        pairs.find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
    }

    /// What follows the `?` in each capability that has this name.
    fn queries_of<'h>(&'h self, name: &str) -> impl Iterator<Item = &'h str> {
        let has_name = move |uri: &str| {
            let short = uri.strip_prefix("urn:ietf:params:netconf");
            let short = short.map(|rest| rest.strip_prefix(":capability").unwrap_or(rest));
            let version = short.and_then(|short| short.strip_prefix(name));
            uri == name
                || version.is_some_and(|version| {
                    version.is_empty() || (!name.is_empty() && version.starts_with(':'))
                })
        };
        let parts = self
            .capabilities()
            .map(|uri| uri.split_once('?').unwrap_or((uri, "")));
        parts.filter_map(move |(uri, query)| has_name(uri).then_some(query))
    }
}
