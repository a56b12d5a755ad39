//! The files that the contest file may draw on. A module that is not listed here is absent from it.

/// A file, and the module that it defines in the contest file.
pub struct SourceFile {
    /// A path such as `arch::lanes`. The root has the empty path.
    pub module: &'static str,
    /// The path of the file from this folder.
    #[allow(dead_code, reason = "the tests name the file in their messages")]
    pub file: &'static str,
    pub text: &'static str,
}

macro_rules! sources {
    ($folder:literal; $($module:literal: $file:literal,)*) => { &[$(
        SourceFile { module: $module, file: concat!($folder, $file), text: include_str!(concat!($folder, $file)) }
    ),*] };
}

/// The files that exist only for the contest file.
pub static DRIVER: &[SourceFile] = sources![
    "driver/";
    "": "mod.rs",
    "arch::select": "select.rs",
    "context": "context.rs",
    "exact": "exact.rs",
    "narrow": "narrow.rs",
    "natural::mul::in_radix": "in_radix.rs",
    "number": "number.rs",
    "poly": "poly.rs",
    "polynomial::product": "product.rs",
    "polynomial::algebra": "algebra.rs",
    "polynomial::element": "element.rs",
    "setup": "setup.rs",
    "system::memory": "memory.rs",
];

/// The files that the contest file shares with the library.
pub static LIBRARY: &[SourceFile] = sources![
    "../../../";
    "arch": "arch/mod.rs",
    "arch::lanes": "arch/lanes.rs",
    "arch::scalar": "arch/scalar.rs",
    "arch::x86": "arch/x86/mod.rs",
    "arch::x86::avx2": "arch/x86/avx2.rs",
    "decimal": "decimal.rs",
    "error": "error.rs",
    "kernel": "kernel/mod.rs",
    "kernel::arithmetic": "kernel/arithmetic/mod.rs",
    "kernel::arithmetic::shoup": "kernel/arithmetic/shoup.rs",
    "kernel::product": "kernel/product.rs",
    "kernel::schedule": "kernel/schedule.rs",
    "kernel::truncated": "kernel/truncated.rs",
    "kernel::twiddles": "kernel/twiddles.rs",
    "natural::radix::symbols": "natural/radix/symbols.rs",
    "poly::divisor": "poly/divisor.rs",
    "poly::field": "poly/field.rs",
    "poly::gcd": "poly/gcd.rs",
    "poly::multivariate": "poly/multivariate.rs",
    "poly::online": "poly/online.rs",
    "poly::sequences": "poly/sequences.rs",
    "poly::shift": "poly/shift.rs",
    "polynomial": "polynomial/mod.rs",
    "polynomial::footprint": "polynomial/footprint.rs",
    "polynomial::newton": "polynomial/newton/mod.rs",
    "polynomial::newton::compose": "polynomial/newton/compose.rs",
    "polynomial::newton::divisor": "polynomial/newton/divisor.rs",
    "polynomial::newton::euclid": "polynomial/newton/euclid.rs",
    "polynomial::newton::gcd": "polynomial/newton/gcd.rs",
    "polynomial::newton::geometric": "polynomial/newton/geometric.rs",
    "polynomial::newton::online": "polynomial/newton/online.rs",
    "polynomial::newton::polynomial": "polynomial/newton/polynomial.rs",
    "polynomial::newton::rational": "polynomial/newton/rational.rs",
    "polynomial::newton::recurrences": "polynomial/newton/recurrences.rs",
    "polynomial::newton::samples": "polynomial/newton/samples.rs",
    "polynomial::newton::series": "polynomial/newton/series.rs",
    "polynomial::newton::shift": "polynomial/newton/shift.rs",
    "polynomial::newton::tree": "polynomial/newton/tree.rs",
    "polynomial::newton::units": "polynomial/newton/units.rs",
    "polynomial::word_terms": "polynomial/word_terms.rs",
    "series": "series/mod.rs",
    "series::recurrences": "series/recurrences.rs",
    "word": "word/mod.rs",
    "word::modulus": "word/modulus.rs",
    "word::sum": "word/sum.rs",
];

/// Returns the source of a module, by its path.
pub fn find(module: &str) -> Option<&'static str> {
    DRIVER.iter().chain(LIBRARY).find(|source| source.module == module).map(|source| source.text)
}
