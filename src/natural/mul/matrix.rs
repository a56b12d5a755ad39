//! Products of rows of two natural numbers by a matrix of two by two, as in the half-gcd.
//!
//! Each entry is transformed once, and each result is one sum of two products. For two rows that takes 12 transforms,
//! where eight plain products take 24.

use super::factor::Factor;
use super::transform::{LimbScheme, Mode};
use crate::engine::planner::Pairing;
use crate::natural::{Natural, add_at, trim};
use crate::system::memory;
use crate::{Context, Error, thresholds};
use alloc::vec::Vec;

/// A row or a column of a matrix: two numbers without leading zeros.
pub type TwoEntries<'a> = [&'a [u64]; 2];

/// The name by which tests prefer or detect this route.
pub const ROUTE_NAME: &str = "limbs: sums of kept transforms";

/// Returns each of `rows` times `matrix`.
#[cfg_attr(on_demand, inline)]
pub fn mul(context: &mut Context, rows: &[TwoEntries], matrix: [TwoEntries; 2]) -> Result<Vec<[Natural; 2]>, Error> {
    let longest = |rows: &[TwoEntries]| rows.as_flattened().iter().map(|entry| entry.len()).max().unwrap_or(0);
    let (row_len, matrix_len) = (longest(rows), longest(&matrix));
    let is_preferred = context.preferred_route() == Some(ROUTE_NAME) && row_len.min(matrix_len) > 0;
    if is_preferred || thresholds::sums_by_transforms(context.backend(), row_len, matrix_len) {
        match LimbScheme::new(context.resources(0), row_len, matrix_len, Pairing::Summed(2), None) {
            Err(Error::MemoryLimit { .. }) => {}
            scheme => return by_sums(context, &scheme?, (rows, row_len), (matrix, matrix_len)),
        }
    }
    rows.iter().map(|&row| by_products(context, row, matrix)).collect()
}

/// Each operand comes with the limbs of its longest entry. To save memory, one column of the matrix is kept at a time.
#[cfg_attr(on_demand, inline)]
fn by_sums(
    context: &mut Context,
    scheme: &LimbScheme,
    (rows, row_len): (&[TwoEntries], usize),
    ([upper, lower], matrix_len): ([TwoEntries; 2], usize),
) -> Result<Vec<[Natural; 2]>, Error> {
    context.record_route(|| ROUTE_NAME);
    let keep = |context: &mut Context, [first, second]: TwoEntries, other_len: usize| {
        let demand = scheme.demand(other_len, Mode::Overwrite, 2);
        Ok::<_, Error>([scheme.keep(context, first, demand)?, scheme.keep(context, second, demand)?])
    };
    let kept_rows = memory::try_collect(rows.iter().map(|&row| keep(context, row, matrix_len)))?;
    let mut products = memory::collect(rows.iter().map(|_| [Vec::new(), Vec::new()]))?;
    for column in 0..2 {
        let [top, bottom] = &keep(context, [upper[column], lower[column]], row_len)?;
        for (product, [first, second]) in products.iter_mut().zip(&kept_rows) {
            let mut sum = memory::zeros(row_len + matrix_len + 1)?;
            scheme.sum_products(
                context,
                &mut sum,
                &[[first, top], [second, bottom]],
                scheme.packing.product_len(row_len, matrix_len),
            )?;
            product[column] = trim(sum);
        }
    }
    Ok(products)
}

/// Each entry of the row is a factor of two products.
#[cfg_attr(on_demand, inline)]
fn by_products(context: &mut Context, row: TwoEntries, matrix: [TwoEntries; 2]) -> Result<[Natural; 2], Error> {
    let mut sums = [Vec::new(), Vec::new()];
    for (entry, others) in row.into_iter().zip(matrix).filter(|(entry, _)| !entry.is_empty()) {
        let factor = Factor::new(context, memory::copy(entry)?, others[0].len().max(others[1].len()), 2)?;
        for (sum, other) in sums.iter_mut().zip(others) {
            let product = factor.mul(context, other)?;
            if sum.is_empty() { *sum = product } else { add_at(sum, &product, 0)? }
        }
    }
    Ok(sums)
}
