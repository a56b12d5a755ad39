//! The settings and reusable memory of products.

use super::scheme::worthwhile_threads;
use crate::Backend;
use crate::Error;
use crate::arch::{carryless::Carryless, isa::Isa};
use crate::kernel::cache::Kernels;
use crate::system::memory::{self, Headroom, Scratch};
use crate::system::threads;
use crate::thresholds;
use core::fmt;

/// Control over products: their backend, threads and memory.
///
/// The free functions need no context. This one's methods do the same work, but return an [`Error`] where those
/// would panic for lack of memory, and keep their scratch here between calls.
///
/// ```
/// use cyclotome::Context;
/// let mut context = Context::new().with_threads(1).with_memory_limit(1 << 20);
/// assert_eq!(context.limbs_mul(&[u64::MAX], &[2])?, [u64::MAX - 1, 1]);
/// # Ok::<(), cyclotome::Error>(())
/// ```
pub struct Context {
    pub(crate) isa: Isa,
    pub(crate) threads: usize,
    pub(crate) memory_limit: usize,
    pub(crate) scratch: Scratch,
    /// Scratch for work that calls products, which have their own.
    spare: Scratch,
    pub(crate) kernels: Kernels,
    pub(crate) headroom: Headroom,
    #[cfg(test)]
    pub(crate) preferred_route: Option<&'static str>,
    /// The first few different routes that were taken. A list that grew would count against the memory limit.
    #[cfg(test)]
    pub(crate) taken_routes: [Option<&'static str>; 8],
}

/// All that the choice of a route or a scheme may know of the machine and the context.
#[derive(Clone, Copy)]
pub struct Resources {
    pub backend: Backend,
    /// Whether there is a carry-less multiplier.
    pub carryless: bool,
    /// The threads that transforms could share, and other methods could not.
    pub threads: usize,
    /// Schemes within this many bytes are preferred.
    pub comfortable: usize,
    /// The bytes that no scheme may exceed.
    pub limit: usize,
}

impl Context {
    /// Makes a context with the fastest backend, all the threads of the current pool, and no memory limit.
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().scratch_bytes(), 0);
    /// ```
    pub fn new() -> Self {
        Self::on(Isa::detect())
    }

    pub(crate) fn on(isa: Isa) -> Self {
        Self {
            isa,
            threads: usize::MAX,
            memory_limit: usize::MAX,
            scratch: Scratch::default(),
            spare: Scratch::default(),
            kernels: Kernels::new(isa),
            headroom: Headroom::default(),
            #[cfg(test)]
            preferred_route: None,
            #[cfg(test)]
            taken_routes: [None; 8],
        }
    }

    /// Forces a backend.
    ///
    /// # Errors
    /// [`Error::UnsupportedBackend`] if the processor lacks it.
    ///
    /// ```
    /// use cyclotome::{Backend, Context};
    /// assert_eq!(Context::new().with_backend(Backend::Portable)?.backend(), Backend::Portable);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn with_backend(self, backend: Backend) -> Result<Self, Error> {
        let isa = Isa::new(backend)?;
        Ok(Self { isa, kernels: Kernels::new(isa), ..self })
    }

    /// Uses at most `threads` threads of the current rayon pool; 0 means all. With 1, no pool is ever started.
    ///
    /// Otherwise the first large product outside a pool starts rayon's global one, which cannot be configured
    /// afterwards. Call `build_global` before that, or multiply inside `ThreadPool::install`.
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().with_threads(1).threads(), 1);
    /// ```
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: if threads == 0 { usize::MAX } else { threads }, ..self }
    }

    /// Limits what a product allocates, beyond its operands and result, to `bytes`. A product that needs more is
    /// done in pieces. `docs/limits.md` says what is counted.
    ///
    /// ```
    /// use cyclotome::{Context, Error};
    /// let a = vec![7; 100_000];
    /// let refusal = Context::new().with_memory_limit(100).limbs_square(&a);
    /// let Err(Error::MemoryLimit { needed, .. }) = refusal else { unreachable!() };
    /// assert!(Context::new().with_memory_limit(needed).limbs_square(&a).is_ok());
    /// ```
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: usize) -> Self {
        self.release();
        Self { memory_limit: bytes, ..self }
    }

    /// Returns the backend in use.
    ///
    /// ```
    /// assert_eq!(cyclotome::Context::new().backend(), cyclotome::Backend::detect());
    /// ```
    pub fn backend(&self) -> Backend {
        self.isa.backend()
    }

    /// Returns how many threads a large product would use here. This may start rayon's global pool.
    ///
    /// ```
    /// assert!(cyclotome::Context::new().with_threads(4).threads() <= 4);
    /// ```
    pub fn threads(&self) -> usize {
        if self.threads == 1 { 1 } else { self.threads.min(threads::available()) }
    }

    /// Returns the size of the scratch that is kept for the next product.
    ///
    /// ```
    /// let mut context = cyclotome::Context::new();
    /// context.limbs_square(&[1; 10_000])?;
    /// assert!(context.scratch_bytes() > 0);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn scratch_bytes(&self) -> usize {
        self.scratch.bytes() + self.spare.bytes()
    }

    /// Frees the scratch and the tables.
    ///
    /// ```
    /// let mut context = cyclotome::Context::new();
    /// context.limbs_square(&[1; 10_000])?;
    /// context.release();
    /// assert_eq!(context.scratch_bytes(), 0);
    /// # Ok::<(), cyclotome::Error>(())
    /// ```
    pub fn release(&mut self) {
        (self.scratch, self.spare, self.kernels) = (Scratch::default(), Scratch::default(), Kernels::new(self.isa));
    }

    /// What a product may use on one thread, given the bytes of its result.
    #[inline]
    pub(crate) fn resources(&self, result_bytes: usize) -> Resources {
        let comfortable =
            thresholds::RETAINED_BYTES.max((result_bytes / 10).saturating_mul(thresholds::SCRATCH_TENTHS));
        let carryless = Carryless::of(self.isa).is_some();
        Resources { backend: self.backend(), carryless, threads: 1, comfortable, limit: self.memory_limit }
    }

    /// The threads that work of this cost keeps busy. The pool is asked, and perhaps started, only if it could help.
    #[inline]
    pub(crate) fn threads_for(&self, cost: u64) -> usize {
        match worthwhile_threads(cost).min(self.threads) {
            1 => 1,
            most => most.min(threads::available()),
        }
    }

    /// The name of the route that a test wants products to take. Where it does not apply, they take the usual one.
    #[inline]
    pub(crate) fn preferred_route(&self) -> Option<&'static str> {
        #[cfg(test)]
        return self.preferred_route;
        #[cfg(not(test))]
        None
    }

    /// Lets a test see that a route was taken.
    #[inline]
    pub(crate) fn record_route(&mut self, _name: impl FnOnce() -> &'static str) {
        #[cfg(test)]
        {
            let name = Some(_name());
            if let Some(place) = self.taken_routes.iter_mut().find(|place| place.is_none() || **place == name) {
                *place = name;
            }
        }
    }

    /// Runs `work` in a new context, and fails the test unless its first product takes `route`.
    #[cfg(test)]
    #[track_caller]
    pub(crate) fn forcing<R>(route: &'static str, work: impl FnOnce(&mut Self) -> R) -> R {
        let mut context = Self { preferred_route: Some(route), ..Self::new() };
        let result = work(&mut context);
        assert_eq!(context.taken_routes[0], Some(route), "the forced route does not apply");
        result
    }

    /// Returns scratch of at least `bytes`. Under a memory limit, what earlier products left must not add to that.
    #[inline]
    pub(crate) fn scratch(&mut self, bytes: usize) -> Result<&mut [u64], Error> {
        if self.memory_limit == usize::MAX {
            self.scratch.reserve(bytes)?;
        } else {
            if self.scratch.bytes() > bytes.saturating_add(Scratch::OVERHEAD) {
                self.scratch = Scratch::default();
            }
            // A program that limits memory may also count it, in its allocator.
            self.scratch.reserve_on_heap(bytes)?;
        }
        Ok(self.scratch.words_mut())
    }

    /// Runs `work` with `len` limbs that may hold anything, and start on a cache line. They are on the stack if they are few,
    /// and are otherwise kept for the next call.
    #[inline(always)]
    pub(crate) fn with_spare<R>(
        &mut self,
        len: usize,
        work: impl FnOnce(&mut Self, &mut [u64]) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let mut spare = (len > thresholds::SPARE_ON_STACK).then(|| core::mem::take(&mut self.spare));
        let result = memory::with_zeros(if spare.is_some() { 0 } else { len }, |stack| match &mut spare {
            None => work(self, stack),
            Some(spare) => {
                let reserve = if self.memory_limit == usize::MAX { Scratch::reserve } else { Scratch::reserve_on_heap };
                reserve(spare, 8 * len).and_then(|()| work(self, &mut spare.words_mut()[..len]))
            }
        });
        if let Some(spare) = spare {
            self.spare = spare;
        }
        result
    }

    /// Runs `work` with this thread's context, held to one thread, since sharing work allocates.
    #[inline]
    pub(crate) fn with_local_alone<R>(work: impl FnOnce(&mut Self) -> R) -> R {
        Self::with_local(|context| {
            let threads = core::mem::replace(&mut context.threads, 1);
            let result = work(context);
            context.threads = threads;
            result
        })
    }

    /// Runs `work` with this thread's context.
    ///
    /// The context leaves its cell meanwhile: `work` may start another product on this thread.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn with_local<R>(work: impl FnOnce(&mut Self) -> R) -> R {
        let mut context = LOCAL.try_with(core::cell::Cell::take).ok().flatten().unwrap_or_default();
        let result = work(&mut context);
        context.scratch.rest();
        context.spare.rest();
        // While the thread ends there is no cell, and the context is simply dropped.
        let _ = LOCAL.try_with(|cell| cell.set(Some(context)));
        result
    }

    #[cfg(not(feature = "std"))]
    pub(crate) fn with_local<R>(work: impl FnOnce(&mut Self) -> R) -> R {
        work(&mut Self::new())
    }
}

#[cfg(feature = "std")]
std::thread_local! {
    static LOCAL: core::cell::Cell<Option<alloc::boxed::Box<Context>>> = const { core::cell::Cell::new(None) };
}

/// Frees what the free functions keep on the calling thread: scratch and tables, whose bounds `docs/limits.md` gives.
///
/// ```
/// let square = cyclotome::limbs::square(&[1; 10_000]);
/// cyclotome::release_scratch();
/// assert_eq!(cyclotome::limbs::square(&[1; 10_000]), square);
/// ```
pub fn release_scratch() {
    Context::with_local(Context::release);
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let setting = |value| Some(value).filter(|&value| value != usize::MAX);
        formatter
            .debug_struct("Context")
            .field("backend", &self.backend())
            .field("threads", &setting(self.threads))
            .field("memory_limit", &setting(self.memory_limit))
            .finish_non_exhaustive()
    }
}
