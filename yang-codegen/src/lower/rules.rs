//! Restrictions and XPath constraints, as arguments of `#[yang(...)]`.

use yang_schema::mapping::intervals_text;

use super::Lowering;
use super::ir::Attr;
use crate::schema::{
    ErrorInfo, Intervals, ModuleId, NodeId, Pattern, Schema, Text, TypeId, WhenContext, XPath,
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
    let text = intervals_text(intervals, fraction_digits);
    restriction(key, &text, error_info(&intervals.error))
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
    arguments.extend(prefixes(path.prefixes_in(text)));
    Attr::List("leafref", arguments)
}

fn prefixes(used: Vec<(&str, &str)>) -> Option<Attr> {
    let entries: Vec<String> = used
        .iter()
        .map(|(prefix, module)| format!("{prefix}={module}"))
        .collect();
    (!entries.is_empty()).then(|| Attr::text("prefixes", entries.join(" ")))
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

    fn expression(&self, xpath: &XPath, node_module: ModuleId) -> Vec<Attr> {
        let mut arguments = vec![Attr::Text("xpath", xpath.text.clone())];
        arguments.extend(prefixes(self.schema.prefixes_at(xpath, node_module)));
        arguments
    }
}
