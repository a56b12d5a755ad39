//! How two operands lie in memory. The library takes one slice given twice for a square.

use super::Draws;
use super::verdict::brief;
use std::fmt::{self, Display};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aliasing {
    Apart,
    SameSlice,
    /// Equal values in different places.
    Copy,
    /// Two slices that start at the same place.
    SameStart,
    /// Two slices of which the second starts one item later.
    Shifted,
}

impl Aliasing {
    pub fn draw(draws: &mut Draws) -> Self {
        use Aliasing::*;
        draws.pick(&[Apart, Apart, Apart, Apart, Apart, SameSlice, SameSlice, Copy, SameStart, Shifted])
    }
}

/// Two operands, as ranges of one buffer.
pub struct Operands<T> {
    pub buffer: Vec<T>,
    ranges: [Range<usize>; 2],
    aliasing: Aliasing,
}

impl<T: Clone> Operands<T> {
    /// Lays out `a` and `b`. Where they share memory or values, those of `a` are kept.
    pub fn new(draws: &mut Draws, aliasing: Aliasing, a: Vec<T>, b: Vec<T>) -> Self {
        let (a_len, b_len) = (a.len(), b.len());
        let (rest, second) = match aliasing {
            Aliasing::Apart => (b, a_len..a_len + b_len),
            Aliasing::SameSlice => (Vec::new(), 0..a_len),
            Aliasing::Copy => (a.clone(), a_len..2 * a_len),
            Aliasing::SameStart => (b, 0..b_len),
            Aliasing::Shifted => (b, a_len.min(1)..a_len.min(1) + b_len),
        };
        let ranges = if draws.one_in(2) { [second, 0..a_len] } else { [0..a_len, second] };
        Self { buffer: [a, rest].concat(), ranges, aliasing }
    }
}

impl<T> Operands<T> {
    pub fn slices(&self) -> [&[T]; 2] {
        self.slices_of(&self.buffer)
    }

    /// The operands within a copy of the buffer in another type.
    pub fn slices_of<'a, U>(&self, buffer: &'a [U]) -> [&'a [U]; 2] {
        self.ranges.clone().map(|range| &buffer[range])
    }
}

impl<T: PartialEq + Display> Display for Operands<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b] = self.slices().map(brief);
        write!(formatter, "  a = {a}\n  b = {b}\n  in memory: {:?}", self.aliasing)
    }
}
