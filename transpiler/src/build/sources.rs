//! Which files to translate, and to where.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::Error;
use crate::language::Language;

pub struct Job {
    pub source: PathBuf,
    /// Relative to the output folder.
    pub output: PathBuf,
}

/// The jobs, in the order of their outputs.
pub fn find(files: &[PathBuf], folders: &[PathBuf]) -> Result<Vec<Job>, Error> {
    let job = |source: &Path, relative: &Path| Job {
        source: source.to_owned(),
        output: relative.with_extension("rs"),
    };
    let name_of = |file| Path::new(Path::file_name(file).unwrap_or_default());
    let mut jobs: Vec<Job> = files.iter().map(|file| job(file, name_of(file))).collect();
    for folder in folders {
        let mut found = Vec::new();
        programs_below(folder, Path::new(""), &mut found)
            .map_err(|reason| Error::cannot("read", folder, reason))?;
        if found.is_empty() {
            let folder = folder.display();
            return Err(Error::new(format!(
                "{folder} holds no .vsc, .fb, .mcv, .sip or .mpl file"
            )));
        }
        jobs.extend(
            found
                .iter()
                .map(|relative| job(&folder.join(relative), relative)),
        );
    }
    if jobs.is_empty() {
        return Err(Error::new(
            "there is nothing to compile; call `Builder::file` or `Builder::folder`",
        ));
    }
    one_for_each_output(jobs)
}

/// Links to folders are not followed, since they can form a loop.
fn programs_below(root: &Path, relative: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(root.join(relative))? {
        let entry = entry?;
        let name = entry.file_name();
        if name.as_encoded_bytes().starts_with(b".") {
            continue;
        }
        if entry.file_type()?.is_dir() {
            programs_below(root, &relative.join(name), found)?;
        } else if Language::from_path(&name).is_some() {
            found.push(relative.join(name));
        }
    }
    Ok(())
}

fn one_for_each_output(jobs: Vec<Job>) -> Result<Vec<Job>, Error> {
    let mut sources = BTreeMap::new();
    for Job { source, output } in jobs {
        let first: &PathBuf = sources
            .entry(output.clone())
            .or_insert_with(|| source.clone());
        if *first != source {
            let [first, second, output] = [first, &source, &output].map(|path| path.display());
            return Err(Error::new(format!(
                "{first} and {second} would both be written to {output}"
            )));
        }
    }
    Ok(sources
        .into_iter()
        .map(|(output, source)| Job { source, output })
        .collect())
}
