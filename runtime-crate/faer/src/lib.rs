//! faer's decompositions, compiled for doubles. That takes minutes, so this crate stands on no other
//! layer, and a change to one does not rebuild it.
//!
//! A matrix is a slice of finite numbers, row by row, and is not empty. Each result is written to a
//! slice of its size, with a vector in each row. `false` means that the iteration did not converge.
#![forbid(unsafe_code)]

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{self, ComputeEigenvectors};
use faer::linalg::svd::{self, ComputeSvdVectors};
use faer::{ColMut, MatMut, MatRef, Par};

/// Below this many multiplications, threads do not pay.
const THREADED_TERMS: usize = 1 << 25;
/// How faer cuts up its work changes its rounding, so that does not follow the number of threads.
const SHARES: usize = 4;

fn on_threads(threads: usize, terms: usize, work: impl FnOnce(Par) -> bool + Send) -> bool {
    if terms < THREADED_TERMS {
        return work(Par::Seq);
    }
    match rayon_core::ThreadPoolBuilder::new()
        .num_threads(threads.min(SHARES))
        .build()
    {
        Ok(pool) => pool.install(|| work(Par::rayon(SHARES))),
        Err(_) => work(Par::Seq),
    }
}

pub fn svd(a: &[f64], rows: usize, [u, s, v]: [&mut [f64]; 3], threads: usize) -> bool {
    let (cols, count, thin) = (a.len() / rows, s.len(), ComputeSvdVectors::Thin);
    on_threads(threads, a.len().saturating_mul(count), |par| {
        let needs = svd::svd_scratch::<f64>(rows, cols, thin, thin, par, Default::default());
        svd::svd(
            MatRef::from_row_major_slice(a, rows, cols),
            ColMut::from_slice_mut(s).as_diagonal_mut(),
            Some(MatMut::from_column_major_slice_mut(u, rows, count)),
            Some(MatMut::from_column_major_slice_mut(v, cols, count)),
            par,
            MemStack::new(&mut MemBuffer::new(needs)),
            Default::default(),
        )
        .is_ok()
    })
}

/// Only the upper half of `a` is read.
pub fn eig_sym(a: &[f64], [values, vectors]: [&mut [f64]; 2], threads: usize) -> bool {
    let n = values.len();
    on_threads(threads, a.len().saturating_mul(n), |par| {
        let needs = evd::self_adjoint_evd_scratch::<f64>(
            n,
            ComputeEigenvectors::Yes,
            par,
            Default::default(),
        );
        evd::self_adjoint_evd(
            MatRef::from_column_major_slice(a, n, n),
            ColMut::from_slice_mut(values).as_diagonal_mut(),
            Some(MatMut::from_column_major_slice_mut(vectors, n, n)),
            par,
            MemStack::new(&mut MemBuffer::new(needs)),
            Default::default(),
        )
        .is_ok()
    })
}

pub fn eig(a: &[f64], [re, im]: [&mut [f64]; 2], threads: usize) -> bool {
    let (n, none) = (re.len(), ComputeEigenvectors::No);
    on_threads(threads, a.len().saturating_mul(n), |par| {
        let needs = evd::evd_scratch::<f64>(n, none, none, par, Default::default());
        evd::evd_real(
            MatRef::from_row_major_slice(a, n, n),
            ColMut::from_slice_mut(re).as_diagonal_mut(),
            ColMut::from_slice_mut(im).as_diagonal_mut(),
            None,
            None,
            par,
            MemStack::new(&mut MemBuffer::new(needs)),
            Default::default(),
        )
        .is_ok()
    })
}
