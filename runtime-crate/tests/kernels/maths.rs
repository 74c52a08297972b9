//! The elementary functions, against the system's.

use vsc_runtime::{self as rt, Array2};

type Function = fn(f64, f64) -> f64;

const PAIRS: [(Function, Function); 5] = [
    (|x, _| rt::exp(x), |x, _| x.exp()),
    (|x, _| rt::log(x), |x, _| x.ln()),
    (|x, _| rt::sin(x), |x, _| x.sin()),
    (|x, _| rt::cos(x), |x, _| x.cos()),
    (rt::pow, f64::powf),
];

fn assert_agree(x: f64, y: f64) {
    for (at, (ours, system)) in PAIRS.iter().enumerate() {
        let (ours, system) = (ours(x, y), system(x, y));
        let slack = u64::from(system.is_finite() && system != 0.0);
        let agree = ours.to_bits().abs_diff(system.to_bits()) <= slack;
        assert!(
            agree || (ours.is_nan() && system.is_nan()),
            "{at}: {x}, {y} gives {ours}"
        );
    }
}

#[test]
fn they_are_within_a_unit_in_the_last_place() {
    let mut bits = 1_u64;
    for _ in 0..20_000 {
        bits = bits.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let (any, unit) = (
            f64::from_bits(bits),
            (bits >> 11) as f64 / (1u64 << 52) as f64 - 1.0,
        );
        assert_agree(any, unit);
        assert_agree(unit * 700.0, (unit * 1e4 % 50.0).round());
        assert_agree(1.0 + 0.4 * unit, 1300.0);
        assert_agree((bits >> 43) as f64 * std::f64::consts::FRAC_PI_2, 0.3);
    }
}

#[test]
fn special_cases_are_those_of_c() {
    let odd = (1u64 << 52) as f64 + 1.0;
    let sizes = [
        0.0,
        5e-324,
        0.5,
        1.0,
        2.0,
        2.5,
        3.0,
        750.0,
        odd,
        2.0 * odd,
        f64::MAX,
        f64::INFINITY,
        f64::NAN,
    ];
    let values = || sizes.iter().flat_map(|&size| [size, -size]);
    values().for_each(|x| values().for_each(|y| assert_agree(x, y)));
}

#[test]
fn a_power_that_a_double_can_hold_is_exact() {
    for base in 2..200_i64 {
        for exponent in (0..53).take_while(|&exponent| base.pow(exponent) < 1 << 53) {
            let power = (-base).pow(exponent) as f64;
            assert_eq!(rt::pow(-base as f64, exponent.into()), power);
        }
        assert_eq!(rt::pow(base.pow(4) as f64, 0.75), base.pow(3) as f64);
    }
    assert_eq!(rt::pow(2.0, -1074.0), 5e-324);
}

#[test]
fn a_map_gives_the_bits_of_a_scalar_call() {
    let all = |x: f64| rt::exp(-x) + rt::log(x) * rt::sin(x) + rt::pow(x, rt::cos(x));
    let m = Array2::from_shape_fn((3, 70), |(r, c)| 1.3_f64.powi((r * c) as i32));
    assert_eq!(rt::map(&m, all), m.mapv(all));
}
