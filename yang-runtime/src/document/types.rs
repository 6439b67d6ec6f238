//! A document type as a value, for code that serves generated and loaded schemas alike.

use super::{Document, SchemaSource};
use crate::model::schema::{DocumentKind, Link, Provide, RootTable};
use crate::{DocumentType, Error, ErrorKind, ReadOptions, Result, Schema};

impl DocumentType {
    /// Stands for `T`. All loaded schemas share their Rust types, so for one of those use
    /// [`new`](Self::new), [`Document::document_type`] or [`resolve`](Self::resolve).
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::DocumentType;
    ///
    /// const RACK: DocumentType = DocumentType::of::<Rack>();
    /// assert_eq!(RACK.empty::<Rack>()?, Rack::default());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn of<T: Document>() -> Self {
        Self(Link::Derived(T::describe_root))
    }

    /// The type of a document, or that of the datastore of a `&Schema`.
    ///
    /// ```
    /// use acme::{Datastore, SCHEMA};
    /// use yang_runtime::DocumentType;
    ///
    /// let ty = DocumentType::new(&SCHEMA)?;
    /// assert_eq!(ty.empty::<Datastore>()?, Datastore::default());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the schema has no datastore, or `source` is for a loaded schema and does not say which.
    pub fn new(source: impl SchemaSource) -> Result<Self> {
        source.into_root_table().map(Self::of_table)
    }

    /// The set that it belongs to.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::DocumentType;
    ///
    /// let schema = DocumentType::of::<Rack>().schema().unwrap();
    /// assert_eq!(schema.modules()[0].name(), "acme");
    /// ```
    pub fn schema(self) -> Option<&'static Schema> {
        self.root().schema
    }

    /// The type that a read with `options` gives: this one, or where that is for any loaded schema,
    /// the one in the schema of `options`.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, ReadOptions};
    ///
    /// // A generated type is the same with any options.
    /// let ty = DocumentType::of::<Rack>().resolve(&ReadOptions::strict())?;
    /// assert!(ty.empty::<Rack>().is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it needs a loaded schema, and `options` has none.
    pub fn resolve(self, options: &ReadOptions) -> Result<Self> {
        let root = self.root();
        match root.is_placeholder() {
            true => root
                .among(&options.further.scope(None)?.schemas)
                .map(Self::of_table),
            false => Ok(self),
        }
    }

    /// A datastore or container of this type with nothing in it.
    ///
    /// ```
    /// use acme::{Datastore, Rack};
    /// use yang_runtime::Document;
    ///
    /// let ty = acme::rack().document_type();
    /// assert_eq!(ty.empty::<Rack>()?, Rack::default());
    /// assert!(ty.empty::<Datastore>().is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `T` is not the Rust type of such documents.
    pub fn empty<T: Document>(self) -> Result<T> {
        let (root, mut document) = (self.root().among(&[])?, T::blank_root());
        if !std::ptr::eq(T::describe_root().among(root.schema.as_slice())?, root) {
            let reason = format!("{} is not this document type", std::any::type_name::<T>());
            return Err(Error::new(ErrorKind::Shape, reason));
        }
        document.adopt(root);
        Ok(document)
    }

    pub(super) fn of_table(root: &'static RootTable) -> Self {
        Self(Link::Loaded(root))
    }
}

impl Provide<RootTable> for RootTable {
    fn provide(&'static self) -> &'static RootTable {
        self
    }
}

impl Schema {
    /// The types that hold the set's notifications.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::Locator;
    ///
    /// let ty = SCHEMA.notification_types().next().unwrap();
    /// assert!(Locator::new(ty, &"/acme:overheated/fan".parse()?).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn notification_types(&self) -> impl Iterator<Item = DocumentType> {
        let messages = self.messages.iter().copied();
        messages.filter(|ty| ty.root().kind() == Some(DocumentKind::Notification))
    }
}
