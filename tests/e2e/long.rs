//! Programs long enough to be cut into several functions.

use vsc_tests::{Case, assert_cases};
use vsc2rs::Language;

#[test]
fn a_very_long_block_keeps_its_meaning() {
    let mut text = String::from(
        "func f(int matrix m, int stop) -> int {\nint total = 0;\nstring word = \"\";\n",
    );
    for line in 1..=400 {
        text += &match line % 4 {
            0 => format!("int v{line} = {line};\n"),
            1 => format!("total += {line};\n"),
            2 => "m[0, 0] += 1;\n".to_owned(),
            _ if line == 203 => "if (stop == 1) { return total; }\n".to_owned(),
            _ => "word = \"x\";\n".to_owned(),
        };
    }
    text += "print(word);\nreturn total + v4 + v400;\n}\nint matrix m = [0];\n";
    let sum_to = |last: i32| (1..=last).step_by(4).sum::<i32>();
    text += &format!("print(f(m, 1)); //> {}\nprint(m); //> [51]\n", sum_to(203));
    text += &format!(
        "print(f(m, 0)); //> x\n//> {}\nprint(m); //> [151]\n",
        sum_to(400) + 404
    );
    assert_cases(vec![Case::new("long.vsc", &text, Language::Vscode)]);
}
