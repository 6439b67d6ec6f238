//! Comparisons in `must` and `when` that are valid XPath, but never do what their authors meant.
//! For lenient modules, they are rewritten.

use std::ops::Range;
use std::sync::Arc;

use yang_syntax::Order;
use yang_syntax::xpath::lexer::{Kind, Token, tokens};
use yang_syntax::xpath::{Expr, Operator};

use super::Compiler;
use crate::parse::split_prefix;
use crate::reading::Reading;
use crate::schema::{Builtin, IdentityId, NodeId, NodeKind, Span, TypeId, XPath};

/// A node that an expression compares with something.
pub struct Comparison<'e> {
    pub node: NodeId,
    pub value: &'e Expr,
    /// `=` or `!=`. With none, the two are the arguments of `derived-from` or `derived-from-or-self`.
    pub operator: Option<Operator>,
    pub is_value_first: bool,
}

/// What takes the place of a `must` or `when` on one node.
pub struct Rewrite {
    xpath: XPath,
    faults: Vec<(String, Reading)>,
}

/// A part of an expression's text, and what replaces it.
type Edit = (Range<usize>, String);

impl Compiler<'_> {
    /// The statement at `span` as it was meant, if it has any such comparison.
    pub(super) fn rewrite_comparisons(
        &self,
        span: Span,
        comparisons: &[Comparison],
    ) -> Option<Rewrite> {
        let (written, expr) = &self.xpaths[&span];
        let mut rewrite = Rewrite {
            xpath: written.clone(),
            faults: Vec::new(),
        };
        let mut edits = Vec::new();
        for comparison in comparisons {
            let node = || self.describe(comparison.node);
            match comparison.value {
                Expr::Literal(name) => {
                    if let Some(identity) = self.identity_compared(span, comparison, name) {
                        let name_range = literal_range(&written.text, expr, comparison.value)?;
                        edits.push((name_range, self.spell(identity, &mut rewrite.xpath)));
                        let message =
                            format!("`{name}` names no identity that the {} can have", node());
                        rewrite.faults.push((message, Reading::IdentityByName));
                    }
                }
                Expr::Call(function, _)
                    if matches!(&*function.local, "true" | "false")
                        && self.is_boolean(comparison.node) =>
                {
                    let Some(operator) = comparison.operator else {
                        continue;
                    };
                    let tests_for_true =
                        (operator == Operator::Equal) == (function.local == "true");
                    let tokens: Vec<Token> = tokens(&written.text).collect();
                    let call = tokens
                        .iter()
                        .position(|token| token.offset == function.offset)?;
                    match comparison.is_value_first {
                        true => edits.extend(boolean_first(
                            &tokens[call..],
                            written.text.len(),
                            tests_for_true,
                        )),
                        false => edits.push(boolean_last(&tokens[call - 1..], tests_for_true)),
                    }
                    let message = format!(
                        "comparing the {} with `{}()` only tests whether it exists",
                        node(),
                        function.local
                    );
                    rewrite.faults.push((message, Reading::BooleanByValue));
                }
                _ => {}
            }
        }
        if edits.is_empty() {
            return None;
        }
        edits.order_by(|(range, _)| std::cmp::Reverse(range.start));
        let mut text = written.text.to_string();
        edits
            .into_iter()
            .for_each(|(range, new)| text.replace_range(range, &new));
        rewrite.xpath.text = text.into();
        Some(rewrite)
    }

    pub(super) fn apply_rewrite(&mut self, id: NodeId, Rewrite { xpath, faults }: Rewrite) {
        for (message, reading) in faults {
            self.node_fault(&[id], xpath.span, message, reading);
        }
        let node = &mut *self.schema[id];
        let musts = node.must.iter_mut().map(|must| &mut must.xpath);
        let all = musts.chain(node.when.iter_mut().map(|when| &mut when.xpath));
        all.filter(|old| old.span == xpath.span)
            .for_each(|old| *old = xpath.clone());
    }

    /// The types that the values of `leaf` have, through unions and leafrefs.
    fn value_types(&self, leaf: NodeId) -> Vec<TypeId> {
        let typed = |leaf: NodeId| Some((leaf, self.schema[leaf].leaf.as_ref()?.ty));
        let (mut pending, mut found) = (Vec::from_iter(typed(leaf)), Vec::new());
        while let Some((leaf, ty)) = pending.pop() {
            let members = &self.schema[self.schema.root_type(ty)].members;
            match self.schema.leafref_target(leaf, ty) {
                Some(target) => pending.extend(typed(target)),
                None if members.is_empty() => found.push(ty),
                None => pending.extend(members.iter().map(|&member| (leaf, member))),
            }
        }
        found
    }

    fn is_boolean(&self, node: NodeId) -> bool {
        self.schema[node].kind == NodeKind::Leaf
            && matches!(self.value_types(node)[..], [ty] if self.schema.builtin(ty) == Builtin::Boolean)
    }

    /// The identity that the literal `name` means, if as written it is none that the node can have.
    fn identity_compared(
        &self,
        span: Span,
        comparison: &Comparison,
        name: &str,
    ) -> Option<IdentityId> {
        self.identities_by_name.get(split_prefix(name).1)?;
        let types = self.value_types(comparison.node);
        let is_call = comparison.operator.is_none();
        let fits = |identity: IdentityId| {
            types.iter().any(|&ty| {
                self.takes_identity(ty, identity)
                    || is_call
                        && self.schema[self.schema.root_type(ty)]
                            .bases
                            .contains(&identity)
            })
        };
        let is_sound = self
            .identity_named(span, name)
            .is_some_and(|named| is_call || name.contains(':') || fits(named));
        let are_identityrefs = types
            .iter()
            .all(|&ty| self.schema.builtin(ty) == Builtin::Identityref);
        if is_sound || !are_identityrefs || self.has_missing_prefix(span, name) {
            return None;
        }
        self.identity_by_name(name, fits)
    }

    /// The identity as `xpath` can write it. If it has no prefix for the module, it gains one.
    fn spell(&self, identity: IdentityId, xpath: &mut XPath) -> String {
        let identity = &self.schema[identity];
        let module = &self.schema[identity.module].name;
        let known = xpath.prefixes.iter().find(|entry| entry.1 == module);
        let prefix = known.map(|entry| entry.0.to_string()).unwrap_or_else(|| {
            let mut prefix = module.to_string();
            while xpath.prefixes.contains_key(&*prefix) {
                prefix.push('_');
            }
            prefix
        });
        Arc::make_mut(&mut xpath.prefixes).insert(prefix.as_str().into(), module.clone());
        format!("{prefix}:{}", identity.name)
    }
}

/// Where the content of `literal`, a part of `whole`, stands in its text.
fn literal_range(text: &str, whole: &Expr, literal: &Expr) -> Option<Range<usize>> {
    let mut literals = Vec::new();
    whole.walk(&mut |expr| literals.extend(matches!(expr, Expr::Literal(_)).then_some(expr)));
    let index = literals
        .iter()
        .position(|&other| std::ptr::eq(other, literal))?;
    let token = tokens(text)
        .filter(|token| token.kind == Kind::Literal)
        .nth(index)?;
    let is_it = matches!(literal, Expr::Literal(content) if content == token.text);
    is_it.then(|| token.offset..token.offset + token.text.len())
}

// Both forms test whether the leaf is `'true'`, so a leaf that is absent counts as false, as it
// does in the expression as written.

/// For `tokens` that start with `= true()` or the like.
fn boolean_last(tokens: &[Token], tests_for_true: bool) -> Edit {
    let new = if tests_for_true {
        "= 'true'"
    } else {
        "= 'true' = false()"
    };
    (tokens[0].offset..tokens[3].offset + 1, new.to_owned())
}

/// For `tokens` that start with `true() =` or the like, in a text of this length.
fn boolean_first(tokens: &[Token], length: usize, tests_for_true: bool) -> [Edit; 2] {
    let mut depth = 0;
    let after = tokens[4..].iter().find(|token| {
        match token.kind {
            Kind::OpenParen | Kind::OpenBracket => depth += 1,
            Kind::CloseParen | Kind::CloseBracket => depth -= 1,
            Kind::Comma | Kind::Operator(Operator::And | Operator::Or) => return depth == 0,
            _ => {}
        }
        depth < 0
    });
    let end = after.map_or(length, |token| token.offset);
    let function = if tests_for_true { "boolean" } else { "not" };
    let start = tokens[0].offset..tokens[3].offset + tokens[3].text.len();
    [
        (start, format!("{function}('true' =")),
        (end..end, ") ".to_owned()),
    ]
}
