//! Stands in for the library's `polynomial::element`.

use crate::Error;
use crate::word::Unsigned;

pub trait Element: Word {}

impl<W: Word> Element for W {}

/// A term of a series. In the contest file only `u32` is one.
pub trait Word: Unsigned {
    fn words(terms: &[Self]) -> &[u32];
    fn from_words(words: Vec<u32>) -> Vec<Self>;

    fn zeros(len: usize) -> Result<Vec<Self>, Error> {
        Ok(vec![Self::default(); len])
    }
}

impl Word for u32 {
    fn words(terms: &[u32]) -> &[u32] {
        terms
    }

    fn from_words(words: Vec<u32>) -> Vec<u32> {
        words
    }
}
