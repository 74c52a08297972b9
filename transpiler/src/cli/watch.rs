//! `run --watch`.

use std::ffi::OsString;
use std::path::Path;
use std::process::Child;
use std::time::{Duration, SystemTime};
use std::{fs, io, thread};

use crate::arguments::Program;
use crate::failure::{FileContext, Result};
use crate::{commands, terminal};

/// Polling one path follows editors that save by renaming, and works on network drives.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

type Version = (SystemTime, u64);

/// Runs the program, and again after each save, until interrupted.
pub fn watch(program: &Program, arguments: &[OsString]) -> Result {
    let file = &program.file;
    version(file).or_cannot("watch", file)?;
    let waiting = format!("waiting for {} to change (Ctrl-C stops)", file.display());
    loop {
        let files = [vec![file.clone()], program.imported_files()].concat();
        let versions = || -> Vec<_> { files.iter().map(|file| version(file).ok()).collect() };
        let current = versions();
        let mut running = start(program, arguments)
            .inspect_err(|failure| {
                failure.report();
                terminal::note(&waiting);
            })
            .ok();
        let mut previous = current.clone();
        let changed = loop {
            thread::sleep(POLL_INTERVAL);
            if let Some(Ok(Some(status))) = running.as_mut().map(Child::try_wait) {
                terminal::note(&format!("ended with {status}; {waiting}"));
                running = None;
            }
            // A save is complete once the file is there and holds still for one interval.
            let latest = versions();
            let is_saved = |&at: &usize| latest[at].is_some() && latest[at] != current[at];
            match (0..files.len()).find(is_saved) {
                Some(at) if latest == previous => break &files[at],
                _ => previous = latest,
            }
        };
        if let Some(mut outdated) = running {
            outdated
                .kill()
                .and_then(|()| outdated.wait())
                .or_cannot("stop", file)?;
        }
        terminal::note(&format!("{} changed", changed.display()));
    }
}

fn start(program: &Program, arguments: &[OsString]) -> Result<Child> {
    let executable = commands::executable(program)?;
    let mut command = commands::invocation(program, &executable, arguments);
    command.spawn().or_cannot("run", executable.path())
}

fn version(file: &Path) -> io::Result<Version> {
    let metadata = fs::metadata(file)?;
    Ok((metadata.modified()?, metadata.len()))
}
