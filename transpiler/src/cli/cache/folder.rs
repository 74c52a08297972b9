//! The cache's place, layout, locks and size.

use std::cmp::Reverse;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, io};

use tempfile::TempDir;

use crate::failure::{Failure, FileContext, Result};
use crate::{files, terminal};

/// Shared by whoever uses the cache, and exclusive while entries are removed. It also marks the
/// folder as ours.
const LOCK: &str = "vsc2rs.lock";
const MOVE_HELP: &str = "set VSC2RS_CACHE to a new folder of your own";

/// A subfolder of the cache.
#[derive(Clone, Copy)]
pub struct Shelf {
    name: &'static str,
    /// How many of the most recently used entries survive trimming.
    kept: usize,
}

impl Shelf {
    /// Finished executables.
    pub const PROGRAMS: Self = Self {
        name: "programs",
        kept: 64,
    };
    /// The compiled runtime with its dependencies, per runtime, toolchain and set of features.
    pub const LIBRARIES: Self = Self {
        name: "libraries",
        kept: 6,
    };
    /// Cargo's working folder, per toolchain.
    pub const BUILDS: Self = Self {
        name: "builds",
        kept: 2,
    };
    /// The digest of the toolchain that each stamp of the surroundings last stood for.
    pub const STAMPS: Self = Self {
        name: "stamps",
        kept: 8,
    };
    /// Work in progress, and what killed builds left.
    const SCRATCH: Self = Self {
        name: "scratch",
        kept: 0,
    };
    const ALL: [Self; 5] = [
        Self::PROGRAMS,
        Self::LIBRARIES,
        Self::BUILDS,
        Self::STAMPS,
        Self::SCRATCH,
    ];
}

/// An open cache. Nothing is removed from it while this lives.
pub struct Cache {
    root: PathBuf,
    lock: File,
}

impl Cache {
    pub fn open() -> Result<Self> {
        let root = location()?;
        claim(&root)
            .or_cannot("keep the cache in", &root)
            .map_err(|e| e.with_help(MOVE_HELP))?;
        let lock = open_lock(&root.join(LOCK))?;
        lock.lock_shared().or_cannot("lock", &root)?;
        Ok(Self { root, lock })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn shelf(&self, shelf: Shelf) -> Result<PathBuf> {
        let path = self.root.join(shelf.name);
        fs::create_dir_all(&path).or_cannot("create", &path)?;
        Ok(path)
    }

    /// A folder from which a finished entry can be renamed into place.
    pub fn scratch(&self) -> Result<TempDir> {
        let shelf = self.shelf(Shelf::SCRATCH)?;
        TempDir::new_in(&shelf).or_cannot("write in", &shelf)
    }

    /// Drops the least recently used entries, unless another process is using the cache.
    pub fn trim(&self) -> Result {
        self.lock.unlock().or_cannot("unlock", &self.root)?;
        if self.lock.try_lock().is_ok() {
            for shelf in Shelf::ALL {
                for entry in newest_first(&self.root.join(shelf.name))
                    .iter()
                    .skip(shelf.kept)
                {
                    // What cannot go now is tried again at the next build.
                    let _ = self.discard(entry);
                }
            }
            self.lock.unlock().or_cannot("unlock", &self.root)?;
        }
        self.lock.lock_shared().or_cannot("lock", &self.root)
    }

    /// Renames before removing, so that a kill cannot leave part of an entry under its name.
    fn discard(&self, path: &Path) -> Result {
        let bin = self.scratch()?;
        fs::rename(path, bin.path().join("discarded")).or_cannot("remove", path)
    }
}

/// `vsc2rs clean`.
pub fn clean() -> Result {
    if location()?.exists() {
        let cache = Cache::open()?;
        cache.lock.unlock().or_cannot("unlock", &cache.root)?;
        lock_exclusively(&cache.lock, "waiting for builds that are using the cache")
            .or_cannot("lock", &cache.root)?;
        for shelf in [
            Shelf::PROGRAMS,
            Shelf::LIBRARIES,
            Shelf::BUILDS,
            Shelf::STAMPS,
        ] {
            cache.discard(&cache.shelf(shelf)?)?;
        }
        files::remove(&cache.shelf(Shelf::SCRATCH)?)?;
    }
    terminal::note(&format!("the cache in {} is empty", location()?.display()));
    Ok(())
}

pub fn open_lock(path: &Path) -> Result<File> {
    File::options()
        .read(true)
        .append(true)
        .create(true)
        .open(path)
        .or_cannot("open", path)
}

/// Prints `excuse` if it has to wait. The system releases the lock however the process ends.
pub fn lock_exclusively(lock: &File, excuse: &str) -> io::Result<()> {
    match lock.try_lock() {
        Err(TryLockError::WouldBlock) => {
            terminal::note(excuse);
            lock.lock()
        }
        other => other.map_err(io::Error::from),
    }
}

/// Puts an entry last in line for trimming.
pub fn mark_used(entry: &Path) {
    // Failing costs a rebuild at worst.
    let _ = File::open(entry).and_then(|file| file.set_modified(SystemTime::now()));
}

pub fn newest_first(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort_by_cached_key(|path| Reverse(path.metadata().and_then(|m| m.modified()).ok()));
    paths
}

fn location() -> Result<PathBuf> {
    let variable = |name| {
        env::var_os(name)
            .filter(|value| !value.is_empty())
            .map(PathBuf::from)
    };
    let usual = || {
        let base = variable("XDG_CACHE_HOME").filter(|path| path.is_absolute());
        let base = base.or_else(|| variable("LOCALAPPDATA"));
        Some(
            base.or_else(|| Some(env::home_dir()?.join(".cache")))?
                .join("vsc2rs"),
        )
    };
    let root = variable("VSC2RS_CACHE").or_else(usual).ok_or_else(|| {
        Failure::new("there is no home folder to keep the cache in").with_help(MOVE_HELP)
    })?;
    std::path::absolute(&root).or_cannot("find", &root)
}

/// Makes sure that `root` exists, is ours to empty, and is closed to other users.
fn claim(root: &Path) -> io::Result<()> {
    fs::create_dir_all(root)?;
    if fs::read_dir(root)?.next().is_some() && !root.join(LOCK).exists() {
        return Err(io::Error::other("it holds other files"));
    }
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, PermissionsExt};
        let metadata = root.metadata()?;
        if metadata.uid() != rustix::process::geteuid().as_raw() {
            return Err(io::Error::other("it belongs to another user"));
        }
        if metadata.mode() & 0o077 != 0 {
            fs::set_permissions(root, fs::Permissions::from_mode(0o700))?;
        }
    }
    Ok(())
}
