//! The command line, and its help.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{ArgGroup, Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use yang_cli::modules::DataSchema;
use yang_codegen::internal::command::ModuleCommand;
use yang_runtime::Path;

/// Checks YANG modules, and validates, converts, compares and edits their data
#[derive(Parser)]
#[command(name = "yang", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Modules(ModuleCommand),
    /// Report every fault of data or messages
    Validate(Validate),
    /// Print data or a message in another encoding
    Convert(Convert),
    /// Print the changes that turn one set of data into another
    Diff(Diff),
    /// Apply edit-config content or a YANG Patch to data, and print the result
    Apply(Apply),
    /// Download a device's modules over NETCONF
    Fetch(Fetch),
    /// Print the completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Validate {
    /// The files hold configuration: state data is a fault, and none is demanded
    #[arg(long)]
    pub config: bool,

    /// XML, JSON, JSON lines or CBOR; - is standard input
    #[arg(required = true, value_name = "FILE", value_parser = input_file())]
    pub files: Vec<PathBuf>,

    #[command(flatten)]
    pub schema: DataSchema,
}

#[derive(Args)]
pub struct Convert {
    /// What to print
    #[arg(long, value_name = "FORMAT")]
    pub to: Format,

    /// Take data as devices send it, with a warning for each deviation from the standards
    #[arg(long)]
    pub lenient: bool,

    /// Guess how to write what no module describes, and leave out what the format cannot hold
    #[arg(long)]
    pub lossy: bool,

    /// Leave out state data
    #[arg(long)]
    pub config_only: bool,

    /// The file is the body of this RESTCONF resource, such as /acme:net/port=a
    #[arg(long, value_name = "PATH", value_parser = resource)]
    pub at: Option<Path>,

    /// XML, JSON, JSON lines or CBOR; - is standard input
    #[arg(value_parser = input_file())]
    pub file: PathBuf,

    #[command(flatten)]
    pub schema: DataSchema,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// RFC 7951
    Json,
    /// RFC 7950
    Xml,
    /// RFC 9254, with names
    Cbor,
    /// RFC 9254, with the SIDs of --sid-file
    CborSid,
    /// A line for each leaf: its path, a tab, its value
    Leaves,
}

#[derive(Args)]
pub struct Diff {
    /// What to print
    #[arg(long, value_name = "FORMAT")]
    pub to: DiffFormat,

    /// The data before; - is standard input
    #[arg(value_parser = input_file())]
    pub old: PathBuf,

    /// The data after; - is standard input
    #[arg(value_parser = input_file())]
    pub new: PathBuf,

    #[command(flatten)]
    pub schema: DataSchema,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum DiffFormat {
    /// A line for each change, to read
    Text,
    /// The <config> of a NETCONF edit-config
    EditConfig,
    /// RFC 8072, in JSON
    YangPatch,
}

#[derive(Args)]
pub struct Apply {
    /// The encoding of the result [default: XML if DATA is XML, else JSON]
    #[arg(long, value_name = "FORMAT")]
    pub to: Option<TextFormat>,

    /// The data, which is left as it is; - is standard input
    #[arg(value_parser = input_file())]
    pub data: PathBuf,

    /// edit-config content, bare or in <config> or <rpc>, or a YANG Patch
    #[arg(value_parser = input_file())]
    pub edit: PathBuf,

    #[command(flatten)]
    pub schema: DataSchema,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TextFormat {
    Json,
    Xml,
}

#[derive(Args)]
#[command(group(ArgGroup::new("device").required(true)))]
pub struct Fetch {
    /// What your ssh takes: a host of its configuration, USER@HOST, or ssh://USER@HOST:830
    #[arg(group = "device", value_parser = destination)]
    pub destination: Option<String>,

    /// A shell command that speaks NETCONF on its standard input and output, instead of ssh
    #[arg(long, group = "device", value_name = "CMD")]
    pub command: Option<String>,

    /// The folder for the modules and library.xml; modules that it has are kept
    #[arg(short, long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub out_dir: PathBuf,

    /// Give up when the device is silent for this long
    #[arg(long, value_name = "SECONDS", default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..))]
    pub timeout: u32,
}

const EXAMPLES: &str = "\
Examples:
  yang fetch admin@router -o yang                  get a device's modules
  yang validate -p yang --config running.xml       report every fault
  yang convert -p yang --to json reply.xml         XML, JSON or CBOR to any of them
  yang diff -p yang --to edit-config old.xml new.xml
  yang tree -p yang openconfig-interfaces

Without -m or --library, the modules are those that the document names.
The exit status is 0 for success, 1 for faulty input or modules, and 2 for a wrong call.";

const EXAMPLES_OF_SUBCOMMANDS: [(&str, &[&str]); 9] = [
    (
        "check",
        &[
            "-p yang acme-sensors",
            "-p yang --library yang/library.xml --lenient-modules",
        ],
    ),
    (
        "tree",
        &[
            "yang/acme-sensors.yang",
            "-p yang -F acme-sensors:alarms acme-sensors",
        ],
    ),
    ("generate", &["-p yang acme-sensors -o src/model"]),
    (
        "validate",
        &[
            "-p yang state.json messages.jsonl",
            "-p yang --library yang/library.xml --config running.xml",
        ],
    ),
    (
        "convert",
        &[
            "-p yang --to json reply.xml",
            "-p yang --config-only --to xml state.json",
            "-p yang --lenient --to leaves - <messages.jsonl",
            "-p yang --at /acme:net/port=a --to xml port.json",
        ],
    ),
    (
        "diff",
        &[
            "-p yang --to text old.xml new.json",
            "-p yang --to edit-config running.xml wanted.xml",
        ],
    ),
    (
        "apply",
        &[
            "-p yang running.xml edit.xml",
            "-p yang --to json running.xml patch.json",
        ],
    ),
    (
        "fetch",
        &[
            "ssh://admin@router:830 -o yang",
            "--command 'ssh -J bastion -s router netconf' -o yang",
        ],
    ),
    (
        "completions",
        &["bash >~/.local/share/bash-completion/completions/yang"],
    ),
];

/// The whole command line, with its examples.
pub fn definition() -> clap::Command {
    let top = Cli::command().after_help(EXAMPLES);
    EXAMPLES_OF_SUBCOMMANDS
        .iter()
        .fold(top, |top, (name, examples)| {
            let lines = examples
                .iter()
                .map(|example| format!("\n  yang {name} {example}"));
            let help = format!("Examples:{}", String::from_iter(lines));
            top.mut_subcommand(name, |subcommand| subcommand.after_help(help))
        })
}

/// Exits if the call is wrong, or asks for help.
pub fn parse() -> Command {
    let parsed = Cli::from_arg_matches(&definition().get_matches());
    parsed.unwrap_or_else(|error| error.exit()).command
}

fn input_file() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match path.try_exists() {
        _ if path.as_os_str() == "-" => Ok(path),
        Ok(false) => Err("no such file"),
        _ if path.is_dir() => Err("this is a folder"),
        _ => Ok(path),
    })
}

/// People copy the path from a URL, so what RESTCONF puts before it may be there too.
fn resource(argument: &str) -> Result<Path, String> {
    let has_module = |step: &str| {
        step.split('=')
            .next()
            .is_some_and(|name| name.contains(':'))
    };
    let path = argument.split_once("://").map_or(argument, |(_, rest)| {
        rest.find('/').map_or("", |start| &rest[start..])
    });
    let mut steps = path.trim_start_matches('/');
    if let Some(("restconf", rest)) = steps.split_once('/') {
        steps = rest;
    }
    steps = match steps.split_once('/').unwrap_or((steps, "")) {
        ("data" | "operations", rest) => rest,
        ("ds", rest) => rest.split_once('/').map_or("", |(_, below)| below),
        _ => steps,
    };
    if !steps.is_empty() && !steps.split('/').next().is_some_and(has_module) {
        return Err("the first step needs its module, as in /acme:net/port=a".into());
    }
    let path = format!("/{steps}");
    let parsed = Path::from_resource(&path).or_else(|error| path.parse().map_err(|_| error));
    parsed.map_err(|error| error.to_string())
}

fn destination(argument: &str) -> Result<String, &'static str> {
    match argument.is_empty() || argument.starts_with('-') {
        true => Err("this is no host; to give ssh options, use --command"),
        false => Ok(argument.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_sound() {
        definition().debug_assert();
    }

    #[test]
    fn a_resource_may_be_copied_from_a_url() {
        for text in [
            "/acme:net/port=a%2Fb",
            "acme:net/port=a%2Fb",
            "/restconf/data/acme:net/port=a%2Fb",
            "https://router:443/restconf/ds/ietf-datastores:running/acme:net/port=a%2Fb",
        ] {
            assert_eq!(
                resource(text).unwrap().to_resource().unwrap(),
                "/acme:net/port=a%2Fb"
            );
        }
        assert_eq!(resource("/restconf/data").unwrap(), Path::root());
        assert!(resource("/net/port=a:b").is_err());
    }
}
