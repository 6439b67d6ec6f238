//! The configuration file.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, Command, FromArgMatches};
use serde::Deserialize;
use yang_cli::modules::DataSchema;

use crate::Failure;
use crate::network::Network;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct File {
    allow: Option<Vec<Network>>,
    senders: Vec<Senders>,
    kafka: toml::Table,
}

/// The flags of "Schema", for some addresses.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Senders {
    addresses: Vec<Network>,
    paths: Vec<PathBuf>,
    modules: Vec<String>,
    library: Option<PathBuf>,
    features: BTreeMap<String, Vec<String>>,
    sid_files: Vec<PathBuf>,
    mounts: Vec<String>,
    lenient_modules: bool,
    pattern_anchors: bool,
}

#[derive(Default)]
pub struct Config {
    /// An empty list allows nobody.
    pub allow: Option<Vec<Network>>,
    pub senders: Vec<(Vec<Network>, DataSchema)>,
    pub kafka: Vec<(String, String)>,
}

impl Config {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let unusable =
            |why: &dyn std::fmt::Display| format!("cannot use {}: {why}", path.display());
        let text = std::fs::read_to_string(path).map_err(|error| unusable(&error))?;
        let file: File = toml::from_str(&text).map_err(|error| unusable(&error))?;
        let mut config = Self {
            allow: file.allow,
            ..Self::default()
        };
        let mut seen = Vec::new();
        for (index, senders) in file.senders.into_iter().enumerate() {
            let faulty = |why: &str| unusable(&format!("[[senders]] number {}: {why}", index + 1));
            if senders.addresses.is_empty() {
                return Err(faulty("it has no `addresses`"));
            } else if senders
                .addresses
                .iter()
                .any(|network| seen.contains(network))
            {
                return Err(faulty("one of its `addresses` is in an earlier one too"));
            }
            seen.extend(&senders.addresses);
            let schema = senders.schema(path.parent().unwrap_or(Path::new("")));
            let schema = schema.map_err(|error| {
                let text = error.to_string();
                faulty(
                    text.lines()
                        .next()
                        .unwrap_or_default()
                        .trim_start_matches("error: "),
                )
            })?;
            config.senders.push((senders.addresses, schema));
        }
        flatten("", file.kafka, &mut config.kafka).map_err(|why| unusable(&why))?;
        Ok(config)
    }
}

impl Senders {
    /// Goes through the flags, so that both have one meaning. Paths start at `folder`.
    fn schema(&self, folder: &Path) -> Result<DataSchema, clap::Error> {
        let mut words: Vec<OsString> = Vec::new();
        let mut add = |flag: &str, value: OsString| words.extend([flag.into(), value]);
        let files = [
            ("-p", &*self.paths),
            ("--library", self.library.as_slice()),
            ("--sid-file", &self.sid_files),
        ];
        for (flag, paths) in files {
            paths
                .iter()
                .for_each(|path| add(flag, folder.join(path).into()));
        }
        for module in &self.modules {
            match module.ends_with(".yang") {
                true => add("-m", folder.join(module).into()),
                false => add("-m", module.into()),
            }
        }
        for (module, features) in &self.features {
            add("-F", format!("{module}:{}", features.join(",")).into());
        }
        self.mounts
            .iter()
            .for_each(|mount| add("--mount", mount.into()));
        words.extend(self.lenient_modules.then(|| "--lenient-modules".into()));
        words.extend(self.pattern_anchors.then(|| "--pattern-anchors".into()));
        let command = DataSchema::augment_args(Command::new("senders").no_binary_name(true));
        DataSchema::from_arg_matches(&command.try_get_matches_from(words)?)
    }
}

/// TOML makes tables of a name with dots in it, unless it is in quotes.
fn flatten(
    prefix: &str,
    table: toml::Table,
    settings: &mut Vec<(String, String)>,
) -> Result<(), Failure> {
    for (name, value) in table {
        let name = format!("{prefix}{name}");
        match value {
            toml::Value::Table(inner) => flatten(&format!("{name}."), inner, settings)?,
            toml::Value::String(text) => settings.push((name, text)),
            toml::Value::Integer(number) => settings.push((name, number.to_string())),
            toml::Value::Float(number) => settings.push((name, number.to_string())),
            toml::Value::Boolean(flag) => settings.push((name, flag.to_string())),
            _ => {
                return Err(format!(
                    "`{name}` in [kafka] must be a string, number or boolean"
                ));
            }
        }
    }
    Ok(())
}
