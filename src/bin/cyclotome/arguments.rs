//! The commands and their options.

use crate::print::Format;
use clap::{Args, Parser, Subcommand, builder::RangedU64ValueParser, value_parser};
use std::ffi::OsString;
use std::path::PathBuf;

const EXAMPLES: &str = r#"An operand is a literal, @FILE, or - for standard input.
Integers are decimal or in --input-radix, or start with 0x, 0o or 0b.
A prefix counts only if its letter is no digit: in radix 16, 0b12 is hex.

Examples:
  cyclotome mul @a.txt @b.txt --output product.txt
  cyclotome div -0xff 7
  cyclotome pow 2 100000 --radix 16
  cyclotome pow 3 -5 --mod 101
  cyclotome gcd @modulus.hex c0ffee --input-radix 16
  cyclotome poly "4 3 5 6" "1 -1"
  cyclotome poly "4 + 3x + 5x^2" "1 - x" --mod 7 --format algebraic
  cyclotome ntt "4 3 5 6" --prime 17
  cyclotome primes --bits 30 --order 1048576 --count 3
  cyclotome bundle --series >> solution.rs"#;

/// Exact arithmetic on huge integers and polynomials.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Options {
    /// Write the result to FILE, which is replaced only once the result is complete
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Print numbers in this radix, from 2 to 36
    #[arg(long, global = true, default_value_t = 10, value_parser = value_parser!(u32).range(2..=36))]
    pub radix: u32,
    /// Read operands, --mod and --prime in this radix, from 2 to 36
    #[arg(long, global = true, value_name = "RADIX", default_value_t = 10)]
    #[arg(value_parser = value_parser!(u32).range(2..=36))]
    pub input_radix: u32,
    /// Print polynomials and lists in this form
    #[arg(long, global = true, value_enum, default_value_t)]
    pub format: Format,
    /// Use at most N threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = positive())]
    pub threads: Option<usize>,
    /// Limit the scratch of each product, as in 64M or 2GiB
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    pub memory: Option<usize>,
}

#[derive(Args)]
pub struct One {
    /// A literal, @FILE, or - for standard input
    #[arg(allow_hyphen_values = true)]
    pub a: OsString,
}

#[derive(Args)]
pub struct Two {
    #[command(flatten)]
    pub first: One,
    /// A literal, @FILE, or - for standard input
    #[arg(allow_hyphen_values = true)]
    pub b: OsString,
}

#[derive(Subcommand)]
pub enum Command {
    /// Multiply two integers
    #[command(after_help = "Example: cyclotome mul @a.txt -0xff")]
    Mul(Two),
    /// Print the quotient of A by B, rounded towards zero, and the remainder
    #[command(after_help = "Example: cyclotome div 100 7")]
    Div(Two),
    /// Take the square root of an integer, rounded down
    #[command(after_help = "Example: cyclotome sqrt @a.txt")]
    Sqrt(One),
    /// Raise A to the power B
    #[command(after_help = "Example: cyclotome pow 3 1000000")]
    Pow(Pow),
    /// Find the greatest common divisor of two integers
    #[command(after_help = "Example: cyclotome gcd @a.txt @b.txt")]
    Gcd(Two),
    /// Multiply the integers from 1 to A
    #[command(after_help = "Example: cyclotome factorial 100000")]
    Factorial(One),
    /// Multiply two polynomials, given as coefficients from the constant term up, or as in 4 + 3x + 5x^2
    #[command(after_help = r#"Example: cyclotome poly "4 3 5 6" "1 - x" --mod 17 --cyclic 4"#)]
    Poly(Poly),
    /// Transform a list of residues, in natural order
    #[command(after_help = r#"Example: cyclotome ntt "4 3 5 6" --prime 17"#)]
    Ntt(Ntt),
    /// List primes that have roots of unity, largest first
    #[command(after_help = "Example: cyclotome primes --bits 30 --order 1048576 --count 3")]
    Primes(PrimeQuery),
    /// Print one Rust module without dependencies, to paste into a contest submission
    #[command(after_help = "Example: cyclotome bundle exp compose >> solution.rs")]
    Bundle {
        /// What the module holds beside `mul`, the product modulo a 32-bit number
        #[arg(value_name = "PART", value_delimiter = ',')]
        #[arg(value_parser = clap::builder::PossibleValuesParser::new(crate::bundle::parts::names()))]
        parts: Vec<String>,
        /// Add the part `series`: power series, division, evaluation and interpolation
        #[arg(long)]
        series: bool,
        /// Keep the real names, and one statement to a line. The module is about twice as long
        #[arg(long)]
        readable: bool,
    },
    /// Show the backend and the number of threads
    Info,
}

#[derive(Args)]
pub struct Pow {
    #[command(flatten)]
    pub operands: Two,
    /// Reduce the power modulo M, an operand of any size. B may then be negative
    #[arg(long = "mod", value_name = "M", allow_hyphen_values = true)]
    pub modulus: Option<OsString>,
}

#[derive(Args)]
pub struct Poly {
    #[command(flatten)]
    pub operands: Two,
    /// Reduce the coefficients modulo M, an operand of any size
    #[arg(long = "mod", value_name = "M", allow_hyphen_values = true)]
    pub modulus: Option<OsString>,
    /// Reduce modulo x^N - 1
    #[arg(long, value_name = "N", value_parser = positive(), conflicts_with = "negacyclic")]
    pub cyclic: Option<usize>,
    /// Reduce modulo x^N + 1
    #[arg(long, value_name = "N", value_parser = positive())]
    pub negacyclic: Option<usize>,
    /// Read lists in FLINT's form: the length, a modulus if any, two spaces, and the coefficients
    #[arg(long)]
    pub flint: bool,
}

#[derive(Args)]
pub struct Ntt {
    #[command(flatten)]
    pub operand: One,
    /// A prime below 2^384. Above 2^64 the length must be a power of two
    #[arg(long, value_name = "P")]
    pub prime: OsString,
    /// Go from values back to coefficients
    #[arg(long)]
    pub inverse: bool,
    /// Work modulo x^n + 1 instead of x^n - 1
    #[arg(long)]
    pub negacyclic: bool,
    /// Read the list in FLINT's form: the length, a modulus if any, two spaces, and the coefficients
    #[arg(long)]
    pub flint: bool,
}

#[derive(Args)]
pub struct PrimeQuery {
    /// Their exact size, from 2 to 384
    #[arg(long, value_name = "B", value_parser = value_parser!(u32).range(2..=384))]
    pub bits: u32,
    /// The order of the root of unity
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub order: u64,
    /// The most primes to list
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = positive())]
    pub count: usize,
}

fn positive() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

/// Reads bytes, with a unit if any. K and KiB are 1024, and KB is 1000.
fn size(text: &str) -> Result<usize, &'static str> {
    const USAGE: &str = "write a number of bytes, with K, M, G or T if you like";
    let text = text.to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = unit.chars().next().and_then(|prefix| "kmgt".find(prefix)).map_or(0, |index| index + 1);
    let base = match (power, &unit[power.min(1)..]) {
        (_, "b") => 1000f64,
        (_, "") | (1.., "ib") => 1024.0,
        _ => return Err(USAGE),
    };
    let number = number.trim().parse::<f64>().ok().filter(|&number| number >= 0.0).ok_or(USAGE)?;
    Ok((number * base.powi(power as i32)) as usize)
}
