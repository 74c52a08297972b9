//! The `main` of a generated executable: its command line, its errors, and batches of files.
//!
//! ```no_run
//! use vsc_runtime::program::{Kind, Program};
//!
//! fn main() -> std::process::ExitCode {
//!     let params = &[("n", Kind::Int)];
//!     Program { source: "twice.vsc", about: "Doubles n.", params, file: file!(), lines: &[] }
//!         .run(|args| {
//!             vsc_runtime::println!("{}", 2 * args.int(0));
//!             Ok(0)
//!         })
//! }
//! ```

pub use vsc_program::{Arguments, Kind, Program};
pub use vsc_system::allocator::Allocator;
