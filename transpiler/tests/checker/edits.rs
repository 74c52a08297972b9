//! The edits that diagnostics carry.

use vsc2rs::Language;
use vsc2rs::internal::compile;
use vsc2rs::internal::diagnostic::Diagnostic;
use vsc2rs::internal::source::Source;

const SETTING: &str = "var a = [1.5 2; 3 4]; int n = 3;\n";

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    compile::analyse(&Source::new("test", text), Language::Vscode).diagnostics
}

#[test]
fn applying_the_edits_gives_the_program_that_was_meant() {
    for (written, meant) in [
        (r"print(a' * a \ a' + 1);", "print(solve(a' * a, a') + 1);"),
        ("print(a**2);", "print(a.^2);"),
        ("print(n ~= 2); % note", "print(n != 2); // note"),
        ("print('text');", "print(\"text\");"),
        ("print(n)\n", "print(n);\n"),
        ("disp(a.T);", "print(a');"),
        (
            "print(sum(a, 2), mean(a, 0));",
            "print(sum(a, \"eachRow\"), mean(a, \"eachCol\"));",
        ),
        (
            "print(a[a > 1 & a .!= a']);",
            "print(a[(a > 1) & (a .!= a')]);",
        ),
        ("print(n == 1 | n > 2);", "print((n == 1) | (n > 2));"),
        ("print(1 / a, a[0, :] ^ 2);", "print(1 ./ a, a[0, :] .^ 2);"),
        (
            "print(0.5 * n, sqrt(n + 1));",
            "print(0.5 * (double) n, sqrt((double) (n + 1)));",
        ),
        (
            "double d = a[0, :] * a[:, 0];",
            "double d = (double) (a[0, :] * a[:, 0]);",
        ),
        ("total = Inf;", "var total = inf;"),
    ] {
        let mut text = format!("{SETTING}{written}");
        let mut edits: Vec<_> = diagnostics(&text)
            .into_iter()
            .flat_map(|it| it.edits)
            .collect();
        edits.sort_by_key(|edit| edit.span);
        for edit in edits.iter().rev() {
            text.replace_range(edit.span.range(), &edit.text);
        }
        assert_eq!(text, format!("{SETTING}{meant}"));
        assert_eq!(diagnostics(&text), []);
    }
}

#[test]
fn what_might_lose_data_or_mean_two_things_has_no_edit() {
    for written in [
        "n = 2.5;",
        "double h = n / 2;",
        "print(sum(a, 1));",
        "print(arange(n));",
    ] {
        let found = diagnostics(&format!("{SETTING}{written}"));
        assert!(
            matches!(&found[..], [only] if only.help.is_some() && only.edits.is_empty()),
            "{found:?}"
        );
    }
}
