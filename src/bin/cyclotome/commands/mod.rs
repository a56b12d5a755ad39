//! What each command computes.

mod integers;
mod polynomials;
mod transforms;

use crate::arguments::{Command, Options};
use crate::operand::{self, Operands};
use crate::print::{Answer, answer};
use crate::progress::Progress;
use crate::{Failure, bundle};
use cyclotome::{Context, Error};
use num_bigint::{BigInt, Sign};
use std::ffi::OsStr;

pub struct Session<'a> {
    options: &'a Options,
    context: Context,
    operands: Operands,
    progress: Progress,
}

impl<'a> Session<'a> {
    pub fn new(options: &'a Options) -> Self {
        if let Some(threads) = options.threads {
            // Plans take their threads from the pool. If it cannot start, the library works without it.
            let cores = std::thread::available_parallelism().map_or(1, usize::from);
            let started = rayon::ThreadPoolBuilder::new()
                .num_threads(threads.min(16 * cores))
                .use_current_thread()
                .build_global();
            if started.is_err() {
                let _ =
                    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().map(std::mem::forget);
            }
        }
        let context = Context::new().with_memory_limit(options.memory.unwrap_or(usize::MAX));
        let progress = Progress::new();
        Self { options, context, operands: Operands::new(progress.clone(), options.input_radix), progress }
    }

    pub fn run(mut self, command: &Command) -> Result<Answer, Failure> {
        let text = |text: String| Ok(answer(move |printer| printer.text(&text)));
        match command {
            Command::Mul(operands) => self.mul(operands),
            Command::Div(operands) => self.div(operands),
            Command::Sqrt(operand) => self.sqrt(&operand.a),
            Command::Pow(pow) => self.pow(pow),
            Command::Gcd(operands) => self.gcd(operands),
            Command::Factorial(operand) => self.factorial(&operand.a),
            Command::Poly(poly) => self.poly(poly),
            Command::Ntt(ntt) => self.ntt(ntt),
            Command::Primes(primes) => self.primes(primes),
            Command::Bundle { parts, series, readable } => {
                let parts = parts.iter().map(String::as_str).chain(series.then_some(bundle::parts::SERIES));
                let style = if *readable { bundle::Style::Readable } else { bundle::Style::Tight };
                text(bundle::bundle(&parts.collect::<Vec<_>>(), style))
            }
            Command::Info => text(format!("backend: {}\nthreads: {}", self.context.backend(), self.context.threads())),
        }
    }

    fn integer(&mut self, name: &str, operand: &OsStr) -> Result<BigInt, Failure> {
        Ok(operand::value(&mut self.context, &self.operands.numeral(name, operand)?)?)
    }

    fn modulus(&mut self, operand: &OsStr) -> Result<BigInt, Failure> {
        let modulus = self.integer("--mod", operand)?;
        if modulus.sign() == Sign::Plus { Ok(modulus) } else { Err("--mod: the modulus must be at least 1".into()) }
    }

    /// Converts values to the radix of the output. That may fail, so it is done before anything is printed.
    fn write_out(&mut self, values: impl IntoIterator<Item = BigInt>) -> Result<Vec<String>, Error> {
        self.progress.stage("printing");
        values.into_iter().map(|value| self.context.int_to_string(&value, self.options.radix)).collect()
    }
}
