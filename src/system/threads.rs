//! Sharing work among the threads of the caller's rayon pool.
//!
//! Work is a flat list of tasks. The caller takes them one after another, and so do any threads of the pool that come free
//! meanwhile (`helpers`). So the caller never waits for a busy pool, and never runs the pool's other jobs.

#[cfg(feature = "parallel")]
mod pool {
    use crate::system::helpers;
    use std::error::Error;
    use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};
    use std::sync::{Mutex, OnceLock, PoisonError};

    /// The process in which a pool was first used. `fork` copies a pool without its threads, so that work which a
    /// child hands to it is never done.
    struct Owner(AtomicU32);

    impl Owner {
        const NOBODY: u32 = 0;

        const fn new() -> Self {
            Self(AtomicU32::new(Self::NOBODY))
        }

        /// Makes this process the owner if there is none. Returns whether it is the owner.
        fn claim(&self) -> bool {
            // Only Unix forks, and wasm panics when it is asked for the id of the process.
            if !cfg!(unix) {
                return true;
            }
            let process = std::process::id();
            self.0.compare_exchange(Self::NOBODY, process, Relaxed, Relaxed).err().is_none_or(|owner| owner == process)
        }
    }

    /// The threads of the global pool, once `available` has started it or found it started.
    static GLOBAL_THREADS: OnceLock<usize> = OnceLock::new();

    /// What `available` will probably return. It starts no pool, and so may have to guess that of the global one.
    pub fn expected() -> usize {
        static CORES: AtomicUsize = AtomicUsize::new(0);
        if rayon::current_thread_index().is_some() || GLOBAL_THREADS.get().is_some() {
            return available();
        }
        if CORES.load(Relaxed) == 0 {
            CORES.store(std::thread::available_parallelism().map_or(1, usize::from), Relaxed);
        }
        CORES.load(Relaxed)
    }

    /// The threads of the current pool, which this starts if need be: 1 if it cannot be used.
    pub fn available() -> usize {
        static GLOBAL_OWNER: Owner = Owner::new();
        std::thread_local! {
            /// The owner of the pool that this thread works for. A child may build pools of its own.
            static OWNER: Owner = const { Owner::new() };
        }
        if rayon::current_thread_index().is_some() {
            // The pool may be the global one, so that is claimed too.
            GLOBAL_OWNER.claim();
            if OWNER.with(Owner::claim) { rayon::current_num_threads() } else { 1 }
        } else if GLOBAL_OWNER.claim() {
            // The claim comes first, or a child could wait here for a start that its parent had under way.
            *GLOBAL_THREADS.get_or_init(start_global_pool)
        } else {
            1
        }
    }

    /// Starts rayon's global pool, unless the program has. Returns its threads, or 1 if there is no such pool.
    #[cold]
    fn start_global_pool() -> usize {
        // Wasm with shared memory has threads that `std` cannot start, but that the program may have given to rayon.
        if cfg!(all(target_family = "wasm", target_feature = "atomics")) {
            return rayon::current_num_threads();
        }
        // Where no thread can start, rayon falls back to the caller's thread, but not after a failed `build_global`.
        if !std::thread::Builder::new().spawn(|| {}).is_ok_and(|trial| trial.join().is_ok()) {
            return 1;
        }
        match rayon::ThreadPoolBuilder::new().build_global() {
            // Only a failure to spawn has a source.
            Err(error) if error.source().is_some() => 1,
            // The other error says that the program has tried. If that failed, rayon tells so only by a panic.
            _ => std::panic::catch_unwind(rayon::current_num_threads).unwrap_or(1),
        }
    }

    /// Does every task. Each thread that joins in takes one of the `states`, and leaves if none is left.
    pub fn share<S: Send, T>(
        states: impl ExactSizeIterator<Item = S> + Send,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(&mut S, T) + Sync,
    ) {
        fn next<I: Iterator>(queue: &Mutex<I>) -> Option<I::Item> {
            queue.lock().unwrap_or_else(PoisonError::into_inner).next()
        }
        let (helpers, states, tasks) = (states.len() - 1, Mutex::new(states), Mutex::new(tasks));
        helpers::run_with(helpers, &|| {
            if let Some(mut state) = next(&states) {
                while let Some(task) = next(&tasks) {
                    work(&mut state, task);
                }
            }
        });
    }
}

#[cfg(feature = "parallel")]
pub use pool::{available, expected};

#[cfg(not(feature = "parallel"))]
pub fn available() -> usize {
    1
}

#[cfg(not(feature = "parallel"))]
pub use available as expected;

/// Does every task, on up to one thread for each of `states`. A single state leaves the pool alone.
pub fn for_each_with<S: Send, T>(
    mut states: impl ExactSizeIterator<Item = S> + Send,
    tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(&mut S, T) + Sync,
) {
    #[cfg(feature = "parallel")]
    if states.len() > 1 {
        return pool::share(states, tasks, work);
    }
    let mut state = states.next().expect("there is a worker");
    tasks.for_each(|task| work(&mut state, task));
}

/// Does every task, on up to `workers` threads.
pub fn for_each<T>(workers: usize, tasks: impl Iterator<Item = T> + Send, work: impl Fn(T) + Sync) {
    for_each_with(0..workers, tasks, |_, task| work(task));
}

/// The threads that `len` items are worth, if each thread needs `least` items to pay. Fewer than `2 * least` items leave
/// the pool alone.
#[inline]
pub fn workers_for(len: usize, least: usize) -> usize {
    if len / 2 < least { 1 } else { available().min(len / least) }
}

/// Calls `work` with the index of each chunk of `len` items and that chunk, on `workers_for(items.len(), least)` threads.
pub fn for_each_chunk<T: Send>(items: &mut [T], len: usize, least: usize, work: &(dyn Fn(usize, &mut [T]) + Sync)) {
    /// With several tasks for each thread, one that comes late still gets its share.
    const TASKS_PER_WORKER: usize = 4;
    let workers = workers_for(items.len(), least.max(len));
    let chunks_per_task = (items.len() / len).div_ceil(TASKS_PER_WORKER * workers).max(1);
    for_each(workers, items.chunks_mut(chunks_per_task * len).enumerate(), |(task, items)| {
        (task * chunks_per_task..).zip(items.chunks_exact_mut(len)).for_each(|(index, chunk)| work(index, chunk));
    });
}

/// The most items that `for_each_pair` takes.
#[cfg(feature = "parallel")]
pub const MAX_PAIRED: usize = 32;

/// Calls `work` once on each of `count` items alone, and once on each pair of them, on up to `workers` threads. `count`
/// is a power of two, and `item` makes the items in order.
///
/// Round `r` pairs item `i` with item `i ^ r`. The pairs of one round are disjoint, so a thread seldom finds an item locked.
#[cfg(feature = "parallel")]
pub fn for_each_pair<T: Send>(
    workers: usize,
    count: usize,
    mut item: impl FnMut(usize) -> T,
    work: impl Fn(&mut T, Option<&mut T>) + Sync,
) {
    use std::sync::{Mutex, PoisonError};
    assert!(count.is_power_of_two() && count <= MAX_PAIRED);
    let items: [_; MAX_PAIRED] = core::array::from_fn(|i| (i < count).then(|| Mutex::new(item(i))));
    let lock = |i: usize| {
        let item = items[i].as_ref().expect("the index is below the count");
        super::helpers::try_briefly(|| item.try_lock().ok())
            .unwrap_or_else(|| item.lock().unwrap_or_else(PoisonError::into_inner))
    };
    let pairs = (0..count).flat_map(|round| (0..count).map(move |i| (i, i ^ round))).filter(|(i, j)| i <= j);
    // Every thread locks the lower index first, so threads cannot wait for each other in a circle.
    for_each(workers, pairs, |(i, j)| work(&mut lock(i), (i < j).then(|| lock(j)).as_deref_mut()));
}

#[cfg(all(test, feature = "parallel"))]
mod tests {
    use super::*;
    use std::vec::Vec;

    #[test]
    fn each_item_meets_each_other_once() {
        for (workers, count) in [(1, 1), (2, 2), (3, 8), (5, MAX_PAIRED)] {
            let mut met = std::vec![Vec::new(); count];
            let mut lists = met.iter_mut();
            for_each_pair(
                workers,
                count,
                |i| (i, lists.next().unwrap()),
                |first, second| match second {
                    None => first.1.push(first.0),
                    Some(second) => _ = (first.1.push(second.0), second.1.push(first.0)),
                },
            );
            met.iter_mut().for_each(|list| list.sort());
            assert!(met.iter().all(|list| list.iter().copied().eq(0..count)));
        }
    }

    #[test]
    fn each_chunk_comes_once_with_its_index() {
        for (count, len, least) in [(0, 3, 1), (7, 3, 100), (1000, 3, 100), (5, 70, 9)] {
            let mut items = std::vec![0; count * len];
            for_each_chunk(&mut items, len, least, &|index, chunk| {
                chunk.iter_mut().for_each(|item| *item += index + 1)
            });
            assert!(items.into_iter().eq((0..count * len).map(|i| i / len + 1)));
        }
    }
}
