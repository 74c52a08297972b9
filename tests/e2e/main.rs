//! End-to-end tests. `VSC_CASES=slices,mpl/ cargo test -p vsc-tests cases` runs a few cases.

mod cases;
mod docs;
mod examples;
mod harness;
mod layers;
mod long;
mod random;
mod release;
