//! What a user can ask the contest file to hold.

/// The name of each part, and the paths that it exports, methods included. The first is in every file.
const PARTS: &[(&str, &[&str])] = &[
    ("mul", &["poly::mul_mod"]),
    ("middle", &["poly::mul_middle_mod"]),
    ("prepared", &["poly::PreparedMod::new", "poly::PreparedMod::mul"]),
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
    ("gcd", &["Error", "Word", "poly::gcd_mod", "poly::extended_gcd_mod", "poly::inverse_mod"]),
    ("recurrence", &["Error", "Word", "series::find_recurrence", "series::recurrence_terms"]),
    (
        "powrem",
        &[
            "Error",
            "Word",
            "poly::pow_rem_mod",
            "poly::Divisor::new",
            "poly::Divisor::div_rem",
            "poly::Divisor::rem",
            "poly::Divisor::pow_rem",
        ],
    ),
    (
        "geometric",
        &[
            "Error",
            "Word",
            "poly::evaluate_geometric_mod",
            "poly::interpolate_geometric_mod",
            "poly::shift_samples_mod",
        ],
    ),
    ("online", &["Error", "Word", "poly::OnlineProduct::new", "poly::OnlineProduct::push"]),
];

/// The traits that bound public functions. They keep their names, which a compiler's messages show.
pub const PUBLIC_TRAITS: [&str; 3] = ["Coefficient", "Element", "Word"];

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
