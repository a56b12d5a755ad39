//! Transforms of the columns of a row-major matrix, and their extension to more points.
//!
//! | rows | how the last layers run |
//! |---|---|
//! | a power of two of words | as those of one long polynomial, which stop at nodes of one row |
//! | longer than a vector | on vectors that overlap (`kernel::overlap`) |
//! | shorter than a vector | on copies of some columns (`strips`) |
//!
//! A plan that twists, or whose length is no power of two, takes one column at a time.

use super::order::Order;
use super::passes::{Direction, Passes};
use super::{PlanWord, Tables, row_order, select, strips};
use crate::kernel::group::GROUP;
use crate::kernel::overlap::RowShape;
use crate::kernel::schedule::Nodes;
use crate::system::{memory, threads};
use crate::{Error, Word};
use alloc::vec::Vec;

impl<W: Word> Tables<W> {
    /// Whether butterflies do the whole work, so that they can run on whole rows.
    fn takes_rows(&self) -> bool {
        self.twists.is_none() && self.any_length.is_none()
    }

    /// Transforms the `node` that `matrix` holds, with whole rows for coefficients.
    fn run_on_rows(&self, matrix: &mut [W], width: usize, node: usize, direction: Direction) {
        if width.is_power_of_two() {
            return self.passes(width).run(matrix, node, direction);
        }
        let long_rows = (width > self.kernel.lanes()).then(|| select::long_rows::<W>(&self.spec));
        let finish = |data: &mut [W], nodes: Nodes, direction| match long_rows {
            Some(transform) => {
                let shape = RowShape { width, block: self.spec.block };
                for (node, data) in (nodes.first..).zip(data.chunks_exact_mut(nodes.len)) {
                    transform(&*self.kernel, data, node, shape, direction == Direction::Inverse);
                }
            }
            None => {
                let rows = nodes.len / width;
                strips::for_each(data, width, rows, &|strip, first_row, columns| {
                    let nodes = Nodes { first: nodes.first + first_row / rows, len: rows * columns };
                    self.passes(columns).finish(strip, nodes, direction);
                });
            }
        };
        Passes { width, other_width: Some(&finish), ..self.passes(1) }.run(matrix, node, direction);
    }

    /// Takes the rows of values from the order that the butterflies leave to `order`, or back.
    fn reorder(&self, matrix: &mut [W], width: usize, order: Order) {
        match width {
            _ if !self.permutes(order) => {}
            1 => W::reverse_order(self.spec.isa, matrix),
            _ => {
                let words = bytemuck::cast_slice_mut(W::bytes_mut(matrix));
                row_order::reverse_rows(self.spec.isa, words, width * size_of::<W>() / size_of::<u32>());
            }
        }
    }

    pub fn forward_columns(&self, matrix: &mut [W], width: usize, order: Order) -> Result<(), Error> {
        if width <= 1 || !self.takes_rows() {
            return one_by_one(matrix, width, |column| self.forward(column, order));
        }
        self.run_on_rows(matrix, width, self.top_node, Direction::Forward);
        self.reorder(matrix, width, order);
        Ok(())
    }

    pub fn inverse_columns(&self, matrix: &mut [W], width: usize, order: Order) -> Result<(), Error> {
        if width <= 1 || !self.takes_rows() {
            return one_by_one(matrix, width, |column| self.inverse(column, order));
        }
        self.reorder(matrix, width, order);
        self.run_on_rows(matrix, width, self.top_node, Direction::Inverse);
        Ok(())
    }

    /// Takes values in natural order to those of the same polynomials under `onto`, which is no shorter.
    pub fn extend_columns(&self, values: &[W], width: usize, onto: &Self, order: Order) -> Result<Vec<W>, Error> {
        let mut matrix = W::zeros(onto.spec.len.saturating_mul(width))?;
        copy(&mut matrix[..values.len()], values);
        self.inverse_columns(&mut matrix[..values.len()], width, Order::Natural)?;
        if width == 0 || !onto.takes_rows() {
            return onto.forward_columns(&mut matrix, width, order).map(|()| matrix);
        }
        // Where the upper half of a node is zero, both its children are copies of the lower half.
        let least_rows = (GROUP * onto.kernel.lanes()).max(onto.spec.block);
        let rows = self.spec.len.next_power_of_two().max(least_rows).min(onto.spec.len);
        let first_node = onto.top_node * (onto.spec.len / rows);
        let (coefficients, rest) = matrix.split_at_mut(rows * width);
        for (node, part) in (first_node + 1..).zip(rest.chunks_exact_mut(rows * width)) {
            copy(part, coefficients);
            onto.run_on_rows(part, width, node, Direction::Forward);
        }
        onto.run_on_rows(coefficients, width, first_node, Direction::Forward);
        onto.reorder(&mut matrix, width, order);
        Ok(matrix)
    }
}

/// Copies on several threads, which then share the faults of fresh pages.
fn copy<W: Word>(to: &mut [W], from: &[W]) {
    let workers = threads::workers_for(to.len(), W::SHARED_FROM / 2);
    // Long tasks keep two threads from faulting on one huge page.
    let len = to.len().div_ceil(4 * workers).max(1);
    threads::for_each(workers, to.chunks_mut(len).zip(from.chunks(len)), |(to, from)| to.copy_from_slice(from));
}

/// Applies `transform` to a copy of each column, or to the matrix itself if that is its only column.
fn one_by_one<W: Word>(
    matrix: &mut [W],
    width: usize,
    transform: impl Fn(&mut [W]) -> Result<(), Error>,
) -> Result<(), Error> {
    match width {
        0 => {}
        1 => transform(matrix)?,
        _ => {
            let mut column = memory::with_capacity(matrix.len() / width)?;
            for first in 0..width {
                column.extend(matrix[first..].iter().step_by(width));
                transform(&mut column)?;
                matrix[first..].iter_mut().step_by(width).zip(column.drain(..)).for_each(|(place, word)| *place = word);
            }
        }
    }
    Ok(())
}
