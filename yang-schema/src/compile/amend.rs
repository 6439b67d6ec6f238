//! `refine` (RFC 7950 7.13.2) and `deviation` (7.20.3), which change the properties of a draft node.

use foldhash::HashMap;

use super::Compiler;
use super::draft::{Fate, Trail};
use crate::parse::{Keyword, Statement};
use crate::schema::{NodeId, NodeKind};

/// Whether a node of this kind can have this substatement.
fn applies(keyword: Keyword, kind: NodeKind) -> bool {
    use NodeKind::*;
    match keyword {
        Keyword::Config => kind.is_data() || kind == Choice,
        Keyword::Default => matches!(kind, Leaf | LeafList | Choice),
        Keyword::IfFeature => kind.is_data() || kind.is_choice_or_case(),
        Keyword::Mandatory => matches!(kind, Leaf | Choice | AnyData | AnyXml),
        Keyword::MinElements | Keyword::MaxElements => matches!(kind, List | LeafList),
        Keyword::Must => {
            kind.is_data() || matches!(kind, Input | Output | Notification | Structure)
        }
        Keyword::Presence => kind == Container,
        Keyword::Type | Keyword::Units => matches!(kind, Leaf | LeafList),
        Keyword::Unique => kind == List,
        _ => true,
    }
}

/// Whether a node of this kind can have several.
fn accumulates(keyword: Keyword, kind: NodeKind) -> bool {
    matches!(keyword, Keyword::Must | Keyword::Unique | Keyword::Prefixed)
        || (keyword, kind) == (Keyword::Default, NodeKind::LeafList)
}

fn removes(deviation: &Statement) -> bool {
    deviation
        .all(Keyword::Deviate)
        .any(|deviate| deviate.arg() == "not-supported")
}

impl<'a> Compiler<'a> {
    pub(super) fn refine(&mut self, refine: &'a Statement, target: NodeId, trail: Option<Trail>) {
        let properties = self.applicable(refine, target, trail);
        if refine.find(Keyword::Default).is_some() {
            self.check_outgoing_defaults(target);
        }
        self.replace_properties(target, properties);
        self.add_conditions(refine, &[target]);
    }

    /// The substatements of a `refine` or `deviate` that `target` can take. The others are errors.
    fn applicable(
        &mut self,
        parent: &'a Statement,
        target: NodeId,
        trail: Option<Trail>,
    ) -> Vec<&'a Statement> {
        let kind = self.schema[target].kind;
        let mut properties = Vec::new();
        let mut has_default = false;
        for property in &parent.children {
            let (word, is_default) = (
                property.keyword_text(),
                property.keyword == Keyword::Default,
            );
            let message = if !applies(property.keyword, kind) {
                format!("`{word}` does not apply to the {}", self.describe(target))
            } else if is_default && kind == NodeKind::LeafList && !self.is_yang_1_1(parent) {
                "a `default` for a leaf-list needs `yang-version 1.1`".to_owned()
            } else if is_default && has_default && kind != NodeKind::LeafList {
                format!("the {} can have only one `default`", self.describe(target))
            } else {
                has_default |= is_default;
                properties.push(property);
                continue;
            };
            self.error_via(trail, property.span, message);
        }
        properties
    }

    /// Each property takes the place of those with its keyword; `must` and extensions are added.
    fn replace_properties(&mut self, target: NodeId, properties: Vec<&'a Statement>) {
        let mut replaced: Vec<Keyword> = properties.iter().map(|new| new.keyword).collect();
        replaced.retain(|keyword| !matches!(keyword, Keyword::Must | Keyword::Prefixed));
        replaced.dedup();
        let present = self.drafts.properties_mut(target);
        present.retain(|old| !replaced.contains(&old.keyword));
        present.extend(properties);
    }

    pub(super) fn apply_deviations(&mut self) {
        for module in self.implemented_modules() {
            let mut latest = HashMap::default();
            for deviation in self
                .body(module)
                .filter(|s| s.keyword == Keyword::Deviation)
            {
                let Some(target) = self.find_absolute(deviation) else {
                    continue;
                };
                if let Some(other) = latest.insert(target, deviation)
                    && removes(other) != removes(deviation)
                {
                    let message = format!(
                        "the {} is not supported, so it can have no other deviation",
                        self.describe(target)
                    );
                    self.report
                        .error(deviation.span, message)
                        .note(other.span, "the other is here");
                }
                for deviate in deviation.all(Keyword::Deviate) {
                    self.deviate(deviate, target);
                }
            }
        }
    }

    fn deviate(&mut self, deviate: &'a Statement, target: NodeId) {
        let mut properties = self.applicable(deviate, target, None);
        match deviate.arg() {
            "not-supported" => self.remove(target),
            "add" => properties
                .into_iter()
                .for_each(|new| self.add_property(target, new)),
            "delete" => properties
                .into_iter()
                .for_each(|old| self.delete_property(target, old)),
            _ => {
                properties.retain(|new| self.is_replaceable(target, new));
                self.replace_properties(target, properties);
            }
        }
    }

    fn remove(&mut self, target: NodeId) {
        // An operation always has both, so they are emptied instead.
        if matches!(self.schema[target].kind, NodeKind::Input | NodeKind::Output) {
            self.drafts.properties_mut(target).clear();
            for &child in &self.schema[target].children {
                self.drafts[child].fate = Fate::NotSupported;
            }
        } else {
            self.drafts[target].fate = Fate::NotSupported;
        }
    }

    fn add_property(&mut self, target: NodeId, new: &'a Statement) {
        let is_single = !accumulates(new.keyword, self.schema[target].kind);
        if let Some(old) = self.drafts.find(target, new.keyword).filter(|_| is_single) {
            let message = format!(
                "the {} already has `{}`",
                self.describe(target),
                new.keyword_text()
            );
            (self.report.error(new.span, message))
                .note(old.span, "it is here")
                .help("use `deviate replace`");
        } else {
            self.drafts.properties_mut(target).push(new);
        }
    }

    fn delete_property(&mut self, target: NodeId, unwanted: &Statement) {
        let properties = self.drafts.properties_mut(target);
        let same = |old: &&Statement| {
            old.keyword_text() == unwanted.keyword_text() && old.arg() == unwanted.arg()
        };
        if let Some(position) = properties.iter().position(same) {
            properties.remove(position);
        } else if unwanted.keyword != Keyword::Prefixed {
            let (word, value) = (unwanted.keyword_text(), unwanted.arg());
            let message = format!(
                "the {} has no `{word} \"{value}\"` to delete",
                self.describe(target)
            );
            self.report.error(unwanted.span, message);
        }
    }

    /// Only what is written can be replaced, but a node has `config` even if by inheritance.
    fn is_replaceable(&mut self, target: NodeId, new: &Statement) -> bool {
        let must_be_written = !matches!(new.keyword, Keyword::Config | Keyword::Prefixed);
        if must_be_written && self.drafts.find(target, new.keyword).is_none() {
            let message = format!(
                "the {} has no `{}` to replace",
                self.describe(target),
                new.keyword_text()
            );
            self.report
                .error(new.span, message)
                .help("use `deviate add`");
            return false;
        }
        true
    }
}
