use crate::support::*;
use std::{fs, path::Path};
use vsc_runtime::{self as rt, Array2, Image, ndarray::s};

/// Her face is about 48 pixels wide, and centred on row 31 and column 31.
fn astronaut() -> Array2<f64> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/library/astronaut.jpg");
    rt::grayscale(&rt::load_image::<u8>(path).unwrap())
        .slice(s![26..88, 33..95])
        .to_owned()
}

fn grey(plane: Array2<f64>) -> Image {
    Image::named([("gray", plane)])
}

fn assert_near(found: &[i32], expected: [i32; 4]) {
    let near = found
        .iter()
        .zip(expected)
        .all(|(found, expected)| (found - expected).abs() <= 6);
    assert!(near, "{found:?} is not near {expected:?}");
}

#[test]
fn faces_come_largest_first_in_the_coordinates_of_the_photo() {
    let mut photo = Array2::from_elem((62, 110), 128.0);
    photo
        .slice_mut(s![10..48, ..38])
        .assign(&rt::resize(astronaut(), 38, 38));
    photo.slice_mut(s![.., 48..]).assign(&astronaut());
    let faces = rt::detect_faces(&grey(photo));
    assert_eq!(faces.dim(), (2, 4));
    assert_near(&faces.row(0).to_vec(), [55, 7, 48, 48]);
    assert_near(&faces.row(1).to_vec(), [4, 14, 29, 29]);
}

#[test]
fn a_face_that_overflows_the_photo_is_found_and_its_box_is_clipped() {
    let faces = rt::detect_faces(&grey(astronaut().slice(s![11..53, 11..51]).to_owned()));
    assert_eq!(faces.nrows(), 1);
    assert_near(&faces.row(0).to_vec(), [0, 0, 40, 42]);
    assert!(faces[[0, 0]] + faces[[0, 2]] <= 40 && faces[[0, 1]] + faces[[0, 3]] <= 42);
}

#[test]
fn empty_tiny_and_faceless_photos_have_no_faces() {
    for size in [
        (0, 0),
        (0, 50),
        (1, 1),
        (2, 300),
        (14, 14),
        (19, 21),
        (39, 41),
    ] {
        assert_eq!(
            rt::detect_faces(&grey(bytes(size, 1).mapv(f64::from))).dim(),
            (0, 4)
        );
    }
}

fn enrol(folder: &Path, file: &str, photo: &Array2<f64>) {
    let path = folder.join(file);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    rt::save_grey(photo, path, 95).unwrap();
}

#[test]
fn the_closest_person_is_named_and_the_folder_is_read_once() {
    // The same face with other hair and another chin stands in for a second person.
    let mut other = astronaut();
    other.slice_mut(s![..14, ..]).fill(20.0);
    other
        .slice_mut(s![48.., ..])
        .mapv_inplace(|value| 255.0 - value);
    let folder = tempfile::tempdir().unwrap();
    enrol(folder.path(), "Eileen/1.jpg", &astronaut());
    enrol(folder.path(), "Eileen/wall.png", &Array2::zeros((9, 9)));
    enrol(folder.path(), "Other/1.png", &other);
    fs::write(folder.path().join("notes.txt"), "stray").unwrap();
    fs::write(folder.path().join("Other/notes.txt"), "stray").unwrap();

    let dim = |photo: &Array2<f64>| grey(rt::flip(photo, "horizontal") * 0.7);
    let (label, x, y, width, height) = rt::recognize(folder.path(), &dim(&astronaut())).unwrap();
    assert_eq!(label, "Eileen");
    assert_near(&[x, y, width, height], [7, 7, 48, 48]);
    fs::remove_dir_all(folder.path().join("Other")).unwrap();
    assert_eq!(
        rt::recognize(folder.path(), &dim(&other)).unwrap().0,
        "Other"
    );
    assert_eq!(
        rt::recognize(folder.path(), &grey(sample())).unwrap(),
        (String::new(), 0, 0, 0, 0)
    );
}

#[test]
fn a_missing_or_empty_folder_is_an_error_that_names_it() {
    let folder = tempfile::tempdir().unwrap();
    let message = |path: &Path| {
        rt::recognize(path, &grey(sample()))
            .unwrap_err()
            .to_string()
    };
    assert!(message(folder.path()).contains("one subfolder of photos for each person"));
    let missing = message(&folder.path().join("nobody"));
    assert!(missing.contains("cannot read the folder") && missing.contains("nobody"));
}
