//! The notification in JSON. No derive is used, so that errors name the change and the member.

use std::fmt;

use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value};
use yang_runtime::{DateAndTime, Error, ErrorKind, Result};

use super::notification::{
    CorrelatedNotification, Insert, MoiChange, NotifyMoiChanges, Op, SourceIndicator, Spelling,
};

const NOTIFICATION_TYPE: &str = "notifyMOIChanges";

impl NotifyMoiChanges {
    /// Reads the body of a request.
    ///
    /// # Errors
    ///
    /// If it is not JSON, or a member is absent, there twice or of the wrong type. For a fault in
    /// an item, [`Error::failed_change`] says which.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::moi::{NotifyMoiChanges, Op};
    ///
    /// let notification = NotifyMoiChanges::from_json(
    ///     r#"{"href": "hill.example.net", "notificationId": 100,
    ///         "notificationType": "notifyMOIChanges",
    ///         "eventTime": "2026-01-01T00:00:00Z", "systemDN": "Site=hill",
    ///         "moiChanges": [{"notificationId": 101, "op": "remove", "path": "/radio:Cell=north"}]}"#,
    /// )?;
    /// assert_eq!(notification.moi_changes[0].op, Op::Remove);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_json(text: impl AsRef<[u8]>) -> Result<Self> {
        let text = text.as_ref();
        let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
        let Unambiguous(json) = serde_json::from_slice(text).map_err(|error| {
            let kind = match error.is_data() {
                true => ErrorKind::Duplicate,
                false => ErrorKind::Syntax,
            };
            Error::new(kind, error.to_string())
        })?;
        Self::read(json)
    }

    /// Writes the body of a request, to be sent with [`CONTENT_TYPE`](super::CONTENT_TYPE).
    ///
    /// ```
    /// use yang_models::moi::{MoiChange, NotifyMoiChanges, Op};
    ///
    /// let changes = vec![MoiChange::new(101, Op::Remove, "/radio:Cell=north")];
    /// let time = "2026-01-01T00:00:00Z".parse()?;
    /// let body =
    ///     NotifyMoiChanges::new("hill.example.net", 100, time, "Site=hill", changes).to_json();
    /// assert!(
    ///     body.contains(r#"[{"notificationId":101,"op":"remove","path":"/radio:Cell=north"}]"#)
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("every member has a name that is a string")
    }
}

/// What a member can hold.
trait Member: Sized {
    fn from_member(json: Value) -> Result<Self>;
}

/// The members of an object that are still to be read.
struct Members(Map<String, Value>);

impl Members {
    fn of(json: Value) -> Result<Self> {
        match json {
            Value::Object(members) => Ok(Self(members)),
            other => Err(mismatch(ErrorKind::Shape, "an object", &other)),
        }
    }

    fn optional<T: Member>(&mut self, name: &str) -> Result<Option<T>> {
        let read = self.0.remove(name).map(T::from_member).transpose();
        read.map_err(|error| Error::new(error.kind(), format!("in \"{name}\", {}", error.reason())))
    }

    fn required<T: Member>(&mut self, name: &str) -> Result<T> {
        let absent = || Error::new(ErrorKind::Missing, format!("\"{name}\" is missing"));
        self.optional(name)?.ok_or_else(absent)
    }
}

fn mismatch(kind: ErrorKind, wanted: &str, found: &Value) -> Error {
    let found = found.to_string();
    Error::new(kind, format!("expected {wanted}, found {found:.100}"))
}

impl Member for Value {
    fn from_member(json: Value) -> Result<Self> {
        Ok(json)
    }
}

impl Member for String {
    fn from_member(json: Value) -> Result<Self> {
        match json {
            Value::String(text) => Ok(text),
            other => Err(mismatch(ErrorKind::InvalidValue, "a string", &other)),
        }
    }
}

impl Member for u64 {
    fn from_member(json: Value) -> Result<Self> {
        let refusal = || mismatch(ErrorKind::InvalidValue, "an integer from 0", &json);
        json.as_u64().ok_or_else(refusal)
    }
}

impl Member for DateAndTime {
    fn from_member(json: Value) -> Result<Self> {
        String::from_member(json)?.parse()
    }
}

impl<T: Member> Member for Vec<T> {
    fn from_member(json: Value) -> Result<Self> {
        match json {
            Value::Array(items) => items.into_iter().map(T::from_member).collect(),
            other => Err(mismatch(ErrorKind::Shape, "an array", &other)),
        }
    }
}

impl Member for CorrelatedNotification {
    fn from_member(json: Value) -> Result<Self> {
        let mut members = Members::of(json)?;
        Ok(Self {
            source: members.required("source")?,
            notification_ids: members.required("notificationIds")?,
            extra: members.0,
        })
    }
}

impl MoiChange {
    fn read(json: Value) -> Result<Self> {
        let mut members = Members::of(json)?;
        let notification_id = members.required("notificationId")?;
        Self::read_rest(notification_id, members).map_err(|error| {
            let reason = format!("{} (notificationId {notification_id})", error.reason());
            Error::new(error.kind(), reason)
        })
    }

    fn read_rest(notification_id: u64, mut members: Members) -> Result<Self> {
        let is_long = members.0.contains_key("operation");
        if is_long && members.0.contains_key("op") {
            let reason = "there are both \"op\" and \"operation\"";
            return Err(Error::new(ErrorKind::Duplicate, reason));
        }
        let correlated = members.optional("correlatedNotifications")?;
        Ok(Self {
            notification_id,
            op: members.required(if is_long { "operation" } else { "op" })?,
            path: members.required("path")?,
            insert: members.optional("insert")?,
            value: members.optional("value")?,
            old_value: members.optional("oldValue")?,
            source_indicator: members.optional("sourceIndicator")?,
            additional_text: members.optional("additionalText")?,
            correlated_notifications: correlated.unwrap_or_default(),
            extra: members.0,
            spelling: Spelling { is_long },
        })
    }
}

impl NotifyMoiChanges {
    fn read(json: Value) -> Result<Self> {
        let mut members = Members::of(json)?;
        let kind: Value = members.required("notificationType")?;
        if kind != NOTIFICATION_TYPE {
            let wanted = format!("the notificationType {NOTIFICATION_TYPE}");
            return Err(mismatch(ErrorKind::InvalidValue, &wanted, &kind));
        }
        let items: Vec<Value> = members.required("moiChanges")?;
        let read =
            |(index, item)| MoiChange::read(item).map_err(|error| error.in_change(index, None));
        let moi_changes = items.into_iter().enumerate().map(read);
        Ok(Self {
            href: members.required("href")?,
            notification_id: members.required("notificationId")?,
            event_time: members.required("eventTime")?,
            system_dn: members.required("systemDN")?,
            moi_changes: moi_changes.collect::<Result<_>>()?,
            extra: members.0,
        })
    }
}

/// Writes an object, and no name twice.
struct Object<M> {
    map: M,
    own: Vec<&'static str>,
}

impl<M: SerializeMap> Object<M> {
    fn new(map: M) -> Self {
        let own = Vec::new();
        Self { map, own }
    }

    fn put(&mut self, name: &'static str, value: impl Serialize) -> Result<(), M::Error> {
        self.put_any(name, Some(value))
    }

    fn put_any(
        &mut self,
        name: &'static str,
        member: Option<impl Serialize>,
    ) -> Result<(), M::Error> {
        self.own.push(name);
        member.map_or(Ok(()), |value| self.map.serialize_entry(name, &value))
    }

    fn end(mut self, extra: &Map<String, Value>) -> Result<M::Ok, M::Error> {
        for (name, value) in extra {
            if !self.own.contains(&name.as_str()) {
                self.map.serialize_entry(name, value)?;
            }
        }
        self.map.end()
    }
}

impl Serialize for NotifyMoiChanges {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = Object::new(serializer.serialize_map(None)?);
        object.put("href", &self.href)?;
        object.put("notificationId", self.notification_id)?;
        object.put("notificationType", NOTIFICATION_TYPE)?;
        object.put("eventTime", self.event_time.as_str())?;
        object.put("systemDN", &self.system_dn)?;
        object.put("moiChanges", &self.moi_changes)?;
        object.end(&self.extra)
    }
}

impl Serialize for MoiChange {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let correlated =
            Some(&self.correlated_notifications).filter(|notifications| !notifications.is_empty());
        let mut object = Object::new(serializer.serialize_map(None)?);
        object.put("notificationId", self.notification_id)?;
        object.put("op", self.op)?;
        object.put("path", &self.path)?;
        object.put_any("insert", self.insert)?;
        object.put_any("value", self.value.as_ref())?;
        object.put_any("oldValue", self.old_value.as_ref())?;
        object.put_any("sourceIndicator", self.source_indicator)?;
        object.put_any("additionalText", self.additional_text.as_ref())?;
        object.put_any("correlatedNotifications", correlated)?;
        object.end(&self.extra)
    }
}

impl Serialize for CorrelatedNotification {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = Object::new(serializer.serialize_map(None)?);
        object.put("source", &self.source)?;
        object.put("notificationIds", &self.notification_ids)?;
        object.end(&self.extra)
    }
}

macro_rules! deserialize_by {
    ($ty:ident, $read:ident) => {
        impl<'de> Deserialize<'de> for $ty {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::$read(Unambiguous::deserialize(deserializer)?.0).map_err(de::Error::custom)
            }
        }
    };
}

deserialize_by!(NotifyMoiChanges, read);
deserialize_by!(MoiChange, read);
deserialize_by!(CorrelatedNotification, from_member);

macro_rules! spell {
    ($ty:ident { $($variant:ident = $word:literal),* }) => {
        /// The word on the wire.
        impl fmt::Display for $ty {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $word,)*
                })
            }
        }

        impl Member for $ty {
            fn from_member(json: Value) -> Result<Self> {
                match json.as_str() {
                    $(Some($word) => Ok(Self::$variant),)*
                    _ => {
                        let wanted = format!("one of {}", [$($word),*].join(", "));
                        Err(mismatch(ErrorKind::InvalidValue, &wanted, &json))
                    }
                }
            }
        }

        impl Serialize for $ty {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        deserialize_by!($ty, from_member);
    };
}

spell!(Op { Add = "add", Remove = "remove", Replace = "replace" });
spell!(Insert { Before = "before", After = "after" });
spell!(SourceIndicator {
    ResourceOperation = "RESOURCE_OPERATION",
    ManagementOperation = "MANAGEMENT_OPERATION",
    SonOperation = "SON_OPERATION",
    Unknown = "UNKNOWN"
});

/// JSON in which no object has a name twice. A plain [`Value`] would keep only the last.
struct Unambiguous(Value);

impl<'de> Deserialize<'de> for Unambiguous {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyJson).map(Self)
    }
}

struct AnyJson;

impl<'de> Visitor<'de> for AnyJson {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Value, E> {
        Ok(flag.into())
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut source: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(Unambiguous(item)) = source.next_element()? {
            items.push(item);
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut source: A) -> Result<Value, A::Error> {
        let mut members = Map::new();
        while let Some(name) = source.next_key::<String>()? {
            if members.contains_key(&name) {
                let name = format!("{name:.100}");
                return Err(de::Error::custom(format!("{name:?} is there twice")));
            }
            members.insert(name, source.next_value::<Unambiguous>()?.0);
        }
        Ok(Value::Object(members))
    }
}
