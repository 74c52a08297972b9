//! `--message-format json`: one object per line, for editors.

use std::path::Path;

use serde_json::{Value, json};
use vsc2rs::internal::diagnostic::{self, Diagnostic};
use vsc2rs::internal::source::Source;
use vsc2rs::internal::span::Span;

use crate::failure::{Failure, Result};
use crate::terminal;

pub fn show(source: &Source, diagnostics: &[Diagnostic]) -> Result {
    diagnostics.iter().try_for_each(|diagnostic| {
        let labels: Vec<Value> = (diagnostic.labels.iter())
            .map(|(span, message)| located(source, *span, json!({ "message": message })))
            .collect();
        let edits: Vec<Value> = (diagnostic.edits.iter())
            .map(|edit| located(source, edit.span, json!({ "text": edit.text })))
            .collect();
        let object = json!({

            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "message": diagnostic.message,
            "help": diagnostic.help,
            "labels": labels,
            "edits": edits,
            "rendered": diagnostic::render(source, std::slice::from_ref(diagnostic), false),
        });
        write_line(&located(source, diagnostic.span, object))
    })
}

/// A file that could not be read has no position.
pub fn show_failure(file: &Path, failure: &Failure) -> Result {
    let message = failure.message().unwrap_or_default();
    write_line(&json!({
        "file": file.to_string_lossy(),
        "severity": "error",
        "message": message,
        "help": failure.help(),
        "labels": [],
        "edits": [],
        "rendered": format!("error: {message}\n"),
    }))
}

fn located(source: &Source, span: Span, mut object: Value) -> Value {
    object["file"] = source.place(span.start).0.into();
    for (prefix, offset) in [("", span.start), ("end_", span.end)] {
        let (line, column) = source.line_column(offset);
        object[format!("{prefix}line")] = line.into();
        object[format!("{prefix}column")] = column.into();
    }
    object
}

fn write_line(object: &Value) -> Result {
    terminal::write_stdout(format!("{object}\n").as_bytes())
}
