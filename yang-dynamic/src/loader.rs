//! The settings of a load, and the schemas that were loaded.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use yang_runtime::Schema;
use yang_schema::{Diagnostic, Error, Settings, compile};

use crate::tables;

/// Compiles modules to a schema at run time. Its settings are those of `yang_codegen::Builder`.
///
/// A schema stays for the life of the process, and any thread may use it. Loading the same modules
/// with the same settings again gives the same schema and takes no more memory, wherever the files
/// are. Several schemas can be loaded side by side, two revisions of one module too.
///
/// ```no_run
/// let schema = yang_dynamic::Loader::new()
///     .search_path("yang")
///     .module("openconfig-interfaces")
///     .load()?;
/// # Ok::<(), yang_dynamic::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    settings: Settings,
}

/// For this project's programs, which share the flags that fill the settings.
#[doc(hidden)]
impl From<Settings> for Loader {
    fn from(settings: Settings) -> Self {
        Self { settings }
    }
}

impl Loader {
    /// A loader without modules.
    ///
    /// ```
    /// use yang_dynamic::Loader;
    ///
    /// let loader = Loader::new().sources(yang_modules::BASE);
    /// let schema = loader.module("ietf-ip").load()?;
    /// assert!(schema.module("ietf-interfaces").is_some()); // ietf-ip imports it
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    yang_schema::schema_setters!(
        "yang_dynamic::Loader",
        "Ok(settings.load()?.datastore()\
            .is_some_and(|top| top.children().any(|node| node.name() == name)))"
    );

    /// Compiles the modules.
    ///
    /// # Errors
    ///
    /// If a module cannot be found or is faulty, or a setting names what is not there.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_dynamic::Loader;
    ///
    /// let loader = Loader::new().sources(yang_modules::BASE);
    /// let schema = loader.clone().module("ietf-interfaces").load()?;
    /// assert_eq!(schema.module("ietf-interfaces").unwrap().revision(), Some("2018-02-20"));
    ///
    /// assert!(loader.module("acme").load().is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn load(&self) -> Result<&'static Schema, Error> {
        Ok(self.load_with_warnings()?.0)
    }

    /// Like [`load`](Self::load), and also gives what is doubtful in the modules.
    ///
    /// # Errors
    ///
    /// As for [`load`](Self::load).
    ///
    /// # Example
    ///
    /// ```
    /// use yang_dynamic::Loader;
    ///
    /// let text = r#"module lamp { namespace "urn:lamp"; prefix l;
    ///     import acme-types { prefix a; } leaf watts { type uint8; } }"#;
    /// let loader = Loader::new().sources([("lamp.yang", text)]).module("lamp");
    /// let (schema, warnings) = loader.lenient_modules(true).load_with_warnings()?;
    /// assert!(schema.module("lamp").is_some());
    /// assert!(warnings[0].message().contains("acme-types"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn load_with_warnings(&self) -> Result<(&'static Schema, Vec<Diagnostic>), Error> {
        static LOADED: Mutex<BTreeMap<u64, &Schema>> = Mutex::new(BTreeMap::new());
        let mut compiled = compile(&self.settings)?;
        let warnings = std::mem::take(&mut compiled.warnings);
        let fingerprint = compiled.fingerprint(&self.settings);
        let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
        let schema = loaded
            .entry(fingerprint)
            .or_insert_with(|| tables::schema(compiled));
        Ok((schema, warnings))
    }
}
