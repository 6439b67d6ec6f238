//! Loaded schemas, devices' lists of modules, and the further bundled sets.
//!
//! Add to this file; do not edit what is there.

use std::borrow::Borrow;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use yang_codegen::{Builder, Diagnostic, Error};
use yang_dynamic::{Datastore, Loader, Notification, Output, Rpc, Seed, Structure};
use yang_modules::{TELEMETRY, TELEMETRY_MODULES, TRANSPORTS, TRANSPORTS_MODULES};
use yang_runtime::{Document, Operation, Path, Result, Schema};

signatures! {
    Builder::lenient_modules => fn(Builder, bool) -> Builder;
    TRANSPORTS => &[(&str, &str)];
    TRANSPORTS_MODULES => &[&str];
    TELEMETRY => &[(&str, &str)];
    TELEMETRY_MODULES => &[&str];
    Datastore::new => fn(&'static Schema) -> Result<Datastore>;
    Notification::new => fn(&'static Schema, &Path) -> Result<Notification>;
    Output::new => fn(&'static Schema, &Path) -> Result<Output>;
    Rpc::new => fn(&'static Schema, &Path) -> Result<Rpc>;
    Structure::new => fn(&'static Schema, &Path) -> Result<Structure>;
    Loader::new => fn() -> Loader;
    Loader::pattern_anchors => fn(Loader, bool) -> Loader;
    Loader::lenient_modules => fn(Loader, bool) -> Loader;
    Loader::load => fn(&Loader) -> std::result::Result<&'static Schema, Error>;
    Loader::load_with_warnings
        => fn(&Loader) -> std::result::Result<(&'static Schema, Vec<Diagnostic>), Error>;
}

calls! {
    Builder::yang_library => fn[](this: Builder, file: impl AsRef<std::path::Path>) -> Builder;
    Loader::search_path => fn[](this: Loader, folder: impl AsRef<std::path::Path>) -> Loader;
    Loader::sources::<N, T>
        => fn[N: AsRef<str>, T: AsRef<str>](this: Loader,
            sources: impl IntoIterator<Item = impl Borrow<(N, T)>>) -> Loader;
    Loader::module => fn[](this: Loader, module: impl AsRef<std::path::Path>) -> Loader;
    Loader::modules
        => fn[](this: Loader, modules: impl IntoIterator<Item = impl AsRef<std::path::Path>>)
            -> Loader;
    Loader::yang_library => fn[](this: Loader, file: impl AsRef<std::path::Path>) -> Loader;
    Loader::features
        => fn[](this: Loader, module: impl AsRef<str>,
            features: impl IntoIterator<Item = impl AsRef<str>>) -> Loader;
    Loader::no_features => fn[](this: Loader, module: impl AsRef<str>) -> Loader;
    Loader::sid_file => fn[](this: Loader, file: impl AsRef<std::path::Path>) -> Loader;
    Loader::only => fn[](this: Loader, path: impl AsRef<str>) -> Loader;
    <Seed<T>>::new => fn[T: Document](schema: &'static Schema) -> Seed<T>;
}

resolves!(yang_codegen::Diagnostic);
resolves!(yang_codegen::Error);
resolves!(yang_codegen::Location);
resolves!(yang_dynamic::Diagnostic);
resolves!(yang_dynamic::Error);
resolves!(yang_dynamic::Location);
implements!(Datastore: Send + Sync + Clone + Document + Eq + Debug + serde::Serialize);
implements!(Notification: Send + Sync + Clone + Document + Eq + Debug + serde::Serialize);
implements!(Output: Send + Sync + Clone + Document + Eq + Debug + serde::Serialize);
implements!(Rpc: Send + Sync + Clone + Document + Eq + Debug + serde::Serialize);
implements!(Rpc: Operation<Output = Output>);
implements!(Structure: Send + Sync + Clone + Document + Eq + Debug + serde::Serialize);
implements!(Loader: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default);
generic_implements!([T] Seed<T>: Send + Sync + Copy + Debug);
generic_implements!(['de, T: Document] Seed<T>: serde::de::DeserializeSeed<'de, Value = T>);
