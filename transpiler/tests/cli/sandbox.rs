//! A temporary working folder, and assertions on the commands run in it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use tempfile::TempDir;

pub const VSC2RS: &str = env!("CARGO_BIN_EXE_vsc2rs");

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Self(TempDir::with_prefix("vsc2rs-test-").unwrap());
        for (name, text) in files {
            sandbox.write(name, text);
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The files below a folder, relative to it and sorted.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let mut names = Vec::new();
        for entry in fs::read_dir(self.path(folder)).into_iter().flatten() {
            let name = entry.unwrap().file_name().to_string_lossy().into_owned();
            let path = format!("{folder}/{name}");
            if self.path(&path).is_dir() {
                names.extend(
                    self.list(&path)
                        .iter()
                        .map(|below| format!("{name}/{below}")),
                );
            } else {
                names.push(name);
            }
        }
        names.sort();
        names
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let shared = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cli-cache");
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env(
                "VSC2RS_CACHE",
                env::var_os("VSC2RS_CACHE").unwrap_or(shared.into()),
            )
            .stdin(Stdio::null());
        command
    }

    /// `vsc2rs` with the arguments in `line`, which are split at spaces.
    pub fn vsc2rs(&self, line: &str) -> Command {
        let mut command = self.command(VSC2RS);
        command.args(line.split_whitespace());
        command
    }

    /// A shell command in which `$0` is `vsc2rs`.
    pub fn shell(&self, script: &str) -> Command {
        let mut command = self.command("sh");
        command.args(["-c", script, VSC2RS]);
        command
    }
}

#[derive(Debug)]
pub struct Finished {
    pub stdout: String,
    pub stderr: String,
}

pub trait Exits {
    /// Runs to the end, which must be this status and no raw panic.
    fn exits(&mut self, status: i32) -> Finished;
}

impl Exits for Command {
    #[track_caller]
    fn exits(&mut self, status: i32) -> Finished {
        let output = self.output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let finished = Finished {
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        };
        let Finished { stdout, stderr } = &finished;
        assert_eq!(
            output.status.code(),
            Some(status),
            "{self:?}\n{stdout}\n{stderr}"
        );
        assert!(!stderr.contains("panicked"), "{stderr}");
        finished
    }
}

impl Finished {
    /// Standard output is exactly `text`.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert_eq!(self.stdout, text, "{}", self.stderr);
        self
    }

    /// Standard error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "`{text}` is not in:\n{}",
            self.stderr
        );
        self
    }
}

/// The limit only stops a hang: it leaves time for a first build of the runtime.
#[track_caller]
pub fn wait_until(mut condition: impl FnMut() -> bool) {
    let started = Instant::now();
    while !condition() {
        assert!(
            started.elapsed() < Duration::from_secs(900),
            "it never happened"
        );
        thread::sleep(Duration::from_millis(5));
    }
}

/// Stops its process when a test ends, however it ends.
pub struct Running(pub std::process::Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
