//! Operations that give a [`Lazy`](crate::Lazy) matrix, whose rows are computed as they are read.
//!
//! Each gives exactly the values of its namesake at the crate's root, and checks its arguments at once.
