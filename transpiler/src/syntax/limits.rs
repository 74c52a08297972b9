//! Bounds on a source file. They keep every later stage, rustc too, within its stack.

/// The size of a file.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// Blocks, brackets and prefix operators open at one time.
pub const MAX_NESTING: usize = 200;

/// Operators applied one to the result of another (`a + b + c` has two), and branches of one `if`.
/// The entries of a matrix literal and the arguments of a call do not add up.
/// The macros emit tokens on the stack of rustc, which holds about half as many again.
pub const MAX_CHAIN: usize = 1000;

/// The parser gives up after this many errors.
pub const MAX_ERRORS: usize = 100;
