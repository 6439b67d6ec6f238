//! The flags and subcommands that the commands `yang-codegen` and `yang` share.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, Subcommand};
use yang_schema::{Compiled, Error, Root, Settings, tree};

use crate::builder::{Builder, check_set_name, write_code};

/// The subcommands that work on modules alone.
#[derive(Subcommand)]
pub enum ModuleCommand {
    /// Compile modules and report their faults
    Check(Input),
    /// Print the tree diagram (RFC 8340) of modules
    Tree(Input),
    /// Write the Rust types of modules
    Generate {
        #[allow(missing_docs, reason = "its fields are the flags")]
        #[command(flatten)]
        output: Output,
        #[allow(missing_docs, reason = "its fields are the flags")]
        #[command(flatten)]
        input: Input,
    },
}

/// What `generate` writes, and where.
#[derive(Args)]
pub struct Output {
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    out_dir: PathBuf,

    /// Name the file to include NAME.rs, not yang_modules.rs
    #[arg(long, value_parser = name)]
    name: Option<String>,

    /// Generate only the subtree at this schema path; may be repeated
    #[arg(long, value_name = "PATH")]
    only: Vec<String>,
}

/// What those subcommands compile.
#[derive(Args)]
pub struct Input {
    /// A module as NAME or NAME@REVISION, or a .yang file
    #[arg(required_unless_present_any = ["library", "named"], value_name = "MODULE", value_parser = root)]
    modules: Vec<Root>,

    #[command(flatten)]
    schema: SchemaFlags,
}

/// The flags that say which modules to use, and how.
#[derive(Args)]
#[command(next_help_heading = "Schema")]
pub struct SchemaFlags {
    /// A module to use, as NAME or NAME@REVISION, or a .yang file; may be repeated
    #[arg(short = 'm', long = "module", value_name = "MODULE", value_parser = root)]
    named: Vec<Root>,

    /// A folder to search, with its subfolders; the first that has a module wins
    #[arg(short = 'p', long = "path", value_name = "DIR", value_parser = PathBufValueParser::new().try_map(folder))]
    search_paths: Vec<PathBuf>,

    /// A device's list of modules: a NETCONF hello, or YANG library data in XML or JSON
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(file))]
    library: Option<PathBuf>,

    /// The only features of a module to turn on; `MODULE:` turns all of them off
    #[arg(short = 'F', long, value_name = "MODULE:FEATURE,...", value_parser = feature_list)]
    features: Vec<(String, Vec<String>)>,

    /// Take `^` and `$` at the ends of a pattern as anchors, not as characters
    #[arg(long)]
    pattern_anchors: bool,

    /// Take modules as vendors ship them, with a warning for each fault that has one meaning
    #[arg(long)]
    lenient_modules: bool,

    /// Print every warning in full, not a summary where there are many of one kind
    #[arg(long)]
    all_warnings: bool,

    /// A .sid file for CBOR; may be repeated
    #[arg(long = "sid-file", value_name = "FILE", value_parser = PathBufValueParser::new().try_map(file))]
    sid_files: Vec<PathBuf>,
}

fn folder(path: PathBuf) -> Result<PathBuf, &'static str> {
    path.is_dir().then_some(path).ok_or("no such folder")
}

fn file(path: PathBuf) -> Result<PathBuf, &'static str> {
    path.exists().then_some(path).ok_or("no such file")
}

fn name(argument: &str) -> Result<String, &'static str> {
    check_set_name(argument).map(|()| argument.to_owned())
}

fn root(argument: &str) -> Result<Root, &'static str> {
    match Root::from_argument(argument) {
        Root::File(path) if path.is_dir() => Err("this is a folder; give it with -p"),
        Root::File(path) => file(path).map(Root::File),
        root => Ok(root),
    }
}

fn feature_list(argument: &str) -> Result<(String, Vec<String>), &'static str> {
    let (module, list) = (argument.split_once(':')).ok_or("expected a `:` after the module")?;
    let features = list
        .split(',')
        .map(str::trim)
        .filter(|name| !name.is_empty());
    Ok((module.to_owned(), features.map(String::from).collect()))
}

impl SchemaFlags {
    /// The settings that they stand for.
    pub fn settings(self) -> Settings {
        let mut settings = Settings {
            search_paths: self.search_paths,
            library: self.library,
            roots: self.named,
            pattern_anchors: self.pattern_anchors,
            lenient_modules: self.lenient_modules,
            all_warnings: self.all_warnings,
            sid_files: self.sid_files,
            ..Settings::default()
        };
        for (module, features) in self.features {
            settings
                .features
                .entry(module)
                .or_default()
                .extend(features);
        }
        settings
    }
}

impl Input {
    fn settings(self) -> Settings {
        let mut settings = self.schema.settings();
        settings.roots.extend(self.modules);
        settings
    }
}

impl ModuleCommand {
    /// Runs it, with a `compile` that shows the warnings.
    pub fn run(
        self,
        compile: impl FnOnce(Settings) -> Result<Compiled, Error>,
    ) -> Result<(), Error> {
        match self {
            Self::Check(input) => compile(input.settings()).map(drop),
            Self::Tree(input) => {
                let compiled = compile(input.settings())?;
                print(tree(&compiled.schema, &compiled.roots).as_bytes())
            }
            Self::Generate { output, input } => {
                let compiled = compile(Settings {
                    only: output.only,
                    ..input.settings()
                })?;
                let builder = Builder::new().out_dir(output.out_dir);
                write_code(&output.name.iter().fold(builder, Builder::name), &compiled)
            }
        }
    }
}

/// Writes a result to standard output.
pub fn print(result: &[u8]) -> Result<(), Error> {
    let mut out = io::stdout().lock();
    match out.write_all(result).and_then(|()| out.flush()) {
        // A reader such as `head` may have seen enough.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::message(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}
