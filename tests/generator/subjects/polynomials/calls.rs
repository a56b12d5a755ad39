//! The generic functions of the library, behind plain function pointers.
//!
//! Each entry costs compile time, so the table has every type but not every pair of them.

use super::Product;
use crate::generator::Runner;
use crate::generator::kinds::{Kind, Term};
use crate::generator::verdict::Verdict;
use cyclotome::poly::{Prepared, PreparedMod};
use cyclotome::{Error, Primitive};
use num_bigint::{BigInt, BigUint};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ring {
    Exact,
    Modular,
    Wrapping,
}

type Outcome = Verdict<Result<Vec<BigInt>, Error>>;

#[derive(Clone, Copy)]
pub struct Call {
    pub input: Kind,
    pub output: Kind,
    pub run: fn(&Product, &mut Runner) -> Outcome,
}

macro_rules! exact_calls {
    ($($input:ty => $($output:ty),*;)*) => {
        &[$($(Call { input: <$input>::KIND, output: <$output>::KIND, run: exact::<$input, $output> }),*),*]
    };
}

macro_rules! calls {
    ($function:ident: $($kind:ty),*) => {
        &[$(Call { input: <$kind>::KIND, output: <$kind>::KIND, run: $function::<$kind> }),*]
    };
}

impl Ring {
    /// The types that are used most are listed twice.
    pub fn calls(self) -> &'static [Call] {
        match self {
            Self::Exact => exact_calls! {
                i64 => i64, u64, i8, i128, u128, BigInt, BigUint;
                u64 => u64, i64, u16, u128, BigInt;
                i32 => i32, i64, u32;
                u32 => u32, u64, i128;
                i16 => i16, u64;
                u16 => usize;
                i8 => i32, BigInt;
                u8 => u8, i64;
                isize => isize;
                usize => u64;
                i128 => i128, i64, BigInt;
                u128 => u128, BigUint;
                BigInt => BigInt, BigInt, BigInt, BigInt, BigUint, i64, u128;
                BigUint => BigUint, BigUint, BigInt, u32;
            },
            Self::Modular => calls!(
                modular: u64, u64, u64, u32, u32, i64, i32, u16, i16, u8, i8, usize, isize, u128, i128, BigInt, BigUint
            ),
            Self::Wrapping => calls!(wrapping: u64, i64, u32, i32, u16, i16, u8, i8, usize, isize, u128, i128),
        }
    }
}

fn exact<T: Term, Out: Term>(case: &Product, runner: &mut Runner) -> Outcome {
    let buffer = T::narrow_all(&case.operands.buffer);
    let [a, b] = case.operands.slices_of(&buffer);
    let prepared = case.prepared.map(|hint| Prepared::new(a, hint.len, hint.bits));
    let outcome = case.settings.run(runner, case.promise(), |context| match &prepared {
        Some(prepared) => context.poly_mul_prepared(prepared, b),
        None => context.poly_mul_part(a, b, case.part),
    })?;
    Ok(outcome.map(Out::widen_all))
}

fn modular<T: Term>(case: &Product, runner: &mut Runner) -> Outcome {
    let (buffer, modulus) = (T::narrow_all(&case.operands.buffer), T::narrow(&case.modulus));
    let [a, b] = case.operands.slices_of(&buffer);
    let prepared = case.prepared.map(|hint| PreparedMod::new(a, hint.len, modulus.clone()));
    let outcome = case.settings.run(runner, case.promise(), |context| match &prepared {
        Some(prepared) => context.poly_mul_prepared_mod(prepared, b),
        None => context.poly_mul_part_mod(a, b, case.part, modulus.clone()),
    })?;
    Ok(outcome.map(T::widen_all))
}

fn wrapping<T: Term + Primitive>(case: &Product, runner: &mut Runner) -> Outcome {
    let buffer = T::narrow_all(&case.operands.buffer);
    let [a, b] = case.operands.slices_of(&buffer);
    let outcome = case.settings.run(runner, case.promise(), |context| context.poly_mul_wrapping(a, b))?;
    Ok(outcome.map(T::widen_all))
}
