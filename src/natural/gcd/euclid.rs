//! A step by one whole division, for a quotient too large for the leading limbs to show.

use super::reduction::Reduction;
use crate::natural::{add_at, divide, times};
use crate::word::slices;
use crate::{Context, Error};

/// Takes the lesser value from the greater as often as leaves it at least 2^(64 `floor`), as both must be already.
/// Returns whether that is once or more.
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
