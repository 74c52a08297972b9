//! Large working memory, whose lack is an error that gives the size.

use super::fault::Fault;
use vsc_system::alloc::{advise_huge_pages, fallibly};

fn out_of_memory(bytes: usize) -> Fault {
    let megabytes = bytes.div_ceil(1_000_000);
    Fault::Other(format!("out of memory: it needs {megabytes} MB"))
}

/// Huge pages only pay, and only fit, from a few megabytes up.
fn advised<T>(mut data: Vec<T>) -> Vec<T> {
    let bytes = data.capacity() * size_of::<T>();
    if bytes >= 4 << 20 {
        advise_huge_pages(data.as_mut_ptr().cast(), bytes);
    }
    data
}

/// An empty vector with room for `len` bytes.
pub(super) fn reserved(len: usize) -> Result<Vec<u8>, Fault> {
    let mut data = Vec::new();
    fallibly(|| data.try_reserve_exact(len)).map_err(|_| out_of_memory(len))?;
    Ok(advised(data))
}

/// Zeros, which cost nothing until they are touched.
pub(super) fn zeroed<T: bytemuck::Zeroable>(len: usize) -> Result<Vec<T>, Fault> {
    let data = fallibly(|| bytemuck::allocation::try_zeroed_vec(len));
    data.map(advised)
        .map_err(|()| out_of_memory(len.saturating_mul(size_of::<T>())))
}
