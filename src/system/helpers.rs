//! Asking the threads of a rayon pool for help, without depending on them.
//!
//! Rayon's own scopes wait until every job has run, and a worker runs the program's other jobs meanwhile. A product would
//! then hang if the pool were waiting for its result, or if one of those jobs took a lock that the caller holds.
//!
//! So the caller posts its work on a *board*, sends *invitations* to the pool, and starts on the work itself. An invitation
//! is a job that looks at the board and joins in. The caller waits only for helpers that have already joined in.

#![allow(unsafe_code)]

use std::any::Any;
use std::boxed::Box;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::thread::yield_now;
use std::vec::Vec;

type Work<'a> = &'a (dyn Fn() + Sync);

/// A busy pool answers no invitation, so they would pile up. A board sends none while it has this many for each helper
/// still waiting.
const MOST_ROUNDS: usize = 4;

std::thread_local! {
    /// This thread's idle boards: one for each depth of nested calls. They are kept between calls, so that an invitation
    /// which is answered late serves the work that is then on offer.
    static BOARDS: RefCell<Vec<Arc<Board>>> = const { RefCell::new(Vec::new()) };
}

/// Repeats `attempt` for a short while, since another thread's last task often ends sooner than a sleeping thread wakes.
pub fn try_briefly<T>(mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    const TRIES: usize = 100;
    (0..TRIES).find_map(|_| {
        attempt().or_else(|| {
            yield_now();
            None
        })
    })
}

/// Where a thread offers its work. Each invitation holds a reference to the board until it has been answered.
#[derive(Default)]
struct Board {
    /// A helper holds the lock for as long as it works.
    offer: RwLock<Option<Work<'static>>>,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

impl Board {
    /// Replaces the offer, once no helper is at work on it.
    fn post(&self, offer: Option<Work<'static>>) {
        let soon = try_briefly(|| self.offer.try_write().ok());
        *soon.unwrap_or_else(|| self.offer.write().unwrap_or_else(PoisonError::into_inner)) = offer;
    }

    /// Joins in the work on offer, if there is any. A panic is kept for the caller, since rayon would abort on it.
    fn help(&self) {
        if let Ok(offer) = self.offer.try_read()
            && let Some(work) = *offer
            && let Err(panic) = catch_unwind(AssertUnwindSafe(work))
        {
            *self.panic.lock().unwrap_or_else(PoisonError::into_inner) = Some(panic);
        }
    }
}

/// Withdraws the offer when it is dropped.
struct Withdrawal<'a>(&'a Board);

impl Drop for Withdrawal<'_> {
    fn drop(&mut self) {
        self.0.post(None);
    }
}

/// Runs `work` on the caller's thread, and invites `helpers` others to run it too if they come free before the caller is
/// done. More than `helpers` may come, since invitations of earlier calls may still be waiting.
pub fn run_with(helpers: usize, work: Work) {
    let board = BOARDS.try_with(|boards| boards.borrow_mut().pop()).ok().flatten().unwrap_or_default();
    let withdrawal = Withdrawal(&board);
    // SAFETY: only the lifetime changes. Helpers use the reference only under the board's lock, and the withdrawal takes
    // it out under that lock before this function returns or unwinds.
    board.post(Some(unsafe { std::mem::transmute::<Work, Work<'static>>(work) }));
    if Arc::strong_count(&board) <= MOST_ROUNDS * helpers {
        for _ in 0..helpers {
            let board = Arc::clone(&board);
            rayon::spawn(move || board.help());
        }
    }
    work();
    drop(withdrawal);
    let panic = board.panic.lock().unwrap_or_else(PoisonError::into_inner).take();
    // While the thread ends there is no list, and the board is simply dropped.
    let _ = BOARDS.try_with(|boards| boards.borrow_mut().push(board));
    if let Some(panic) = panic {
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
    fn invitations_do_not_pile_up_and_serve_only_work_that_is_under_way() {
        in_pool(1, || {
            let (runs, answer_one) = (AtomicUsize::new(0), || rayon::yield_now() == Some(rayon::Yield::Executed));
            (0..100).for_each(|_| run_with(3, &|| _ = runs.fetch_add(1, SeqCst)));
            // No more are sent for this work, so it is an earlier one that runs it a second time.
            run_with(3, &|| assert!(runs.fetch_add(1, SeqCst) > 100 || answer_one()));
            assert_eq!((0..).take_while(|_| answer_one()).count(), 3 * MOST_ROUNDS - 1);
            assert_eq!(runs.load(SeqCst), 102);
        });
    }

    #[test]
    fn invitations_of_nested_calls_do_not_pile_up() {
        in_pool(1, || {
            (0..100).for_each(|_| run_with(1, &|| run_with(1, &|| {})));
            let waiting = (0..).take_while(|_| rayon::yield_now() == Some(rayon::Yield::Executed)).count();
            assert_eq!(waiting, 2 * MOST_ROUNDS);
        });
    }
}
