//! Shows an image in the best way that the surroundings allow.
#![forbid(unsafe_code)]

mod terminal;
mod thumbnail;
mod window;

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use thumbnail::Thumbnail;
use vsc_core::{Number, Result, Source};
use vsc_files::encode;
use vsc_files::fault::Request;
use vsc_files::format::Format;
use vsc_imaging::Image;
use vsc_imaging::bytes::Picture;
use vsc_imaging::bytes::channels::AnyImage;
use vsc_system::output;

/// Shows an image in a window, and waits until that is closed or Escape or Q is pressed.
///
/// Without a display, it is drawn on standard output if that is a terminal. Otherwise it is saved
/// as a PNG file in the temporary folder, and the path is printed on standard error. On macOS
/// only the main thread can open a window, so a host's other threads count as having no display.
///
/// ```no_run
/// let photo = vsc_runtime::load_image::<u8>("photo.jpg")?;
/// vsc_runtime::show(&photo, "photo")?;
/// # vsc_runtime::Result::Ok(())
/// ```
///
/// # Errors
/// If the image is empty, its channels do not make a picture, or the file cannot be written.
#[track_caller]
pub fn show<P: Source<Elem: Number>>(image: &Image<P>, title: &str) -> Result<()> {
    show_any(AnyImage::new(image), title)
}

#[track_caller]
fn show_any(image: AnyImage<'_>, title: &str) -> Result<()> {
    let request = Request::new("show", Path::new(title));
    let failed = |fault| request.failed(fault);
    let picture = image.picture().map_err(|cause| failed(cause.into()))?;
    Format::Png
        .check_size(picture.size(), picture.channel_count())
        .map_err(failed)?;
    picture.wait()?;
    output::flush();
    let fitted = |bounds| Thumbnail::fitted(&picture, bounds).map_err(failed);
    if window::has_display() {
        let (thumbnail, title) = (fitted(window::BOUNDS)?, title.to_owned());
        if vsc_system::main_thread::run(move || window::show(&thumbnail, &title)) == Some(true) {
            return Ok(());
        }
    }
    if io::stdout().is_terminal() {
        vsc_system::print!("{}", terminal::draw(&fitted(terminal::bounds())?));
        output::flush();
        return Ok(());
    }
    save_instead(&picture, request)
}

fn save_instead(picture: &Picture<'_>, request: Request<'_>) -> Result<()> {
    let path = &claim_name().map_err(|error| request.failed(error.into()))?;
    let saving = Request {
        verb: "save",
        path,
        ..request
    };
    encode::save(picture, saving, Ok(Format::Png), encode::Options::default()).inspect_err(
        |_| {
            let _ = std::fs::remove_file(path);
        },
    )?;
    // With standard error closed there is nobody to tell.
    let _ = writeln!(
        io::stderr(),
        "no display, so the image is saved as {}",
        path.display()
    );
    Ok(())
}

/// Creates an empty private file, so that nobody else's file or link in the folder is written to.
fn claim_name() -> io::Result<PathBuf> {
    static COUNT: AtomicU32 = AtomicU32::new(1);
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    loop {
        let (process, count) = (std::process::id(), COUNT.fetch_add(1, Relaxed));
        let path = std::env::temp_dir().join(format!("vsc-show-{process}-{count}.png"));
        match options.write(true).create_new(true).open(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            result => return result.map(|_| path),
        }
    }
}
