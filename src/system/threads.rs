//! Sharing work among the threads of the caller's rayon pool.

#[cfg(feature = "parallel")]
mod pool {
    use std::error::Error;
    use std::sync::{Mutex, OnceLock, PoisonError};

    /// The threads of the current pool, which this starts if need be: 1 if it cannot be started.
    pub fn available() -> usize {
        static STARTED: OnceLock<bool> = OnceLock::new();
        // Only a failure to spawn has a source; the other error says that the pool is there already.
        let start =
            || rayon::ThreadPoolBuilder::new().build_global().map_or_else(|error| error.source().is_none(), |()| true);
        if rayon::current_thread_index().is_some() || *STARTED.get_or_init(start) {
            rayon::current_num_threads()
        } else {
            1
        }
    }

    /// Runs `work` on the caller's thread and `helpers` others.
    fn broadcast(helpers: usize, work: &(dyn Fn() + Sync)) {
        rayon::in_place_scope(|scope| {
            (0..helpers).for_each(|_| scope.spawn(|_| work()));
            work();
        });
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
        broadcast(helpers, &|| {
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

/// Does every task, on one thread for each of `states`. A single state leaves the pool alone.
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

/// Runs both, perhaps at once. Unlike `for_each`, this does not allocate. `available` must have returned more than 1.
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
