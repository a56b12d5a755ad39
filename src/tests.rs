//! Runs the generator's products from inside the library, where routes can be forced and seen.

use crate::arch::{carryless::Carryless, isa::Isa};
use crate::generator::{PRODUCTS, Runner, Steering};
use crate::natural::mul::{
    blocks::lanes::BlockKind,
    factor, in_radix, matrix,
    route::{self, LimbRoute},
};
use crate::polynomial::product::route::Route;
use crate::{Backend, Context};
use std::sync::LazyLock;

struct Routes;

impl Steering for Routes {
    fn routes(&self) -> &'static [&'static str] {
        static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| {
            let all = [
                &Route::NAMES[..],
                &LimbRoute::NAMES,
                &[factor::ROUTE_NAME, matrix::ROUTE_NAME],
                &in_radix::ROUTE_NAMES,
            ]
            .concat();
            let is_possible = |name: &&str| match *name {
                route::BLOCKS => BlockKind::of(Backend::detect()).is_some(),
                in_radix::IN_LANES => Backend::detect() != Backend::Portable,
                name => name != Route::Carryless.name() || Carryless::of(Isa::detect()).is_some(),
            };
            all.into_iter().filter(is_possible).collect()
        });
        &NAMES
    }

    fn force(&self, context: &mut Context, route: &'static str) {
        context.preferred_route = Some(route);
    }

    fn taken(&self, context: &Context) -> Vec<&'static str> {
        context.taken_routes.into_iter().flatten().collect()
    }
}

#[test]
fn generated_products_match_their_definitions() {
    Runner::new(&Routes, &PRODUCTS).run();
}
