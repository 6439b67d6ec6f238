//! The view of any tree and of its schema.
//!
//! Add to this file; do not edit what is there.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::panic::{RefUnwindSafe, UnwindSafe};

use yang_runtime::view::{
    BitNames, BuiltinType, Children, Identity, Node, SchemaKind, SchemaNode, Value, ValueType, Walk,
};
use yang_runtime::{Annotation, AnyData, Module, Path, PathStep, RawNode, Selector, Struct, XPath};

signatures! {
    SchemaNode::name => fn(SchemaNode) -> &'static str;
    SchemaNode::module => fn(SchemaNode) -> Option<&'static Module>;
    SchemaNode::grouping_module => fn(SchemaNode) -> Option<&'static Module>;
    SchemaNode::step => fn(SchemaNode, Selector) -> PathStep;
    SchemaNode::kind => fn(SchemaNode) -> SchemaKind;
    SchemaNode::is_config => fn(SchemaNode) -> bool;
    SchemaNode::is_key => fn(SchemaNode) -> bool;
    SchemaNode::is_mandatory => fn(SchemaNode) -> bool;
    SchemaNode::is_mount_point => fn(SchemaNode) -> bool;
    SchemaNode::has_presence => fn(SchemaNode) -> bool;
    SchemaNode::is_user_ordered => fn(SchemaNode) -> bool;
    SchemaNode::value_type => fn(SchemaNode) -> Option<ValueType>;
    SchemaNode::defaults => fn(SchemaNode) -> &'static [&'static str];
    SchemaNode::units => fn(SchemaNode) -> Option<&'static str>;
    SchemaNode::child => fn(SchemaNode, &str) -> Option<SchemaNode>;
    SchemaNode::find => fn(SchemaNode, &Path) -> Option<SchemaNode>;
    Identity::module => fn(&Identity) -> Option<&str>;
    Identity::name => fn(&Identity) -> &str;
    Value::Bool => fn(bool) -> Value<'static>;
    Value::Integer => fn(i128) -> Value<'static>;
    |units, fraction_digits| Value::Decimal { units, fraction_digits }
        => fn(i64, u8) -> Value<'static>;
    Value::String => fn(&'static str) -> Value<'static>;
    Value::DateAndTime => fn(&'static str) -> Value<'static>;
    Value::Binary => fn(&'static [u8]) -> Value<'static>;
    |name, value| Value::Enum { name, value } => fn(&'static str, i64) -> Value<'static>;
    Value::Bits => fn(BitNames) -> Value<'static>;
    Value::Identity => fn(Identity) -> Value<'static>;
    Value::Path => fn(Path) -> Value<'static>;
    Value::XPath => fn(XPath) -> Value<'static>;
    ValueType::builtin => fn(ValueType) -> BuiltinType;
    ValueType::typedef => fn(ValueType) -> Option<&'static str>;
    ValueType::fraction_digits => fn(ValueType) -> Option<u8>;
    ValueType::leafref => fn(ValueType) -> Option<&'static str>;
}

calls! {
    <Node<'a>>::of => fn['a](inner: &'a impl Struct) -> Node<'a>;
    <Node<'a>>::schema => fn['a](this: &Node<'a>) -> SchemaNode;
    <Node<'a>>::value => fn['a](this: &Node<'a>) -> Option<Value<'a>>;
    <Node<'a>>::as_struct::<T> => fn['a, T: Struct](this: &Node<'a>) -> Option<&'a T>;
    <Node<'a>>::as_anydata => fn['a](this: &Node<'a>) -> Option<&'a AnyData>;
    <Node<'a>>::annotations => fn['a](this: &Node<'a>) -> &'a [Annotation];
    <Node<'a>>::raw_children => fn['a](this: &Node<'a>) -> &'a [RawNode];
    <Node<'a>>::parent => fn['s, 'a](this: &'s Node<'a>) -> Option<&'s Node<'a>>;
    <Node<'a>>::children => fn['a](this: &Node<'a>) -> Children<'a>;
    <Node<'a>>::child => fn['a](this: &Node<'a>, name: &str) -> Option<Node<'a>>;
    <Node<'a>>::children_named => fn['a](this: &Node<'a>, name: &str) -> Children<'a>;
    <Node<'a>>::instances_of => fn['a](this: &Node<'a>, child: SchemaNode) -> Children<'a>;
    <Node<'a>>::find => fn['a](this: &Node<'a>, path: &Path) -> Option<Node<'a>>;
    <Node<'a>>::walk => fn['a](this: &Node<'a>) -> Walk<'a>;
    <Node<'a>>::path => fn['a](this: &Node<'a>) -> Path;
    SchemaNode::keys => fn[](this: SchemaNode) -> impl ExactSizeIterator<Item = SchemaNode>;
    SchemaNode::cases
        => fn[](this: SchemaNode) -> impl ExactSizeIterator<Item = (&'static str, &'static str)>;
    SchemaNode::children
        => fn[](this: SchemaNode) -> impl ExactSizeIterator<Item = SchemaNode> + Clone;
    BitNames::iter => fn[](this: &BitNames) -> impl Iterator<Item = &'static str>;
    <Value<'a>>::to_f64_lossy => fn['a](this: &Value<'a>) -> Option<f64>;
    ValueType::members => fn[](this: ValueType) -> impl ExactSizeIterator<Item = ValueType>;
    ValueType::names => fn[](this: ValueType) -> impl ExactSizeIterator<Item = (&'static str, i64)>;
    <Walk<'a>>::skip_children => fn['a](this: &mut Walk<'a>);
    <Walk<'a>>::without_anydata_content => fn['a](this: Walk<'a>) -> impl Iterator<Item = Node<'a>>;
}

variants!(SchemaKind: Datastore Container List Leaf LeafList AnyData AnyXml Notification Input);
variants!(SchemaKind: Output Structure);
variants!(Value<'static>: Empty);
variants!(BuiltinType: Binary Bits Boolean Decimal64 Empty Enumeration Identityref);
variants!(BuiltinType: InstanceIdentifier Int8 Int16 Int32 Int64 String Uint8 Uint16 Uint32 Uint64);
variants!(BuiltinType: Union);
generic_implements!(['a] Node<'a>: Send + Sync + Clone);
implements!(Node<'static>: Debug);
implements!(SchemaKind: Send + Sync + UnwindSafe + RefUnwindSafe + Copy + Debug + Eq + Hash);
implements!(SchemaNode: Send + Sync + Copy + Debug);
implements!(BitNames: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Eq + Debug);
implements!(Identity: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Eq + Display + Debug);
generic_implements!(['a] Value<'a>: Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Eq);
implements!(Value<'static>: Display);
implements!(BuiltinType: Send + Sync + UnwindSafe + RefUnwindSafe + Copy + Debug + Eq + Hash);
implements!(BuiltinType: Display);
implements!(ValueType: Send + Sync + UnwindSafe + RefUnwindSafe + Copy + Display + Debug);
generic_implements!(['a] Children<'a>: Iterator<Item = Node<'a>>);
implements!(Children<'static>: FusedIterator + Debug);
generic_implements!(['a] Walk<'a>: Iterator<Item = Node<'a>>);
implements!(Walk<'static>: FusedIterator + Debug);
