//! XPath and subtree filters.

mod bound;
mod marks;
mod reach;
mod subtree;
mod syntax;

use std::fmt;
use std::sync::Arc;

use yang_syntax::xpath::{Expr, Operator};

use crate::model::schema::RootTable;
use crate::model::tree::{Body, Repr, Root};
use crate::{AnyData, Error, ErrorKind, Result, XPath};
pub(crate) use marks::Marks;
pub use reach::{Grain, Reach};
use syntax::Pattern;

/// Selects a part of a tree, by XPath or as a subtree filter (RFC 6241 section 6).
///
/// A name that the schema does not have selects nothing. Clones share the content.
///
/// ```
/// use yang_runtime::{Document, Filter};
///
/// let filter = Filter::xpath("/acme:rack/fan[duty > 50]".parse()?);
/// let selected = filter.select(&acme::rack())?;
/// assert_eq!(selected.to_json()?, r#"{"acme:rack":{"fan":[{"id":2,"duty":60}]}}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Filter(pub(crate) Kind);

#[derive(Clone)]
pub(crate) enum Kind {
    XPath(XPath),
    /// As it was given, and its top-level nodes.
    Subtree(AnyData, Arc<[Pattern]>),
}

impl Filter {
    /// Selects everything.
    ///
    /// ```
    /// use yang_runtime::Filter;
    ///
    /// assert_eq!(Filter::all().select(&acme::rack())?, acme::rack());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn all() -> Self {
        Self::xpath(XPath::blank())
    }

    /// Selects the nodes that `expression` gives from the root, and none if it gives no node-set.
    ///
    /// ```
    /// use yang_runtime::{Document, Filter};
    ///
    /// let selected = Filter::xpath("/acme:rack/name".parse()?).select(&acme::rack())?;
    /// assert_eq!(selected.to_json()?, r#"{"acme:rack":{"name":"r1"}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn xpath(expression: XPath) -> Self {
        Self(Kind::XPath(expression))
    }

    /// A subtree filter, in any encoding. An empty one selects nothing.
    ///
    /// In JSON and CBOR, a selection node is `{}`, `[]`, `[null]`, `null` or an empty string.
    ///
    /// ```
    /// use yang_runtime::{AnyData, Document, Filter};
    ///
    /// let content = AnyData::from_xml(r#"<rack xmlns="urn:acme"><fan><id>2</id></fan></rack>"#)?;
    /// let selected = Filter::subtree(content)?.select(&acme::rack())?;
    /// assert_eq!(selected.to_json()?, r#"{"acme:rack":{"fan":[{"id":2,"duty":60}]}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it has mixed content, holds no nodes but a bare value, or has SIDs that are not known.
    pub fn subtree(content: AnyData) -> Result<Self> {
        let patterns = syntax::parse(&content)?;
        Ok(Self(Kind::Subtree(content, patterns.into())))
    }

    /// The expression, if it is an XPath filter.
    ///
    /// ```
    /// use yang_runtime::Filter;
    ///
    /// assert_eq!(Filter::all().as_xpath().unwrap().as_str(), "/");
    /// ```
    pub fn as_xpath(&self) -> Option<&XPath> {
        match &self.0 {
            Kind::XPath(xpath) => Some(xpath),
            Kind::Subtree(..) => None,
        }
    }

    /// The content, if it is a subtree filter.
    ///
    /// ```
    /// use yang_runtime::{AnyData, Filter};
    ///
    /// let content = AnyData::from_json(r#"{"acme:rack": {}}"#)?;
    /// assert_eq!(Filter::subtree(content.clone())?.as_subtree(), Some(&content));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_subtree(&self) -> Option<&AnyData> {
        match &self.0 {
            Kind::XPath(_) => None,
            Kind::Subtree(content, _) => Some(content),
        }
    }

    pub(crate) fn passes(&self, message: &dyn Root) -> Result<bool> {
        match (message.root_body(), &self.0) {
            (Body::Unknown(any), _) => match any.repr() {
                Repr::Typed(foreign) => self.passes(&**foreign),
                _ => Err(unknown_message()),
            },
            (_, Kind::XPath(xpath)) => xpath.is_true_of(message),
            (_, Kind::Subtree(..)) => Ok(self.marks(message)?.is_some()),
        }
    }

    /// What is selected in the struct of `tree`. `None` if nothing is.
    pub(crate) fn marks(&self, tree: &dyn Root) -> Result<Option<Marks>> {
        let Body::Node(body) = tree.root_body() else {
            return Err(unknown_message());
        };
        match &self.0 {
            Kind::XPath(xpath) if !gives_nodes(xpath, tree.root_table()) => Ok(None),
            Kind::XPath(xpath) => Ok(Marks::of_xpath(&xpath.select_nodes(tree)?)),
            Kind::Subtree(content, patterns) => {
                let scope = scope_of(tree.root_table()).joined(&content.scope());
                Ok(subtree::select(patterns, body, &scope))
            }
        }
    }
}

fn scope_of(root: &RootTable) -> crate::model::schema::Scope {
    crate::model::schema::Scope::of(root.schema)
}

fn gives_nodes(xpath: &XPath, root: &RootTable) -> bool {
    match xpath.with_modules(&scope_of(root)).map(|(expr, _)| expr) {
        Ok(Expr::Operation(_, rest)) => rest.iter().all(|operation| operation.0 == Operator::Union),
        Ok(Expr::Negate(_) | Expr::Literal(_) | Expr::Number(_)) => false,
        // Evaluation reports a function that it does not know.
        Ok(Expr::Call(name, arguments)) => {
            use yang_syntax::xpath::Function;
            let function = Function::resolve(&name, arguments.len());
            matches!(
                function,
                Err(_) | Ok(Function::Current | Function::Deref | Function::Id)
            )
        }
        Ok(Expr::Path(..) | Expr::Variable(_)) | Err(_) => true,
    }
}

pub(crate) fn unknown_message() -> Error {
    Error::new(ErrorKind::UnknownNode, "the message is not in the schema")
}

impl From<XPath> for Filter {
    fn from(expression: XPath) -> Self {
        Self::xpath(expression)
    }
}

impl PartialEq for Filter {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Kind::XPath(a), Kind::XPath(b)) => a == b,
            (Kind::Subtree(a, _), Kind::Subtree(b, _)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Filter {}

impl fmt::Debug for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::XPath(xpath) => f.debug_tuple("Filter").field(xpath).finish(),
            Kind::Subtree(content, _) => f.debug_tuple("Filter").field(content).finish(),
        }
    }
}
