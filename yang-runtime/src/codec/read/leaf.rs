//! Reads the value of a leaf: by the rules, or as far as it has one meaning.

use std::borrow::Cow;

use super::Reader;
use super::annotations::NO_LABELS;
use super::node::Site;
use super::spelling::{self, Meaning};
use crate::codec::{Key, Source, Token};
use crate::model::schema::{Kind, Module, Shape};
use crate::model::tree::{Annotation, EditOperation, Node};
use crate::model::value::{Context, LeafType, Scalar, Value, trim_space};
use crate::{Error, Result, Warning, WarningKind};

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
        let (mark, token) = (self.source.mark(), self.source.token()?);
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
            Err(error) => take(self.deviant_value(ty, module, (mark, &token), error)?),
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

    /// The one meaning of the marked value, whose `token` its type refused with `error`.
    #[cold]
    fn deviant_value(
        &mut self,
        ty: &LeafType,
        module: Option<&'static Module>,
        (mark, token): (S::Mark, &Token<'_>),
        error: Error,
    ) -> Result<Scalar<'static>> {
        let is_blank = token.text().is_some_and(|text| trim_space(text).is_empty());
        if self.partial && (is_blank || matches!(token, Token::Empty | Token::JsonNull)) {
            return Ok(Value::Empty.into());
        }
        let meaning = match token {
            Token::Other(_) if self.options.lenient && !Self::IS_XML => {
                self.compound_meaning(ty, module, mark)
            }
            _ => self.meaning(ty, module, token),
        };
        self.take_meaning(meaning, error)
    }

    /// What a lenient read makes of a `token` that is no valid value of `ty`.
    pub(super) fn meaning(
        &self,
        ty: &LeafType,
        module: Option<&'static Module>,
        token: &Token<'_>,
    ) -> Option<Meaning> {
        if !self.options.lenient {
            return None;
        }
        match spelling::of_token(ty, token, &self.context(module)) {
            vague @ (None | Some((_, WarningKind::UnknownIdentity))) => {
                self.renamed_value(ty, module, token).or(vague)
            }
            understood => understood,
        }
    }

    /// The value of `meaning`, with `error` as a warning. Without a meaning it fails with `error`.
    pub(super) fn take_meaning(
        &mut self,
        meaning: Option<Meaning>,
        error: Error,
    ) -> Result<Scalar<'static>> {
        let Some((scalar, kind)) = meaning else {
            return Err(error);
        };
        self.tolerate(kind, error).map(|()| scalar)
    }

    /// Reads the marked array or object as a value. After `None`, the source must rewind or stop.
    fn compound_meaning(
        &mut self,
        ty: &LeafType,
        module: Option<&'static Module>,
        mark: S::Mark,
    ) -> Option<Meaning> {
        /// The items are held as tokens, which take far more room than their text.
        const MOST_ITEMS: usize = 1 << 16;
        self.source.rewind(mark);
        let Some(mut open) = self.source.open_items().ok()? else {
            let mut open = self.source.open_node(&NO_LABELS).ok()?;
            let is_empty = matches!(self.source.next_key(&mut open, &NO_LABELS), Ok(Key::End));
            let scalar = ty
                .read(&Token::Empty, &self.context(module))
                .ok()
                .filter(|_| is_empty)?;
            return Some((scalar.into_owned(), WarningKind::WrongValueKind));
        };
        let mut items = Vec::new();
        while self.source.next_item(&mut open).ok()? {
            match self.source.token().ok()? {
                Token::Other(_) | Token::CborArray(_) => return None,
                _ if items.len() == MOST_ITEMS => return None,
                item => items.push(item),
            }
        }
        spelling::of_array(ty, &items, &self.context(module))
    }

    /// Passes over the marked value if it only says that the child at `site` is absent, as `null` does.
    #[cold]
    pub(super) fn skip_null(
        &mut self,
        node: &dyn Node,
        site: &Site<'_, 'j>,
        mark: S::Mark,
    ) -> bool {
        let (member, options) = (site.member, self.options);
        // In a subtree filter, null selects the node.
        if !options.lenient
            || options.seeks_faults
            || self.partial
            || member.content(node).is_some()
        {
            return false;
        }
        self.source.rewind(mark);
        let has_attributes = self.source.has_attributes();
        let Ok(token) = self.source.token() else {
            return false;
        };
        let is_null =
            matches!(token, Token::JsonNull) || (Self::IS_CBOR && matches!(token, Token::Empty));
        match &member.shape {
            Shape::Leaf(_) if member.field.rules.plain || has_attributes => false,
            Shape::Leaf(ty) => spelling::means_absent(ty, &token, is_null),
            // A null presence container could as well be there and have no children.
            Shape::Container(_) => is_null && !member.field.rules.presence,
            Shape::Any => is_null && !matches!(member.field.kind, Kind::AnyXml),
            Shape::List(_) | Shape::LeafList(_) => is_null,
        }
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
