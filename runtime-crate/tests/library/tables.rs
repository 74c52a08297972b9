//! Tables as people save them, `.npy` files as NumPy writes them, and damaged ones of both.

use crate::support::*;
use vsc_runtime::{self as rt, Array2, array};

/// The matrix, or the column with this name, in a file that holds `bytes`; or the error.
fn read(bytes: impl AsRef<[u8]>, column: Option<&str>) -> Result<Array2<f64>, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let path = file.path().to_str().unwrap();
    let outcome = column.map_or_else(|| rt::read_matrix(path), |name| rt::read_column(path, name));
    outcome.map_err(|error| error.to_string())
}

/// Each holds 1.5, -2 and 1234.25, 4 under the names `a` and `b`.
const FORMS: &[&str] = &[
    "a,b\n1.5,-2\n1234.25,4\n",
    "\u{feff}a,b\r\n1.5,-2\r\n1234.25,4\u{1a}",
    "a , b\r 1.5 , \u{2212}2\r1.23425D+03,+4\r",
    "sep=;\na;b\n1,5;-2\n1.234,25;4\n",
    "a;b;\n1.5;-2;\n1'234.25;4;\n",
    "a\tb\n1,5\t-2\n1\u{a0}234,25\t4\n",
    "\"a\",\"b\"\n\"1.5\",\"-2\"\n\"1,234.25\",\"4\"\n",
    "Results of b, 2024\n\na,\"b\n\"\n\"1,5\",-2\n,\n\"1234,25\",4\n,\n",
    "Run 7 of b\n      a    b\n    1.5   -2 # cold\n1234.25\t4\n",
    "# it's \"raw\n# a b\n1.5 -2\n  # more\n1234.25 4\n",
    "b,,\na,b,\n1.5,-2,\n1234.25,4,\n",
];

#[test]
fn every_form_of_a_table_gives_the_same_numbers() {
    for form in FORMS {
        let units = || form.encode_utf16();
        let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
        for bytes in [form.as_bytes(), &little, &big] {
            assert_eq!(
                read(bytes, None),
                Ok(array![[1.5, -2.0], [1234.25, 4.0]]),
                "{form:?}"
            );
            assert_eq!(
                read(bytes, Some(" B")),
                Ok(array![[-2.0], [4.0]]),
                "{form:?}"
            );
        }
    }
}

#[test]
fn a_column_is_found_beside_text_and_in_a_code_page() {
    let people = b"name,Gr\xf6\xdfe\n\"Lee, \"\"Al\"\"\n2nd\",1.5\n5\" nail,\n#N/A,2\n";
    assert_eq!(
        read(people, Some("GRÖSSE")).unwrap().to_string(),
        "[[1.5],\n [NaN],\n [2]]"
    );
    assert_eq!(read("t\n1,5\n2,5\n", Some("t")), Ok(array![[1.5], [2.5]]));
    assert_eq!(read("t\n1,5\n2\n", None), Ok(array![[1.5], [2.0]]));
    assert_eq!(read("n\tx\n1.234\t0,5\n", Some("n")), Ok(array![[1234.0]]));
    assert_eq!(read("a,b\n", None).unwrap().dim(), (0, 2));
    assert_eq!(
        read("a\n\"\"\n3\n", None).unwrap().to_string(),
        "[[NaN],\n [3]]"
    );
    assert!(
        read("a,b\n1,2\n", Some("c"))
            .unwrap_err()
            .ends_with(r#"there are "a", "b""#)
    );
    assert!(
        read("a,A\n1,2\n", Some("a"))
            .unwrap_err()
            .contains("line 1, column 2: a second")
    );
}

/// Runs itself again, to see what it writes to standard error.
#[test]
fn a_last_row_of_totals_gets_a_warning() {
    const INSIDE: &str = "VSC_TEST_READS_TOTALS";
    if std::env::var_os(INSIDE).is_some() {
        return assert_eq!(
            read("a,b\nx,1\nTotal:,1\n\n", Some("b")),
            Ok(array![[1.0], [1.0]])
        );
    }
    let mut command = crate::again::command();
    let output = command
        .arg("a_last_row_of_totals")
        .env(INSIDE, "1")
        .output()
        .unwrap();
    let warning = "line 3, column 1: the last row is marked \"Total:\"";
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains(warning));
}

#[test]
fn what_is_wrong_or_doubtful_is_refused_with_its_place() {
    for (text, words) in [
        ("a,b\n1,2\n3,x\n", "line 3, column 2: \"x\" is not a number"),
        ("1,2x\n3,4\n", "line 1, column 2"),
        ("NA,NA\n3,4\n", "line 1, column 1"),
        ("v\n5%\n3\n", "line 2, column 1"),
        ("1,2\r\r#N/A,4\r", "line 3, column 1"),
        ("1,2\n3\n", "line 2, column 2: this row has 1 cell,"),
        ("1 2\n3 4 5\n", "line 2, column 3"),
        ("a,b\n1,5,2,5\n", "line 2, column 3"),
        (
            "a,b\n1,\"2\n3,4\n",
            "line 2, column 2: this quote is never closed",
        ),
        (
            "1;2\n1.234;5\n",
            "line 2, column 1: \"1.234\" could be 1234 or 1.234",
        ),
        ("7\t1,234\n", "line 1, column 2: \"1,234\" could be"),
        (
            "1,5;2\n3;4.5\n",
            "line 2, column 2: \"4.5\" has another decimal mark",
        ),
        (
            "t\n1,5\n2,5\n",
            "line 2, column 1: this could be one number or several",
        ),
        ("\n# nothing\n", "holds no table"),
        ("PK\x03\x04", ".xlsx"),
    ] {
        let outcome = read(text, None);
        assert!(
            outcome.as_ref().is_err_and(|error| error.contains(words)),
            "{text:?}: {outcome:?}"
        );
    }
}

#[test]
fn a_file_of_many_blocks_keeps_its_rows_and_its_line_numbers() {
    let rows = 30_000;
    let text: String = (0..rows)
        .map(|row| format!("{row};\"two\r\nlines\"\r\n"))
        .collect();
    let column = read(format!("n;s\r\n{text}0.5;x"), Some("n")).unwrap();
    assert!(column.into_iter().eq((0..rows).map(f64::from).chain([0.5])));
    let error = read(format!("n;s\r\n{text}oops;x"), Some("n")).unwrap_err();
    assert!(error.contains("line 60002, column 1"), "{error}");
}

#[test]
fn what_is_written_reads_back_to_the_bit() {
    let folder = tempfile::tempdir().unwrap();
    let odd = array![
        [f64::NAN, -0.0, 5e-324],
        [f64::MAX, f64::NEG_INFINITY, 1.234]
    ];
    let matrices = [
        column_major(&odd),
        array![[f64::NAN], [1.234]],
        array![[1.0, 234.0]],
        doubles((150, 120), 1),
        Array2::zeros((0, 3)),
    ];
    for extension in ["csv", "TSV", "txt", "npy"] {
        let path = format!("{}/m.{extension}", folder.path().display());
        for m in &matrices {
            rt::write_matrix(m, &path).unwrap();
            assert_eq!(
                rt::read_matrix(&path).unwrap().mapv(f64::to_bits),
                m.mapv(f64::to_bits)
            );
        }
    }
    let refusal = rt::write_matrix(&odd, "m.xlsx").unwrap_err();
    assert!(
        refusal
            .to_string()
            .contains("cannot write m.xlsx: the extension")
    );
}

fn npy(descr: &str, fortran: &str, shape: &str, elements: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': {descr}, 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
    [
        b"\x93NUMPY\x01\x00",
        &[header.len() as u8, 0][..],
        header.as_bytes(),
        elements,
    ]
    .concat()
}

#[test]
fn npy_files_are_read_in_any_order_and_type_or_refused_by_name() {
    let read =
        |descr, fortran, shape, elements: &[u8]| read(npy(descr, fortran, shape, elements), None);
    assert_eq!(
        read("'|i1'", "True", "(2, 2)", &[1, 2, 3, 255]),
        Ok(array![[1.0, 3.0], [2.0, -1.0]])
    );
    assert_eq!(
        read("'>u2'", "False", "(2,)", &[1, 0, 0, 2]),
        Ok(array![[256.0, 2.0]])
    );
    assert_eq!(read("'<f2'", "False", "()", &[0, 0xbe]), Ok(array![[-1.5]]));
    for (descr, shape, words) in [
        ("'|O'", "(1,)", "pickle"),
        ("'<c16'", "(1,)", "complex"),
        ("[('x', '<f8')]", "(1,)", "records"),
        ("'<f8'", "(1, 1, 1)", "3 dimensions"),
        ("'<f8'", "(40000, 40000)", "only 16 bytes follow"),
        ("'<f8'", "(0, 99999999999)", "too large"),
    ] {
        assert!(
            read(descr, "False", shape, &[0; 16])
                .unwrap_err()
                .contains(words),
            "{words}"
        );
    }
}

/// What the fuzz target does, for a few seeded changes to each file.
#[test]
fn a_damaged_file_is_read_or_refused_without_a_panic() {
    const BYTES: &[u8] = b"\"\n\r\t ,;|#.-e019b'()\0\xa0\xc2\xff";
    let mut seeds: Vec<Vec<u8>> = FORMS.iter().map(|form| form.as_bytes().to_vec()).collect();
    seeds.push(npy("'<i2'", "True", "(2, 1)", &[1, 2, 3, 4]));
    for (round, choices) in bytes((4000, 13), 1).outer_iter().enumerate() {
        let mut file = seeds[round % seeds.len()].clone();
        for change in choices.to_vec()[1..]
            .chunks(3)
            .take(1 + usize::from(choices[0] % 4))
        {
            let at = usize::from(change[0]) % (file.len() + 1);
            let end = file
                .len()
                .min(at + [0, 1, 1, 4, 99][usize::from(change[1] % 5)]);
            file.splice(at..end, BYTES.get(usize::from(change[2] % 32)).copied());
        }
        match read(&file, (round % 5 < 2).then_some("b")) {
            Ok(matrix) => assert!(matrix.len() <= file.len()),
            Err(error) => assert!(error.starts_with("cannot read "), "{error}"),
        }
    }
}
