//! Where a call that has no document to read into takes its schema from.

use super::Document;
use crate::model::schema::RootTable;
use crate::{DocumentType, Error, ErrorKind, Result, Schema};

/// What tells [`ConfigEdit`](crate::ConfigEdit) and [`Resource`](crate::Resource) which nodes there
/// are: a `&Schema`, which stands for its datastore, a reference to any [`Document`], or a
/// [`DocumentType`].
///
/// ```
/// use acme::{Datastore, SCHEMA};
/// use yang_runtime::ConfigEdit;
///
/// let xml = r#"<rack xmlns="urn:acme"><name>r2</name></rack>"#;
/// let by_schema = ConfigEdit::from_xml(&SCHEMA, xml)?;
/// let by_document = ConfigEdit::from_xml(&Datastore::default(), xml)?;
/// assert_eq!(by_schema.to_xml()?, by_document.to_xml()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait SchemaSource {
    #[doc(hidden)]
    fn into_root_table(self) -> Result<&'static RootTable>;
}

impl SchemaSource for &Schema {
    fn into_root_table(self) -> Result<&'static RootTable> {
        let no_data = || Error::new(ErrorKind::UnknownNode, "the schema has no datastore");
        self.datastore.ok_or_else(no_data)?.into_root_table()
    }
}

impl SchemaSource for DocumentType {
    fn into_root_table(self) -> Result<&'static RootTable> {
        self.root().among(&[])
    }
}

impl<T: Document> SchemaSource for &T {
    fn into_root_table(self) -> Result<&'static RootTable> {
        self.root_table().among(&[])
    }
}
