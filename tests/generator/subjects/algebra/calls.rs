//! Calls of the library on each type of term, from and to the oracle's.

use super::ring::Terms;
use super::{Algebra, Function};
use cyclotome::{Context, Error, poly::Element};
use num_bigint::BigUint;

/// The result, and the remainder of a division.
pub type Outcome = Result<(Terms, Terms), Error>;

fn narrow<T: TryFrom<BigUint>>(value: &BigUint) -> T {
    value.clone().try_into().ok().expect("the value was drawn to fit")
}

fn operands<T: TryFrom<BigUint>>(case: &Algebra) -> ([Vec<T>; 2], T) {
    ([&case.a, &case.b].map(|terms| terms.iter().map(narrow).collect()), narrow(&case.modulus))
}

fn widen<T: Into<BigUint>>(terms: Vec<T>) -> Terms {
    terms.into_iter().map(Into::into).collect()
}

/// The functions that take every type.
pub fn on_elements<T: Element + TryFrom<BigUint> + Into<BigUint>>(case: &Algebra, context: &mut Context) -> Outcome {
    let ([a, b], modulus) = operands::<T>(case);
    let terms = match case.function {
        Function::Inv => context.series_inv(&a, case.len, modulus),
        Function::Evaluate => context.poly_evaluate_mod(&a, &b, modulus),
        Function::Interpolate => context.poly_interpolate_mod(&b, &a, modulus),
        Function::Product => context.poly_product_mod(&case.factors(&a), modulus),
        _ => return context.poly_div_rem_mod(&a, &b, modulus).map(|(quotient, rest)| (widen(quotient), widen(rest))),
    };
    Ok((widen(terms?), Vec::new()))
}

pub fn on_words<W: cyclotome::Word + TryFrom<BigUint> + Into<BigUint>>(
    case: &Algebra,
    context: &mut Context,
) -> Outcome {
    let (([a, b], modulus), len) = (operands::<W>(case), case.len);
    let terms = match case.function {
        Function::Log => context.series_log(&a, len, modulus),
        Function::Exp => context.series_exp(&a, len, modulus),
        Function::Sqrt => context.series_sqrt(&a, len, modulus),
        Function::Pow => context.series_pow(&a, case.exponent, len, modulus),
        Function::Coefficient => context.series_coefficient(&a, &b, len as u64, modulus).map(|term| vec![term]),
        Function::Shift => context.poly_taylor_shift_mod(&a, b[0], modulus),
        Function::Compose => context.series_compose(&a, &b, len, modulus),
        Function::Revert => context.series_revert(&a, len, modulus).and_then(|inverse| {
            // The oracle takes a product for each term, so the library composes the longer ones itself.
            if len > super::MOST_DENSE { context.series_compose(&a, &inverse, len, modulus) } else { Ok(inverse) }
        }),
        _ => return on_elements::<W>(case, context),
    };
    Ok((widen(terms?), Vec::new()))
}
