//! Numbers and polynomials as people save them. Doubtful input is refused, or read with a note that names the doubt.
//!
//! Text that may be part of a number is never skipped, and text that may not be is never joined to it.
//!
//! [`integer()`] and [`polynomial()`] are the careful readers. [`clean`] is the fast path for what programs write.

mod algebraic;
mod bytes;
mod calls;
pub mod clean;
mod columns;
mod counter;
mod edge;
mod flint;
mod grouping;
mod integer;
mod label;
mod list;
mod numeral;
mod polynomial;
mod raised;
mod splice;
mod text;
mod title;
mod variable;

pub use algebraic::Monomial;
pub use integer::integer;
pub use numeral::WrittenInteger;
pub use polynomial::{Body, polynomial};
pub use text::{Problem, decode};

/// What is known about a text besides its characters.
#[derive(Clone, Copy)]
pub struct Origin {
    /// It comes from a file or a pipe, and so may have titles.
    pub saved: bool,
    /// Its lists are in FLINT's form.
    pub flint: bool,
    /// The radix of digits that have no prefix, from 2 to 36.
    pub radix: u32,
}

/// A value, and what the user should know about the way it was read.
#[derive(Debug)]
pub struct Reading<T> {
    pub value: T,
    pub notes: Vec<String>,
}
