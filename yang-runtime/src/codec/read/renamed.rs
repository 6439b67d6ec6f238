//! Reads names and values that are from another revision of their module.

use super::Reader;
use super::key::Child;
use crate::codec::rename::{other_names, other_values};
use crate::codec::{Source, Token};
use crate::model::schema::{Builtin, Labels, Module};
use crate::model::value::{Context, LeafType, Scalar, trim_space};
use crate::{Error, ErrorKind, Name, Rename, Result, WarningKind};

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    fn all_renames(&self) -> impl Iterator<Item = &'static Rename> + Clone + use<'j, S> {
        let of_options = self.options.renames.iter().copied().flatten();
        of_options.chain(self.renames)
    }

    /// The child that has another of the names of `sent`.
    pub(super) fn renamed_node(
        &mut self,
        sent: &Name,
        is_bare: bool,
        labels: &Labels,
    ) -> Result<Child> {
        let others = other_names(self.all_renames(), sent, is_bare);
        let find = |(module, name): &(&Module, &str)| labels.find(Some(module.name), name);
        let Some(index) = others.iter().find_map(find) else {
            return Ok(Child::Unknown(sent.clone(), 0));
        };
        let reason = format!("this node came as {sent}, its name in another revision");
        let step = labels.list[index].step();
        let error = Error::new(ErrorKind::UnknownNode, reason).under(&step);
        self.tolerate(WarningKind::Renamed, self.locate(error, self.source.mark()))?;
        Ok(self.taken_for(index, sent))
    }

    /// The child at `index`, whose key was `sent`.
    pub(super) fn taken_for(&mut self, index: usize, sent: &Name) -> Child {
        self.misnamed = Some((self.source.offset_of(self.source.mark()), sent.clone()));
        Child::Known(index, 0)
    }

    /// The value of `ty` that has another of the texts of `token`.
    pub(super) fn renamed_value(
        &self,
        ty: &LeafType,
        module: Option<&'static Module>,
        token: &Token<'_>,
    ) -> Option<(Scalar<'static>, WarningKind)> {
        let text = trim_space(token.text()?);
        let context = Context::of_json(self.scope, module);
        let parse = |text: &str| Some(ty.parse(text, &context).ok()?.into_owned());
        let of_identity = || {
            let mut kinds = ty
                .alternatives
                .iter()
                .map(|alternative| alternative.builtin);
            kinds.find(|builtin| matches!(builtin, Builtin::Identityref(_)))?;
            let sent = Name::of_unknown_identity(text, &self.context(module));
            let others = other_names(self.all_renames(), &sent, sent.owner().is_none());
            (others.iter()).find_map(|(module, name)| parse(&format!("{}:{name}", module.name)))
        };
        let of_text = other_values(self.all_renames(), module?, text).find_map(parse);
        Some((of_text.or_else(of_identity)?, WarningKind::Renamed))
    }
}
