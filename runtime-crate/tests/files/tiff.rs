//! The kinds of TIFF that scanners and microscopes write.

use libjpeg_turbo_rs::{PixelFormat, decompress_to};
use vsc_runtime::{self as rt, Array2, array};

use crate::formats::tiff_of;
use crate::support::*;

const FILL_ORDER_2: (u16, u32) = (266, 2);

fn own_values(file: &[u8]) -> Vec<Array2<f64>> {
    rt::load_samples(Folder::new().write("a.tif", file), 0).unwrap()
}

/// Bytes from a text of bits. Spaces are ignored.
fn bits(text: &str) -> Vec<u8> {
    let digits: Vec<u8> = text.bytes().filter(|&byte| byte != b' ').collect();
    let byte = |eight: &[u8]| {
        eight
            .iter()
            .zip(0..)
            .map(|(digit, at)| (digit & 1) << (7 - at))
            .sum()
    };
    digits.chunks(8).map(byte).collect()
}

/// The rows white, black, white and white, white, black, in each coding.
fn faxes(fill_order: u32) -> [Vec<u8>; 5] {
    let (marker, first, second) = ("000000000001", "000111 010 000111", "0111 010");
    let codings = [
        (1, 0, "01000000 001".to_owned()),
        (2, 0, format!("{first} 0 {second}")),
        (3, 0, format!("{marker} {first} 000 {marker} {second}")),
        (3, 1, format!("{marker} 1 {first} {marker} 0 011 011")),
        (4, 0, "001 000111 010 1  011 011".to_owned()),
    ];
    codings.map(|(compression, options, text)| {
        let order = |byte: u8| {
            if fill_order == 2 {
                byte.reverse_bits()
            } else {
                byte
            }
        };
        let data: Vec<u8> = bits(&text).into_iter().map(order).collect();
        tiff_of(
            &data,
            &[
                (258, 1),
                (259, compression),
                (262, 0),
                (266, fill_order),
                (292, options),
            ],
        )
    })
}

/// The greys 1 to 6 in each compression.
fn compressed() -> [Vec<u8>; 5] {
    let codes = [256, 1, 2, 3, 4, 5, 6, 257];
    let lzw = bits(&codes.map(|code| format!("{code:09b}")).concat());
    let old_lzw = codes
        .iter()
        .rfold(0u128, |all, &code| all << 9 | code)
        .to_le_bytes();
    let reversed: Vec<u8> = lzw.iter().map(|byte| byte.reverse_bits()).collect();
    [
        tiff_of(&lzw, &[(259, 5)]),
        tiff_of(&old_lzw, &[(259, 5)]),
        tiff_of(&reversed, &[(259, 5), FILL_ORDER_2]),
        tiff_of(
            &[0xfe, 1, 0x80, 0, 4, 0xff, 1],
            &[(259, 32_773), (317, 2), (279, 0)],
        ),
        tiff_of(
            b"\x28\xb5\x2f\xfd\x20\x06\x31\0\0\x01\x02\x03\x04\x05\x06",
            &[(259, 50_000)],
        ),
    ]
}

fn tiled() -> Vec<u8> {
    let tile: Vec<u8> = (0..=255).collect();
    tiff_of(&tile, &[(322, 16), (323, 16), (324, 8), (325, 256)])
}

fn subsampled() -> Vec<u8> {
    tiff_of(
        &[10, 20, 40, 50, 128, 128, 30, 0, 60, 0, 128, 178],
        &[(262, 6), (277, 3)],
    )
}

fn with_jpeg(compression: u32) -> (Vec<u8>, Vec<u8>) {
    let jpeg = crate::jpeg::encoder(&photo(3, 2), (3, 2), PixelFormat::Rgb)
        .encode()
        .unwrap();
    (
        tiff_of(&jpeg, &[(259, compression), (262, 6), (277, 3)]),
        jpeg,
    )
}

/// Files for other tests to damage.
pub fn samples() -> Vec<Vec<u8>> {
    let floats = tiff_of(
        &[11, 60, 0, 0, 196, 0, 0, 1, 2, 3, 4, 5, 6],
        &[(258, 16), (259, 32_773), (317, 3), (339, 3)],
    );
    [
        &faxes(1)[..],
        &compressed(),
        &[tiled(), subsampled(), with_jpeg(7).0, floats],
    ]
    .concat()
}

#[test]
fn every_fax_coding_loads_in_either_bit_order() {
    for file in [faxes(1), faxes(2)].concat() {
        assert_eq!(load(&file)[0], array![[255, 0, 255], [255, 255, 0]]);
    }
}

#[test]
fn a_fax_may_have_more_than_65535_rows() {
    let mut file = tiff_of(
        &[0xff; 9000],
        &[(257, 72_000), (258, 1), (259, 4), (262, 0)],
    );
    // The height's type becomes LONG.
    file[8 + 9000 + 2 + 12 + 2] = 4;
    assert!(load(&file)[0] == Array2::from_elem((72_000, 3), 255));
}

#[test]
fn every_compression_and_layout_loads() {
    for file in compressed() {
        assert_eq!(load(&file)[0], array![[1, 2, 3], [4, 5, 6]]);
    }
    assert_eq!(load(&tiled())[0], array![[0, 1, 2], [16, 17, 18]]);
    // Red is luma and 1.402 of Cr.
    assert_eq!(load(&subsampled())[0], array![[10, 20, 100], [40, 50, 130]]);
    for (file, jpeg) in [6, 7].map(with_jpeg) {
        assert_eq!(
            load(&file),
            planes(
                decompress_to(&jpeg, PixelFormat::Rgb).unwrap().as_bytes(),
                3
            )
        );
    }
}

#[test]
fn samples_of_every_depth_keep_their_values() {
    let cases: [(&[u8], u32, u32, [f64; 2]); 8] = [
        (&[0xff, 0xf0, 0x01], 12, 1, [4095.0, 1.0]),
        (&[0xff, 0xf0, 0x01], 12, 2, [-1.0, 1.0]),
        (&[0x80, 0x7f], 8, 2, [-128.0, 127.0]),
        (&[1, 0, 2, 0, 0, 0], 24, 1, [131_073.0, 0.0]),
        (
            &[255, 255, 255, 255, 1, 0, 0, 0],
            32,
            1,
            [4_294_967_295.0, 1.0],
        ),
        (&[0, 0xc1, 1, 0], 16, 3, [-2.5, 1.0 / 16_777_216.0]),
        (&[0, 0x80, 0x3f, 0, 0, 0xc0], 24, 3, [1.5, -2.0]),
        (
            &[0.1f64.to_le_bytes(), 1e300f64.to_le_bytes()].concat(),
            64,
            3,
            [0.1, 1e300],
        ),
    ];
    for (data, bits, format, values) in cases {
        let file = tiff_of(data, &[(256, 2), (257, 1), (258, bits), (339, format)]);
        assert_eq!(own_values(&file), [Array2::from(vec![values])]);
    }
}

#[test]
fn colour_models_and_extra_channels_are_told_apart() {
    let pixel = |data: &[u8], tags: &[(u16, u32)]| {
        let file = tiff_of(
            data,
            &[&[(256, 1), (257, 1), (277, data.len() as u32)], tags].concat(),
        );
        rt::load_image::<u8>(Folder::new().write("a.tif", file))
            .unwrap()
            .to_buffer()
            .into_bytes()
    };
    assert_eq!(pixel(&[7, 9], &[(338, 0)]), [7; 3]);
    assert_eq!(
        pixel(&[0, 255, 51, 55, 9], &[(262, 5), (338, 2)]),
        [200, 0, 160, 9]
    );
    assert_eq!(
        pixel(&[0, 1, 0, 5], &[(258, 16), (277, 2), (338, 1)]),
        [51, 51, 51, 5]
    );
    // As Little CMS converts it.
    let red = pixel(&[118, 73, 255], &[(262, 8)]);
    assert!(
        red.iter()
            .zip([210, 12, 115])
            .all(|(ours, theirs)| ours.abs_diff(theirs) <= 2),
        "{red:?}"
    );
    assert_fails(
        try_load(&tiff_of(&[0], &[(259, 34_925)])),
        "TIFF with LZMA compression is not supported",
    );
}
