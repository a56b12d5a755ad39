use cyclotome::{Error, ntt::WidePlan, prime};

#[test]
fn the_named_fields_have_their_least_generators() {
    for (named, prime) in [(WidePlan::bn254(1 << 28), prime::BN254), (WidePlan::bls12_381(1 << 28), prime::BLS12_381)] {
        // Plans take these two on trust.
        assert!(prime::is_wide_prime(prime));
        assert_eq!(named.unwrap().root(), WidePlan::cyclic(1 << 28, prime).unwrap().root());
    }
}

#[test]
fn impossible_plans_say_why() {
    let refusal = |len, prime, root| WidePlan::<2>::cyclic_with_root(len, prime, root).unwrap_err();
    for composite in [[0, 0], [1, 0], [2, 0], [0, 1], [1, 1]] {
        assert!(matches!(refusal(1, composite, [1, 0]), Error::NotOddPrime { .. }));
    }
    assert!(refusal(2, [1, 1], [0, 1]).to_string().contains("0x10000000000000001 "));
    assert_eq!(refusal(32, [17, 0], [3, 0]), Error::TooFewRoots { order: 32, largest: 16 });
    assert!(refusal(4, [17, 0], [3, 0]).to_string().ends_with("order 2^4, not 4; raise it to the power 2^2"));
    for (root, log_order) in [(1, Some(0)), (12, Some(1)), (0, None), (13, None), (2, None)] {
        assert_eq!(refusal(4, [13, 0], [root, 0]), Error::WrongWideRoot { log_order, expected: 4 });
    }
    [0, 3].into_iter().for_each(|len| assert!(matches!(refusal(len, [13, 0], [3, 0]), Error::InvalidLength { .. })));
    assert_eq!(WidePlan::cyclic(2, [13, 0]).unwrap().with_shift([26, 0]).unwrap_err(), Error::ZeroShift);
}

fn plan(len: usize) -> WidePlan<2> {
    WidePlan::cyclic(len, [prime::GOLDILOCKS, 0]).unwrap()
}

#[test]
fn pointwise_products_keep_their_places_when_cut_for_threads() {
    // Twice the length from which threads are used.
    let len = 1 << 14;
    let values = |value: fn(u64) -> u64| (0..len as u64).map(|i| [value(i), 0]).collect::<Vec<_>>();
    let (plan, mut out) = (plan(len), values(|i| i));
    plan.pointwise_mul(&mut out, &values(|i| i + 1));
    plan.pointwise_mul_add(&mut out, &values(|i| i + 2), &values(|i| i + 3));
    assert!(out == values(|i| i * (i + 1) + (i + 2) * (i + 3)));
}

#[test]
#[should_panic(expected = "the slice has 8 residues, but the plan is for 4")]
fn a_slice_of_the_wrong_length_panics() {
    plan(4).forward(&mut [[0; 2]; 8]);
}
