//! The files of the crate that a macro reads.

use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use quote::quote;
use vsc2rs::internal::source::Disk;

/// Files by their paths from the folder of the crate's Cargo.toml.
pub fn of_crate() -> Disk {
    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    Disk(std::path::absolute(root.join(".")).unwrap_or(root))
}

/// rustc tells cargo of each file that it includes, and so an edit causes a rebuild.
pub fn depend_on(path: &Path) -> TokenStream {
    let Some(path) = path.to_str() else {
        let message = format!("{} is not valid UTF-8", path.display());
        return quote!(::core::compile_error!(#message););
    };
    quote!(
        const _: &[u8] = ::core::include_bytes!(#path);
    )
}
