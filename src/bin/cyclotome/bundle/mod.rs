//! The contest file, cut from the library's own source.
//!
//! In that source, `// bundle: omit` drops the next item or statement, and `// bundle: end` drops the rest of the
//! block or file. Comments, debug assertions and spare blanks go too, and the commonest long names are shortened.

mod tokens;

use tokens::{Token, tokens};

macro_rules! sources {
    ($($module:literal: $file:literal),* $(,)?) => { &[$(($module, include_str!(concat!("../../../", $file)))),*] };
}

/// The source of each module that the glue, or one of these, declares.
const SOURCES: &[(&str, &str)] = sources![
    "word": "word/mod.rs",
    "word::modulus": "word/modulus.rs",
    "polynomial": "polynomial/mod.rs",
    "polynomial::convolver": "polynomial/convolver.rs",
    "arch": "arch/mod.rs",
    "arch::lanes": "arch/lanes.rs",
    "arch::x86": "arch/x86/mod.rs",
    "arch::x86::avx2": "arch/x86/avx2.rs",
    "arch::scalar": "arch/scalar.rs",
    "kernel": "kernel/mod.rs",
    "kernel::arithmetic": "kernel/arithmetic/mod.rs",
    "kernel::columns": "kernel/columns.rs",
    "kernel::product": "kernel/product.rs",
    "kernel::schedule": "kernel/schedule.rs",
    "kernel::arithmetic::shoup": "kernel/arithmetic/shoup.rs",
    "kernel::twiddles": "kernel/twiddles.rs",
    "error": "error.rs",
    "series": "series.rs",
    "polynomial::newton": "polynomial/newton/mod.rs",
    "polynomial::newton::polynomial": "polynomial/newton/polynomial.rs",
    "polynomial::newton::series": "polynomial/newton/series.rs",
    "polynomial::newton::tree": "polynomial/newton/tree.rs",
    "poly": "bin/cyclotome/bundle/poly.rs",
    "poly::field": "poly/field.rs",
];

const ROOT: &str = "mod word; mod arch; mod kernel; mod polynomial; pub mod poly;";
const SERIES_ROOT: &str = "mod error; pub mod series; pub use self::{error::Error, word::Unsigned as Word};";

/// Names that users of the file never write, and what they shrink to.
const SHORTER: &[(&str, &str)] = &[
    ("arithmetic", "ar"),
    ("Arithmetic", "Ar"),
    ("LeafArithmetic", "Lf"),
    ("lanes", "ln"),
    ("Lanes", "Ln"),
    ("LANES", "LN"),
    ("Vector", "Vc"),
    ("Twiddle", "Tw"),
    ("twiddles", "tw"),
    ("WordOf", "Wo"),
    ("companion", "co"),
    ("schedule", "sc"),
    ("INVERSE", "IV"),
    ("Modulus", "Mo"),
    ("buffer", "bf"),
    ("vectorize", "vz"),
    ("nodes", "ns"),
    ("words", "ws"),
    ("rows", "rs"),
    ("channel", "ch"),
    ("tighten", "ti"),
    ("value", "va"),
    ("known", "kn"),
    ("inverse", "iv"),
    ("field", "fd"),
    ("product", "pr"),
    ("kernel", "kr"),
    ("Kernel", "Kr"),
    ("Schedule", "Sc"),
    ("Nodes", "Ns"),
    ("factor", "fa"),
    ("MAX_LANES", "ML"),
    ("forward", "fw"),
    ("data", "da"),
    ("terms", "ts"),
];

pub fn bundle(series: bool) -> String {
    let mut cutter = Cutter { series, text: String::new(), line_len: 0 };
    cutter.module("", &[ROOT, if series { SERIES_ROOT } else { "" }].concat());
    let header =
        concat!("// cyclotome ", env!("CARGO_PKG_VERSION"), ", MIT OR Apache-2.0. Made by `cyclotome bundle`.");
    format!("{header}\n#[allow(unused, clippy::all)]\n#[rustfmt::skip]\npub mod cyclotome {{\n{}\n}}", cutter.text)
}

struct Cutter {
    series: bool,
    text: String,
    line_len: usize,
}

impl Cutter {
    fn module(&mut self, path: &str, source: &str) {
        let all = tokens(source);
        let mut rest = &all[..];
        while let [token, after @ ..] = rest {
            let texts: [&str; 9] = std::array::from_fn(|i| rest.get(i).map_or("", |token| token.text));
            rest = match texts {
                ["// bundle: series", ..] if self.series => after,
                ["// bundle: omit" | "// bundle: series", ..] | ["debug_assert", "!", ..] => tokens::after_item(after),
                ["// bundle: end", ..] => tokens::at_block_end(after),
                ["#", "[", "cfg", "(", "feature", "=", "\"std\"", ")", "]"] => &rest[9..],
                [",", "}" | "]", ..] => after,
                ["mod", name, ";", ..] => {
                    let inner = [path, name].join("::");
                    let inner = inner.trim_start_matches("::");
                    let (_, source) =
                        SOURCES.iter().find(|(module, _)| *module == inner).expect("every module is listed");
                    [*token, after[0], Token::new("{")].into_iter().for_each(|token| self.push(token));
                    self.module(inner, source);
                    self.push(Token::new("}"));
                    &rest[3..]
                }
                ["crate", ":", ..] => {
                    self.push(Token { text: &vec!["super"; path.split("::").count()].join("::"), ..*token });
                    after
                }
                _ => {
                    self.push(*token);
                    after
                }
            };
        }
    }

    fn push(&mut self, token: Token) {
        const LINE: usize = 240;
        let short = SHORTER.iter().find(|(long, _)| *long == token.text).map_or(token.text, |&(_, short)| short);
        let text = if short == "alloc" { "std" } else { short };
        let separator = match self.text.chars().next_back() {
            Some(';' | '}') if self.line_len > LINE => "\n",
            Some(last) if tokens::would_join(last, token) => " ",
            _ => "",
        };
        self.line_len = if separator == "\n" { text.len() } else { self.line_len + text.len() };
        self.text.extend([separator, text]);
    }
}
