//! Works out from the start of a table what separates its cells, and where its numbers begin.

use super::Flaw;
use super::number::{Decimal, is_number};
use super::records::{Records, SPACES, WHOLE_LINES, is_spreadsheet_error, quoted, trim};
use crate::Fault;
use encoding_rs::{BIG5, EUC_KR, GBK, IBM866, MACINTOSH, SHIFT_JIS, UTF_8};
use encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253, WINDOWS_1254};

/// Of two that explain a table equally well, the earlier is taken.
const SEPARATORS: [u8; 5] = [b'\t', b';', b'|', b',', SPACES];
const SAMPLED_ROWS: usize = 500;

pub struct Layout {
    pub separator: u8,
    /// The byte at which the numbers begin.
    pub start: usize,
    /// The cells in a row; at least one.
    pub width: usize,
    /// The one column that is wanted.
    pub only: Option<usize>,
}

struct Row<'a> {
    start: usize,
    cells: Vec<&'a [u8]>,
}

impl Row<'_> {
    fn filled(&self) -> impl Iterator<Item = &[u8]> {
        self.cells.iter().copied().filter(|cell| !cell.is_empty())
    }

    /// The number of cells up to the last that is not empty.
    fn used(&self) -> usize {
        self.cells
            .iter()
            .rposition(|cell| !cell.is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Whether it holds no number, nor anything that was meant as one.
    fn is_words(&self) -> bool {
        !self.filled().any(|cell| {
            let is_missing = ["na", "n/a", "null"]
                .map(str::as_bytes)
                .contains(&&*cell.to_ascii_lowercase());
            let has_letter = String::from_utf8_lossy(cell)
                .chars()
                .any(|c| c.is_alphabetic() || c == '\u{fffd}');
            let is_figure = !has_letter && cell.iter().any(u8::is_ascii_digit);
            is_missing || is_figure || is_spreadsheet_error(cell) || is_number(cell)
        })
    }
}

/// The first rows of a table, with one separator.
struct Sample<'a> {
    text: &'a [u8],
    separator: u8,
    rows: Vec<Row<'a>>,
    /// Where they end, which is early if the next is flawed.
    end: usize,
}

impl<'a> Sample<'a> {
    fn new(text: &'a [u8], separator: u8) -> Self {
        let (mut records, mut rows) = (Records::new(text, 0, separator), Vec::new());
        let end = loop {
            match records.advance() {
                Ok(false) => break text.len(),
                Ok(true) if rows.len() < SAMPLED_ROWS => {
                    rows.push(Row {
                        start: records.start,
                        cells: records.cells.clone(),
                    });
                }
                _ => break records.start,
            }
        };
        Self {
            text,
            separator,
            rows,
            end,
        }
    }

    /// How many bytes the separator turns into numbers.
    fn score(&self) -> usize {
        let split: Vec<_> = self.rows.iter().filter(|row| row.cells.len() > 1).collect();
        // A title has spaces in it, whatever the table has.
        if self.separator == SPACES && 2 * split.len() <= self.rows.len() {
            return 0;
        }
        let numbers = split
            .iter()
            .flat_map(|row| row.filled())
            .filter(|cell| is_number(cell));
        numbers.map(<[u8]>::len).sum()
    }

    /// The layout of the rows from `first` on. Columns at the end that hold nothing are left out.
    fn layout(&self, first: usize, header: Option<&Row<'_>>, only: Option<usize>) -> Layout {
        let rows = header.into_iter().chain(&self.rows[first..]);
        let cells = rows.clone().next().map_or(0, |row| row.cells.len());
        Layout {
            separator: self.separator,
            start: self.rows.get(first).map_or(self.end, |row| row.start),
            width: rows.map(Row::used).max().unwrap_or(0).min(cells).max(1),
            only,
        }
    }

    /// The first row that is neither a title nor a header.
    fn first_of_numbers(&self) -> Option<usize> {
        let is_whole = |row: &Row<'_>| row.filled().all(is_number);
        let Some(whole) = self.rows.iter().position(is_whole) else {
            return self.rows.iter().position(|row| !row.is_words());
        };
        let width = self.rows[whole].used();
        // Whatever is above a full header is a title, even with a year or a date in it.
        let is_header = |row: &Row<'_>| row.is_words() && row.filled().count() >= width;
        let after_header = self.rows[..whole]
            .iter()
            .rposition(is_header)
            .map_or(0, |at| at + 1);
        let is_title = |row: &Row<'_>| {
            let is_sentence =
                self.separator == SPACES && row.used() != width && !is_number(row.cells[0]);
            row.is_words() || is_sentence
        };
        (after_header..=whole).find(|&at| at == whole || !is_title(&self.rows[at]))
    }

    fn of_every_column(&self) -> Result<Layout, Fault> {
        let first = match self.first_of_numbers() {
            Some(first) => first,
            None if self.rows.is_empty() && self.end == self.text.len() => {
                return Err("it holds no table".into());
            }
            // Under a header there is nothing, or a cell that will be refused.
            None => self.rows.len().min(1),
        };
        let above = self.rows[..first].last();
        if above.is_some_and(|row| row.used() == 1) && matches!(self.separator, b',' | SPACES) {
            // `1,5` under one name is a decimal comma, or two columns under a title.
            let lines = Self::new(self.text, WHOLE_LINES);
            let start = self.rows.get(first).map_or(self.end, |row| row.start);
            let below = lines.rows.partition_point(|row| row.start < start);
            let counts = || self.rows[first..].iter().map(|row| row.cells.len());
            if lines.rows[below..]
                .iter()
                .all(|row| is_number(row.cells[0]))
                && counts().max() > Some(1)
            {
                if counts().min() != counts().max() {
                    return Ok(lines.layout(below, None, None));
                }
                let problem = "this could be one number or several; name every column in the \
                               header, or use `readColumn`";
                return Err(Flaw::new(start, 0, problem)
                    .on_its_line(self.text, 0)
                    .into());
            }
        }
        // Names may hold spaces, so that a spaced header says nothing about the width.
        let is_header = |row: &&Row<'_>| {
            row.used() > 1 && (self.separator != SPACES || first == self.rows.len())
        };
        Ok(self.layout(first, above.filter(is_header), None))
    }

    fn of_column(&self, name: &str) -> Option<Result<Layout, Fault>> {
        let has_name = |row: &Row<'_>| row.cells.iter().any(|cell| is_named(cell, name));
        let Some(found) = self.rows.iter().position(has_name) else {
            // NumPy writes a header as a comment.
            let first = self.rows.first().map_or(self.end, |row| row.start);
            let line = self.text[..first]
                .trim_ascii_end()
                .rsplit(|byte| b"\r\n".contains(byte))
                .next()?;
            let comment = Sample::new(trim(line).strip_prefix(b"#")?, self.separator);
            let header = comment.rows.first().filter(|row| has_name(row))?;
            return Some(self.under(header, 0, name));
        };
        // The title may hold the name too.
        let words = self.rows[found + 1..]
            .iter()
            .take_while(|row| row.is_words())
            .count();
        let at = found
            + self.rows[found..=found + words]
                .iter()
                .rposition(has_name)?;
        if self.rows[at].cells.len() == 1 && self.separator != WHOLE_LINES {
            return Self::new(self.text, WHOLE_LINES).of_column(name);
        }
        Some(self.under(&self.rows[at], at + 1, name))
    }

    fn under(&self, header: &Row<'_>, first: usize, name: &str) -> Result<Layout, Fault> {
        let mut named = (0..header.cells.len()).filter(|&at| is_named(header.cells[at], name));
        match (named.next(), named.next()) {
            (Some(only), None) => {
                let layout = self.layout(first, Some(header), Some(only));
                Ok(Layout {
                    width: layout.width.max(only + 1),
                    ..layout
                })
            }
            (_, second) => {
                let problem = format!("a second column is named {name:?}");
                let flaw = Flaw::new(header.start, second.unwrap_or(0), problem);
                Err(flaw.on_its_line(self.text, 0).into())
            }
        }
    }

    fn lacks(&self, name: &str) -> Fault {
        let titles = self.rows.iter().take_while(|row| row.is_words());
        let Some(header) = titles.max_by_key(|row| row.filled().count()) else {
            return format!("no column is named {name:?}, as it has no header").into();
        };
        let names: Vec<_> = header.filled().take(40).map(quoted).collect();
        format!(
            "no column is named {name:?}; there are {}",
            names.join(", ")
        )
        .into()
    }
}

impl Layout {
    pub fn of(text: &[u8], column: Option<&str>) -> Result<Self, Fault> {
        let samples = SEPARATORS.map(|separator| Sample::new(text, separator));
        let scored = samples.iter().rev().map(|sample| (sample.score(), sample));
        let best = scored
            .filter(|(score, _)| *score > 0)
            .max_by_key(|(score, _)| *score);
        let splits_all = |sample: &&Sample<'_>| {
            sample.separator != SPACES && sample.rows.iter().all(|row| row.cells.len() > 1)
        };
        let lines = Sample::new(text, WHOLE_LINES);
        let sample = (best.map(|(_, sample)| sample))
            .or_else(|| {
                samples
                    .iter()
                    .filter(|sample| !sample.rows.is_empty())
                    .find(splits_all)
            })
            .unwrap_or(&lines);
        match column {
            Some(name) => sample
                .of_column(name)
                .unwrap_or_else(|| Err(sample.lacks(name))),
            None => sample.of_every_column(),
        }
    }

    /// Semicolons go with decimal commas.
    pub fn likelier_decimal(&self) -> Decimal {
        if self.separator == b';' {
            Decimal::Comma
        } else {
            Decimal::Point
        }
    }
}

/// A file does not say which code page it is in, so a cell has a name if it does in any common one.
fn is_named(cell: &[u8], name: &str) -> bool {
    let plain = |text: &str| text.trim().replace("\"\"", "\"").to_uppercase();
    let pages = [
        UTF_8,
        WINDOWS_1252,
        WINDOWS_1250,
        WINDOWS_1251,
        WINDOWS_1253,
        WINDOWS_1254,
        MACINTOSH,
        IBM866,
        SHIFT_JIS,
        GBK,
        BIG5,
        EUC_KR,
    ];
    let tried = if str::from_utf8(cell).is_ok() {
        &pages[..1]
    } else {
        &pages[1..]
    };
    tried
        .iter()
        .any(|page| plain(&page.decode_without_bom_handling(cell).0) == plain(name))
}
