//! Memory mapped straight from the system, so that `madvise` can be used on it. Advice about heap memory would outlive
//! the allocation, and apply to whatever the program puts there next. Advice about a mapping ends with the mapping.

#![allow(unsafe_code)]

#[cfg(all(target_os = "linux", feature = "std", not(miri)))]
mod mapping {
    use core::ptr::{self, NonNull};

    /// Words in a mapping of their own, which start as zeros.
    pub struct Pages(NonNull<[u64]>);

    // SAFETY: the words have one owner, as those of a `Box` do.
    unsafe impl Send for Pages {}
    // SAFETY: a shared reference only reads them.
    unsafe impl Sync for Pages {}

    impl Pages {
        /// Maps `len` words, unless the system refuses. It asks for huge pages, which make the first touch of a large
        /// buffer, and strided walks through it, several times cheaper.
        pub fn map(len: usize) -> Option<Self> {
            let bytes = core::alloc::Layout::array::<u64>(len).ok()?.size();
            let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
            // SAFETY: the system chooses an address that is not in use.
            let start = unsafe { libc::mmap(ptr::null_mut(), bytes, access, kind, -1, 0) };
            if start == libc::MAP_FAILED {
                return None;
            }
            // SAFETY: the range is the new mapping, and this advice changes no value.
            unsafe { libc::madvise(start, bytes, libc::MADV_HUGEPAGE) };
            Some(Self(NonNull::slice_from_raw_parts(NonNull::new(start.cast())?, len)))
        }

        /// Lets the system reclaim each page at any time before its next write. A reclaimed page reads as zeros.
        /// Returns whether the system accepted the advice.
        pub fn lend(&mut self) -> bool {
            // SAFETY: the range is the mapping. At most it is zeroed, and scratch is written before its values count.
            unsafe { libc::madvise(self.0.as_ptr().cast(), size_of_val(self.words()), libc::MADV_FREE) == 0 }
        }

        #[inline]
        pub fn words(&self) -> &[u64] {
            // SAFETY: the mapping is aligned and initialised, and lasts as long as `self`.
            unsafe { self.0.as_ref() }
        }

        #[inline]
        pub fn words_mut(&mut self) -> &mut [u64] {
            // SAFETY: the mapping is aligned and initialised, and only `self`, which is borrowed, leads to it.
            unsafe { self.0.as_mut() }
        }
    }

    impl Drop for Pages {
        fn drop(&mut self) {
            // SAFETY: the range is the mapping, and no reference to it is left.
            unsafe { libc::munmap(self.0.as_ptr().cast(), size_of_val(self.words())) };
        }
    }
}

#[cfg(not(all(target_os = "linux", feature = "std", not(miri))))]
mod mapping {
    /// Other systems get no advice, so nothing is mapped there.
    pub enum Pages {}

    impl Pages {
        pub fn map(_: usize) -> Option<Self> {
            None
        }

        #[cfg(feature = "std")]
        pub fn lend(&mut self) -> bool {
            match *self {}
        }

        pub fn words(&self) -> &[u64] {
            match *self {}
        }

        pub fn words_mut(&mut self) -> &mut [u64] {
            match *self {}
        }
    }
}

pub use mapping::Pages;
