//! Pairs inputs with outputs, and refuses a batch that would lose a file.

use std::collections::HashMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

use super::inputs::Selection;
use super::{Options, Refusal};

/// Marks an output folder below the input folder, so that a later run does not take its results
/// for inputs.
const RESULTS_MARK: &str = ".vsc2rs-results";

pub(super) struct Job {
    pub input: PathBuf,
    pub output: PathBuf,
}

pub(super) struct Plan {
    pub jobs: Vec<Job>,
    /// Left out by `--skip-existing`.
    pub existing: usize,
    pub other_files: usize,
    pub unreadable: Vec<String>,
}

pub(super) fn plan(options: &Options) -> Result<Plan, Refusal> {
    let selection = Selection::new(&options.each)?;
    let (root, out_dir) = (identity(&selection.root), identity(&options.out_dir));
    let is_empty = fs::read_dir(&out_dir).map_or(true, |mut entries| entries.next().is_none());
    let holds_only_results = is_empty || out_dir.join(RESULTS_MARK).exists();
    let inputs = selection.search(&|folder| holds_only_results && identity(folder) == out_dir);
    if inputs.files.is_empty() {
        let each = options.each.display();
        let none = format!(
            "found no images in {each}, and no tables that a pattern such as '*.csv' names"
        );
        return Err(Refusal::Failure(
            inputs.unreadable.into_iter().next().unwrap_or(none),
        ));
    }

    let job_for = |relative: &PathBuf| {
        let mut output = options.out_dir.join(relative);
        if let Some(format) = &options.format {
            output.set_extension(format);
        }
        Job {
            input: selection.root.join(relative),
            output,
        }
    };
    // Every shard checks the whole batch, since a clash can span two of them.
    let all: Vec<Job> = inputs.files.iter().map(job_for).collect();
    refuse_clashes(&all).map_err(Refusal::WrongCall)?;

    let needs_mark = is_empty && out_dir != root && out_dir.starts_with(&root);
    let prepared = fs::create_dir_all(&options.out_dir).and_then(|()| {
        if needs_mark {
            fs::write(out_dir.join(RESULTS_MARK), "")
        } else {
            Ok(())
        }
    });
    prepared.map_err(|reason| {
        Refusal::Failure(format!(
            "cannot create {}: {reason}",
            options.out_dir.display()
        ))
    })?;

    let in_shard = |relative: &Path| options.shard.is_none_or(|shard| shard.holds(relative));
    let share = all
        .into_iter()
        .zip(&inputs.files)
        .filter(|(_, relative)| in_shard(relative));
    // Saving is atomic, so a result that exists is whole.
    let (existing, jobs): (Vec<Job>, _) = share
        .map(|(job, _)| job)
        .partition(|job| options.skip_existing && job.output.is_file());
    Ok(Plan {
        jobs,
        existing: existing.len(),
        other_files: inputs.other_files,
        unreadable: inputs.unreadable,
    })
}

fn refuse_clashes(jobs: &[Job]) -> Result<(), String> {
    let key = |path: &Path| {
        let path = identity(path).into_os_string();
        let ignores_case = cfg!(any(windows, target_os = "macos"));
        if ignores_case {
            path.to_ascii_lowercase()
        } else {
            path
        }
    };
    let inputs: HashMap<_, _> = jobs.iter().map(|job| (key(&job.input), job)).collect();
    let mut outputs = HashMap::new();
    for job in jobs {
        let (input, output) = (job.input.display(), key(&job.output));
        if let Some(victim) = inputs.get(&output) {
            return Err(format!(
                "the result of {input} would overwrite the input {}; choose another --out-dir",
                victim.input.display()
            ));
        }
        if let Some(other) = outputs.insert(output, job) {
            return Err(format!(
                "{} and {input} would both be saved as {}",
                other.input.display(),
                job.output.display()
            ));
        }
    }
    Ok(())
}

/// One spelling for all the paths that lead to a file, whether or not it exists yet.
fn identity(path: &Path) -> PathBuf {
    if let Ok(real) = Path::new(".").join(path).canonicalize() {
        return real;
    }
    let (Some(parent), Some(last)) = (path.parent(), path.components().next_back()) else {
        return path.to_owned();
    };
    let mut resolved = identity(parent);
    if last == Component::ParentDir {
        resolved.pop();
    } else {
        resolved.push(last);
    }
    resolved.canonicalize().unwrap_or(resolved)
}
