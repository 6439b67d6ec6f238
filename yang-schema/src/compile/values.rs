//! Checks a default against its type, and rewrites it in the lexical form of RFC 7951.

use base64::Engine;
use base64::engine::general_purpose::{GeneralPurpose, PAD, STANDARD};
use yang_syntax::Order;
use yang_syntax::xpath::{self, Axis, Expr, NodeTest, Start};

use super::{Compiler, intervals, items, types};
use crate::parse::Statement;
use crate::schema::{Builtin, IdentityId, NodeId, Span, Text, TypeId, canonical_number};

/// The value, or why it is none.
type Checked = Result<String, String>;

impl Compiler<'_> {
    /// The value of a `default`, or the message for a bad one. Leafrefs are followed from `leaf`.
    pub(super) fn default_value(
        &self,
        default: &Statement,
        ty: TypeId,
        leaf: Option<NodeId>,
    ) -> Result<Text, String> {
        match self.value(default.arg(), default.span, ty, leaf) {
            Ok(value) => Ok(value.into()),
            Err(why) => Err(format!(
                "the default `{}` does not fit its type: {why}",
                default.arg()
            )),
        }
    }

    /// The value that a faulty default of an identityref means, if only its prefix is wrong.
    pub(super) fn identity_meant(&self, default: &Statement, ty: TypeId) -> Option<Text> {
        let is_unknown = self.schema.builtin(ty) == Builtin::Identityref
            && self.identity_named(default.span, default.arg()).is_none()
            && !self.has_missing_prefix(default.span, default.arg());
        let fits =
            |id: IdentityId| is_unknown && self.schema[id].enabled && self.takes_identity(ty, id);
        let identity = &self.schema[self.identity_by_name(default.arg(), fits)?];
        Some(format!("{}:{}", self.schema[identity.module].name, identity.name).into())
    }

    /// Prefixes in `text` mean what they do at `span`.
    pub(super) fn value(
        &self,
        text: &str,
        span: Span,
        ty: TypeId,
        leaf: Option<NodeId>,
    ) -> Checked {
        let accept_if = |valid: bool, why: &str| match valid {
            true => Ok(text.to_owned()),
            false => Err(why.to_owned()),
        };
        match self.schema.builtin(ty) {
            Builtin::Boolean => accept_if(
                matches!(text, "true" | "false"),
                "it is not `true` or `false`",
            ),
            Builtin::Empty => Err("the type empty has no values".to_owned()),
            Builtin::Enumeration => accept_if(
                items::has(&self.types.facts(ty).items, text),
                "there is no such enum",
            ),
            Builtin::Bits => self.bits_value(text, ty),
            Builtin::String => self.string_value(text, ty),
            Builtin::Binary => self.binary_value(text, ty),
            Builtin::Identityref => self.identity_value(text, span, ty),
            Builtin::InstanceIdentifier => self.instance_identifier(text, span),
            Builtin::Union => (self.schema[self.schema.root_type(ty)].members.iter())
                .find_map(|&member| self.value(text, span, member, leaf).ok())
                .ok_or_else(|| "no member of the union takes it".to_owned()),
            Builtin::Leafref => {
                let target = leaf.and_then(|leaf| self.schema.leafref_target(leaf, ty));
                match target.and_then(|target| self.schema[target].leaf.as_ref()) {
                    Some(referent) => self.value(text, span, referent.ty, target),
                    // The path has its own error, or stands in a grouping that nothing uses.
                    None => Ok(text.to_owned()),
                }
            }
            _ => self.number_value(text, ty),
        }
    }

    fn number_value(&self, text: &str, ty: TypeId) -> Checked {
        let digits = self.schema.fraction_digits(ty).unwrap_or(0);
        let value = match digits {
            0 => integer(text.trim_ascii()).ok_or("it is not an integer")?,
            _ => intervals::number(text.trim_ascii(), digits)?,
        };
        let bounds = self.schema.builtin(ty).bounds();
        let parts = self
            .schema
            .range(ty)
            .map_or(bounds.as_slice(), |range| &range.parts);
        if !intervals::covers(parts, (value, value)) {
            return Err(format!(
                "it is outside {}",
                intervals::describe(parts, digits)
            ));
        }
        Ok(canonical_number(value, digits))
    }

    fn check_length(&self, length: usize, ty: TypeId) -> Result<(), String> {
        let length = length as i128;
        match self.schema.length(ty) {
            Some(allowed) if !intervals::covers(&allowed.parts, (length, length)) => {
                let allowed = intervals::describe(&allowed.parts, 0);
                Err(format!("its length {length} is outside {allowed}"))
            }
            _ => Ok(()),
        }
    }

    fn string_value(&self, text: &str, ty: TypeId) -> Checked {
        self.check_length(text.chars().count(), ty)?;
        let mut patterns = self.schema.patterns(ty);
        match patterns.find(|p| self.patterns[&p.text].is_match(text) == p.invert) {
            None => Ok(text.to_owned()),
            Some(p) if p.invert => Err(format!("it matches the inverted pattern `{}`", p.text)),
            Some(p) if types::looks_anchored(&p.text) => Err(format!(
                "it does not match the pattern `{}`, in which `^` and `$` are ordinary characters \
                 unless the option for pattern anchors is on",
                p.text
            )),
            Some(p) => Err(format!("it does not match the pattern `{}`", p.text)),
        }
    }

    fn binary_value(&self, text: &str, ty: TypeId) -> Checked {
        let joined: String = text.split_ascii_whitespace().collect();
        let tolerant = GeneralPurpose::new(
            &base64::alphabet::STANDARD,
            PAD.with_decode_allow_trailing_bits(true),
        );
        let bytes = tolerant.decode(joined).map_err(|_| "it is not base64")?;
        self.check_length(bytes.len(), ty)?;
        Ok(STANDARD.encode(bytes))
    }

    fn bits_value(&self, text: &str, ty: TypeId) -> Checked {
        let declared = &self.types.facts(ty).items;
        let mut names: Vec<&str> = text.split_ascii_whitespace().collect();
        if let Some(unknown) = names.iter().find(|name| !items::has(declared, name)) {
            return Err(format!("there is no bit `{unknown}`"));
        }
        names.order_by(|name| items::number(declared, name));
        match names.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(format!("the bit `{}` is named twice", pair[0])),
            None => Ok(names.join(" ")),
        }
    }

    fn identity_value(&self, text: &str, span: Span, ty: TypeId) -> Checked {
        let id = self
            .identity_named(span, text)
            .ok_or("there is no such identity")?;
        let identity = &self.schema[id];
        let bases = &self.schema[self.schema.root_type(ty)].bases;
        if let Some(&base) = bases
            .iter()
            .find(|&&base| !self.schema.is_derived_from(id, base))
        {
            return Err(format!(
                "it is not derived from `{}`",
                self.schema[base].name
            ));
        }
        if !identity.enabled {
            return Err("a feature turns that identity off".to_owned());
        }
        Ok(format!(
            "{}:{}",
            self.schema[identity.module].name, identity.name
        ))
    }

    /// Replaces prefixes by module names, where the module changes (RFC 7951 6.11).
    fn instance_identifier(&self, text: &str, span: Span) -> Checked {
        const MALFORMED: &str = "it is not an absolute path with a prefix on each name";
        let path = xpath::parse(text).map_err(|error| error.to_string())?;
        let Expr::Path(Start::Root, steps) = &path else {
            return Err(MALFORMED.to_owned());
        };
        let is_plain =
            |step: &xpath::Step| step.axis == Axis::Child && matches!(step.test, NodeTest::Name(_));
        if steps.is_empty() || !steps.iter().all(is_plain) {
            return Err(MALFORMED.to_owned());
        }
        let modules = &self.scopes.file(span).prefix_names;
        let (mut value, mut copied, mut current) = (String::new(), 0, None);
        for name in path.node_names() {
            let prefix = name.prefix.as_deref().ok_or(MALFORMED)?;
            let module = (modules.get(prefix))
                .ok_or_else(|| format!("no import has the prefix `{prefix}`"))?;
            value.push_str(&text[copied..name.offset]);
            if current.replace(module) != Some(module) {
                value.extend([module, ":"]);
            }
            copied = name.offset + prefix.len() + 1;
        }
        Ok(value + &text[copied..])
    }
}

/// An integer as a default may be written: decimal, hexadecimal or octal (RFC 7950 9.2.1).
fn integer(text: &str) -> Option<i128> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (digits, radix) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&unsigned[2..], 16),
        [b'0', _, ..] => (unsigned, 8),
        _ => (unsigned, 10),
    };
    let value = i128::from_str_radix(digits, radix).ok();
    let value = value.filter(|_| !digits.starts_with(['+', '-']))?;
    Some(if text.starts_with('-') { -value } else { value })
}
