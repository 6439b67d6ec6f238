//! Instance-identifier values in each encoding, checked against the known schemas.

use std::borrow::Cow;

use yang_syntax::sid;

use super::cbor::head::{self, ARRAY, UNSIGNED};
use super::cbor::write_value;
use super::{Buffer, SidCursor, Token};
use crate::Path;
use crate::model::path::{BoundStep, Instance, bind_instance};
use crate::model::schema::namespaces::XmlText;
use crate::model::schema::{Label, Scope, Shape, Table};
use crate::model::value::{Context, Scalar};

/// From a SID, or an array of a SID and keys (RFC 9254 section 6.13.1).
pub(crate) fn from_sid(token: &Token<'_>, context: &Context<'_>) -> Result<Path, String> {
    let parts = match token {
        Token::CborArray(parts) => parts,
        alone => std::slice::from_ref(alone),
    };
    let [Token::CborInteger(sid), keys @ ..] = parts else {
        return Err("the array does not start with a SID".into());
    };
    let scope = context.scope;
    let item = u64::try_from(*sid)
        .ok()
        .and_then(|sid| scope.sid_tables().find_map(|table| table.item(sid)));
    let item = item.ok_or_else(|| format!("no SID table has the SID {sid}"))?;
    let mut tops = scope
        .schemas
        .iter()
        .filter_map(|schema| schema.datastore_table());
    let mut bound = tops.find_map(|top| nodes_of(item, top)).ok_or_else(|| {
        format!("the SID {sid} stands for {item}, which is no data node of the known schemas")
    })?;

    let mut keys = keys.iter();
    for step in &mut bound {
        if let Shape::List(of) = &step.member.shape {
            let read = of
                .table
                .layout()
                .keys()
                .iter()
                .filter_map(|key| Some((key.field, key.leaf_type()?)));
            let values = read.map(|(key, ty)| {
                let token = keys
                    .next()
                    .ok_or_else(|| format!("{item} needs the key {}", key.name))?;
                let scalar = ty.read(
                    token,
                    &Context {
                        module: Some(key.module),
                        ..*context
                    },
                );
                scalar
                    .map(Scalar::into_owned)
                    .map_err(|error| format!("in \"{}\", {}", key.name, error.reason()))
            });
            step.instance = Instance::Keys(values.collect::<Result<_, _>>()?);
        }
    }
    if keys.next().is_some() {
        return Err(format!("there are more keys than {item} has"));
    }
    Path::of_parts(&bound, &[]).bound_instance(scope)
}

/// The data nodes on the path of a SID's item, which may also name choices and cases.
fn nodes_of(item: &str, top: &'static Table) -> Option<Vec<BoundStep>> {
    let steps: Vec<_> = sid::steps(item.strip_prefix('/')?).collect();
    let (mut rest, mut table, mut bound) = (steps.as_slice(), Some(top), Vec::new());
    while let Some(&(module, name)) = rest.first() {
        let layout = table?.layout();
        let spelt_out = |label: &Label| {
            let names = label
                .via
                .iter()
                .copied()
                .chain([(label.module, label.name)]);
            names
                .map(|(module, name)| (module.name, name))
                .eq(rest.iter().copied().take(label.via.len() + 1))
        };
        let (index, length) = match layout.labels.find(Some(module), name) {
            Some(index) => (index, 1),
            None => {
                let index = layout.labels.list.iter().position(spelt_out)?;
                (index, layout.labels.list[index].via.len() + 1)
            }
        };
        let member = &layout.members[index];
        bound.push(BoundStep {
            index,
            member,
            parent: table?,
            instance: Instance::Whole,
        });
        (rest, table) = (&rest[length..], member.table());
    }
    Some(bound)
}

pub(crate) fn to_json<'p>(path: &'p Path, scope: &Scope) -> Result<Cow<'p, str>, String> {
    path.bound_instance(scope)?.to_json(scope).map(Cow::Owned)
}

pub(crate) fn to_xml(path: &Path, scope: &Scope) -> Result<XmlText, String> {
    path.bound_instance(scope)?.to_xml(scope)
}

/// Appends the form with a SID. False, with nothing appended, if the path has none: RFC 9254 has
/// no such form for a position or a leaf-list entry.
pub(crate) fn write_sid(out: &mut Buffer, path: &Path, scope: &Scope) -> Result<bool, String> {
    let bound = bind_instance(
        path.steps(),
        &Context {
            scope,
            module: None,
            bindings: None,
        },
    )?;
    let mut place = SidCursor::Top(scope);
    let mut keys = Vec::new();
    for step in &bound {
        place = place.labelled(&step.parent.layout().labels.list[step.index]);
        match (&step.instance, step.member.table()) {
            (Instance::Whole, _) => {}
            (Instance::Keys(values), Some(entry)) => {
                keys.extend(entry.layout().keys().iter().zip(values))
            }
            _ => return Ok(false),
        }
    }
    let Some(sid) = place.sid().filter(|_| bound.len() == path.steps().len()) else {
        return Ok(false);
    };
    if !keys.is_empty() {
        head::write(out, ARRAY, keys.len() as u64 + 1);
    }
    head::write(out, UNSIGNED, sid);
    for (key, scalar) in keys {
        let in_union = key.leaf_type().is_some_and(|ty| ty.is_union);
        write_value(out, &scalar.value.to_ref(), in_union, true, scope)
            .map_err(|error| error.reason().to_owned())?;
    }
    Ok(true)
}
