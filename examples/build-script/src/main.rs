//! `sharpen INPUT OUTPUT` sharpens a photo.

use std::process::ExitCode;

mod filters {
    include!(concat!(env!("OUT_DIR"), "/filters.rs"));
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, output] = &arguments[..] else {
        eprintln!("usage: sharpen INPUT OUTPUT");
        return ExitCode::from(2);
    };
    match filters::sharpen_file(input, output, 2.0) {
        Ok((width, height)) => {
            println!("sharpened {width}x{height} pixels");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
