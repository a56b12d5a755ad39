//! Removing the draft of the result when the program ends without running destructors, as on Ctrl-C.

#![allow(unsafe_code)]

pub use platform::{guard, remove_draft};

#[cfg(unix)]
mod platform {
    use std::ffi::{CString, c_char, c_int};
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;
    use std::sync::atomic::{AtomicPtr, Ordering};

    /// Null, or a C string that is never freed, since a handler may be reading it.
    static DRAFT: AtomicPtr<c_char> = AtomicPtr::new(std::ptr::null_mut());

    /// Has `draft` removed if a signal ends the program.
    pub fn guard(draft: &Path) {
        let Ok(name) = CString::new(draft.as_os_str().as_bytes()) else { return };
        DRAFT.store(name.into_raw(), Ordering::Release);
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT, libc::SIGXCPU, libc::SIGXFSZ] {
            // SAFETY: the handler calls only functions that are safe in one.
            unsafe {
                // What the caller ignores, as `nohup` does, stays ignored.
                if libc::signal(signal, libc::SIG_IGN) != libc::SIG_IGN {
                    libc::signal(signal, clean_up_and_die as extern "C" fn(c_int) as libc::sighandler_t);
                }
            }
        }
    }

    /// Neither allocates nor locks.
    pub fn remove_draft() {
        let name = DRAFT.load(Ordering::Acquire);
        if !name.is_null() {
            // SAFETY: `name` is a C string that is never freed.
            unsafe { libc::unlink(name) };
        }
    }

    extern "C" fn clean_up_and_die(signal: c_int) {
        remove_draft();
        // SAFETY: both calls are safe in a handler. Dying of the signal tells the shell what happened.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}

#[cfg(not(unix))]
mod platform {
    pub fn guard(_draft: &std::path::Path) {}

    pub fn remove_draft() {}
}
