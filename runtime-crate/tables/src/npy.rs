//! NumPy's `.npy` format: a magic string, a version, a Python dictionary, and the elements.

use crate::{Fault, Input};
use ndarray::Array2;
use std::io::{self, Write};
use vsc_system::alloc;

pub const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy's own limit.
const LONGEST_HEADER: usize = 10_000;
const BLOCK_BYTES: usize = 1 << 16;

/// Appends the numbers that some bytes hold. The flag is for big-endian ones.
type Decoder = fn(&[u8], bool, &mut Vec<f64>);

pub fn read(input: &mut dyn Input, length: u64) -> Result<Array2<f64>, Fault> {
    let header = read_header(input)?;
    let damaged = || Fault::from("its .npy header is damaged");
    let descr = entry(&header, "descr").ok_or_else(damaged)?;
    let (width, is_big_endian, decode) = element_type(descr)?;
    let by_columns = match entry(&header, "fortran_order") {
        Some(value) if value.starts_with("True") => true,
        Some(value) if value.starts_with("False") => false,
        _ => return Err(damaged()),
    };
    let (rows, cols) = match entry(&header, "shape")
        .and_then(sizes)
        .ok_or_else(damaged)?[..]
    {
        [] => (1, 1),
        [cols] => (1, cols),
        [rows, cols] => (rows, cols),
        ref more => {
            return Err(format!("it has {} dimensions, and a matrix two", more.len()).into());
        }
    };

    let held = length.saturating_sub(input.stream_position()?);
    if (rows as u128 * cols as u128) > u128::from(held) / width as u128 {
        let claim = format!("its header claims {rows}x{cols} elements of {width} bytes");
        return Err(format!("{claim}, but only {held} bytes follow").into());
    }
    let mut elements = alloc::try_reserve(rows, cols)?;
    let mut block = vec![0; BLOCK_BYTES];
    while elements.len() < rows * cols {
        let block = &mut block[..BLOCK_BYTES.min((rows * cols - elements.len()) * width)];
        input.read_exact(block)?;
        decode(block, is_big_endian, &mut elements);
    }
    Ok(match by_columns && !elements.is_empty() {
        true => vsc_core::transpose(&alloc::matrix(cols, rows, elements)),
        false => alloc::matrix(rows, cols, elements),
    })
}

fn read_header(input: &mut dyn Input) -> Result<String, Fault> {
    let mut take = |count: usize| {
        let mut bytes = vec![0; count];
        match input.read_exact(&mut bytes) {
            Ok(()) => Ok(bytes),
            Err(_) => Err(Fault::from("it ends within the header of a .npy file")),
        }
    };
    let size_bytes = match take(MAGIC.len() + 2)?.strip_prefix(MAGIC) {
        Some([1, _]) => 2,
        Some([2 | 3, _]) => 4,
        Some(_) => return Err("it is in a later version of the .npy format than 3".into()),
        None => return Err("it is not a .npy file".into()),
    };
    let size =
        (take(size_bytes)?.iter().rev()).fold(0, |size, &byte| size << 8 | usize::from(byte));
    if size > LONGEST_HEADER {
        return Err(format!("its .npy header claims to be {size} bytes long").into());
    }
    Ok(String::from_utf8_lossy(&take(size)?).replace('"', "'"))
}

/// The text from the value of this key on.
fn entry<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    let (_, rest) = header.split_once(&format!("'{key}'"))?;
    Some(rest.trim_start().strip_prefix(':')?.trim_start())
}

/// The numbers of a tuple. Python 2 ends a long one with `L`.
fn sizes(text: &str) -> Option<Vec<usize>> {
    let (inside, _) = text.strip_prefix('(')?.split_once(')')?;
    let sizes = inside.trim().split_terminator(',');
    sizes
        .map(|size| size.trim().trim_end_matches('L').parse().ok())
        .collect()
}

/// The bytes in an element, whether the high one is first, and how to read them.
fn element_type(descr: &str) -> Result<(usize, bool, Decoder), Fault> {
    let Some((name, _)) = descr
        .strip_prefix('\'')
        .and_then(|rest| rest.split_once('\''))
    else {
        return Err("it holds records with fields, not plain numbers".into());
    };
    let is_big_endian = name.starts_with('>');
    macro_rules! stored_as {
        ($t:ty, $convert:expr) => {
            Ok((
                size_of::<$t>(),
                is_big_endian,
                |bytes, is_big_endian, out| {
                    let stored = bytes
                        .as_chunks()
                        .0
                        .iter()
                        .map(|&bytes| match is_big_endian {
                            true => <$t>::from_be_bytes(bytes),
                            false => <$t>::from_le_bytes(bytes),
                        });
                    out.extend(stored.map($convert));
                },
            ))
        };
    }
    let refuse = |what: &str| Err(format!("it holds {what} (dtype {name:?})").into());
    match name.trim_start_matches(['<', '>', '|', '=']) {
        "b1" | "u1" => stored_as!(u8, f64::from),
        "u2" => stored_as!(u16, f64::from),
        "u4" => stored_as!(u32, f64::from),
        "u8" => stored_as!(u64, |value| value as f64),
        "i1" => stored_as!(i8, f64::from),
        "i2" => stored_as!(i16, f64::from),
        "i4" => stored_as!(i32, f64::from),
        "i8" => stored_as!(i64, |value| value as f64),
        "f2" => stored_as!(u16, from_half),
        "f4" => stored_as!(f32, f64::from),
        "f8" => stored_as!(f64, f64::from),
        "f12" | "f16" => refuse("long doubles, whose bits differ between machines; save float64"),
        "c8" | "c16" | "c32" => refuse("complex numbers; save `.real` and `.imag` apart"),
        "O" | "O8" => refuse("pickled Python objects, and a pickle is never loaded"),
        _ => refuse("something other than numbers"),
    }
}

fn from_half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023));
    let size = match exponent {
        0 => fraction / f64::from(1 << 24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * f64::from(1 << exponent) / f64::from(1 << 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}

pub fn write(
    elements: &[f64],
    (rows, cols): (usize, usize),
    out: &mut dyn Write,
) -> io::Result<()> {
    // This pads the header so that the elements start at byte 128.
    const HEADER_BYTES: u8 = 118;
    let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {cols}), }}");
    out.write_all(&[MAGIC, &[1, 0, HEADER_BYTES, 0]].concat())?;
    let width = usize::from(HEADER_BYTES) - 1;
    out.write_all(format!("{header:width$}\n").as_bytes())?;
    for block in elements.chunks(BLOCK_BYTES) {
        let bytes: Vec<_> = block.iter().map(|value| value.to_le_bytes()).collect();
        out.write_all(bytes.as_flattened())?;
    }
    Ok(())
}
