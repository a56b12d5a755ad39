//! The library's private choice of method, as far as the includer of this folder can reach it.

use cyclotome::Context;

/// Forces routes, and tells which were taken.
pub trait Steering: Sync {
    /// The names of all routes.
    fn routes(&self) -> &'static [&'static str];
    /// Makes `context` take `route` wherever it applies.
    fn force(&self, context: &mut Context, route: &'static str);
    /// The routes that `context` has taken since it was made.
    fn taken(&self, context: &Context) -> Vec<&'static str>;
}

/// From outside the library, no route can be seen.
impl Steering for () {
    fn routes(&self) -> &'static [&'static str] {
        &[]
    }

    fn force(&self, _: &mut Context, _: &'static str) {}

    fn taken(&self, _: &Context) -> Vec<&'static str> {
        Vec::new()
    }
}

/// How many products took a route.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// While nothing was forced.
    pub chosen: u64,
    /// While this route or another was forced.
    pub forced: u64,
}
