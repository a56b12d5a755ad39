//! Numbers and polynomials as people save them. Doubtful input is refused, or read with a note that names the doubt.
//!
//! [`integer`] and [`polynomial`] are the careful readers. [`clean`] is the fast path for what programs write.

mod algebraic;
mod calls;
pub mod clean;
mod flint;
mod grouping;
mod list;
mod numeral;
mod polynomial;
mod raised;
mod splice;
mod text;
mod title;
mod variable;

pub use algebraic::Term;
pub use numeral::Numeral;
pub use polynomial::{Body, polynomial};
pub use text::{Problem, decode};

use text::Text;

/// What is known about a text besides its characters.
#[derive(Clone, Copy)]
pub struct Source {
    /// It comes from a file or a pipe, and so may have titles.
    pub saved: bool,
    /// Its lists are in FLINT's form.
    pub flint: bool,
}

/// A value, and what the user should know about the way it was read.
#[derive(Debug)]
pub struct Reading<T> {
    pub value: T,
    pub notes: Vec<String>,
}

pub fn integer(whole: &str, source: Source) -> Result<Reading<Numeral>, Problem> {
    let mut text = Text::new(whole, source.saved);
    while text.has_title() {
        text.skip_title();
    }
    let value = numeral::wrapped(&text.lines)?;
    text.notes.extend(grouping::check(&text.lines, value.radix, source.saved)?);
    Ok(Reading { value, notes: text.notes })
}
