//! `refine` (RFC 7950 7.13.2) and `deviation` (7.20.3), which change the properties of a draft node.

use foldhash::HashMap;
use yang_syntax::xpath::lexer::tokens;

use super::Compiler;
use super::draft::{Fate, Trail};
use crate::parse::{Keyword, Statement, split_prefix};
use crate::reading::Reading;
use crate::schema::{NodeId, NodeKind};

/// Whether a node of this kind can have this substatement.
fn applies(keyword: Keyword, kind: NodeKind) -> bool {
    use NodeKind::*;
    match keyword {
        Keyword::Config => kind.is_data() || kind == Choice,
        Keyword::Default => matches!(kind, Leaf | LeafList | Choice),
        Keyword::IfFeature => kind.is_data() || kind.is_choice_or_case(),
        Keyword::Mandatory => matches!(kind, Leaf | Choice | AnyData | AnyXml),
        Keyword::MinElements | Keyword::MaxElements | Keyword::OrderedBy => {
            matches!(kind, List | LeafList)
        }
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

pub fn removes(deviation: &Statement) -> bool {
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
        self.replace_properties(target, properties, &[Keyword::Must, Keyword::Prefixed]);
        self.add_conditions(refine, &[target]);
    }

    /// The substatements of a `refine` or `deviate` that `target` can take. The others are faults.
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
            if !applies(property.keyword, kind) {
                let message = format!("`{word}` does not apply to the {}", self.describe(target));
                self.fault_via(trail, property.span, message, Reading::StatementLeftOut);
                continue;
            } else if is_default && kind == NodeKind::LeafList && !self.is_yang_1_1(parent) {
                let message = "a `default` for a leaf-list needs `yang-version 1.1`";
                self.fault_via(trail, property.span, message, Reading::AsYang11);
            } else if is_default && has_default && kind != NodeKind::LeafList {
                let message = format!("the {} can have only one `default`", self.describe(target));
                self.fault_via(trail, property.span, message, None);
                continue;
            }
            has_default |= is_default;
            properties.push(property);
        }
        properties
    }

    /// Replaces the properties of a node by new ones with the same keyword. Those whose keyword is
    /// in `added` are added to the old ones instead.
    fn replace_properties(
        &mut self,
        target: NodeId,
        properties: Vec<&'a Statement>,
        added: &[Keyword],
    ) {
        let mut replaced: Vec<Keyword> = properties.iter().map(|new| new.keyword).collect();
        replaced.retain(|keyword| !added.contains(keyword));
        replaced.dedup();
        let present = self.drafts.properties_mut(target);
        present.retain(|old| !replaced.contains(&old.keyword));
        present.extend(properties);
    }

    pub(super) fn apply_deviations(&mut self) {
        for module in self.schema.module_ids() {
            let mut latest = HashMap::default();
            for deviation in self.deviations_in_effect(module) {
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
                    (self
                        .report
                        .fault(deviation.span, message, Reading::RemovalWins))
                    .note(other.span, "the other is here");
                }
                let target = self.meant_by(deviation, target);
                for deviate in deviation.all(Keyword::Deviate) {
                    self.deviate(deviate, target);
                }
                self.drafts
                    .deviations
                    .entry(target)
                    .or_default()
                    .push(deviation);
            }
        }
    }

    /// A path that ends at an implicit case may have been meant for the node in it.
    fn meant_by(&mut self, deviation: &Statement, target: NodeId) -> NodeId {
        let node = &self.schema[target];
        let mut properties = deviation
            .all(Keyword::Deviate)
            .flat_map(|deviate| &deviate.children);
        match (node.kind, node.children.first()) {
            (NodeKind::Case, Some(&inner))
                if node.implicit && properties.any(|new| !applies(new.keyword, NodeKind::Case)) =>
            {
                let message = format!(
                    "`deviation` names the case around the {}",
                    self.describe(inner)
                );
                self.report
                    .fault(deviation.span, message, Reading::NearestNode);
                inner
            }
            _ => target,
        }
    }

    fn deviate(&mut self, deviate: &'a Statement, target: NodeId) {
        let mut properties = self.applicable(deviate, target, None);
        // One that depends on a missing module is left out, and so replaces nothing.
        properties.retain(|new| match new.keyword {
            _ if !self.settings.lenient_modules || deviate.arg() == "delete" => true,
            Keyword::Type => self.types.of(new).is_some(),
            Keyword::Must => self.xpaths.contains_key(&new.span),
            _ => true,
        });
        match deviate.arg() {
            "not-supported" => self.remove(target),
            "add" => properties
                .into_iter()
                .for_each(|new| self.add_property(target, new)),
            "delete" => properties
                .into_iter()
                .for_each(|old| self.delete_property(target, old)),
            _ => {
                properties
                    .iter()
                    .for_each(|new| self.check_replaceable(target, new));
                self.replace_properties(target, properties, &[Keyword::Prefixed]);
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
        let Some(old) = self.drafts.find(target, new.keyword).filter(|_| is_single) else {
            return self.drafts.properties_mut(target).push(new);
        };
        // The grammar has already refused to add a type.
        if new.keyword != Keyword::Type {
            let message = format!(
                "the {} already has `{}`",
                self.describe(target),
                new.keyword_text()
            );
            (self.report.fault(new.span, message, Reading::Replaces))
                .note(old.span, "it is here")
                .help("use `deviate replace`");
        }
        self.replace_properties(target, vec![new], &[]);
    }

    fn delete_property(&mut self, target: NodeId, unwanted: &Statement) {
        let same = |old: &Statement| {
            old.keyword_text() == unwanted.keyword_text() && old.arg() == unwanted.arg()
        };
        let mut position = self.drafts.properties(target).position(same);
        if position.is_none() && unwanted.keyword != Keyword::Prefixed {
            let is_equal = |old| self.have_one_value(target, old, unwanted);
            position = self.drafts.properties(target).position(is_equal);
            let inherited = (self.schema[target].leaf.as_ref())
                .filter(|_| self.drafts.find(target, Keyword::Default).is_none())
                .and_then(|leaf| self.inherited_default(leaf.ty));
            let is_inherited = inherited.is_some_and(is_equal);
            self.drafts
                .without_default
                .extend(is_inherited.then_some(target));
            let reading = match position.is_some() || is_inherited {
                true => Reading::ComparedAsValue,
                false => Reading::Ignored,
            };
            let (word, value) = (unwanted.keyword_text(), unwanted.arg());
            let message = format!(
                "the {} has no `{word} \"{value}\"` to delete",
                self.describe(target)
            );
            self.node_fault(&[target], unwanted.span, message, reading);
        }
        if let Some(position) = position {
            self.drafts.properties_mut(target).remove(position);
        }
    }

    /// Whether a property of `target` and one that is to be deleted differ only in their spelling.
    fn have_one_value(&self, target: NodeId, old: &Statement, unwanted: &Statement) -> bool {
        let (one, other) = (old.arg(), unwanted.arg());
        match (old.keyword, &self.schema[target].leaf) {
            _ if old.keyword != unwanted.keyword => false,
            (Keyword::Default, None) => split_prefix(one).1 == split_prefix(other).1,
            (Keyword::Default, Some(leaf)) => {
                let value = |text, span| self.value(text, span, leaf.ty, None).ok();
                // A prefix that the deviating module lacks may be one of the target's module.
                let unwanted = value(other, unwanted.span).or_else(|| value(other, old.span));
                one == other || unwanted.is_some() && unwanted == value(one, old.span)
            }
            (Keyword::Must, _) => {
                let tokens = |text| tokens(text).map(|token| (token.kind, token.text));
                self.xpaths.contains_key(&unwanted.span) && tokens(one).eq(tokens(other))
            }
            _ => one.split_whitespace().eq(other.split_whitespace()),
        }
    }

    /// Only what is written can be replaced, but a node has `config` even if by inheritance.
    fn check_replaceable(&mut self, target: NodeId, new: &Statement) {
        let must_be_written = !matches!(new.keyword, Keyword::Config | Keyword::Prefixed);
        if must_be_written && self.drafts.find(target, new.keyword).is_none() {
            let message = format!(
                "the {} has no `{}` to replace",
                self.describe(target),
                new.keyword_text()
            );
            (self.node_fault(&[target], new.span, message, Reading::Adds))
                .help("use `deviate add`");
        }
    }
}
