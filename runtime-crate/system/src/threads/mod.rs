//! The threads behind [`parallel`](crate::parallel): how many, whose, and what each does.

mod affinity;
pub(crate) mod count;
mod first_panic;
mod job;
mod pool;
pub(crate) mod schedule;
