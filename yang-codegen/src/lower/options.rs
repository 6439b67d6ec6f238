//! The settings that name nodes by schema path.

use std::collections::{BTreeMap, BTreeSet};

use yang_schema::SourceFile;

use crate::schema::{NodeId, Schema, Text};
use crate::{Diagnostic, Error};

/// What the user asked for beyond the modules. Each pair is a schema path and Rust source.
#[derive(Debug, Default, Clone)]
pub struct Options {
    pub type_attributes: Vec<(String, String)>,
    pub field_attributes: Vec<(String, String)>,
    pub replacements: Vec<(String, String)>,
}

/// [`Options`], with the paths resolved.
pub struct NodeOptions {
    pub type_attributes: ByNode,
    pub field_attributes: ByNode,
    pub replacements: ByNode,
}

/// Rust source by node, which remembers what was never asked for.
pub struct ByNode {
    setting: &'static str,
    sources: BTreeMap<NodeId, Vec<Text>>,
    unused: BTreeSet<NodeId>,
}

impl ByNode {
    fn new(
        schema: &Schema,
        setting: &'static str,
        pairs: &[(String, String)],
    ) -> Result<Self, Error> {
        let mut sources = BTreeMap::<_, Vec<Text>>::new();
        for (path, source) in pairs {
            let node = schema.find(setting, path)?;
            sources
                .entry(node)
                .or_default()
                .push(source.as_str().into());
        }
        Ok(ByNode {
            setting,
            unused: sources.keys().copied().collect(),
            sources,
        })
    }

    pub fn get(&mut self, node: NodeId) -> Option<Vec<Text>> {
        self.unused.remove(&node);
        self.sources.get(&node).cloned()
    }

    fn check_used(&self, schema: &Schema, files: &[SourceFile], item: &str) -> Result<(), Error> {
        let Some(&node) = self.unused.first() else {
            return Ok(());
        };
        let (setting, keyword) = (self.setting, schema[node].kind.keyword());
        let path = schema.path(node);
        let message = format!("`{setting}`: no {item} is generated for the {keyword} {path}");
        Err(Diagnostic::error(message)
            .at(files, schema[node].span)
            .into())
    }
}

impl NodeOptions {
    pub fn new(schema: &Schema, options: &Options) -> Result<Self, Error> {
        let replacements = ByNode::new(schema, "replace_type", &options.replacements)?;
        if let Some((&node, _)) = replacements.sources.iter().find(|(_, all)| all.len() > 1) {
            let path = schema.path(node);
            return Err(Error::message(format!("`replace_type` names {path} twice")));
        }
        Ok(NodeOptions {
            type_attributes: ByNode::new(schema, "type_attribute", &options.type_attributes)?,
            field_attributes: ByNode::new(schema, "field_attribute", &options.field_attributes)?,
            replacements,
        })
    }

    /// Fails if a setting had no effect.
    pub fn check_used(&self, schema: &Schema, files: &[SourceFile]) -> Result<(), Error> {
        self.type_attributes
            .check_used(schema, files, "struct or enum")?;
        self.field_attributes
            .check_used(schema, files, "field or variant")?;
        self.replacements.check_used(schema, files, "type")
    }
}
