//! The solved needles of one kind and material, for any δ and θ that the fit tries.

use std::sync::Arc;

use base::watch::{Cancelled, Quiet, Watch};
use physics::alloy::Material;
use physics::model::{Needle, Parameters, Twinning, limits};
use physics::solve::Solver;

use crate::Template;

pub(super) struct Shapes<'a> {
    pub kind: Needle,
    material: Material,
    solver: Solver,
    pub watch: &'a dyn Watch,
}

impl<'a> Shapes<'a> {
    pub fn new(kind: Needle, material: Material, watch: &'a dyn Watch) -> Self {
        Self { kind, material, solver: Solver::default(), watch }
    }

    /// `None` where this kind has no optimum.
    pub fn solve(
        &mut self,
        twinning: Twinning,
        level: u8,
    ) -> Result<Option<Arc<Template>>, Cancelled> {
        let parameters = Parameters::default().with(|p| {
            (p.delta, p.theta) =
                (limits::DELTA.clamp(twinning.delta), limits::THETA.clamp(twinning.theta));
            (p.needle, p.material, p.level) = (self.kind, self.material, level);
        });
        let parameters = match parameters {
            Ok(parameters) => parameters,
            Err(error) => {
                log::warn!("the fit asked for a needle that cannot be solved: {error}");
                return Ok(None);
            }
        };
        let solved = self.solver.follow(&parameters, &Quiet(self.watch))?;
        Ok(solved.solution.is_converged().then(|| Arc::new(Template::of(&solved.deformation))))
    }
}
