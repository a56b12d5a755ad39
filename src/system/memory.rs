//! Allocation that can fail, and scratch aligned for vectors.

use super::pages::Pages;
use crate::Error;
use alloc::vec::Vec;
use bytemuck::{Pod, Zeroable};

pub const CACHE_LINE: usize = 64;

fn refused<T>(len: usize) -> Error {
    Error::OutOfMemory { bytes: len.saturating_mul(size_of::<T>()) }
}

/// Allocates zeros. Fresh pages stay untouched, so that the threads that fill them share the faults.
#[inline]
pub fn zeros<T: Zeroable + Copy>(len: usize) -> Result<Vec<T>, Error> {
    /// Up to this size glibc's `malloc` uses a cache for each thread, and its `calloc` does not.
    const SMALL_BYTES: usize = 1024;
    if len <= SMALL_BYTES / size_of::<T>() {
        // Without `black_box`, the compiler would merge these two lines into a `calloc`.
        let mut values = core::hint::black_box(Vec::with_capacity(len));
        values.resize(len, T::zeroed());
        return Ok(values);
    }
    bytemuck::try_zeroed_vec(len).map_err(|()| refused::<T>(len))
}

/// Makes room for `len` values in all.
#[inline]
pub fn reserve<T>(values: &mut Vec<T>, len: usize) -> Result<(), Error> {
    values.try_reserve_exact(len.saturating_sub(values.len())).map_err(|_| refused::<T>(len))
}

#[inline]
pub fn with_capacity<T>(len: usize) -> Result<Vec<T>, Error> {
    let mut values = Vec::new();
    reserve(&mut values, len)?;
    Ok(values)
}

pub fn collect<T>(values: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut all = with_capacity(values.len())?;
    all.extend(values);
    Ok(all)
}

/// As `collect`, but stops at the first error.
pub fn try_collect<T>(values: impl ExactSizeIterator<Item = Result<T, Error>>) -> Result<Vec<T>, Error> {
    let mut all = with_capacity(values.len())?;
    for value in values {
        all.push(value?);
    }
    Ok(all)
}

pub fn copy<T: Copy>(values: &[T]) -> Result<Vec<T>, Error> {
    let mut copy = with_capacity(values.len())?;
    copy.extend_from_slice(values);
    Ok(copy)
}

/// Cuts `values` to `len`, or pads them to it with default values.
#[inline]
pub fn resize<T: Default>(values: &mut Vec<T>, len: usize) -> Result<(), Error> {
    reserve(values, len)?;
    values.resize_with(len, T::default);
    Ok(())
}

/// Appends a value. The room doubles when it is full, as in `Vec::push`.
#[inline]
pub fn push<T>(values: &mut Vec<T>, value: T) -> Result<(), Error> {
    values.try_reserve(1).map_err(|_| refused::<T>(2 * values.len()))?;
    values.push(value);
    Ok(())
}

/// Allocations of fewer words than this are not worth a `probe`.
pub const UNPROBED_WORDS: usize = 1 << 12;

/// Fails unless `words` words could be allocated now.
///
/// Call it directly before an allocation that would abort, such as one of num-bigint's. Whatever is allocated in
/// between may take the memory that was found.
#[inline]
pub fn probe(words: usize) -> Result<(), Error> {
    /// glibc may map the probe's block exactly, and then put the real allocation on its heap, which takes 128 KiB more.
    const SLACK_WORDS: usize = 1 << 15;
    if words >= UNPROBED_WORDS {
        drop(core::hint::black_box(with_capacity::<u64>(words.saturating_add(words.min(SLACK_WORDS)))?));
    }
    Ok(())
}

/// Guards a run of allocations that would abort, and that are each too small for a `probe`.
#[derive(Default)]
pub struct Headroom {
    /// The words that were allocated since the last probe.
    unprobed: usize,
}

impl Headroom {
    /// Call it directly before each allocation of `words` words. It probes whenever the total reaches `UNPROBED_WORDS`.
    #[inline]
    pub fn allow(&mut self, words: usize) -> Result<(), Error> {
        /// What the allocator adds to a block.
        const BLOCK_OVERHEAD: usize = 4;
        self.unprobed = self.unprobed.saturating_add(words).saturating_add(BLOCK_OVERHEAD);
        if self.unprobed < UNPROBED_WORDS { Ok(()) } else { probe(core::mem::take(&mut self.unprobed)) }
    }
}

/// The most words that `with_zeros` puts on the stack.
pub const STACK_WORDS: usize = 1024;

/// Runs `work` on `len` zeros, which are on the stack if they are few.
#[inline]
pub fn with_zeros<R>(len: usize, work: impl FnOnce(&mut [u64]) -> Result<R, Error>) -> Result<R, Error> {
    #[repr(align(64))]
    struct StackWords<const N: usize>([u64; N]);
    let (mut tiny, mut small, mut medium, mut large, mut heap);
    // Clearing the largest array would take longer than a short product.
    let words: &mut [u64] = if len <= 32 {
        tiny = StackWords([0; 32]);
        &mut tiny.0
    } else if len <= 128 {
        small = StackWords([0; 128]);
        &mut small.0
    } else if len <= 320 {
        medium = StackWords([0; 320]);
        &mut medium.0
    } else if len <= STACK_WORDS {
        large = StackWords([0; STACK_WORDS]);
        &mut large.0
    } else {
        heap = zeros(len)?;
        &mut heap
    };
    work(&mut words[..len])
}

/// Declares `name`, a mutable slice of `len` copies of the constant `blank`. Up to `inline` of them lie in an array on the
/// stack. Up to 8 get a smaller array, which is quicker to fill.
///
/// A function would copy the array to return it, which on Zen 3 can take longer than a transform of 256 terms.
macro_rules! list {
    (let $name:ident = [$blank:expr; $len:expr], inline $inline:expr) => {
        let (len, mut few, mut many, mut heap);
        len = $len;
        let $name: &mut [_] = if len <= 8 {
            few = [const { $blank }; 8];
            &mut few[..len]
        } else if len <= $inline {
            many = [const { $blank }; $inline];
            &mut many[..len]
        } else {
            heap = alloc::vec::Vec::from_iter((0..len).map(|_| $blank));
            &mut heap
        };
    };
}
pub(crate) use list;

/// Bytes that start on a cache line. They hold whatever their last user left.
#[derive(Default)]
pub struct Scratch {
    /// The buffer, unless there are `pages`.
    heap: Vec<u64>,
    pages: Option<Pages>,
    /// The most words that were asked for since the last `rest`.
    used: usize,
}

impl Scratch {
    /// The most bytes that a `Scratch` allocates beyond the bytes that are reserved.
    pub const OVERHEAD: usize = 2 * CACHE_LINE;

    #[inline]
    fn buffer(&self) -> &[u64] {
        self.pages.as_ref().map_or(&self.heap, Pages::words)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.buffer())
    }

    /// Makes room for `bytes`, and first frees the old buffer if that is too small. From `HUGE_PAGE_BYTES` on, the
    /// buffer is mapped from the system.
    pub fn reserve(&mut self, bytes: usize) -> Result<(), Error> {
        self.grow(bytes, bytes >= crate::thresholds::HUGE_PAGE_BYTES)
    }

    /// Makes room for `bytes` as `reserve` does, but always from the program's allocator.
    pub fn reserve_on_heap(&mut self, bytes: usize) -> Result<(), Error> {
        self.grow(bytes, false)
    }

    fn grow(&mut self, bytes: usize, own_pages: bool) -> Result<(), Error> {
        let len = bytes.div_ceil(8) + CACHE_LINE / 8;
        self.used = self.used.max(len);
        if self.buffer().len() < len {
            (self.heap, self.pages) = (Vec::new(), None);
            self.pages = if own_pages { Pages::map(len) } else { None };
            if self.pages.is_none() {
                self.heap = zeros(len)?;
            }
        }
        Ok(())
    }

    /// Ends a product. If it used at most `RETAINED_BYTES`, the buffer stays. Otherwise a mapped buffer of up to
    /// `LENT_BYTES` is [lent](Pages::lend) to the system, and any other is freed.
    #[cfg(feature = "std")]
    #[inline]
    pub fn rest(&mut self) {
        use crate::thresholds::{LENT_BYTES, RETAINED_BYTES};
        // The test is on `used`, not on the buffer's size: pages that were lent and not written since are still lent,
        // and lending again would cost a system call.
        if core::mem::take(&mut self.used) > RETAINED_BYTES / 8
            && !(self.bytes() <= LENT_BYTES && self.pages.as_mut().is_some_and(Pages::lend))
        {
            *self = Self::default();
        }
    }

    /// The count of words in the buffer before the first cache line starts.
    fn skip(&self) -> usize {
        self.buffer().as_ptr().addr().wrapping_neg() % CACHE_LINE / 8
    }

    pub fn words<W: Pod>(&self) -> &[W] {
        bytemuck::cast_slice(&self.buffer()[self.skip()..])
    }

    pub fn words_mut<W: Pod>(&mut self) -> &mut [W] {
        let skip = self.skip();
        bytemuck::cast_slice_mut(&mut self.pages.as_mut().map_or(&mut self.heap[..], Pages::words_mut)[skip..])
    }
}

#[cfg(feature = "std")]
#[test]
fn only_a_large_use_is_lent_and_a_huge_one_is_freed() {
    use crate::thresholds::{LENT_BYTES, RETAINED_BYTES};
    let mut scratch = Scratch::default();
    scratch.reserve(2 * RETAINED_BYTES).unwrap();
    scratch.rest();
    scratch.reserve(64).unwrap();
    assert_eq!(scratch.used, 16);
    scratch.reserve(LENT_BYTES + 1).unwrap();
    scratch.rest();
    assert_eq!((scratch.bytes(), scratch.used), (0, 0));
}
