//! The text of `--help`.

use super::arguments::{LONG, type_name};
use super::command_line::takes_batches;
use super::{Program, batch};

pub(super) fn placeholder(name: &str) -> String {
    format!("<{}>", name.trim_end_matches(LONG).to_uppercase())
}

pub(super) fn usage(program: &Program<'_>, command: &str) -> String {
    let from = |first: usize| -> String {
        program.params[first..]
            .iter()
            .map(|(name, _)| format!(" {}", placeholder(name)))
            .collect()
    };
    let mut text = format!("Usage: {command}{}\n", from(0));
    if takes_batches(program.params) {
        text += &format!(
            "       {command} --each DIR_OR_GLOB --out-dir DIR [OPTIONS]{}\n",
            from(2)
        );
    }
    text
}

pub(super) fn help(program: &Program<'_>, command: &str) -> String {
    let params = program
        .params
        .iter()
        .map(|param| (placeholder(param.0), type_name(param)));
    let mut options = vec![("-h, --help".to_owned(), "Print this help")];
    if takes_batches(program.params) {
        options.extend(batch::OPTIONS.map(|(name, value, text)| (format!("{name} {value}"), text)));
    }
    let about = match program.about.trim() {
        "" => String::new(),
        about => format!("{about}\n\n"),
    };
    let arguments = section("Arguments", &params.collect::<Vec<_>>());
    format!(
        "{about}{}{arguments}{}",
        usage(program, command),
        section("Options", &options)
    )
}

fn section(title: &str, rows: &[(String, &str)]) -> String {
    let Some(width) = rows.iter().map(|(name, _)| name.len()).max() else {
        return String::new();
    };
    let lines: String = rows
        .iter()
        .map(|(name, text)| format!("  {name:width$}  {text}\n"))
        .collect();
    format!("\n{title}:\n{lines}")
}
