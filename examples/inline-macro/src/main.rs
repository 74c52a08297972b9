//! `poster INPUT OUTPUT` gives a photo flat colours and black outlines.

use std::error::Error;
use std::process::ExitCode;

use vsc_runtime as rt;

vsc_macros::vscode! {
    /// Rounds each value to one of a few evenly spaced levels.
    func flatten(double matrix plane, int levels) -> void {
        double step = 255.0 / (double) (levels - 1);
        plane[:, :] = round(plane / step) * step;
    }

    /// 0 on the outlines of the picture, and 1 elsewhere.
    func outlines(double matrix r, double matrix g, double matrix b) -> double matrix {
        double matrix grey = 0.3 * r + 0.59 * g + 0.11 * b;
        return where(sobel(grey) > 160.0, 0.0, 1.0);
    }
}

// Defines `masked`, in Facelab.
vsc_macros::include_vsc!("src/masked.fb");

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, output] = &arguments[..] else {
        eprintln!("usage: poster INPUT OUTPUT");
        return ExitCode::from(2);
    };
    if let Err(error) = poster(input, output) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn poster(input: &str, output: &str) -> Result<(), Box<dyn Error>> {
    let (r, g, b) = rt::split_buffer(rt::image::open(input)?);
    let mask = outlines(&r, &g, &b);
    let [r, g, b] = [r, g, b].map(|mut plane| {
        flatten(&mut plane, 4);
        masked(&plane, &mask)
    });
    Ok(rt::merge_buffer(&r, &g, &b).save(output)?)
}
