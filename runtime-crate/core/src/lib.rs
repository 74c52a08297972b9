//! Matrices, streams of their rows, and the loops that run a program's closures over them.

pub mod algebra;
mod border;
mod element;
pub mod error;
mod format;
pub mod kernels;
mod list;
mod matrix;
pub mod overflow;
mod printing;
pub mod rows;
mod scalar;
pub mod span;

pub use algebra::product::{matrix_power, product};
pub use border::Border;
pub use element::{Element, Number, Wide, pixel};
pub use error::{Error, Result};
pub use format::formatted;
pub use kernels::correlate::{convolute, correlate};
pub use kernels::for_rows::{Tally, Targets, for_rows};
pub use kernels::input::{Input, Position, position};
pub use kernels::lanes::{Lanes, map_lanes};
pub use kernels::lockstep::{Variables, map_while};
pub use kernels::map::{iterate, lookup, map, map_in_order, table, try_map_in_order, update};
pub use kernels::reduce::{count, max, mean, min, sum};
pub use kernels::sum_of::{Parts, Term, sum_as_int, sum_of};
pub use kernels::sweep::{Field, FieldPart, FieldWindows, Sweep};
pub use kernels::window::{Around, Window, Windows, around, window};
pub use list::{List, pop, row_of};
pub use matrix::access::Matrix;
pub use matrix::beyond::beyond;
pub use matrix::indices::{flagged, steps};
pub use matrix::make::{
    copy, equal, eye, filled, from_rows, hcat, reshape, transpose, vcat, zeros,
};
pub use matrix::select::{gather, masked, pick, put_gathered, put_masked, put_picked};
pub use matrix::{Value, expect_part, expect_shape, expect_within};
pub use matrix::{expect_alike, expect_factors, make::renew, small};
pub use printing::{Printable, Style, text};
pub use rows::broadcast::broadcast;
pub use rows::recipe::Lazy;
pub use rows::source::{Reader, Source};
pub use scalar::{Integer, div, int_pow, maximum, minimum, rem};
pub use scalar::{char_from, parse_double, parse_int, require, sleep};
pub use scalar::{clock, shift_count};
pub use scalar::{maximum_f32, minimum_f32, parse_long};
pub use span::Span;

/// The operations that give a [`Lazy`].
pub mod lazy {
    pub use crate::kernels::correlate::{lazy_convolute as convolute, lazy_correlate as correlate};
    pub use crate::kernels::lanes::lazy_map_lanes as map_lanes;
    pub use crate::kernels::map::lazy_map as map;
    pub use crate::rows::broadcast::lazy_broadcast as broadcast;
}
