use vsc_runtime as rt;
use vsc_runtime::Matrix as _;

/// How often a number can be halved before it is below two.
pub fn halvings(mut n: i32) -> i32 {
    for k in 0..6 {
        if n < 2 {
            return k;
        }
        n /= 2;
    }
    -1
}

pub fn run() -> rt::Result<()> {
    let (red, _, _) = rt::load::<u8>("photo.png")?;
    let counts = rt::map_while(
        &red,
        |red| {
            let n = i32::from(red);
            let k = 0;
            let returned = false;
            let result = 0;
            ((), (k, n, returned, result))
        },
        #[inline(always)]
        |(), (mut k, mut n, mut returned, mut result)| {
            if k < 6 {
                if n < 2 {
                    result = k;
                    returned = true;
                    return (false, (k, n, returned, result));
                }
                n /= 2;
                k += 1;
                (true, (k, n, returned, result))
            } else {
                (false, (k, n, returned, result))
            }
        },
        |(), (_, _, returned, result)| -> i16 {
            i16::from((if returned { result } else { -1_i32 }) as i8)
        },
    );
    drop(red);
    rt::println!(
        "{}",
        rt::text(
            &rt::map(counts.part(47, ..5), |counts| i32::from(counts as i8)),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::map(counts.part(0, 14..18), |counts| i32::from(counts as i8)),
            rt::Style::Vscode,
        ),
    );
    Ok(())
}

#[global_allocator]
static ALLOCATOR: rt::program::Allocator = rt::program::Allocator;
fn main() -> std::process::ExitCode {
    let program = rt::program::Program {
        source: "case.vsc",
        about: "",
        params: &[],
        file: file!(),
        lines: SOURCE_LINES,
    };
    program
        .run(|_| {
            run()?;
            Ok(0)
        })
}

/// For error messages: from each line and column of this file on, the line of the source.
#[rustfmt::skip]
const SOURCE_LINES: &[(u32, u32, u32)] = &[
    (1, 1, 1), (5, 1, 2), (6, 1, 3), (7, 1, 4), (10, 1, 5), (15, 1, 1),
    (16, 1, 10), (17, 1, 14), (21, 1, 3), (22, 1, 7), (24, 1, 14), (28, 16, 3),
    (29, 1, 4), (30, 1, 7), (30, 30, 4), (31, 1, 7), (31, 32, 4), (34, 1, 5),
    (35, 1, 3), (36, 1, 14), (42, 24, 7), (42, 64, 14), (46, 1, 16), (53, 1, 17),
    (63, 1, 1),
];
