//! Values as each language prints them.

use ndarray::{ArrayBase, ArrayRef2, Data, Ix2};
use std::fmt::Write as _;

/// Whose rules [`text`] follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// `0.1`, `true`, `[1, 2; 3, 4]`.
    Vscode,
    /// `0.100000`, `true`; two spaces after each element and a newline after each row.
    Facelab,
    /// Doubles as C's `%g`, `1` for true, `{1, 2; 3, 4}`.
    Matcv,
    /// Doubles as C's `%g`, `1` for true, `[1, 2; 3, 4]`.
    Sip,
    /// `0.100000`, `1` for true; a matrix of ints on a line per row, one of doubles on one line.
    Mpl,
    /// Clears the terminal, then draws a matrix with `.` for zero and `o` for anything else.
    Board,
}

/// A scalar, string or matrix as a program in that language would print it.
///
/// ```
/// use vsc_runtime::{Style, array, text};
/// assert_eq!(text(&array![[1.0, 0.5], [3.0, 1e7]], Style::Matcv), "{1, 0.5; 3, 1e+07}");
/// assert_eq!(text(&2.0, Style::Vscode), "2.0");
/// ```
pub fn text<T: Printable + ?Sized>(value: &T, style: Style) -> String {
    let mut out = String::new();
    value.write(style, &mut out);
    out
}

pub trait Sealed {
    const IS_DOUBLE: bool = false;

    fn write(&self, style: Style, out: &mut String);
}

/// What [`text`] takes: a scalar, a string, a matrix of either, a list of those, or a
/// reference to one.
pub trait Printable: Sealed {}

impl<T: Sealed + ?Sized> Printable for T {}

macro_rules! displayed {
    ($($t:ty)*) => {$(
        impl Sealed for $t {
            fn write(&self, _: Style, out: &mut String) {
                // Writing to a string cannot fail.
                let _ = write!(out, "{self}");
            }
        }
    )*};
}
displayed!(char u8 i16 u16 i32 u32 i64 str String);

impl Sealed for bool {
    fn write(&self, style: Style, out: &mut String) {
        match style {
            Style::Vscode | Style::Facelab => out.push_str(if *self { "true" } else { "false" }),
            _ => out.push(if *self { '1' } else { '0' }),
        }
    }
}

impl Sealed for f32 {
    const IS_DOUBLE: bool = true;

    #[inline]
    fn write(&self, style: Style, out: &mut String) {
        match style {
            Style::Vscode => _ = write!(out, "{self:?}"),
            _ => f64::from(*self).write(style, out),
        }
    }
}

impl Sealed for f64 {
    const IS_DOUBLE: bool = true;

    fn write(&self, style: Style, out: &mut String) {
        let _ = match style {
            Style::Vscode | Style::Board => write!(out, "{self:?}"),
            _ if self.is_nan() => out.write_str("nan"),
            Style::Matcv | Style::Sip if self.is_finite() => out.write_str(&general(*self)),
            _ => write!(out, "{self:.6}"),
        };
    }
}

/// C's `%g`: six significant digits without trailing zeros, and an exponent if that is shorter.
fn general(value: f64) -> String {
    fn trimmed(digits: &str) -> &str {
        match digits.contains('.') {
            true => digits.trim_end_matches('0').trim_end_matches('.'),
            false => digits,
        }
    }
    let scientific = format!("{value:.5e}");
    let (digits, exponent) = scientific
        .split_once('e')
        .expect("the format has an exponent");
    match exponent.parse::<i32>().expect("an exponent is a number") {
        exponent @ -4..6 => trimmed(&format!("{value:.*}", (5 - exponent) as usize)).to_owned(),
        exponent => format!("{}e{exponent:+03}", trimmed(digits)),
    }
}

impl<T: crate::Value + Sealed> Sealed for ArrayRef2<T> {
    fn write(&self, style: Style, out: &mut String) {
        write_matrix(
            self.dim(),
            &Layout::of(style, T::IS_DOUBLE),
            out,
            &|index, out| match style {
                Style::Board => out.push(if self[index] == T::default() {
                    '.'
                } else {
                    'o'
                }),
                _ => self[index].write(style, out),
            },
        );
    }
}

impl<T: crate::Value + Sealed, S: Data<Elem = T>> Sealed for ArrayBase<S, Ix2, T> {
    fn write(&self, style: Style, out: &mut String) {
        ArrayRef2::write(self, style, out);
    }
}

impl<T: Sealed> Sealed for [T] {
    fn write(&self, style: Style, out: &mut String) {
        out.push('{');
        for (index, item) in self.iter().enumerate() {
            out.push_str(if index == 0 { "" } else { ", " });
            item.write(style, out);
        }
        out.push('}');
    }
}

impl<T: Sealed> Sealed for Vec<T> {
    fn write(&self, style: Style, out: &mut String) {
        self[..].write(style, out);
    }
}

impl<T: Sealed + ?Sized> Sealed for &T {
    fn write(&self, style: Style, out: &mut String) {
        T::write(self, style, out);
    }
}

impl<T: Sealed + ?Sized> Sealed for &mut T {
    fn write(&self, style: Style, out: &mut String) {
        T::write(self, style, out);
    }
}

/// The text round and between a matrix's elements.
struct Layout {
    open: &'static str,
    between_elements: &'static str,
    after_row: &'static str,
    between_rows: &'static str,
    close: &'static str,
}

impl Layout {
    fn of(style: Style, doubles: bool) -> Self {
        let [open, between_elements, after_row, between_rows, close] = match style {
            Style::Vscode | Style::Sip => ["[", ", ", "", "; ", "]"],
            Style::Matcv => ["{", ", ", "", "; ", "}"],
            Style::Facelab => ["", "  ", "  \n", "", ""],
            Style::Mpl if doubles => ["[", ", ", "; ", "", "]"],
            Style::Mpl => ["[\n", ", ", ";\n", "", "]"],
            Style::Board => ["\x1b[H\x1b[J", "", "\n", "", ""],
        };
        Self {
            open,
            between_elements,
            after_row,
            between_rows,
            close,
        }
    }
}

fn write_matrix(
    (rows, cols): (usize, usize),
    layout: &Layout,
    out: &mut String,
    element: &dyn Fn((usize, usize), &mut String),
) {
    out.push_str(layout.open);
    for r in 0..if cols == 0 { 0 } else { rows } {
        if r > 0 {
            out.push_str(layout.between_rows);
        }
        for c in 0..cols {
            if c > 0 {
                out.push_str(layout.between_elements);
            }
            element((r, c), out);
        }
        out.push_str(layout.after_row);
    }
    out.push_str(layout.close);
}
