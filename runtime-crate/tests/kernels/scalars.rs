use crate::naive::panic_message;
use vsc_runtime::{self as rt, Style, array};

#[test]
fn integer_division_truncates_and_refuses_zero() {
    assert_eq!(
        (rt::div(7, -2), rt::rem(7, -2), rt::rem(i32::MIN, -1)),
        (-3, 1, 0)
    );
    assert_eq!(
        (rt::div(u32::MAX, 2), rt::div(i64::MIN + 1, -1)),
        (u32::MAX / 2, i64::MAX)
    );
    assert_eq!(panic_message(|| rt::div(1, 0)), "division by zero");
    assert_eq!(panic_message(|| rt::rem(1i64, 0)), "division by zero");
}

#[test]
fn powers_and_their_overflow() {
    assert_eq!(
        (
            rt::int_pow(0, 0),
            rt::int_pow(3i64, 39),
            rt::int_pow(-1, i64::MAX)
        ),
        (1, 4052555153018976267, -1)
    );
    assert!(panic_message(|| rt::int_pow(2, -1)).ends_with("but is -1"));
    let overflowing: [(fn() -> i32, i32); 3] = [
        (|| rt::div(i32::MIN, -1), i32::MIN),
        (|| rt::int_pow(2, 31), i32::MIN),
        (|| rt::int_pow(2, 1i64 << 32), 0),
    ];
    for (compute, wrapped) in overflowing {
        if cfg!(debug_assertions) {
            assert!(panic_message(compute).contains("overflow"));
        } else {
            assert_eq!(compute(), wrapped);
        }
    }
}

#[test]
fn bad_conversions_quote_the_value() {
    assert_eq!(
        panic_message(|| rt::parse_int("1.5")),
        "cannot convert \"1.5\" to an int: it is not a whole number"
    );
    assert!(panic_message(|| rt::parse_int("2147483648")).ends_with("out of range"));
    assert!(panic_message(|| rt::parse_double("")).contains("\"\" to a double"));
    assert!(panic_message(|| rt::char_from(-1)).contains("-1 to a char"));
    assert_eq!(rt::char_from(955), 'λ');
}

#[test]
fn doubles_print_as_in_c() {
    for (value, general, fixed) in [
        (0.0, "0", "0.000000"),
        (-0.0, "-0", "-0.000000"),
        (100000.0, "100000", "100000.000000"),
        (999999.5, "1e+06", "999999.500000"),
        (1234567.0, "1.23457e+06", "1234567.000000"),
        (0.0001, "0.0001", "0.000100"),
        (-0.00001234, "-1.234e-05", "-0.000012"),
        (2.0 / 3.0, "0.666667", "0.666667"),
        (100000.5, "100000", "100000.500000"),
        (0.0078125, "0.0078125", "0.007812"),
        (1e-100, "1e-100", "0.000000"),
        (f64::NEG_INFINITY, "-inf", "-inf"),
        (f64::NAN, "nan", "nan"),
    ] {
        assert_eq!(
            [
                rt::text(&value, Style::Sip),
                rt::text(&value, Style::Facelab)
            ],
            [general, fixed]
        );
    }
}

#[test]
fn each_language_prints_matrices_its_own_way() {
    let (ints, doubles) = (array![[1, 0], [3, 4]], array![[1.0], [0.5]]);
    for (style, of_ints, of_doubles, of_true) in [
        (Style::Vscode, "[1, 0; 3, 4]", "[1.0; 0.5]", "true"),
        (
            Style::Facelab,
            "1  0  \n3  4  \n",
            "1.000000  \n0.500000  \n",
            "true",
        ),
        (Style::Matcv, "{1, 0; 3, 4}", "{1; 0.5}", "1"),
        (
            Style::Mpl,
            "[\n1, 0;\n3, 4;\n]",
            "[1.000000; 0.500000; ]",
            "1",
        ),
        (
            Style::Board,
            "\x1b[H\x1b[Jo.\noo\n",
            "\x1b[H\x1b[Jo\no\n",
            "1",
        ),
    ] {
        let printed = [
            rt::text(&ints, style),
            rt::text(&*doubles, style),
            rt::text(&true, style),
        ];
        assert_eq!(printed, [of_ints, of_doubles, of_true]);
    }
    assert_eq!(rt::text(&rt::zeros::<i32>(2, 0), Style::Vscode), "[]");
    assert_eq!(rt::text("a \"b\"", Style::Vscode), "a \"b\"");
}
