//! `List` as an ordered map, the order of values, and inner nodes on their own.
//!
//! Add to this file; do not edit what is there.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use serde::{Serialize, de::DeserializeOwned};
// With the glob, the methods of `Document` must stay unambiguous.
use yang_runtime::*;

static SHOP: Module = Module::new("shop", "urn:shop");

#[derive(Clone, Yang)]
#[yang(module = SHOP, keys = "aisle name")]
struct Item {
    #[yang(leaf = "aisle")]
    aisle: u8,
    #[yang(leaf = "name")]
    name: String,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = SHOP, container = "till")]
struct Till {
    #[yang(leaf = "lamps")]
    lamps: Option<Lamps>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(bits)]
enum Lamp {
    #[yang(name = "open")]
    Open,
}

type Items = List<Item>;
type Lamps = Bits<Lamp>;
type ItemKey = (u8, String);

signatures! {
    Items::with_capacity => fn(usize) -> Items;
    Items::capacity => fn(&Items) -> usize;
    Items::reserve => fn(&mut Items, usize);
    Items::shrink_to_fit => fn(&mut Items);
    Items::push => fn(&mut Items, Item) -> Result<()>;
    Items::pop => fn(&mut Items) -> Option<Item>;
    Items::get_index => fn(&Items, usize) -> Option<&Item>;
    Items::get_index_mut => fn(&mut Items, usize) -> Option<&mut Item>;
    Items::first_mut => fn(&mut Items) -> Option<&mut Item>;
    Items::last_mut => fn(&mut Items) -> Option<&mut Item>;
    Items::remove_index => fn(&mut Items, usize) -> Option<Item>;
    Items::swap_remove => fn(&mut Items, ItemKey) -> Option<Item>;
    Items::truncate => fn(&mut Items, usize);
    |items| items.drain(1..).collect() => fn(&mut Items) -> Vec<Item>;
    Items::retain_mut => fn(&mut Items, fn(&mut Item) -> bool);
    |items| items.keys().rev().collect() => fn(&Items) -> Vec<ItemKey>;
    Items::sort_keys => fn(&mut Items);
    Items::sort_by_key => fn(&mut Items, fn(&Item) -> u8);
    Items::sort_by_cached_key => fn(&mut Items, fn(&Item) -> String);
    Items::reverse => fn(&mut Items);
    Items::swap => fn(&mut Items, usize, usize);
    Items::move_index => fn(&mut Items, usize, usize);
    |items| (&items[0], &items[1..], items.first()) => fn(&Items) -> (&Item, &[Item], Option<&Item>);

    Items::entry => fn(&mut Items, ItemKey) -> ListEntry<'_, Item>;
    |entry| entry.and_modify(|_| ()).or_default() => fn(ListEntry<'_, Item>) -> &mut Item;
    |entry, make| entry.or_insert_with(make) => fn(ListEntry<'_, Item>, fn() -> Item) -> &mut Item;
    |entry, make| entry.or_insert_with_key(make) => fn(ListEntry<'_, Item>, fn(ItemKey) -> Item) -> &mut Item;
    |entry, new| match entry {
        ListEntry::Occupied(item) => (None, item),
        ListEntry::Vacant(vacant) => (Some(VacantEntry::key(&vacant)), vacant.insert(new)),
    } => fn(ListEntry<'_, Item>, Item) -> (Option<ItemKey>, &mut Item);

    SortKey::of => fn(&String) -> SortKey;
    |value| SortKey::from(value) => fn(&view::Value<'_>) -> SortKey;
    Lamps::clear => fn(&mut Lamps);
    Lamps::union => fn(&Lamps, &Lamps) -> Lamps;
    Lamps::intersection => fn(&Lamps, &Lamps) -> Lamps;
    Lamps::difference => fn(&Lamps, &Lamps) -> Lamps;
    Lamps::is_subset => fn(&Lamps, &Lamps) -> bool;

    Item::from_json_alone => fn(String) -> Result<Item>;
    Item::from_xml_alone => fn(String) -> Result<Item>;
    Item::from_cbor_alone => fn(Vec<u8>) -> Result<Item>;
    Item::decode_alone => fn(&[u8], &ReadOptions) -> Result<Decoded<Item>>;
    Item::to_json_alone => fn(&Item) -> Result<String>;
    Item::to_xml_alone => fn(&Item) -> Result<String>;
    Item::to_cbor_alone => fn(&Item) -> Result<Vec<u8>>;
    Item::encode_alone => fn(&Item, &mut Vec<u8>, &WriteOptions) -> Result<()>;
    Item::validate_alone => fn(&Item) -> Result<()>;
    Item::validate_config_alone => fn(&Item) -> Result<()>;
    Item::diff_alone => fn(&Item, &Item) -> Changes;
    Item::apply_alone => fn(&mut Item, &Changes) -> Result<()>;
    Changes::under => fn(Changes, &Path) -> Changes;
    |till| till.validate().and(till.to_json()) => fn(&Till) -> Result<String>;
}

implements!(Items: Serialize + DeserializeOwned + AsRef<[Item]> + Into<Vec<Item>>);
implements!(Container<Till>: Serialize + DeserializeOwned);
implements!(SortKey: Clone + Debug + Ord + Hash + Send + Sync);
implements!(Lamps: Ord);
implements!(Binary: FromIterator<u8>);
implements!(Text: FromStr<Err = Error>);
implements!(Name: FromStr<Err = Error>);
implements!(XPath: Ord);
implements!(KeyValue: Ord);
implements!(Path: Ord);
implements!(PathStep: Ord + Display);
implements!(Selector: Ord);
implements!(view::Value<'static>: Ord + Hash);
implements!(view::BitNames: Ord + Hash + Display);
implements!(view::Identity: Ord + Hash);
implements!(view::SchemaKind: Ord + Display);
implements!(NodeKind: Ord + Display);
implements!(ErrorKind: Ord + Display);
implements!(WarningKind: Display);
implements!(DefaultOperation: Ord + Display);
implements!((ChangeKind, EditOperation, Encoding, Defaults, Grain, view::BuiltinType): Ord);

const _: Option<&dyn Key<u32>> = Some(&7_u32);
