//! Writes tables in the form that the runtime's `Packed` reads, which says what the form is and
//! why. The two must name the same keys in the same order.

use std::fmt::Write;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{LitStr, Path};

use crate::ast::{Expression, Must, Report, Restriction, Restrictions, Rules, When};
use crate::attr::Number;

#[derive(Default)]
pub struct Packer {
    text: String,
    parts: Vec<TokenStream>,
    /// Each part as text.
    sources: Vec<String>,
}

impl Packer {
    /// An expression for the `&'static` of what was packed, which is a `__yang::#ty`.
    pub fn finish(self, ty: TokenStream) -> TokenStream {
        let Self { text, parts, .. } = self;
        quote!({
            static __PACKED: __yang::Packed<__yang::#ty> = __yang::Packed::new(#text, &[#(#parts),*]);
            __PACKED.get()
        })
    }

    pub fn text(&mut self, key: &str, value: &str) {
        // Writing to a string does not fail.
        let _ = write!(self.text, "{key}:{}:{value}", value.len());
    }

    pub fn flag(&mut self, key: &str, is_set: bool) {
        if is_set {
            self.text(key, "");
        }
    }

    pub fn literals(&mut self, key: &str, values: &[LitStr]) {
        for value in values {
            self.text(key, &value.value());
        }
    }

    fn number(&mut self, key: &str, number: Option<Number>) {
        if let Some(number) = number {
            self.text(key, &number.value.to_string());
        }
    }

    /// `part` is an expression of the type `Part`. The compiler evaluates each, so equal ones are
    /// written once: a struct often has many leaves of one type.
    pub fn part(&mut self, key: &str, part: TokenStream) {
        let source = part.to_string();
        let index = match self.sources.iter().position(|known| *known == source) {
            // `$crate` can stand for different crates.
            Some(index) if !source.contains('$') => index,
            _ => {
                self.sources.push(source);
                self.parts.push(part);
                self.parts.len() - 1
            }
        };
        self.text(key, &index.to_string());
    }

    pub fn module(&mut self, key: &str, path: Option<&Path>) {
        if let Some(path) = path {
            self.part(key, quote!(__yang::Part::Module(&#path)));
        }
    }

    pub fn rules(&mut self, rules: &Rules) {
        self.flag("plain", rules.plain);
        self.flag("state", rules.state);
        self.flag("mandatory", rules.mandatory);
        self.flag("if_feature", rules.if_feature);
        self.flag("presence", rules.presence);
        self.flag("ordered_by_user", rules.ordered_by_user);
        self.number("min_elements", rules.min_elements);
        self.number("max_elements", rules.max_elements);
        self.literals("default", &rules.default);
        self.literals("units", rules.units.as_slice());
        self.whens(&rules.when);
        self.musts(&rules.must);
        self.literals("typed_by", rules.typed_by.as_slice());
        self.module("grouping_of", rules.grouping_of.as_ref());
        self.number("of", rules.ancestor);
        self.restrictions(&rules.restrictions);
    }

    pub fn restrictions(&mut self, restrictions: &Restrictions) {
        self.restriction("range", &restrictions.range);
        self.restriction("length", &restrictions.length);
        self.restriction("pattern", &restrictions.pattern);
        if let Some(path) = &restrictions.leafref {
            self.expression("leafref", path);
        }
        self.flag("require_instance", restrictions.require_instance);
        self.flag("offset_required", restrictions.offset_required);
    }

    fn restriction(&mut self, key: &str, restrictions: &[Restriction]) {
        for restriction in restrictions {
            self.text(key, &restriction.value.value());
            self.flag("invert", restriction.invert);
            self.report(&restriction.report);
        }
    }

    pub fn musts(&mut self, musts: &[Must]) {
        for must in musts {
            self.expression("must", &must.xpath);
            self.report(&must.report);
        }
    }

    pub fn whens(&mut self, whens: &[When]) {
        for when in whens {
            self.expression("when", &when.xpath);
            self.flag("parent", when.parent);
        }
    }

    fn expression(&mut self, key: &str, expression: &Expression) {
        self.text(key, &expression.text.value());
        for (prefix, module) in &expression.prefixes {
            self.text("prefix", prefix);
            self.text("means", module);
        }
    }

    fn report(&mut self, report: &Report) {
        self.literals("message", report.message.as_slice());
        self.literals("app_tag", report.app_tag.as_slice());
    }
}
