//! The entry point for build scripts.

mod cargo;
mod output;

use std::path::{Path, PathBuf};

use yang_schema::{Compiled, Settings, compile, with_large_stack};

pub use output::check_set_name;

use crate::emit::emit;
use crate::lower::{Options, lower};
use crate::{Diagnostic, Error};

/// Generates Rust types from YANG modules, for `yang_runtime::include_modules!`.
///
/// ```no_run
/// yang_codegen::Builder::new()
///     .search_path("yang")
///     .modules(["ietf-interfaces", "ietf-ip@2018-02-22"])
///     .features("ietf-interfaces", ["if-mib"])
///     .only("/ietf-interfaces:interfaces")
///     .generate()?;
/// # Ok::<(), yang_codegen::Error>(())
/// ```
///
/// A *schema path* names a node as RFC 7951 would, with a module name at the start and wherever
/// the module changes: `/ietf-interfaces:interfaces/interface/ietf-ip:ipv4`. It may name choices
/// and cases or leave them out. A path that names no node is an error.
#[derive(Debug, Default, Clone)]
#[must_use = "nothing is written before `generate` is called"]
pub struct Builder {
    settings: Settings,
    options: Options,
    name: Option<String>,
    out_dir: Option<PathBuf>,
    show_warnings: bool,
}

impl Builder {
    /// A builder with no modules.
    ///
    /// ```no_run
    /// yang_codegen::Builder::new().module("yang/acme-sensors.yang").generate()?;
    /// # Ok::<(), yang_codegen::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    yang_schema::schema_setters!(
        "yang_codegen::Builder",
        "let out = tempfile::tempdir()?; \
         settings.clone().out_dir(&out).generate()?; \
         let mut code = String::new(); \
         for file in std::fs::read_dir(&out)? { code += &std::fs::read_to_string(file?.path())?; } \
         Ok(code.contains(&format!(\"pub {name}:\")))"
    );

    /// Names the set, for `include_modules!("name")` in a crate that has several.
    ///
    /// [`generate`](Self::generate) fails if the name has anything but letters, digits, `-` and `_`.
    ///
    /// ```no_run
    /// let builder = yang_codegen::Builder::new().search_path("yang");
    /// builder.clone().name("router").module("acme-router").generate()?;
    /// builder.name("switch").module("acme-switch").generate()?;
    /// # Ok::<(), yang_codegen::Error>(())
    /// ```
    pub fn name(mut self, name: impl AsRef<str>) -> Self {
        self.name = Some(name.as_ref().into());
        self
    }

    /// Sets the folder to write to, which is created if need be. The default is `OUT_DIR`.
    ///
    /// ```no_run
    /// // The program then has `mod model { include!("model/yang_modules.rs"); }`.
    /// yang_codegen::Builder::new().module("yang/acme-sensors.yang").out_dir("src/model").generate()?;
    /// # Ok::<(), yang_codegen::Error>(())
    /// ```
    pub fn out_dir(mut self, folder: impl AsRef<Path>) -> Self {
        self.out_dir = Some(folder.as_ref().into());
        self
    }

    /// Puts attributes, such as `#[non_exhaustive]`, on the struct or enum of the node at `path`.
    ///
    /// [`generate`](Self::generate) fails if the text is no attribute, or the node has no struct or
    /// enum of its own.
    ///
    /// ```no_run
    /// yang_codegen::Builder::new()
    ///     .module("yang/acme-sensors.yang")
    ///     .type_attribute("/acme-sensors:sensors/sensor", "#[non_exhaustive]")
    ///     .generate()?;
    /// # Ok::<(), yang_codegen::Error>(())
    /// ```
    pub fn type_attribute(mut self, path: impl AsRef<str>, attribute: impl AsRef<str>) -> Self {
        let pair = (path.as_ref().into(), attribute.as_ref().into());
        self.options.type_attributes.push(pair);
        self
    }

    /// Puts attributes on the field of the node at `path`, or on its variant if it has no field.
    ///
    /// [`generate`](Self::generate) fails if the text is no attribute, or the node has neither.
    ///
    /// ```no_run
    /// yang_codegen::Builder::new()
    ///     .module("yang/acme-sensors.yang")
    ///     .field_attribute("/acme-sensors:sensors/sensor/name", r#"#[doc(alias = "label")]"#)
    ///     .generate()?;
    /// # Ok::<(), yang_codegen::Error>(())
    /// ```
    pub fn field_attribute(mut self, path: impl AsRef<str>, attribute: impl AsRef<str>) -> Self {
        let pair = (path.as_ref().into(), attribute.as_ref().into());
        self.options.field_attributes.push(pair);
        self
    }

    /// Uses `rust_type` for the node at `path`, in place of a generated type.
    ///
    /// It is a built-in value type or any type that derives `Yang`, written so that it resolves in
    /// every module: `crate::Celsius`, `::yang_runtime::Text`. For a list it is the entry's type.
    ///
    /// [`generate`](Self::generate) fails if the text is no Rust type, or the node is named twice.
    ///
    /// ```no_run
    /// // `Text` holds a short string without allocating.
    /// yang_codegen::Builder::new()
    ///     .module("yang/acme-sensors.yang")
    ///     .replace_type("/acme-sensors:sensors/sensor/name", "::yang_runtime::Text")
    ///     .generate()?;
    /// # Ok::<(), yang_codegen::Error>(())
    /// ```
    pub fn replace_type(mut self, path: impl AsRef<str>, rust_type: impl AsRef<str>) -> Self {
        let pair = (path.as_ref().into(), rust_type.as_ref().into());
        self.options.replacements.push(pair);
        self
    }

    /// Shows what is doubtful in the modules as warnings of Cargo.
    ///
    /// By default only `cargo build -vv` shows it, since most of it is in published modules.
    ///
    /// ```no_run
    /// yang_codegen::Builder::new().module("yang/acme-sensors.yang").show_warnings(true).generate()?;
    /// # Ok::<(), yang_codegen::Error>(())
    /// ```
    pub fn show_warnings(mut self, show: bool) -> Self {
        self.show_warnings = show;
        self
    }

    /// Compiles the modules and writes the code.
    ///
    /// Files that would not change are left alone. In a build script, Cargo is told of every file
    /// and folder that was read.
    ///
    /// ```
    /// let text = r#"module lamp { namespace "urn:lamp"; prefix l; container lamp; }"#;
    /// let folder = tempfile::tempdir()?;
    /// let builder = yang_codegen::Builder::new().sources([("lamp.yang", text)]).out_dir(&folder);
    ///
    /// builder.clone().module("lamp").generate()?;
    /// let code = std::fs::read_to_string(folder.path().join("yang_modules.lamp.rs"))?;
    /// assert!(code.contains("pub struct Lamp"));
    ///
    /// assert!(builder.module("torch").generate().is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a module is missing or faulty, a setting fits no module, or a file cannot be written.
    /// Also outside a build script, unless [`out_dir`](Self::out_dir) is set.
    pub fn generate(&self) -> Result<(), Error> {
        let compiled = compile(&self.settings)?;
        write_code(self, &compiled)?;
        if let Some(build) = cargo::Build::current() {
            build.watch(&[&*compiled.files_read, &compiled.folders_read].concat());
            build.report(&compiled.warnings, self.show_warnings);
        }
        Ok(())
    }

    fn check_rust_source(&self) -> Result<(), Error> {
        use syn::parse::Parser;
        let options = &self.options;
        for (path, text) in options
            .type_attributes
            .iter()
            .chain(&options.field_attributes)
        {
            if let Err(why) = syn::Attribute::parse_outer.parse_str(text) {
                let error =
                    Diagnostic::error(format!("{text:?} for {path} is no attribute: {why}"));
                return Err(error
                    .help("write it whole, as in `#[non_exhaustive]`")
                    .into());
            }
        }
        for (path, text) in &options.replacements {
            if let Err(why) = syn::parse_str::<syn::Type>(text) {
                return Err(Error::message(format!(
                    "{text:?} for {path} is no Rust type: {why}"
                )));
            }
        }
        Ok(())
    }
}

/// Writes the code for modules that are already compiled.
pub fn write_code(builder: &Builder, compiled: &Compiled) -> Result<(), Error> {
    let name = output::set_name(builder.name.as_deref())?;
    let out_dir = builder
        .out_dir
        .clone()
        .or_else(cargo::out_dir)
        .ok_or_else(|| {
            Diagnostic::error("there is no folder to write to, since OUT_DIR is not set")
                .help("call `generate` from a build script, or set `out_dir`")
        })?;
    builder.check_rust_source()?;
    let files = with_large_stack(|| lower(compiled, &builder.options).map(|set| emit(&set, name)))?;
    output::write(&out_dir, name, &files)
}
