//! The topic "Files".

use super::prelude::*;

pub const JPEG_QUALITY: i32 = 95;
pub const QUALITY: Preset = Preset::Int(JPEG_QUALITY);
const OPTIONS: &[&str] = &["4:4:4", "exif", "4:4:4 exif", "exif 4:4:4"];
const DEPTHS: &[&str] = &["u8", "u16", "f32"];

#[rustfmt::skip]
pub const LOAD: Signature = Signature::new("load", params![path: Str], Gives::Described("(red, green, blue)"), Lowering::Compound(Compound::Load), "An image file as three matrices of whole numbers from 0 to 255, of the type that receives them.");
#[rustfmt::skip]
pub const LOAD_IMAGE: Signature = Signature::new("loadImage", params![path: Str], Gives::Image, Lowering::Routine(Routine::LoadImage), "An image file, with its alpha and colour profile.");
#[rustfmt::skip]
pub const SAVE_RGB: Signature = Signature::new("save", params![r: Shades, g: Shades, b: Shades, path: Str, quality: Bounded(1, 100) = QUALITY], Gives::Outcome, Lowering::Routine(Routine::Save), "Writes three channels in the format that the extension names. The quality is JPEG's.").of_one_shape();
#[rustfmt::skip]
pub const SAVE_IMAGE: Signature = Signature::new("save", params![img: Image, path: Str, quality: Bounded(1, 100) = QUALITY], Gives::Outcome, Lowering::Routine(Routine::SaveImage), "Writes an image.");
#[rustfmt::skip]
pub const SAVE_GREY: Signature = Signature::new("save", params![m: Shades, path: Str, quality: Bounded(1, 100) = QUALITY], Gives::Outcome, Lowering::Routine(Routine::SaveGrey), "Writes a matrix as a grey image.");

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Files",
    about: "Loading, saving and showing images.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        LOAD,
        LOAD_IMAGE,
        Signature::kernel("loadThumbnail", params![path: Str, side: Bounded(1, i32::MAX)], Gives::Image, &runtime("load_thumbnail").file(), "An image file, shrunk if need be to fit a square. A large JPEG is reduced as it is decoded, which is faster than `resize`."),
        Signature::kernel("loadSamples", params![path: Str, page: Int = Preset::Int(0)], Gives::List(&Gives::Doubles(Sizing::Of(Size::Unknown, Size::Unknown))), &runtime("load_samples").file(), "The file's own channels and values, unscaled and at full depth. Pages count from 0."),
        Signature::kernel("pageCount", params![path: Str], Gives::Int, &runtime("page_count").file(), "The pages of a TIFF file, or the frames of an animation."),
        Signature::new("image", params![r: Doubles, g: Doubles, b: Doubles], Gives::Image, Lowering::Routine(Routine::ImageFromRgb), "An image of three channels with one shape.").of_one_shape(),
        SAVE_RGB,
        SAVE_IMAGE,
        SAVE_GREY,
        Signature::kernel("save", params![img: Image, path: Str, quality: Bounded(1, 100), options: Word(OPTIONS)], Gives::Outcome, &runtime("save_image_with").takes(&[Takes::AnyRows]).file(), "Writes an image with JPEG colour for every pixel, with the EXIF data of its file, or with both."),
        Signature::kernel("save", params![r: Plane, g: Plane, b: Plane, path: Str, quality: Bounded(1, 100), options: Word(&["4:4:4"])], Gives::Outcome, &runtime("save_with").takes(&[Takes::Pixels; 3]).file(), "Writes three channels, with JPEG colour for every pixel.").of_one_shape(),
        Signature::kernel("saveSamples", params![channels: List(&crate::library::Kind::Doubles), path: Str, depth: Word(DEPTHS)], Gives::Outcome, &runtime("save_samples").file(), "Writes unscaled values as TIFF, PNG or PNM. Integers are rounded and clamped. Only TIFF holds `\"f32\"`."),
        Signature::kernel("saveSamples", params![m: Doubles, path: Str, depth: Word(DEPTHS)], Gives::Outcome, &runtime("save_grey_samples").file(), "The same, for one channel."),
        Signature::new("show", params![m: Shades, _: Str = Preset::Str("VSCOde")], Gives::Nothing, Lowering::Compound(Compound::Show), "Shows it in a window, or else in the terminal, or else as a PNG file whose path goes to stderr."),
        Signature::new("show", params![img: Image, _: Str = Preset::Str("VSCOde")], Gives::Nothing, Lowering::Compound(Compound::Show), "The same for an image."),
    ],
};
