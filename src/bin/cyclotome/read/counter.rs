//! Whether the numbers at one edge of several lines advance as line numbers, offsets or counts of digits do.

use super::edge::{Edge, Side};

/// Line numbers go up by 1, or by 10 as in BASIC.
const LINE_NUMBER_STEPS: [i128; 2] = [1, 10];
/// Dumps write their offsets in hex or octal, whatever the radix of their data.
const COUNTER_RADIXES: [u32; 3] = [10, 16, 8];
/// A group with fewer possible values than this, such as a hex byte, often advances like a counter by chance.
const FEW_VALUES: f64 = 1000.0;

#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub enum Evidence {
    /// The groups of a valid number may well look the same, as 00000 above 00001 does in 10^49 + 1.
    Weak,
    Strong,
}

/// Judges whether `column` is a counter beside digits in `radix`.
///
/// A step is the difference between the words of two adjacent lines. The result is the strongest evidence that more
/// than half of the steps reach.
pub fn evidence(column: &[Edge], side: Side, radix: u32) -> Option<Evidence> {
    let in_radix = |counter_radix| {
        let steps = 0..column.len().saturating_sub(1);
        let mut all: Vec<_> = steps.map(|index| step_evidence(column, index, side, counter_radix)).collect();
        all.sort();
        // The lower median is reached by more than half.
        *all.get(all.len().checked_sub(1)? / 2)?
    };
    let has_many_values = |edge: &Edge| f64::from(radix).powf(edge.digits().len() as f64) >= FEW_VALUES;
    let most = if column.iter().any(has_many_values) { Evidence::Strong } else { Evidence::Weak };
    COUNTER_RADIXES.into_iter().filter_map(in_radix).max().map(|evidence| evidence.min(most))
}

/// Judges the step from line `index` of `column` to the next line.
fn step_evidence(column: &[Edge], index: usize, side: Side, counter_radix: u32) -> Option<Evidence> {
    let value = |index: usize| u64::from_str_radix(column.get(index)?.digits(), counter_radix).ok().map(i128::from);
    let step_from = |index: usize| Some(value(index + 1)? - value(index)?);
    let (above, below, start, step) = (&column[index], &column[index + 1], value(index)?, step_from(index)?);
    if step == 0 {
        // Each line may state its own length.
        return (start > 0 && start == above.other_digits as i128).then_some(Evidence::Strong);
    }
    // An offset grows by the length of the line above it. A count after the digits grows by that of its own line.
    let lines = [above, if side == Side::Last { below } else { above }];
    let is_digits_or_bytes =
        lines.iter().any(|line| [line.other_digits, line.other_digits / 2].iter().any(|&len| len as i128 == step));
    let is_groups = lines.iter().any(|line| line.other_words as i128 == step);
    let is_usual = is_digits_or_bytes || is_groups || LINE_NUMBER_STEPS.contains(&step);
    if [index.checked_sub(1), Some(index + 1)].into_iter().flatten().any(|other| step_from(other) == Some(step)) {
        let is_round = step > 0 && step % 10 == 0;
        return Some(if is_usual || is_round { Evidence::Strong } else { Evidence::Weak });
    }
    // A counter that is padded with zeros has one width.
    let is_padded_unevenly = below.digits().starts_with('0') && below.digits().len() != above.digits().len();
    // Offsets start at 0 or 1. Counts of digits start at the length of the first line, and so never at 0.
    let starts_counting = start == step || (side == Side::First && start <= 1);
    let evidence = if is_digits_or_bytes && starts_counting && step > 2 { Evidence::Strong } else { Evidence::Weak };
    (is_usual && !is_padded_unevenly).then_some(evidence)
}
