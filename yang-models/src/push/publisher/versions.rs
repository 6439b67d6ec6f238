//! The versions of the modules that the publisher implements, against those that are demanded.

use std::collections::{BTreeMap, BTreeSet};

use yang_runtime::{List, Result, Schema};

use super::refusal::{Reason, Refusal};
use super::terms::Demand;
use crate::ietf_subscribed_notifications::subscription_modified::ModuleVersion as Reported;
use crate::push::ModuleVersion;

#[derive(Clone, Default)]
pub(super) struct Versions(BTreeMap<String, (ModuleVersion, Reported)>);

impl Versions {
    /// The revisions that `schema` has.
    pub(super) fn of(schema: Option<&'static Schema>) -> Self {
        let modules = schema.map_or(&[][..], Schema::modules).iter();
        let dated = modules
            .filter_map(|module| Some(ModuleVersion::new(module.name(), module.revision()?)));
        Self(dated.filter_map(|version| entry(version).ok()).collect())
    }

    /// Takes all of them, or none.
    pub(super) fn set(&mut self, modules: impl IntoIterator<Item = ModuleVersion>) -> Result<()> {
        let entries: Result<Vec<_>> = modules.into_iter().map(entry).collect();
        self.0.extend(entries?);
        Ok(())
    }

    pub(super) fn check(&self, demand: &Demand) -> Result<(), Refusal> {
        let name = &demand.module_name;
        let own = self.0.get(&name.to_string()).map(|known| &known.0);
        let refusal = |reason, wanted: String| {
            let has = match own {
                None => "no version of it".to_owned(),
                Some(own) => match &own.label {
                    Some(label) => format!("{} ({label})", own.revision),
                    None => own.revision.clone(),
                },
            };
            let message = format!("{name} is wanted in {wanted}, and the publisher has {has}");
            Err(Refusal::new(reason, message))
        };
        if let Some(revision) = demand.revision.as_ref().map(ToString::to_string)
            && !own.is_some_and(|own| own.is_revision(&revision))
        {
            return refusal(Reason::RevisionUnsupported, format!("revision {revision}"));
        }
        if let Some(label) = demand.revision_label.as_ref().map(ToString::to_string)
            && !(own.zip(label.parse().ok())).is_some_and(|(own, label)| own.meets_label(&label))
        {
            let wanted = format!("a version compatible with {label}");
            return refusal(Reason::RevisionLabelUnsupported, wanted);
        }
        match own {
            Some(_) => Ok(()),
            None => refusal(Reason::RevisionUnsupported, "any revision".into()),
        }
    }

    /// A module without a revision is left out, since an entry must have one.
    pub(super) fn report(&self, names: &BTreeSet<String>) -> List<Reported> {
        let known = names.iter().filter_map(|name| self.0.get(name));
        known.map(|known| known.1.clone()).collect()
    }
}

fn entry(module: ModuleVersion) -> Result<(String, (ModuleVersion, Reported))> {
    let mut reported = Reported::new(module.name.parse()?, module.revision.parse()?);
    let label = module.label.as_ref().map(|label| label.to_string().parse());
    reported.revision_label = label.transpose()?;
    Ok((module.name.clone(), (module, reported)))
}
