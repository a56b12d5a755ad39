//! The command line of cyclotome.

mod allocator;
mod arguments;
mod bundle;
mod capacity;
mod commands;
mod decimal;
mod dense;
mod density;
#[allow(dead_code)]
#[path = "../../word/decimal.rs"]
mod eight_digits;
mod operand;
mod output;
mod print;
mod progress;
mod read;
mod sparse;

use arguments::Arguments;
use clap::Parser;
use std::io::Write;
use std::process::ExitCode;

/// A failure, as one line for the user.
type Failure = Box<dyn std::error::Error>;

fn run(arguments: Arguments) -> Result<(), Failure> {
    let options = &arguments.options;
    let destination = output::OutputPlace::new(options.output.as_deref())?;
    let answer = commands::Session::new(options).run(&arguments.command)?;
    destination.write(|out| print::Printer::new(out, options.format, options.radix).print(answer))
}

fn main() -> ExitCode {
    let Err(failure) = run(Arguments::parse()) else { return ExitCode::SUCCESS };
    // A limit is checked product by product, so the advice covers only the one that failed.
    let caveat = match failure.downcast_ref() {
        Some(cyclotome::Error::MemoryLimit { .. }) => "; a later step may need more",
        _ => "",
    };
    // If standard error is gone too, the exit code still tells.
    let _ = writeln!(std::io::stderr(), "cyclotome: {failure}{caveat}");
    ExitCode::FAILURE
}
