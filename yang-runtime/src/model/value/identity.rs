//! Identityref values from their names.

use super::scan::run_length;
use super::{Alternative, Context, Name, Reject};
use crate::model::schema::{Identities, Identity, Module};

impl Alternative {
    /// The listed identity that `text` names.
    #[inline(never)]
    pub(crate) fn listed_identity(
        &self,
        identities: &'static Identities,
        text: &str,
        context: &Context<'_>,
    ) -> Option<&'static Identity> {
        if context.bindings.is_none()
            && let Some(index) = self.names.qualified.get(text.as_bytes())
        {
            return Some(&identities.listed[index]);
        }
        let (prefix, name) = split(text);
        match (context.bindings, prefix, context.module) {
            (Some(bindings), ..) => {
                let namespace = bindings.namespace(prefix.unwrap_or_default())?;
                self.find(identities.listed, name, |identity| {
                    identity.module.namespace == namespace
                })
            }
            (None, Some(_), _) => None,
            (None, None, Some(own)) => self.find(identities.listed, name, |identity| {
                identity.module.name == own.name
            }),
            (None, None, None) => self.only_identity(identities, name),
        }
    }

    /// The identity that `text` names and the type does not list. It must be derived from all the
    /// bases.
    #[inline(never)]
    pub(super) fn unlisted_identity(
        &self,
        identities: &'static Identities,
        text: &str,
        context: &Context<'_>,
    ) -> Result<Name, Reject> {
        let (prefix, name) = split(text);
        let module = match context.bindings {
            Some(bindings) => {
                let namespace = bindings.namespace(prefix.unwrap_or_default());
                let namespace = namespace.ok_or(Reject::Because("its prefix is not declared"))?;
                context.scope.module_with_namespace(namespace)
            }
            None => (prefix.or(context.module.map(Module::name)))
                .and_then(|owner| context.scope.module(owner)),
        };
        let is_derived = |module: &&Module| {
            let identity = compact_str::format_compact!("{}:{name}", module.name);
            let mut bases = identities.bases.iter();
            bases.all(|base| context.scope.is_derived(&identity, base))
        };
        let may_be_unlisted = identities.open && !identities.bases.is_empty();
        match module.filter(|_| may_be_unlisted).filter(is_derived) {
            Some(module) => Ok(Name::of(module, name)),
            None => Err(Reject::NoIdentity(
                identities,
                self.only_identity(identities, name),
            )),
        }
    }

    /// The listed identity with this name, if exactly one module has one.
    pub(crate) fn only_identity(
        &self,
        identities: &'static Identities,
        name: &str,
    ) -> Option<&'static Identity> {
        let first = self.find(identities.listed, name, |_| true)?;
        let second = self.find(identities.listed, name, |identity| {
            identity.index != first.index
        });
        second.is_none().then_some(first)
    }

    /// The one listed identity that `text` can mean, if it lacks its module or has in its place
    /// something that stands for no other: the module's own prefix, or in XML its name.
    pub(crate) fn meant_identity(
        &self,
        identities: &'static Identities,
        text: &str,
        context: &Context<'_>,
    ) -> Option<&'static Identity> {
        let (Some(prefix), name) = split(text) else {
            return self.only_identity(identities, text);
        };
        let is_taken = match context.bindings {
            Some(bindings) => bindings.namespace(prefix).is_some(),
            None => context.scope.module(prefix).is_some(),
        };
        let fits =
            |identity: &Identity| [identity.module.prefix, identity.module.name].contains(&prefix);
        let first = self.find(identities.listed, name, |identity| fits(identity))?;
        let second = self.find(identities.listed, name, |identity| {
            fits(identity) && identity.index != first.index
        });
        (!is_taken && second.is_none()).then_some(first)
    }
}

impl Name {
    /// An identity that no schema has, as it was sent.
    pub(crate) fn of_unknown_identity(text: &str, context: &Context<'_>) -> Self {
        let (prefix, name) = split(text);
        let Some(bindings) = context.bindings else {
            return Self::from_parts(prefix, None, name);
        };
        let namespace = bindings.shared_namespace(prefix.unwrap_or_default());
        match (namespace, context.module.filter(|_| prefix.is_none())) {
            (Some(namespace), _) => context.scope.name_in_namespace(namespace, name),
            // The element has no namespace either, and was taken for this module's.
            (None, Some(module)) => Self::of(module, name),
            (None, None) => Self::from_parts(None, None, text),
        }
    }
}

#[inline]
fn split(text: &str) -> (Option<&str>, &str) {
    let stop = run_length::<false, 1>(text.as_bytes(), *b":");
    // The scan also stops at a control character, which an unknown identity may have.
    let further = text.as_bytes()[stop..]
        .iter()
        .position(|&byte| byte == b':');
    match further.map(|further| stop + further) {
        Some(colon @ 1..) => (Some(&text[..colon]), &text[colon + 1..]),
        _ => (None, text),
    }
}
