//! Writes the contest file, so that it can be raced against the library.

#[path = "../../src/bin/cyclotome/bundle/mod.rs"]
mod bundle;

fn main() {
    let folder = std::path::PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    std::fs::write(folder.join("bundle.rs"), bundle::bundle(&["series"], bundle::Style::Tight)).unwrap();
}
