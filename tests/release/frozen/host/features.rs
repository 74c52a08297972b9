use std::process::Command;

vsc_runtime::needs_features!(codecs, faces, text, window);
#[cfg(feature = "linalg")]
vsc_runtime::needs_features!(linalg);

/// The runtime's features that are on with these flags.
fn turned_on(flags: &str) -> Vec<String> {
    let output = Command::new(env!("CARGO"))
        .args("tree --package vsc-runtime --edges normal --depth 0 --format {f}".split(' '))
        .args(flags.split_whitespace())
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim().split(',').map(String::from).collect()
}

#[test]
fn each_feature_exists_and_brings_what_it_did() {
    assert!(turned_on("").contains(&"codecs".into()));
    for (feature, brought) in [
        ("codecs", "codecs"), ("linalg", "linalg"), ("program", "program"), ("text", "text"),
        ("faces", "codecs"), ("window", "codecs"),
    ] {
        assert!(turned_on(&format!("--no-default-features --features {feature}")).contains(&brought.into()));
    }
}
