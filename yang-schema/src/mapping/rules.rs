//! Restrictions and XPath constraints, as the tables spell them.

use std::collections::BTreeMap;

use crate::schema::{Intervals, ModuleId, NodeId, Schema, XPath, canonical_number};

/// The argument of a `range` or `length`, with numbers for `min` and `max`.
pub fn intervals_text(intervals: &Intervals, fraction_digits: Option<u8>) -> String {
    let show = |value| number(value, fraction_digits);
    let parts = intervals
        .parts
        .iter()
        .map(|&(low, high)| match low == high {
            true => show(low),
            false => format!("{}..{}", show(low), show(high)),
        });
    parts.collect::<Vec<_>>().join(" | ")
}

fn number(scaled: i128, fraction_digits: Option<u8>) -> String {
    let text = canonical_number(scaled, fraction_digits.unwrap_or(0));
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

impl XPath {
    /// Each prefix that `text`, a spelling of this, has in names or literals, with its module.
    pub fn prefixes_in(&self, text: &str) -> Vec<(&str, &str)> {
        let is_name_char = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        let used = text.rsplit(':').skip(1).filter_map(|before_colon| {
            let word = before_colon.rsplit(|c| !is_name_char(c)).next()?;
            // In `1-a:b`, the prefix is `a`.
            let word = word.trim_start_matches(|c: char| !c.is_ascii_alphabetic() && c != '_');
            let (prefix, module) = self.prefixes.get_key_value(word)?;
            Some((&**prefix, &**module))
        });
        Vec::from_iter(BTreeMap::from_iter(used))
    }
}

impl Schema {
    /// The prefixes of a `must` or `when` on a node of `module`. The empty one gives the module of
    /// identities without a prefix, if that is another.
    pub fn prefixes_at<'s>(
        &'s self,
        xpath: &'s XPath,
        module: ModuleId,
    ) -> Vec<(&'s str, &'s str)> {
        let mut prefixes = xpath.prefixes_in(&xpath.text);
        let written_in = &*self[xpath.module].name;
        if *written_in != *self[module].name {
            prefixes.insert(0, ("", written_in));
        }
        prefixes
    }

    /// Each `unique` of a list, as data paths from an entry with spaces between them.
    pub fn unique_paths(&self, list: NodeId) -> impl Iterator<Item = String> {
        let spell = move |path: &Vec<NodeId>| {
            let mut module = self[list].module;
            let steps = path.iter().map(|&step| {
                let step = &self[step];
                match std::mem::replace(&mut module, step.module) == step.module {
                    true => step.name.to_string(),
                    false => format!("{}:{}", self[step.module].name, step.name),
                }
            });
            steps.collect::<Vec<_>>().join("/")
        };
        let rules = self[list].unique.iter();
        rules.map(move |rule| rule.paths.iter().map(spell).collect::<Vec<_>>().join(" "))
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
