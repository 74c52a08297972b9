//! The options of a batch.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::inputs::{TABLE_EXTENSIONS, WRITABLE_EXTENSIONS};

/// Each option's name, the name of its value if it takes one, and its line in `--help`.
pub(crate) const OPTIONS: [(&str, &str, &str); 6] = [
    (
        "--each",
        "DIR_OR_GLOB",
        "Run once for each image in a folder, or each image or table that a quoted pattern names",
    ),
    (
        "--out-dir",
        "DIR",
        "Where the results go; subfolders are mirrored",
    ),
    (
        "--format",
        "EXT",
        "The results' extension, such as png [default: each input's]",
    ),
    (
        "--jobs",
        "N",
        "How many files to work on at once [default: one per core]",
    ),
    ("--skip-existing", "", "Leave out files whose result exists"),
    ("--shard", "I/N", "Take only share I of N, counting from 0"),
];

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Options {
    pub(super) each: PathBuf,
    pub(super) out_dir: PathBuf,
    pub(super) format: Option<String>,
    pub(super) jobs: Option<usize>,
    pub(super) skip_existing: bool,
    pub(super) shard: Option<Shard>,
}

impl Options {
    /// `name` is one of [`OPTIONS`].
    pub(crate) fn set(&mut self, name: &str, value: OsString) -> Result<(), String> {
        let text = value.to_string_lossy();
        let invalid = |wanted: &str| format!("{name} must be {wanted}, but is {text:?}");
        let replace = |path: &mut PathBuf| {
            !std::mem::replace(path, PathBuf::from(&value))
                .as_os_str()
                .is_empty()
        };
        let was_set = match name {
            "--each" => replace(&mut self.each),
            "--out-dir" => replace(&mut self.out_dir),
            "--format" => {
                let format = text.strip_prefix('.').unwrap_or(&text).to_ascii_lowercase();
                let known = [&WRITABLE_EXTENSIONS[..], &TABLE_EXTENSIONS].concat();
                if !known.contains(&format.as_str()) {
                    return Err(invalid(&format!("one of {}", known.join(", "))));
                }
                self.format.replace(format).is_some()
            }
            "--jobs" => {
                let jobs = text.parse().ok().filter(|&jobs| jobs > 0);
                self.jobs
                    .replace(jobs.ok_or_else(|| invalid("a whole number from 1"))?)
                    .is_some()
            }
            "--shard" => {
                let shard =
                    Shard::parse(&text).ok_or_else(|| invalid("I/N with I from 0 to N-1"))?;
                self.shard.replace(shard).is_some()
            }
            _ => std::mem::replace(&mut self.skip_existing, true),
        };
        if was_set {
            Err(format!("{name} is given twice"))
        } else {
            Ok(())
        }
    }

    pub(crate) fn require_folders(&self) -> Result<(), String> {
        for (name, path) in [
            ("--each DIR_OR_GLOB", &self.each),
            ("--out-dir DIR", &self.out_dir),
        ] {
            if path.as_os_str().is_empty() {
                return Err(format!("a batch needs {name}"));
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shard {
    index: u64,
    count: u64,
}

impl Shard {
    fn parse(text: &str) -> Option<Self> {
        let (index, count) = text.split_once('/')?;
        let (index, count) = (index.parse().ok()?, count.parse().ok()?);
        (index < count).then_some(Self { index, count })
    }

    /// Goes by a hash (FNV-1a) of the path below the input folder alone, so a file keeps its shard
    /// on every machine, and when other files come or go.
    pub(super) fn holds(self, relative: &Path) -> bool {
        let bytes = relative
            .iter()
            .flat_map(|part| part.as_encoded_bytes().iter().chain(b"/"));
        let hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
        // The low bits of FNV depend only on the low bits of each byte.
        (hash ^ (hash >> 32)) % self.count == self.index
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_share_numbered_photos_evenly_and_without_overlap() {
        let names: Vec<_> = (0..4000)
            .map(|n| PathBuf::from(format!("day/IMG_{n:04}.jpg")))
            .collect();
        for count in [2, 3, 8, 10] {
            let shards: Vec<_> = (0..count).map(|index| Shard { index, count }).collect();
            assert!(
                names
                    .iter()
                    .all(|name| shards.iter().filter(|s| s.holds(name)).count() == 1)
            );
            let even = names.len() / shards.len();
            for shard in shards {
                let size = names.iter().filter(|name| shard.holds(name)).count();
                assert!(size.abs_diff(even) < even / 5, "{shard:?} holds {size}");
            }
        }
    }
}
