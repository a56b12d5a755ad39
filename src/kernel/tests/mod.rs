//! The arithmetics at the ends of their ranges, and the generic code at the width of AVX-512 on any processor.

mod bounds;
mod reductions;
mod wide;
mod widths;
