//! The file formats: told from the content when loading, and from the extension when saving.

use std::path::Path;

use super::fault::Fault;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Jpeg,
    Png,
    Bmp,
    Tiff,
    WebP,
    Gif,
    /// PGM for one channel and PPM for three.
    Pnm,
    Ppm,
    Pgm,
    Pbm,
}

const EXTENSIONS: [(&str, Format); 14] = [
    ("jpg", Format::Jpeg),
    ("jpeg", Format::Jpeg),
    ("jpe", Format::Jpeg),
    ("jfif", Format::Jpeg),
    ("png", Format::Png),
    ("bmp", Format::Bmp),
    ("tif", Format::Tiff),
    ("tiff", Format::Tiff),
    ("webp", Format::WebP),
    ("gif", Format::Gif),
    ("pnm", Format::Pnm),
    ("ppm", Format::Ppm),
    ("pgm", Format::Pgm),
    ("pbm", Format::Pbm),
];

/// Formats that we lack, each with some bytes and their place in the file.
const FOREIGN: [(&str, usize, &[u8]); 16] = [
    ("camera raw", 0, b"IIRO"),
    ("camera raw", 0, b"IIRS"),
    ("camera raw", 0, b"MMOR"),
    ("camera raw", 0, b"IIU\0"),
    ("camera raw", 0, b"FUJIFILMCCD-RAW"),
    ("camera raw", 4, b"ftypcrx "),
    ("camera raw", 6, b"HEAPCCDR"),
    ("camera raw", 8, b"CR\x02\0"),
    ("JPEG XL", 0, b"\xff\x0a"),
    ("JPEG XL", 4, b"JXL \r\n"),
    ("JPEG 2000", 4, b"jP  \r\n"),
    ("OpenEXR", 0, b"\x76\x2f\x31\x01"),
    ("Photoshop (PSD)", 0, b"8BPS"),
    ("QOI", 0, b"qoif"),
    ("PDF", 0, b"%PDF"),
    ("SVG", 0, b"<svg"),
];

/// How much of a file [`Format::of_content`] looks at.
pub const SIGNATURE_LEN: usize = 64;

impl Format {
    /// The format of a file that starts with `start`.
    pub fn of_content(start: &[u8]) -> Result<Self, Fault> {
        let has = |at: usize, bytes: &[u8]| start.get(at..).is_some_and(|s| s.starts_with(bytes));
        Ok(match start {
            [] => return Err(Fault::Other("the file is empty".into())),
            [0xff, 0xd8, ..] => Self::Jpeg,
            [0x89, b'P', b'N', b'G', ..] => Self::Png,
            [b'B', b'M', ..] => Self::Bmp,
            [b'G', b'I', b'F', b'8', ..] => Self::Gif,
            [b'P', b'1'..=b'7', ..] => Self::Pnm,
            _ if has(0, b"RIFF") && has(8, b"WEBP") => Self::WebP,
            _ => {
                let foreign = FOREIGN.iter().find(|(_, at, bytes)| has(*at, bytes));
                let brand = |name: &[u8]| has(4, b"ftyp") && (8..start.len()).any(|i| has(i, name));
                let name = match (foreign, start) {
                    (Some(foreign), _) => foreign.0,
                    (_, [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..]) => {
                        return Ok(Self::Tiff);
                    }
                    _ if brand(b"avif") || brand(b"avis") => "AVIF",
                    _ if brand(b"hei") || brand(b"hev") || brand(b"mif1") => "HEIC (HEIF)",
                    _ => {
                        let known = "JPEG, PNG, BMP, PNM, TIFF, WebP or GIF";
                        return Err(Fault::Other(format!("it is not a {known} image")));
                    }
                };
                return Err(Fault::Unsupported(format!("the {name} format")));
            }
        })
    }

    /// The format for an extension such as `jpg`, in either case.
    pub fn named(name: &str) -> Result<Self, Fault> {
        let bare = name.strip_prefix('.').unwrap_or(name);
        let known = EXTENSIONS
            .iter()
            .find(|known| known.0.eq_ignore_ascii_case(bare));
        known
            .map(|known| known.1)
            .ok_or_else(|| unknown(&format!("unknown format \"{name}\"")))
    }

    /// The format that the extension of `path` asks for.
    pub fn of_path(path: &Path) -> Result<Self, Fault> {
        let extension = path
            .extension()
            .ok_or_else(|| unknown("the name has no extension"))?;
        let extension = extension.to_string_lossy();
        Self::named(&extension).map_err(|_| unknown(&format!("unknown extension \".{extension}\"")))
    }

    pub fn holds_alpha(self) -> bool {
        matches!(
            self,
            Self::Png | Self::Bmp | Self::Tiff | Self::WebP | Self::Gif
        )
    }

    /// Checks that the format can hold an image of this size.
    pub fn check_size(self, (rows, cols): (usize, usize), channels: usize) -> Result<(), Fault> {
        const ANY: usize = i32::MAX as usize;
        // JPEG could hold 65535, but libjpeg, and so nearly every program, stops at 65500.
        let (name, most) = match self {
            Self::Jpeg => ("JPEG", 65_500),
            Self::Gif => ("GIF", 65_535),
            Self::WebP => ("WebP", 16_383),
            Self::Bmp => ("BMP", ANY),
            Self::Tiff => ("TIFF", ANY),
            Self::Png => ("PNG", ANY),
            Self::Pnm | Self::Ppm | Self::Pgm | Self::Pbm => ("PNM", ANY),
        };
        let bytes = rows.saturating_mul(cols).saturating_mul(channels) as u64;
        let cause = if bytes == 0 {
            "it is empty".to_owned()
        } else if rows.max(cols) > most {
            format!("{name} has a limit of {most} rows and columns")
        } else if self == Self::Bmp && bytes > 4_000_000_000 {
            format!("{name} has a limit of 4 GB")
        } else {
            return Ok(());
        };
        Err(Fault::Other(format!(
            "the image is {rows}x{cols}, and {cause}"
        )))
    }
}

fn unknown(problem: &str) -> Fault {
    let known = EXTENSIONS.map(|known| known.0).join(", ");
    Fault::Other(format!("{problem}; use one of {known}"))
}
