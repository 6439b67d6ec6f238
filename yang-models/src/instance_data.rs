//! Typed content in the instance-data files of RFC 9195.

use std::collections::BTreeSet;

use yang_runtime::Module;
use yang_runtime::view::Value;
use yang_runtime::{AnyData, Decoded, Document, ReadOptions, Result};

use crate::RENAMES;
use crate::framed::missing;

/// `module@revision` of each module that `content` has a node or identity of.
fn modules_of(content: &impl Document) -> Vec<String> {
    let schema = content.document_type().schema();
    let known = |name: &str| schema.and_then(|schema| schema.module(name));
    let mut names = BTreeSet::new();
    for node in content.walk().without_anydata_content() {
        names.extend(node.schema().module().map(Module::name));
        if let Some(Value::Identity(identity)) = node.value() {
            names.extend(identity.module().and_then(known).map(Module::name));
        }
    }
    let with_revision = |name| match known(name).and_then(Module::revision) {
        Some(revision) => format!("{name}@{revision}"),
        None => name.to_owned(),
    };
    names.into_iter().map(with_revision).collect()
}

macro_rules! instance_data {
    ($($module:ident)::+) => {
        const _: () = {
            use $($module)::+::InstanceDataSet;
            use $($module)::+::instance_data_set::content_schema::ContentSchemaSpec;

            impl InstanceDataSet {
                /// A set that holds `content`, a `Datastore` or top-level container of any set. Its
                /// `content-schema` lists the modules that the content uses.
                ///
                /// # Errors
                ///
                /// If a module's name starts with `xml`, which RFC 9195 does not allow.
                ///
                /// # Example
                ///
                /// ```
                /// use yang_models::ietf_yang_instance_data::InstanceDataSet;
                /// use yang_runtime::Document;
                ///
                /// # let mut data = yang_doc_setup::interfaces();
                /// // `data` is a `Datastore` with the interfaces eth0 and eth1.
                /// let file = InstanceDataSet::with_content("factory-default", data)?;
                /// assert!(file.to_json()?.contains(r#""module":["ietf-interfaces@2018-02-20"]"#));
                /// # Ok::<(), Box<dyn std::error::Error>>(())
                /// ```
                pub fn with_content(name: impl Into<String>, content: impl Document) -> Result<Self> {
                    let modules = modules_of(&content).into_iter().map(|module| module.parse());
                    let modules = modules.collect::<Result<Vec<_>>>()?;
                    let mut set = Self {
                        name: Some(name.into()),
                        content_data: Some(AnyData::new(content)),
                        ..Self::default()
                    };
                    if !modules.is_empty() {
                        set.content_schema.content_schema_spec =
                            Some(ContentSchemaSpec::SimplifiedInline(modules));
                    }
                    Ok(set)
                }

                /// The content as a `T`. A lenient read applies [`RENAMES`].
                ///
                /// # Errors
                ///
                /// If there is no content, or it is no `T`.
                ///
                /// # Example
                ///
                /// ```
                /// use yang_models::Datastore;
                /// use yang_models::ietf_yang_instance_data::InstanceDataSet;
                /// use yang_runtime::{Document, ReadOptions};
                ///
                /// let file = InstanceDataSet::from_json(
                ///     r#"{"ietf-yang-instance-data:instance-data-set": {"name": "lab", "content-data":
                ///         {"ietf-interfaces:interfaces": {"interface": [{"name": "eth0"}]}}}}"#,
                /// )?;
                /// let data: Datastore = file.content(&ReadOptions::strict())?.value;
                /// assert!(data.interfaces.interface.contains_key("eth0"));
                /// # Ok::<(), Box<dyn std::error::Error>>(())
                /// ```
                pub fn content<T: Document>(&self, options: &ReadOptions) -> Result<Decoded<T>> {
                    let content = self.content_data.as_ref();
                    let content = content.ok_or_else(|| missing("content-data"))?;
                    content.decode_with(&options.clone().renames(RENAMES))
                }
            }
        };
    };
}

instance_data!(crate::ietf_yang_instance_data);
#[cfg(feature = "v2026")]
instance_data!(crate::v2026::ietf_yang_instance_data);
