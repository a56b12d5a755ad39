//! The contest file: what its public functions reach in the library's own source, printed tightly.
//!
//! Each of the [`sources`] is split into [`tokens`], [`strip`]ped of what a release build ignores, [`backport`]ed, and
//! parsed into [`items`]. [`reach`] picks the items that are needed. [`aliases`] and [`imports`] abbreviate types and
//! paths; [`locals`], [`methods`] and [`shorten`] rename what is private; and [`print`] writes the text.
//! The [`readable`] form is neither abbreviated nor renamed.

mod aliases;
mod backport;
#[cfg(false)] // Only rustfmt follows this line. tests/source/contest.rs compiles and lints the driver.
mod driver;
mod imports;
pub mod items;
mod locals;
mod methods;
pub mod parts;
mod print;
pub mod reach;
mod readable;
mod resolve;
mod shorten;
pub mod sources;
mod strip;
pub mod tokens;

/// How the file is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// With short names, and as few blanks as can be.
    Tight,
    /// With the real names, and one statement to a line.
    Readable,
}

/// Makes a file with the parts of these [names](parts::names).
pub fn bundle(chosen: &[&str], style: Style) -> String {
    cut(sources::find, &parts::paths(chosen), style)
}

/// Makes a file that exports the items at `paths`. `sources` gives the source of a module by its path.
pub fn cut(sources: fn(&str) -> Option<&'static str>, paths: &[&'static str], style: Style) -> String {
    let tree = items::ItemTree::parse(sources);
    let mut tokens = print::kept_tokens(&tree, &reach::needed(&tree, paths), style);
    let text = if style == Style::Readable {
        readable::text(&tokens)
    } else {
        locals::rename(&mut tokens);
        print::text(&tokens, &shorten::short_names(&tokens, paths), &methods::short_names(&tokens, paths))
    };
    let header =
        concat!("// cyclotome ", env!("CARGO_PKG_VERSION"), ", MIT OR Apache-2.0. Made by `cyclotome bundle`.");
    format!("{header}\n#[allow(unused, unsafe_code, clippy::all)]\n#[rustfmt::skip]\npub mod cyclotome {{\n{text}\n}}")
}
