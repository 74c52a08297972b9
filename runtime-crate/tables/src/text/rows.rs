//! Turns the rows of one block into numbers.

use super::Flaw;
use super::layout::Layout;
use super::number::Decimal;
use super::records::{Records, quoted};

/// What the cells say about the way in which they were read, mostly about the decimal mark.
#[derive(Default)]
pub struct Evidence {
    /// Some cell is a number with this mark only.
    is_proved: bool,
    /// Some cell of a column that is left out is a number with the other mark only.
    is_denied: bool,
    /// Some cell, such as `1.234`, is another number with the other mark.
    matters: bool,
    /// The first such cell, unless custom settles it.
    doubt: Option<Flaw>,
    /// The label of the last row, if it is one for the sum of the others.
    pub total: Option<Flaw>,
}

impl Evidence {
    pub fn add(&mut self, later: Self, placed: impl Fn(Flaw) -> Flaw) {
        self.is_proved |= later.is_proved;
        self.is_denied |= later.is_denied;
        self.matters |= later.matters;
        self.doubt = self.doubt.take().or_else(|| later.doubt.map(&placed));
        self.total = later.total.map(placed);
    }

    /// Whether the other mark is the right one, and gives other numbers.
    pub fn is_contested(&self) -> bool {
        self.matters && self.is_denied && !self.is_proved
    }

    pub fn doubt(&self) -> Option<Flaw> {
        self.doubt.clone().filter(|_| !self.is_proved)
    }

    fn weigh(&mut self, row: &Records<'_>, layout: &Layout, decimal: Decimal) {
        for (column, cell) in row.cells.iter().enumerate() {
            if !cell.iter().any(|byte| b".,".contains(byte)) {
                continue;
            }
            match (decimal.read(cell), decimal.other().read(cell)) {
                (Some(_), None) => self.is_proved = true,
                (None, Some(_)) => self.is_denied = true,
                (Some(ours), Some(other)) if layout.only.is_none_or(|only| only == column) => {
                    self.matters = true;
                    if self.doubt.is_none() && !cell.contains(&layout.likelier_decimal().mark()) {
                        let problem = format!(
                            "{} could be {ours} or {other}; save the table with decimal points \
                             and commas between cells, and without marks between thousands",
                            quoted(cell)
                        );
                        self.doubt = Some(Flaw::new(row.start, column, problem));
                    }
                }
                _ => {}
            }
        }
    }
}

pub fn read(
    block: &[u8],
    start: usize,
    layout: &Layout,
    decimal: Decimal,
) -> Result<(Vec<f64>, Evidence), Flaw> {
    let (mut values, mut evidence) = (Vec::with_capacity(block.len() / 8), Evidence::default());
    let mut row = Records::new(block, start, layout.separator);
    let wanted = layout.only.map_or(0..layout.width, |only| only..only + 1);
    let mut last = block.len();
    while row.advance()? {
        last = row.start;
        expect_width(&row, layout.width)?;
        for column in wanted.clone() {
            values.push(match row.cells[column] {
                [] => f64::NAN,
                cell => decimal
                    .read(cell)
                    .ok_or_else(|| no_number(&row, column, decimal))?,
            });
        }
        if !evidence.is_proved {
            evidence.weigh(&row, layout, decimal);
        }
    }
    evidence.total = total_label(Records::new(block, last, layout.separator));
    Ok((values, evidence))
}

fn total_label(mut row: Records<'_>) -> Option<Flaw> {
    const LABELS: [&str; 4] = ["total", "totals", "grand total", "sum"];
    row.advance().ok()?;
    let is_label = |cell: &&[u8]| {
        let cell = cell.strip_suffix(b":").unwrap_or(cell);
        LABELS
            .iter()
            .any(|label| cell.eq_ignore_ascii_case(label.as_bytes()))
    };
    let column = row.cells.iter().position(is_label)?;
    let problem = format!(
        "the last row is marked {}, and is read like the others",
        quoted(row.cells[column])
    );
    Some(Flaw::new(row.start, column, problem))
}

/// Empty cells may follow the last column.
fn expect_width(row: &Records<'_>, width: usize) -> Result<(), Flaw> {
    let count = row.cells.len();
    let column = match row.cells.get(width..) {
        None => count,
        Some(more) => match more.iter().position(|cell| !cell.is_empty()) {
            Some(at) => width + at,
            None => return Ok(()),
        },
    };
    let plural = if count == 1 { "" } else { "s" };
    let problem = format!("this row has {count} cell{plural}, but the table's rows have {width}");
    Err(Flaw::new(row.start, column, problem))
}

#[cold]
fn no_number(row: &Records<'_>, column: usize, decimal: Decimal) -> Flaw {
    let cell = row.cells[column];
    let suits_other_mark = decimal.other().read(cell).is_some();
    let problem = match suits_other_mark {
        true => "has another decimal mark than the rest of the table",
        false => "is not a number",
    };
    let flaw = Flaw::new(row.start, column, format!("{} {problem}", quoted(cell)));
    Flaw {
        suits_other_mark,
        ..flaw
    }
}
