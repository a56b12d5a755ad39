//! What a user can ask the contest file to hold.

/// The name of each part, and the paths that it exports. The first is in every file.
const PARTS: &[(&str, &[&str])] = &[
    ("mul", &["poly::mul_mod"]),
    ("exact", &["Error", "poly::mul"]),
    ("wrapping", &["poly::mul_wrapping"]),
    ("multivariate", &["Error", "poly::mul_multivariate", "poly::mul_multivariate_mod"]),
    ("decimal", &["Error", "decimal::mul"]),
    ("inv", &["Error", "Word", "series::inv"]),
    ("log", &["Error", "Word", "series::log"]),
    ("exp", &["Error", "Word", "series::exp"]),
    ("sqrt", &["Error", "Word", "series::sqrt"]),
    ("pow", &["Error", "Word", "series::pow"]),
    ("divide", &["Error", "Word", "poly::div_rem_mod"]),
    ("evaluate", &["Error", "Word", "poly::evaluate_mod"]),
    ("interpolate", &["Error", "Word", "poly::interpolate_mod"]),
    ("product", &["Error", "Word", "poly::product_mod"]),
    ("shift", &["Error", "Word", "poly::taylor_shift_mod"]),
    ("compose", &["Error", "Word", "series::compose"]),
    ("revert", &["Error", "Word", "series::revert"]),
    ("coefficient", &["Error", "Word", "series::coefficient"]),
];

/// The name that stands for all of [`SERIES_PARTS`].
pub const SERIES: &str = "series";
const SERIES_PARTS: &[&str] = &["inv", "log", "exp", "sqrt", "pow", "divide", "evaluate", "interpolate", "product"];

pub fn names() -> impl Iterator<Item = &'static str> {
    PARTS.iter().map(|&(name, _)| name).chain([SERIES])
}

/// The paths that a file with the `chosen` parts exports.
pub fn paths(chosen: &[&str]) -> Vec<&'static str> {
    assert!(chosen.iter().all(|&part| names().any(|name| name == part)), "{chosen:?} are not all parts");
    let is_chosen = |name| chosen.contains(&name) || (chosen.contains(&SERIES) && SERIES_PARTS.contains(&name));
    let further = PARTS[1..].iter().filter(|&&(name, _)| is_chosen(name));
    PARTS[..1].iter().chain(further).flat_map(|&(_, paths)| paths).copied().collect()
}
