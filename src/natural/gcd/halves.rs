//! The half-gcd: the top limbs of the values give, by recursion, steps that are applied to the rest in a few products.
//! `B` is 2^64.

use super::reduction::{Pair, Reduction};
use super::{euclid, lehmer};
use crate::arch::chains::{add, sub};
use crate::natural::mul::matrix::{self, TwoEntries};
use crate::natural::overwrite;
use crate::word::slices::trimmed;
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;

/// Takes the steps that the `top` leading limbs of the values show. If `k` limbs lie below the top, both values stay at
/// least `B^(k + top / 2)`.
#[cfg_attr(on_demand, inline)]
pub fn reduce_by_top(context: &mut Context, reduction: &mut Reduction, top: usize) -> Result<(), Error> {
    let below = reduction.values.len() - top;
    let [x, y] = &reduction.values.0;
    let mut upper = Reduction::with_matrix(Pair::new(&x[below..], &y[below..])?)?;
    if !reduce_to_half(context, &mut upper)? {
        return Ok(());
    }

    let matrix = [upper.rows[0].trimmed(), upper.rows[1].trimmed()];
    reduce_low_limbs(context, &mut reduction.values, below, &upper.values, matrix)?;
    let rows: Vec<_> = reduction.rows.iter().map(Pair::trimmed).collect();
    for (product, row) in matrix::mul(context, &rows, matrix)?.into_iter().zip(&mut reduction.rows) {
        row.0 = product;
        row.even_out()?;
    }
    Ok(())
}

/// Sets the `values` to `tops * B^k + (d x - b y, a y - c x)`, where `x` and `y` are their `k` low limbs.
///
/// The matrix is `[[a, b], [c, d]]`. Each top is at least a limb longer than any entry, so it outweighs the negative term.
/// Sums of products are natural numbers, so `y` enters as its complement `z = B^k - 1 - y`:
///
/// ```text
/// d x - b y =  (d x + b z) - b (B^k - 1)
/// a y - c x = -(c x + a z) + a (B^k - 1)
/// ```
#[cfg_attr(on_demand, inline)]
fn reduce_low_limbs(
    context: &mut Context,
    values: &mut Pair,
    k: usize,
    tops: &Pair,
    [[a, b], [c, d]]: [TwoEntries; 2],
) -> Result<(), Error> {
    let [x, y] = &mut values.0;
    y[..k].iter_mut().for_each(|limb| *limb = !*limb);
    let sums = matrix::mul(context, &[[trimmed(&x[..k]), trimmed(&y[..k])]], [[d, c], [b, a]])?;
    for (value, top) in [&mut *x, &mut *y].into_iter().zip(&tops.0) {
        value[..k].fill(0);
        overwrite(&mut value[k..], top);
    }
    // The results fit, so whatever is carried out of one step is borrowed back by another.
    add(x, &sums[0][0]);
    add(x, b);
    sub(&mut x[k..], b);
    sub(y, &sums[0][1]);
    sub(y, a);
    add(&mut y[k..], a);
    values.even_out()
}

/// Takes steps on values of `n` limbs while both stay at least `B^(n / 2 + 1)`, and stops early once both are below
/// `B^(n / 2 + 2)`. Returns whether it took any step.
#[cfg_attr(on_demand, inline)]
pub fn reduce_to_half(context: &mut Context, reduction: &mut Reduction) -> Result<bool, Error> {
    let len = reduction.values.len();
    let (floor, mut moved) = (len / 2 + 1, false);
    if reduction.values.trimmed().iter().any(|value| value.len() <= floor) {
        return Ok(false);
    }
    // A large quotient would stop a recursion at once, so one step that can take it comes before each recursion.
    let has_room = |reduction: &Reduction| reduction.values.len() >= floor + 2;
    while has_room(reduction) && (lehmer::step(reduction)? || euclid::step(context, reduction, floor)?) {
        moved = true;
        let top = len.div_ceil(2).min(2 * (reduction.values.len() - floor));
        if top >= thresholds::HALF_GCD {
            reduce_by_top(context, reduction, top)?;
        }
    }
    Ok(moved)
}
