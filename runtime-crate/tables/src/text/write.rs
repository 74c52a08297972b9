//! Writes each number in the fewest digits that read back as it.

use std::io::{self, Write};
use vsc_system::parallel;

const BLOCK_ELEMENTS: usize = 1 << 14;
/// Without numbers, a comment has to keep the size.
const EMPTY: &str = "# an empty matrix of size ";

pub fn write(
    elements: &[f64],
    (rows, cols): (usize, usize),
    separator: u8,
    out: &mut dyn Write,
) -> io::Result<()> {
    if elements.is_empty() {
        return writeln!(out, "{EMPTY}{rows}x{cols}");
    }
    let block = BLOCK_ELEMENTS.next_multiple_of(cols);
    let mut texts = vec![Vec::new(); 2 * parallel::threads()];
    for batch in elements.chunks(block * texts.len()) {
        parallel::each(batch.chunks(block).zip(&mut texts), |(block, text)| {
            let mut buffer = zmij::Buffer::new();
            for row in block.chunks(cols) {
                for &value in row {
                    let digits = buffer.format(value);
                    text.extend(digits.strip_suffix(".0").unwrap_or(digits).as_bytes());
                    text.push(separator);
                }
                text.pop();
                text.push(b'\n');
            }
        });
        for text in &mut texts {
            out.write_all(text)?;
            text.clear();
        }
    }
    Ok(())
}

/// The size of the empty matrix that this file was written for.
pub fn empty_size(text: &[u8]) -> Option<(usize, usize)> {
    let size = str::from_utf8(text.strip_prefix(EMPTY.as_bytes())?).ok()?;
    let (rows, cols) = size.trim().split_once('x')?;
    let size = (rows.parse().ok()?, cols.parse().ok()?);
    (size.0 == 0 || size.1 == 0).then_some(size)
}
