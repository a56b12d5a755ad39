//! The half-gcd: the top limbs of the values give, by recursion, steps that are applied to the rest in a few products.
//! `B` is 2^64.

use super::reduction::{Pair, Reduction, multiples};
use super::{euclid, lehmer};
use crate::{Context, Error, arch, thresholds};

/// Takes the steps that the `top` limbs of the values show. With `k` limbs below those, they stay at least
/// `B^(k + top / 2)`.
pub fn reduce_by_top(context: &mut Context, reduction: &mut Reduction, top: usize) -> Result<(), Error> {
    let below = reduction.values.len() - top;
    let [x, y] = &reduction.values.0;
    let mut upper = Reduction::with_matrix(Pair::new(&x[below..], &y[below..])?)?;
    if !reduce_to_half(context, &mut upper)? {
        return Ok(());
    }

    // The tops are still a limb longer than the entries, so the lower limbs cannot cancel them.
    let matrix @ [[a, b], [c, d]] = [upper.rows[0].trimmed(), upper.rows[1].trimmed()];
    let [x, y] = &mut reduction.values.0;
    let [dx, cx] = multiples(context, &x[..below], [d, c])?;
    let [by, ay] = multiples(context, &y[..below], [b, a])?;
    for ((value, top), (plus, minus)) in [x, y].into_iter().zip(upper.values.0).zip([(dx, by), (ay, cx)]) {
        value.fill(0);
        value[below..][..top.len()].copy_from_slice(&top);
        // The result fits, so a carry out of the sum is borrowed back by the difference.
        arch::chains::add(value, &plus);
        arch::chains::sub(value, &minus);
    }
    reduction.values.even_out()?;
    reduction.rows.iter_mut().try_for_each(|row| row.multiply(context, matrix))
}

/// Takes steps on values of `n` limbs while both stay at least `B^(n / 2 + 1)`, or until they have only one limb more
/// than that. Returns whether there are any.
pub fn reduce_to_half(context: &mut Context, reduction: &mut Reduction) -> Result<bool, Error> {
    let len = reduction.values.len();
    let (floor, mut moved) = (len / 2 + 1, false);
    if reduction.values.trimmed().iter().any(|value| value.len() <= floor) {
        return Ok(false);
    }
    // A large quotient stops a recursion, so each is preceded by a step that can take one.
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
