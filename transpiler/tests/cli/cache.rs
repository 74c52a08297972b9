//! The build cache: never stale, safe to share, private, bounded and easy to empty.

use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;
use std::{env, fs, process, thread};

use crate::sandbox::{Exits, Sandbox, wait_until};

/// A program that no earlier test run has left in the cache.
fn unseen_program(sandbox: &Sandbox, number: u32) -> String {
    format!(
        "print({number});\nprint(\"{}\");\n",
        sandbox.path("").display()
    )
}

/// Puts a shell script named `tool` first on the returned `PATH`.
fn path_with(sandbox: &Sandbox, tool: &str, script: &str) -> String {
    let name = format!("tools/{tool}");
    sandbox.write(&name, &format!("#!/bin/sh\n{script}\n"));
    fs::set_permissions(sandbox.path(&name), fs::Permissions::from_mode(0o755)).unwrap();
    format!(
        "{}:{}",
        sandbox.path("tools").display(),
        env::var("PATH").unwrap()
    )
}

#[test]
fn an_edit_is_seen_whatever_its_date_and_no_edit_needs_no_tools() {
    let sandbox = Sandbox::with(&[("a.vsc", "print(1);")]);
    let date = fs::metadata(sandbox.path("a.vsc"))
        .unwrap()
        .modified()
        .unwrap();
    sandbox.vsc2rs("run a.vsc").exits(0).prints("1\n");
    sandbox.write("a.vsc", "print(2);");
    fs::File::open(sandbox.path("a.vsc"))
        .unwrap()
        .set_modified(date)
        .unwrap();
    sandbox.vsc2rs("run a.vsc").exits(0).prints("2\n");
    assert_eq!(
        sandbox
            .vsc2rs("run a.vsc")
            .env("PATH", "")
            .exits(0)
            .prints("2\n")
            .stderr,
        ""
    );
}

#[test]
fn concurrent_runs_each_get_their_own_program() {
    let sandbox = &Sandbox::with(&[]);
    thread::scope(|scope| {
        for number in 0..2 {
            sandbox.write(&format!("{number}/a.vsc"), &unseen_program(sandbox, number));
            for _ in 0..2 {
                scope.spawn(move || {
                    let mut run = sandbox.vsc2rs("run a.vsc");
                    let printed = run
                        .current_dir(sandbox.path(&number.to_string()))
                        .exits(0)
                        .stdout;
                    assert!(printed.starts_with(&format!("{number}\n")), "{printed}");
                });
            }
        }
    });
}

#[test]
fn the_surrounding_project_is_ignored() {
    let sandbox = Sandbox::with(&[
        ("Cargo.toml", "not a manifest"),
        ("rust-toolchain.toml", "[toolchain]\nchannel = \"absent\"\n"),
        (".cargo/config.toml", "[build]\ntarget = \"absent\"\n"),
    ]);
    sandbox.write("a.vsc", &unseen_program(&sandbox, 1));
    let mut run = sandbox.vsc2rs("run a.vsc");
    assert!(
        run.env("RUSTFLAGS", "--nonsense")
            .exits(0)
            .stdout
            .starts_with("1\n")
    );
}

#[test]
fn a_killed_build_leaves_nothing_that_runs() {
    let sandbox = Sandbox::with(&[("warm.vsc", "print(1);")]);
    sandbox.vsc2rs("run warm.vsc").exits(0);
    sandbox.write("a.vsc", &unseen_program(&sandbox, 1));
    // This rustc writes half an executable, then kills vsc2rs.
    let script = "[ \"$1\" = main.rs ] || PATH=${PATH#*:} exec rustc \"$@\"\n\
                  echo half > program; kill -9 $PPID";
    let mut killed = sandbox.vsc2rs("run a.vsc");
    killed
        .env("PATH", path_with(&sandbox, "rustc", script))
        .env_remove("RUSTC");
    assert_eq!(killed.status().unwrap().code(), None);
    assert!(
        sandbox
            .vsc2rs("run a.vsc")
            .exits(0)
            .stdout
            .starts_with("1\n")
    );
}

#[test]
fn cargos_linker_links_the_program_and_takes_the_blame() {
    let sandbox = Sandbox::with(&[("warm.vsc", "print(1);")]);
    sandbox.vsc2rs("run warm.vsc").exits(0);
    sandbox.write("a.vsc", &unseen_program(&sandbox, 1));
    let log = sandbox.path("linked");
    path_with(&sandbox, "good", &format!("touch {log:?}; exec cc \"$@\""));
    path_with(&sandbox, "bad", "exit 1");
    let host = sandbox
        .command("rustc")
        .args(["--print", "host-tuple"])
        .exits(0)
        .stdout;
    let variable = format!(
        "CARGO_TARGET_{}_LINKER",
        host.trim().replace('-', "_").to_uppercase()
    );
    let run_with = |linker: &str| {
        let mut run = sandbox.vsc2rs("run a.vsc");
        run.env(&variable, sandbox.path("tools").join(linker));
        run
    };
    let failed = run_with("bad").exits(1).says("the linker failed");
    assert!(!failed.stderr.contains("bug in"), "{}", failed.stderr);
    assert!(run_with("good").exits(0).stdout.starts_with("1\n"));
    assert!(log.exists());
}

#[test]
fn a_relative_rustc_works_and_another_toolchain_does_not_get_its_programs() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("a.vsc", &unseen_program(&sandbox, 1));
    path_with(&sandbox, "same", "exec rustc \"$@\"");
    let mut run = sandbox.vsc2rs("run a.vsc");
    assert!(
        run.env("RUSTC", "tools/same")
            .exits(0)
            .stdout
            .starts_with("1\n")
    );
    path_with(&sandbox, "broken", "echo no such toolchain >&2; exit 1");
    run.env("RUSTC", "tools/broken")
        .exits(1)
        .says("no such toolchain");
}

/// `vsc2rs run` on a cache of its own.
fn run_on_own_cache(sandbox: &Sandbox) -> process::Command {
    sandbox.write("a.vsc", "print(1);");
    let mut command = sandbox.vsc2rs("run a.vsc");
    command.env("VSC2RS_CACHE", "cache").env_remove("RUSTC");
    command
}

#[test]
fn without_rust_or_the_network_it_says_what_to_do() {
    let sandbox = Sandbox::with(&[]);
    run_on_own_cache(&sandbox)
        .env("PATH", "")
        .exits(1)
        .says("cargo")
        .says("rustup.rs");
    let mut offline = run_on_own_cache(&sandbox);
    offline
        .env("CARGO_HOME", sandbox.path("no-downloads"))
        .env("CARGO_NET_OFFLINE", "true");
    offline
        .exits(1)
        .prints("")
        .says("building the runtime")
        .says("needs the network");
}

#[test]
fn each_toolchain_builds_its_own_runtime_and_old_entries_go() {
    let sandbox = Sandbox::with(&[("cache/vsc2rs.lock", ""), ("cache/scratch/left/over", "")]);
    for number in 0..100 {
        sandbox.write(&format!("cache/programs/{number}"), "");
    }
    path_with(&sandbox, "cargo", "exit 1");
    for (version, builds) in [(1, 1), (1, 1), (2, 2)] {
        let path = path_with(
            &sandbox,
            "rustc",
            &format!("echo rustc {version}; echo host: any"),
        );
        run_on_own_cache(&sandbox).env("PATH", path).exits(1);
        assert_eq!(
            fs::read_dir(sandbox.path("cache/builds")).unwrap().count(),
            builds
        );
    }
    assert_eq!(sandbox.list("cache/programs").len(), 64);
    assert_eq!(sandbox.list("cache/scratch").len(), 0);
}

#[test]
fn the_cache_is_private_and_clean_empties_it_once_it_is_free() {
    let sandbox = Sandbox::with(&[("cache/vsc2rs.lock", ""), ("cache/programs/old", "")]);
    let user = fs::File::open(sandbox.path("cache/vsc2rs.lock")).unwrap();
    user.lock_shared().unwrap();
    let log = Stdio::from(fs::File::create(sandbox.path("log")).unwrap());
    let mut clean = sandbox
        .vsc2rs("clean")
        .env("VSC2RS_CACHE", "cache")
        .stderr(log)
        .spawn()
        .unwrap();
    wait_until(|| !sandbox.read("log").is_empty());
    assert!(sandbox.read("log").contains("waiting") && sandbox.path("cache/programs/old").exists());
    user.unlock().unwrap();
    assert!(clean.wait().unwrap().success());
    assert_eq!(sandbox.list("cache"), ["vsc2rs.lock"]);
    assert_eq!(
        fs::metadata(sandbox.path("cache"))
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o700
    );
}

#[test]
fn a_folder_of_the_users_is_never_taken_for_the_cache() {
    let sandbox = Sandbox::with(&[("cache/programs/mine.c", "")]);
    sandbox
        .vsc2rs("clean")
        .env("VSC2RS_CACHE", "cache")
        .exits(1)
        .says("other files");
    run_on_own_cache(&sandbox).exits(1).says("VSC2RS_CACHE");
    assert_eq!(sandbox.list("cache"), ["programs/mine.c"]);
}
