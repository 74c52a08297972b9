//! The constants of the JPEG standard (ITU-T T.81, figure A.6 and annex K).

/// The row-major place of each coefficient, in the order that a file stores them.
pub(super) const ZIGZAG: [u8; 64] = [
    0, 1, 8, 16, 9, 2, 3, 10, 17, 24, 32, 25, 18, 11, 4, 5, 12, 19, 26, 33, 40, 48, 41, 34, 27, 20,
    13, 6, 7, 14, 21, 28, 35, 42, 49, 56, 57, 50, 43, 36, 29, 22, 15, 23, 30, 37, 44, 51, 58, 59,
    52, 45, 38, 31, 39, 46, 53, 60, 61, 54, 47, 55, 62, 63,
];

/// Row-major quantisation steps at quality 50, for luma and for chroma.
pub(super) const STEPS: [[u8; 64]; 2] = [
    [
        16, 11, 10, 16, 24, 40, 51, 61, 12, 12, 14, 19, 26, 58, 60, 55, 14, 13, 16, 24, 40, 57, 69,
        56, 14, 17, 22, 29, 51, 87, 80, 62, 18, 22, 37, 56, 68, 109, 103, 77, 24, 35, 55, 64, 81,
        104, 113, 92, 49, 64, 78, 87, 103, 121, 120, 101, 72, 92, 95, 98, 112, 100, 103, 99,
    ],
    [
        17, 18, 24, 47, 99, 99, 99, 99, 18, 21, 26, 66, 99, 99, 99, 99, 24, 26, 56, 99, 99, 99, 99,
        99, 47, 66, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99,
        99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99,
    ],
];

/// The AC symbol that ends a block.
pub(super) const END_OF_BLOCK: u8 = 0x00;
/// The AC symbol that stands for sixteen zeros.
pub(super) const SIXTEEN_ZEROS: u8 = 0xf0;

/// The second byte of the markers that we read or write.
pub(super) mod marker {
    pub const BASELINE: u8 = 0xc0;
    pub const EXTENDED: u8 = 0xc1;
    pub const PROGRESSIVE: u8 = 0xc2;
    pub const HUFFMAN: u8 = 0xc4;
    pub const FIRST_RESTART: u8 = 0xd0;
    pub const LAST_RESTART: u8 = 0xd7;
    pub const START: u8 = 0xd8;
    pub const END: u8 = 0xd9;
    pub const SCAN: u8 = 0xda;
    pub const STEPS: u8 = 0xdb;
    pub const RESTART_INTERVAL: u8 = 0xdd;
    pub const JFIF: u8 = 0xe0;
    pub const EXIF: u8 = 0xe1;
    pub const PROFILE: u8 = 0xe2;
    pub const ADOBE: u8 = 0xee;
}

/// What each segment of a colour profile starts with.
pub(super) const PROFILE_TAG: &[u8] = b"ICC_PROFILE\0";

/// A Huffman code as a file describes it.
#[derive(Clone, Default)]
pub(super) struct CodeSpec {
    /// How many codes there are of each length from 1 to 16.
    pub counts: [u8; 16],
    /// The symbols, shortest code first.
    pub symbols: Vec<u8>,
}

impl CodeSpec {
    /// The standard's code for DC differences: 0 is luma and 1 is chroma.
    pub fn standard_dc(kind: usize) -> Self {
        let counts = [
            [0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0],
            [0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0],
        ][kind];
        let symbols = (0..12).collect();
        Self { counts, symbols }
    }

    /// The standard's code for AC coefficients: 0 is luma and 1 is chroma.
    pub fn standard_ac(kind: usize) -> Self {
        let counts = [
            [0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125],
            [0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119],
        ][kind];
        let short: &[u8] = [
            &[
                0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13, 0x51,
                0x61, 0x07, 0x22, 0x71, 0x14, 0x32, 0x81, 0x91, 0xa1, 0x08, 0x23, 0x42, 0xb1, 0xc1,
                0x15, 0x52, 0xd1, 0xf0, 0x24, 0x33, 0x62, 0x72, 0x82,
            ][..],
            &[
                0x00, 0x01, 0x02, 0x03, 0x11, 0x04, 0x05, 0x21, 0x31, 0x06, 0x12, 0x41, 0x51, 0x07,
                0x61, 0x71, 0x13, 0x22, 0x32, 0x81, 0x08, 0x14, 0x42, 0x91, 0xa1, 0xb1, 0xc1, 0x09,
                0x23, 0x33, 0x52, 0xf0, 0x15, 0x62, 0x72, 0xd1, 0x0a, 0x16, 0x24, 0x34, 0xe1, 0x25,
                0xf1,
            ],
        ][kind];
        // Every other pair of a run and a size has a 16-bit code, in ascending order.
        let long = (0..=u8::MAX).filter(|s| (1..=10).contains(&(s & 15)) && !short.contains(s));
        let symbols = short.iter().copied().chain(long).collect();
        Self { counts, symbols }
    }

    /// Each symbol with its code and the code's length, shortest first.
    pub fn codes(&self) -> Vec<(u8, u32, u32)> {
        let mut symbols = self.symbols.iter();
        let mut codes = Vec::with_capacity(self.symbols.len());
        let mut code = 0;
        for (length, &count) in (1..).zip(&self.counts) {
            for &symbol in symbols.by_ref().take(count.into()) {
                codes.push((symbol, code, length));
                code += 1;
            }
            code <<= 1;
        }
        codes
    }
}
