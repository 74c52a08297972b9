vsc_macros::include_vsc!(filters);
vsc_macros::include_vsc!("filters.txt");
vsc_macros::include_vsc!("/absent/filters.vsc");

fn main() {}
