//! Which features are on, and which `if-feature` statements hold.

use foldhash::HashMap;

use super::Compiler;
use crate::graph;
use crate::parse::{Keyword, Statement, if_feature};
use crate::schema::{Feature, Span, Status};

impl<'a> Compiler<'a> {
    pub(super) fn compile_features(&mut self) {
        let features = self.top_level(Keyword::Feature);
        let positions: HashMap<Span, usize> = features.iter().map(|f| f.span).zip(0..).collect();
        let mut edges = vec![Vec::new(); features.len()];
        for (feature, needs) in features.iter().zip(&mut edges) {
            for condition in feature.all(Keyword::IfFeature) {
                if_feature::evaluate(condition.arg(), &mut |name| {
                    needs.extend(
                        self.find_feature(condition, name)
                            .map(|f| positions[&f.span]),
                    );
                    true
                });
            }
        }
        let sorted = graph::sort(&edges);
        for cycle in &sorted.cycles {
            let chain = graph::describe(cycle, |index| features[index].arg());
            let message = format!("the features form a cycle: {chain}");
            self.report.error(features[cycle[0]].span, message);
        }
        for index in sorted.order {
            self.decide_feature(features[index]);
        }
        for statement in features {
            let module = self.module_of(statement);
            self.schema[module].features.push(Feature {
                name: statement.text(),
                enabled: self.features[&statement.span],
                description: statement.text_of(Keyword::Description),
                status: statement.status(),
            });
        }
        self.check_feature_settings();
        self.check_features_on_device();
    }

    fn decide_feature(&mut self, feature: &'a Statement) {
        for condition in feature.all(Keyword::IfFeature) {
            self.decide_condition(condition, feature.status());
        }
        let module = &*self.schema[self.module_of(feature)].name;
        let listed = (self.settings.features.get(module)).map(|on| on.contains(feature.arg()));
        let is_possible = !self.is_disabled(feature);
        if listed == Some(true) && !is_possible {
            let name = feature.arg();
            let message =
                format!("the feature `{name}` is turned on, but its `if-feature` is false");
            (self.report.error(feature.span, message)).help("turn on the features that it needs");
        }
        let is_on = match (listed, self.has_on_device(feature)) {
            // A device knows best what it has, even where it fails to list what that depends on.
            (None, Some(is_on_device)) => is_on_device,
            _ => is_possible && listed != Some(false),
        };
        self.features.insert(feature.span, is_on);
    }

    fn check_feature_settings(&mut self) {
        for (name, wanted) in &self.settings.features {
            let Some(module) = self.schema.module(name) else {
                self.report
                    .error(
                        None,
                        format!("features are set for `{name}`, which is not loaded"),
                    )
                    .suggest(name, self.schema.modules.iter().map(|module| &*module.name));
                continue;
            };
            for feature in wanted {
                if self
                    .scopes
                    .definition(module, Keyword::Feature, feature)
                    .is_none()
                {
                    self.report
                        .error(None, format!("no feature `{feature}` in `{name}`"))
                        .suggest(
                            feature,
                            self.schema[module].features.iter().map(|f| &*f.name),
                        );
                }
            }
        }
    }

    fn find_feature(&mut self, condition: &Statement, name: &str) -> Option<&'a Statement> {
        self.find_definition(condition, Keyword::Feature, name, &mut std::iter::empty())
    }

    /// Evaluates an `if-feature` that stands in a definition of this status.
    pub(super) fn decide_condition(&mut self, condition: &Statement, status: Status) {
        let holds = if_feature::evaluate(condition.arg(), &mut |name| {
            let Some(feature) = self.find_feature(condition, name) else {
                // A lenient compile goes on without it. After an error, what it guards is still checked.
                return !self.settings.lenient_modules;
            };
            if let Some(message) = self.status_conflict(condition, status, feature) {
                self.report.warning(condition.span, message);
            }
            self.features.get(&feature.span) != Some(&false)
        });
        if holds == Some(false) {
            self.false_conditions.insert(condition.span);
        }
    }

    /// Whether an `if-feature` of the statement is false.
    pub(super) fn is_disabled(&self, statement: &Statement) -> bool {
        (statement.all(Keyword::IfFeature)).any(|c| self.false_conditions.contains(&c.span))
    }
}
