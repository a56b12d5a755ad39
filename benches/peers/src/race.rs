//! Timing contenders in alternation, and printing the table.

use cyclotome::Backend;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// How long one sample of a quick contender runs.
const SAMPLE: Duration = Duration::from_millis(2);
/// How long a row goes on taking samples, once it has `MIN_ROUNDS`.
const ROW: Duration = Duration::from_millis(600);
const MIN_ROUNDS: usize = 5;
/// A peer is timed only once if a call takes this many seconds, and twice as long as another peer's.
const SLOW_CALL: f64 = 0.1;

type Contender<'a> = Box<dyn FnMut() + 'a>;

/// The contenders of one row, ours first. Each has been run once, and its result compared with ours.
pub struct Race<'a, R> {
    expected: Option<R>,
    contenders: Vec<(&'static str, Contender<'a>)>,
}

impl<'a, R: PartialEq> Race<'a, R> {
    pub fn new() -> Self {
        Self { expected: None, contenders: Vec::new() }
    }

    /// Adds a contender. `read` brings its result to the common form, and is not timed.
    pub fn add<T>(
        &mut self,
        name: &'static str,
        mut run: impl FnMut() -> T + 'a,
        read: impl FnOnce(T) -> R,
    ) -> &mut Self {
        let result = read(run());
        match &self.expected {
            Some(expected) => assert!(*expected == result, "{name} disagrees with {}", self.contenders[0].0),
            None => self.expected = Some(result),
        }
        self.contenders.push((name, Box::new(move || drop(black_box(run())))));
        self
    }

    /// Returns the samples of each contender, in seconds a call.
    fn samples(&mut self, patience: Duration) -> Vec<Vec<f64>> {
        let time = |run: &mut dyn FnMut(), calls: u32| {
            let start = Instant::now();
            (0..calls).for_each(|_| run());
            start.elapsed().as_secs_f64() / calls as f64
        };
        let calls = |seconds: f64| (SAMPLE.as_secs_f64() / seconds) as u32 + 1;
        let calibrate = |run: &mut dyn FnMut()| match time(run, 1) {
            seconds if calls(seconds) > 1 => time(run, calls(seconds)),
            seconds => seconds,
        };
        let guesses: Vec<f64> = self.contenders.iter_mut().map(|(_, run)| calibrate(run)).collect();
        let hopeless = (2.0 * guesses[1..].iter().copied().fold(f64::INFINITY, f64::min)).max(SLOW_CALL);
        let (start, mut samples) = (Instant::now(), vec![Vec::new(); guesses.len()]);
        while samples[0].len() < MIN_ROUNDS || start.elapsed() < patience {
            for (i, ((_, run), &guess)) in self.contenders.iter_mut().zip(&guesses).enumerate() {
                samples[i].push(if i > 0 && guess > hopeless { guess } else { time(run, calls(guess)) });
            }
        }
        samples
    }

    /// The second contender's time divided by the first's.
    pub fn ratio(&mut self, patience: Duration) -> f64 {
        let samples = self.samples(patience);
        median_ratio(&samples[1], &samples[0])
    }
}

pub fn median_ratio(theirs: &[f64], ours: &[f64]) -> f64 {
    median(theirs.iter().zip(ours).map(|(theirs, ours)| theirs / ours).collect())
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Starts a Markdown table. Unless the machine has just AVX2, the title says what ran, so that the report does not take
/// the figures of one kind of machine for those of another.
pub fn heading(title: &str, columns: &[&str]) {
    let backend = match (std::env::var("BACKEND"), Backend::detect()) {
        (Ok(forced), _) => format!(", forced to {forced}"),
        (_, Backend::Avx2) => String::new(),
        (_, Backend::Avx512Ifma) => ", with IFMA".into(),
        (_, other) => format!(", on {other}"),
    };
    println!("\n### {title}{backend}\n\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

/// A Markdown table: our time, then each peer's time divided by ours.
pub struct Table {
    peers: &'static [&'static str],
    /// The label of each row, and its ratio to the fastest peer.
    ratios: Vec<(String, f64)>,
}

impl Table {
    pub fn new(title: &str, label: &str, peers: &'static [&'static str]) -> Self {
        heading(title, &[&[label, "ours, µs"], peers].concat());
        Self { peers, ratios: Vec::new() }
    }

    pub fn row<R: PartialEq>(&mut self, label: &str, race: &mut Race<R>) {
        let samples = race
            .samples(std::env::var("ROW_MS").map_or(ROW, |ms| Duration::from_millis(ms.parse().expect("a number"))));
        let ratio = |peer: &&str| {
            let index = race.contenders.iter().position(|(name, _)| name == peer)?;
            Some(median_ratio(&samples[index], &samples[0]))
        };
        self.print(label, median(samples[0].clone()), &self.peers.iter().map(ratio).collect::<Vec<_>>());
    }

    pub fn print(&mut self, label: &str, seconds: f64, ratios: &[Option<f64>]) {
        let cells: Vec<_> =
            ratios.iter().map(|ratio| ratio.map_or(String::new(), |ratio| format!("{ratio:.2}"))).collect();
        let micros = seconds * 1e6;
        let decimals = (2 - micros.log10().floor() as i32).max(0) as usize;
        println!("| {label} | {micros:.decimals$} | {} |", cells.join(" | "));
        self.ratios.push((label.into(), ratios.iter().flatten().copied().fold(f64::INFINITY, f64::min)));
    }

    pub fn finish(&self) {
        self.summarise("Against the fastest in each row", |_| true);
    }

    /// Sums up the rows whose labels are `wanted`.
    pub fn summarise(&self, title: &str, wanted: impl Fn(&str) -> bool) {
        let ratios: Vec<f64> = self.ratios.iter().filter(|(label, _)| wanted(label)).map(|&(_, ratio)| ratio).collect();
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let least = ratios.iter().copied().fold(f64::INFINITY, f64::min);
        println!("\n{title}: geometric mean **{mean:.2}**, lowest **{least:.2}**.");
    }
}
