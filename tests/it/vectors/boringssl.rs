//! BoringSSL's tests of big numbers. A case is a block of lines `Name = hex`, and its names tell its kind.

use super::folder;
use cyclotome::{int, limbs};
use num_bigint::BigInt;
use num_integer::Integer;
use std::fs;

/// The names and values of one block, which has none if it holds only comments.
fn fields(block: &[&str]) -> (Vec<String>, Vec<BigInt>) {
    let field = |line: &&str| {
        let (name, hex) = line.split_once(" = ").unwrap_or_else(|| panic!("{line:?} is not `Name = hex`"));
        let value = BigInt::parse_bytes(hex.trim().as_bytes(), 16).unwrap_or_else(|| panic!("{hex:?} is not hex"));
        (name.to_owned(), value)
    };
    block.iter().filter(|line| !line.starts_with('#')).map(field).unzip()
}

/// The limbs of the magnitude, without leading zeros.
fn limbs_of(value: &BigInt) -> Vec<u64> {
    value.magnitude().to_u64_digits()
}

fn trimmed(mut limbs: Vec<u64>) -> Vec<u64> {
    while limbs.pop_if(|limb| *limb == 0).is_some() {}
    limbs
}

/// The limbs of the least residue that is not negative. num-bigint finds it, and only for a negative value.
fn unsigned_residue(value: &BigInt, modulus: &BigInt) -> Vec<u64> {
    if *value < BigInt::ZERO { limbs_of(&value.mod_floor(modulus)) } else { limbs_of(value) }
}

fn check_product(product: &BigInt, a: &BigInt, b: &BigInt) {
    assert_eq!(int::mul(a, b), *product);
    assert_eq!(int::mul(a.magnitude(), b.magnitude()), *product.magnitude());
    assert_eq!(trimmed(limbs::mul(&limbs_of(a), &limbs_of(b))), limbs_of(product));
}

fn check_square(square: &BigInt, a: &BigInt) {
    assert_eq!(int::square(a), *square);
    assert_eq!(int::sqrt(square.magnitude()), *a.magnitude());
    assert_eq!(trimmed(limbs::square(&limbs_of(a))), limbs_of(square));
    assert_eq!(limbs::sqrt_rem(&limbs_of(square)), (limbs_of(a), vec![]));
}

fn check_quotient(quotient: &BigInt, remainder: &BigInt, a: &BigInt, b: &BigInt) {
    assert_eq!(int::div_rem(a, b), (quotient.clone(), remainder.clone()));
    assert_eq!(limbs::div_rem(&limbs_of(a), &limbs_of(b)), (limbs_of(quotient), limbs_of(remainder)));
    assert_eq!(limbs::div(&limbs_of(a), &limbs_of(b)), limbs_of(quotient));
    assert_eq!(limbs::Divisor::new(&limbs_of(b)).unwrap().rem(&limbs_of(a)), limbs_of(remainder));
}

fn check_gcd(gcd: &BigInt, a: &BigInt, b: &BigInt, lcm: &BigInt) {
    assert_eq!(int::gcd(a, b), *gcd);
    let bezout = int::extended_gcd(a, b);
    assert_eq!((&bezout.gcd, &(a * bezout.x + b * bezout.y)), (gcd, gcd));
    assert_eq!(limbs::gcd(&limbs_of(a), &limbs_of(b)), limbs_of(gcd));
    check_product(&(a * b), gcd, lcm);
}

fn check_mod_mul(residue: &BigInt, a: &BigInt, b: &BigInt, modulus: &BigInt) {
    let (_, remainder) = int::div_rem(&int::mul(a, b), modulus);
    assert_eq!(if remainder < BigInt::ZERO { remainder + modulus } else { remainder }, *residue);
    let product = limbs::mul(&unsigned_residue(a, modulus), &unsigned_residue(b, modulus));
    assert_eq!(limbs::div_rem(&product, &limbs_of(modulus)).1, limbs_of(residue));
    let modulus = limbs::Modulus::from_int(modulus).unwrap();
    assert_eq!((modulus.residue_of_int(a) * &modulus.residue_of_int(b)).to_int::<BigInt>(), *residue);
}

fn check_mod_exp(residue: &BigInt, base: &BigInt, exponent: &BigInt, modulus: &BigInt) {
    assert_eq!(int::pow_mod(base, exponent, modulus), *residue);
    let power = limbs::pow_mod(&unsigned_residue(base, modulus), &limbs_of(exponent), &limbs_of(modulus));
    assert_eq!(power, limbs_of(residue));
}

fn check(names: &str, values: &[BigInt]) {
    match (names, values) {
        ("Product A B", [product, a, b]) => check_product(product, a, b),
        ("Square A", [square, a]) => check_square(square, a),
        ("Quotient Remainder A B", [quotient, remainder, a, b]) => check_quotient(quotient, remainder, a, b),
        ("GCD A B LCM", [gcd, a, b, lcm]) => check_gcd(gcd, a, b, lcm),
        ("Exp A E", [power, a, exponent]) => {
            assert_eq!(int::pow(a, exponent.try_into().unwrap()), *power);
            assert_eq!(limbs::pow(&limbs_of(a), exponent.try_into().unwrap()), limbs_of(power));
        }
        ("ModInv A M", [inverse, a, modulus]) => {
            assert_eq!(int::inverse_mod(a, modulus).as_ref(), Some(inverse));
            assert_eq!(limbs::inverse_mod(&unsigned_residue(a, modulus), &limbs_of(modulus)), Some(limbs_of(inverse)));
        }
        ("ModMul A B M", [residue, a, b, modulus]) => check_mod_mul(residue, a, b, modulus),
        ("ModExp A E M", [residue, a, exponent, modulus]) => check_mod_exp(residue, a, exponent, modulus),
        // The faults that these cases recall were in Montgomery's squaring, which only a power reaches.
        ("ModSquare A M", [residue, a, modulus]) => {
            check_mod_mul(residue, a, a, modulus);
            check_mod_exp(residue, a, &2.into(), modulus);
        }
        _ => panic!("no check knows a case of {names:?}"),
    }
}

#[test]
#[ignore = "needs CYCLOTOME_VECTORS"]
fn every_case_of_every_file() {
    let paths = fs::read_dir(folder().join("boringssl")).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|path| !path.ends_with("LICENSE")).collect();
    assert!(!paths.is_empty(), "boringssl has no file");
    for path in paths {
        let text = fs::read_to_string(&path).unwrap();
        let lines: Vec<_> = text.lines().map(str::trim).collect();
        let cases: Vec<_> =
            lines.split(|line| line.is_empty()).map(fields).filter(|(names, _)| !names.is_empty()).collect();
        assert!(!cases.is_empty(), "{path:?} has no case");
        // A failure is then preceded by the name of its file.
        println!("{path:?}: {} cases", cases.len());
        for (names, values) in cases {
            check(&names.join(" "), &values);
        }
    }
}
