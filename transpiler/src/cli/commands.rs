//! The commands that are only a few steps long.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::CommandFactory;
use vsc2rs::internal::compile::{self, Form, Options};
use vsc2rs::internal::diagnostic::Diagnostic;

use crate::arguments::{self, LanguageChoice, MessageFormat, Program};
use crate::cache::Executable;
use crate::failure::{Failure, FileContext, Result};
use crate::{files, json, terminal, translate};

pub fn check(files: &[PathBuf], language: LanguageChoice, format: MessageFormat) -> Result {
    let mut status = 0;
    for file in files {
        match translate::read(file, language) {
            Ok((source, language)) => {
                let diagnostics = compile::diagnose(&source, language);
                status = status.max(u8::from(diagnostics.iter().any(Diagnostic::is_error)));
                match format {
                    MessageFormat::Human => translate::show(&source, &diagnostics),
                    MessageFormat::Json => json::show(&source, &diagnostics)?,
                }
            }
            Err(failure) => {
                status = status.max(failure.status());
                match format {
                    MessageFormat::Human => failure.report(),
                    MessageFormat::Json => json::show_failure(file, &failure)?,
                }
            }
        }
    }
    if status == 0 {
        Ok(())
    } else {
        Err(Failure::reported(status))
    }
}

pub fn emit(program: &Program, explain: bool) -> Result {
    let generated = program.translate(&Options {
        explain,
        ..program.options(Form::Crate)
    })?;
    terminal::write_stdout(generated.code.as_bytes())
}

pub fn build(program: &Program, output: &Path) -> Result {
    let destination = fs::canonicalize(output).unwrap_or_else(|_| output.to_owned());
    if fs::canonicalize(&program.file).is_ok_and(|source| source == destination)
        || program.imported_files().contains(&destination)
    {
        let message = format!("the output {} is the source file", output.display());
        return Err(Failure::wrong_call(message));
    }
    if destination.exists() && !destination.is_file() {
        let message = format!("the output {} exists and is not a file", output.display());
        return Err(Failure::wrong_call(message).with_help("give -o the executable's own name"));
    }
    let executable = executable(program)?;
    let contents = fs::read(executable.path()).or_cannot("read", executable.path())?;
    files::replace(&destination, &contents, files::Access::Executable)
}

pub fn run(program: &Program, arguments: &[OsString]) -> Result {
    let executable = executable(program)?;
    become_process(invocation(program, &executable, arguments)).or_cannot("run", executable.path())
}

pub fn executable(program: &Program) -> Result<Executable> {
    Executable::of(
        &program.translate(&program.options(Form::Executable))?,
        program.checked,
    )
}

#[cfg_attr(not(unix), expect(unused_variables))]
pub fn invocation(program: &Program, executable: &Executable, arguments: &[OsString]) -> Command {
    let mut command = Command::new(executable.path());
    command.args(arguments);
    #[cfg(unix)]
    {
        // The program's usage line then shows what to type.
        let entry = program
            .entry
            .as_ref()
            .map_or(String::new(), |name| format!(" --entry {name}"));
        let typed = format!("vsc2rs run {}{entry} --", program.file.display());
        std::os::unix::process::CommandExt::arg0(&mut command, typed);
    }
    command
}

/// Hands the process over, so that signals, standard input and the exit status are the program's.
#[cfg(unix)]
fn become_process(mut command: Command) -> std::io::Result<()> {
    Err(std::os::unix::process::CommandExt::exec(&mut command))
}

#[cfg(not(unix))]
fn become_process(mut command: Command) -> std::io::Result<()> {
    std::process::exit(command.status()?.code().unwrap_or(1))
}

pub fn completions(shell: clap_complete::Shell) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(
        shell,
        &mut arguments::Command::command(),
        "vsc2rs",
        &mut script,
    );
    terminal::write_stdout(&script)
}
