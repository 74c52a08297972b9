//! Turning on a feature of the runtime must not make cargo rebuild what it has built already.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use vsc_tests::workspace;

/// What the CLI always builds.
const BASE: &str = "codecs-only,program";

/// Each crate below the facade that these features need, with the features that it gets.
fn crates(features: &str) -> BTreeSet<String> {
    let output = Command::new(env!("CARGO"))
        .args([
            "tree",
            "--package=vsc-runtime",
            "--edges=normal,no-proc-macro",
        ])
        .args(["--prefix=none", "--no-dedupe", "--format={p} [{f}]"])
        .args([
            "--no-default-features",
            "--features",
            BASE,
            "--features",
            features,
        ])
        .current_dir(workspace())
        .output()
        .unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{complaint}");
    let tree = String::from_utf8(output.stdout).unwrap();
    tree.lines().skip(1).map(str::to_owned).collect()
}

#[test]
fn no_feature_changes_a_crate_that_another_needs() {
    let manifest = fs::read_to_string(workspace().join("runtime-crate/Cargo.toml")).unwrap();
    let features: Vec<&str> = (manifest.lines().skip_while(|line| *line != "[features]"))
        .take_while(|line| !line.is_empty())
        .filter_map(|line| Some(line.split_once(" = ")?.0))
        .collect();
    // The CLI builds `NAME-only` in place of `NAME`.
    let is_built =
        |name: &&str| *name != "default" && !features.contains(&&*format!("{name}-only"));
    let features: Vec<&str> = features.iter().copied().filter(is_built).collect();
    assert!(features.contains(&"text"));
    let together = crates(&features.join(","));
    assert!(!together.iter().any(|name| name.starts_with("image v")));
    for feature in features {
        let alone = crates(feature);
        let rebuilt: Vec<_> = alone.difference(&together).collect();
        assert!(
            rebuilt.is_empty(),
            "with `{feature}` alone, these lack features that another layer adds: {rebuilt:#?}"
        );
    }
}
