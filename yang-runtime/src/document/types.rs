//! A document type as a value, for code that serves generated and loaded schemas alike.

use super::{Document, SchemaSource};
use crate::model::schema::{DocumentKind, Link, Provide, RootTable};
use crate::{DocumentType, Error, ErrorKind, ReadOptions, Result, Schema};

impl DocumentType {
    /// Stands for `T`. The types of a loaded schema say nothing by themselves, so for those use
    /// [`new`](Self::new), [`Document::document_type`] or [`resolve`](Self::resolve).
    pub const fn of<T: Document>() -> Self {
        Self(Link::Derived(T::describe_root))
    }

    /// The type of a document, or that of the datastore of a `&Schema`.
    ///
    /// # Errors
    ///
    /// If the schema has no datastore, or `source` is for a loaded schema and does not say which.
    pub fn new(source: impl SchemaSource) -> Result<Self> {
        source.into_root_table().map(Self::of_table)
    }

    /// The set that it belongs to.
    pub fn schema(self) -> Option<&'static Schema> {
        self.root().schema
    }

    /// The type that a read with `options` gives: this one, or where that is for any loaded schema,
    /// the one in the schema of `options`.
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
    pub fn notification_types(&self) -> impl Iterator<Item = DocumentType> {
        let messages = self.messages.iter().copied();
        messages.filter(|ty| ty.root().kind() == Some(DocumentKind::Notification))
    }
}
