//! The root of the contest file. This folder is compiled only there, where it replaces the library's engine.
//!
//! `sources.rs` says which file holds each module. `rustfmt::skip` marks the modules that rustfmt would not find here.

#[rustfmt::skip]
mod arch;
mod context;
#[rustfmt::skip]
pub mod decimal;
#[rustfmt::skip]
mod error;
mod exact;
#[rustfmt::skip]
mod kernel;
mod narrow;
mod number;
pub mod poly;
#[rustfmt::skip]
mod polynomial;
#[rustfmt::skip]
pub mod series;
mod setup;
#[rustfmt::skip]
mod word;

use self::{context::Context, number::Coefficient};
pub use self::{error::Error, polynomial::element::Word};

// The rest gives the library's files what they import from modules that the contest file lacks.

mod engine {
    pub mod planner {
        use crate::Error;

        pub fn check_len(a_len: usize, b_len: usize) -> Result<(), Error> {
            let (len, limit) = (a_len.saturating_add(b_len) as u64, 1 << 25);
            if len > limit { Err(Error::TooLarge { len, limit }) } else { Ok(()) }
        }
    }
}

#[rustfmt::skip]
mod natural {
    pub mod mul {
        pub mod in_radix;
    }

    pub mod radix {
        mod symbols;

        pub use self::symbols::Numeral;
    }
}

#[rustfmt::skip]
mod system {
    pub mod memory;
}

// These files stand in for modules deeper in the library. They are declared here only for rustfmt to find them.
#[cfg(false)]
mod algebra;
#[cfg(false)]
mod element;
#[cfg(false)]
mod in_radix;
#[cfg(false)]
mod memory;
#[cfg(false)]
mod product;
#[cfg(false)]
mod select;
