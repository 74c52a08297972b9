use vsc_runtime as rt;

fn collatz_steps(mut n: i64, limit: i32) -> i32 {
    let mut steps = 0;
    while n > 1 && steps < limit {
        n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
        steps += 1;
    }
    steps
}

#[test]
fn map_while_matches_a_loop_at_each_element() {
    for shape in [
        (0, 4),
        (3, 0),
        (1, 1),
        (2, 31),
        (3, 32),
        (5, 33),
        (301, 257),
    ] {
        let stored = rt::Array2::from_shape_fn(shape, |(row, col)| (row * 131 + col * 7) as i64);
        for numbers in [stored.view(), stored.t()] {
            let steps = rt::map_while(
                (numbers, rt::position()),
                |(n, (row, _))| (row + 20, (n, 0)),
                |limit, (n, steps)| match n > 1 && steps < limit {
                    true => (
                        true,
                        (if n % 2 == 0 { n / 2 } else { 3 * n + 1 }, steps + 1),
                    ),
                    false => (false, (n, steps)),
                },
                |_, (_, steps)| steps,
            );
            let expected = |at: (usize, usize)| collatz_steps(numbers[at], at.0 as i32 + 20);
            assert_eq!(steps, rt::Array2::from_shape_fn(numbers.dim(), expected));
        }
    }
}
