//! What stands between tokens: white space and comments.

use nom::bytes::complete::{tag, take_till};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::{Lexer, typography};
use crate::diagnostic::Diagnostic;

pub fn after_shebang(text: &str) -> &str {
    line_after("#!", text).map_or(text, |(rest, _)| rest)
}

fn line_after<'a>(marker: &str, input: &'a str) -> IResult<&'a str, &'a str, ()> {
    preceded(tag(marker), take_till(|c| c == '\n')).parse(input)
}

impl<'a> Lexer<'a> {
    pub(super) fn skip_trivia(&mut self, mut input: &'a str) -> &'a str {
        loop {
            // DOS editors end a file with 0x1A.
            input = input.trim_start_matches([' ', '\n', '\t', '\x0b', '\x0c', '\x1a']);
            input = match input.as_bytes() {
                [b'/', b'/' | b'*', ..] => {
                    let line_comment = line_after("//", input);
                    let rest = line_comment.map_or_else(|_| self.after_block(input), |line| line.0);
                    self.lexed.comments.push(self.span(input, rest));
                    rest
                }
                [0x80..=0xFF, ..] => {
                    let rest = input.trim_start_matches(|c| typography::plain(c) == ' ');
                    if rest.len() == input.len() {
                        return input;
                    }
                    self.warn_once(self.span(input, rest), "space", "a plain one");
                    rest
                }
                _ => return input,
            };
        }
    }

    fn after_block(&mut self, input: &'a str) -> &'a str {
        let (mut depth, mut at) = (1, 2);
        while depth > 0 {
            match &input.as_bytes()[at..] {
                [b'*', b'/', ..] => (depth, at) = (depth - 1, at + 2),
                [b'/', b'*', ..] if self.grammar.nested_comments => {
                    (depth, at) = (depth + 1, at + 2)
                }
                [_, ..] => at += 1,
                [] => {
                    self.report_unclosed_comment(input);
                    break;
                }
            }
        }
        &input[at..]
    }

    fn report_unclosed_comment(&mut self, input: &str) {
        let help = if self.grammar.nested_comments {
            format!(
                "comments nest in {}, so each `/*` needs its own `*/`",
                self.grammar.language
            )
        } else {
            "end it with `*/`".to_owned()
        };
        let error = Diagnostic::error(
            self.span(input, &input[2..]),
            "this comment is never closed",
        );
        self.lexed.diagnostics.push(error.with_help(help));
        self.lexed.complete = false;
    }
}
