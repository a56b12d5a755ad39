//! Stands in for the library's `system::memory`. A contest has no use for errors here, so these allocate as `Vec` does.

use crate::Error;

pub fn reserve<T>(values: &mut Vec<T>, len: usize) -> Result<(), Error> {
    values.reserve(len.saturating_sub(values.len()));
    Ok(())
}

pub fn with_capacity<T>(len: usize) -> Result<Vec<T>, Error> {
    Ok(Vec::with_capacity(len))
}

pub fn collect<T>(values: impl Iterator<Item = T>) -> Result<Vec<T>, Error> {
    Ok(values.collect())
}

pub fn copy<T: Copy>(values: &[T]) -> Result<Vec<T>, Error> {
    Ok(values.to_vec())
}

pub fn resize<T: Default>(values: &mut Vec<T>, len: usize) -> Result<(), Error> {
    values.resize_with(len, T::default);
    Ok(())
}

#[derive(Default)]
pub struct Headroom;
