//! Writing a file so that it is replaced whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const MAX_LINKS: usize = 40;

/// Where the bytes are until they are committed.
enum Draft {
    /// A file with no name, which vanishes even if the process is killed.
    Unnamed,
    /// A hidden file beside the target.
    Named(Hidden),
    /// The target itself: a device or pipe, which cannot be replaced.
    InPlace,
}

/// The name of a draft, which is removed unless it has been renamed.
struct Hidden(Option<PathBuf>);

impl Hidden {
    fn rename(mut self, target: &Path) -> io::Result<()> {
        self.0
            .iter()
            .try_for_each(|name| fs::rename(name, target))?;
        self.0 = None;
        Ok(())
    }
}

impl Drop for Hidden {
    fn drop(&mut self) {
        if let Some(name) = &self.0 {
            // The failure that led here is the one to report.
            let _ = fs::remove_file(name);
        }
    }
}

/// The new contents of a path. Dropping it leaves the path as it was.
///
/// Writing never fails: the first error is kept for [`commit`](Self::commit), since some encoders
/// write their last bytes in `drop`, where they would lose it.
pub struct AtomicFile {
    file: File,
    target: PathBuf,
    draft: Draft,
    error: Option<io::Error>,
}

impl AtomicFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        let old = match fs::metadata(path) {
            Ok(old) => Some(old),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let new = |file, target, draft| Self {
            file,
            target,
            draft,
            error: None,
        };
        if let Some(old) = &old {
            // Renaming would get round a read-only file's refusal.
            let file = OpenOptions::new().write(true).open(path)?;
            if !old.is_file() {
                return Ok(new(file, path.to_owned(), Draft::InPlace));
            }
        }
        let target = follow_links(path)?;
        let atomic = match unnamed::create(folder_of(&target)) {
            Some(file) => new(file, target, Draft::Unnamed),
            None => {
                let (name, file) = with_fresh_name(&target, |name| File::create_new(name))?;
                new(file, target, Draft::Named(name))
            }
        };
        if let Some(old) = old {
            atomic.inherit(&old)?;
        }
        Ok(atomic)
    }

    fn inherit(&self, old: &fs::Metadata) -> io::Result<()> {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, but a member of the group may keep the group.
            let _ = fchown(&self.file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(&self.file, None, Some(old.gid())));
        }
        // Some file systems have one fixed mode, and refuse to be given any.
        if self.file.metadata()?.permissions() == old.permissions() {
            return Ok(());
        }
        self.file.set_permissions(old.permissions())
    }

    /// Puts the file in place, unless a write has failed.
    pub fn commit(self) -> io::Result<()> {
        if let Some(error) = self.error {
            return Err(error);
        }
        let name = match self.draft {
            Draft::InPlace => return Ok(()),
            Draft::Named(name) => name,
            Draft::Unnamed => {
                with_fresh_name(&self.target, |name| unnamed::link(&self.file, name))?.0
            }
        };
        close(self.file)?;
        name.rename(&self.target)
    }
}

/// Network file systems report a full disk this late, and dropping a `File` would ignore it.
#[cfg(unix)]
fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor was the file's alone, and is not used again.
    match unsafe { libc::close(std::os::fd::IntoRawFd::into_raw_fd(file)) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

#[cfg(not(unix))]
fn close(file: File) -> io::Result<()> {
    drop(file);
    Ok(())
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.error.is_none() {
            self.error = self.file.write_all(bytes).err();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn folder_of(path: &Path) -> &Path {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    folder.unwrap_or(Path::new("."))
}

/// The end of a chain of symbolic links, which need not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Calls `create` with hidden names beside `target` until one is free.
fn with_fresh_name<T>(
    target: &Path,
    create: impl Fn(&Path) -> io::Result<T>,
) -> io::Result<(Hidden, T)> {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    loop {
        let (process, count) = (std::process::id(), COUNT.fetch_add(1, Relaxed));
        let name = folder_of(target).join(format!(".vsc-{process}-{count}.tmp"));
        match create(&name) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            result => return result.map(|created| (Hidden(Some(name)), created)),
        }
    }
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::ffi::CString;
    use std::os::fd::AsRawFd;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::OpenOptionsExt;

    use super::{File, OpenOptions, Path, io};

    fn path_of(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }

    pub fn create(folder: &Path) -> Option<File> {
        let file = OpenOptions::new()
            .write(true)
            .custom_flags(libc::O_TMPFILE)
            .open(folder);
        file.ok().filter(|file| Path::new(&path_of(file)).exists())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let (from, to) = (
            CString::new(path_of(file))?,
            CString::new(name.as_os_str().as_bytes())?,
        );
        let (here, follow) = (libc::AT_FDCWD, libc::AT_SYMLINK_FOLLOW);
        // SAFETY: both are C strings that outlive the call.
        match unsafe { libc::linkat(here, from.as_ptr(), here, to.as_ptr(), follow) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::{ErrorKind, File, Path, io};

    pub fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(ErrorKind::Unsupported.into())
    }
}
