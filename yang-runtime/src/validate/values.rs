//! The rules on one value of a leaf or leaf-list.

use super::walk::{Frame, Walk, one_line};
use crate::model::value::{
    Context, LeafType, Scalar, ScalarRef, Value, ValueRef, illegal_character,
};
use crate::xpath::MemberPlan;
use crate::{Error, ErrorKind};

impl Walk<'_> {
    /// With `has_target`, it is known already that what the value refers to is there.
    #[inline]
    pub(super) fn value(
        &mut self,
        at: &Frame<'_>,
        plan: &'static MemberPlan,
        scalar: &ScalarRef<'_>,
        has_target: bool,
    ) {
        let Some(ty) = plan.member.leaf_type() else {
            return;
        };
        let is_valid = || match scalar.value {
            ValueRef::Path(_) | ValueRef::Unlisted(_) => false,
            ValueRef::String(text) if illegal_character(text).is_some() => false,
            _ => !ty.needs_check || ty.admits(scalar),
        };
        let needs_target = !has_target && ty.alternatives[scalar.member].require_instance;
        if needs_target || !plan.musts.is_empty() || (plan.checks_type && !is_valid()) {
            self.judge_value(at, plan, ty, &scalar.to_scalar(), needs_target);
        }
    }

    #[inline(never)]
    fn judge_value(
        &mut self,
        at: &Frame<'_>,
        plan: &'static MemberPlan,
        ty: &LeafType,
        scalar: &Scalar<'_>,
        needs_target: bool,
    ) {
        if plan.checks_type
            && let Err(fault) = self.check_type(ty, scalar)
        {
            return self.report(at, fault);
        }
        if needs_target
            && !self.has_instance(at, plan, scalar)
            && !self.fits_another_member(at, plan, ty, scalar)
        {
            let reason = match plan.leafref(scalar.member) {
                Some(path) => format!(
                    "no node at {} has the value {:?}",
                    one_line(path.text()),
                    scalar.value
                ),
                None => format!("the node {:?} does not exist", scalar.value),
            };
            let fault = Error::new(ErrorKind::Constraint, reason).with_tag("data-missing");
            self.report(at, fault.with_app_tag(Some("instance-required")));
        }
        self.musts(at, &plan.musts);
    }

    fn check_type(&self, ty: &LeafType, scalar: &Scalar<'_>) -> crate::Result<()> {
        let scope = &self.tree.scope;
        match &scalar.value {
            Value::Path(path) => path
                .bound_instance(scope)
                .and_then(|path| path.check_form())
                .map_err(Error::invalid_value),
            // An identity of a module that is not known cannot be judged.
            Value::Unlisted(name)
                if name
                    .module()
                    .is_some_and(|module| scope.module(module).is_some()) =>
            {
                let context = Context {
                    scope,
                    module: None,
                    bindings: None,
                };
                ty.parse(&name.to_string(), &context).map(drop)
            }
            _ => ty.check(scalar),
        }
    }

    /// False only if the target is known to be absent.
    fn has_instance(
        &mut self,
        at: &Frame<'_>,
        plan: &'static MemberPlan,
        scalar: &Scalar<'_>,
    ) -> bool {
        let answer = match (plan.leafref(scalar.member), &scalar.value) {
            (Some(program), _) => self.ask(at, |tree, id| tree.holds(program, id)),
            (None, Value::Path(path)) => self.ask(at, |tree, id| tree.exists(path, id)),
            (None, _) => None,
        };
        answer != Some(Some(false))
    }

    /// A reader picks a union's member without seeing the tree. If that member's target is absent,
    /// the value is still valid as any other member that takes it (RFC 7950 section 9.12).
    fn fits_another_member(
        &mut self,
        at: &Frame<'_>,
        plan: &'static MemberPlan,
        ty: &LeafType,
        scalar: &Scalar<'_>,
    ) -> bool {
        let text = scalar.value.to_text();
        let others = ty
            .alternatives
            .iter()
            .enumerate()
            .filter(|(member, _)| *member != scalar.member);
        others.into_iter().any(|(member, alternative)| {
            let context = Context {
                scope: &self.tree.scope,
                module: Some(plan.member.field.module),
                bindings: None,
            };
            alternative.parse(&text, &context).is_ok_and(|value| {
                !alternative.require_instance
                    || self.has_instance(at, plan, &Scalar { value, member })
            })
        })
    }
}
