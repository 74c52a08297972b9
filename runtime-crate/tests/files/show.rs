//! Showing an image where there is neither a display nor a terminal.

use vsc_runtime::{self as rt, Image, array};

use crate::support::*;

#[test]
fn without_a_display_the_image_is_saved_and_its_path_printed() {
    let folder = Folder::new();
    let image = Image::rgb(array![[1u8, 2]], array![[3, 4]], array![[5, 6]]);
    let setup = format!(
        "unset DISPLAY; export TMPDIR='{}'",
        folder.path("").display()
    );
    let Some(output) = in_child(&setup) else {
        return rt::show(&image, "dots").unwrap();
    };
    let message = String::from_utf8(output.stderr).unwrap();
    let (_, path) = message.trim_end().split_once("saved as ").unwrap();
    assert_eq!(rt::load_image(path).unwrap(), image);
}

#[test]
fn an_empty_image_cannot_be_shown() {
    assert_fails(rt::show(&<Image>::default(), "nothing"), "it is empty");
}
