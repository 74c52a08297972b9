//! A topic that only these tests have, which says everything that a declaration can.

use super::prelude::*;

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Trial",
    about: "Functions for tests.",
    language: Language::Vscode,
    compositions: include_str!("trial.vsc"),
    signatures: &[
        Signature::kernel("trialAny", params![m: Bools, axis: Axis], Gives::Mask(Sizing::Reduced), &runtime("any").feature("trial"), ""),
        Signature::kernel("trialSplit", params![m: Doubles], Gives::Tuple(&[("s", Gives::Doubles(Sizing::Of(Size::Cols(0), Size::Is(1)))), ("n", Gives::Int)]), &runtime("split"), ""),
        Signature::kernel("trialDice", params![], Gives::Double, &runtime("dice").effect(), ""),
    ],
};

/// MatCV has wider ints, and no declarations.
pub const MATCV: Topic = Topic {
    language: Language::Matcv,
    compositions: "/// Wraps VSCOde's functions.
func wrapped(matrix m, int n) -> (matrix, int) {
    double matrix s, int count = trialSplit(m);
    int r, c = dim(trialRise(m));
    return clamp(m, 0, n) + trialTrace(m) + histogram(m)[0, 0], count + r + cols(ones(n, c));
}",
    signatures: &[],
    ..TOPIC
};

mod tests {
    use crate::compile::{self, Options};
    use crate::language::Language::{self, Matcv, Vscode};
    use crate::source::Source;

    /// Each message, after its line.
    fn messages(text: &str) -> Vec<String> {
        let source = Source::new("test", text);
        let found = compile::analyse(&source, Vscode).diagnostics.into_iter();
        found
            .map(|it| format!("{}: {}", source.line(it.span.start), it.message))
            .collect()
    }

    fn rust(language: Language, text: &str) -> String {
        let source = Source::new("test", text);
        let analysis = compile::analyse(&source, language);
        let program = analysis.program.ok_or(analysis.diagnostics).unwrap();
        compile::generate(program, &source, &Options::default())
            .unwrap()
            .code
    }

    #[test]
    fn callers_know_the_shapes_of_results() {
        let text = "double matrix m = zeros(2, 3);
            double matrix [9,9] a = trialTotals(m, \"eachRow\");
            double matrix [9,9] b = trialTotals(m);
            bool matrix [9,9] c = trialAny(m > 0.0, \"eachRow\");
            double matrix s, int n = trialSplit(m); double matrix [9,9] d = s;
            bool matrix p, double matrix t = trialPair(m); double matrix [9,9] e = t;";
        let found = messages(text);
        let shapes: Vec<_> = found
            .iter()
            .filter_map(|it| it.rsplit(' ').next())
            .collect();
        assert_eq!(shapes, ["2x1", "1x3", "2x1", "3x1", "3x2"], "{found:?}");
    }

    #[test]
    fn errors_are_at_the_call_that_causes_them() {
        let text = "print(trialTrace(eye(2, 2)));
            print(trialTrace(eye(2, 3)));
            print(trialBlur([1.0], -1.0));
            print(trialBlur([1.0], 1.0));
            print(trialCleared(eye(2, 3)));
            print(trialEndless());
            print(trialBelow([1.0], 1));
            trialTrace([1]);";
        let expected = [
            "2: `trialTrace` needs a square matrix, but this is 2x3",
            "4: the argument `sigma` of `gaussian` cannot be negative, but this is -1.0",
            "5: `m` must be 2x2, but this is 2x3",
            "6: `trialEndless` calls itself without end",
            "7: unknown function `trialBelow`",
            "8: this value is not used, so the statement does nothing",
        ];
        assert_eq!(messages(text), expected);
    }

    #[test]
    fn types_follow_the_arguments() {
        let text = "int whole = trialTrace([1, 2; 3, 4]);
            double part = trialTrace([1.5]) + trialSign(2) + trialDice();
            func f(image photo, int matrix m) -> image {
                trialRise(m);
                return trialSign(trialRise(photo));
            }
            print(trialForm(1.5));";
        let code = rust(Vscode, text);
        assert!(code.contains("double, not "), "{code}");
        assert!(code.contains("rt::dice()"), "{code}");
    }

    #[test]
    fn ints_are_the_callers() {
        let code = rust(Matcv, "A = {1, 2; 3, 4}; print(wrapped(A, 3));");
        assert!(code.contains("i64::from("), "{code}");
    }

    #[test]
    fn the_callers_names_and_signatures_are_its_own() {
        let text = "func ones(int a, int b) -> string { return \"mine\"; }
            func trial_trace(double matrix m) -> double { return trialTrace(trialCleared(m)); }
            func totals(double matrix m, string axis) -> double matrix { return trialTotals(m, axis); }";
        let code = rust(Vscode, text);
        assert_eq!(code.matches("pub fn").count(), 3, "{code}");
        assert!(code.contains("pub fn trial_trace(m: &"), "{code}");
        assert!(!code.contains("m: &mut"), "{code}");
        assert!(code.contains("rt::filled"), "{code}");
        assert!(
            code.contains("the argument `axis` of `trialTotals` must be"),
            "{code}"
        );
    }
}
