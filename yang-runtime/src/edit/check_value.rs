//! Checks that a value is one for its place, and gives it the types of that place.

use crate::AnyData;
use crate::model::path::keys_of;
use crate::model::path::{Instance, Locator, value_type};
use crate::model::schema::{Member, Type};
use crate::model::tree::{Data, Item, Node, NodeKind, NodeValue};
use crate::model::value::Context;
use crate::{Error, ErrorKind, ReadOptions, Result};

impl Locator {
    /// `value` as a value of this place. The error's path is empty or starts below it.
    pub(crate) fn fit(&self, value: &NodeValue) -> Result<NodeValue> {
        use NodeKind::{Container, Document, Leaf, LeafList, LeafListEntry, List, ListEntry};
        let kind = self.kind();
        let data = match (&value.data, kind, self.member()) {
            (Data::Values(ty, items), Leaf | LeafListEntry | LeafList, Some(member))
                if (value.kind == LeafList) == (kind == LeafList) =>
            {
                let items = items.iter().map(|item| self.fit_item(member, ty, item));
                Data::Values(
                    value_type(member).unwrap_or(ty),
                    items.collect::<Result<_>>()?,
                )
            }
            (Data::Node(node), Container | ListEntry | Document, _) if self.holds(&**node) => {
                value.data.clone()
            }
            (Data::Entries(all), List, _) if all.iter().all(|entry| self.holds(&**entry)) => {
                value.data.clone()
            }
            // The same node in another generated set.
            (Data::Node(_), Container | ListEntry | Document, _) | (Data::Entries(_), List, _) => {
                let read = self.read_json(value.to_json()?.as_bytes(), &ReadOptions::strict());
                read.map_err(|error| Error::new(error.kind(), error.explanation()))?
                    .value
                    .data
            }
            (Data::Any(..), NodeKind::AnyData, _) => value.data.clone(),
            (Data::Any(..), Document, _) if self.root.open => value.data.clone(),
            _ => return Err(value.is_not(kind)),
        };
        let fitted = NodeValue::new(kind, data).of_set(self.set());
        self.check_identity(&fitted).map(|()| fitted)
    }

    /// Anydata that holds `value` under the name of this node, for any encoding.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator, NodeValue};
    ///
    /// let limit = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/power/limit".parse()?)?;
    /// let content = limit.to_anydata(&NodeValue::leaf(800))?;
    /// assert_eq!(serde_json::to_string(&content)?, r#"{"acme:limit":800}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `value` is no value of this node, or this is a whole document.
    pub fn to_anydata(&self, value: &NodeValue) -> Result<AnyData> {
        if self.lone_label().is_none() {
            return Err(Error::unwritable("a whole document has no name").under("/"));
        }
        let value = self.fit(value).map_err(|error| self.under(error))?;
        Ok(AnyData::placed(self.clone(), value))
    }

    fn holds(&self, node: &dyn Node) -> bool {
        let is_it = |table| std::ptr::eq(table, node.table());
        match self.table() {
            Some(table) => is_it(table),
            None => self.root.bodies.iter().any(|body| is_it(body.get())),
        }
    }

    fn fit_item(&self, member: &Member, from: &'static Type, item: &Item) -> Result<Item> {
        let (Some(own), Some(ty)) = (value_type(member), member.leaf_type()) else {
            unreachable!("{} is a leaf or leaf-list", member.field.name);
        };
        if std::ptr::eq(own, from) {
            return ty.check(&item.scalar).map(|()| item.clone());
        }
        let (scope, text) = (self.scope(), item.scalar.value.to_text());
        let scalar = ty.parse(&text, &Context::of_json(&scope, Some(member.field.module)))?;
        Ok(Item {
            scalar: scalar.into_owned(),
            annotations: item.annotations.clone(),
        })
    }

    /// The entry of this list or leaf-list that `entry` is, by its own keys or value.
    ///
    /// ```
    /// use acme::{Fan, Rack};
    /// use yang_runtime::{DocumentType, Locator, NodeValue};
    ///
    /// let fans = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/fan".parse()?)?;
    /// let fan = fans.entry_for(&NodeValue::node(Fan::new(3)))?;
    /// assert_eq!(fan.path().to_string(), "/acme:rack/fan[id='3']");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `entry` is not one of this list or leaf-list, or the list has no keys.
    pub fn entry_for(&self, entry: &NodeValue) -> Result<Self> {
        let mut place = self.clone();
        let Some(last) = place.steps.last_mut().filter(|step| step.member.repeats()) else {
            return Err(entry.is_not(self.kind()).under(&self.path().to_string()));
        };
        last.instance = Instance::Position(0);
        let instance = place.fit(entry).and_then(|fitted| {
            identity(&fitted).ok_or_else(|| Error::new(ErrorKind::Shape, "the list has no keys"))
        });
        let last = place.steps.len() - 1;
        place.steps[last].instance =
            instance.map_err(|error| error.under(&self.path().to_string()))?;
        Ok(place)
    }
}

/// What finds this entry of a list or leaf-list. `None` if it has no keys.
pub(super) fn identity(entry: &NodeValue) -> Option<Instance> {
    match &entry.data {
        Data::Values(_, items) => Some(Instance::Value(items.first()?.scalar.clone())),
        Data::Node(node) => keys_of(&**node),
        _ => None,
    }
}
