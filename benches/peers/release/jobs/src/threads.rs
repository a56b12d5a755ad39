//! Jobs of the other groups, at sizes that a second thread speeds up.

use crate::plans::{BABY_BEAR, GOLDILOCKS, batch_rows, bn254_rows, column_rows, forward_rows};
use crate::{CONTEST, Listing, MERSENNE, listing, polynomials, products, rows, series};

pub fn tables() -> Vec<Listing> {
    let products = [
        rows("limbs, # x #", &[10_000, 100_000, 1_000_000], |len| products::product(len, len)),
        polynomials::balanced(CONTEST, &[100_000, 1_000_000]),
        polynomials::balanced(MERSENNE, &[30_000, 300_000]),
    ];
    let transforms = [
        forward_rows(BABY_BEAR, &[1 << 18, 1 << 21]),
        forward_rows(GOLDILOCKS, &[1 << 18, 1 << 21]),
        bn254_rows(&[1 << 13, 1 << 16]),
        column_rows(BABY_BEAR, 16, &[1 << 16]),
    ];
    let batches = [BABY_BEAR, GOLDILOCKS].map(|field| batch_rows(field, 256, &[256, 1 << 12]));
    let trees = series::TREES.map(|tree| tree.on_words(CONTEST, &[3000, 30_000]));
    vec![
        listing("Products on two threads", "ring, size", products),
        listing("Transforms on two threads", "field, points", transforms),
        listing("Batches on two threads", "field, count, points", batches),
        listing("Trees on two threads", "modulus, function, terms", trees),
    ]
}
