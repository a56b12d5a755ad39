//! The contest file: what its public functions reach in the library's own source, printed tightly.
//!
//! Each source is split into [`tokens`], [`strip`]ped of what a release build ignores, [`backport`]ed, and parsed into
//! [`items`]. [`reach`] picks the items that are needed. [`locals`], [`methods`] and [`shorten`] rename what is
//! private, and [`print`] writes the text.

mod backport;
mod items;
mod locals;
mod methods;
mod print;
mod reach;
mod resolve;
mod shorten;
mod sources;
mod strip;
mod tokens;

const PRODUCT: &[&str] = &["poly::mul_mod"];
const SERIES: &[&str] = &[
    "Error",
    "Word",
    "series::inv",
    "series::log",
    "series::exp",
    "series::sqrt",
    "series::pow",
    "poly::div_rem_mod",
    "poly::evaluate_mod",
    "poly::interpolate_mod",
    "poly::product_mod",
];

pub fn bundle(series: bool) -> String {
    cut(sources::find, &[PRODUCT, if series { SERIES } else { &[] }].concat())
}

/// Makes a file that exports the items at `paths`. `sources` gives the source of a module by its path.
pub fn cut(sources: fn(&str) -> Option<&'static str>, paths: &[&'static str]) -> String {
    let tree = items::Tree::parse(sources);
    let mut tokens = print::kept_tokens(&tree, &reach::needed(&tree, paths));
    locals::rename(&mut tokens);
    let text = print::text(&tokens, &shorten::short_names(&tokens, paths), &methods::short_names(&tokens));
    let header =
        concat!("// cyclotome ", env!("CARGO_PKG_VERSION"), ", MIT OR Apache-2.0. Made by `cyclotome bundle`.");
    format!("{header}\n#[allow(unused, unsafe_code, clippy::all)]\n#[rustfmt::skip]\npub mod cyclotome {{\n{text}\n}}")
}
