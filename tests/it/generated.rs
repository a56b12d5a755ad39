//! The generator's plans. They have no route to force, so they run here, on the kernels that the library has compiled.

use crate::generator::{PLANS, Runner};

#[test]
fn generated_plans_match_their_definitions() {
    Runner::new(&(), &PLANS).run();
}
