//! The command `yang-codegen`. It exits with 1 for a faulty module and 2 for a wrong call.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use yang_codegen::Builder;
use yang_codegen::internal::{Compiled, Root, Settings, check_set_name, compile, tree, write_code};

/// Checks YANG modules, prints their trees and writes their Rust types
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Compile modules and report their faults
    Check(Input),
    /// Print the tree diagram (RFC 8340) of modules
    Tree(Input),
    /// Write the Rust types of modules
    Generate {
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        input: Input,
    },
}

/// What `generate` writes, and where.
#[derive(Args)]
struct Output {
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    out_dir: PathBuf,

    /// Name the file to include NAME.rs, not yang_modules.rs
    #[arg(long, value_parser = name)]
    name: Option<String>,

    /// Generate only the subtree at this schema path; may be repeated
    #[arg(long, value_name = "PATH")]
    only: Vec<String>,

    /// A .sid file for CBOR; may be repeated
    #[arg(long = "sid-file", value_name = "FILE", value_parser = PathBufValueParser::new().try_map(file))]
    sid_files: Vec<PathBuf>,
}

/// What every subcommand compiles.
#[derive(Args)]
struct Input {
    /// A folder to search, with its subfolders; the first that has a module wins
    #[arg(short = 'p', long = "path", value_name = "DIR", value_parser = PathBufValueParser::new().try_map(folder))]
    search_paths: Vec<PathBuf>,

    /// A device's list of modules: a <hello>, or YANG library data in XML or JSON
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

    /// A module as NAME or NAME@REVISION, or a .yang file
    #[arg(required_unless_present = "library", value_name = "MODULE", value_parser = root)]
    modules: Vec<Root>,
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

impl Input {
    fn settings(self) -> Settings {
        let mut settings = Settings {
            search_paths: self.search_paths,
            library: self.library,
            roots: self.modules,
            pattern_anchors: self.pattern_anchors,
            lenient_modules: self.lenient_modules,
            all_warnings: self.all_warnings,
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

/// Compiles, and prints the warnings.
fn compile_and_warn(settings: &Settings) -> Result<Compiled, String> {
    let compiled = compile(settings).map_err(|error| error.to_string())?;
    for warning in &compiled.warnings {
        complain(&format!("{warning}\n"));
    }
    Ok(compiled)
}

fn run(command: Command) -> Result<(), String> {
    match command {
        Command::Check(input) => compile_and_warn(&input.settings()).map(drop),
        Command::Tree(input) => {
            let compiled = compile_and_warn(&input.settings())?;
            print(&tree(&compiled.schema, &compiled.roots))
        }
        Command::Generate { output, input } => {
            let compiled = compile_and_warn(&Settings {
                only: output.only,
                sid_files: output.sid_files,
                ..input.settings()
            })?;
            let builder = Builder::new().out_dir(output.out_dir);
            let builder = output.name.iter().fold(builder, Builder::name);
            write_code(&builder, &compiled).map_err(|error| error.to_string())
        }
    }
}

fn print(text: &str) -> Result<(), String> {
    match io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` may have seen enough.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("error: cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}

/// Unlike `eprintln!`, this does not panic when the reader is gone.
fn complain(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

fn main() -> ExitCode {
    match run(Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            complain(&message);
            ExitCode::FAILURE
        }
    }
}
