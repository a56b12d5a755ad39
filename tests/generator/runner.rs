//! Checking a case, and reporting a failure.

use super::routes::Tally;
use super::subjects::Family;
use super::verdict::{Fault, Verdict};
use super::{Draws, Steering, allocator, shrink};
use cyclotome::Context;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;
use std::time::Instant;

/// Cases run here, whatever cores the machine has, and only these threads' allocations are counted.
static POOL: LazyLock<ThreadPool> = LazyLock::new(|| {
    let builder = ThreadPoolBuilder::new().num_threads(4).start_handler(|_| allocator::count_this_thread());
    let pool = builder.build().expect("threads can be started");
    // A thread allocates when it first looks for work, which must not fall into a case.
    pool.broadcast(|_| rayon::yield_now());
    pool
});

fn numbers(variable: &str) -> Option<Vec<u64>> {
    let parse = |text: &str| text.parse().unwrap_or_else(|_| panic!("{variable} holds {text:?}, which is no number"));
    Some(std::env::var(variable).ok()?.split(',').map(parse).collect())
}

/// Checks cases. Only one may be at work in a process, because there is one count of allocations.
pub struct Runner {
    pub(super) steering: &'static dyn Steering,
    family: &'static Family,
    /// The use of every route so far.
    tallies: BTreeMap<&'static str, Tally>,
}

impl Runner {
    pub fn new(steering: &'static dyn Steering, family: &'static Family) -> Self {
        Self { steering, family, tallies: steering.routes().iter().map(|&route| (route, Tally::default())).collect() }
    }

    /// Checks seeded cases, or replays one, as the environment asks. Panics if one fails, or if a route is never taken.
    pub fn run(&mut self) {
        if let Some(choices) = numbers("CYCLOTOME_REPLAY") {
            return self.check(Draws::replay(&choices)).unwrap_or_else(|report| panic!("{report}"));
        }
        let [seed, seconds] =
            ["CYCLOTOME_SEED", "CYCLOTOME_SECONDS"].map(|name| numbers(name).map_or(0, |list| list[0]));
        let (start, usual, mut index) = (Instant::now(), self.family.usual_cases, 0);
        while index < usual || start.elapsed().as_secs() < seconds || (index < 10 * usual && !self.missed().is_empty())
        {
            if let Err(report) = self.check(Draws::seeded(seed, index)) {
                panic!("case {index} of seed {seed} failed, and shrinks to this.\n{report}");
            }
            index += 1;
        }
        println!("{index} cases of seed {seed} passed");
        for (route, tally) in &self.tallies {
            println!("{route}: {} times by choice, {} under force", tally.chosen, tally.forced);
        }
        assert!(self.missed().is_empty(), "some routes were never taken: {:?}", self.missed());
    }

    fn missed(&self) -> Vec<&'static str> {
        self.tallies.iter().filter(|(_, tally)| tally.chosen + tally.forced == 0).map(|(&route, _)| route).collect()
    }

    /// Checks the case that `draws` gives. A failure is shrunk, and comes back as a report.
    pub fn check(&mut self, mut draws: Draws) -> Result<(), String> {
        let Err(mut last) = self.verdict(&mut draws) else { return Ok(()) };
        let choices = shrink::shrink(draws.into_choices(), |choices| {
            let fault = self.verdict(&mut Draws::replay(choices)).err().filter(|fault| fault.kind == last.kind);
            fault.map(|fault| last = fault).is_some()
        });
        let case = self.family.draw(&mut Draws::replay(&choices), self.steering.routes());
        let list = choices.iter().map(u64::to_string).collect::<Vec<_>>().join(",");
        let (Fault { kind, detail }, test) = (last, self.family.test);
        Err(format!("{kind}: {detail}\n{case}\nTo replay: CYCLOTOME_REPLAY={list} cargo test {test}"))
    }

    fn verdict(&mut self, draws: &mut Draws) -> Verdict {
        let case = self.family.draw(draws, self.steering.routes());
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
