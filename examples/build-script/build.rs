fn main() -> Result<(), vsc2rs::build::Error> {
    vsc2rs::build::compile("src/filters.vsc")
}
