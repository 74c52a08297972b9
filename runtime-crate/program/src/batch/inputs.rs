//! Finds the images, or the tables, that `--each` names.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use walkdir::WalkDir;

use super::Refusal;

pub(super) const WRITABLE_EXTENSIONS: [&str; 12] = [
    "jpg", "jpeg", "png", "bmp", "pnm", "ppm", "pgm", "pbm", "tif", "tiff", "webp", "gif",
];
pub(super) const TABLE_EXTENSIONS: [&str; 5] = ["csv", "tsv", "txt", "dat", "npy"];
/// The last three cannot be loaded, but a photo should fail aloud rather than be passed over.
const OTHER_EXTENSIONS: [&str; 6] = ["jpe", "jfif", "pam", "heic", "heif", "avif"];

/// A folder, and which of the files below it are wanted.
pub(super) struct Selection {
    /// Empty for the working folder.
    pub root: PathBuf,
    pattern: Option<Pattern>,
    depth: usize,
}

#[derive(Default)]
pub(super) struct Inputs {
    /// Relative to the root, and sorted.
    pub files: Vec<PathBuf>,
    pub other_files: usize,
    /// A message for each folder that could not be searched.
    pub unreadable: Vec<String>,
}

impl Selection {
    /// A name that exists is taken as it stands, even if it holds `[` or `*`.
    pub(super) fn new(each: &Path) -> Result<Self, Refusal> {
        if each.is_dir() {
            return Ok(Self {
                root: each.to_owned(),
                pattern: None,
                depth: usize::MAX,
            });
        }
        let is_pattern = |path: &Path| path.to_string_lossy().contains(['*', '?', '[']);
        let root = each
            .ancestors()
            .skip(1)
            .find(|folder| !is_pattern(folder) || folder.is_dir());
        let root = root.unwrap_or(Path::new(""));
        let rest = each.strip_prefix(root).unwrap_or(each);
        let mut text = rest.to_string_lossy().into_owned();
        if each.exists() {
            text = Pattern::escape(&text);
        } else if !is_pattern(rest) || !Path::new(".").join(root).is_dir() {
            return Err(Refusal::Failure(format!(
                "{} does not exist",
                each.display()
            )));
        }
        let pattern = Pattern::new(&text).map_err(|mistake| {
            Refusal::WrongCall(format!(
                "{} is not a pattern: {}",
                each.display(),
                mistake.msg
            ))
        })?;
        let depth = if text.contains("**") {
            usize::MAX
        } else {
            rest.iter().count()
        };
        Ok(Self {
            root: root.to_owned(),
            pattern: Some(pattern),
            depth,
        })
    }

    /// Follows symbolic links, and stays out of the folders for which `is_excluded` holds.
    pub(super) fn search(&self, is_excluded: &dyn Fn(&Path) -> bool) -> Inputs {
        let root = Path::new(".").join(&self.root);
        let walk = WalkDir::new(&root)
            .follow_links(true)
            .min_depth(1)
            .max_depth(self.depth);
        let mut inputs = Inputs::default();
        for entry in walk
            .into_iter()
            .filter_entry(|e| !(e.file_type().is_dir() && is_excluded(e.path())))
        {
            let path = match &entry {
                Ok(entry) if entry.file_type().is_file() => entry.path(),
                Ok(_) => continue,
                Err(error) => match (error.path(), error.io_error()) {
                    // A link that leads nowhere fails later, if its name is an image's.
                    (Some(path), Some(_)) if path.is_symlink() && !path.exists() => path,
                    (path, Some(reason)) => {
                        let path = path.unwrap_or(&root).display();
                        inputs
                            .unreadable
                            .push(format!("cannot search {path}: {reason}"));
                        continue;
                    }
                    // A link back to a folder that is being searched.
                    (_, None) => continue,
                },
            };
            let relative = path.strip_prefix(&root).unwrap_or(path);
            match (self.matches(relative), self.takes_kind_of(relative)) {
                (true, true) => inputs.files.push(relative.to_owned()),
                (true, false) => inputs.other_files += 1,
                (false, _) => {}
            }
        }
        inputs.files.sort();
        inputs
    }

    /// A folder of photos may hold notes too, so tables count only if the pattern has an extension.
    fn takes_kind_of(&self, path: &Path) -> bool {
        let is_among = |known: &[&str]| {
            let extension = path.extension().unwrap_or_default();
            known
                .iter()
                .any(|known| extension.eq_ignore_ascii_case(known))
        };
        let named = self
            .pattern
            .as_ref()
            .and_then(|it| Path::new(it.as_str()).extension());
        is_among(&WRITABLE_EXTENSIONS)
            || is_among(&OTHER_EXTENSIONS)
            || is_among(&TABLE_EXTENSIONS) && named.is_some_and(|extension| extension != "*")
    }

    fn matches(&self, relative: &Path) -> bool {
        let as_in_a_shell = MatchOptions {
            case_sensitive: true,
            require_literal_separator: true,
            require_literal_leading_dot: true,
        };
        let text = relative.to_string_lossy();
        self.pattern
            .as_ref()
            .is_none_or(|pattern| pattern.matches_with(&text, as_in_a_shell))
    }
}
