//! The Python package. It converts arguments and results, and leaves all arithmetic to the crate `cyclotome`.
//!
//! | modules | job |
//! |---|---|
//! | `arithmetic`, `text`, `convolve`, `transform` | the functions. Their doc comments are the docstrings |
//! | `layout` | numpy's modes |
//! | `operand`, `output` | sequences and arrays, on the way in and on the way out |
//! | `term`, `integer` | one `int`, as a Rust integer or as limbs |
//! | `work` | the context, the interpreter's lock, and errors |
//! | `memory` | allocation that can fail |
//! | `raw` | the calls that need `unsafe` |

mod arithmetic;
mod convolve;
mod integer;
mod layout;
mod memory;
mod operand;
mod output;
mod raw;
mod term;
mod text;
mod transform;
mod work;

// Reading an array in place relies on the interpreter's lock.
#[pyo3::pymodule(name = "_native", gil_used = true)]
mod module {
    #[pymodule_export]
    use crate::{
        arithmetic::{divmod, gcd, isqrt, mul, pow},
        convolve::convolve,
        text::{from_str, to_str},
        transform::{intt, ntt},
    };

    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "it is Python's name")]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
