//! Detecting a document's kind, mounts, and further parts of errors, options and schemas.
//!
//! Add to this file; do not edit what is there.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use yang_models::detect::{Detected, Kind, ModuleId, Wrapper};
use yang_runtime::view::{Node, SchemaNode, Walk};
use yang_runtime::{
    Annotation, AnyData, Decoded, Defaults, Document, DocumentType, EditOperation, Encoding, Error,
    ErrorKind, LeafValue, Module, Name, Outline, Path, ReadOptions, Result, Schema, SchemaSource,
    Warning, WarningKind, XPath,
};

signatures! {
    ReadOptions::locate => fn(&ReadOptions, &Error, &[u8]) -> Error;
    ReadOptions::first_schema => fn(ReadOptions, &'static Schema) -> ReadOptions;
    ReadOptions::mount => fn(ReadOptions, &str, &str, &'static Schema) -> ReadOptions;
    Outline::read => fn(&[u8], &ReadOptions) -> Result<Outline>;
    Outline::name => fn(&Outline) -> &Name;
    Outline::children => fn(&Outline) -> &[Outline];
    Error::with_tag => fn(Error, &'static str) -> Error;
    Error::in_change => fn(Error, usize, Option<&str>) -> Error;
    Error::under => fn(Error, &str) -> Error;
    Error::in_set => fn(Error, Option<&'static Schema>) -> Error;
    Error::at_place_of => fn(Error, &Error) -> Error;
    Error::schema => fn(&Error) -> Option<&'static Schema>;
    Error::all => fn(Vec<Error>) -> Result<()>;
    DocumentType::schema => fn(DocumentType) -> Option<&'static Schema>;
    DocumentType::resolve => fn(DocumentType, &ReadOptions) -> Result<DocumentType>;
    Schema::datastore => fn(&'static Schema) -> Option<SchemaNode>;
    Annotation::with_prefix => fn(Annotation, &str, &str) -> Annotation;
    Annotation::operation => fn(EditOperation) -> Annotation;
    AnyData::view => fn(&AnyData) -> Option<Node<'_>>;
    Encoding::text_of => fn(Encoding, &[u8]) -> Result<Cow<'_, str>>;
    XPath::to_path => fn(&XPath) -> Option<Path>;
    Warning::as_error => fn(&Warning) -> &Error;
    Warning::new => fn(WarningKind, &Error) -> Warning;
    ModuleId::Name => fn(String) -> ModuleId;
    ModuleId::Namespace => fn(String) -> ModuleId;
    Detected::read => fn(&[u8], &ReadOptions) -> Result<Detected>;
    Detected::kind => fn(&Detected) -> Kind;
    Detected::kind_in => fn(&Detected, &'static Schema) -> Kind;
    Detected::wrapper => fn(&Detected) -> Wrapper;
    Detected::content => fn(&Detected) -> Vec<&Outline>;
    Detected::modules => fn(&Detected) -> Vec<ModuleId>;
    Detected::mentioned_modules => fn(&Detected) -> Vec<ModuleId>;
}

calls! {
    Defaults::applied_to::<T> => fn[T: Document](this: Defaults, document: &T) -> Result<T>;
    ReadOptions::check::<T>
        => fn[T](this: &ReadOptions, bytes: &[u8], read: impl Fn(&[u8], &ReadOptions)
            -> Result<Decoded<T>>, validate: impl Fn(&T) -> Result<()>) -> Result<Decoded<T>>;
    Outline::mentions => fn[](this: &Outline) -> impl Iterator<Item = &Name>;
    <This as Document>::deserialize_with::<D>
        => fn['de, This: Document, D: serde::Deserializer<'de>](deserializer: D,
            options: &ReadOptions) -> Result<Decoded<This>, D::Error>;
    <This as Document>::validate_values => fn[This: Document](this: &This) -> Result<()>;
    <This as Document>::document_type => fn[This: Document](this: &This) -> DocumentType;
    <This as Document>::view => fn[This: Document](this: &This) -> Node<'_>;
    <This as Document>::walk => fn[This: Document](this: &This) -> Walk<'_>;
    <This as Document>::mount_at
        => fn[This: Document](this: &mut This, path: &Path, schema: &'static Schema) -> Result<()>;
    <This as Document>::remove_state => fn[This: Document](this: &mut This);
    Error::new => fn[](kind: ErrorKind, reason: impl Into<String>) -> Error;
    DocumentType::new => fn[](source: impl SchemaSource) -> Result<DocumentType>;
    DocumentType::empty::<T> => fn[T: Document](this: DocumentType) -> Result<T>;
    Schema::notification_types => fn[](this: &Schema) -> impl Iterator<Item = DocumentType>;
    Schema::messages => fn[](this: &'static Schema) -> impl Iterator<Item = (Path, SchemaNode)>;
    Annotation::unqualified => fn[](name: &str, value: impl LeafValue) -> Annotation;
    <Decoded<T>>::new => fn[T](value: T, warnings: Vec<Warning>) -> Decoded<T>;
}

const_calls! {
    Module::with_schema => fn[](this: Module, schema: fn() -> &'static Schema) -> Module;
}

variants!(WarningKind: HostBits);
variants!(Kind: Data Notification Rpc Reply Errors Patch PatchStatus InstanceData Structure Hello);
variants!(Wrapper: None Header NetconfData NetconfConfig NetconfRpc NetconfReply RestconfData);
variants!(Wrapper: RestconfOperation);
implements!(Outline: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Default + Debug);
implements!(DocumentType: SchemaSource);
implements!(Kind: Send + Sync + UnwindSafe + RefUnwindSafe + Copy + Debug + Eq + Hash);
implements!(Wrapper: Send + Sync + UnwindSafe + RefUnwindSafe + Copy + Debug + Eq + Hash);
implements!(ModuleId: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Eq + Ord + Hash);
implements!(ModuleId: Display);
implements!(Detected: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug);
