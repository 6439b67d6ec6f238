//! Reads the value of a leaf: by the rules, or as far as it has one meaning.

use std::borrow::Cow;

use super::Reader;
use super::node::Site;
use crate::codec::atom::Wire;
use crate::codec::{Source, Token};
use crate::model::path::meant_instance;
use crate::model::schema::{Builtin, Module};
use crate::model::tree::{Annotation, EditOperation, Node};
use crate::model::value::{
    Alternative, Context, LeafType, Scalar, Value, illegal_character, trim_space,
};
use crate::{Error, Name, Result, Warning, WarningKind};

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    #[inline(never)]
    pub(super) fn leaf(
        &mut self,
        node: &mut dyn Node,
        site: &Site<'_, 'j>,
        ty: &LeafType,
    ) -> Result<()> {
        if !site.member.is_free_leaf && self.direct_value(node, site.member, site.label()) {
            return Ok(());
        }
        let annotations = self.attribute_annotations(false)?;
        if annotations.is_empty() || !self.is_unset(site, ty, &annotations)? {
            self.value(ty, Some(site.member.field.module), |scalar| {
                site.member.put(node, scalar)
            })?;
        }
        Self::annotate(node, site, 0, annotations);
        Ok(())
    }

    /// Takes the empty element of a leaf that is deleted or removed, if its type has no such value.
    #[cold]
    fn is_unset(
        &mut self,
        site: &Site<'_, 'j>,
        ty: &LeafType,
        annotations: &[Annotation],
    ) -> Result<bool> {
        let mut operations = annotations.iter().filter_map(Annotation::as_operation);
        let may_be_unset = Self::IS_XML && !self.partial && !site.member.field.rules.plain;
        if !may_be_unset || !operations.any(EditOperation::is_removal) {
            return Ok(false);
        }
        let (mark, token) = (self.source.mark(), self.source.token()?);
        let is_unset = token.text().is_some_and(|text| trim_space(text).is_empty())
            && ty.read(&token, &self.context(None)).is_err();
        if !is_unset {
            self.source.rewind(mark);
            self.source.take_attributes();
        }
        Ok(is_unset)
    }

    /// Reads a value of the type `ty` in a node of `module`, and hands it to `take`.
    #[inline]
    pub(super) fn value(
        &mut self,
        ty: &LeafType,
        module: Option<&'static Module>,
        take: impl FnOnce(Scalar<'_>),
    ) -> Result<()> {
        let token = self.source.token()?;
        match ty.read(&token, &self.context(module)) {
            Ok(scalar) => {
                if self.options.lenient
                    && !self.options.seeks_faults
                    && let Some(error) = cleared_host_bits(&token, &scalar)
                {
                    self.remarks += 1;
                    self.warnings
                        .push(Warning::new(WarningKind::HostBits, &error));
                }
                take(scalar)
            }
            Err(error) => take(self.deviant_value(ty, module, &token, error)?),
        }
        Ok(())
    }

    #[inline]
    pub(super) fn context<'c>(&'c self, module: Option<&'static Module>) -> Context<'c>
    where
        'a: 'c,
    {
        Context {
            scope: self.scope,
            module,
            bindings: self.source.bindings(),
        }
    }

    /// The one meaning of a token that its type refused with `error`.
    #[cold]
    fn deviant_value(
        &mut self,
        ty: &LeafType,
        module: Option<&'static Module>,
        token: &Token<'_>,
        error: Error,
    ) -> Result<Scalar<'static>> {
        let is_blank = token.text().is_some_and(|text| trim_space(text).is_empty());
        if self.partial && (is_blank || matches!(token, Token::Empty | Token::JsonNull)) {
            return Ok(Value::Empty.into());
        }
        let meaning = self.options.lenient.then(|| {
            let meaning = one_meaning(ty, token, &self.context(module));
            let understood = meaning
                .clone()
                .filter(|meaning| meaning.1 != WarningKind::UnknownIdentity);
            understood
                .or_else(|| self.renamed_value(ty, module, token))
                .or(meaning)
        });
        let Some((scalar, kind)) = meaning.flatten() else {
            return Err(error);
        };
        self.tolerate(kind, error)?;
        Ok(scalar)
    }
}

/// The canonical form of a prefix may be another address than was sent, which a reader should know.
fn cleared_host_bits(token: &Token<'_>, scalar: &Scalar<'_>) -> Option<Error> {
    let Value::String(Cow::Owned(canonical)) = &scalar.value else {
        return None;
    };
    let address = |prefix: &str| prefix.split_once('/')?.0.parse::<std::net::IpAddr>().ok();
    let sent = address(token.text()?)?;
    (sent != address(canonical)?).then(|| {
        Error::invalid_value(format!(
            "the address {sent} has bits past the length of its prefix"
        ))
    })
}

fn one_meaning(
    ty: &LeafType,
    token: &Token<'_>,
    context: &Context<'_>,
) -> Option<(Scalar<'static>, WarningKind)> {
    let first = |read: &dyn Fn(&Alternative) -> Option<Value<'static>>, kind| {
        let mut alternatives = ty.alternatives.iter().enumerate();
        alternatives.find_map(|(member, alternative)| {
            Some((
                Scalar {
                    value: read(alternative)?,
                    member,
                },
                kind,
            ))
        })
    };
    let parse = |alternative: &Alternative, text: &str| {
        alternative.parse(text, context).ok().map(Value::into_owned)
    };
    let other_kind = |alternative: &Alternative| {
        // A union's member without the tag that it needs there.
        let is_cbor = matches!(
            token,
            Token::CborText(_)
                | Token::CborInteger(_)
                | Token::CborBytes(_)
                | Token::CborArray(_)
                | Token::CborTag(..)
        );
        if is_cbor && let Ok(value) = alternative.read_content(token, Wire::Cbor, context) {
            return Some(value.into_owned());
        }
        let text = match (token, alternative.builtin) {
            (Token::JsonNull | Token::Bool(true), Builtin::Empty) => return Some(Value::Empty),
            // CBOR's integer is an enum's value, and four digits are base64 by chance only.
            (Token::CborInteger(_), Builtin::Enumeration(_)) | (_, Builtin::Binary)
                if token.text().is_none() =>
            {
                return None;
            }
            (Token::JsonNumber(digits), _) => Cow::Borrowed(*digits),
            (Token::CborInteger(number), _) => number.to_string().into(),
            (Token::Bool(flag), _) => flag.to_string().into(),
            (Token::CborTag(_, inner), Builtin::Enumeration(_) | Builtin::Bits(_)) => {
                inner.text()?.into()
            }
            _ => token.text()?.into(),
        };
        parse(alternative, &text)
    };
    first(&other_kind, WarningKind::WrongValueKind).or_else(|| {
        let text = trim_space(token.text()?);
        let without_module = |alternative: &Alternative| match alternative.builtin {
            Builtin::Identityref(all) => alternative
                .meant_identity(all, text, context)
                .map(Value::Identity),
            _ => None,
        };
        let other_syntax = |alternative: &Alternative| match alternative.builtin {
            Builtin::InstanceIdentifier => meant_instance(text, context).map(Value::Path),
            _ => None,
        };
        let unlisted = |alternative: &Alternative| {
            let is_open = matches!(alternative.builtin, Builtin::Identityref(all) if all.open);
            let is_name = !text.is_empty() && illegal_character(text).is_none();
            (is_open && is_name).then(|| Value::Unlisted(Name::of_unknown_identity(text, context)))
        };
        first(
            &|alternative| parse(alternative, text),
            WarningKind::PaddedValue,
        )
        .or_else(|| first(&other_syntax, WarningKind::WrongPathSyntax))
        .or_else(|| first(&without_module, WarningKind::WrongPrefix))
        .or_else(|| first(&unlisted, WarningKind::UnknownIdentity))
    })
}
