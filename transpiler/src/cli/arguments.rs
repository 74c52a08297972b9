//! The command line. The doc comments here are the text of `--help`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueEnum, ValueHint};
use vsc2rs::Language;

/// Turns matrix and image programs into fast, idiomatic Rust
#[derive(Parser)]
#[command(name = "vsc2rs", version)]
pub enum Command {
    /// Build a program in the cache, then run it
    Run {
        #[command(flatten)]
        program: Program,
        /// Run again each time the file is saved
        #[arg(long)]
        watch: bool,
        /// The program's own arguments; `-- --help` lists them
        #[arg(
            value_name = "ARGS",
            trailing_var_arg = true,
            allow_hyphen_values = true
        )]
        arguments: Vec<OsString>,
    },
    /// Report errors and warnings without building
    Check {
        /// The source files
        #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        language: LanguageChoice,
        /// How to write the messages
        #[arg(long, value_name = "FORMAT", default_value = "human")]
        message_format: MessageFormat,
    },
    /// Print the generated Rust
    Emit {
        #[command(flatten)]
        program: Program,
        /// Start with a comment that says what the optimiser did to each line
        #[arg(long)]
        explain: bool,
    },
    /// Write a crate that builds wherever it is moved
    New {
        #[command(flatten)]
        program: Program,
        /// The crate's folder: new, empty, or written by this command before
        #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        output: PathBuf,
    },
    /// Build a standalone executable
    Build {
        #[command(flatten)]
        program: Program,
        /// The executable to write
        #[arg(short, long, value_name = "EXE", value_hint = ValueHint::FilePath)]
        output: PathBuf,
    },
    /// Build every part of the runtime now, so that no later run waits or needs the network
    Prepare,
    /// Empty the build cache
    Clean,
    /// Print a completion script for a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Program {
    /// The source file
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    #[command(flatten)]
    pub language: LanguageChoice,
    /// Start at this function: its parameters are the command line, and its result is printed
    #[arg(long, value_name = "FUNCTION")]
    pub entry: Option<String>,
    /// Skip the optimiser; results are the same
    #[arg(long)]
    pub no_opt: bool,
    /// Make integer overflow an error instead of wrapping
    #[arg(long)]
    pub checked: bool,
}

#[derive(Args, Clone, Copy)]
pub struct LanguageChoice {
    /// The language, where the file's extension does not tell
    #[arg(long, value_name = "LANGUAGE", value_parser = language_parser())]
    pub lang: Option<Language>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MessageFormat {
    /// With source excerpts, on standard error
    Human,
    /// One JSON object per line, on standard output
    Json,
}

fn language_parser() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.map(Language::name))
        .try_map(|name| Language::from_name(&name).ok_or("unknown language"))
}
