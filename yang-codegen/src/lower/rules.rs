//! Restrictions and XPath constraints, as arguments of `#[yang(...)]`.

use std::collections::BTreeMap;

use super::Lowering;
use super::ir::Attr;
use crate::schema::{
    ErrorInfo, Intervals, ModuleId, NodeId, Pattern, Schema, Text, TypeId, WhenContext, XPath,
    canonical_number,
};

/// The range, length and patterns that the statement `ty` itself adds.
pub fn own_restrictions(schema: &Schema, ty: TypeId) -> Vec<Attr> {
    let own = &schema[ty];
    let digits = schema.fraction_digits(ty);
    restrictions(
        own.range.as_deref(),
        digits,
        own.length.as_deref(),
        &own.patterns,
    )
}

/// The range, length and patterns of the whole chain of typedefs.
pub fn all_restrictions(schema: &Schema, ty: TypeId) -> Vec<Attr> {
    let digits = schema.fraction_digits(ty);
    restrictions(
        schema.range(ty),
        digits,
        schema.length(ty),
        schema.patterns(ty),
    )
}

fn restrictions<'a>(
    range: Option<&Intervals>,
    fraction_digits: Option<u8>,
    length: Option<&Intervals>,
    patterns: impl IntoIterator<Item = &'a Pattern>,
) -> Vec<Attr> {
    let range = range.map(|range| intervals("range", range, fraction_digits));
    let length = length.map(|length| intervals("length", length, None));
    let patterns = patterns.into_iter().map(|pattern| {
        let mut details = error_info(&pattern.error);
        details.extend(pattern.invert.then_some(Attr::Flag("invert")));
        restriction("pattern", &pattern.text, details)
    });
    range.into_iter().chain(length).chain(patterns).collect()
}

fn intervals(key: &'static str, intervals: &Intervals, fraction_digits: Option<u8>) -> Attr {
    let show = |value| number(value, fraction_digits);
    let parts = intervals
        .parts
        .iter()
        .map(|&(low, high)| match low == high {
            true => show(low),
            false => format!("{}..{}", show(low), show(high)),
        });
    let text = parts.collect::<Vec<_>>().join(" | ");
    restriction(key, &text, error_info(&intervals.error))
}

fn number(scaled: i128, fraction_digits: Option<u8>) -> String {
    let text = canonical_number(scaled, fraction_digits.unwrap_or(0));
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

fn restriction(key: &'static str, value: &str, mut details: Vec<Attr>) -> Attr {
    if details.is_empty() {
        return Attr::text(key, value);
    }
    details.insert(0, Attr::text("value", value));
    Attr::List(key, details)
}

fn error_info(error: &ErrorInfo) -> Vec<Attr> {
    let message = error.message.clone().map(|t| Attr::Text("message", t));
    let app_tag = error.app_tag.clone().map(|t| Attr::Text("app_tag", t));
    message.into_iter().chain(app_tag).collect()
}

/// `text` is `path` as it reads at the leaf.
pub fn leafref(text: &Text, path: &XPath) -> Attr {
    let mut arguments = vec![Attr::Text("path", text.clone())];
    arguments.extend(prefixes(text, path, None));
    Attr::List("leafref", arguments)
}

/// The prefixes that the text has, in literals too, and the module of identities without one.
fn prefixes(text: &str, xpath: &XPath, default_module: Option<&str>) -> Option<Attr> {
    let mut used = BTreeMap::new();
    for before_colon in text.rsplit(':').skip(1) {
        let word = before_colon.rsplit(|c| !is_name_char(c)).next();
        // In `1-a:b`, the prefix is `a`.
        let word = word?.trim_start_matches(|c: char| !c.is_ascii_alphabetic() && c != '_');
        used.extend(xpath.prefixes.get(word).map(|module| (word, &**module)));
    }
    used.extend(default_module.map(|module| ("", module)));
    let entries: Vec<String> = used.iter().map(|(p, m)| format!("{p}={m}")).collect();
    (!entries.is_empty()).then(|| Attr::text("prefixes", entries.join(" ")))
}

fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || "-_.".contains(c)
}

impl Lowering<'_> {
    pub(super) fn musts(&self, id: NodeId) -> Vec<Attr> {
        let node = &self.schema[id];
        let musts = node.must.iter();
        musts
            .map(|must| {
                let mut arguments = self.expression(&must.xpath, node.module);
                arguments.extend(error_info(&must.error));
                Attr::List("must", arguments)
            })
            .collect()
    }

    /// The node's `when` statements under the key `when`, and the flag `optional` if it also
    /// depends on something that the data cannot show.
    pub(super) fn conditions(
        &self,
        id: NodeId,
        when: &'static str,
        optional: &'static str,
    ) -> Vec<Attr> {
        let node = &self.schema[id];
        let mut attrs = Vec::new();
        for condition in &node.when {
            let mut arguments = self.expression(&condition.xpath, node.module);
            let at_parent = condition.context == WhenContext::Parent;
            arguments.extend(at_parent.then_some(Attr::Flag("parent")));
            attrs.push(Attr::List(when, arguments));
        }
        if node.is_optional_by_condition() {
            attrs.push(Attr::Flag(optional));
        }
        attrs
    }

    pub(super) fn uniques(&self, list: NodeId) -> Vec<Attr> {
        let spell = |path: &Vec<NodeId>| {
            let mut module = self.schema[list].module;
            let steps = path.iter().map(|&step| {
                let step = &self.schema[step];
                match std::mem::replace(&mut module, step.module) == step.module {
                    true => step.name.to_string(),
                    false => format!("{}:{}", self.schema[step.module].name, step.name),
                }
            });
            steps.collect::<Vec<_>>().join("/")
        };
        let rules = self.schema[list].unique.iter();
        rules
            .map(|rule| rule.paths.iter().map(spell).collect::<Vec<_>>().join(" "))
            .map(|paths| Attr::text("unique", paths))
            .collect()
    }

    fn expression(&self, xpath: &XPath, node_module: ModuleId) -> Vec<Attr> {
        let written_in = &*self.schema[xpath.module].name;
        let is_foreign = *written_in != *self.schema[node_module].name;
        let mut arguments = vec![Attr::Text("xpath", xpath.text.clone())];
        arguments.extend(prefixes(
            &xpath.text,
            xpath,
            is_foreign.then_some(written_in),
        ));
        arguments
    }
}

#[cfg(test)]
mod tests {
    use super::number;

    #[test]
    fn decimal_bounds_are_unscaled() {
        assert_eq!(number(-50, Some(2)), "-0.5");
        assert_eq!(number(10_000, Some(2)), "100");
        assert_eq!(number(0, Some(1)), "0");
        assert_eq!(number(i64::MIN.into(), Some(18)), "-9.223372036854775808");
        assert_eq!(number(100, None), "100");
    }
}
