//! Splits text into rows of cells, leaving out comments and blank rows.

use super::Flaw;
use memchr::{memchr, memchr_iter, memchr2};

/// Any run of spaces and tabs.
pub const SPACES: u8 = b' ';
/// No separator: each line is one cell.
pub const WHOLE_LINES: u8 = b'\n';

pub struct Records<'a> {
    text: &'a [u8],
    at: usize,
    separator: u8,
    /// The present row's first byte.
    pub start: usize,
    /// Its cells, without their outer spaces and quotes.
    pub cells: Vec<&'a [u8]>,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a [u8], at: usize, separator: u8) -> Self {
        Self {
            text,
            at,
            separator,
            start: at,
            cells: Vec::new(),
        }
    }

    /// Moves to the next row, if there is one.
    pub fn advance(&mut self) -> Result<bool, Flaw> {
        while self.at < self.text.len() {
            self.start = self.at;
            self.cells.clear();
            let line = &self.text[self.at..self.line_end(self.at)];
            let special = memchr2(b'"', b'#', line);
            match special.map_or(line, |_| without_comment(line)) {
                line if special.is_some() && line.contains(&b'"') => self.split_quoted()?,
                plain => {
                    self.split_plain(plain);
                    self.at += line.len() + 1;
                }
            }
            // In a single column, a pair of quotes tells an empty cell from a blank row.
            if self.cells.iter().any(|cell| !cell.is_empty()) || line == b"\"\"" {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn line_end(&self, from: usize) -> usize {
        memchr2(b'\n', b'\r', &self.text[from..]).map_or(self.text.len(), |length| from + length)
    }

    fn split_plain(&mut self, line: &'a [u8]) {
        if self.separator == SPACES {
            let words = line.split(u8::is_ascii_whitespace);
            return self.cells.extend(words.filter(|word| !word.is_empty()));
        }
        let mut start = 0;
        for end in memchr_iter(self.separator, line).chain([line.len()]) {
            self.cells.push(trim(&line[start..end]));
            start = end + 1;
        }
    }

    fn split_quoted(&mut self) -> Result<(), Flaw> {
        let (text, separator) = (self.text, self.separator);
        let ends_line = |byte: u8| byte == b'\n' || byte == b'\r';
        let separates = |byte: u8| byte == separator || separator == SPACES && byte == b'\t';
        let is_padding = |byte: &&u8| **byte == b' ' || **byte == b'\t' && separator != b'\t';
        loop {
            let start = self.at + text[self.at..].iter().take_while(is_padding).count();
            let closed = match text.get(start) {
                Some(b'"') => self.closing_quote(start)? + 1,
                _ => start,
            };
            let rest = text[closed..].iter();
            let end = closed
                + rest
                    .take_while(|&&b| !ends_line(b) && !separates(b))
                    .count();
            if closed > start && trim(&text[closed..end]).is_empty() {
                self.cells.push(trim(&text[start + 1..closed - 1]));
            } else if memchr2(b'\n', b'\r', &text[start..closed]).is_some() {
                // A stray quote has paired with the start of a later cell, and would hide rows.
                return Err(self.unclosed(start));
            } else if separator != SPACES || end > start {
                self.cells.push(trim(&text[start..end]));
            }
            self.at = end + 1;
            if text.get(end).is_none_or(|&byte| ends_line(byte)) {
                return Ok(());
            }
        }
    }

    /// Two quotes in a row stand for one, and close nothing.
    fn closing_quote(&self, opening: usize) -> Result<usize, Flaw> {
        let mut from = opening + 1;
        while let Some(distance) = memchr(b'"', &self.text[from..]) {
            if self.text.get(from + distance + 1) != Some(&b'"') {
                return Ok(from + distance);
            }
            from += distance + 2;
        }
        Err(self.unclosed(opening))
    }

    fn unclosed(&self, opening: usize) -> Flaw {
        Flaw::new(opening, self.cells.len(), "this quote is never closed")
    }
}

/// A comment is a whole line, or follows a number and a space. `#N/A` and its kin are cells.
fn without_comment(line: &[u8]) -> &[u8] {
    let Some(at) = memchr(b'#', line) else {
        return line;
    };
    let (before, after) = line.split_at(at);
    let follows_number =
        before.ends_with(b" ") && trim(before).last().is_some_and(u8::is_ascii_digit);
    let is_comment = trim(before).is_empty() || follows_number && !before.contains(&b'"');
    if is_comment && !is_spreadsheet_error(after) {
        before
    } else {
        line
    }
}

pub fn is_spreadsheet_error(text: &[u8]) -> bool {
    let Some(name) = text.strip_prefix(b"#") else {
        return false;
    };
    let is_part = |byte: &&u8| byte.is_ascii_uppercase() || b"/0".contains(byte);
    let length = name.iter().take_while(is_part).count();
    [&b"N/A"[..], b"NV"].contains(&&name[..length])
        || length > 2 && matches!(name.get(length), Some(b'!' | b'?'))
}

/// Without spaces at either end, no-break spaces included.
#[inline]
pub fn trim(mut cell: &[u8]) -> &[u8] {
    loop {
        cell = match cell.trim_ascii() {
            [0xc2, 0xa0, rest @ ..] | [rest @ .., 0xc2, 0xa0] => rest,
            trimmed => return trimmed,
        };
    }
}

/// A cell for a message.
pub fn quoted(cell: &[u8]) -> String {
    let text = String::from_utf8_lossy(cell);
    let shown: String = text.chars().take(40).collect();
    format!(
        "{shown:?}{}",
        if shown.len() < text.len() { "..." } else { "" }
    )
}
