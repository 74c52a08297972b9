//! Tables in text, as people and spreadsheets save them. They are read in blocks, on every core.

mod blocks;
mod layout;
mod number;
mod records;
mod rows;
mod write;

use crate::{Fault, Input, Table};
use blocks::Blocks;
use layout::Layout;
use ndarray::Array2;
use number::Decimal;
use rows::Evidence;
use vsc_system::{alloc, parallel};
pub use write::write;

/// Something that is wrong with one cell.
#[derive(Clone)]
struct Flaw {
    /// A byte of its block, and later the line of its file.
    place: usize,
    column: usize,
    problem: String,
    /// The cell is a number with the other decimal mark.
    suits_other_mark: bool,
}

impl Flaw {
    fn new(place: usize, column: usize, problem: impl Into<String>) -> Self {
        Self {
            place,
            column,
            problem: problem.into(),
            suits_other_mark: false,
        }
    }

    fn on_its_line(self, block: &[u8], lines_before: usize) -> Self {
        let place = lines_before + blocks::line_ends(&block[..self.place]) + 1;
        Self { place, ..self }
    }
}

impl From<Flaw> for Fault {
    fn from(flaw: Flaw) -> Self {
        format!(
            "line {}, column {}: {}",
            flaw.place,
            flaw.column + 1,
            flaw.problem
        )
        .into()
    }
}

pub fn read(input: &mut dyn Input, length: u64, column: Option<&str>) -> Result<Table, Fault> {
    let start = Blocks::new(input)?.next_block()?.unwrap_or_default();
    if let Some((rows, cols)) = write::empty_size(&start) {
        return Ok((
            alloc::matrix(rows, cols, alloc::try_reserve(rows, cols)?),
            None,
        ));
    }
    let layout = Layout::of(&start, column)?;
    let mut attempt = |decimal| read_rows(input, length, &layout, decimal);
    let first = layout.likelier_decimal();
    let (matrix, evidence) = match attempt(first)? {
        Ok((_, evidence)) if evidence.is_contested() => attempt(first.other())??,
        Ok(read) => read,
        // The mark that gets further is the file's.
        Err(flaw) if flaw.suits_other_mark => match attempt(first.other())? {
            Err(other) if (other.place, other.column) > (flaw.place, flaw.column) => Err(other),
            second => second.map_err(|_| flaw),
        }?,
        Err(flaw) => return Err(flaw.into()),
    };
    match evidence.doubt() {
        Some(flaw) => Err(flaw.into()),
        None => Ok((matrix, evidence.total.map(Fault::from))),
    }
}

/// Reads the whole file with one decimal mark.
fn read_rows(
    input: &mut dyn Input,
    length: u64,
    layout: &Layout,
    decimal: Decimal,
) -> Result<Result<(Array2<f64>, Evidence), Flaw>, Fault> {
    let mut blocks = Blocks::new(input)?;
    let (mut numbers, mut evidence) = (Vec::new(), Evidence::default());
    let (mut lines, mut skipped) = (0, layout.start);
    let cols = if layout.only.is_some() {
        1
    } else {
        layout.width
    };
    loop {
        let mut batch = Vec::new();
        while batch.len() < 2 * parallel::threads()
            && let Some(block) = blocks.next_block()?
        {
            batch.push((block, std::mem::take(&mut skipped), None));
        }
        if batch.is_empty() {
            let rows = numbers.len() / cols;
            return Ok(Ok((alloc::matrix(rows, cols, numbers), evidence)));
        }
        parallel::each(&mut batch, |(block, start, part)| {
            *part = Some((
                rows::read(block, *start, layout, decimal),
                blocks::line_ends(block),
            ));
        });
        for (block, _, part) in batch {
            let (part, line_ends) = part.expect("every block was read");
            let (values, seen) = match part {
                Ok(part) => part,
                Err(flaw) => return Ok(Err(flaw.on_its_line(&block, lines))),
            };
            if numbers.capacity() == 0 {
                // Ample room for the file at this rate: it costs nothing unused, and growing copies.
                let expected = values.len() as f64 * 1.5 * length as f64 / block.len() as f64;
                numbers = alloc::try_reserve(1, expected as usize).unwrap_or_default();
            }
            alloc::try_count((numbers.len() + values.len()) / cols, cols)?;
            alloc::fallibly(|| numbers.try_reserve(values.len())).map_err(|_| "out of memory")?;
            numbers.extend(values);
            evidence.add(seen, |flaw| flaw.on_its_line(&block, lines));
            lines += line_ends;
        }
    }
}
