//! The known people: read once from a folder, then searched for the closest to a face.

use super::descriptor::Descriptor;
use super::share::map_each;
use super::{likeness, search};
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::panic::Location;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use vsc_core::rows::convert::pixels;
use vsc_core::{Result, error};
use vsc_imaging::colour::grey;
use vsc_system::output;

pub(super) struct Gallery(Vec<Person>);

struct Person {
    label: String,
    faces: Vec<Descriptor>,
}

impl Gallery {
    #[track_caller]
    pub(super) fn of(folder: &Path) -> Result<Arc<Self>> {
        static READ: Mutex<BTreeMap<PathBuf, Arc<Gallery>>> = Mutex::new(BTreeMap::new());
        let key = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        // Held while reading, so that the files of a batch do not each read the folder.
        let mut read = READ.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(gallery) = read.get(&key) {
            return Ok(gallery.clone());
        }
        match Self::read(folder) {
            Ok(gallery) => Ok(read.entry(key).or_insert(Arc::new(gallery)).clone()),
            Err(message) => Err(error::at(Location::caller(), message)),
        }
    }

    fn read(folder: &Path) -> std::result::Result<Self, String> {
        let shown = folder.display();
        let subfolders = entries(folder)
            .map_err(|cause| format!("cannot read the folder of people `{shown}`: {cause}"))?;
        let mut photos = Vec::new();
        for subfolder in &subfolders {
            match entries(subfolder) {
                Ok(paths) if paths.is_empty() => skip(subfolder, "it is empty"),
                Ok(paths) => photos.extend(paths.into_iter().map(|path| (subfolder, path))),
                Err(_) if !subfolder.is_dir() => {
                    skip(subfolder, "it is not in a person's subfolder")
                }
                Err(cause) => skip(subfolder, &cause.to_string()),
            }
        }
        let mut people = BTreeMap::<&Path, Vec<Descriptor>>::new();
        for ((subfolder, path), face) in photos
            .iter()
            .zip(map_each(&photos, &|(_, path)| describe(path)))
        {
            match face {
                Ok(face) => people.entry(subfolder).or_default().push(face),
                Err(why) => skip(path, &why),
            }
        }
        if people.is_empty() {
            return Err(format!(
                "the folder `{shown}` has no faces to learn: it needs one subfolder of photos for each person"
            ));
        }
        let label = |subfolder: &Path| {
            subfolder
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned()
        };
        Ok(Self(
            people
                .into_iter()
                .map(|(subfolder, faces)| Person {
                    label: label(subfolder),
                    faces,
                })
                .collect(),
        ))
    }

    /// The label of the person who is most like any of these views of one face.
    pub(super) fn closest(&self, views: &[Descriptor]) -> &str {
        let distances = views.iter().flat_map(|view| {
            let compare = |person: &Person| {
                person
                    .faces
                    .iter()
                    .map(|face| view.mismatches(face))
                    .collect()
            };
            likeness::distances(&map_each(&self.0, &compare))
                .into_iter()
                .zip(&self.0)
        });
        distances
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or("", |(_, person)| &person.label)
    }
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = folder
        .read_dir()?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn describe(path: &Path) -> std::result::Result<Descriptor, String> {
    // Opening a named pipe would wait for ever.
    if !path.is_file() {
        return Err("it is not a file".to_owned());
    }
    let image = vsc_files::load_image::<u8>(path).map_err(|error| error.to_string())?;
    let photo = pixels(grey(&image)).eval();
    let face = search::subject(&photo).ok_or("no face was found in it")?;
    Ok(Descriptor::new(&photo, face))
}

fn skip(path: &Path, why: &str) {
    output::flush();
    // With standard error closed, there is nobody to warn.
    let _ = writeln!(io::stderr(), "warning: skipped `{}`: {why}", path.display());
}
