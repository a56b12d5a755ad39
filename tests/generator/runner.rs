//! Checking a case, and reporting a failure.

use super::routes::Tally;
use super::verdict::{Fault, Verdict};
use super::{Draws, Steering, allocator, shrink, subjects};
use cyclotome::Context;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

/// Cases run here, whatever cores the machine has, and only these threads' allocations are counted.
static POOL: LazyLock<ThreadPool> = LazyLock::new(|| {
    let builder = ThreadPoolBuilder::new().num_threads(4).start_handler(|_| allocator::count_this_thread());
    let pool = builder.build().expect("threads can be started");
    // A thread allocates when it first looks for work, which must not fall into a case.
    pool.broadcast(|_| rayon::yield_now());
    pool
});

/// Checks cases. Only one may be at work in a process, because there is one count of allocations.
pub struct Runner {
    pub(super) steering: &'static dyn Steering,
    /// The use of every route so far.
    pub tallies: BTreeMap<&'static str, Tally>,
}

impl Runner {
    pub fn new(steering: &'static dyn Steering) -> Self {
        Self { steering, tallies: steering.routes().iter().map(|&route| (route, Tally::default())).collect() }
    }

    /// Checks the case that `draws` gives. A failure is shrunk, and comes back as a report.
    pub fn check(&mut self, mut draws: Draws) -> Result<(), String> {
        let Err(mut last) = self.verdict(&mut draws) else { return Ok(()) };
        let choices = shrink::shrink(draws.into_choices(), |choices| {
            let fault = self.verdict(&mut Draws::replay(choices)).err().filter(|fault| fault.kind == last.kind);
            fault.map(|fault| last = fault).is_some()
        });
        let case = subjects::draw(&mut Draws::replay(&choices), self.steering.routes());
        let list = choices.iter().map(u64::to_string).collect::<Vec<_>>().join(",");
        let Fault { kind, detail } = last;
        Err(format!("{kind}: {detail}\n{case}\nTo replay: CYCLOTOME_REPLAY={list} cargo test --lib generated_cases"))
    }

    fn verdict(&mut self, draws: &mut Draws) -> Verdict {
        let case = subjects::draw(draws, self.steering.routes());
        catch_unwind(AssertUnwindSafe(|| POOL.install(|| case.check(self)))).unwrap_or_else(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Fault { kind: "panic", detail: message.unwrap_or("no message").into() })
        })
    }

    pub(super) fn tally_routes(&mut self, context: &Context, forced: bool) {
        for route in self.steering.taken(context) {
            let tally = self.tallies.get_mut(route).expect("every route that is taken is listed");
            *if forced { &mut tally.forced } else { &mut tally.chosen } += 1;
        }
    }
}
