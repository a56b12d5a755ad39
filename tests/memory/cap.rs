//! Functions that return `Result`, under ever higher caps on the address space, as `ulimit -v` sets them.
//!
//! Each attempt is a forked process. It must end with the right kind of error, or succeed. Small allocations are not
//! promised, so the allocator lets a few of them pass the cap.

use cyclotome::ntt::{Plan, WidePlan};
use cyclotome::{Context, Error, crt::Basis, poly::Part, prime};
use num_bigint::{BigInt, BigUint};
use std::alloc::Layout;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

/// The size up to which docs/limits.md promises nothing for an allocation.
const SMALL_BYTES: usize = 32 << 10;
/// How often small allocations may still pass the cap. Each time, the heap grows by about 128 KiB.
static OVERDRAFTS: AtomicUsize = AtomicUsize::new(0);
/// How many more allocations above `SMALL_BYTES` are granted.
static LARGE_GRANTS: AtomicUsize = AtomicUsize::new(usize::MAX);

fn take_one(count: &AtomicUsize) -> bool {
    count.fetch_update(SeqCst, SeqCst, |left| left.checked_sub(1)).is_ok()
}

pub fn grants(layout: Layout) -> bool {
    layout.size() <= SMALL_BYTES || take_one(&LARGE_GRANTS)
}

fn set_cap(bytes: libc::rlim_t) -> libc::rlim_t {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: both calls get a valid pointer.
    unsafe {
        libc::getrlimit(libc::RLIMIT_AS, &mut limit);
        libc::setrlimit(libc::RLIMIT_AS, &libc::rlimit { rlim_cur: bytes.min(limit.rlim_max), ..limit });
    }
    limit.rlim_cur
}

/// Repeats a refused allocation without the cap, if it is small and overdrafts are left.
pub fn overdraw(layout: Layout, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    if layout.size() > SMALL_BYTES || !take_one(&OVERDRAFTS) {
        return std::ptr::null_mut();
    }
    let cap = set_cap(libc::RLIM_INFINITY);
    let block = allocate();
    set_cap(cap);
    block
}

type Work<'a> = &'a dyn Fn(&mut Context) -> Result<(), Error>;

/// Runs `work` in a child that may map `room` more bytes. Returns whether it succeeded, or else what went wrong.
fn attempt(room: usize, work: Work) -> Result<bool, String> {
    // SAFETY: the only other thread, that of the test harness, is waiting and holds no lock.
    let child = unsafe { libc::fork() };
    if child == 0 {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let mapped = status.lines().find_map(|line| line.strip_prefix("VmSize:")).unwrap();
        let mapped = 1024 * mapped.trim_end_matches("kB").trim().parse::<usize>().unwrap();
        OVERDRAFTS.store(2, SeqCst);
        set_cap((mapped + room) as _);
        let code = match catch_unwind(AssertUnwindSafe(|| work(&mut Context::new().with_threads(1)))) {
            Ok(Ok(())) => 0,
            Ok(Err(Error::OutOfMemory { .. })) => 1,
            _ => 2,
        };
        // SAFETY: this ends the child, which shares nothing that needs closing.
        unsafe { libc::_exit(code) }
    }
    let mut status = 0;
    // SAFETY: the pointer is valid.
    assert_eq!(unsafe { libc::waitpid(child, &mut status, 0) }, child);
    match libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status)) {
        Some(code @ (0 | 1)) => Ok(code == 0),
        Some(_) => Err("panics or gives another error".into()),
        None => Err(format!("ends by signal {}", libc::WTERMSIG(status))),
    }
}

static FAULTS: Mutex<Vec<String>> = Mutex::new(Vec::new());

fn report(fault: String) {
    FAULTS.lock().unwrap().push(fault);
}

/// Raises the cap in small steps until `work` succeeds.
fn sweep(name: &str, work: Work) {
    let rooms = std::iter::successors(Some(0), |room| Some(room + room / 12 + (48 << 10)));
    for room in rooms.take_while(|&room| room < 1 << 29) {
        match attempt(room, work) {
            Ok(false) => {}
            Ok(true) if room > 0 => return,
            Ok(true) => return report(format!("{name} is too small to meet the cap")),
            Err(fault) => return report(format!("{name} {fault}, with {room} bytes to spare")),
        }
    }
    report(format!("{name} never succeeds"));
}

/// Grants one more large allocation each time, until `work` succeeds. So each of them is refused once, whereas the steps
/// of a cap pass over some. It does not suit num-bigint's values, which are allocated after a trial.
fn refuse_each(name: &str, work: Work) {
    for grants in 0.. {
        let limited = |context: &mut Context| {
            LARGE_GRANTS.store(grants, SeqCst);
            work(context)
        };
        match attempt(1 << 29, &limited) {
            Ok(false) => {}
            Ok(true) if grants > 0 => return,
            Ok(true) => return report(format!("{name} has no large allocation")),
            Err(fault) => return report(format!("{name} {fault}, after {grants} large allocations")),
        }
    }
}

/// Sweeps each call, which is written as a function of the context.
macro_rules! sweep {
    (by $method:ident, $context:pat => $($call:expr;)*) => {$($method(stringify!($call), &|$context| $call.map(drop));)*};
    ($($calls:tt)*) => {sweep!(by sweep, $($calls)*)};
}

fn words(len: usize) -> Vec<u64> {
    (1..=len as u64)
        .map(|i| (i.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 29).wrapping_mul(i.pow(2) + (1 << 40)) | 1)
        .collect()
}

fn natural(limbs: &[u64]) -> BigUint {
    BigUint::from_bytes_le(&limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect::<Vec<_>>())
}

fn integers() {
    let (long, mut even) = (words(40_000), words(20_000));
    let (a, b, text) = (&long[..20_000], &long[1..19_000], "7_3".repeat(200_000));
    even[..10_000].fill(0);
    let ([x, y, z], nines) = ([&long[..], b, &long[..3]].map(natural), "9".repeat(400_000));
    let (negative, digits) = (-BigInt::from(y.clone()), vec![7; 100_000]);
    let (near, one, shorter) = (&x >> 100u8, BigInt::from(1), natural(&long[..18_000]));
    let prepared = Context::new().with_threads(1).limbs_prepare(a, a.len()).unwrap();
    let multiples = [&long[..1000], &long[1..1000]].map(|factor| cyclotome::limbs::mul(factor, &long[..5000]));
    sweep! { by refuse_each, context =>
        context.limbs_sqrt_rem(a);
        context.limbs_div_rem(a, &b[..9000]);
        context.limbs_gcd(&multiples[0], &multiples[1]);
        context.limbs_extended_gcd(&multiples[0], &multiples[1]);
        context.limbs_root(a, 3);
        context.limbs_modulus(&even);
    }
    sweep! { context =>
        context.limbs_mul(a, b);
        context.limbs_prepare(a, a.len());
        context.limbs_mul_prepared(&prepared, b);
        context.limbs_div_rem(&long, b);
        context.limbs_sqrt_rem(&long);
        context.limbs_gcd(a, b);
        context.limbs_div(&long, b);
        context.limbs_divisor(b);
        context.limbs_modulus(&even);
        context.limbs_root(&long, 3);
        context.limbs_pow_mod(b, &[11], a);
        context.limbs_pow_mod(b, &[11], &even);
        context.limbs_to_string(a, 10);
        context.limbs_to_string(&long, 2);
        context.limbs_parse(&text, 10);
        context.limbs_mul_in_radix(&digits, &digits[1..], 10);
        context.decimal_mul(&nines, &text);
        context.int_mul(&x, &y);
        context.int_mul(&x, &z);
        context.int_div_rem(&x, &y);
        context.int_div_rem(&x, &near);
        context.int_sqrt(&x);
        context.int_pow(&y, 3);
        context.int_factorial::<BigUint>(200_000);
        context.int_product((1..100_000u64).map(BigUint::from));
        context.int_extended_gcd(&y, &shorter);
        context.int_inverse_mod(&z, &x);
        context.int_pow_mod(&one, &one, &negative);
        context.int_to_string(&y, 10);
        context.int_parse::<BigInt>(&text, 16);
    }
}

fn polynomial_products() {
    let a = words(60_000);
    let wide: Vec<u128> = a[..20_000].iter().map(|&word| u128::from(word) << 60).collect();
    let (modulus, quads) = ((BigUint::from(1u8) << 255) - 1u8, a.chunks(4).map(natural).collect::<Vec<_>>());
    let (mut uneven, small) = (vec![BigInt::from(3); 20_000], vec![BigInt::from(-5); 20_000]);
    uneven[7] = natural(&a[..20_000]).into();
    let (long, ten) = (a.chunks(20_000).map(natural).collect::<Vec<_>>(), BigUint::from(10u8));
    let pairs: Vec<_> = (0..8000).map(|i| (i / 2 * 1000 + i % 2, BigInt::from(a[i]))).collect();
    sweep! { context =>
        context.poly_mul_mod(&a, &a[1..], 998_244_353);
        context.poly_mul_part_mod(&a, &a[1..], Part::Negacyclic(50_000), u64::MAX);
        context.poly_mul_wrapping(&wide, &wide[1..]);
        context.poly_mul::<_, BigInt>(&a[..20_000], &a[1..20_000]);
        context.poly_mul_mod(&quads[..8000], &quads[1..8000], BigUint::clone(&modulus));
        context.poly_mul_mod(&quads, &quads[1..], BigUint::clone(&ten));
        context.poly_mul::<_, BigInt>(&uneven, &small[..3]);
        context.poly_mul::<_, BigInt>(&small, &small[1..]);
        context.poly_mul::<_, BigUint>(&long[..2], &long[1..]);
        context.poly_mul_sparse::<_, BigInt>(&pairs, &pairs[1..]);
        context.poly_mul_part::<_, BigInt>(&uneven, &small[..3], Part::Cyclic(5));
        context.poly_mul_multivariate::<_, BigUint>(&quads[..6400], &[80, 80], &quads[..4], &[2, 2]);
        context.poly_mul_multivariate_mod(&a[..10_000], &[100, 100], &a[..8000], &[80, 100], 998_244_353);
    }
}

fn series_and_trees() {
    let (a, prime): (Vec<u32>, u32) = ((0..50_000).collect(), 1_000_000_007);
    let (len, short, factors) = (a.len() - 1, &a[..10_000], vec![[3, 1]; 20_000]);
    let mut online = cyclotome::poly::OnlineProduct::new(prime).unwrap();
    a[1..].iter().for_each(|&term| _ = online.push(term, term).unwrap());
    // A clone has no room for another term.
    let (online, mixed) =
        (std::cell::RefCell::new(online.clone()), Vec::from_iter(words(10_000).iter().map(|&word| word as u32)));
    sweep! { context =>
        context.poly_push(&mut online.borrow_mut(), 1, 1);
        context.series_inv(&a[1..], len, prime);
        context.series_log(&a[1..], len, prime::CONTEST);
        context.series_exp(&a, len, prime);
        context.series_sqrt(&a[1..], len, prime::CONTEST);
        context.series_pow(&a[1..], 99, len, prime::CONTEST);
        context.series_coefficient(&a, &a[1..], 1 << 16, prime::CONTEST);
        context.series_compose(short, short, short.len(), prime::CONTEST);
        context.series_revert(short, short.len(), prime::CONTEST);
        context.poly_extended_gcd_mod(&mixed, short, prime);
        context.series_find_recurrence(&mixed, prime);
        context.series_recurrence_terms(short, short, 5, short.len(), prime::CONTEST);
        context.poly_pow_rem_mod(&a, &[3], short, prime);
        context.poly_evaluate_geometric_mod(&a, 3, 5, a.len(), prime);
        context.poly_interpolate_geometric_mod(&a, 3, 5, prime);
        context.poly_shift_samples_mod(short, 3, a.len(), prime);
        context.poly_taylor_shift_mod(&a, 5, prime);
        context.poly_taylor_shift_mod(&a, 5, prime + 1);
        context.poly_div_rem_mod(&a, short, prime);
        context.poly_evaluate_mod(short, short, prime::CONTEST);
        context.poly_interpolate_mod(short, short, prime::CONTEST);
        context.poly_product_mod(&factors, prime);
    }
    let limbs = words(12_000);
    let (modulus, few) = (natural(&limbs[..6000]) << 1u8, [1, 2, 3].map(|start| natural(&limbs[start..5000])));
    let (field, many) =
        ((BigUint::from(1u8) << 127) - 1u8, limbs[..3000].iter().map(|&limb| limb.into()).collect::<Vec<_>>());
    let starts_with_one = [1u8.into(), few[0].clone(), few[1].clone()];
    let copy = |modulus: &BigUint| Context::new().int_mul(modulus, &1u8.into());
    sweep! { context =>
        context.series_inv(&starts_with_one, 8, copy(&modulus)?);
        context.poly_evaluate_mod(&few, &few, copy(&modulus)?);
        context.poly_product_mod(&[&few, &few], copy(&modulus)?);
        context.series_inv(&many, many.len(), BigUint::clone(&field));
        context.poly_div_rem_mod(&many, &many[..1000], BigUint::clone(&field));
        context.poly_evaluate_mod(&many[..1000], &many, BigUint::clone(&field));
    }
}

fn plans_and_bases() {
    let len = 7 << 13;
    let (plan, matrix) = (Plan::cyclic(len, prime::CONTEST).unwrap(), std::cell::RefCell::new(vec![3; 2 * len]));
    let primes: Vec<u64> = prime::ntt_primes(60, 2).take(10_000).collect();
    let (basis, few) = (Basis::new(&primes).unwrap(), Basis::new(&primes[..8]).unwrap());
    let planes = vec![words(10_000); 8];
    cyclotome::release_scratch();
    sweep! { _ =>
        Plan::cyclic(len, prime::CONTEST);
        Plan::negacyclic(1 << 16, prime::GOLDILOCKS);
        plan.with_shift(3);
        WidePlan::bn254(1 << 16);
        plan.forward_columns(&mut matrix.borrow_mut(), 2);
        plan.inverse_columns(&mut matrix.borrow_mut()[..len], 1);
        plan.try_forward(&mut matrix.borrow_mut()[..len]);
        plan.try_inverse(&mut matrix.borrow_mut()[..len]);
        plan.extend_columns(&matrix.borrow(), 2, &plan);
        Basis::new(&primes);
        basis.reconstruct_signed::<BigInt>(&planes[0]);
        few.reconstruct_slice::<BigUint>(&planes);
    }
}

const CHILD: &str = "CYCLOTOME_CAP_CHILD";

/// Starts this test again, in a process that only sweeps. In that process, sweeps and returns `None`.
pub fn start_sweeps() -> Option<std::process::Child> {
    if std::env::var_os(CHILD).is_some() {
        // Free functions and plans then run on this thread, and start no other.
        rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
        for family in [integers, polynomial_products, series_and_trees, plans_and_bases] {
            family();
        }
        let faults = FAULTS.lock().unwrap();
        assert!(faults.is_empty(), "{faults:#?}");
        return None;
    }
    // With one arena, and a fixed size from which blocks are mapped, glibc holds no large free block that a cap misses.
    let mut command = std::process::Command::new(std::env::current_exe().unwrap());
    command.env(CHILD, "1").env("MALLOC_ARENA_MAX", "1").env("MALLOC_MMAP_THRESHOLD_", "65536");
    Some(command.args(["--quiet", "--nocapture"]).stdout(std::process::Stdio::null()).spawn().unwrap())
}
