//! `run` and `build`, and the executables that they make.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use crate::sandbox::{Exits, Sandbox};

const SCALARS: &str = "// Shows its arguments.
func main(string text, int n, double x, bool on) -> int {
    print(text); print(n + 1); print(x); print(on);
    return 7 / n;
}
";
const ENDLESS: &str = "while (true) { print(\"again\"); }\n";

#[test]
fn parameters_are_the_command_line_and_the_result_is_the_status() {
    let sandbox = Sandbox::with(&[("a.vsc", SCALARS)]);
    sandbox
        .vsc2rs("run a.vsc -- é 2 -0.5 true")
        .exits(3)
        .prints("é\n3\n-0.5\ntrue\n");
    sandbox
        .vsc2rs("run a.vsc x -8 1 false")
        .exits(0)
        .prints("x\n-7\n1.0\nfalse\n");
    sandbox
        .vsc2rs("run a.vsc -- x two 1 true")
        .exits(2)
        .prints("")
        .says("<N> must be an int");
    let help = sandbox.vsc2rs("run a.vsc -- --help").exits(0).stdout;
    let start = "Shows its arguments.\n\nUsage: vsc2rs run a.vsc -- <TEXT> <N> <X> <ON>\n";
    assert!(help.starts_with(start), "{help}");
}

#[test]
fn an_error_follows_the_output_and_names_the_line() {
    let sandbox = Sandbox::with(&[("a.vsc", SCALARS)]);
    sandbox.vsc2rs("build a.vsc -o a").exits(0).prints("");
    let mut both_streams = sandbox.shell("RUST_BACKTRACE=1 ./a x 0 1 true 2>&1");
    both_streams
        .exits(1)
        .prints("x\n1\n1.0\ntrue\nerror: division by zero\n --> a.vsc:4\n");
}

#[test]
fn checked_makes_overflow_an_error() {
    let sandbox = Sandbox::with(&[("a.vsc", "func next(int n) -> int {\n    return n + 1;\n}\n")]);
    sandbox
        .vsc2rs("run a.vsc --entry next -- 2147483647")
        .exits(0)
        .prints("-2147483648\n");
    let mut checked = sandbox.vsc2rs("run a.vsc --entry next --checked -- 2147483647");
    checked.exits(1).says("integer overflow").says("a.vsc:2");
}

#[test]
fn a_built_executable_stands_alone() {
    let sandbox = Sandbox::with(&[("a.vsc", SCALARS), ("bin/a", "an older version")]);
    sandbox.vsc2rs("build a.vsc -o bin/a").exits(0);
    fs::remove_file(sandbox.path("a.vsc")).unwrap();
    let mut alone = sandbox.command(sandbox.path("bin/a"));
    alone
        .env_clear()
        .args(["x", "7", "1", "true"])
        .exits(1)
        .prints("x\n8\n1.0\ntrue\n");
    assert_eq!(sandbox.list("."), ["bin/a"]);
}

#[test]
fn the_program_takes_over_the_process() {
    let sandbox = Sandbox::with(&[("a.vsc", ENDLESS)]);
    let mut child = sandbox
        .vsc2rs("run a.vsc")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "again");
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(9));
    // A program that outlived the signal would go on printing.
    assert!(lines.take(1_000_000).count() < 1_000_000);
}

#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
    let sandbox = Sandbox::with(&[("a.vsc", ENDLESS)]);
    sandbox.vsc2rs("build a.vsc -o a").exits(0);
    assert_eq!(
        sandbox
            .shell("./a | head -n 1")
            .exits(0)
            .prints("again\n")
            .stderr,
        ""
    );
    if cfg!(target_os = "linux") {
        sandbox
            .shell("./a > /dev/full")
            .exits(1)
            .says("cannot write to standard output");
    }
}

#[test]
fn standard_input_is_the_programs() {
    let program = "int matrix r, g, b = load(\"/dev/stdin\");\nprint(g);\n";
    let sandbox = Sandbox::with(&[("a.vsc", program), ("a.ppm", "P3 1 1 255 1 2 3\n")]);
    sandbox
        .shell("\"$0\" run a.vsc < a.ppm")
        .exits(0)
        .prints("[2]\n");
}

#[test]
#[cfg(target_os = "linux")]
fn under_a_memory_cap_the_answer_is_a_result_or_a_message() {
    let program = "func down(int n) -> int {
        if (n == 0) { return 0; }
        return down(n - 1) + 1;
    }
    func main(int depth, int side) -> void {
        print(down(depth));
        double matrix m = zeros(side, side);
        m[0, 0] = 1.0;
        print(sum(m));
    }";
    let sandbox = Sandbox::with(&[("a.vsc", program)]);
    sandbox.vsc2rs("build a.vsc -o a").exits(0);
    let capped = |line: &str| sandbox.shell(&format!("ulimit -v 200000; ulimit -t 20; ./a {line}"));
    capped("100000 1000").exits(0).prints("100000\n1.0\n");
    capped("-1 1").exits(1).says("recursion is too deep");
    capped("1 30000").exits(1).prints("1\n").says("memory");
}

#[test]
fn a_file_name_is_only_text() {
    let name = "-a \"b\" {c} \\ $(touch hit) '*\n[é].vsc";
    let sandbox = Sandbox::with(&[(
        name,
        "int zero = 0;\nprint(\"{x} \\\\\");\nprint(1 / zero);\n",
    )]);
    let failed = sandbox
        .vsc2rs("run --")
        .arg(name)
        .exits(1)
        .prints("{x} \\\n");
    failed.says(&format!("{name}:3"));
    assert_eq!(sandbox.list("."), [name]);
}
