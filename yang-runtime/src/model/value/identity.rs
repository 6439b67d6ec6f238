//! Identityref values from their names.

use super::scan::run_length;
use super::{Alternative, Context, Name, Reject, Value};
use crate::model::schema::{Identities, Identity, Module};

impl Alternative {
    /// The identity that `text` names, which must be derived from all the bases.
    #[inline]
    pub(super) fn identity(
        &self,
        identities: &'static Identities,
        text: &str,
        context: &Context<'_>,
    ) -> Result<Value<'static>, Reject> {
        let (prefix, name) = split(text);
        let listed = |test: &dyn Fn(&Module) -> bool| {
            self.find(identities.listed, name, |identity| {
                identity.name == name && test(identity.module)
            })
        };
        let module = match (
            context.bindings,
            prefix.or(context.module.map(Module::name)),
        ) {
            (Some(bindings), _) => {
                let namespace = bindings.namespace(prefix.unwrap_or_default());
                let namespace = namespace.ok_or(Reject::Because("its prefix is not declared"))?;
                if let Some(identity) = listed(&|module| module.namespace == namespace) {
                    return Ok(Value::Identity(identity));
                }
                context.scope.module_with_namespace(namespace)
            }
            (None, Some(owner)) => {
                if let Some(identity) = listed(&|module| module.name == owner) {
                    return Ok(Value::Identity(identity));
                }
                context.scope.module(owner)
            }
            (None, None) => match self.only_identity(identities, name) {
                Some(identity) => return Ok(Value::Identity(identity)),
                None => None,
            },
        };
        let is_derived = |module: &&Module| {
            let identity = format!("{}:{name}", module.name);
            let mut bases = identities.bases.iter();
            identities.open && bases.all(|base| context.scope.is_derived(&identity, base))
        };
        match module
            .filter(is_derived)
            .filter(|_| !identities.bases.is_empty())
        {
            Some(module) => Ok(Value::Unlisted(Name::of(module, name))),
            None => Err(self.no_such_identity(identities, name)),
        }
    }

    /// The listed identity that `text` names as `module:name`.
    #[inline]
    pub(crate) fn listed_identity(
        &self,
        identities: &'static Identities,
        text: &str,
    ) -> Option<&'static Identity> {
        let colon = run_length::<false, 1>(text.as_bytes(), *b":");
        let (module, name) = (text.get(..colon)?, text.get(colon..)?.strip_prefix(':')?);
        self.find(identities.listed, name, |identity| {
            identity.name == name && identity.module.name == module
        })
    }

    /// The listed identity with this name, if exactly one module has one.
    pub(crate) fn only_identity(
        &self,
        identities: &'static Identities,
        name: &str,
    ) -> Option<&'static Identity> {
        let first = self.find(identities.listed, name, |identity| identity.name == name)?;
        let second = self.find(identities.listed, name, |identity| {
            identity.name == name && identity.index != first.index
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
        let fits = |identity: &Identity| {
            identity.name == name
                && [identity.module.prefix, identity.module.name].contains(&prefix)
        };
        let first = self.find(identities.listed, name, |identity| fits(identity))?;
        let second = self.find(identities.listed, name, |identity| {
            fits(identity) && identity.index != first.index
        });
        (!is_taken && second.is_none()).then_some(first)
    }

    #[cold]
    fn no_such_identity(&self, identities: &'static Identities, name: &str) -> Reject {
        let bases = identities.bases.join(" and ");
        let mut reason = format!("no known identity of that name is derived from {bases}");
        if let Some(near) = self.only_identity(identities, name) {
            reason += &format!(" (module {} has one)", near.module.name);
        }
        Reject::Other(reason)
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
    match text.bytes().position(|byte| byte == b':') {
        Some(colon @ 1..) => (Some(&text[..colon]), &text[colon + 1..]),
        _ => (None, text),
    }
}
