//! Matrix and image kernels.
