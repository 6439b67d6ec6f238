//! Types the data that a message carries: the contents of an update, and the values of edits.

use serde_json::json;
use yang_dynamic::Datastore;
use yang_models::detect::{Detected, ModuleId};
use yang_models::ietf_yang_patch::YangPatch;
use yang_models::push::Patch;
use yang_runtime::view::Node;
use yang_runtime::{
    AnyData, Document, DocumentType, Error, ErrorKind, Locator, NodeValue, Outline, Path,
    ReadOptions, Result, Schema, Warning, WarningKind,
};

use crate::mode::Mode;
use crate::modules::Schemas;
use crate::modules::names::{PAYLOADS, is_module, module_of};

/// The content of one anydata node.
pub enum Payload {
    Data(AnyData),
    /// The target of an edit, and its value.
    Value(Path, NodeValue),
}

#[derive(Default)]
pub struct Payloads {
    pub typed: Vec<(&'static Schema, Payload)>,
    /// What the others are, in words.
    pub untyped: Vec<String>,
}

pub struct Typist<'t> {
    message: &'t [u8],
    mode: Mode<'t>,
    /// The user's modules come before the bundled ones.
    schemas: [&'static Schema; 2],
    /// The modules of the top-level nodes in the contents of an update.
    tops: Vec<ModuleId>,
}

impl<'t> Typist<'t> {
    pub fn new(message: &'t [u8], detected: &Detected, mode: Mode<'t>, schemas: &Schemas) -> Self {
        let members = detected.content().into_iter().flat_map(Outline::children);
        let contents = members.filter(|member| PAYLOADS.contains(&member.name().name()));
        let tops = contents
            .flat_map(Outline::children)
            .filter_map(|top| module_of(top.name()));
        Self {
            message,
            mode,
            schemas: [schemas.data(), schemas.message()],
            tops: tops.collect(),
        }
    }

    /// A `Typist` for a further message like the one that gave these [`schemas`](Self::schemas).
    pub fn with_schemas(message: &'t [u8], mode: Mode<'t>, schemas: [&'static Schema; 2]) -> Self {
        Self {
            message,
            mode,
            schemas,
            tops: Vec::new(),
        }
    }

    /// The schemas for data. The first is the one that has the most of the update's contents.
    pub fn schemas(&self) -> [&'static Schema; 2] {
        let mut schemas = self.schemas;
        schemas.sort_by_key(|schema| self.lacking(schema).len());
        schemas
    }

    fn lacking(&self, schema: &'static Schema) -> Vec<&ModuleId> {
        Vec::from_iter(self.tops.iter().filter(|top| !has_data_of(schema, top)))
    }

    /// Puts typed content in the place of what `document` holds as it came.
    pub fn type_all(
        &self,
        document: &mut impl Document,
        options: &ReadOptions,
        warnings: &mut Vec<Warning>,
    ) -> Result<Payloads> {
        let (mut payloads, mut replacements) = (Payloads::default(), Vec::new());
        for node in document.walk().without_anydata_content() {
            let (name, mut typing) = (
                node.schema().name(),
                Typing {
                    options,
                    warnings,
                    payloads: &mut payloads,
                },
            );
            let typed = match (
                node.as_anydata(),
                node.parent().map(|parent| parent.schema().name()),
            ) {
                (Some(raw), _) if PAYLOADS.contains(&name) => self
                    .contents(raw, &mut typing)
                    .map(|typed| typed.map(|typed| (node.path(), typed))),
                (None, Some("yang-patch")) if name == "edit" => self.edit(&node, &mut typing),
                _ => continue,
            };
            match typed {
                Ok(typed) => replacements.extend(typed),
                Err(error)
                    if options.is_lenient()
                        && !matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Limit) =>
                {
                    warnings.push(Warning::new(WarningKind::InvalidValue, &error));
                }
                Err(error) => return Err(error),
            }
        }
        for (path, typed) in replacements {
            document.set_at(&path, NodeValue::anydata(typed))?;
        }
        Ok(payloads)
    }

    fn contents(&self, raw: &AnyData, typing: &mut Typing<'_>) -> Result<Option<AnyData>> {
        let [schema, _] = self.schemas();
        let lacking = self.lacking(schema);
        // Anydata may hold anything, so a strict read cannot refuse what no module describes.
        if !lacking.is_empty() && (!self.mode.is_lenient || lacking.len() == self.tops.len()) {
            typing
                .payloads
                .untyped
                .extend(lacking.iter().map(of_unknown_module));
            return Ok(None);
        }
        let mut read =
            raw.decode_with::<Datastore>(&typing.options.clone().first_schema(schema))?;
        typing.warnings.append(&mut read.warnings);
        if self.mode.drops_state {
            read.value.remove_state();
        }
        let typed = AnyData::new(read.value);
        typing
            .payloads
            .typed
            .push((schema, Payload::Data(typed.clone())));
        Ok(Some(typed))
    }

    /// Checks an edit, and gives the path of its value with the typed value.
    fn edit(&self, edit: &Node<'_>, typing: &mut Typing<'_>) -> Result<Option<(Path, AnyData)>> {
        let target = edit
            .child("target")
            .and_then(|leaf| leaf.value())
            .map(|value| value.to_string())
            .unwrap_or_default();
        // To the modules a target is any string, and only RFC 8072's form makes its meaning certain.
        let is_in_update = edit
            .path()
            .steps()
            .first()
            .is_some_and(|top| top.name() != "yang-patch");
        if is_in_update && !self.mode.is_lenient && Path::from_resource(&target).is_err() {
            let why =
                "an edit whose target is no RESTCONF path, which only `convert --lenient` types";
            typing.payloads.untyped.push(why.into());
            return Ok(None);
        }
        let base = self.mode.at.cloned().unwrap_or_else(Path::root);
        let path = Path::parse_lenient(&target).map(|offset| base.join(&offset));
        let module = path
            .as_ref()
            .ok()
            .and_then(|path| path.steps().first()?.module());
        let has_it = |schema: &&'static Schema| match module {
            Some(module) => has_data_of(schema, &ModuleId::Name(module.into())),
            None => path.as_ref().map_or(true, |path| {
                schema
                    .datastore()
                    .and_then(|top| top.child(path.steps().first()?.name()))
                    .is_some()
            }),
        };
        let Some(schema) = self.schemas.into_iter().find(has_it) else {
            typing
                .payloads
                .untyped
                .push(of_unknown_module(module.unwrap_or(&target)));
            return Ok(None);
        };
        let options = typing.options.clone().first_schema(schema);
        let at_target = |error: &Error| {
            let place = Error::new(error.kind(), "").under(&format!("{}/target", edit.path()));
            error
                .clone()
                .at_place_of(&options.locate(&place, self.message))
        };
        let read = lone_patch(edit)?
            .to_changes_at::<Datastore>(&base, &options)
            .map_err(|error| at_target(&error))?;
        let placed = |warning: &Warning| match warning.as_error().offset() {
            Some(_) => warning.clone(),
            None => Warning::new(warning.kind(), &at_target(warning.as_error())),
        };
        typing.warnings.extend(read.warnings.iter().map(placed));
        let (Some(change), Some(node)) = (read.value.first(), edit.child("value")) else {
            return Ok(None);
        };
        let Some(value) = change.value() else {
            return Ok(None);
        };
        let typed = Locator::new(DocumentType::new(schema)?, change.path())?.to_anydata(value)?;
        typing
            .payloads
            .typed
            .push((schema, Payload::Value(change.path().clone(), value.clone())));
        Ok(Some((node.path(), typed)))
    }
}

/// One pass over a document.
struct Typing<'p> {
    options: &'p ReadOptions,
    warnings: &'p mut Vec<Warning>,
    payloads: &'p mut Payloads,
}

fn of_unknown_module(module: impl std::fmt::Display) -> String {
    format!("data of `{module}`, which is not among the modules")
}

fn has_data_of(schema: &'static Schema, module: &ModuleId) -> bool {
    let mut tops = schema
        .datastore()
        .into_iter()
        .flat_map(|top| top.children());
    tops.any(|node| node.module().is_some_and(|own| is_module(module, own)))
}

/// A patch of the generated type with only this edit, so that a faulty one costs no other.
fn lone_patch(edit: &Node<'_>) -> Result<YangPatch> {
    let leaves = edit.children().filter(|leaf| {
        leaf.schema().module().map(|module| module.name())
            == edit.schema().module().map(|module| module.name())
    });
    let leaves = leaves.filter_map(|leaf| {
        Some((
            leaf.schema().name().to_owned(),
            json!(leaf.value()?.to_string()),
        ))
    });
    let patch = json!({"ietf-yang-patch:yang-patch": {"patch-id": "", "edit": [serde_json::Map::from_iter(leaves)]}});
    let mut patch = YangPatch::decode(patch.to_string().as_bytes(), &ReadOptions::lenient())?.value;
    for own in patch.edit.iter_mut() {
        own.value = edit
            .child("value")
            .and_then(|node| node.as_anydata())
            .cloned();
    }
    Ok(patch)
}

/// The configuration in the value of the node at `path`.
pub fn without_state(schema: &'static Schema, path: &Path, value: NodeValue) -> Result<NodeValue> {
    let mut tree = Datastore::new(schema)?;
    tree.set_at(path, value)?;
    tree.remove_state();
    let no_configuration = || {
        Error::new(ErrorKind::Missing, "there is no configuration in it").under(&path.to_string())
    };
    tree.get_at(path)?.ok_or_else(no_configuration)
}
