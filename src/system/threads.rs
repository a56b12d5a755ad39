//! Sharing work among the threads of the caller's rayon pool.

#[cfg(feature = "parallel")]
mod pool {
    use crate::system::helpers;
    use std::error::Error;
    use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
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

    /// The threads of the current pool, which this starts if need be: 1 if it cannot be used.
    pub fn available() -> usize {
        static GLOBAL_OWNER: Owner = Owner::new();
        static GLOBAL_THREADS: OnceLock<usize> = OnceLock::new();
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
pub use pool::available;

#[cfg(not(feature = "parallel"))]
pub fn available() -> usize {
    1
}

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

/// Runs both, perhaps at once. Unlike `for_each`, this does not allocate, but it waits for the pool, and may run the
/// program's other jobs meanwhile. `available` must have returned more than 1.
pub fn join(first: impl FnOnce() + Send, second: impl FnOnce() + Send) {
    #[cfg(feature = "parallel")]
    rayon::join(first, second);
    #[cfg(not(feature = "parallel"))]
    {
        first();
        second();
    }
}

/// Calls `work` with the index of each chunk of `len` items and that chunk, without allocating. A thread takes at
/// least `least` items.
pub fn for_each_chunk<T: Send>(items: &mut [T], len: usize, least: usize, work: &(dyn Fn(usize, &mut [T]) + Sync)) {
    fn from<T: Send>(first: usize, items: &mut [T], len: usize, least: usize, work: &(dyn Fn(usize, &mut [T]) + Sync)) {
        let half = items.len() / len / 2;
        if half * len < least || available() == 1 {
            return (first..).zip(items.chunks_exact_mut(len)).for_each(|(index, chunk)| work(index, chunk));
        }
        let (low, high) = items.split_at_mut(half * len);
        join(|| from(first, low, len, least, work), || from(first + half, high, len, least, work));
    }
    from(0, items, len, least, work);
}
