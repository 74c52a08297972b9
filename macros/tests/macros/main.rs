//! Tests of both macros. The lints stand for a strict host, which must get no warning.
#![deny(
    warnings,
    missing_docs,
    unreachable_pub,
    unused_qualifications,
    unused_results
)]

mod errors;
mod files;
mod hosting;
mod tokens;
mod types;
