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
    gather::embed(std::path::Path::new(vsc_runtime::SOURCE_FOLDER))
        .expect("cannot embed the source of vsc-runtime");
}
