//! XPath and subtree filters.

mod bound;
mod marks;
mod reach;
mod subtree;
pub mod survey;
mod syntax;

use std::fmt;
use std::sync::Arc;

use yang_syntax::xpath::{Expr, Operator};

use crate::anydata::Repr;
use crate::table::{Module, RootTable};
use crate::tree::{Body, Root};
use crate::{AnyData, Document, Error, ErrorKind, Path, Result, XPath};
use marks::Marks;
use syntax::Pattern;

/// Selects a part of a tree, by XPath or as a subtree filter (RFC 6241 section 6).
///
/// A name that the schema does not have selects nothing. Clones share the content.
#[derive(Clone)]
pub struct Filter(Kind);

#[derive(Clone)]
enum Kind {
    XPath(XPath),
    /// As it was given, and its top-level nodes.
    Subtree(AnyData, Arc<[Pattern]>),
}

impl Filter {
    /// Selects everything.
    pub fn all() -> Self {
        Self::xpath(XPath::blank())
    }

    /// Selects the nodes that `expression` gives from the root, and none if it gives no node-set.
    pub fn xpath(expression: XPath) -> Self {
        Self(Kind::XPath(expression))
    }

    /// A subtree filter, in any encoding. An empty one selects nothing.
    ///
    /// In JSON and CBOR, a selection node is `{}`, `[]`, `[null]`, `null` or an empty string.
    ///
    /// # Errors
    ///
    /// If it has mixed content, holds no nodes but a bare value, or has SIDs that are not known.
    pub fn subtree(content: AnyData) -> Result<Self> {
        let patterns = syntax::parse(&content)?;
        Ok(Self(Kind::Subtree(content, patterns.into())))
    }

    /// The selected nodes of `tree`, with all that is below them, their ancestors and the keys of
    /// those. A default that is not in `tree` is not in the result either.
    ///
    /// # Errors
    ///
    /// If an XPath has an unknown function or variable, or takes work out of all proportion.
    pub fn select<T: Document>(&self, tree: &T) -> Result<T> {
        let mut selected = T::blank_root();
        let Body::Node(body) = tree.root_body() else {
            return Err(unknown_message());
        };
        let mut bodies = T::describe_root().bodies.iter();
        let variant = bodies.position(|it| std::ptr::eq(it(), body.table()));
        selected.select_body(variant.unwrap_or_default());
        let marks = self.marks(tree)?.unwrap_or_default();
        if let Some(copy) = selected.root_body_mut() {
            marks.copy(body, copy);
        }
        Ok(selected)
    }

    /// Whether a notification passes, as on an event stream (RFC 8639 section 2.2): an XPath is
    /// true of it, or a subtree filter selects something of it.
    ///
    /// # Errors
    ///
    /// As for [`select`](Self::select), and if no schema at hand has the message.
    pub fn matches<T: Document>(&self, message: &T) -> Result<bool> {
        self.passes(message)
    }

    /// The modules of the top-level nodes of a `T` that it can select, each once.
    pub fn modules<T: Document>(&self) -> Vec<&'static Module> {
        let mut modules: Vec<_> = reach::modules(&self.0, T::describe_root());
        modules.sort_by_key(|module| module.name());
        modules.dedup_by_key(|module| module.name());
        modules
    }

    /// Paths that cover all that the selection from a `T` depends on. A change can alter the
    /// selection only if its path [starts with](Path::starts_with) one of them, or the reverse.
    ///
    /// They are bound, as those of [`diff`](crate::diff) are. A last step without keys stands for
    /// every entry of its list. There are none if nothing can be selected.
    pub fn prefixes<T: Document>(&self) -> Vec<Path> {
        reach::prefixes(&self.0, T::describe_root())
    }

    fn passes(&self, message: &dyn Root) -> Result<bool> {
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
    fn marks(&self, tree: &dyn Root) -> Result<Option<Marks>> {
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

fn scope_of(root: &RootTable) -> crate::scope::Scope {
    crate::scope::Scope::of(root.schema)
}

fn gives_nodes(xpath: &XPath, root: &RootTable) -> bool {
    match xpath.with_modules(&scope_of(root)).map(|(expr, _)| expr) {
        Ok(Expr::Operation(_, rest)) => rest.iter().all(|it| it.0 == Operator::Union),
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

fn unknown_message() -> Error {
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
