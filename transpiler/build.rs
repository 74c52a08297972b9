//! Embeds the runtime's source and a lock file in the CLI.

#[cfg(feature = "cli")]
#[path = "src/cli/digest.rs"]
mod digest;
#[cfg(feature = "cli")]
#[path = "src/cli/runtime_source/gather.rs"]
mod gather;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "cli")]
    if let Err(error) = gather::embed() {
        println!("cargo::error=cannot embed the source of vsc-runtime: {error}");
    }
}
