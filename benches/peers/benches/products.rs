//! The main functions at a few sizes, to compare one commit with another.
//!
//! `cargo bench --manifest-path benches/peers/Cargo.toml --no-default-features --bench products`

use criterion::{Criterion, criterion_group, criterion_main};
use cyclotome::{int, limbs, ntt::Plan, poly, prime, series};
use num_bigint::BigUint;
use rand::{Rng, SeedableRng, rngs::SmallRng};

fn all(criterion: &mut Criterion) {
    let mut rng = SmallRng::seed_from_u64(1);
    for len in [16, 256, 4096, 65_536, 1 << 20] {
        let [a, b]: [Vec<u64>; 2] = [(); 2].map(|()| (0..len).map(|_| rng.next_u64()).collect());
        let [x, y]: [Vec<u32>; 2] = [&a, &b].map(|words| words.iter().map(|&word| (word >> 35) as u32 | 1).collect());
        let (number, plan, mut values) =
            (BigUint::new(x.clone()), Plan::cyclic(len, prime::GOLDILOCKS).unwrap(), a.clone());
        let mut bench = |name: &str, work: &mut dyn FnMut() -> usize| {
            criterion.bench_function(&format!("{name}/{len}"), |bencher| bencher.iter(&mut *work));
        };
        bench("limbs::mul", &mut || limbs::mul(&a, &b).len());
        bench("limbs::square", &mut || limbs::square(&a).len());
        bench("poly::mul_mod", &mut || poly::mul_mod(&x, &y, prime::CONTEST).len());
        bench("poly::mul_wrapping", &mut || poly::mul_wrapping(&a, &b).len());
        bench("series::inv", &mut || series::inv(&x, len, prime::CONTEST).unwrap().len());
        bench("int::to_string", &mut || int::to_string(&number, 10).len());
        bench("Plan::forward", &mut || {
            plan.forward(&mut values);
            values.len()
        });
    }
}

criterion_group!(name = benches; config = Criterion::default().sample_size(20); targets = all);
criterion_main!(benches);
