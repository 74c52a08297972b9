//! The one cargo run: the runtime, built in the workspace's own target folder.

use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;

use serde_json::Value;

/// Where cargo left the runtime's library and those that it depends on.
pub(crate) struct Runtime {
    pub library: PathBuf,
    pub dependencies: PathBuf,
}

pub(crate) fn runtime() -> &'static Runtime {
    static RUNTIME: OnceLock<Runtime> = OnceLock::new();
    RUNTIME.get_or_init(|| {
        let output = Command::new(env!("CARGO"))
            .args(["build", "--package=vsc-runtime", "--all-features"])
            // Asking for examples resolves features as `cargo test` does, so its build is reused.
            .args(["--lib", "--examples"])
            .args(crate::target::flag())
            .arg("--message-format=json-render-diagnostics")
            .current_dir(crate::workspace())
            .output()
            .expect("cargo runs");
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        let messages = String::from_utf8_lossy(&output.stdout);
        // The `.rlib` that cargo names is overwritten by builds with other features; the one
        // beside the `.rmeta` is not.
        let metadata = (messages.lines())
            .filter_map(|line| serde_json::from_str::<Value>(line).ok())
            .filter(|message| message["target"]["name"] == "vsc_runtime")
            .flat_map(|message| message["filenames"].as_array().cloned().unwrap_or_default())
            .filter_map(|file| file.as_str().map(PathBuf::from))
            .find(|file| {
                file.extension()
                    .is_some_and(|extension| extension == "rmeta")
            })
            .expect("cargo names the runtime's files");
        Runtime {
            library: metadata.with_extension("rlib"),
            dependencies: metadata.parent().expect("a file has a folder").to_owned(),
        }
    })
}
