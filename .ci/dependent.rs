//! A dependent's program. Each feature adds the use of some layers.

fn main() {
    let len = 1024 * std::env::args().count();
    #[cfg(feature = "integers")]
    {
        use cyclotome::int;
        let nines: num_bigint::BigInt = int::parse(&"9".repeat(100 * len), 10).unwrap();
        assert_eq!(int::div_rem(&int::mul(&nines, &nines), &nines).0, int::sqrt(&int::pow(&nines, 2)));
        assert_eq!(
            int::to_string(&int::square(&nines), 10),
            format!("{}8{}1", "9".repeat(100 * len - 1), "0".repeat(100 * len - 1))
        );
    }
    #[cfg(feature = "polynomials")]
    {
        use cyclotome::{poly, prime::CONTEST, series};
        assert_eq!(poly::mul::<i32, i64>(&[4, 3, 5, 6], &[1, -1]), Ok(vec![4, -1, 2, 1, -6]));
        assert_eq!(poly::mul_mod(&vec![1u32; len], &vec![1; len], 7)[9], 3);
        assert_eq!(series::inv(&[1, CONTEST - 1], len, CONTEST), Ok(vec![1; len]));
    }
    #[cfg(feature = "transforms")]
    {
        use cyclotome::{ntt::Plan, prime};
        let mut ones = vec![1; len];
        Plan::cyclic(len, prime::BABY_BEAR).unwrap().forward(&mut ones);
        assert_eq!(ones[..2], [len as u32, 0]);
    }
    #[cfg(feature = "ml-dsa")]
    {
        let mut x = [0; 256];
        x[1] = 1;
        cyclotome::ntt::Plan::ml_dsa().forward(std::hint::black_box(&mut x));
        assert_eq!(x[0], 1753);
    }
    println!("{len}");
}
