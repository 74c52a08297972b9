//! Drawing diagnostics as rustc does.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity};
use crate::source::Source;
use crate::span::Span;

/// How many errors, and how many warnings, are drawn. The rest are counted.
const MAX_SHOWN: usize = 20;
/// Drawing takes time with the size of the excerpt, and so a larger one is left out.
const MAX_EXCERPT_BYTES: usize = 1 << 16;
/// A message may quote a name or string of any length.
const MAX_MESSAGE_CHARS: usize = 1000;

/// The diagnostics with their source lines, a blank line between each and the next.
pub fn render(source: &Source, diagnostics: &[Diagnostic], colour: bool) -> String {
    let renderer = if colour {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    let mut drawn = Vec::new();
    let (mut errors, mut warnings) = (0, 0);
    for diagnostic in diagnostics {
        let count = if diagnostic.is_error() {
            &mut errors
        } else {
            &mut warnings
        };
        *count += 1;
        if *count <= MAX_SHOWN {
            drawn.push(renderer.render(&[group(source, diagnostic)]) + "\n");
        }
    }
    for (count, noun) in [(errors, "error"), (warnings, "warning")] {
        if count > MAX_SHOWN {
            let more = count - MAX_SHOWN;
            drawn.push(format!(
                "and {more} more {noun}{}\n",
                if more == 1 { "" } else { "s" }
            ));
        }
    }
    drawn.join("\n")
}

fn group<'a>(source: &'a Source, diagnostic: &'a Diagnostic) -> Group<'a> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let title = level.primary_title(shortened(&diagnostic.message));
    let group = match excerpt(source, diagnostic) {
        Some(snippet) => title.element(snippet),
        None => title.element(origin(source, diagnostic.span)),
    };
    let elsewhere =
        (diagnostic.labels.iter()).filter(|(span, _)| !in_one_file(source, *span, diagnostic.span));
    let group = group.elements(elsewhere.map(|(span, label)| {
        let (file, line) = source.place(span.start);
        Level::NOTE.message(shortened(&format!("{file}:{line}: {label}")))
    }));
    group.elements(
        diagnostic
            .help
            .iter()
            .map(|help| Level::HELP.message(shortened(help))),
    )
}

fn origin(source: &Source, span: Span) -> Origin<'_> {
    let (line, column) = source.line_column(span.start);
    Origin::path(source.place(span.start).0)
        .line(line as usize)
        .char_column(column as usize)
}

fn in_one_file(source: &Source, a: Span, b: Span) -> bool {
    source.file_at(a.start) == source.file_at(b.start)
}

/// The lines that hold the diagnostic, and those of its labels that are near enough.
fn excerpt<'a>(
    source: &'a Source,
    diagnostic: &'a Diagnostic,
) -> Option<Snippet<'a, annotate_snippets::Annotation<'a>>> {
    let lines_of = |span: Span| {
        source
            .line_span(source.line(span.start))
            .to(source.line_span(source.line(span.end)))
    };
    let fits = |lines: Span| lines.range().len() <= MAX_EXCERPT_BYTES;
    let mut shown = Some(lines_of(diagnostic.span)).filter(|&lines| fits(lines))?;
    let mut own_label = None;
    let mut others = Vec::new();
    for (span, label) in &diagnostic.labels {
        let widened = shown.to(lines_of(*span));
        if *span == diagnostic.span && own_label.is_none() {
            own_label = Some(shortened(label));
        } else if fits(widened) && in_one_file(source, *span, shown) {
            shown = widened;
            others.push((*span, shortened(label)));
        }
    }
    let within = |span: Span| {
        let offset = |at: u32| source.boundary(at as usize) - shown.start as usize;
        offset(span.start)..offset(span.end.max(span.start))
    };
    let primary = AnnotationKind::Primary
        .span(within(diagnostic.span))
        .label(own_label);
    let context = |(span, label)| AnnotationKind::Context.span(within(span)).label(label);
    let (file, line) = source.place(shown.start);
    let snippet = Snippet::source(&source.text[shown.range()])
        .path(file)
        .line_start(line as usize);
    Some(
        snippet
            .annotation(primary)
            .annotations(others.into_iter().map(context)),
    )
}

fn shortened(text: &str) -> String {
    let mut characters = text.chars().filter(|&c| c == '\n' || !c.is_control());
    let mut short: String = characters.by_ref().take(MAX_MESSAGE_CHARS).collect();
    if characters.next().is_some() {
        short.push_str("...");
    }
    short
}
