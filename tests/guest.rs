//! The library must not hang, crash or change the program that calls it. These cases turn on the state of a whole
//! process, so each runs in a child of a parent that has no threads and has never multiplied.

#![allow(unsafe_code)]

fn main() {
    #[cfg(target_os = "linux")]
    linux::main();
}

#[cfg(target_os = "linux")]
mod linux {
    use cyclotome::ntt::{Plan, WidePlan};
    use cyclotome::{Context, limbs, poly, prime};
    use rayon::ThreadPoolBuilder;
    use std::panic::{AssertUnwindSafe, catch_unwind};
    use std::sync::{Barrier, Mutex};

    macro_rules! named {
        ($($case:ident,)*) => { [$((stringify!($case), $case as fn())),*] };
    }

    pub fn main() {
        // SAFETY: there is no other thread to read the environment.
        unsafe { std::env::set_var("RAYON_NUM_THREADS", "2") };
        let cases = named![
            a_child_computes_on_its_own_thread,
            a_child_may_build_a_pool_of_its_own,
            a_child_knows_the_programs_pool_once_its_threads_were_counted,
            a_child_of_a_worker_leaves_that_pool_alone,
            a_child_of_a_parent_without_a_pool_has_threads,
            a_lack_of_threads_does_not_spoil_the_global_pool,
            the_programs_global_pool_may_have_failed,
            the_global_pool_can_be_configured_until_it_is_needed,
            the_pool_may_be_waiting_for_the_product,
            a_product_runs_none_of_the_programs_jobs,
            a_child_may_not_know_that_the_pool_is_gone,
            advice_about_pages_ends_with_the_scratch,
        ];
        // The arguments are those of the usual harness: options, and parts of names.
        let (mut options, mut filters, mut skipped) = (Vec::new(), Vec::new(), Vec::new());
        let mut words = std::env::args().skip(1);
        while let Some(word) = words.next() {
            match word.as_str() {
                "--skip" => skipped.extend(words.next()),
                "--test-threads" | "--format" | "--color" => drop(words.next()),
                _ if word.starts_with('-') => options.push(word),
                _ => filters.push(word),
            }
        }
        let given = |option: &str| options.iter().any(|word| word == option);
        let named = |name: &str, parts: &[String]| parts.iter().any(|part| name.contains(part));
        let wanted = |name: &str| (filters.is_empty() || named(name, &filters)) && !named(name, &skipped);
        for (name, case) in cases.into_iter().filter(|(name, _)| wanted(name) && !given("--ignored")) {
            if given("--list") {
                println!("{name}: test");
            } else {
                in_child(case);
                println!("test {name} ... ok");
            }
        }
    }

    /// Forks, and fails if `work` panics or hangs in the child.
    fn in_child(work: impl FnOnce()) {
        let mut status = 0;
        // SAFETY: the child never returns to its caller, and the C library keeps its allocator usable there.
        unsafe {
            let child = libc::fork();
            if child == 0 {
                libc::alarm(60);
                libc::_exit(catch_unwind(AssertUnwindSafe(work)).is_err().into());
            }
            assert!(child > 0 && libc::waitpid(child, &mut status, 0) == child);
        }
        assert_eq!(status, 0, "the child failed, or hung if this is {}", libc::SIGALRM);
    }

    /// Checks the square of `len` limbs of ones, which is `B^(2 len) - 2 B^len + 1`.
    fn assert_square(len: usize, square: &[u64]) {
        assert!(square == [vec![1], vec![0; len - 1], vec![!1], vec![!0; len - 1]].concat());
    }

    fn multiply(len: usize) {
        assert_square(len, &limbs::mul(&vec![!0; len], &vec![!0; len]));
    }

    /// Runs each method of a plan that threads would share. The transform of `len` ones is `len` and then zeros.
    fn transform() {
        let len = 1 << 17;
        let (plan, mut ones) = (Plan::cyclic(len, prime::BABY_BEAR).unwrap(), vec![1; 2 * len]);
        assert!(plan.extend_columns(&ones, 2, &plan).unwrap() == ones);
        plan.batch(&mut ones, Plan::forward);
        assert!(ones == [vec![len as u32], vec![0; len - 1]].concat().repeat(2));

        let len = 1 << 14;
        let (plan, mut ones) = (WidePlan::cyclic(len, [prime::GOLDILOCKS, 0]).unwrap(), vec![[1, 0]; len]);
        plan.forward(&mut ones);
        plan.pointwise_mul(&mut ones, &vec![[3, 0]; len]);
        plan.inverse(&mut ones);
        assert!(ones == vec![[3, 0]; len]);
    }

    /// Does work of each kind that threads would share.
    fn compute() {
        transform();
        multiply(50_000);
        let (ones, nines) = (vec![1u32; 1 << 17], "9".repeat(200_000));
        assert!(poly::mul_mod(&ones, &ones, prime::CONTEST)[..1 << 17].iter().copied().eq(1..=1 << 17));
        assert!(limbs::to_string(&limbs::parse(&nines, 10).unwrap(), 10) == nines);
    }

    /// Computes, and checks how many threads there are for it.
    fn compute_on(threads: usize) {
        multiply(8000);
        compute();
        assert_eq!(Context::new().threads(), threads);
    }

    fn a_child_computes_on_its_own_thread() {
        multiply(200_000);
        let ones = vec![!0; 50_000];
        let prepared = limbs::Prepared::new(&ones, ones.len());
        in_child(|| {
            compute_on(1);
            assert_square(ones.len(), &prepared.mul(&ones));
            in_child(|| multiply(50_000));
        });
        compute_on(2);
    }

    fn a_child_may_build_a_pool_of_its_own() {
        multiply(50_000);
        in_child(|| ThreadPoolBuilder::new().num_threads(3).build().unwrap().install(|| compute_on(3)));
    }

    fn a_child_knows_the_programs_pool_once_its_threads_were_counted() {
        ThreadPoolBuilder::new().num_threads(3).build_global().unwrap();
        assert_eq!(Context::new().threads(), 3);
        in_child(|| compute_on(1));
    }

    fn a_child_may_not_know_that_the_pool_is_gone() {
        ThreadPoolBuilder::new().num_threads(3).build_global().unwrap();
        // A thread that is still starting may hold a lock that the child would need.
        rayon::broadcast(|_| ());
        in_child(|| compute_on(3));
    }

    fn a_child_of_a_worker_leaves_that_pool_alone() {
        rayon::scope(|_| {
            compute_on(2);
            in_child(|| compute_on(1));
        });
        in_child(|| compute_on(1));
    }

    fn a_child_of_a_parent_without_a_pool_has_threads() {
        multiply(100);
        in_child(|| compute_on(2));
    }

    fn a_lack_of_threads_does_not_spoil_the_global_pool() {
        // SAFETY: there is no other thread to read the environment.
        unsafe { std::env::set_var("RUST_MIN_STACK", (usize::MAX / 4 * 3).to_string()) };
        assert!(std::thread::Builder::new().spawn(|| {}).is_err());
        compute_on(1);
        ThreadPoolBuilder::new().stack_size(1 << 20).build_global().unwrap();
        assert_eq!(rayon::join(|| 1, || 2), (1, 2));
    }

    fn the_programs_global_pool_may_have_failed() {
        let refuse = |_| Err(std::io::ErrorKind::WouldBlock.into());
        assert!(ThreadPoolBuilder::new().spawn_handler(refuse).build_global().is_err());
        // Rayon's own panic is caught, and would only clutter the output.
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !panic.to_string().contains("has not been initialized") {
                report(panic);
            }
        }));
        compute_on(1);
    }

    fn the_global_pool_can_be_configured_until_it_is_needed() {
        multiply(100);
        let long = vec![1u32; 13_000];
        assert_eq!(poly::product_mod(&[&long[..], &[1]], prime::CONTEST), Ok(long));
        // Long enough for threads to be considered, but a schoolbook product is faster than any count of them.
        assert_eq!(poly::mul::<i32, i32>(&vec![1; 1_000_000], &[1, 1]).unwrap()[999_999..], [2, 1]);
        assert_square(50_000, &Context::new().with_threads(1).limbs_square(&vec![!0; 50_000]).unwrap());
        ThreadPoolBuilder::new().num_threads(4).build().unwrap().install(|| compute_on(4));
        ThreadPoolBuilder::new().num_threads(3).build_global().unwrap();
        compute_on(3);
    }

    fn the_pool_may_be_waiting_for_the_product() {
        static ALL: Barrier = Barrier::new(3);
        rayon::spawn_broadcast(|_| (0..2).for_each(|_| _ = ALL.wait()));
        ALL.wait();
        compute();
        ALL.wait();
    }

    /// Such a job could take a lock that the caller holds.
    fn a_product_runs_none_of_the_programs_jobs() {
        let lock = Mutex::new(());
        rayon::scope(|scope| {
            let (_held, caller) = (lock.lock(), rayon::current_thread_index());
            // No other worker can take this job from the caller, and the other one stays free to help.
            let lock = &lock;
            scope.spawn_broadcast(move |_, worker| drop((Some(worker.index()) == caller).then(|| lock.lock())));
            compute();
        });
    }

    /// Counts the mappings of this process that are marked for huge pages.
    fn advised_mappings() -> usize {
        let mappings = std::fs::read_to_string("/proc/self/smaps").unwrap();
        mappings.lines().filter(|line| line.starts_with("VmFlags:") && line.contains(" hg")).count()
    }

    fn advice_about_pages_ends_with_the_scratch() {
        // Once glibc has freed a block this large, it takes smaller ones from its heap.
        drop(std::hint::black_box(vec![0u8; 30 << 20]));
        let (before, ones) = (advised_mappings(), vec![!0; 400_000]);
        let square = limbs::square(&ones);
        assert_square(ones.len(), &square);
        if std::path::Path::new("/sys/kernel/mm/transparent_hugepage").exists() {
            assert!(advised_mappings() > before);
        }
        cyclotome::release_scratch();
        assert_eq!(advised_mappings(), before);
    }
}
