//! The comment that documents a function.

use crate::source::Source;
use crate::span::Span;

/// The comments between the offsets `after` and `before` that reach `before` with no blank line,
/// leaving out one that trails earlier code.
pub fn between(source: &Source, comments: &[Span], after: u32, before: u32) -> Option<String> {
    let first = comments.partition_point(|comment| comment.start < after);
    let last = comments.partition_point(|comment| comment.start < before);
    let mut next_line = source.line(before);
    let attached = comments[first..last].iter().rev().take_while(|comment| {
        let adjoins = source.line(comment.end) + 1 >= next_line;
        next_line = source.line(comment.start);
        adjoins && (after == 0 || source.line(after) < next_line)
    });
    let attached = &comments[last - attached.count()..last];
    let lines: Vec<&str> = attached
        .iter()
        .flat_map(|comment| content(&source.text[comment.range()]))
        .collect();
    let text = lines.join("\n");
    let text = text.trim();
    (!text.is_empty()).then(|| text.to_owned())
}

fn content(comment: &str) -> Vec<&str> {
    match comment.strip_prefix("/*") {
        Some(block) => {
            let block = block.strip_suffix("*/").unwrap_or(block).trim_matches('*');
            block
                .lines()
                .map(|line| line.trim().trim_start_matches('*').trim_start())
                .collect()
        }
        None => vec![comment.trim_start_matches('/').trim()],
    }
}
