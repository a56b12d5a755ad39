//! The settings of a context, none of which may change a result, and the promises of its memory limit.

use super::allocator::peak_during;
use super::verdict::{Fault, Verdict, same};
use super::{Draws, Runner};
use cyclotome::{Backend, Context, Error};

/// The most products of words, by the schoolbook method, at which a route is still forced: it may be that one.
const MOST_FORCED_WORK: u64 = 1 << 24;

#[derive(Debug)]
pub struct Settings {
    backend: Backend,
    threads: usize,
    memory_limit: Option<usize>,
    route: Option<&'static str>,
    /// Whether an earlier product has left its values in the scratch.
    used: bool,
}

/// What the memory limit promises for a product.
#[derive(Clone, Copy)]
pub enum Promise {
    /// It bounds everything but the result.
    Everything { result_bytes: usize },
    /// It bounds the scratch of each step, which cannot be told from the copies around it.
    EachStep,
}

pub fn draw_backend(draws: &mut Draws) -> Backend {
    draws.pick(&Backend::available().collect::<Vec<_>>())
}

/// Draws a limit between nothing and more than a product of operands with so many `words` needs in one piece.
fn draw_memory_limit(draws: &mut Draws, words: usize) -> Option<usize> {
    let limit = draws.log_uniform(1 << 10).saturating_mul(words) / 8;
    // At its least limit a long product falls into a thousand pieces, which is too slow to try often.
    let floor = if draws.one_in(16) || words < 10_000 { 0 } else { 8 * words };
    draws.one_in(3).then_some(limit.max(floor))
}

impl Settings {
    /// Draws the settings for operands of so many words.
    pub fn draw(draws: &mut Draws, routes: &[&'static str], [a_words, b_words]: [usize; 2]) -> Self {
        let (backend, threads) = (draw_backend(draws), draws.pick(&[1, 2, 3, 0]));
        let memory_limit = draw_memory_limit(draws, a_words + b_words);
        let route = routes.get(draws.up_to(routes.len().saturating_sub(1))).copied();
        let forced = draws.one_in(3) && a_words as u64 * b_words as u64 <= MOST_FORCED_WORK;
        Self { backend, threads, memory_limit, route: route.filter(|_| forced), used: draws.one_in(8) }
    }

    /// Makes a context with the backend and threads only, for preparing a factor.
    pub fn unlimited_context(&self) -> Context {
        Context::new().with_backend(self.backend).expect("the backend is available").with_threads(self.threads)
    }

    fn context(&self, runner: &Runner, memory_limit: Option<usize>) -> Context {
        let mut context = self.unlimited_context().with_memory_limit(memory_limit.unwrap_or(usize::MAX));
        if self.used {
            // Under a low limit this is refused, which is an earlier use too.
            let _ = context.limbs_square(&[u64::MAX / 7; 2500]);
        }
        if let Some(route) = self.route {
            runner.steering.force(&mut context, route);
        }
        context
    }

    /// Returns the outcome of `product`. If the memory limit is refused, the limit that the refusal names is used.
    pub fn run<T>(
        &self,
        runner: &mut Runner,
        promise: Promise,
        mut product: impl FnMut(&mut Context) -> Result<T, Error>,
    ) -> Verdict<Result<T, Error>> {
        let mut outcome = None;
        self.run_until_accepted(runner, promise, &mut |context| {
            outcome.insert(product(context)).as_ref().err().cloned()
        })?;
        Ok(outcome.expect("the product has run"))
    }

    /// The body of [`run`](Self::run), which is compiled only once.
    fn run_until_accepted(
        &self,
        runner: &mut Runner,
        promise: Promise,
        product: &mut dyn FnMut(&mut Context) -> Option<Error>,
    ) -> Verdict {
        let mut memory_limit = self.memory_limit;
        loop {
            let (mut context, mut error) = (self.context(runner, memory_limit), None);
            let peak = peak_during(|| error = product(&mut context));
            if let (Some(limit), Promise::Everything { result_bytes }) = (memory_limit, promise)
                && peak > limit.saturating_add(result_bytes)
            {
                let detail = format!("{} bytes besides the result, under a limit of {limit}", peak - result_bytes);
                return Err(Fault { kind: "memory limit exceeded", detail });
            }
            let Some(Error::MemoryLimit { needed, limit }) = error else {
                // The routes of an earlier use say nothing about this case.
                if !self.used {
                    runner.tally_routes(&context, self.route.is_some());
                }
                return Ok(());
            };
            same("the limit in the refusal", Some(limit), memory_limit)?;
            let refused_before = memory_limit != self.memory_limit;
            if needed <= limit || (refused_before && matches!(promise, Promise::Everything { .. })) {
                let detail = format!("a limit of {limit} should do, but is refused in favour of {needed}");
                return Err(Fault { kind: "misleading refusal", detail });
            }
            memory_limit = Some(needed);
        }
    }
}
