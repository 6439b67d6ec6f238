//! `.sid` files (RFC 9595), which give data nodes and identities their numbers in CBOR.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use serde_json::Value;

use crate::Quoted;

/// The content of one file.
pub struct SidFile {
    pub module: String,
    pub revision: Option<String>,
    pub items: SidItems,
}

/// Data paths, and identities as `module:name`, each with one SID that no other has.
#[derive(Clone, Default)]
pub struct SidItems {
    by_sid: BTreeMap<u64, Box<str>>,
    /// By the item with a module in every step, since a path may leave those out.
    by_item: HashMap<String, u64>,
}

/// Why a file cannot be used.
#[derive(Debug)]
pub struct SidError {
    pub kind: SidErrorKind,
    /// Where in the file, such as `/item[2]`. Empty for the file as a whole.
    pub path: String,
    pub reason: String,
}

#[derive(Clone, Copy, Debug)]
pub enum SidErrorKind {
    Syntax,
    Shape,
    Missing,
    InvalidValue,
    Duplicate,
}

impl SidFile {
    /// Reads the layout of RFC 9595, or the one before it.
    pub fn parse(text: &str) -> Result<Self, SidError> {
        let file: Value = serde_json::from_str(text).map_err(|fault| {
            SidError::new(
                SidErrorKind::Syntax,
                format!("a .sid file is JSON: {fault}"),
            )
        })?;
        let file = file.get("ietf-sid-file:sid-file").unwrap_or(&file);
        let module = text_member(file, "module-name")?;
        let listed = match file.get("item").or(file.get("items")) {
            Some(Value::Array(items)) => items.as_slice(),
            Some(_) => {
                return Err(SidError::new(SidErrorKind::Shape, "a list is an array").at("/item"));
            }
            None => &[],
        };
        let mut items = SidItems::default();
        for (index, item) in listed.iter().enumerate() {
            add(&mut items, module, item)
                .map_err(|error| error.at(format!("/item[{}]", index + 1)))?;
        }
        Ok(Self {
            module: module.into(),
            revision: text_member(file, "module-revision").ok().map(String::from),
            items,
        })
    }
}

fn add(items: &mut SidItems, module: &str, item: &Value) -> Result<(), SidError> {
    let identifier = text_member(item, "identifier")?;
    let invalid = |why: &str| {
        let reason = format!("{} {why}", Quoted(identifier));
        SidError::new(SidErrorKind::InvalidValue, reason)
    };
    let sid = match item.get("sid") {
        Some(Value::String(digits)) => digits.parse().ok(),
        Some(number) => number.as_u64(),
        None => None,
    };
    let sid = sid
        .filter(|&sid| sid != 0 && i64::try_from(sid).is_ok())
        .ok_or_else(|| invalid("needs a `sid` from 1 to 2^63-1"))?;
    let is_path = identifier.strip_prefix('/').is_some_and(|path| {
        steps(path).all(|(module, name)| !module.is_empty() && !name.is_empty())
    });
    match text_member(item, "namespace")? {
        // No encoding carries these.
        "module" | "feature" => Ok(()),
        "identity" if !module.starts_with('/') => {
            items.insert(sid, &format!("{module}:{identifier}"))
        }
        "data" if is_path => items.insert(sid, identifier),
        other => Err(invalid(&format!(
            "is not an item of the namespace {}",
            Quoted(other)
        ))),
    }
}

fn text_member<'v>(object: &'v Value, name: &str) -> Result<&'v str, SidError> {
    object.get(name).and_then(Value::as_str).ok_or_else(|| {
        let reason = format!("a .sid file needs the string `{name}` here");
        SidError::new(SidErrorKind::Missing, reason)
    })
}

impl SidItems {
    /// Adds an item, unless it or its SID is known with another.
    pub fn insert(&mut self, sid: u64, item: &str) -> Result<(), SidError> {
        let qualified = match item.strip_prefix('/') {
            Some(path) => steps(path)
                .flat_map(|(module, name)| ["/", module, ":", name])
                .collect(),
            None => item.to_owned(),
        };
        let shown = Quoted(item);
        let reason = match (self.by_item.get(&qualified), self.item(sid)) {
            (Some(&other), _) if other != sid => format!("{shown} has the SIDs {other} and {sid}"),
            (None, Some(other)) => format!("SID {sid} stands for {} and {shown}", Quoted(other)),
            _ => {
                self.by_item.insert(qualified, sid);
                self.by_sid.insert(sid, item.into());
                return Ok(());
            }
        };
        Err(SidError::new(SidErrorKind::Duplicate, reason))
    }

    /// Adds the items of `other`, up to the first that contradicts these.
    pub fn merge(&mut self, other: &SidItems) -> Result<(), SidError> {
        other
            .iter()
            .try_for_each(|(sid, item)| self.insert(sid, item))
    }

    /// Each SID in ascending order, with its item as the file spelt it.
    pub fn iter(&self) -> impl Iterator<Item = (u64, &str)> {
        self.by_sid.iter().map(|(sid, item)| (*sid, &**item))
    }

    pub fn item(&self, sid: u64) -> Option<&str> {
        self.by_sid.get(&sid).map(|item| &**item)
    }
}

/// The module and name of each step of a path without its leading slash.
pub fn steps(path: &str) -> impl Iterator<Item = (&str, &str)> {
    path.split('/').scan("", |module, step| {
        let (own, name) = step.split_once(':').unwrap_or((module, step));
        *module = own;
        Some((own, name))
    })
}

impl SidError {
    fn new(kind: SidErrorKind, reason: impl Into<String>) -> Self {
        let (path, reason) = (String::new(), reason.into());
        Self { kind, path, reason }
    }

    fn at(mut self, path: impl Into<String>) -> Self {
        self.path = path.into();
        self
    }
}

impl fmt::Display for SidError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.path {
            "" => f.write_str(&self.reason),
            path => write!(f, "{path}: {}", self.reason),
        }
    }
}
