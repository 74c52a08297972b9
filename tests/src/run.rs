//! Runs a built program as a process of its own.

use std::fs::{self, File};
use std::path::Path;
use std::process::Stdio;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::allocations::{Allocations, COUNTS_VARIABLE};
use crate::fixtures;

/// Tells the shared executable which of its programs to be.
pub(crate) const MODULE_VARIABLE: &str = "VSC_TEST_MODULE";
const TIME_LIMIT: Duration = Duration::from_secs(120);

/// One program of a built crate.
#[derive(Clone)]
pub struct Executable {
    pub(crate) folder: Arc<TempDir>,
    pub(crate) module: usize,
    /// What `clippy -D warnings` would refuse; empty for clean code.
    pub lints: String,
}

/// How a run ended.
pub struct Outcome {
    /// The exit status; `None` after a signal or the time limit.
    pub status: Option<i32>,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
    /// What it asked of the allocator.
    pub allocations: Allocations,
    /// The working folder, with the fixtures and whatever the program saved.
    pub folder: TempDir,
}

impl Executable {
    /// Runs in a fresh folder that holds the images of `fixtures.rs`.
    pub fn run(&self, arguments: &[&str]) -> Outcome {
        self.run_with(arguments, &[])
    }

    /// As [`run`](Self::run), with more environment variables, such as `RAYON_NUM_THREADS`.
    pub fn run_with(&self, arguments: &[&str], environment: &[(&str, &str)]) -> Outcome {
        let folder = TempDir::with_prefix("vsc-run-").expect("a temporary folder");
        fixtures::write_into(folder.path());
        // Files, unlike pipes, need no reader while we wait.
        let streams = TempDir::with_prefix("vsc-streams-").expect("a temporary folder");
        let [stdout, stderr, counts] =
            ["stdout", "stderr", "counts"].map(|name| streams.path().join(name));
        let create = |path: &Path| File::create(path).expect("the folder is writable");
        let mut child = crate::target::runner(&self.folder.path().join("main"))
            .args(arguments)
            .current_dir(folder.path())
            .env(MODULE_VARIABLE, self.module.to_string())
            .env(COUNTS_VARIABLE, &counts)
            .env("TMPDIR", folder.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .envs(environment.iter().copied())
            .stdin(Stdio::null())
            .stdout(create(&stdout))
            .stderr(create(&stderr))
            .spawn()
            .expect("the program starts");
        let started = Instant::now();
        while child.try_wait().is_ok_and(|status| status.is_none()) {
            if started.elapsed() > TIME_LIMIT {
                child.kill().expect("our own child can be stopped");
            }
            thread::sleep(Duration::from_millis(2));
        }
        let status = child.wait().expect("the program was started").code();
        let read = |path| String::from_utf8_lossy(&fs::read(path).expect("it exists")).into_owned();
        Outcome {
            status,
            stdout: read(stdout),
            stderr: read(stderr),
            allocations: Allocations::read(&counts),
            folder,
        }
    }
}
