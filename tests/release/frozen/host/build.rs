use std::path::PathBuf;

use vsc2rs::Language;
use vsc2rs::build::{Builder, Error};

fn main() -> Result<(), Error> {
    vsc2rs::build::compile("frozen/host/programs/library.vsc")?;
    Builder::new().file("frozen/host/programs/script.vsc").folder("frozen/host/programs/folder").compile()?;
    let elsewhere = PathBuf::from(std::env::var_os("OUT_DIR").unwrap()).join("elsewhere");
    let mut builder = Builder::default();
    builder.file(PathBuf::from("frozen/host/programs/unnamed.txt")).language(Language::Sip).out_dir(&elsewhere);
    builder.clone().compile()
}
