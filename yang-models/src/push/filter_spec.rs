//! The filter of a subscription as it was written.

use yang_runtime::{AnyData, Filter, XPath};

/// A filter in a subscription or under `/filters`. It may turn out not to be valid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum FilterSpec {
    Subtree(AnyData),
    XPath(XPath),
}

impl FilterSpec {
    pub(super) fn filter(&self) -> yang_runtime::Result<Filter> {
        match self {
            Self::Subtree(content) => Filter::subtree(content.clone()),
            Self::XPath(xpath) => Ok(Filter::xpath(xpath.clone())),
        }
    }
}
