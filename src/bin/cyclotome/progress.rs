//! A spinner on the terminal, for work that lasts.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{IsTerminal, Write};
use std::rc::Rc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

/// Clears the spinner when its last clone is dropped.
#[derive(Clone)]
pub struct Progress(Rc<Spinner>);

struct Spinner {
    bar: ProgressBar,
    /// Started by the first stage, so that waiting for typed input does not count as work.
    ticker: std::cell::OnceCell<Option<(Sender<()>, JoinHandle<()>)>>,
}

impl Progress {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})").expect("the template is valid");
        let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden()).with_style(style);
        Self(Rc::new(Spinner { bar, ticker: Default::default() }))
    }

    pub fn stage(&self, name: &str) {
        self.0.bar.set_message(name.to_owned());
        self.0.ticker.get_or_init(|| {
            let (bar, (running, stopped)) = (self.0.bar.clone(), mpsc::channel());
            let tick = move || {
                let lasts = |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
                if lasts(PATIENCE) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    while lasts(TICK) {
                        bar.tick();
                    }
                }
            };
            std::io::stderr().is_terminal().then(|| Some((running, thread::Builder::new().spawn(tick).ok()?)))?
        });
    }

    pub fn note(&self, note: &str) {
        let _ = self.0.bar.suspend(|| writeln!(std::io::stderr(), "cyclotome: note: {note}"));
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        if let Some((running, ticker)) = self.ticker.take().flatten() {
            drop(running);
            let _ = ticker.join();
        }
        self.bar.finish_and_clear();
    }
}
