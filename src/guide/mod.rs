//! The pages of the manual. This module exists only in the documentation.

// A page links to another by name, as in `[limits]`, and defines that name at its end as a file. The first definition
// counts, so those of `links.md` replace them here. Rustdoc copies no images, so the plot is part of its own address.
macro_rules! pages {
    ($($name:ident: $file:literal,)*) => {$(
        #[doc = include_str!("links.md")]
        #[doc = concat!("[plot]: data:image/svg+xml;base64,", include_str!("plot.base64"))]
        #[doc = ""]
        #[doc = include_str!(concat!("../../docs/", $file))]
        pub mod $name {}
    )*};
}

pages! {
    algebra: "algebra.md",
    architecture: "architecture.md",
    back_end: "back-end.md",
    command_line: "command-line.md",
    contests: "contests.md",
    exactness: "exactness.md",
    lattices: "lattices.md",
    limits: "limits.md",
    performance: "performance.md",
    python: "python.md",
    transforms: "transforms.md",
}
