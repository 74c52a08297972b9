//! `--each`: runs a program once per image or table, several files at a time.

mod inputs;
mod options;
mod plan;
mod progress;

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::arguments::{Arguments, Value};
use super::{Body, FAILURE, Program, WRONG_CALL, fault, print_error, stack};
pub(super) use options::{OPTIONS, Options};
use plan::Job;
use progress::Progress;
use vsc_system::{output, parallel};

/// Why a batch does not start.
enum Refusal {
    /// The options ask for something that would lose a file.
    WrongCall(String),
    Failure(String),
}

/// `rest` holds the values of the parameters after the two paths. Returns the exit status.
pub(super) fn run(program: &Program<'_>, body: Body<'_>, options: &Options, rest: &[Value]) -> u8 {
    let (message, status) = match plan::plan(options) {
        Ok(plan) => {
            let progress = Progress::start(&plan);
            run_jobs(&plan.jobs, options, &|job| {
                let (outcome, printed) = output::capture(|| run_job(program, body, job, rest));
                progress.record(job, &printed, outcome);
            });
            return if progress.finish() { 0 } else { FAILURE };
        }
        Err(Refusal::WrongCall(message)) => (message, WRONG_CALL),
        Err(Refusal::Failure(message)) => (message, FAILURE),
    };
    print_error(&message);
    status
}

/// A thread takes its next file when it has finished the last, which bounds the memory in use.
fn run_jobs(jobs: &[Job], options: &Options, run: &(dyn Fn(&Job) + Sync)) {
    let cores = parallel::threads();
    let threads = options.jobs.unwrap_or(cores).min(jobs.len()).max(1);
    let next = AtomicUsize::new(0);
    let work = || {
        while let Some(job) = jobs.get(next.fetch_add(1, Ordering::Relaxed)) {
            run(job);
        }
    };
    // With a file on every core, sharing out rows as well would only cost time.
    stack::on_big_stacks(threads, &|| {
        if threads >= cores {
            parallel::serially(work)
        } else {
            work()
        }
    });
}

fn run_job(program: &Program<'_>, body: Body<'_>, job: &Job, rest: &[Value]) -> Result<(), String> {
    let text = |path: &Path| match path.to_str() {
        Some(text) => Ok(Value::String(text.to_owned())),
        None => Err("a program takes only UTF-8 paths; rename this file"),
    };
    let values = [&[text(&job.input)?, text(&job.output)?], rest].concat();
    if let Some(folder) = job.output.parent() {
        fs::create_dir_all(folder)
            .map_err(|reason| format!("cannot create {}: {reason}", folder.display()))?;
    }
    match fault::attempt(program, body, &Arguments(values))? {
        0 => Ok(()),
        status => Err(format!("the program returned {status}")),
    }
}
