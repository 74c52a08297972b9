//! Files read into matrices of a fixed shape.

use std::fs;

use vsc_runtime::{self as rt, Array2, array};

use crate::support::*;

#[test]
fn raw_files_are_little_endian_and_row_major() {
    let folder = Folder::new();
    let path = folder.path("raw");
    rt::raw_write(&path, &array![[1, 3], [-2, 256]].t()).unwrap();
    assert_eq!(
        fs::read(&path).unwrap(),
        b"\x01\0\0\0\xfe\xff\xff\xff\x03\0\0\0\0\x01\0\0"
    );
    let mut doubles = array![[0.0]];
    rt::raw_read(folder.write("one", b"\0\0\0\0\0\0\xf8\x3f"), &mut doubles).unwrap();
    assert_eq!(doubles, array![[1.5]]);
}

#[test]
fn a_file_of_another_size_leaves_the_matrix_alone() {
    let folder = Folder::new();
    let mut matrix = array![[7, 7]];
    assert_fails(
        rt::raw_read(folder.write("a", [0; 5]), &mut matrix),
        "8 bytes, but the file has 5",
    );
    assert_fails(
        rt::raw_read(folder.write("a", [0; 12]), &mut matrix),
        "the file has more",
    );
    let tall = folder.write("tall.pgm", "P2 1 2 255 0 0");
    assert_fails(
        rt::pgm_read(tall, &mut matrix),
        "the image is 2x1, but the matrix is 1x2",
    );
    assert_eq!(matrix, array![[7, 7]]);
}

#[test]
fn pnm_files_are_written_and_read_whatever_their_names() {
    let folder = Folder::new();
    let path = folder.path("data");
    let [mut a, mut b, mut c] = [(); 3].map(|()| Array2::<f64>::zeros((1, 2)));

    rt::pgm_write(&path, &array![[3, 999]]).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"P5\n2 1\n255\n\x03\xff");
    rt::pgm_read(&path, &mut a).unwrap();
    assert_eq!(a, array![[3.0, 255.0]]);

    rt::pbm_write(&path, &array![[0, -5]]).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"P4\n2 1\n\x40");
    rt::pbm_read(&path, &mut a).unwrap();
    assert_eq!(a, array![[0.0, 1.0]]);

    rt::ppm_write(&path, &array![[1, 2]], &array![[3, 4]], &array![[5, 6]]).unwrap();
    assert_eq!(
        fs::read(&path).unwrap(),
        b"P6\n2 1\n255\n\x01\x03\x05\x02\x04\x06"
    );
    rt::ppm_read(&path, &mut a, &mut b, &mut c).unwrap();
    assert_eq!(
        [a, b, c],
        [array![[1.0, 2.0]], array![[3.0, 4.0]], array![[5.0, 6.0]]]
    );
}

#[test]
fn status_is_zero_or_negative() {
    let folder = Folder::new();
    assert_eq!(rt::status(rt::raw_write(folder.path("a"), &array![[1]])), 0);
    assert_eq!(
        rt::status(rt::raw_write(folder.path("no/a"), &array![[1]])),
        -1
    );
}
