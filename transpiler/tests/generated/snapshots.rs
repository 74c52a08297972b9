//! Programs beside their Rust, to see any change in how it reads.

use vsc2rs::internal::compile::Options;

use crate::generate;

fn snapshot(name: &str, text: &str, optimise: bool) {
    let code = generate(
        text,
        &Options {
            optimise,
            ..Options::default()
        },
    );
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(name, format!("{}\n\n--- Rust ---\n\n{code}", text.trim()));
    });
}

#[test]
fn scalars_and_loops() {
    let text = r#"
// The greatest common divisor.
func gcd(int m, int n) -> int {
    while (m > 0) {
        int c = n % m;
        n = m;
        m = c;
    }
    return n;
}

func firstSquareOver(int limit) -> int {
    int i;
    for (i = 0; i < limit; i++) {
        if (i * i <= limit) { continue; }
        break;
    }
    return i;
}

func describe(string type, double size) -> string {
    string word;
    if (size < 1.0) { word = "small"; } else if (size < 9.0) { word = "fair"; } else { word = "large"; }
    return "a " + word + " " + type + " of {" + (string) size + "}";
}
"#;
    snapshot("scalars_and_loops", text, true);
}

#[test]
fn matrices_and_signatures() {
    let text = "
func grey(double matrix r, double matrix g, double matrix b) -> double matrix {
    return 0.3 * r + 0.59 * g + 0.11 * b;
}

func clearTop(int matrix m) { m[0, :] = 0; }

func trace(double matrix [n,n] m) -> double {
    double total = 0.0;
    for (int i = 0; i < n; i++) { total += m[i, i]; }
    return total;
}

func halves(int matrix m) -> (int matrix, int matrix) {
    int middle = rows(m) / 2;
    return (m[:middle, :], m[middle:, :]);
}

stencil smooth(double matrix m, double w) -> double mirror {
    return (m[0,-1] + w * m[0,0] + m[0,1]) / (w + 2.0);
}
";
    snapshot("matrices_and_signatures", text, true);
}

#[test]
fn a_photo_with_and_without_the_optimiser() {
    let text = r#"
// Sharpens the red of a photo.
func main(string photo) {
    double matrix r, g, b = load(photo);
    convolute(r, [0, -1, 0; -1, 5, -1; 0, -1, 0]);
    save(r, g * 0.9, b, "out.jpg");
}
"#;
    snapshot("photo_optimised", text, true);
    snapshot("photo_plain", text, false);
}

#[test]
fn a_hand_written_nest() {
    let text = "
func slope(double matrix m, double matrix out) {
    for (int i = 1; i < rows(m); i++) {
        for (int j = 0; j < cols(m); j++) { out[i, j] = m[i, j] - m[i - 1, j]; }
    }
}
";
    snapshot("hand_written_nest", text, true);
}
