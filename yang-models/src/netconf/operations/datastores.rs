//! The `source` and `target` of each operation. They differ in what they allow.

use yang_runtime::{AnyData, Extra, Yang};

use crate::ietf_datastores::Datastore;
use crate::ietf_inet_types::Uri;
use crate::netconf::modules::{NETCONF, NMDA};

/// Declares a choice with these cases, and the container around it.
macro_rules! choice {
    (@$(#[$doc:meta])* $name:ident $container:ident $choice:literal [$($done:tt)*]) => {
        $(#[$doc])*
        #[derive(Clone, Yang)]
        #[yang(choice, module = NETCONF)]
        #[non_exhaustive]
        pub enum $name { $($done)* }

        #[derive(Clone, Yang)]
        #[yang(module = NETCONF)]
        pub(super) struct $container {
            #[yang(choice = $choice, mandatory)]
            pub(super) choice: Option<$name>,
            extra: Extra,
        }

        impl From<$name> for yang_runtime::Container<$container> {
            fn from(choice: $name) -> Self {
                $container { choice: Some(choice), extra: Extra::default() }.into()
            }
        }
    };
    (@$(#[$doc:meta])* $name:ident $container:ident $choice:literal [$($done:tt)*] $($case:ident)+) => {
        choice!(#[$(#[$doc])* $name $container $choice] [$($done)*] $($case)+);
    };
    (#[$($head:tt)*] [$($done:tt)*] candidate $($rest:ident)*) => {
        choice!(@$($head)* [$($done)*
            /// The candidate configuration, which needs `:candidate`.
            #[yang(case = "candidate", leaf = "candidate", empty)] Candidate,
        ] $($rest)*);
    };
    (#[$($head:tt)*] [$($done:tt)*] running $($rest:ident)*) => {
        choice!(@$($head)* [$($done)*
            /// The running configuration.
            #[yang(case = "running", leaf = "running", empty)] Running,
        ] $($rest)*);
    };
    (#[$($head:tt)*] [$($done:tt)*] startup $($rest:ident)*) => {
        choice!(@$($head)* [$($done)*
            /// The startup configuration, which needs `:startup`.
            #[yang(case = "startup", leaf = "startup", empty)] Startup,
        ] $($rest)*);
    };
    (#[$($head:tt)*] [$($done:tt)*] url $($rest:ident)*) => {
        choice!(@$($head)* [$($done)*
            /// A file at this address, which needs `:url`.
            #[yang(case = "url", leaf = "url")] Url(Uri),
        ] $($rest)*);
    };
    (#[$($head:tt)*] [$($done:tt)*] config $($rest:ident)*) => {
        choice!(@$($head)* [$($done)*
            /// A whole configuration in the request itself.
            #[yang(case = "config", anyxml = "config")] Config(AnyData),
        ] $($rest)*);
    };
    (#[$($head:tt)*] [$($done:tt)*] datastore $($rest:ident)*) => {
        choice!(@$($head)* [$($done)*
            /// A datastore by its identity (RFC 8526).
            #[yang(case = "datastore", case_module = NMDA, leaf = "datastore", module = NMDA)]
            Datastore(Datastore),
        ] $($rest)*);
    };
}

choice!(@
    /// What `get-config` reads.
    ///
    /// ```
    /// use yang_models::netconf::operations::{GetConfig, Source};
    /// use yang_runtime::Document;
    ///
    /// let operation = GetConfig::new(Source::Startup);
    /// assert!(operation.to_xml()?.contains("<source><startup/></source>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    Source SourceNode "config-source" [] candidate running startup
);
choice!(@
    /// What `edit-config` changes.
    ///
    /// ```
    /// use yang_models::netconf::operations::{EditConfig, EditTarget};
    /// use yang_runtime::Document;
    ///
    /// # let edit = yang_doc_setup::edit();
    /// // `edit` is a `ConfigEdit`.
    /// let operation = EditConfig::new(EditTarget::Candidate, &edit)?;
    /// assert!(operation.to_xml()?.contains("<target><candidate/></target>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    EditTarget EditTargetNode "config-target" [] candidate running
);
choice!(@
    /// What `copy-config` reads.
    ///
    /// ```
    /// use yang_models::netconf::operations::{CopyConfig, CopySource, CopyTarget};
    /// use yang_runtime::Document;
    ///
    /// let operation = CopyConfig::new(CopySource::Startup, CopyTarget::Candidate);
    /// assert!(operation.to_xml()?.contains("<source><startup/></source>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    CopySource CopySourceNode "config-source" [] candidate running startup url config
);
choice!(@
    /// What `copy-config` overwrites.
    ///
    /// ```
    /// use yang_models::netconf::operations::{CopyConfig, CopySource, CopyTarget};
    /// use yang_runtime::Document;
    ///
    /// let backup = CopyTarget::Url("file:///backup.xml".parse()?);
    /// let operation = CopyConfig::new(CopySource::Running, backup);
    /// assert!(operation.to_xml()?.contains("<target><url>file:///backup.xml</url></target>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    CopyTarget CopyTargetNode "config-target" [] candidate running startup url
);
choice!(@
    /// What `delete-config` erases.
    ///
    /// ```
    /// use yang_models::netconf::operations::{DeleteConfig, DeleteTarget};
    /// use yang_runtime::Document;
    ///
    /// let operation = DeleteConfig::new(DeleteTarget::Startup);
    /// assert!(operation.to_xml()?.contains("<target><startup/></target>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    DeleteTarget DeleteTargetNode "config-target" [] startup url
);
choice!(@
    /// What `lock` and `unlock` are about.
    ///
    /// ```
    /// use yang_models::netconf::operations::{Lock, LockTarget};
    /// use yang_runtime::Document;
    ///
    /// let operation = Lock::new(LockTarget::Candidate);
    /// assert!(operation.to_xml()?.contains("<target><candidate/></target>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    LockTarget LockTargetNode "config-target" [] candidate running startup datastore
);
choice!(@
    /// What `validate` checks.
    ///
    /// ```
    /// use yang_models::netconf::operations::{Validate, ValidateSource};
    /// use yang_runtime::Document;
    ///
    /// let operation = Validate::new(ValidateSource::Candidate);
    /// assert!(operation.to_xml()?.contains("<source><candidate/></source>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ValidateSource ValidateSourceNode "config-source" [] candidate running startup url config datastore
);
