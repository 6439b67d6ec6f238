//! Edits, resources, locators and the reach of filters.
//!
//! Add to this file; do not edit what is there.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use yang_runtime::view::{Node, SchemaNode};
use yang_runtime::{
    AnyData, Change, Changes, ConfigEdit, Decoded, DefaultOperation, Document, DocumentType,
    EditOperation, Error, Filter, Grain, Locator, Module, NodeKind, NodeValue, Path, PathStep,
    Reach, ReadOptions, Resource, Result, Schema, SchemaSource, Struct, WriteOptions, XPath,
};

signatures! {
    ConfigEdit::push => fn(&mut ConfigEdit, &Change) -> Result<()>;
    ConfigEdit::with_default_operation => fn(ConfigEdit, DefaultOperation) -> ConfigEdit;
    ConfigEdit::default_operation => fn(&ConfigEdit) -> DefaultOperation;
    ConfigEdit::is_empty => fn(&ConfigEdit) -> bool;
    ConfigEdit::to_xml => fn(&ConfigEdit) -> Result<String>;
    ConfigEdit::encode => fn(&ConfigEdit, &mut Vec<u8>, &WriteOptions) -> Result<()>;
    ConfigEdit::to_anydata => fn(&ConfigEdit) -> Result<AnyData>;
    Resource::path => fn(&Resource) -> Path;
    Resource::value => fn(&Resource) -> &NodeValue;
    Resource::into_value => fn(Resource) -> NodeValue;
    Resource::to_json => fn(&Resource) -> Result<String>;
    Resource::to_xml => fn(&Resource) -> Result<String>;
    Resource::encode => fn(&Resource, &mut Vec<u8>, &WriteOptions) -> Result<()>;
    Change::in_any_list => fn(Change) -> Change;
    Changes::validate_values => fn(&Changes, DocumentType) -> Result<()>;
    Filter::reach => fn(&Filter, DocumentType) -> Reach<'_>;
    Filter::as_xpath => fn(&Filter) -> Option<&XPath>;
    Filter::as_subtree => fn(&Filter) -> Option<&AnyData>;
    Reach::modules => fn(Reach<'static>) -> Vec<&'static Module>;
    Reach::prefixes => fn(Reach<'static>) -> Vec<Path>;
    Reach::subtrees => fn(Reach<'static>) -> Vec<(Path, SchemaNode)>;
    Reach::grain => fn(Reach<'static>) -> Grain;
    Locator::of_change => fn(DocumentType, &Change) -> Result<Locator>;
    Locator::with_options => fn(DocumentType, &Path, &ReadOptions) -> Result<Locator>;
    Locator::to_anydata => fn(&Locator, &NodeValue) -> Result<AnyData>;
    Locator::entry_for => fn(&Locator, &NodeValue) -> Result<Locator>;
    Locator::read_json => fn(&Locator, &[u8], &ReadOptions) -> Result<Decoded<NodeValue>>;
    Locator::read_anydata => fn(&Locator, &AnyData, &ReadOptions) -> Result<Decoded<NodeValue>>;
    Locator::new => fn(DocumentType, &Path) -> Result<Locator>;
    Locator::sibling => fn(&Locator, &Path) -> Result<Locator>;
    Locator::child => fn(&Locator, &PathStep) -> Result<Locator>;
    Locator::parent => fn(&Locator) -> Option<Locator>;
    Locator::whole => fn(&Locator) -> Locator;
    Locator::path => fn(&Locator) -> Path;
    Locator::kind => fn(&Locator) -> NodeKind;
    Locator::is_user_ordered => fn(&Locator) -> bool;
    Locator::is_entry => fn(&Locator) -> bool;
    Locator::has_presence => fn(&Locator) -> bool;
    Locator::children => fn(&Locator) -> Vec<Locator>;
    Locator::schema => fn(&Locator) -> SchemaNode;
    Path::to_xpath => fn(&Path) -> std::result::Result<XPath, Error>;
    PathStep::namespace => fn(&PathStep) -> Option<&str>;
    NodeValue::view => fn(&NodeValue) -> Option<Node<'_>>;
    NodeValue::child => fn(&NodeValue, SchemaNode) -> Option<NodeValue>;
    NodeValue::without => fn(&NodeValue, &[SchemaNode]) -> NodeValue;
}

calls! {
    ConfigEdit::new => fn[](schema: impl SchemaSource) -> Result<ConfigEdit>;
    ConfigEdit::between::<T> => fn[T: Document](old: &T, new: &T) -> Result<ConfigEdit>;
    ConfigEdit::from_changes
        => fn[](schema: impl SchemaSource, changes: &[Change]) -> Result<ConfigEdit>;
    ConfigEdit::from_xml
        => fn[](schema: impl SchemaSource, text: impl AsRef<[u8]>) -> Result<ConfigEdit>;
    ConfigEdit::decode
        => fn[](schema: impl SchemaSource, bytes: &[u8], options: &ReadOptions)
            -> Result<Decoded<ConfigEdit>>;
    ConfigEdit::from_anydata
        => fn[](schema: impl SchemaSource, config: &AnyData, options: &ReadOptions)
            -> Result<Decoded<ConfigEdit>>;
    ConfigEdit::apply::<T> => fn[T: Document](this: &ConfigEdit, tree: &mut T) -> Result<()>;
    Resource::new
        => fn[](schema: impl SchemaSource, path: &Path, value: &NodeValue) -> Result<Resource>;
    Resource::decode
        => fn[](schema: impl SchemaSource, path: &Path, bytes: &[u8], options: &ReadOptions)
            -> Result<Decoded<Resource>>;
    Changes::apply_as_edit::<T> => fn[T: Document](this: &Changes, tree: &mut T) -> Result<()>;
    Filter::select_where::<T>
        => fn[T: Document](tree: &T, keep: impl FnMut(&Node<'_>) -> bool) -> Result<T>;
    Filter::prune::<T>
        => fn[T: Document](tree: &T, keep: impl FnMut(&Node<'_>) -> bool) -> Result<T>;
    Locator::get => fn[](this: &Locator, document: &impl Document) -> Option<NodeValue>;
    Locator::is_default_in => fn[](this: &Locator, document: &impl Document) -> Option<bool>;
    Locator::in_document => fn[](document: &impl Document, path: &Path) -> Result<Locator>;
    NodeValue::decode::<T>
        => fn[T: Struct](this: &NodeValue, options: &ReadOptions) -> Result<Decoded<T>>;
}

variants!(DefaultOperation: Merge Replace None);
variants!(Grain: Node Prefix Tree);
variants!(EditOperation: Merge Replace Create Delete Remove);
implements!(ConfigEdit: Send + Sync + Clone + Debug);
implements!(DefaultOperation: Send + Sync + UnwindSafe + RefUnwindSafe + Copy + Debug + Default);
implements!(DefaultOperation: Eq + Hash);
implements!(Resource: Send + Sync + Clone + Debug);
implements!(&'static Schema: SchemaSource);
generic_implements!(['a, T: Document] &'a T: SchemaSource);
implements!(Grain: Send + Sync + UnwindSafe + RefUnwindSafe + Copy + Debug + Eq + Hash);
generic_implements!(['f] Reach<'f>: Send + Sync + Copy + Debug);
implements!(Locator: Send + Sync + Clone + Debug);
implements!(EditOperation: Send + Sync + UnwindSafe + RefUnwindSafe + Copy + Debug + Eq + Hash);
implements!(EditOperation: Display);
