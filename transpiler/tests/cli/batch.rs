//! `--each`.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use crate::sandbox::{Exits, Running, Sandbox, wait_until};

/// Adds `amount` to red. Prints the input's name before and after, and refuses a black picture.
const PROGRAM: &str = "func main(string input, string output, int amount) -> int {
    print(input);
    int matrix r, g, b = load(input);
    if (sum(r) == 0) { return 4; }
    save(r + amount, g, b, output);
    print(input);
    return 0;
}
";

/// The format is read from the content, so this one pixel serves under any extension.
const PIXEL: &str = "P3 1 1 255 10 20 30\n";

fn sandbox(images: &[&str]) -> Sandbox {
    let sandbox = Sandbox::with(&[("add.vsc", PROGRAM)]);
    images.iter().for_each(|name| sandbox.write(name, PIXEL));
    sandbox.vsc2rs("build add.vsc -o add").exits(0);
    sandbox
}

fn numbered(count: usize) -> Sandbox {
    let names: Vec<String> = (0..count)
        .map(|number| format!("in/{number}.ppm"))
        .collect();
    sandbox(&names.iter().map(String::as_str).collect::<Vec<_>>())
}

fn add(sandbox: &Sandbox, line: &str) -> Command {
    let mut command = sandbox.command(sandbox.path("add"));
    command.args(line.split_whitespace());
    command
}

#[test]
fn subfolders_are_mirrored_and_other_files_skipped() {
    let sandbox = sandbox(&["in/a.JPG", "in/2024/é.b.png", "in/notes.txt"]);
    symlink("..", sandbox.path("in/2024/loop")).unwrap();
    let run = sandbox
        .vsc2rs("run add.vsc -- --each in --out-dir out --format ppm -3")
        .exits(0);
    assert!(!run.stderr.contains('\r'), "a pipe gets no progress bar");
    run.says("2 done, 0 failed, 1 non-image skipped");
    assert_eq!(sandbox.list("out"), ["2024/é.b.ppm", "a.ppm"]);
    assert!(
        fs::read(sandbox.path("out/a.ppm"))
            .unwrap()
            .ends_with(&[7, 20, 30])
    );
}

#[test]
fn a_pattern_may_name_tables_and_each_draws_the_same_numbers() {
    let program = "func main(string input, string output) {
        writeMatrix(readMatrix(input) + rand(), output);
    }";
    let sandbox = Sandbox::with(&[
        ("jitter.vsc", program),
        ("in/a.csv", "0"),
        ("in/b.csv", "x\n0"),
    ]);
    sandbox.vsc2rs("build jitter.vsc -o add").exits(0);
    add(&sandbox, "--each in --out-dir out")
        .exits(1)
        .says("'*.csv'");
    add(
        &sandbox,
        "--each in/*.csv --out-dir out --format tsv --jobs 1",
    )
    .exits(0);
    for name in ["out/a.tsv", "out/b.tsv"] {
        // SplitMix64's first number from the state 0.
        assert_eq!(
            fs::read_to_string(sandbox.path(name)).unwrap(),
            "0.8833108082136426\n"
        );
    }
}

#[test]
fn a_pattern_picks_files_as_a_shell_would() {
    let sandbox = sandbox(&[
        "in/a.png",
        "in/b.bmp",
        "in/x/c.png",
        "in/[1]/d.png",
        "e.png",
    ]);
    for (pattern, expected) in [
        ("in/*.png", &["a.png"][..]),
        ("in/**/*.png", &["[1]/d.png", "a.png", "x/c.png"]),
        ("in/?/*", &["x/c.png"]),
        ("in/[1]/*.png", &["d.png"]),
        ("in/b.bmp", &["b.bmp"]),
        ("*.png", &[".vsc2rs-results", "e.png"]),
    ] {
        add(&sandbox, &format!("--each {pattern} --out-dir out 1")).exits(0);
        assert_eq!(sandbox.list("out"), expected, "{pattern}");
        fs::remove_dir_all(sandbox.path("out")).unwrap();
    }
    add(&sandbox, "--each in/*.gif --out-dir out 1")
        .exits(1)
        .says("no images");
    add(&sandbox, "--each gone --out-dir out 1")
        .exits(1)
        .says("gone does not exist");
}

#[test]
fn a_failure_is_reported_and_the_rest_go_on() {
    let sandbox = sandbox(&["in/a.png", "in/z.png"]);
    sandbox.write("in/broken.png", "not an image");
    sandbox.write("in/black.png", "P3 1 1 255 0 0 0\n");
    symlink("nowhere", sandbox.path("in/dangling.png")).unwrap();
    let run = add(&sandbox, "--each in --out-dir out 1")
        .exits(1)
        .says("2 done, 3 failed");
    let run = run
        .says("error: in/broken.png: ")
        .says("add.vsc:3")
        .says("error: in/dangling.png: ");
    run.says("in/black.png: the program returned 4");
    assert_eq!(sandbox.list("out"), ["a.png", "z.png"]);
}

#[test]
fn each_files_output_stays_together() {
    let printed = add(&numbered(200), "--each in --out-dir out --jobs 8 1")
        .exits(0)
        .stdout;
    let lines: Vec<&str> = printed.lines().collect();
    assert_eq!(lines.len(), 400);
    assert!(lines.chunks(2).all(|pair| pair[0] == pair[1]), "{printed}");
}

#[test]
fn it_refuses_to_lose_a_file() {
    let sandbox = sandbox(&["in/a.png", "in/a.bmp", "in/old/a.png"]);
    symlink("in", sandbox.path("alias")).unwrap();
    for out_dir in ["in", "./in/", "alias", "new/../in", "in/old"] {
        let mut command = add(&sandbox, &format!("--each in --out-dir {out_dir} 1"));
        command
            .exits(2)
            .prints("")
            .says("would overwrite the input");
    }
    let mut merged = add(
        &sandbox,
        "--each in --out-dir out --format gif --shard 0/9 1",
    );
    merged
        .exits(2)
        .says("in/a.bmp and in/a.png would both be saved as out/a.gif");
    assert!(
        sandbox
            .list("in")
            .iter()
            .all(|name| sandbox.read(&format!("in/{name}")) == PIXEL)
    );
    assert!(!sandbox.path("out").exists());
}

#[test]
fn results_below_the_input_folder_are_not_inputs_next_time() {
    let sandbox = sandbox(&["in/a.png"]);
    for _ in 0..2 {
        add(&sandbox, "--each in --out-dir in/out 1")
            .exits(0)
            .says("1 done");
    }
    assert_eq!(
        sandbox.list("in"),
        ["a.png", "out/.vsc2rs-results", "out/a.png"]
    );
}

#[test]
fn skip_existing_finishes_a_killed_batch() {
    let sandbox = numbered(600);
    // The batch stalls once this pipe, which nobody reads, is full; so the kill lands midway.
    let (_reader, writer) = std::io::pipe().unwrap();
    let long_name = format!("{}in", "./".repeat(200));
    let mut first = add(&sandbox, &format!("--each {long_name} --out-dir out 1"));
    let running = Running(first.stdout(writer).spawn().unwrap());
    wait_until(|| sandbox.path("out/0.ppm").exists());
    drop(running);

    let results = || {
        sandbox
            .list("out")
            .into_iter()
            .filter(|name| !name.starts_with('.'))
    };
    let existing = results().count();
    assert!(existing < 600);
    let summary = format!(
        "{} done, 0 failed, {existing} existing skipped",
        600 - existing
    );
    add(&sandbox, "--each in --out-dir out --skip-existing 1")
        .exits(0)
        .says(&summary);
    let bytes = |name| fs::read(sandbox.path(&format!("out/{name}"))).unwrap();
    assert_eq!(
        results()
            .filter(|name| bytes(name.clone()).ends_with(&[11, 20, 30]))
            .count(),
        600
    );
}

#[test]
fn shards_cover_the_files_once_and_keep_them_as_others_arrive() {
    let sandbox = numbered(30);
    let shard = |index: usize, out: &str| {
        add(
            &sandbox,
            &format!("--each in --out-dir {out}{index} --shard {index}/3 1"),
        )
        .exits(0);
        sandbox.list(&format!("{out}{index}"))
    };
    let shares = [0, 1, 2].map(|index| shard(index, "first"));
    assert!(shares.iter().all(|share| !share.is_empty()));
    let mut all = shares.concat();
    all.sort();
    assert_eq!(all, sandbox.list("in"));

    sandbox.write("in/00.ppm", PIXEL);
    let mut again = shard(1, "second");
    again.retain(|name| name != "00.ppm");
    assert_eq!(again, shares[1]);
}

#[test]
fn exit_ends_only_one_files_run() {
    let program = "function copy(from, to) {\n  writeImage(to, readImage(from));\n  exit;\n}\n";
    let sandbox = Sandbox::with(&[("a.mcv", program), ("in/a.png", PIXEL), ("in/b.png", PIXEL)]);
    sandbox
        .vsc2rs("run a.mcv --entry copy --each in --out-dir out --jobs 1")
        .exits(0)
        .says("2 done");
    assert_eq!(sandbox.list("out"), ["a.png", "b.png"]);
}
