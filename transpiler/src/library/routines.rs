//! The functions of the runtime that the compiler itself knows by name. Any other is declared
//! once, in its topic.

use super::{Facts, Takes, runtime};

macro_rules! routines {
    ($($(#[$doc:meta])* $name:ident = $path:literal ($($takes:ident),*) $(.$fact:ident($($arg:expr)?))*;)*) => {
        /// A function of the runtime. In the signatures, `T` is an element type, `[T]` a matrix
        /// of it, `[n]` a matrix of any numbers, `int` is `I32`, and `mut` a loan for writing.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Routine {
            $($(#[$doc])* $name,)*
            /// One that only a topic declares, so that passes know no more than its facts.
            Declared(&'static Facts),
        }

        impl Routine {
            pub const fn facts(self) -> Facts {
                match self {
                    $(Self::$name => runtime($path).takes(&[$(Takes::$takes),*])$(.$fact($($arg)?))*,)*
                    Self::Declared(facts) => *facts,
                }
            }
        }
    };
}

routines! {
    /// `(rows, cols) -> [T]`
    Zeros = "zeros"(Plain, Plain).typed();
    /// `(rows, cols, T) -> [T]`
    Filled = "filled"(Plain, Plain, Plain).typed();
    /// `(rows, cols) -> [T]`
    Eye = "eye"(Plain, Plain).typed();
    /// A matrix, an image or a string, in storage of its own.
    Copy = "copy"(Stored).total();
    /// `([T]) -> [T]`
    Transpose = "transpose"(Stored).total();
    /// `([T], [T]) -> [T]`
    Hcat = "hcat"(Stored, Stored);
    /// `([T], [T]) -> [T]`
    Vcat = "vcat"(Stored, Stored);
    /// `([T], rows, cols) -> [T]`
    Reshape = "reshape"(Stored, Plain, Plain);
    /// `([T], direction: string) -> [T]`
    Flip = "flip"(Stored, Plain);
    /// `([T], [T]) -> bool`
    Equal = "equal"(Stored, Stored).total();
    /// `(a variable, another) -> bool`: whether they are one matrix or image in memory
    Identical = "ptr::eq"(Stored, Stored).total();

    /// `(items...) -> list`
    ListOf = "Vec::from"().total();
    /// `(list, an integer) -> item`, where the list is a variable. It is a place.
    Item = "List::item"();
    /// `(list) -> int`
    Length = "List::length"().total();
    /// `(list of T) -> [T]`, of one row
    Row = "row_of"();
    /// `(mut list, item)`
    Push = "Vec::push"().total();
    /// `(mut list) -> item`
    Pop = "pop"();

    /// `([T], rows, cols) -> [T]`, with its one row or one column repeated to that size
    Broadcast = "broadcast"(Rows, Plain, Plain).deferrable();
    /// `(size: (int, int), along: string, start, end, step) -> [int]`, the indices of a slice.
    /// A bound that is left out is `false`.
    Steps = "steps"(Plain, Plain, Plain, Plain, Plain);
    /// `(size: (int, int), along: string, [bool]) -> [int]`, the indices that are true
    Flagged = "flagged"(Plain, Plain, Stored);
    /// `([T], rows: [int], cols: [int]) -> [T]`
    Pick = "pick"();
    /// `(mut [T], rows: [int], cols: [int], [T])`
    PutPicked = "put_picked"(Plain);
    /// `(vector: [T], [int]) -> [T]`
    Gather = "gather"();
    /// `(vector: mut [T], [int], [T])`
    PutGathered = "put_gathered"(Plain);
    /// `([T], [bool]) -> [T]`, a column
    Masked = "masked"();
    /// `(mut [T], [bool], [T])`
    PutMasked = "put_masked"(Plain);

    /// `(actual: (int, int), expected: (int, int), what: string)`
    ExpectShape = "expect_shape"(Plain, Plain, Plain);
    /// `(actual: (int, int), bound: (int, int))`
    ExpectWithin = "expect_within"(Plain, Plain);
    /// `(ok: bool, message: string)`
    Require = "require"(Plain, Plain);

    /// `([T]) -> T`
    Sum = "sum"(Rows).sums();
    /// `([bool]) -> int`
    CountTrue = "count"(Rows);
    /// `([n]) -> double`
    Mean = "mean"(AnyRows);
    /// `([T]) -> T`
    Least = "min"(Rows);
    /// `([T]) -> T`
    Greatest = "max"(Rows);

    /// `([T], [T]) -> [T]`
    Product = "product"(Stored, Stored);
    /// `([T], exponent: int) -> [T]`, for an exponent that is not negative
    MatrixPower = "matrix_power"(Stored, Plain);
    /// `([double]) -> [double]`
    Inv = "inv"(Stored).feature("linalg");
    /// `([double], [double]) -> [double]`
    Solve = "solve"(Stored, Stored).feature("linalg");

    /// `([T], kernel: [T], border) -> [T]`: from zero, adds weight times value for each weight
    /// that is not zero, in row-major order
    Correlate = "correlate"(Rows, Stored, Plain).deferrable();
    /// `Correlate` with the kernel flipped
    Convolute = "convolute"(Rows, Stored, Plain).deferrable();
    /// `(string) -> border`
    BorderNamed = "Border::named"(Plain);
    /// `([n], sigma: double) -> [double]`
    Gaussian = "gaussian"(AnyRows, Plain).deferrable();
    /// `([n]) -> [double]`
    Sobel = "sobel"(AnyRows).deferrable();
    /// `([T], radius: int) -> [T]`
    Median = "median"(Rows, Plain);
    /// `([n]) -> [int]`
    Histogram = "histogram"(Pixels);
    /// `([n]) -> [double]`
    Equalize = "equalize"(AnyStored);
    /// `([n], degrees: double, expand: bool) -> [double]`
    Rotate = "rotate"(AnyStored, Plain, Plain).deferrable();

    /// `() -> image`, with no pixels
    EmptyImage = "Image::default"().total();
    /// `([double], [double], [double]) -> image`
    ImageFromRgb = "Image::rgb"(Stored, Stored, Stored);
    /// `(names, [double]...) -> image`, with a matrix for each name
    ImageFromChannels = "Image::named"(Plain);
    /// `(image) -> int`
    ChannelCount = "Image::channel_count"(AnyRows).total();
    /// `(image, names) -> image`
    SelectChannels = "select_channels"(AnyStored, Plain);
    /// `(image) -> image`, each channel 1x256
    Histograms = "histograms"(AnyStored);
    /// `(image) -> [double]`
    Grayscale = "grayscale"(AnyRows).deferrable();
    /// `(image, factor: double) -> image`
    Saturation = "saturation"(AnyRows, Plain).deferrable();
    /// `(image) -> image`
    Hsv = "hsv"(AnyStored);
    /// `(image) -> image`
    Lab = "lab"(AnyStored).feature("vision");
    /// `(image) -> image`
    Rgb = "rgb"(AnyStored);
    /// `(image, degrees: double, expand: bool) -> image`
    RotateImage = "rotate_image"(AnyStored, Plain, Plain).deferrable();
    /// `(image, rows, cols) -> image`
    ResizeImage = "resize_image"(AnyRows, Plain, Plain).deferrable();
    /// `(image, direction: string) -> image`
    FlipImage = "flip_image"(Stored, Plain);
    /// `(image, rows: [int], cols: [int]) -> image`
    PickImage = "pick_image"();
    /// `(mut image, rows: [int], cols: [int], image)`
    PutPickedImage = "put_picked_image"(Plain);
    /// `(image, [bool]) -> image`, a column
    MaskedImage = "masked_image"();
    /// `(mut image, [bool], image)`
    PutMaskedImage = "put_masked_image"(Plain);
    /// `(image, image) -> image`
    HcatImage = "hcat_image"();
    /// `(image, image) -> image`
    VcatImage = "vcat_image"();

    /// `(path) -> ([T], [T], [T])`
    Load = "load"(Plain).file().typed();
    /// `(path) -> image`
    LoadImage = "load_image"(Plain).file().typed();
    /// `([n], [n], [n], path, quality: int)`
    Save = "save"(Pixels, Pixels, Pixels, Plain, Plain).file();
    /// `([n], path, quality: int)`
    SaveGrey = "save_grey"(Pixels, Plain, Plain).file();
    /// `(image, path, quality: int)`
    SaveImage = "save_image"(AnyRows, Plain, Plain).file();
    /// `(image, path, format: string)`
    SaveImageAs = "save_image_as"(AnyRows, Plain, Plain).file();
    /// `(image, title: string)`
    Show = "show"(Stored, Plain).file().feature("window");
    /// `(a call of a file routine without a result) -> bool`
    Succeeded = "succeeded"(Plain).effect();
    /// `(a call of a file routine without a result) -> int`
    Status = "status"(Plain).effect();

    /// `(a scalar or matrix, style) -> string`
    Text = "text"(Stored, Plain).total();
    /// `(conversion: string, a number or a string) -> string`
    Formatted = "formatted"(Plain, Plain).total();
    /// `(an integer) -> the same`, if its type can be shifted that far
    ShiftCount = "shift_count"(Plain);
    /// `(string) -> int`
    ParseInt = "parse_int"(Plain);
    /// `(string) -> I64`
    ParseLong = "parse_long"(Plain);
    /// `(string) -> double`
    ParseDouble = "parse_double"(Plain);
    /// `(int) -> char`
    CharFrom = "char_from"(Plain);
    /// `(milliseconds: int)`
    Sleep = "sleep"(Plain).effect();
    /// `()`, and ends the program
    Exit = "exit"().effect();

    /// *Optimiser only.* `([T], row, col) -> T`, for indices that are known to be inside
    Lookup = "lookup"(Stored, Plain, Plain).total();
    /// *Optimiser only.* `([T]) -> [T]`: a `Transpose` that reads its argument where it lies
    Transposed = "transpose"(Stored).total();
    /// *Optimiser only.* `(a place) -> [T]`, as the whole value of a `Let`, whose variable then
    /// shares the place's memory. Neither is written while the variable is needed.
    Borrow = "copy"(Stored).total();
    /// *Optimiser only.* `(mut [T], rows, cols)`, which makes it `Zeros`
    Renew = "renew"(Plain, Plain, Plain);
    /// *Optimiser only.* `((int, int), (int, int))`: the error, if any, of a `Map` of these sizes
    ExpectAlike = "expect_alike"(Plain, Plain);
    /// *Optimiser only.* `((int, int), (int, int))`: the error, if any, of a `Product`
    ExpectFactors = "expect_factors"(Plain, Plain);
    /// *Optimiser only.* `(a map over slices) -> T`: a `Sum` that allocates nothing, and cannot overflow
    SumOf = "sum"(Stored).total();
    /// *Optimiser only.* `(long) -> int`: an exact sum, which overflows as a `Sum` of ints does
    SumAsInt = "sum_as_int"(Plain);
    /// *Optimiser only.* `(double, double, double) -> double`: `a * b + c`, rounded once
    MulAdd = "mul_add"().total();
    /// *Optimiser only.* `(each element row by row, or one for all) -> small`
    SmallOf = "array"().total();
    /// *Optimiser only.* `(small, row, col) -> T`
    SmallAt = "Small::at"();
    /// *Optimiser only.* `(small, row, col, T) -> small`, with that element replaced
    SmallWith = "Small::with"();
    /// *Optimiser only.* `(a small variable) -> [T]`
    SmallView = "small::view"().total();
    /// *Optimiser only.* `(small) -> small`
    SmallTranspose = "small::transpose"().total();
    /// *Optimiser only.* `(small, small) -> small`, of doubles
    SmallProduct = "small::product"().total();
    /// *Optimiser only.* `(image, name: string) -> bool`
    HasChannel = "Image::has_channel"(AnyStored, Plain).total();
    /// *Optimiser only.* `([T], first row, row end, first column, column end) -> bool`
    Covers = "Matrix::covers"(AnyStored, Plain, Plain, Plain, Plain).total();
}

impl Routine {
    /// Whether it makes an image of the matrices among its arguments.
    pub fn joins_planes(self) -> bool {
        matches!(self, Self::ImageFromRgb | Self::ImageFromChannels)
    }

    /// Whether it gives the elements of its first argument that the others select.
    pub fn selects(self) -> bool {
        matches!(
            self,
            Self::Pick | Self::PickImage | Self::Gather | Self::Masked | Self::MaskedImage
        )
    }

    /// How it takes the argument at `index`.
    pub fn takes(self, index: usize) -> Takes {
        self.facts()
            .takes
            .get(index)
            .copied()
            .unwrap_or(Takes::Stored)
    }
}
