//! Tests of `vsc2rs::build`. The crate in examples/build-script uses it for real.

use std::fs::{self, File};
use std::path::PathBuf;
use std::time::SystemTime;

use tempfile::TempDir;
use vsc2rs::Language;
use vsc2rs::build::Builder;

const VSCODE: &str = "func addOne(int n) -> int { return n + 1; }";
const SIP: &str = "fun lowBits(int v) -> int { return v & 7; }";

struct Project(TempDir);

impl Project {
    fn with(files: &[(&str, &str)]) -> Self {
        let project = Self(TempDir::new().unwrap());
        files
            .iter()
            .for_each(|(name, text)| project.write(name, text));
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn builder(&self) -> Builder {
        Builder::new().out_dir(self.path("out")).clone()
    }

    /// From the folder `src`. An error is given as `?` in `main` would show it.
    fn compile(&self) -> Result<(), String> {
        self.builder()
            .folder(self.path("src"))
            .compile()
            .map_err(|error| format!("{error:?}"))
    }
}

#[test]
fn a_folder_is_mirrored() {
    let project = Project::with(&[
        ("src/a.vsc", VSCODE),
        ("src/deep/b.v2.SIP", SIP),
        ("src/notes.txt", "?"),
        ("src/.a.vsc", "?"),
    ]);
    project.compile().unwrap();
    assert!(
        project
            .read("out/a.rs")
            .contains("pub fn add_one(n: i32) -> i32 {\n")
    );
    assert!(
        project
            .read("out/deep/b.v2.rs")
            .contains("pub fn low_bits(v: i32) -> i32 {\n")
    );
    assert_eq!(fs::read_dir(project.path("out")).unwrap().count(), 2);
}

#[test]
fn an_output_is_written_only_when_it_changes() {
    let project = Project::with(&[("src/a.vsc", VSCODE)]);
    project.compile().unwrap();
    let output = project.path("out/a.rs");
    File::options()
        .write(true)
        .open(&output)
        .unwrap()
        .set_modified(SystemTime::UNIX_EPOCH)
        .unwrap();
    project.compile().unwrap();
    assert_eq!(
        output.metadata().unwrap().modified().unwrap(),
        SystemTime::UNIX_EPOCH
    );
    project.write("src/a.vsc", &VSCODE.replace("+ 1", "+ 2"));
    project.compile().unwrap();
    assert!(project.read("out/a.rs").contains("n + 2"));
}

#[test]
fn the_language_can_be_named() {
    let project = Project::with(&[("a.txt", SIP)]);
    let mut builder = project.builder();
    let error = builder.file(project.path("a.txt")).compile().unwrap_err();
    assert!(error.to_string().starts_with("cannot tell the language of"));
    builder.language(Language::Sip).compile().unwrap();
    assert!(project.read("out/a.rs").contains("pub fn low_bits"));
}

#[test]
fn the_errors_of_every_file_are_drawn_and_nothing_is_written() {
    let project = Project::with(&[
        ("src/a.vsc", "int a = ;"),
        ("src/b.vsc", VSCODE),
        ("src/c.vsc", "\nprint(missing);"),
    ]);
    let error = project.compile().unwrap_err();
    assert!(
        error.contains("a.vsc:1:9\n") && error.contains("c.vsc:2:7\n"),
        "{error}"
    );
    assert!(error.contains("2 | print(missing);\n"), "{error}");
    assert!(!project.path("out").exists());
}

#[test]
fn no_file_is_lost() {
    let project = Project::with(&[("src/a.vsc", VSCODE), ("out/a.rs", "// mine")]);
    assert!(
        project
            .compile()
            .unwrap_err()
            .ends_with("vsc2rs did not generate it")
    );
    assert_eq!(project.read("out/a.rs"), "// mine");
    project.write("src/a.sip", SIP);
    assert!(
        project
            .compile()
            .unwrap_err()
            .ends_with("would both be written to a.rs")
    );
}

#[test]
fn having_no_source_is_an_error() {
    let project = Project::with(&[]);
    assert!(
        project
            .builder()
            .compile()
            .unwrap_err()
            .to_string()
            .contains("nothing to compile")
    );
    assert!(project.compile().unwrap_err().starts_with("cannot read"));
    project.write("src/notes.txt", "");
    assert!(project.compile().unwrap_err().contains("holds no .vsc"));
}

#[test]
fn an_import_is_relative_to_its_file() {
    let project = Project::with(&[
        (
            "src/a.vsc",
            "import \"../shared/b.vsc\"; func two() -> int { return addOne(1); }",
        ),
        ("shared/b.vsc", VSCODE),
    ]);
    project.compile().unwrap();
    assert!(project.read("out/a.rs").contains("pub fn add_one("));
    project.write("shared/b.vsc", "\nfunc addOne(int n) -> int { return m; }");
    assert!(project.compile().unwrap_err().contains("shared/b.vsc:2:36"));
}
