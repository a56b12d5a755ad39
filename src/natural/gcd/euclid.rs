//! A step by one whole division, for a quotient too large for the leading limbs to show. `B` is 2^64.
//!
//! ```text
//! q        = floor((greater - B^floor) / lesser)
//! greater -= q lesser                                 which leaves at least B^floor
//! ```
//!
//! In each row of the reduction's matrix, the entry for `lesser` gains `q` times the entry for `greater`.

use super::reduction::Reduction;
use crate::natural::{add_at, divide, times};
use crate::word::slices;
use crate::{Context, Error};

/// Takes the step, and returns whether `q > 0`. Requires both values to be at least `B^floor`.
pub fn step(context: &mut Context, reduction: &mut Reduction, floor: usize) -> Result<bool, Error> {
    let values = &mut reduction.values.0;
    let greater = slices::compare(&values[0], &values[1]).is_lt() as usize;
    let lesser = 1 - greater;
    slices::decrement(&mut values[greater][floor..], 1);
    let quotient;
    (quotient, values[greater]) = divide::div_rem(context, &values[greater], &values[lesser])?;
    add_at(&mut values[greater], &[1], floor)?;
    reduction.values.even_out()?;
    for row in &mut reduction.rows {
        let product = times(context, &quotient, &row.0[greater])?;
        add_at(&mut row.0[lesser], &product, 0)?;
        row.even_out()?;
    }
    Ok(!quotient.is_empty())
}
