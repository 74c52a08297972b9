//! The `vsc2rs` command.

mod arguments;
mod cache;
mod commands;
mod digest;
mod failure;
mod files;
mod json;
mod manifest;
mod new;
mod runtime_source;
mod terminal;
mod translate;
mod watch;

use std::process::ExitCode;

use clap::Parser;

use arguments::Command;

fn main() -> ExitCode {
    failure::report_panics_as_bugs();
    let outcome = match Command::parse() {
        Command::Run {
            program,
            watch: true,
            arguments,
        } => watch::watch(&program, &arguments),
        Command::Run {
            program, arguments, ..
        } => commands::run(&program, &arguments),
        Command::Check {
            files,
            language,
            message_format,
        } => commands::check(&files, language, message_format),
        Command::Emit { program, explain } => commands::emit(&program, explain),
        Command::New { program, output } => new::new(&program, &output),
        Command::Build { program, output } => commands::build(&program, &output),
        Command::Prepare => cache::prepare(),
        Command::Clean => cache::clean(),
        Command::Completions { shell } => commands::completions(shell),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            failure.report();
            ExitCode::from(failure.status())
        }
    }
}
