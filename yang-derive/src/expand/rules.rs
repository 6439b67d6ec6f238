//! Rules and restrictions as the runtime's plain data.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

use super::{optional, reference};
use crate::ast::{Expression, Must, Report, Restriction, Restrictions, Rules, When};
use crate::attr::Number;

/// The fields of a struct literal that differ from the type's `NONE`.
#[derive(Default)]
struct Changes(Vec<TokenStream>);

impl Changes {
    fn set(&mut self, field: &str, value: impl ToTokens) {
        let field = Ident::new(field, Span::call_site());
        self.0.push(quote!(#field: #value));
    }

    fn flag(&mut self, field: &str, is_set: bool) {
        if is_set {
            self.set(field, true);
        }
    }

    fn option(&mut self, field: &str, value: Option<impl ToTokens>) {
        if value.is_some() {
            self.set(field, optional(value));
        }
    }

    fn slice(&mut self, field: &str, values: &[impl ToTokens]) {
        if !values.is_empty() {
            self.set(field, quote!(&[#(#values),*]));
        }
    }
}

/// A `&'static Rules`.
pub fn rules(rules: &Rules) -> TokenStream {
    let mut changes = Changes::default();
    changes.flag("plain", rules.plain);
    changes.flag("state", rules.state);
    changes.flag("mandatory", rules.mandatory);
    changes.flag("if_feature", rules.if_feature);
    changes.flag("presence", rules.presence);
    changes.flag("ordered_by_user", rules.ordered_by_user);
    if let Some(min) = rules.min_elements {
        changes.set("min_elements", min);
    }
    changes.option("max_elements", rules.max_elements);
    changes.slice("default", &rules.default);
    changes.option("units", rules.units.as_ref());
    changes.slice("when", &rules.when);
    changes.slice("must", &rules.must);
    changes.option("typed_by", rules.typed_by.as_ref());
    changes.option("grouping_of", rules.grouping_of.as_ref().map(reference));
    changes.option("ancestor", rules.ancestor);
    if let Some(restrictions) = changed_restrictions(&rules.restrictions, None) {
        changes.set("restrictions", restrictions);
    }
    match changes.0.as_slice() {
        [] => no_rules(),
        [_] if rules.plain => quote!(__yang::PLAIN_RULES),
        fields => quote!(&__yang::Rules { #(#fields,)* ..__yang::Rules::NONE }),
    }
}

pub fn no_rules() -> TokenStream {
    quote!(__yang::NO_RULES)
}

/// A `&'static Restrictions`. `format` names a variant of the runtime's `Format`.
pub fn restrictions(restrictions: &Restrictions, format: Option<&str>) -> TokenStream {
    changed_restrictions(restrictions, format)
        .unwrap_or_else(|| quote!(&__yang::Restrictions::NONE))
}

fn changed_restrictions(restrictions: &Restrictions, format: Option<&str>) -> Option<TokenStream> {
    let mut changes = Changes::default();
    changes.slice("range", &restrictions.range);
    changes.slice("length", &restrictions.length);
    changes.slice("pattern", &restrictions.pattern);
    let format = format.map(|variant| Ident::new(variant, Span::call_site()));
    changes.option("format", format.map(|it| quote!(__yang::Format::#it)));
    changes.option("leafref", restrictions.leafref.as_ref());
    changes.flag("require_instance", restrictions.require_instance);
    changes.flag("offset_required", restrictions.offset_required);
    match changes.0.as_slice() {
        [] => None,
        fields => Some(quote!(&__yang::Restrictions { #(#fields,)* ..__yang::Restrictions::NONE })),
    }
}

impl ToTokens for Number {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        Literal::i128_unsuffixed(self.value).to_tokens(tokens);
    }
}

impl ToTokens for Expression {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let text = &self.text;
        let prefixes = self
            .prefixes
            .iter()
            .map(|(prefix, module)| quote!((#prefix, #module)));
        tokens.extend(quote!(__yang::Expression { text: #text, prefixes: &[#(#prefixes),*] }));
    }
}

impl ToTokens for Report {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let message = optional(self.message.as_ref());
        let app_tag = optional(self.app_tag.as_ref());
        tokens.extend(quote!(message: #message, app_tag: #app_tag));
    }
}

impl ToTokens for Must {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { xpath, report } = self;
        tokens.extend(quote!(__yang::Must { xpath: #xpath, #report }));
    }
}

impl ToTokens for When {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { xpath, parent } = self;
        tokens.extend(quote!(__yang::When { xpath: #xpath, parent: #parent }));
    }
}

impl ToTokens for Restriction {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self {
            value,
            invert,
            report,
        } = self;
        tokens.extend(quote!(__yang::Restriction { value: #value, invert: #invert, #report }));
    }
}
