//! Gives the path and value of a change their types.

use std::borrow::Cow;

use serde_json::Value;
use yang_runtime::{
    Decoded, Document, DocumentType, Error, ErrorKind, Locator, NodeKind, NodeValue, Path,
    ReadOptions, Result, WarningKind,
};

use super::address::{Reader, has_odd_name};
use super::case::{Case, Role};
use super::notification::{Insert, MoiChange, Op};
use crate::leniency::Leniency;

/// A [`MoiChange`] in terms of a model.
///
/// ```
/// use yang_models::moi::{Case, MoiChange, Op};
/// use yang_runtime::ReadOptions;
///
/// # use yang_doc_setup::radio::Radio;
/// let change = MoiChange::new(101, Op::Remove, "/radio:Cell=north");
/// let typed = change.decode::<Radio>(&ReadOptions::strict())?.value;
/// assert_eq!(typed.path.to_string(), "/radio:Cell[id='north']");
/// assert_eq!((typed.case, typed.value), (Some(Case::MoiDeleted), None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TypedChange {
    /// `None` for what 3GPP has no case for, such as a replaced MOI or a node outside any.
    pub case: Option<Case>,
    /// What happened.
    pub op: Op,
    /// The node that changed. An entry that is added or put in has the keys of its `value` here.
    pub path: Path,
    /// The entry that the item's path names, if that is another one: the neighbour of an added
    /// entry, or the entry that gave way to this one.
    pub point: Option<Path>,
    /// As it was sent, whether the list is ordered or not.
    pub insert: Option<Insert>,
    /// The node's content, unless it was removed.
    pub value: Option<NodeValue>,
}

impl MoiChange {
    /// The case, path and value of this change, for a tree of the type `T`. For the datastore of a
    /// loaded schema, `options` must have that schema.
    ///
    /// Lenient options also take the forms of 3GPP's printed examples, each with a warning. The
    /// members `operation` and `href` get a warning in a strict read too, and no error.
    ///
    /// # Errors
    ///
    /// If the path names no node of `T`, or the value is absent or none of that node.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::moi::{MoiChange, Op};
    /// use yang_runtime::ReadOptions;
    ///
    /// # use yang_doc_setup::radio::Radio;
    /// let mut change = MoiChange::new(101, Op::Replace, "/radio:Cell=north/attributes/pci");
    /// change.value = Some(17.into());
    /// let typed = change.decode::<Radio>(&ReadOptions::strict())?.value;
    /// assert_eq!(typed.value.unwrap().to_leaf::<u16>()?, 17);
    ///
    /// change.value = Some("high".into());
    /// assert!(change.decode::<Radio>(&ReadOptions::strict()).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn decode<T: Document>(&self, options: &ReadOptions) -> Result<Decoded<TypedChange>> {
        let mut reader = Reader(Leniency::new(options));
        let ty = DocumentType::of::<T>().resolve(options)?;
        let (change, _) = reader.change(Locator::new(ty, &Path::root())?, self)?;
        Ok(Decoded::new(change, reader.0.warnings))
    }
}

impl Reader<'_> {
    /// The typed change, and the place of its node.
    pub(super) fn change(
        &mut self,
        top: Locator,
        item: &MoiChange,
    ) -> Result<(TypedChange, Locator)> {
        let named = self.locate(top, &item.path)?;
        self.note_stray_members(&named, item);
        let (place, value) = match (item.op, &item.value) {
            (Op::Remove, None) => (named.clone(), None),
            (Op::Remove, Some(_)) => {
                let error = fault(ErrorKind::Shape, &named, "remove takes no value");
                self.0.tolerate(WarningKind::WrongShape, error)?;
                (named.clone(), None)
            }
            (op, None) => {
                let reason = format!("{op} needs a value");
                return Err(fault(ErrorKind::Missing, &named, &reason));
            }
            (op, Some(json)) => {
                let (place, read) = self.value(op, &named, json)?;
                self.0.warnings.extend(read.warnings);
                (place, Some(read.value))
            }
        };
        let path = place.path();
        let change = TypedChange {
            case: Case::of(item.op, &place),
            op: item.op,
            point: Some(named.path()).filter(|point| named.is_entry() && *point != path),
            path,
            insert: item.insert,
            value,
        };
        Ok((change, place))
    }

    fn note_stray_members(&mut self, place: &Locator, item: &MoiChange) {
        let strays = [
            (item.spelling.is_long, "\"operation\" is called \"op\""),
            (
                item.extra.contains_key("href"),
                "\"href\" belongs to the notification, not to a change",
            ),
        ];
        for (_, reason) in strays.into_iter().filter(|stray| stray.0) {
            let error = fault(ErrorKind::Shape, place, reason);
            self.0.warn(WarningKind::WrongShape, &error);
        }
    }

    /// The value, and the place that it is the value of.
    fn value(
        &mut self,
        op: Op,
        named: &Locator,
        json: &Value,
    ) -> Result<(Locator, Decoded<NodeValue>)> {
        let mut json = Cow::Borrowed(match json.as_array().map(Vec::as_slice) {
            // `[null]` is the value of the type empty.
            Some([only]) if named.is_entry() && !only.is_null() => {
                let reason = "the value of one entry is an array";
                let error = fault(ErrorKind::Shape, named, reason);
                self.0.tolerate(WarningKind::WrongShape, error)?;
                only
            }
            _ => json,
        });
        if has_odd_name(&json) {
            self.mend_names(named, json.to_mut())?;
        }
        let text = json.to_string();
        let has_elements = match named.kind() {
            NodeKind::List => named.schema().keys().len() > 0,
            kind => kind == NodeKind::LeafList,
        };
        // The mapping leaves open what the path is where a new element has no neighbour.
        if op == Op::Add && has_elements && !json.is_array() {
            return self.element(named, &text);
        }
        let may_be_another = named.is_entry()
            && (Role::of(named) != Role::Moi || (op == Op::Add && named.is_user_ordered()));
        match named.read_json(text.as_bytes(), self.0.options) {
            Ok(read) => Ok((named.clone(), read)),
            Err(error) if may_be_another => self.element(&named.whole(), &text).or(Err(error)),
            Err(error) => Err(error),
        }
    }

    /// An entry of `list`, which its own keys or value name.
    fn element(&self, list: &Locator, text: &str) -> Result<(Locator, Decoded<NodeValue>)> {
        let read = list.read_json(format!("[{text}]").as_bytes(), self.0.options)?;
        let Some(value) = read.value.entries().pop() else {
            return Err(fault(ErrorKind::Shape, list, "the value is no entry"));
        };
        Ok((list.entry_for(&value)?, Decoded::new(value, read.warnings)))
    }
}

fn fault(kind: ErrorKind, place: &Locator, reason: &str) -> Error {
    Error::new(kind, reason).under(&place.path().to_string())
}
