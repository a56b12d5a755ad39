//! Asking the threads of a rayon pool for help, without depending on them.
//!
//! Rayon's own scopes wait until every job has run, and a worker runs the program's other jobs meanwhile. A product would
//! then hang if the pool were waiting for its result, or if one of those jobs took a lock that the caller holds.

#![allow(unsafe_code)]

use std::any::Any;
use std::boxed::Box;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex, PoisonError, RwLock};

type Work<'a> = &'a (dyn Fn() + Sync);

/// A busy pool answers no invitation, so they would pile up. A thread leaves at most so many rounds of them waiting.
const MOST_ROUNDS: usize = 4;

std::thread_local! {
    /// Each invitation that this thread has sent holds a copy until it is answered.
    static UNANSWERED: Arc<()> = Arc::new(());
}

/// Work that helpers may join until it is withdrawn.
struct Offer {
    /// A helper holds the lock for as long as it works.
    work: RwLock<Option<Work<'static>>>,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

impl Offer {
    /// Keeps a panic for the caller. Rayon would abort on it.
    fn take_up(&self) {
        if let Ok(offered) = self.work.try_read()
            && let Some(work) = *offered
            && let Err(panic) = catch_unwind(AssertUnwindSafe(work))
        {
            *self.panic.lock().unwrap_or_else(PoisonError::into_inner) = Some(panic);
        }
    }
}

/// Withdraws an offer when it is dropped, which waits for the helpers that are at work.
struct Withdrawal<'a>(&'a Offer);

impl Drop for Withdrawal<'_> {
    fn drop(&mut self) {
        *self.0.work.write().unwrap_or_else(PoisonError::into_inner) = None;
    }
}

/// Runs `work` on the caller's thread, and on up to `helpers` others if they come free before the caller is done.
pub fn run_with(helpers: usize, work: Work) {
    let unanswered =
        UNANSWERED.try_with(Arc::clone).ok().filter(|sent| Arc::strong_count(sent) <= MOST_ROUNDS * helpers + 1);
    let Some(unanswered) = unanswered else { return work() };
    // SAFETY: only the lifetime changes. Helpers use the reference only under the offer's lock, and the withdrawal takes
    // it out under that lock before this function returns or unwinds.
    let lent = unsafe { std::mem::transmute::<Work, Work<'static>>(work) };
    let offer = Arc::new(Offer { work: RwLock::new(Some(lent)), panic: Mutex::new(None) });
    let withdrawal = Withdrawal(&offer);
    for _ in 0..helpers {
        let (offer, unanswered) = (Arc::clone(&offer), Arc::clone(&unanswered));
        rayon::spawn(move || {
            drop(unanswered);
            offer.take_up();
        });
    }
    work();
    drop(withdrawal);
    if let Some(panic) = offer.panic.lock().unwrap_or_else(PoisonError::into_inner).take() {
        resume_unwind(panic);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::{thread, time::Duration};

    fn in_pool(threads: usize, test: impl FnOnce() + Send) {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(test);
    }

    #[test]
    fn a_panic_of_either_side_reaches_the_caller_once_the_other_is_done() {
        for caller_panics in [false, true] {
            in_pool(2, || {
                let (caller, both, done) = (thread::current().id(), Barrier::new(2), AtomicUsize::new(0));
                let work = || {
                    both.wait();
                    if (thread::current().id() == caller) == caller_panics {
                        resume_unwind(Box::new(7u8));
                    }
                    thread::sleep(Duration::from_millis(20));
                    done.fetch_add(1, SeqCst);
                };
                let panic = catch_unwind(AssertUnwindSafe(|| run_with(1, &work))).unwrap_err();
                assert_eq!((panic.downcast_ref(), done.load(SeqCst)), (Some(&7u8), 1));
            });
        }
    }

    #[test]
    fn unanswered_invitations_neither_pile_up_nor_run_late() {
        in_pool(1, || {
            let (runs, unanswered) = (AtomicUsize::new(0), || UNANSWERED.with(Arc::strong_count) - 1);
            (0..100).for_each(|_| run_with(3, &|| _ = runs.fetch_add(1, SeqCst)));
            assert_eq!(unanswered(), 3 * MOST_ROUNDS);
            while rayon::yield_now() == Some(rayon::Yield::Executed) {}
            assert_eq!((unanswered(), runs.load(SeqCst)), (0, 100));
        });
    }
}
