//! What to do about a fault, where that depends on the command's flags and its search path.

use yang_cli::modules::names::{find, is_module};
use yang_cli::modules::{Modules, Schemas};
use yang_models::detect::ModuleId;
use yang_runtime::{Error, ErrorKind, Schema};
use yang_schema::{edit_distance, likely_meant};

/// What the library's messages say to a programmer, and the same for a user of the command.
const WORDINGS: [(&str, &str); 4] = [
    ("`WriteOptions::lossy`", "--lossy"),
    ("`ReadOptions::max_depth`", "256 levels"),
    ("`pattern_anchors(true)`", "--pattern-anchors"),
    ("as a `Resource`", "with --at"),
];

pub fn in_own_words(reason: &str) -> String {
    let reworded = |reason: String, (from, to): &(&str, &str)| reason.replace(from, to);
    WORDINGS.iter().fold(reason.to_owned(), reworded)
}

/// Lines of help. `marked` is the text at the fault.
pub fn on(fault: &Error, marked: &str, schemas: &Schemas, modules: &Modules) -> Vec<String> {
    let advisor = Advisor { schemas, modules };
    let help = fault.help().map(|help| in_own_words(&help));
    let own = match fault.kind() {
        ErrorKind::UnknownNode => advisor.on_unknown_node(fault, help.is_some()),
        ErrorKind::InvalidValue if help.is_none() => advisor.on_identity(fault, marked),
        ErrorKind::Unwritable if !fault.reason().contains("lossy") => {
            vec!["give the modules with -p; --lossy guesses without them, and leaves out what the format cannot hold".into()]
        }
        _ => Vec::new(),
    };
    if own.is_empty() {
        Vec::from_iter(help)
    } else {
        own
    }
}

struct Advisor<'a> {
    schemas: &'a Schemas,
    modules: &'a Modules,
}

impl Advisor<'_> {
    fn on_unknown_node(&self, fault: &Error, has_help: bool) -> Vec<String> {
        let Some((parent, module, name)) = last_step(fault.path()) else {
            return Vec::new();
        };
        let is_in = |schema: &Schema| schema.modules().iter().any(|own| is_module(&module, own));
        if has_help && is_in(self.schemas.message()) {
            return Vec::new();
        }
        if has_help || !parent.is_empty() || !is_in(self.schemas.data()) {
            return self.on_module(&module);
        }
        // The library read it as data, but the command takes messages too.
        let messages = self.schemas.message().messages();
        let at_top = messages.filter(|(path, _)| path.steps().len() == 1);
        vec![
            match likely_meant(name, at_top.map(|(_, message)| message.name())) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => "if this is the body of a RESTCONF resource, `convert --at` takes its path"
                    .into(),
            },
        ]
    }

    fn on_identity(&self, fault: &Error, marked: &str) -> Vec<String> {
        // In XML, what stands before the colon is a prefix, not a module.
        let json = marked
            .strip_prefix('"')
            .and_then(|text| text.split_once(':'));
        match json.filter(|_| fault.reason().contains("no known identity")) {
            Some((module, _)) => self.on_module(&ModuleId::Name(module.into())),
            None => Vec::new(),
        }
    }

    /// Says why a module is not in use.
    fn on_module(&self, module: &ModuleId) -> Vec<String> {
        let is_loaded = self
            .schemas
            .data()
            .modules()
            .iter()
            .any(|loaded| is_module(module, loaded));
        if is_loaded {
            return Vec::new();
        }
        let catalog = self.modules.catalog();
        if let Some(name) = find(catalog, module) {
            let advice = format!("`{name}` is not among the modules that -m and --library give");
            return Vec::from_iter(self.schemas.is_named.then_some(advice));
        }
        let (text, is_name) = (module.to_string(), matches!(module, ModuleId::Name(_)));
        let what = if is_name { "the name" } else { "the namespace" };
        let known = catalog.modules().filter_map(|module| match is_name {
            true => Some(&*module.name),
            false => module.namespace.as_deref(),
        });
        let mut advice = vec![format!(
            "no module on the search path has {what} `{text}`; give its folder with -p"
        )];
        // Namespaces share long beginnings, so only a slip of a letter or two is a likely one.
        let is_close = |meant: &&str| is_name || edit_distance(meant, &text) <= 2;
        advice.extend(
            likely_meant(&text, known)
                .filter(is_close)
                .map(|meant| format!("did you mean `{meant}`?")),
        );
        if let (false, names @ [_, ..]) = (is_name, catalog.unusable()) {
            let names = names[..names.len().min(5)].join("`, `");
            advice.push(format!(
                "it may be in a file that `yang check` refuses: `{names}`"
            ));
        }
        advice
    }
}

/// The path before its last step, and the module and name of that step if it has a module.
fn last_step(path: &str) -> Option<(&str, ModuleId, &str)> {
    if let Some((parent, step)) = path.rsplit_once("/{")
        && let Some((namespace, name)) = step.split_once('}')
    {
        return Some((parent, ModuleId::Namespace(namespace.into()), name));
    }
    let (parent, step) = path.rsplit_once('/')?;
    let (module, name) = step.split_once(':')?;
    Some((parent, ModuleId::Name(module.into()), name))
}
