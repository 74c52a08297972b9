//! Holds cases to their expectations, optimised and not.

use std::{env, fs};

use crate::allocations::Allocations;
use crate::build::build;
use crate::case::{Case, Expected};
use crate::parallel::map_in_parallel;
use crate::program::{Message, Rust};
use crate::run::{Executable, Outcome};

/// Comma-separated pieces of text: only cases whose place holds one of them are run.
const FILTER_VARIABLE: &str = "VSC_CASES";

type Verdict<T = ()> = Result<T, String>;

/// Runs the cases that `VSC_CASES` picks, or else all.
///
/// # Panics
/// If any falls short, after printing how.
pub fn assert_cases(mut cases: Vec<Case>) {
    assert!(!cases.is_empty(), "no cases were found");
    if let Ok(filter) = env::var(FILTER_VARIABLE) {
        cases.retain(|case| filter.split(',').any(|piece| case.place.contains(piece)));
    }
    let faults = faults(&cases);
    let mut failed = Vec::new();
    for (case, fault) in cases.iter().zip(&faults) {
        if let Some(fault) = fault {
            println!("FAIL {}: {fault}\n", case.place);
            failed.push(case.place.as_str());
        }
    }
    println!(
        "{} of {} cases hold",
        cases.len() - failed.len(),
        cases.len()
    );
    assert!(
        failed.is_empty(),
        "these cases fall short:\n{}",
        failed.join("\n")
    );
}

/// Holds executables that were generated earlier to their cases' expectations, whatever clippy says.
///
/// # Panics
/// If any falls short.
pub fn assert_generated(generated: Vec<(Case, String)>) {
    assert!(!generated.is_empty(), "no code was found");
    let with_flags = |(case, code): (Case, String)| {
        let rust = Rust {
            code,
            has_main: true,
            checked: case.program.checked,
        };
        (case, rust)
    };
    let (cases, programs): (Vec<_>, Vec<_>) = generated.into_iter().map(with_flags).unzip();
    let built = build(&programs.iter().collect::<Vec<_>>());
    let runs: Vec<_> = cases.iter().zip(built).collect();
    let faults = map_in_parallel(&runs, |(case, built)| {
        let verdict = built.clone().and_then(|executable| {
            judge_outcome(case, &executable.run(&arguments(case, &executable)))
        });
        verdict
            .err()
            .map(|fault| format!("{}: {fault}", case.place))
    });
    let faults: Vec<String> = faults.into_iter().flatten().collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

/// For each case, the first way in which it falls short.
pub fn faults(cases: &[Case]) -> Vec<Option<String>> {
    let translations = map_in_parallel(cases, translate);
    let mut runs = Vec::new();
    for (index, variants) in translations.iter().enumerate() {
        runs.extend(
            variants
                .iter()
                .flatten()
                .map(|(label, rust)| (index, *label, rust)),
        );
    }
    let built = build(&runs.iter().map(|&(_, _, rust)| rust).collect::<Vec<_>>());
    let runs: Vec<_> = runs.into_iter().zip(built).collect();
    let verdicts = map_in_parallel(&runs, |((index, label, rust), built)| {
        let case = &cases[*index];
        let verdict = built
            .clone()
            .and_then(|executable| judge(case, rust, &executable));
        (
            *index,
            verdict.map_err(|fault| format!("{label}{fault}{}", keep_code(case, rust))),
        )
    });
    let mut faults: Vec<_> = translations
        .iter()
        .map(|found| found.as_ref().err().cloned())
        .collect();
    // A case's plain variant comes first.
    let mut plain = vec![None; cases.len()];
    for (index, verdict) in verdicts {
        let verdict = verdict.and_then(|own| own.compare_with(*plain[index].get_or_insert(own)));
        faults[index] = faults[index].take().or(verdict.err());
    }
    faults
}

/// Judges the compile messages, and returns the variants to run: none if errors are expected.
fn translate(case: &Case) -> Verdict<Vec<(&'static str, Rust)>> {
    let plain = case.program.translate(false);
    let messages = &plain.messages;
    let all: String = messages
        .iter()
        .map(|message| format!("\n{}", message.rendered))
        .collect();
    for (is_error, kind, list) in [
        (true, "error", &case.errors),
        (false, "warning", &case.warnings),
    ] {
        for Expected { line, words } in list {
            let fits = |message: &Message| {
                (message.is_error, message.line) == (is_error, *line)
                    && missing(words, &message.rendered).is_empty()
            };
            if !messages.iter().any(fits) {
                return Err(format!("no {kind} on line {line} says `{words}`{all}"));
            }
        }
    }
    if !case.errors.is_empty() {
        let is_expected = |line| case.errors.iter().any(|expected| expected.line == line);
        return match messages
            .iter()
            .find(|found| found.is_error && !is_expected(found.line))
        {
            Some(stray) => Err(format!(
                "an error that is not expected:\n{}",
                stray.rendered
            )),
            None => Ok(Vec::new()),
        };
    }
    let mut variants = vec![
        ("with --no-opt, ", plain.rust?),
        ("", case.program.translate(true).rust?),
    ];
    variants.dedup_by(|a, b| a.1 == b.1);
    Ok(variants)
}

fn judge(case: &Case, rust: &Rust, executable: &Executable) -> Verdict<Allocations> {
    let allocations = match (rust.has_main, case.expects_something_of_a_run()) {
        (false, true) => return Err("there is nothing to run".into()),
        (false, false) => Allocations::default(),
        (true, false) if !case.is_example && case.warnings.is_empty() => {
            return Err("the case expects nothing".into());
        }
        (true, _) => {
            let outcome = executable.run(&arguments(case, executable));
            judge_outcome(case, &outcome)?;
            outcome.allocations
        }
    };
    match executable.lints.as_str() {
        lints if lints.is_empty() || !case.is_linted => Ok(allocations),
        lints => Err(format!("it runs as expected, but clippy objects:\n{lints}")),
    }
}

/// An example that gives no arguments gets plausible ones, of the types that `--help` lists.
fn arguments<'a>(case: &'a Case, executable: &Executable) -> Vec<&'a str> {
    if case.arguments.is_some() || !case.is_example {
        return case
            .arguments
            .iter()
            .flat_map(|line| line.split_whitespace())
            .collect();
    }
    let help = executable.run(&["--help"]).stdout;
    let mut paths = ["photo.jpg", "out.png"].into_iter();
    (help.lines().filter(|line| line.starts_with("  <")))
        .map(|line| match line.split_whitespace().nth(1) {
            Some("int") => "2",
            Some("double") => "1.5",
            Some("bool") => "true",
            _ => paths.next().unwrap_or("photo.png"),
        })
        .collect()
}

fn judge_outcome(case: &Case, outcome: &Outcome) -> Verdict {
    let Outcome {
        status,
        stdout,
        stderr,
        ..
    } = outcome;
    let printed: Vec<&str> = stdout.lines().map(str::trim_end).collect();
    if printed != case.stdout && !(case.is_example && case.stdout.is_empty()) {
        let same = printed
            .iter()
            .zip(&case.stdout)
            .take_while(|(a, b)| a == b)
            .count();
        let (expected, printed) = (case.stdout.get(same), printed.get(same));
        let line = same + 1;
        return Err(format!(
            "output line {line}\nexpected {expected:?}\n printed {printed:?}\n{stderr}"
        ));
    }
    let expected_status = case.status.unwrap_or(i32::from(case.failure.is_some()));
    if *status != Some(expected_status) {
        return Err(format!(
            "the exit status is {status:?}, not {expected_status}\n{stderr}"
        ));
    }
    let mut lacking = missing(&case.stderr, stderr);
    if let Some(Expected { line, words }) = &case.failure {
        lacking.extend(missing(words, stderr));
        let place = format!("{}:{line}", case.program.name);
        if !stderr.split_whitespace().any(|word| word == place) {
            lacking.push(place);
        }
    }
    if !lacking.is_empty() || stderr.contains("panicked") {
        return Err(format!(
            "standard error lacks {lacking:?}, or is a raw panic:\n{stderr}"
        ));
    }
    Ok(())
}

fn missing(words: &str, text: &str) -> Vec<String> {
    let text = text.to_lowercase();
    words
        .split_whitespace()
        .map(str::to_lowercase)
        .filter(|word| !text.contains(word))
        .collect()
}

/// Saves the code of a failing case for whoever looks into it, and says where.
fn keep_code(case: &Case, rust: &Rust) -> String {
    let folder = crate::workspace().join("target/failed-cases");
    let name = format!(
        "{}-{}.rs",
        case.place.replace(['/', ':'], "-"),
        rust.code.len()
    );
    let path = folder.join(name);
    match fs::create_dir_all(&folder).and_then(|()| fs::write(&path, &rust.code)) {
        Ok(()) => format!("\nthe generated code is in {}", path.display()),
        Err(_) => String::new(),
    }
}
