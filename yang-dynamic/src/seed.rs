//! Reading through serde.

use std::fmt;
use std::marker::PhantomData;

use yang_runtime::__private::deserialize_document_in;
use yang_runtime::__private::serde::de::{DeserializeSeed, Deserializer};
use yang_runtime::{Document, Schema};

/// Reads a `T` of a loaded schema through serde, whose `Deserialize` has no place for a schema.
///
/// ```
/// # let text = r#"module lamp { namespace "urn:lamp"; prefix l; leaf watts { type uint8; } }"#;
/// # let schema = yang_dynamic::Loader::new().sources([("lamp.yang", text)]).module("lamp").load()?;
/// # use yang_runtime::__private::serde;
/// use serde::de::DeserializeSeed;
/// use yang_dynamic::{Datastore, Seed};
///
/// let json = serde_json::json!({"lamp:watts": 40});
/// let data = Seed::<Datastore>::new(schema).deserialize(&json)?;
/// assert_eq!(serde_json::to_value(&data)?, json);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Seed<T> {
    schema: &'static Schema,
    document: PhantomData<fn() -> T>,
}

impl<T: Document> Seed<T> {
    /// A seed that reads the documents of `schema`.
    ///
    /// ```
    /// use serde::de::DeserializeSeed;
    /// use yang_dynamic::{Datastore, Loader, Seed};
    ///
    /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
    ///     leaf watts { type uint8; } }"#;
    /// let schema = Loader::new().sources([("lamp.yang", text)]).module("lamp").load()?;
    ///
    /// # use yang_runtime::__private::serde;
    /// let seed = Seed::<Datastore>::new(schema);
    /// assert!(seed.deserialize(serde_json::json!({"lamp:watts": 40})).is_ok());
    /// assert!(seed.deserialize(serde_json::json!({"lamp:watts": 400})).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(schema: &'static Schema) -> Self {
        let document = PhantomData;
        Self { schema, document }
    }
}

impl<'de, T: Document> DeserializeSeed<'de> for Seed<T> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        deserialize_document_in(Some(self.schema), deserializer)
    }
}

impl<T> Clone for Seed<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Seed<T> {}

impl<T> fmt::Debug for Seed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Seed").field(&self.schema).finish()
    }
}
