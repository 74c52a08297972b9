//! Any bytes, loaded in each way, give pixels or an error. The fuzzer sees even a caught panic.
#![no_main]

use vsc_runtime as rt;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = std::env::temp_dir().join(format!("vsc-fuzz-{}", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    if let Ok(image) = rt::load_image::<u8>(&path) {
        assert!(image.height() > 0 && image.width() > 0);
        let small = rt::load_thumbnail(&path, 3).unwrap();
        assert!(small.height().max(small.width()) <= 3);
    }
    if let Ok(pages) = rt::page_count(&path) {
        let _ = rt::load_samples(&path, (pages - 1).min(3));
    }
    std::fs::remove_file(path).unwrap();
});
