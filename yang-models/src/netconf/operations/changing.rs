//! The operations that change a datastore.

use yang_runtime::{
    AnyData, ConfigEdit, Container, Decoded, DefaultOperation, Error, ErrorKind, Extra,
    ReadOptions, Result, SchemaSource, Yang,
};

use super::datastores::{
    CopySource, CopySourceNode, CopyTarget, CopyTargetNode, DeleteTarget, DeleteTargetNode,
    EditTarget, EditTargetNode,
};
use super::output;
use super::reading::WithDefaults;
use super::schema::SCHEMA;
use crate::ietf_datastores::Datastore;
use crate::ietf_inet_types::Uri;
use crate::netconf::modules::{self, NETCONF, NMDA};

/// `edit-config`: changes a part of a configuration.
///
/// ```
/// use yang_models::netconf::Request;
/// use yang_models::netconf::operations::{EditConfig, EditTarget, ErrorOption};
/// use yang_runtime::Document;
///
/// # let edit = yang_doc_setup::edit();
/// // `edit` is a `ConfigEdit` that deletes the interface eth1.
/// let mut operation = EditConfig::new(EditTarget::Candidate, &edit)?;
/// operation.error_option = Some(ErrorOption::RollbackOnError);
/// let xml = Request::new("1", operation).to_xml()?;
/// assert!(xml.contains("<target><candidate/></target>"));
/// assert!(xml.contains(r#"nc:operation="delete""#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "edit-config", reply = output::EditConfig, schema = SCHEMA)]
#[non_exhaustive]
pub struct EditConfig {
    #[yang(container = "target")]
    target: Container<EditTargetNode>,
    #[yang(leaf = "default-operation", default = "merge")]
    default_operation: Option<OperationName>,
    /// Whether to validate the edit, make it, or both. It needs `:validate`.
    #[yang(leaf = "test-option", default = "test-then-set")]
    pub test_option: Option<TestOption>,
    /// What to do when a part of the edit fails.
    #[yang(leaf = "error-option", default = "stop-on-error")]
    pub error_option: Option<ErrorOption>,
    /// The edit as it is on the wire.
    #[yang(choice = "edit-content", mandatory)]
    pub content: Option<EditContent>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

impl EditConfig {
    /// Makes `edit` in `target`, with the edit's default operation.
    ///
    /// # Errors
    ///
    /// If the edit cannot be written.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::operations::{EditConfig, EditTarget};
    /// use yang_runtime::{DefaultOperation, Document};
    ///
    /// # let edit = yang_doc_setup::edit();
    /// // `edit` is a `ConfigEdit` that deletes the interface eth1.
    /// let edit = edit.with_default_operation(DefaultOperation::None);
    /// let operation = EditConfig::new(EditTarget::Running, &edit)?;
    /// assert!(operation.to_xml()?.contains("<default-operation>none</default-operation>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(target: EditTarget, edit: &ConfigEdit) -> Result<Self> {
        let content = EditContent::Config(edit.to_anydata()?);
        Ok(Self::with_content(
            target,
            content,
            edit.default_operation(),
        ))
    }

    /// Makes an edit that no schema has checked, or that is in a file.
    ///
    /// ```
    /// use yang_models::netconf::operations::{EditConfig, EditContent, EditTarget};
    /// use yang_runtime::{AnyData, DefaultOperation, Document};
    ///
    /// let content = EditContent::Config(AnyData::from_xml(r#"<fan xmlns="urn:acme"/>"#)?);
    /// let operation =
    ///     EditConfig::with_content(EditTarget::Running, content, DefaultOperation::Merge);
    /// assert!(operation.to_xml()?.contains(r#"<config><fan xmlns="urn:acme"/></config>"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_content(
        target: EditTarget,
        content: EditContent,
        default_operation: DefaultOperation,
    ) -> Self {
        Self {
            target: target.into(),
            default_operation: OperationName::of(default_operation),
            content: Some(content),
            ..Self::default()
        }
    }

    /// The edit with its default operation, for a server to apply.
    ///
    /// # Errors
    ///
    /// As for [`ConfigEdit::decode`], and if the request has a URL in its place.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::operations::EditConfig;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// # let mut data = yang_doc_setup::interfaces();
    /// // `data` is a `Datastore` with the interfaces eth0 and eth1.
    /// let operation = EditConfig::from_xml(
    ///     r#"<edit-config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
    ///          <target><running/></target>
    ///          <config><interfaces xmlns="urn:ietf:params:xml:ns:yang:ietf-interfaces">
    ///            <interface><name>eth2</name></interface></interfaces></config>
    ///        </edit-config>"#,
    /// )?;
    /// let edit = operation.edit(&yang_models::SCHEMA, &ReadOptions::strict())?.value;
    /// edit.apply(&mut data)?;
    /// assert_eq!(data.interfaces.interface.len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn edit(
        &self,
        schema: impl SchemaSource,
        options: &ReadOptions,
    ) -> Result<Decoded<ConfigEdit>> {
        let config = match &self.content {
            Some(EditContent::Config(config)) => Some(config),
            _ => None,
        };
        read_edit(
            schema,
            (config, self.default_operation),
            &self.extra,
            options,
        )
    }

    /// The configuration to change. A strict read makes sure that there is one.
    ///
    /// ```
    /// use yang_models::netconf::operations::{EditConfig, EditTarget};
    /// use yang_runtime::Document;
    ///
    /// let operation = EditConfig::from_xml(
    ///     r#"<edit-config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
    ///          <target><candidate/></target><config/></edit-config>"#,
    /// )?;
    /// assert_eq!(operation.target(), Some(&EditTarget::Candidate));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn target(&self) -> Option<&EditTarget> {
        self.target.choice.as_ref()
    }
}

/// The edit of an `edit-config`.
///
/// ```
/// use yang_models::netconf::operations::{EditConfig, EditContent, EditTarget};
/// use yang_runtime::{DefaultOperation, Document};
///
/// let content = EditContent::Url("file:///edit.xml".parse()?);
/// let operation =
///     EditConfig::with_content(EditTarget::Running, content, DefaultOperation::Merge);
/// assert!(operation.to_xml()?.contains("<url>file:///edit.xml</url>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(choice, module = NETCONF)]
#[non_exhaustive]
pub enum EditContent {
    /// In the request itself.
    #[yang(case = "config", anyxml = "config")]
    Config(AnyData),
    /// In a file at this address, which needs `:url`.
    #[yang(case = "url", leaf = "url")]
    Url(Uri),
}

/// `edit-data`: changes a part of any datastore that can be written (RFC 8526).
///
/// ```
/// use yang_models::ietf_datastores::Datastore::Running;
/// use yang_models::netconf::Request;
/// use yang_models::netconf::operations::EditData;
/// use yang_runtime::Document;
///
/// # let edit = yang_doc_setup::edit();
/// // `edit` is a `ConfigEdit` that deletes the interface eth1.
/// let xml = Request::new("1", EditData::new(Running).with_edit(&edit)?).to_xml()?;
/// assert!(xml.contains(":running</datastore>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = NMDA, input = "edit-data", reply = output::EditData, schema = SCHEMA)]
#[non_exhaustive]
pub struct EditData {
    /// The datastore to change.
    #[yang(leaf = "datastore")]
    pub datastore: Datastore,
    #[yang(leaf = "default-operation", default = "merge")]
    default_operation: Option<OperationName>,
    /// The edit as it is on the wire.
    #[yang(choice = "edit-content", mandatory)]
    pub content: Option<EditDataContent>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

impl EditData {
    /// Makes `edit` in the datastore, with the edit's default operation.
    ///
    /// # Errors
    ///
    /// If the edit cannot be written.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_datastores::Datastore::Running;
    /// use yang_models::netconf::operations::EditData;
    /// use yang_runtime::Document;
    ///
    /// # let edit = yang_doc_setup::edit();
    /// // `edit` is a `ConfigEdit` that deletes the interface eth1.
    /// let operation = EditData::new(Running).with_edit(&edit)?;
    /// assert!(operation.to_xml()?.contains("<name>eth1</name>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_edit(mut self, edit: &ConfigEdit) -> Result<Self> {
        self.content = Some(EditDataContent::Config(edit.to_anydata()?));
        self.default_operation = OperationName::of(edit.default_operation());
        Ok(self)
    }

    /// The edit with its default operation, for a server to apply.
    ///
    /// # Errors
    ///
    /// As for [`EditConfig::edit`].
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_datastores::Datastore::Running;
    /// use yang_models::netconf::operations::EditData;
    /// use yang_runtime::ReadOptions;
    ///
    /// # let mut data = yang_doc_setup::interfaces();
    /// // `data` is a `Datastore` with the interfaces eth0 and eth1.
    /// # let edit = yang_doc_setup::edit();
    /// // `edit` is a `ConfigEdit` that deletes the interface eth1.
    /// let operation = EditData::new(Running).with_edit(&edit)?;
    ///
    /// // The server's side:
    /// operation.edit(&yang_models::SCHEMA, &ReadOptions::strict())?.value.apply(&mut data)?;
    /// assert!(!data.interfaces.interface.contains_key("eth1"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn edit(
        &self,
        schema: impl SchemaSource,
        options: &ReadOptions,
    ) -> Result<Decoded<ConfigEdit>> {
        let config = match &self.content {
            Some(EditDataContent::Config(config)) => Some(config),
            _ => None,
        };
        read_edit(
            schema,
            (config, self.default_operation),
            &self.extra,
            options,
        )
    }
}

fn read_edit(
    schema: impl SchemaSource,
    (config, default_operation): (Option<&AnyData>, Option<OperationName>),
    extra: &Extra,
    options: &ReadOptions,
) -> Result<Decoded<ConfigEdit>> {
    // A lenient read kept it raw. To merge instead could change what was meant to stay.
    if extra
        .nodes()
        .iter()
        .any(|node| node.name().name() == "default-operation")
    {
        return Err(Error::new(
            ErrorKind::InvalidValue,
            "the default-operation is not understood",
        ));
    }
    let config = config.ok_or_else(|| {
        Error::new(ErrorKind::Missing, "the edit is not in the request itself")
            .with_tag("operation-not-supported")
    })?;
    let default_operation = match default_operation {
        None | Some(OperationName::Merge) => DefaultOperation::Merge,
        Some(OperationName::Replace) => DefaultOperation::Replace,
        Some(OperationName::None) => DefaultOperation::None,
    };
    let edit = ConfigEdit::from_anydata(schema, config, options)?;
    Ok(edit.map(|edit| edit.with_default_operation(default_operation)))
}

/// The edit of an `edit-data`.
///
/// ```
/// use yang_models::ietf_datastores::Datastore::Running;
/// use yang_models::netconf::operations::{EditData, EditDataContent};
/// use yang_runtime::Document;
///
/// let mut operation = EditData::new(Running);
/// operation.content = Some(EditDataContent::Url("file:///edit.xml".parse()?));
/// assert!(operation.to_xml()?.contains("<url>file:///edit.xml</url>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(choice, module = NMDA)]
#[non_exhaustive]
pub enum EditDataContent {
    /// In the request itself.
    #[yang(case = "config", anydata = "config")]
    Config(AnyData),
    /// In a file at this address, which needs `:url`.
    #[yang(case = "url", leaf = "url")]
    Url(Uri),
}

/// A [`DefaultOperation`] on the wire.
#[derive(Clone, Copy, Yang)]
#[yang(enumeration)]
enum OperationName {
    #[yang(name = "merge")]
    Merge,
    #[yang(name = "replace")]
    Replace,
    #[yang(name = "none")]
    None,
}

impl OperationName {
    /// `merge` goes without saying.
    fn of(operation: DefaultOperation) -> Option<Self> {
        match operation {
            DefaultOperation::Replace => Some(Self::Replace),
            DefaultOperation::None => Some(Self::None),
            _ => None,
        }
    }
}

/// Whether a server validates an edit.
///
/// ```
/// use yang_models::netconf::operations::{EditConfig, EditTarget, TestOption};
/// use yang_runtime::Document;
///
/// # let edit = yang_doc_setup::edit();
/// // `edit` is a `ConfigEdit` that deletes the interface eth1.
/// let mut dry_run = EditConfig::new(EditTarget::Running, &edit)?;
/// dry_run.test_option = Some(TestOption::TestOnly);
/// assert!(dry_run.to_xml()?.contains("<test-option>test-only</test-option>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Yang)]
#[yang(enumeration)]
#[non_exhaustive]
pub enum TestOption {
    /// It validates the edit, and makes it if it is valid.
    #[yang(name = "test-then-set")]
    TestThenSet,
    /// It makes the edit without validating it.
    #[yang(name = "set")]
    Set,
    /// It validates the edit, and changes nothing.
    #[yang(name = "test-only")]
    TestOnly,
}

/// What a server does when a part of an edit fails.
///
/// ```
/// use yang_models::netconf::operations::{EditConfig, EditTarget, ErrorOption};
/// use yang_runtime::Document;
///
/// # let edit = yang_doc_setup::edit();
/// // `edit` is a `ConfigEdit` that deletes the interface eth1.
/// let mut operation = EditConfig::new(EditTarget::Running, &edit)?;
/// operation.error_option = Some(ErrorOption::RollbackOnError);
/// assert!(operation.to_xml()?.contains("<error-option>rollback-on-error</error-option>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Yang)]
#[yang(enumeration)]
#[non_exhaustive]
pub enum ErrorOption {
    /// It goes no further.
    #[yang(name = "stop-on-error")]
    StopOnError,
    /// It does the rest.
    #[yang(name = "continue-on-error")]
    ContinueOnError,
    /// It undoes what it did. This needs `:rollback-on-error`.
    #[yang(name = "rollback-on-error")]
    RollbackOnError,
}

/// `copy-config`: overwrites a whole configuration with another.
///
/// ```
/// use yang_models::netconf::operations::{CopyConfig, CopySource, CopyTarget};
/// use yang_runtime::Document;
///
/// let save = CopyConfig::new(CopySource::Running, CopyTarget::Startup);
/// assert!(save.to_xml()?.contains("<target><startup/></target><source><running/></source>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "copy-config", reply = output::CopyConfig, schema = SCHEMA)]
#[non_exhaustive]
pub struct CopyConfig {
    #[yang(container = "target")]
    target: Container<CopyTargetNode>,
    #[yang(container = "source")]
    source: Container<CopySourceNode>,
    /// Which defaults to put into a file. It needs `:with-defaults`.
    #[yang(leaf = "with-defaults", module = modules::WITH_DEFAULTS)]
    pub with_defaults: Option<WithDefaults>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

impl CopyConfig {
    /// Copies `source` to `target`.
    ///
    /// ```
    /// use yang_models::netconf::operations::{CopyConfig, CopySource, CopyTarget};
    /// use yang_runtime::{AnyData, Document};
    ///
    /// # let mut data = yang_doc_setup::interfaces();
    /// // `data` is a `Datastore` with the interfaces eth0 and eth1.
    /// let whole = CopySource::Config(AnyData::new(data));
    /// let operation = CopyConfig::new(whole, CopyTarget::Candidate);
    /// assert!(operation.to_xml()?.contains("<source><config><interfaces"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(source: CopySource, target: CopyTarget) -> Self {
        Self {
            target: target.into(),
            source: source.into(),
            ..Self::default()
        }
    }

    /// The configuration to read. A strict read makes sure that there is one.
    ///
    /// ```
    /// use yang_models::netconf::operations::{CopyConfig, CopySource};
    /// use yang_runtime::Document;
    ///
    /// let operation = CopyConfig::from_xml(
    ///     r#"<copy-config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
    ///          <target><startup/></target><source><running/></source></copy-config>"#,
    /// )?;
    /// assert_eq!(operation.source(), Some(&CopySource::Running));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn source(&self) -> Option<&CopySource> {
        self.source.choice.as_ref()
    }

    /// The configuration to overwrite. A strict read makes sure that there is one.
    ///
    /// ```
    /// use yang_models::netconf::operations::{CopyConfig, CopyTarget};
    /// use yang_runtime::Document;
    ///
    /// let operation = CopyConfig::from_xml(
    ///     r#"<copy-config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
    ///          <target><startup/></target><source><running/></source></copy-config>"#,
    /// )?;
    /// assert_eq!(operation.target(), Some(&CopyTarget::Startup));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn target(&self) -> Option<&CopyTarget> {
        self.target.choice.as_ref()
    }
}

/// `delete-config`: erases a configuration.
///
/// ```
/// use yang_models::netconf::Request;
/// use yang_models::netconf::operations::{DeleteConfig, DeleteTarget};
/// use yang_runtime::Document;
///
/// let xml = Request::new("1", DeleteConfig::new(DeleteTarget::Startup)).to_xml()?;
/// assert!(xml.contains("<target><startup/></target></delete-config>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "delete-config", reply = output::DeleteConfig, schema = SCHEMA)]
#[non_exhaustive]
pub struct DeleteConfig {
    #[yang(container = "target")]
    target: Container<DeleteTargetNode>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

impl DeleteConfig {
    /// Erases `target`.
    ///
    /// ```
    /// use yang_models::netconf::operations::{DeleteConfig, DeleteTarget};
    /// use yang_runtime::Document;
    ///
    /// let operation = DeleteConfig::new(DeleteTarget::Url("file:///old.xml".parse()?));
    /// assert!(operation.to_xml()?.contains("<target><url>file:///old.xml</url></target>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(target: DeleteTarget) -> Self {
        Self {
            target: target.into(),
            ..Self::default()
        }
    }

    /// The configuration to erase. A strict read makes sure that there is one.
    ///
    /// ```
    /// use yang_models::netconf::operations::{DeleteConfig, DeleteTarget};
    /// use yang_runtime::Document;
    ///
    /// let operation = DeleteConfig::from_xml(
    ///     r#"<delete-config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
    ///          <target><startup/></target></delete-config>"#,
    /// )?;
    /// assert_eq!(operation.target(), Some(&DeleteTarget::Startup));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn target(&self) -> Option<&DeleteTarget> {
        self.target.choice.as_ref()
    }
}
