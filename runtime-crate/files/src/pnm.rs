//! PBM, PGM, PPM and PAM, in ASCII and binary.

use std::io::Write;

use super::bands::{self, Scanlines};
use super::fault::Fault;
use super::limit;
use super::raster::{Colour, Raster, Sample, swap_bytes, unpack};
use vsc_system::atomic::AtomicFile;

/// What is left of a file.
struct Text<'a>(&'a [u8]);

impl<'a> Text<'a> {
    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let len = self.0.iter().take_while(|&&byte| wanted(byte)).count();
        let taken;
        (taken, self.0) = self.0.split_at(len);
        taken
    }

    fn skip_comment(&mut self) -> bool {
        self.0.starts_with(b"#") && !self.take_while(|byte| !b"\r\n".contains(&byte)).is_empty()
    }

    /// Skips spaces and comments, up to something that must be there.
    fn skip_blanks(&mut self) -> Result<(), Fault> {
        while !self.take_while(is_blank).is_empty() || self.skip_comment() {}
        self.0.first().map(drop).ok_or(Fault::Truncated)
    }

    fn word(&mut self) -> Result<&'a [u8], Fault> {
        self.skip_blanks()?;
        Ok(self.take_while(|byte| !is_blank(byte) && byte != b'#'))
    }

    fn number(&mut self) -> Result<usize, Fault> {
        let append = |number: usize, &byte: &u8| {
            let digit = char::from(byte).to_digit(10)?;
            number.checked_mul(10)?.checked_add(digit as usize)
        };
        let number = self.word()?.iter().try_fold(0, append);
        number.ok_or_else(|| Fault::invalid("number in the PNM text"))
    }

    /// Bits need no space between them.
    fn bit(&mut self) -> Result<usize, Fault> {
        self.skip_blanks()?;
        let digit = self.0[0].wrapping_sub(b'0');
        self.0 = &self.0[1..];
        Ok(digit.into())
    }

    /// The columns, rows, channels and maximum.
    fn header(&mut self, kind: u8) -> Result<[usize; 4], Fault> {
        if kind != b'7' {
            let (cols, rows) = (self.number()?, self.number()?);
            return Ok(match kind {
                b'1' | b'4' => [cols, rows, 1, 1],
                b'2' | b'5' => [cols, rows, 1, self.number()?],
                _ => [cols, rows, 3, self.number()?],
            });
        }
        let mut values = [0; 4];
        loop {
            let index = match self.word()? {
                b"WIDTH" => 0,
                b"HEIGHT" => 1,
                b"DEPTH" => 2,
                b"MAXVAL" => 3,
                b"ENDHDR" => return Ok(values),
                _ => continue,
            };
            values[index] = self.number()?;
        }
    }
}

fn is_blank(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0b
}

pub(super) fn decode(file: &[u8]) -> Result<Raster, Fault> {
    let (kind, mut text) = (file[1], Text(&file[2..]));
    let [cols, rows, channels, maximum] = text.header(kind)?;
    if channels == 0 || !(1..=65_535).contains(&maximum) {
        return Err(Fault::invalid("PNM header"));
    }
    let count = limit::count_samples((rows, cols), channels)?;
    let sample = if maximum < 256 {
        Sample::U8
    } else {
        Sample::U16
    };
    let len = match kind {
        ..=b'3' => count,
        b'4' => cols.div_ceil(8) * rows,
        _ => count.saturating_mul(sample.bytes()),
    };
    // One blank ends the header.
    text.skip_comment();
    let data = text.0.get(1..).and_then(|data| data.get(..len));
    let data = data.ok_or(Fault::Truncated)?;

    let mut raster = Raster::blank((rows, cols), channels, sample)?;
    raster.range[1] = maximum as f64;
    if let b'1' | b'4' = kind {
        raster.colour = Colour::WhiteIsZero;
    }
    match kind {
        ..=b'3' => {
            for out in raster.bytes.chunks_mut(sample.bytes()) {
                let value = if kind == b'1' {
                    text.bit()
                } else {
                    text.number()
                }?;
                if value > maximum {
                    let what = format!("the PNM value {value} is over its maximum of {maximum}");
                    return Err(Fault::Damaged(what));
                }
                out.copy_from_slice(&value.to_le_bytes()[..out.len()]);
            }
        }
        b'4' => {
            let lines = raster
                .bytes
                .chunks_mut(cols)
                .zip(data.chunks(cols.div_ceil(8)));
            lines.for_each(|(out, line)| unpack(line, 1, out));
        }
        _ => {
            raster.bytes.copy_from_slice(data);
            swap_bytes(&mut raster.bytes, sample.bytes());
        }
    }
    Ok(raster)
}

/// Writes one channel as PGM, or three as PPM.
pub(super) fn write(lines: &dyn Scanlines, file: &mut AtomicFile) -> Result<(), Fault> {
    let (rows, cols) = lines.size();
    let kind = if lines.channel_count() == 1 { 5 } else { 6 };
    let maximum = (1 << (8 * lines.sample_len())) - 1;
    file.write_all(format!("P{kind}\n{cols} {rows}\n{maximum}\n").as_bytes())?;
    bands::interleave(lines, &mut |band| Ok(file.write_all(band)?))
}

/// One bit for each pixel, set where it is dark.
pub(super) fn write_bits(grey: &dyn Scanlines, file: &mut AtomicFile) -> Result<(), Fault> {
    let (rows, cols) = grey.size();
    file.write_all(format!("P4\n{cols} {rows}\n").as_bytes())?;
    bands::interleave(grey, &mut |band| {
        let eights = band.chunks(cols).flat_map(|row| row.chunks(8));
        let pack = |eight: &[u8]| eight.iter().zip(0..).map(|(v, i)| (!v & 0x80) >> i).sum();
        Ok(file.write_all(&eights.map(pack).collect::<Vec<u8>>())?)
    })
}
