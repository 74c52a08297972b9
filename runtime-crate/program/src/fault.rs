//! Turns a panic or an error into a message that points at the user's source.

use super::{Arguments, Body, Program};
use std::sync::OnceLock;
use vsc_system::{panics, warning};

/// The first line and the name of each imported file.
pub(super) static IMPORTS: OnceLock<Vec<(u32, String)>> = OnceLock::new();

/// Runs the program once. The error is the message, with its place.
pub(super) fn attempt(
    program: &Program<'_>,
    body: Body<'_>,
    arguments: &Arguments,
) -> Result<i32, String> {
    vsc_system::random_state::reset();
    let outcome = panics::catch(|| body(arguments));
    // Had the file been decoded at once, its fault would have come before whatever followed.
    if let Some(error) = vsc_core::error::take_late() {
        return Err(describe_error(program, &error));
    }
    match outcome {
        Ok(Ok(status)) => Ok(status),
        Ok(Err(error)) => Err(describe_error(program, &error)),
        Err(caught) if caught.is_exit() => Ok(0),
        Err(caught) => {
            let place = caught.place.as_ref();
            let line = place.and_then(|at| source_line(program, &at.file, at.line, at.column));
            Err(describe(program, &reword(caught.message()), line))
        }
    }
}

fn describe_error(program: &Program<'_>, error: &vsc_core::Error) -> String {
    let at = error.location();
    describe(
        program,
        &error.to_string(),
        source_line(program, at.file(), at.line(), at.column()),
    )
}

fn describe(program: &Program<'_>, message: &str, line: Option<u32>) -> String {
    format!("{message}\n --> {}", place(program, line))
}

fn place(program: &Program<'_>, line: Option<u32>) -> String {
    let Some(line) = line else {
        return program.source.to_owned();
    };
    let mut imports = IMPORTS.get().into_iter().flatten();
    match imports.rfind(|(first, _)| *first <= line) {
        Some((first, name)) => format!("{name}:{}", line - first + 1),
        None => format!("{}:{line}", program.source),
    }
}

/// Has warnings point at the user's source too.
pub(super) fn locate_warnings(program: &Program<'_>) {
    let (source, file, lines) = (
        program.source.to_owned(),
        program.file.to_owned(),
        program.lines.to_vec(),
    );
    warning::locate_with(Box::new(move |at| {
        let program = Program {
            source: &source,
            about: "",
            params: &[],
            file: &file,
            lines: &lines,
        };
        place(
            &program,
            source_line(&program, at.file(), at.line(), at.column()),
        )
    }));
}

fn source_line(program: &Program<'_>, file: &str, line: u32, column: u32) -> Option<u32> {
    let after = program
        .lines
        .partition_point(|entry| (entry.0, entry.1) <= (line, column));
    let &(_, _, source_line) = program.lines[..after].last()?;
    (file == program.file).then_some(source_line)
}

/// Rust's own arithmetic panics, in the words of the runtime's.
fn reword(message: &str) -> String {
    match message.strip_prefix("attempt to ") {
        Some(attempt) if attempt.ends_with(" zero") => "division by zero".to_owned(),
        Some(attempt) => match attempt.strip_suffix(" with overflow") {
            Some(action) => format!("integer overflow when trying to {action}"),
            None => message.to_owned(),
        },
        None => message.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_belongs_to_the_last_entry_at_or_before_it() {
        let lines = &[(3, 5, 10), (3, 20, 11), (7, 1, 2)];
        let program = Program {
            source: "a.vsc",
            about: "",
            params: &[],
            file: "main.rs",
            lines,
        };
        let found = [(3, 4), (3, 5), (3, 19), (3, 20), (6, 1), (9, 9)]
            .map(|(line, column)| source_line(&program, "main.rs", line, column));
        assert_eq!(
            found,
            [None, Some(10), Some(10), Some(11), Some(11), Some(2)]
        );
        assert_eq!(source_line(&program, "other.rs", 3, 5), None);
    }

    #[test]
    fn rusts_arithmetic_panics_are_reworded() {
        assert_eq!(
            reword("attempt to add with overflow"),
            "integer overflow when trying to add"
        );
        let remainder = "attempt to calculate the remainder with a divisor of zero";
        assert_eq!(reword(remainder), "division by zero");
    }
}
