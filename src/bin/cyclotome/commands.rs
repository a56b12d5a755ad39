//! What each command computes.

use crate::arguments::{Command, Ntt, Options, Poly, Primes, Two};
use crate::operand::{self, Operands};
use crate::progress::Progress;
use crate::{Failure, bundle, capacity};
use cyclotome::{Context, ntt::Plan, poly::Part, prime};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use std::ffi::OsStr;

/// What computing and printing a number holds at once, in sizes of that number.
const WORKING_COPIES: f64 = 10.0;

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
        Self { options, context, operands: Operands::new(progress.clone()), progress }
    }

    /// Returns the result, without the end of its last line.
    pub fn run(mut self, command: &Command) -> Result<String, Failure> {
        let integers = match command {
            Command::Mul(operands) => {
                let (a, b) = self.two_integers(operands, "multiplying")?;
                vec![self.context.int_mul(&a, &b)?]
            }
            Command::Div(operands) => match self.two_integers(operands, "dividing")? {
                (_, b) if b == BigInt::ZERO => return Err("operand B: the divisor is zero".into()),
                (a, b) => <[_; 2]>::from(self.context.int_div_rem(&a, &b)?).into(),
            },
            Command::Sqrt(operand) => {
                let a = self.natural("operand A", &operand.a, "a negative number has no square root")?;
                self.progress.stage("taking the root");
                vec![self.context.int_sqrt(&a)?]
            }
            Command::Pow(operands) => vec![self.pow(operands)?],
            Command::Factorial(operand) => vec![self.factorial(&operand.a)?],
            Command::Poly(poly) => return self.poly(poly),
            Command::Ntt(ntt) => return self.ntt(ntt),
            Command::Primes(primes) => return self.primes(primes),
            Command::Bundle { series } => return Ok(bundle::bundle(*series)),
            Command::Info => {
                return Ok(format!("backend: {}\nthreads: {}", self.context.backend(), self.context.threads()));
            }
        };
        self.progress.stage("printing");
        self.options.format.integers(&mut self.context, &integers, self.options.radix)
    }

    fn integer(&mut self, name: &str, operand: &OsStr) -> Result<BigInt, Failure> {
        self.operands.integer(&mut self.context, name, operand)
    }

    fn natural(&mut self, name: &str, operand: &OsStr, if_negative: &str) -> Result<BigInt, Failure> {
        Some(self.integer(name, operand)?)
            .filter(|value| value.sign() != Sign::Minus)
            .ok_or_else(|| format!("{name}: {if_negative}").into())
    }

    fn two_integers(&mut self, operands: &Two, next_stage: &str) -> Result<(BigInt, BigInt), Failure> {
        let both = (self.integer("operand A", &operands.first.a)?, self.integer("operand B", &operands.b)?);
        self.progress.stage(next_stage);
        Ok(both)
    }

    fn pow(&mut self, operands: &Two) -> Result<BigInt, Failure> {
        let base = self.integer("operand A", &operands.first.a)?;
        let mut exponent = self.natural("operand B", &operands.b, "the exponent is negative; give 0 or more")?;
        if base.bits() <= 1 && exponent != BigInt::ZERO {
            exponent = BigInt::from(1 + exponent.is_even() as u8);
        } else if exponent != BigInt::ZERO {
            check_bits(log2(&base) * log2(&exponent).exp2())?;
        }
        self.progress.stage("multiplying");
        Ok(self.context.int_pow(&base, exponent.try_into()?)?)
    }

    fn factorial(&mut self, operand: &OsStr) -> Result<BigInt, Failure> {
        let n = self.natural("operand A", operand, "a negative number has no factorial")?;
        check_bits(log2(&n).exp2() * (log2(&n) - std::f64::consts::LOG2_E).max(0.0))?;
        self.progress.stage("multiplying");
        Ok(self.context.int_factorial(n.try_into()?)?)
    }

    fn poly(&mut self, poly: &Poly) -> Result<String, Failure> {
        let modulus = poly.modulus.as_ref().map(|modulus| self.integer("--mod", modulus)).transpose()?;
        if modulus.as_ref().is_some_and(|modulus| modulus.sign() != Sign::Plus) {
            return Err("--mod: the modulus must be at least 1".into());
        }
        operand::check_terms(poly.cyclic.or(poly.negacyclic).unwrap_or(0) as f64)?;
        let part = poly.cyclic.map(Part::Cyclic).or(poly.negacyclic.map(Part::Negacyclic)).unwrap_or(Part::Full);
        let a = self.operands.polynomial(&mut self.context, "operand A", &poly.operands.first.a)?;
        let b = self.operands.polynomial(&mut self.context, "operand B", &poly.operands.b)?;
        self.progress.stage("multiplying");
        let product = match modulus {
            Some(modulus) => self.context.poly_mul_part_mod(&a, &b, part, modulus)?,
            None => self.context.poly_mul_part(&a, &b, part)?,
        };
        self.list(&product)
    }

    fn ntt(&mut self, ntt: &Ntt) -> Result<String, Failure> {
        let modulus = self.integer("--prime", &ntt.prime)?;
        let prime = u64::try_from(&modulus).map_err(|_| "--prime: the prime must be from 2 to 2^64 - 1")?;
        let terms = self.operands.polynomial(&mut self.context, "operand A", &ntt.operand.a)?;
        self.progress.stage("transforming");
        let plan =
            if ntt.negacyclic { Plan::negacyclic(terms.len(), prime) } else { Plan::cyclic(terms.len(), prime) }?;
        let mut data = terms.iter().map(|term| term.mod_floor(&modulus).try_into()).collect::<Result<Vec<u64>, _>>()?;
        if ntt.inverse {
            plan.inverse(&mut data)
        } else {
            plan.forward(&mut data)
        }
        self.list(&data.into_iter().map(BigInt::from).collect::<Vec<_>>())
    }

    fn primes(&mut self, &Primes { bits, order, count }: &Primes) -> Result<String, Failure> {
        self.progress.stage("searching");
        let primes: Vec<BigInt> = prime::ntt_primes(bits, order).take(count).map(BigInt::from).collect();
        if primes.is_empty() {
            return Err(
                format!("no prime of {bits} bits has a root of unity of order {order}; ask for more bits").into()
            );
        }
        self.list(&primes)
    }

    fn list(&mut self, values: &[BigInt]) -> Result<String, Failure> {
        self.progress.stage("printing");
        self.options.format.list(&mut self.context, values, self.options.radix)
    }
}

fn log2(value: &BigInt) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    ((value.magnitude() >> dropped).iter_u64_digits().next().unwrap_or(0) as f64).log2() + dropped as f64
}

fn check_bits(bits: f64) -> Result<(), String> {
    let digits = bits * std::f64::consts::LOG10_2;
    capacity::check(bits / 8.0 * WORKING_COPIES, || format!("a result of {} digits", capacity::roughly(digits)))
}
