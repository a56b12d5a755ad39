//! Gives another big-integer type a fast product, through `limbs`.

use std::ops::Mul;

/// Limbs from the least significant up, without leading zeros.
#[derive(Debug, PartialEq)]
struct Natural(Vec<u64>);

impl Mul for &Natural {
    type Output = Natural;

    fn mul(self, other: Self) -> Natural {
        let mut limbs = cyclotome::limbs::mul(&self.0, &other.0);
        while limbs.pop_if(|top| *top == 0).is_some() {}
        Natural(limbs)
    }
}

fn main() {
    // The product of the Fermat numbers 2^(2^k) + 1 up to some k is one less than 2^(2^(k + 1)).
    let mut product = Natural(vec![u64::MAX]);
    while product.0.len() < 1 << 16 {
        let len = product.0.len();
        let fermat = Natural([vec![1], vec![0; len - 1], vec![1]].concat());
        product = &product * &fermat;
        assert!(product == Natural(vec![u64::MAX; 2 * len]));
    }
    println!("the first 22 Fermat numbers multiply to 2^{} - 1", 64 * product.0.len());
}
