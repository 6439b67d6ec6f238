//! Restrictions and XPath constraints.

use yang_runtime::__private::{Expression, Must, Restriction, Restrictions, When};
use yang_schema::mapping::intervals_text;
use yang_schema::schema::{ErrorInfo, Intervals, NodeId, TypeId, WhenContext, XPath};

use super::{Source, slice, text};

impl Source {
    pub(super) fn musts(&'static self, id: NodeId) -> &'static [Must] {
        slice(self.schema[id].must.iter().map(|must| Must {
            xpath: self.expression(&must.xpath, id),
            message: must.error.message.as_deref(),
            app_tag: must.error.app_tag.as_deref(),
        }))
    }

    pub(super) fn whens(&'static self, id: NodeId) -> &'static [When] {
        slice(self.schema[id].when.iter().map(|when| When {
            xpath: self.expression(&when.xpath, id),
            parent: when.context == WhenContext::Parent,
        }))
    }

    /// What the statement `ty` demands beyond the type of its base.
    pub(super) fn restrictions(&'static self, ty: TypeId) -> Restrictions {
        let own = &self.schema[ty];
        let intervals = |intervals: Option<&'static Intervals>, digits| {
            slice(intervals.map(|intervals| {
                restriction(
                    text(intervals_text(intervals, digits)),
                    false,
                    &intervals.error,
                )
            }))
        };
        Restrictions {
            range: intervals(own.range.as_deref(), self.schema.fraction_digits(ty)),
            length: intervals(own.length.as_deref(), None),
            pattern: slice(
                own.patterns
                    .iter()
                    .map(|pattern| restriction(&pattern.text, pattern.invert, &pattern.error)),
            ),
            offset_required: self.schema.demands_offset(ty),
            ..Restrictions::NONE
        }
    }

    fn expression(&'static self, xpath: &'static XPath, owner: NodeId) -> Expression {
        Expression {
            text: &xpath.text,
            prefixes: slice(self.schema.prefixes_at(xpath, self.schema[owner].module)),
        }
    }
}

fn restriction(value: &'static str, invert: bool, error: &'static ErrorInfo) -> Restriction {
    Restriction {
        value,
        invert,
        message: error.message.as_deref(),
        app_tag: error.app_tag.as_deref(),
    }
}
