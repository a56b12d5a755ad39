//! The root of the contest file. This folder is compiled only there, where it replaces the library's engine.

mod arch;
mod context;
pub mod decimal;
mod error;
mod exact;
mod kernel;
mod narrow;
mod number;
pub mod poly;
mod polynomial;
pub mod series;
mod setup;
mod word;

pub use self::{error::Error, polynomial::element::Word};
use self::{context::Context, number::Coefficient};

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

mod natural {
    pub mod mul {
        pub mod in_radix;
    }

    pub mod radix {
        mod symbols;

        pub use self::symbols::Numeral;
    }
}

mod system {
    pub mod memory;
}
