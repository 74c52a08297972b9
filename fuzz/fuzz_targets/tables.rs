//! Any bytes, read as a table or a `.npy` file, give a matrix or an error.
#![no_main]

use std::io::Cursor;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = vsc_tables::parse(&mut Cursor::new(bytes), false, Some("b"));
    // A number takes at least a byte, so no file makes a matrix larger than itself.
    if let Ok((matrix, _)) = vsc_tables::parse(&mut Cursor::new(bytes), false, None) {
        assert!(matrix.len() <= 2 * bytes.len());
    }
    let npy = [b"\x93NUMPY\x01\x00", bytes].concat();
    if let Ok((matrix, _)) = vsc_tables::parse(&mut Cursor::new(npy), true, None) {
        assert!(matrix.len() <= bytes.len());
    }
});
