//! The operations that lock, check and commit a configuration.

use yang_runtime::{Container, Extra, Yang};

use super::datastores::{LockTarget, LockTargetNode, ValidateSource, ValidateSourceNode};
use super::output;
use super::schema::SCHEMA;
use crate::netconf::modules::NETCONF;

macro_rules! locking {
    ($($name:ident $operation:literal $doc:literal)+) => {$(
        #[doc = concat!("`", $operation, "`: ", $doc)]
        ///
        /// ```
        #[doc = concat!("use yang_models::netconf::operations::{LockTarget, ", stringify!($name), "};")]
        ///
        /// # let mut client = yang_doc_setup::netconf::client();
        /// // `client` is connected to a device.
        #[doc = concat!("assert!(client.call(", stringify!($name), "::new(LockTarget::Candidate)).is_ok());")]
        /// ```
        #[derive(Clone, Yang)]
        #[yang(module = NETCONF, input = $operation, reply = output::$name, schema = SCHEMA)]
        #[non_exhaustive]
        pub struct $name {
            #[yang(container = "target")]
            target: Container<LockTargetNode>,
            /// Attributes, and what a lenient read could not type.
            pub extra: Extra,
        }

        impl $name {
            /// The operation on `target`.
            ///
            /// ```
            #[doc = concat!("use yang_models::netconf::operations::{LockTarget, ", stringify!($name), "};")]
            /// use yang_runtime::Document;
            ///
            #[doc = concat!("let xml = ", stringify!($name), "::new(LockTarget::Running).to_xml()?;")]
            /// assert!(xml.contains("<target><running/></target>"));
            /// # Ok::<(), Box<dyn std::error::Error>>(())
            /// ```
            pub fn new(target: LockTarget) -> Self {
                Self { target: target.into(), ..Self::default() }
            }

            /// The datastore. A strict read makes sure that there is one.
            ///
            /// ```
            #[doc = concat!("use yang_models::netconf::operations::{LockTarget, ", stringify!($name), "};")]
            ///
            #[doc = concat!("let operation = ", stringify!($name), "::new(LockTarget::Startup);")]
            /// assert_eq!(operation.target(), Some(&LockTarget::Startup));
            /// ```
            pub fn target(&self) -> Option<&LockTarget> {
                self.target.choice.as_ref()
            }
        }
    )+};
}

locking! {
    Lock "lock" "keeps all other sessions from changing a datastore."
    Unlock "unlock" "gives up a lock of this session."
}

/// `validate`: checks a configuration. It needs `:validate`.
///
/// ```
/// use yang_models::netconf::Request;
/// use yang_models::netconf::operations::{Validate, ValidateSource};
/// use yang_runtime::Document;
///
/// let xml = Request::new("1", Validate::new(ValidateSource::Candidate)).to_xml()?;
/// assert!(xml.contains("<source><candidate/></source></validate>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "validate", reply = output::Validate, schema = SCHEMA)]
#[non_exhaustive]
pub struct Validate {
    #[yang(container = "source")]
    source: Container<ValidateSourceNode>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

impl Validate {
    /// Checks `source`.
    ///
    /// ```
    /// use yang_models::netconf::operations::{Validate, ValidateSource};
    /// use yang_runtime::{AnyData, Document};
    ///
    /// # let mut data = yang_doc_setup::interfaces();
    /// // `data` is a `Datastore` with the interfaces eth0 and eth1.
    /// let operation = Validate::new(ValidateSource::Config(AnyData::new(data)));
    /// assert!(operation.to_xml()?.contains("<source><config><interfaces"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(source: ValidateSource) -> Self {
        Self {
            source: source.into(),
            ..Self::default()
        }
    }

    /// The configuration to check. A strict read makes sure that there is one.
    ///
    /// ```
    /// use yang_models::netconf::operations::{Validate, ValidateSource};
    /// use yang_runtime::Document;
    ///
    /// let operation = Validate::from_xml(
    ///     r#"<validate xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
    ///          <source><candidate/></source></validate>"#,
    /// )?;
    /// assert_eq!(operation.source(), Some(&ValidateSource::Candidate));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn source(&self) -> Option<&ValidateSource> {
        self.source.choice.as_ref()
    }
}

/// `commit`: makes the candidate the running configuration. Its parameters need
/// `:confirmed-commit`.
///
/// ```
/// use yang_models::netconf::operations::Commit;
/// use yang_runtime::Document;
///
/// // The device goes back to the old configuration unless a second commit follows in a minute.
/// let mut commit = Commit::default();
/// (commit.confirmed, commit.confirm_timeout) = (true, Some(60));
/// assert!(commit.to_xml()?.contains("<confirmed/><confirm-timeout>60</confirm-timeout>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "commit", reply = output::Commit, schema = SCHEMA)]
#[non_exhaustive]
pub struct Commit {
    /// The server undoes this commit unless another follows in time.
    #[yang(leaf = "confirmed", empty)]
    pub confirmed: bool,
    /// How many seconds it waits for that.
    #[yang(leaf = "confirm-timeout", range = "1..4294967295", default = "600")]
    pub confirm_timeout: Option<u32>,
    /// A token by which any session can confirm or cancel this commit, also after this one ends.
    #[yang(leaf = "persist")]
    pub persist: Option<String>,
    /// The token of the commit that this one confirms.
    #[yang(leaf = "persist-id")]
    pub persist_id: Option<String>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

/// `cancel-commit`: undoes a commit that is not confirmed yet.
///
/// ```
/// use yang_models::netconf::operations::CancelCommit;
/// use yang_runtime::Document;
///
/// let mut cancel = CancelCommit::default();
/// cancel.persist_id = Some("change-17".into());
/// assert!(cancel.to_xml()?.contains("<persist-id>change-17</persist-id>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "cancel-commit", reply = output::CancelCommit, schema = SCHEMA)]
#[non_exhaustive]
pub struct CancelCommit {
    /// The token of that commit, if it has one.
    #[yang(leaf = "persist-id")]
    pub persist_id: Option<String>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

/// `discard-changes`: resets the candidate to the running configuration.
///
/// ```
/// use yang_models::Datastore;
/// use yang_models::netconf::operations::{DiscardChanges, EditTarget, Source};
///
/// # let mut client = yang_doc_setup::netconf::client();
/// // `client` is connected to a device with the interfaces eth0 and eth1.
/// # let edit = yang_doc_setup::edit();
/// // `edit` is a `ConfigEdit` that deletes the interface eth1.
/// client.edit_config(EditTarget::Candidate, &edit)?;
/// client.call(DiscardChanges::default())?;
/// let candidate: Datastore = client.get_config(Source::Candidate, None)?;
/// assert!(candidate.interfaces.interface.contains_key("eth1"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "discard-changes", reply = output::DiscardChanges, schema = SCHEMA)]
#[non_exhaustive]
pub struct DiscardChanges {
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}
