//! Writing files so that a failure or a kill leaves none half written.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::failure::{FileContext, Result};

/// Unix permissions, before the user's umask.
#[derive(Clone, Copy)]
pub enum Access {
    Plain = 0o666,
    Executable = 0o777,
}

/// Creates or replaces `path` in one step, making its folder if need be.
pub fn replace(path: &Path, contents: &[u8], access: Access) -> Result {
    write_beside_and_rename(path, contents, access).or_cannot("write", path)
}

#[cfg_attr(not(unix), expect(unused_variables))]
fn write_beside_and_rename(path: &Path, contents: &[u8], access: Access) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder)?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(access as u32));
    let mut file = builder.prefix(".vsc2rs-").tempfile_in(folder)?;
    file.write_all(contents)?;
    file.persist(path)?;
    Ok(())
}

/// Removes a file or a whole folder, if it is there.
pub fn remove(path: &Path) -> Result {
    let removed = match fs::symlink_metadata(path) {
        Ok(metadata) if metadata.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    };
    removed.or_cannot("remove", path)
}

/// The files at any depth in `folder`. It and they are paths from `root`, with forward slashes.
pub fn below(root: &Path, folder: &str) -> Vec<String> {
    let mut names = Vec::new();
    for entry in fs::read_dir(root.join(folder))
        .into_iter()
        .flatten()
        .flatten()
    {
        let name = format!("{folder}/{}", entry.file_name().to_string_lossy());
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            names.extend(below(root, &name));
        } else {
            names.push(name);
        }
    }
    names
}
