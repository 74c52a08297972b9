//! Files that bend their format's rules, as other programs write and read them.

use libjpeg_turbo_rs::PixelFormat;
use vsc_runtime::{self as rt, array};

use crate::formats::png;
use crate::jpeg::encoder;
use crate::support::*;

/// A BMP file of 2x1 pixels. `rest` follows the first 16 bytes of a header of `len`.
fn bmp(len: u32, bits: u32, rest: &[u32], pixels: &[u8]) -> Vec<u8> {
    let words = [
        &[0, 0, 30 + 4 * rest.len() as u32, len, 2, 1, bits << 16 | 1],
        rest,
    ]
    .concat();
    let words: Vec<u8> = words.into_iter().flat_map(u32::to_le_bytes).collect();
    [b"BM", &words[..], pixels].concat()
}

/// Files whose green is 0 and then 3.
pub fn samples() -> Vec<Vec<u8>> {
    let masks = [3, 0, 0, 0, 0, 0, 0xff_0000, 0xff00, 0xff, 0xff00_0000];
    vec![
        bmp(16, 24, &[], &[0, 0, 0, 0, 3, 0, 0, 0]),
        bmp(64, 24, &[0; 12], &[0, 0, 0, 0, 3, 0, 0, 0]),
        bmp(56, 32, &masks, &[0, 0, 0, 0, 0, 3, 0, 0]),
        bmp(40, 4, &[2, 0, 0, 0, 2, 0, 0, 0x300], &[2, 0x01, 0, 1]),
        // It has no palette, and its screen is 1x1.
        b"GIF87a\x01\0\x01\0\0\0\0,\0\0\0\0\x02\0\x01\0\0\x02\x02\xc4\x0a\0;".to_vec(),
        b"P2 2 1 255\n# one\n0 # two\n3".to_vec(),
        b"P7\nWIDTH 2\nHEIGHT 1\nDEPTH 1\nMAXVAL 255\nENDHDR\n\0\x03".to_vec(),
    ]
}

#[test]
fn odd_headers_load_opaque() {
    for file in samples() {
        let image = rt::load_image::<u8>(Folder::new().write("odd", &file)).unwrap();
        assert_eq!(image.channel("green"), array![[0, 3]], "{file:?}");
        assert_eq!(image.alpha(), array![[255.0, 255.0]]);
    }
}

#[test]
fn an_end_marker_is_not_needed_but_every_pixel_is() {
    let pixels = photo(33, 18);
    let jpeg = |progressive| {
        encoder(&pixels, (33, 18), PixelFormat::Rgb)
            .progressive(progressive)
            .encode()
            .unwrap()
    };
    let png = png(
        [90, 1],
        [8, 0, 0],
        &[],
        &[&[0], &pixels.as_raw()[..90]].concat(),
    );
    for (file, marker_len) in [(jpeg(false), 2), (jpeg(true), 2), (png, 12)] {
        let body = &file[..file.len() - marker_len];
        for trailer in [
            &b""[..],
            &[0; 999],
            b"\xff\xff",
            b"\0\0\x01\x0aSEFH\xff\x62\x7f\x10",
            &file,
        ] {
            assert_eq!(load(&[body, trailer].concat()), load(&file));
        }
        for padding in [&[][..], &[0; 9999]] {
            let cut = Folder::new();
            let cut = cut.write("cut", [&body[..body.len() - 60], padding].concat());
            assert_fails(rt::lazy::load(cut), "truncated");
        }
    }
}

#[test]
fn a_jpeg_may_not_cost_far_more_than_its_data() {
    let header = encoder(&[0], (1, 1), PixelFormat::Grayscale)
        .progressive(true)
        .encode()
        .unwrap();
    let find = |marker| {
        header
            .windows(2)
            .position(|bytes| bytes == [0xff, marker])
            .unwrap()
    };
    let mut start = header[..find(0xda)].to_vec();
    start[find(0xc2) + 5..][..4].copy_from_slice(&[0x1f, 0x40, 0x1f, 0x40]);
    let scan = |band: u8, len| {
        [
            &[0xff, 0xda, 0, 8, 1, 1, 0, band, band, 1][..],
            &vec![0; len],
        ]
        .concat()
    };
    let file = |means| {
        [
            &start[..],
            &scan(0, means),
            &scan(1, 90).repeat(255),
            b"\xff\xd9",
        ]
        .concat()
    };
    assert_fails(try_load(&file(9000)), "truncated");
    assert_fails(try_load(&file(125_000)), "256 nearly empty scans");
}

#[test]
fn pnm_readers_give_the_values_of_the_file() {
    let folder = Folder::new();
    let [mut a, mut b, mut c] = [(); 3].map(|()| array![[0]]);
    rt::pgm_read(folder.write("a", "P2 1 1 15 7"), &mut a).unwrap();
    assert_eq!(a, array![[7]]);
    rt::ppm_read(
        folder.write("a", b"P6 1 1 4095 \x0f\xff\0\x01\x01\0"),
        &mut a,
        &mut b,
        &mut c,
    )
    .unwrap();
    assert_eq!([a, b, c], [array![[4095]], array![[1]], array![[256]]]);
}
