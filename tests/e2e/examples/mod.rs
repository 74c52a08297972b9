//! Every program in `examples/` builds without a warning, and does what it says to a small input.

mod analysis;
mod filters;
mod numbers;
mod scenes;

use std::collections::BTreeMap;
use std::fs;

use image::RgbImage;
use tempfile::TempDir;
use vsc_tests::{Executable, Program, Rust, build, files_under, map_in_parallel, workspace};
use vsc2rs::Language;

type Check = fn(&Example);

const CHECKS: &[(&str, Check)] = &[
    ("blend.vsc", analysis::blend),
    ("cells.vsc", analysis::cells),
    ("colour-splash.sip", filters::colour_splash),
    ("compress.vsc", numbers::compress),
    ("count.vsc", analysis::count),
    ("desk.vsc", analysis::desk),
    ("edge.vsc", filters::edge),
    ("emboss.mpl", filters::emboss),
    ("equalize.vsc", filters::equalize),
    ("find.vsc", analysis::find),
    ("grade.vsc", filters::grade),
    ("hide-faces.vsc", scenes::hide_faces),
    ("kmeans.vsc", numbers::kmeans),
    ("label-face.vsc", scenes::label_face),
    ("lanes.vsc", scenes::lanes),
    ("least-squares.vsc", filters::least_squares),
    ("life.vsc", scenes::life),
    ("logistic.vsc", numbers::logistic),
    ("notch.vsc", numbers::notch),
    ("pca.vsc", numbers::pca),
    ("road.vsc", scenes::road),
    ("sepia.mcv", filters::sepia),
    ("side-by-side.vsc", filters::side_by_side),
    ("sobel.vsc", filters::sobel),
    ("straighten.vsc", analysis::straighten),
    ("stripes.vsc", numbers::stripes),
    ("unsharp.vsc", filters::unsharp),
    ("vignette.fb", filters::vignette),
];

#[test]
fn every_example_does_what_it_says() {
    let programs = translate_all();
    let checked: Vec<&str> = CHECKS.iter().map(|(name, _)| *name).collect();
    assert_eq!(
        programs.keys().collect::<Vec<_>>(),
        checked,
        "each example needs a row in CHECKS"
    );
    let built = build(&programs.values().flatten().collect::<Vec<_>>());
    let examples: Vec<_> = CHECKS.iter().zip(built.chunks(2)).collect();
    map_in_parallel(&examples, |((name, check), built)| {
        let [plain, executable] = [0, 1].map(|at| {
            built[at]
                .clone()
                .unwrap_or_else(|why| panic!("{name}: {why}"))
        });
        check(&Example {
            name,
            plain,
            executable,
        });
    });
    for ((name, _), built) in examples {
        let lints = &built[1].as_ref().unwrap().lints;
        assert!(lints.is_empty(), "clippy objects to {name}:\n{lints}");
    }
}

/// Each example without the optimiser, and with it.
fn translate_all() -> BTreeMap<String, [Rust; 2]> {
    let folder = workspace().join("examples");
    let mut programs = BTreeMap::new();
    for path in files_under(&folder) {
        let (Some(language), true) = (Language::from_path(&path), path.parent() == Some(&folder))
        else {
            continue;
        };
        let name = path.file_name().unwrap().to_str().unwrap();
        let text = fs::read_to_string(&path).unwrap();
        let program = Program::new(name, text, language);
        let (plain, translation) = (program.translate(false), program.translate(true));
        if let Some(message) = translation.messages.first() {
            panic!("{}", message.rendered);
        }
        programs.insert(
            name.to_owned(),
            [plain.rust.unwrap(), translation.rust.unwrap()],
        );
    }
    programs
}

struct Example {
    name: &'static str,
    plain: Executable,
    executable: Executable,
}

impl Example {
    /// Runs it to success, and gives the picture that it saved as `output` and what it printed.
    fn run(&self, arguments: &[&str], output: &str) -> (RgbImage, String) {
        let outcome = self.executable.run(arguments);
        assert_eq!(outcome.status, Some(0), "{}: {}", self.name, outcome.stderr);
        let verdict = outcome
            .allocations
            .compare_with(self.plain.run(arguments).allocations);
        assert_eq!(verdict, Ok(()), "{}", self.name);
        let picture = image::open(outcome.folder.path().join(output)).unwrap();
        (picture.to_rgb8(), outcome.stdout)
    }

    /// Runs it with `input` and an output path as its first two arguments.
    fn apply(&self, input: &RgbImage, others: &[&str]) -> (RgbImage, String) {
        let folder = TempDir::with_prefix("vsc-example-").unwrap();
        let path = folder.path().join("in.png");
        input.save(&path).unwrap();
        let paths = [path.to_str().unwrap(), "out.png"];
        self.run(&[&paths, others].concat(), "out.png")
    }
}
