//! Takes the doc comments out of the derive's input.
//!
//! They are most of the tokens of generated code, and `syn`, which runs unoptimised, would parse each
//! line as an expression.

use proc_macro::{Delimiter, Group, TokenStream, TokenTree};

/// The item without its own doc comments and those of its fields or variants.
pub fn item(tokens: TokenStream) -> TokenStream {
    let mut kept = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) if is_doc(kept.last(), &group) => drop(kept.pop()),
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                let mut body = Group::new(Delimiter::Brace, item(group.stream()));
                body.set_span(group.span());
                kept.push(body.into());
            }
            token => kept.push(token),
        }
    }
    kept.into_iter().collect()
}

fn is_doc(before: Option<&TokenTree>, group: &Group) -> bool {
    let is_named_doc = |first| matches!(first, TokenTree::Ident(name) if name.to_string() == "doc");
    matches!(before, Some(TokenTree::Punct(punct)) if *punct == '#')
        && group.stream().into_iter().next().is_some_and(is_named_doc)
}
