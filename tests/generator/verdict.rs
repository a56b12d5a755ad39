//! How a case can fail, and how that is shown.

use std::fmt::{Debug, Display};

/// What went wrong. Shrinking keeps to one `kind`, so that it does not slip from one fault to another.
pub struct Fault {
    pub kind: &'static str,
    pub detail: String,
}

pub type Verdict<T = ()> = Result<T, Fault>;

/// Fails unless `found`, which is called `what`, is `expected`.
pub fn same<T: PartialEq + Debug>(what: &str, found: T, expected: T) -> Verdict {
    if found == expected {
        return Ok(());
    }
    Err(Fault { kind: "wrong answer", detail: format!("{what} is {found:?}, but should be {expected:?}") })
}

/// As [`same`], but shows only the first difference.
pub fn same_items<T: PartialEq + Debug>(what: &str, found: &[T], expected: &[T]) -> Verdict {
    match found.iter().zip(expected).position(|(found, expected)| found != expected) {
        Some(index) => same(&format!("item {index} of {what}"), &found[index], &expected[index]),
        None => same(&format!("the length of {what}"), found.len(), expected.len()),
    }
}

/// Fails if the library returned an error where none was due.
pub fn accepted<T>(outcome: Result<T, cyclotome::Error>) -> Verdict<T> {
    outcome.map_err(|error| Fault { kind: "needless error", detail: format!("{error:?}") })
}

/// Writes a list briefly: `5; 100` is a run of a hundred fives, and a long list is cut short.
pub fn brief<T: PartialEq + Display>(items: &[T]) -> String {
    const SHOWN: usize = 12;
    let show = |run: &[T]| if run.len() == 1 { run[0].to_string() } else { format!("{}; {}", run[0], run.len()) };
    let mut runs = items.chunk_by(T::eq);
    let shown = runs.by_ref().take(SHOWN).map(show).collect::<Vec<_>>().join(", ");
    if runs.next().is_some() { format!("[{shown}, ... {} in all]", items.len()) } else { format!("[{shown}]") }
}
