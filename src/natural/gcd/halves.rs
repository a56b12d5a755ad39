//! The half-gcd: the top limbs of the values give, by recursion, steps that are applied to the rest in a few products.
//! `B` is 2^64.

use super::reduction::{Pair, Reduction};
use super::{euclid, lehmer};
use crate::natural::factor::Factor;
use crate::natural::{Natural, add_at};
use crate::system::memory;
use crate::word::rows;
use crate::{Context, Error, arch, thresholds};
use alloc::{vec, vec::Vec};

/// Takes the steps that the `top` limbs of the values show. With `k` limbs below those, they stay at least
/// `B^(k + top / 2)`.
pub fn reduce_by_top(context: &mut Context, reduction: &mut Reduction, top: usize) -> Result<(), Error> {
    let (below, floor) = (reduction.values.len() - top, top / 2 + 1);
    let [x, y] = reduction.values.0.each_ref().map(|value| rows::trimmed(&value[below..]));
    if x.len().min(y.len()) <= floor {
        return Ok(());
    }
    let mut upper = Reduction { values: Pair::new(x, y)?, rows: vec![Pair::new(&[1], &[])?, Pair::new(&[], &[1])?] };
    reduce_to_floor(context, &mut upper, floor)?;

    // The tops are at least B^floor and the entries below B^(floor - 1), so the lower limbs cannot cancel the tops.
    let [[a, b], [c, d]] = [0, 1].map(|row| upper.rows[row].0.each_ref().map(|entry| rows::trimmed(entry)));
    let [x, y] = &mut reduction.values.0;
    let [dx, cx] = multiples(context, &x[..below], [d, c])?;
    let [by, ay] = multiples(context, &y[..below], [b, a])?;
    for ((value, top), (plus, minus)) in [x, y].into_iter().zip(upper.values.0).zip([(dx, by), (ay, cx)]) {
        value.fill(0);
        value[below..][..top.len()].copy_from_slice(&top);
        // The result fits, so a carry out of the sum is borrowed back by the difference.
        arch::rows::add(value, &plus);
        arch::rows::sub(value, &minus);
    }
    reduction.values.even_out()?;

    for row in &mut reduction.rows {
        let [u, v] = core::mem::take(&mut row.0);
        row.0 = multiples(context, &u, [a, b])?;
        for (sum, product) in row.0.iter_mut().zip(multiples(context, &v, [c, d])?) {
            add_at(sum, &product, 0);
        }
        row.even_out()?;
    }
    Ok(())
}

/// Takes steps while both values stay at least `B^floor`, which is just over half their length, or until they have
/// only one limb more than that.
fn reduce_to_floor(context: &mut Context, reduction: &mut Reduction, floor: usize) -> Result<(), Error> {
    let half = reduction.values.len().div_ceil(2);
    while reduction.values.len() >= floor + 2 {
        let top = half.min(2 * (reduction.values.len() - floor));
        if top >= thresholds::HALF_GCD {
            reduce_by_top(context, reduction, top)?;
        }
        // A large quotient may have stopped the recursion, and would stop the next one too.
        if reduction.values.len() < floor + 2 || !(lehmer::step(reduction) || euclid::step(context, reduction, floor)?)
        {
            break;
        }
    }
    Ok(())
}

/// Multiplies `shared` by two numbers, transforming it once.
fn multiples(context: &mut Context, shared: &[u64], others: [&[u64]; 2]) -> Result<[Natural; 2], Error> {
    let (shared, longest) = (rows::trimmed(shared), others[0].len().max(others[1].len()));
    if shared.is_empty() {
        return Ok([Vec::new(), Vec::new()]);
    }
    let factor = Factor::new(context, memory::collect(shared.iter().copied())?, longest, 2)?;
    Ok([factor.mul(context, others[0])?, factor.mul(context, others[1])?])
}
