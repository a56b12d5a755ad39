//! The calls that need `unsafe`.

#![allow(unsafe_code)]

pub mod arrays;
pub mod digits;
pub mod objects;
