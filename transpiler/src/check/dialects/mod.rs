//! The forms that only one language has.

pub mod matcv;
pub mod mpl;
pub mod sip;
