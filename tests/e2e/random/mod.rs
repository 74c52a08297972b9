//! Seeded, well-typed random programs. Each must compile, and must print, save and fail the same
//! with and without the optimiser, at any thread count, and not allocate more with it.
//!
//! `VSC_SEEDS=1000..3000 cargo test -p vsc-tests random` tries more of them. The topics of
//! `templates/` take turns to be a program's favourite, unless `VSC_TOPIC` names one.

mod generator;
mod templates;

use std::collections::BTreeMap;
use std::ops::Range;
use std::{env, fs};

use generator::Generator;
use templates::{TOPICS, Topic};
use vsc_tests::{
    Allocations, Executable, Program, build_without_clippy, files_under, map_in_parallel, workspace,
};
use vsc2rs::Language;

const QUICK_SEEDS: Range<u64> = 0..40;

fn seeds() -> Range<u64> {
    let Ok(range) = env::var("VSC_SEEDS") else {
        return QUICK_SEEDS;
    };
    let (first, end) = range.split_once("..").expect("VSC_SEEDS is FIRST..END");
    first.parse().expect("a first seed")..end.parse().expect("an end seed")
}

fn favourite(seed: u64) -> &'static Topic {
    let Ok(name) = env::var("VSC_TOPIC") else {
        // Eight seeds in a row cover both thread counts and both meanings of overflow.
        return &TOPICS[(seed / 8) as usize % TOPICS.len()];
    };
    let named = TOPICS.iter().find(|topic| topic.name == name);
    named.expect("VSC_TOPIC names a file in templates/")
}

#[derive(PartialEq)]
struct Behaviour {
    text: String,
    files: BTreeMap<String, Vec<u8>>,
}

fn behaviour(executable: &Executable, threads: &str) -> (Behaviour, Allocations) {
    let outcome = executable.run_with(&[], &[("RAYON_NUM_THREADS", threads)]);
    let named = |path: std::path::PathBuf| {
        (
            path.file_name().unwrap().to_string_lossy().into_owned(),
            fs::read(&path).unwrap(),
        )
    };
    let behaviour = Behaviour {
        text: format!(
            "status {:?}\n{}{}",
            outcome.status, outcome.stdout, outcome.stderr
        ),
        files: files_under(outcome.folder.path())
            .into_iter()
            .map(named)
            .collect(),
    };
    (behaviour, outcome.allocations)
}

fn compare(plain: &Executable, optimised: &Executable, threads: &str) -> Result<(), String> {
    // The generator's own arithmetic offends clippy, but rustc must have nothing to say.
    if let Some(lints) = [&plain.lints, &optimised.lints]
        .into_iter()
        .find(|lints| lints.contains("#[warn(unused"))
    {
        return Err(format!("rustc warns: {lints}"));
    }
    let ((expected, plain), (actual, allocations)) =
        (behaviour(plain, "1"), behaviour(optimised, threads));
    if !expected.text.starts_with("status Some(0)") && !expected.text.starts_with("status Some(1)")
    {
        return Err(format!("it crashes: {}", expected.text));
    }
    let differing: Vec<_> = expected
        .files
        .keys()
        .filter(|name| expected.files.get(*name) != actual.files.get(*name))
        .collect();
    if expected == actual {
        return allocations.compare_with(plain);
    }
    Err(format!(
        "--no-opt gives {}\nbut optimised gives {}\nfiles that differ: {differing:?}",
        expected.text, actual.text
    ))
}

#[test]
fn optimised_programs_behave_as_plain_ones() {
    let seeds: Vec<_> = seeds().collect();
    let program = |&seed: &u64| Program {
        checked: seed % 8 == 7,
        ..Program::new(
            format!("seed{seed}.vsc"),
            Generator::new(seed, favourite(seed)).program(),
            Language::Vscode,
        )
    };
    let programs: Vec<_> = seeds.iter().map(program).collect();
    let translated = map_in_parallel(&programs, |program| {
        Ok::<_, String>([
            program.translate(false).rust?,
            program.translate(true).rust?,
        ])
    });
    let mut built =
        build_without_clippy(&translated.iter().flatten().flatten().collect::<Vec<_>>())
            .into_iter();
    let pairs = translated.iter().map(|pair| {
        pair.as_ref()?;
        let [plain, optimised] =
            [built.next(), built.next()].map(|built| built.expect("one for each program"));
        Ok::<_, String>([plain?, optimised?])
    });
    let runs: Vec<_> = seeds.iter().zip(pairs).collect();
    let verdicts = map_in_parallel(&runs, |(seed, pair)| {
        let [plain, optimised] = pair.as_ref()?;
        compare(plain, optimised, ["2", "3"][(*seed % 2) as usize])
    });

    let kept = workspace().join("target/failed-cases");
    let mut faults = Vec::new();
    for (program, verdict) in programs.iter().zip(verdicts) {
        if let Err(fault) = verdict {
            fs::create_dir_all(&kept)
                .and_then(|()| fs::write(kept.join(&program.name), &program.text))
                .expect("a writable target folder");
            faults.push(format!(
                "{}: {}",
                program.name,
                fault.chars().take(2500).collect::<String>()
            ));
        }
    }
    assert!(
        faults.is_empty(),
        "{} programs failed, and are kept in {}:\n\n{}",
        faults.len(),
        kept.display(),
        faults.join("\n\n")
    );
}
