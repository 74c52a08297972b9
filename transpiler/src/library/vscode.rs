//! VSCOde's library.

use super::signature::params;
use super::{Compound as C, Gives, Group, Lowering as L, Preset, Routine as R, Signature, Sizing};
use crate::ir::Math;

pub const JPEG_QUALITY: i32 = 95;
pub(super) const QUALITY: Preset = Preset::Int(JPEG_QUALITY);
pub(super) const FULL: Preset = Preset::Double(255.0);
pub(super) const NONE: Preset = Preset::Double(0.0);
const CLAMP: Preset = Preset::Str("clamp");
const DIRECTIONS: &[&str] = &["horizontal", "vertical"];
const MAX: i32 = i32::MAX;
const ALIKE: Gives = Gives::Alike(Sizing::Same);
const DOUBLES: Gives = Gives::Doubles(Sizing::Same);
const SHARED: Gives = Gives::Alike(Sizing::Shared);

const fn of_doubles(name: &'static str, function: Math, doc: &'static str) -> Signature {
    Signature::new(name, params![v: Numeric], DOUBLES, L::Math(function), doc).updates()
}

pub(super) const PRINT: Signature = Signature::new(
    "print",
    params![value: Any],
    Gives::Nothing,
    L::Compound(C::Print { newline: true }),
    "Writes the value and ends the line.",
);
pub(super) const DIM: Signature = Signature::new(
    "dim",
    params![x: Sized],
    Gives::Parts("(rows, cols)"),
    L::Compound(C::Dim),
    "The numbers of rows and columns.",
);
pub(super) const ZEROS: Signature = Signature::new(
    "zeros",
    params![rows: Bounded(0, MAX), cols: Bounded(0, MAX)],
    Gives::Doubles(Sizing::Given),
    L::Routine(R::Zeros),
    "All zeros.",
);
pub(super) const EYE: Signature = Signature::new(
    "eye",
    ZEROS.params,
    ZEROS.gives,
    L::Routine(R::Eye),
    "Ones on the diagonal and zeros elsewhere.",
);
pub(super) const SIN: Signature = of_doubles("sin", Math::Sin, "The sine of radians.");
pub(super) const COS: Signature = of_doubles("cos", Math::Cos, "The cosine of radians.");
pub(super) const LOG: Signature = of_doubles("log", Math::Log, "The natural logarithm.");
pub(super) const FLOOR: Signature = of_doubles("floor", Math::Floor, "Rounds down.");
pub(super) const CEIL: Signature = of_doubles("ceil", Math::Ceil, "Rounds up.");
pub(super) const ROUND: Signature = of_doubles(
    "round",
    Math::Round,
    "Rounds to the nearest whole number, halves away from zero.",
);
pub(super) const ABS: Signature = Signature::new(
    "abs",
    params![v: Numeric],
    ALIKE,
    L::Math(Math::Abs),
    "The absolute value.",
)
.updates();
pub(super) const INV: Signature = Signature::new(
    "inv",
    params![a: Square],
    DOUBLES,
    L::Routine(R::Inv),
    "The inverse. A matrix that is singular to working precision is an error.",
)
.updates();
pub(super) const DET: Signature = Signature::new(
    "det",
    params![a: Square],
    Gives::Double,
    L::Routine(R::Det),
    "The determinant.",
);
pub(super) const RANK: Signature = Signature::new(
    "rank",
    params![a: Doubles],
    Gives::Int,
    L::Routine(R::Rank),
    "The number of independent rows, to working precision.",
);
pub(super) const LOAD: Signature = Signature::new(
    "load",
    params![path: Str],
    Gives::Parts("(red, green, blue)"),
    L::Compound(C::Load),
    "An image file as three matrices of whole numbers from 0 to 255, of the type that receives them.",
);
pub(super) const LOAD_IMAGE: Signature = Signature::new(
    "loadImage",
    params![path: Str],
    Gives::Image,
    L::Routine(R::LoadImage),
    "An image file, with its alpha and colour profile.",
);
pub(super) const SAVE_RGB: Signature = Signature::new(
    "save",
    params![r: Plane, g: Plane, b: Plane, path: Str, quality: Bounded(1, 100) = QUALITY],
    Gives::Outcome,
    L::Routine(R::Save),
    "Writes three channels in the format that the extension names. The quality is JPEG's.",
);
pub(super) const SAVE_IMAGE: Signature = Signature::new(
    "save",
    params![img: Image, path: Str, quality: Bounded(1, 100) = QUALITY],
    Gives::Outcome,
    L::Routine(R::SaveImage),
    "Writes an image.",
);
pub(super) const SAVE_GREY: Signature = Signature::new(
    "save",
    params![m: Plane, path: Str, quality: Bounded(1, 100) = QUALITY],
    Gives::Outcome,
    L::Routine(R::SaveGrey),
    "Writes a matrix as a grey image.",
);
pub(super) const DRAW_RECT: Signature = Signature::new("drawRect", params![img: Image, x: Int, y: Int, w: Int, h: Int, r: Double = FULL, g: Double = NONE, b: Double = NONE], Gives::Image, L::Draw(R::DrawRect), "Outlines a rectangle whose top left corner is at column `x`, row `y`.").updates();
pub(super) const DRAW_TEXT: Signature = Signature::new("drawText", params![img: Image, text: Str, x: Int, y: Int, r: Double = FULL, g: Double = NONE, b: Double = NONE], Gives::Image, L::Draw(R::DrawText), "Writes text whose top left corner is at column `x`, row `y`.").updates();
pub(super) const PIXELIZE: Signature = Signature::new(
    "pixelize",
    params![img: Image, x: Int, y: Int, w: Int, h: Int],
    Gives::Image,
    L::Draw(R::Pixelize),
    "Replaces a rectangle with coarse blocks.",
)
.updates();
pub(super) const RECOGNIZE: Signature = Signature::new(
    "recognize",
    params![folder: Str, img: Image],
    Gives::Parts("(label, x, y, w, h)"),
    L::Compound(C::Recognize),
    "Names the largest face, given a folder with one subfolder of photos per person. The label is empty if there is no face.",
);

#[rustfmt::skip]
pub(super) const GROUPS: &[Group] = &[
    Group { title: "Output", signatures: &[
        PRINT,
    ] },
    Group { title: "Making and measuring", signatures: &[
        ZEROS,
        Signature::new("ones", ZEROS.params, ZEROS.gives, L::Compound(C::Ones), "All ones."),
        EYE,
        Signature::new("hcat", params![a: Matrix, b: Matrix], Gives::Alike(Sizing::Beside), L::Routine(R::Hcat), "`a` with `b` to its right.").updates(),
        Signature::new("vcat", params![a: Matrix, b: Matrix], Gives::Alike(Sizing::Below), L::Routine(R::Vcat), "`a` with `b` below it.").updates(),
        Signature::new("reshape", params![m: Matrix, rows: Bounded(0, MAX), cols: Bounded(0, MAX)], Gives::Alike(Sizing::Reshaped), L::Routine(R::Reshape), "The same elements, read row by row, in another shape.").updates(),
        Signature::new("transpose", params![m: Matrix], Gives::Alike(Sizing::Transposed), L::Routine(R::Transpose), "Rows as columns.").updates(),
        DIM,
        Signature::new("rows", params![x: Sized], Gives::Int, L::Compound(C::Rows), "The number of rows."),
        Signature::new("cols", params![x: Sized], Gives::Int, L::Compound(C::Cols), "The number of columns."),
    ] },
    Group { title: "Per element", signatures: &[
        SIN,
        COS,
        of_doubles("tan", Math::Tan, "The tangent of radians."),
        Signature::new("atan2", params![y: Numeric, x: Numeric], Gives::Doubles(Sizing::Shared), L::Math(Math::Atan2), "The angle of the point (x, y), in radians.").updates(),
        of_doubles("exp", Math::Exp, "e to this power."),
        LOG,
        of_doubles("sqrt", Math::Sqrt, "The square root."),
        Signature::new("pow", params![base: Numeric, exponent: Numeric], SHARED, L::Math(Math::Pow), "A power. With ints, a negative exponent is an error.").updates(),
        ABS,
        FLOOR,
        CEIL,
        ROUND,
        Signature::new("min", params![a: Numeric, b: Numeric], SHARED, L::Math(Math::Min), "The lesser, or NaN if either is.").updates(),
        Signature::new("max", params![a: Numeric, b: Numeric], SHARED, L::Math(Math::Max), "The greater, or NaN if either is.").updates(),
        Signature::new("clamp", params![v: Numeric, lo: Numeric, hi: Numeric], SHARED, L::Compound(C::Clamp), "`min(max(v, lo), hi)`.").updates(),
        Signature::new("where", params![mask: Mask, a: Numeric, b: Numeric], SHARED, L::Compound(C::Where), "`a` where the mask is true, and `b` elsewhere."),
        Signature::new("replace", params![x: Grid, a: Element, b: Element], ALIKE, L::Compound(C::Replace), "Every element that equals `a` becomes `b`.").updates(),
        Signature::new("replace", params![m: Matrix, a: Element, b: Element], ALIKE, L::Compound(C::Replace), "The same for chars, bools and strings.").updates(),
    ] },
    Group { title: "Reducing", signatures: &[
        Signature::new("sum", params![m: Numbers], Gives::Element, L::Routine(R::Sum), "The sum of all elements."),
        Signature::new("sum", params![mask: Bools], Gives::Int, L::Routine(R::CountTrue), "How many elements are true."),
        Signature::new("mean", params![m: Numbers], Gives::Double, L::Routine(R::Mean), "The average of all elements."),
        Signature::new("min", params![m: Numbers], Gives::Element, L::Routine(R::Least), "The least element. An empty matrix is an error."),
        Signature::new("max", params![m: Numbers], Gives::Element, L::Routine(R::Greatest), "The greatest element. An empty matrix is an error."),
        Signature::new("equal", params![a: Matrix, b: Matrix], Gives::Bool, L::Routine(R::Equal), "Whether shapes and elements are the same."),
    ] },
    Group { title: "Linear algebra", signatures: &[
        Signature::new("multiply", params![a: Grid, b: Numeric], ALIKE, L::Compound(C::Multiply), "`a * b`: the matrix product, or scaling if `b` is a number.").updates(),
        INV,
        DET,
        RANK,
        Signature::new("solve", params![a: Doubles, b: Doubles], Gives::Doubles(Sizing::Solution), L::Routine(R::Solve), "The `x` of `a * x = b`, by least squares if `a` is tall. A singular `a` is an error."),
    ] },
    Group { title: "Files", signatures: &[
        LOAD,
        LOAD_IMAGE,
        Signature::new("image", params![r: Doubles, g: Doubles, b: Doubles], Gives::Image, L::Routine(R::ImageFromRgb), "An image of three channels with one shape."),
        SAVE_RGB,
        SAVE_IMAGE,
        SAVE_GREY,
        Signature::new("show", params![x: Grid, _: Str = Preset::Str("VSCOde")], Gives::Nothing, L::Compound(C::Show), "Shows it in a window, or else in the terminal, or else as a PNG file whose path goes to stderr."),
    ] },
    Group { title: "Colour", signatures: &[
        Signature::new("grayscale", params![img: Image], DOUBLES, L::Routine(R::Grayscale), "The grey of each pixel, by Rec. 601."),
        Signature::new("brightness", params![x: Grid, add: Amount], ALIKE, L::Compound(C::Brightness), "`x + add`.").updates_rounded(),
        Signature::new("contrast", params![x: Grid, factor: Double], DOUBLES, L::Compound(C::Contrast), "`(x - 127.5) * factor + 127.5`.").updates_rounded(),
        Signature::new("saturation", params![img: Image, factor: Double], Gives::Image, L::Routine(R::Saturation), "Moves each pixel away from its grey: 0 gives the grey, and 1 changes nothing.").updates(),
        Signature::new("hsv", params![img: Image], Gives::Image, L::Routine(R::Hsv), "As the channels `hue`, `saturation` and `value`, each from 0 to 255.").updates(),
        Signature::new("rgb", params![img: Image], Gives::Image, L::Routine(R::Rgb), "As the channels `red`, `green` and `blue`.").updates(),
        Signature::new("histogram", params![m: Numbers], Gives::Ints(Sizing::Fixed(Some(1), Some(256))), L::Routine(R::Histogram), "1x256 counts of the values as they would be saved."),
        Signature::new("equalize", params![x: Grid], DOUBLES, L::Routine(R::Equalize), "Spreads the values evenly from 0 to 255.").updates_rounded(),
    ] },
    Group { title: "Filters", signatures: &[
        Signature::new("convolute", params![x: Grid, kernel: Numbers, border: Border = CLAMP], ALIKE, L::Routine(R::Convolute), "Convolution: the kernel is flipped, then anchored at (rows / 2, cols / 2).").updates(),
        Signature::new("correlate", params![x: Grid, kernel: Numbers, border: Border = CLAMP], ALIKE, L::Routine(R::Correlate), "The same without the flip.").updates(),
        Signature::new("gaussian", params![x: Grid, sigma: Spread], DOUBLES, L::Routine(R::Gaussian), "A Gaussian blur.").updates_rounded(),
        Signature::new("median", params![x: Grid, radius: Bounded(0, MAX)], ALIKE, L::Routine(R::Median), "The median of the square that reaches `radius` elements each way.").updates(),
        Signature::new("sobel", params![x: Grid], DOUBLES, L::Routine(R::Sobel), "The magnitude of the gradient.").updates_rounded(),
    ] },
    Group { title: "Geometry", signatures: &[
        Signature::new("rotate", params![m: Numbers, degrees: Double, mode: Flag("expand") = Preset::Off], Gives::Alike(Sizing::Expandable), L::Rounded(R::Rotate), "Turns counter-clockwise about the centre: bilinear, with zeros outside, and rounded for ints. With `\"expand\"` the result grows to hold it all.").updates(),
        Signature::new("rotate", params![img: Image, degrees: Double, mode: Flag("expand") = Preset::Off], Gives::Image, L::Routine(R::RotateImage), "The same for an image and its alpha.").updates(),
        Signature::new("resize", params![m: Numbers, rows: Bounded(1, MAX), cols: Bounded(1, MAX)], Gives::Doubles(Sizing::Given), L::Routine(R::Resize), "Scales with anti-aliasing.").updates_rounded(),
        Signature::new("resize", params![img: Image, rows: Bounded(1, MAX), cols: Bounded(1, MAX)], Gives::Image, L::Routine(R::ResizeImage), "The same for an image and its alpha.").updates(),
        Signature::new("flip", params![m: Matrix, direction: Word(DIRECTIONS)], ALIKE, L::Routine(R::Flip), "Mirrors: `\"horizontal\"` exchanges left and right.").updates(),
        Signature::new("flip", params![img: Image, direction: Word(DIRECTIONS)], Gives::Image, L::Routine(R::FlipImage), "The same for an image and its alpha.").updates(),
    ] },
    Group { title: "Drawing", signatures: &[
        DRAW_RECT,
        DRAW_TEXT,
        PIXELIZE,
    ] },
    Group { title: "Faces", signatures: &[
        Signature::new("detectFaces", params![img: Image], Gives::Ints(Sizing::Fixed(None, Some(4))), L::Routine(R::DetectFaces), "A row of x, y, w, h for each face, largest first."),
        RECOGNIZE,
    ] },
];
