//! A solved needle's deformed faces, in a form that is quick to look up.

use std::sync::Arc;

use base::watch::{Cancelled, Quiet, Watch};
use physics::alloy::Material;
use physics::fem::Deformation;
use physics::model::{Needle, Parameters, Twinning, Variant, Vec2, limits, taper_ends};
use physics::solve::{Face, Solver};
use serde::{Deserialize, Serialize};

const STEPS: usize = 400;

/// The shape of a solved needle. Lengths are in periods, from the tip. The flat layers run along x.
#[derive(Debug, Serialize, Deserialize)]
pub struct Template {
    pub twinning: Twinning,
    /// The variant that tapers.
    pub variant: Variant,
    /// The vector from one tip to the next.
    pub period: Vec2,
    /// Where the needle has 10 % and 90 % of its thickness.
    pub taper: [f64; 2],
    /// The faces between a fork's prongs.
    pub inner_faces: Vec<Vec<Vec2>>,
    /// The middle and the thickness, at even steps in x.
    sections: Vec<Vec2>,
    steps_per_period: f64,
}

impl Template {
    pub fn of(deformation: &Deformation) -> Self {
        let cell = &deformation.cell;
        let faces = Face::all(deformation, STEPS);
        let start = |face: &Face| Vec2::from(face.deformed[0]);
        let tip = (start(&faces[0]) + start(&faces[faces.len() - 1])) / 2.0;
        let faces: Vec<Vec<Vec2>> = faces
            .iter()
            .map(|face| face.deformed.iter().map(|&point| Vec2::from(point) - tip).collect())
            .collect();
        let (bottom, top) = (&faces[0], &faces[faces.len() - 1]);
        let step = bottom[STEPS].x.min(top[STEPS].x) / STEPS as f64;
        let section = |index: usize| {
            let [low, high] = [bottom, top].map(|face| height(face, index as f64 * step));
            Vec2::new(low.midpoint(high), (high - low).max(0.0))
        };
        Self {
            twinning: deformation.parameters.twinning(),
            variant: cell.blueprint.variant,
            period: deformation.deformed_period(),
            taper: if cell.blueprint.tapers() { taper_ends(cell) } else { [0.0; 2] },
            inner_faces: faces[1..faces.len() - 1].to_vec(),
            sections: (0..=STEPS).map(section).collect(),
            steps_per_period: step.recip(),
        }
    }

    /// The middle and the thickness at any x. Before the tip, the middle runs straight on.
    pub fn section(&self, x: f64) -> Vec2 {
        let steps = (x * self.steps_per_period).min(STEPS as f64);
        let index = (steps as i32).clamp(0, STEPS as i32 - 1);
        let (before, after) = (self.sections[index as usize], self.sections[index as usize + 1]);
        let section = before + (steps - f64::from(index)) * (after - before);
        Vec2::new(section.x, if x < 0.0 { 0.0 } else { section.y })
    }

    /// The least x at which the needle has this share of its full thickness.
    pub fn reaches(&self, share: f64) -> f64 {
        let wanted = share * self.twinning.share_of(self.variant);
        let steps = self.sections.iter().take_while(|section| section.y < wanted).count();
        steps as f64 / self.steps_per_period
    }

    /// Whether the block shows as an edge. It does not if it is of the variant between the needles.
    pub fn has_edge(&self) -> bool {
        self.variant == Variant::One
    }
}

fn height(face: &[Vec2], x: f64) -> f64 {
    let next = face.partition_point(|point| point.x < x).clamp(1, face.len() - 1);
    let (before, after) = (face[next - 1], face[next]);
    before.y + (after.y - before.y) * (x - before.x) / (after.x - before.x)
}

/// The templates of one kind and material, for any δ and θ that a fit tries.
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

    /// Solves for the template of these δ and θ. `None` where this kind has no optimum.
    pub fn solve(
        &mut self,
        twinning: Twinning,
        level: u8,
    ) -> Result<Option<Arc<Template>>, Cancelled> {
        let parameters = Parameters::default().with(|p| {
            p.delta = limits::DELTA.clamp(twinning.delta);
            p.theta = limits::THETA.clamp(twinning.theta);
            p.needle = self.kind;
            p.material = self.material;
            p.level = level;
        });
        let parameters = match parameters {
            Ok(parameters) => parameters,
            Err(error) => {
                log::warn!("the fit asked for a needle that cannot be solved: {error}");
                return Ok(None);
            }
        };
        let solved = self.solver.solve_quickly(&parameters, &Quiet(self.watch))?;
        Ok(solved.solution.is_converged().then(|| Arc::new(Template::of(&solved.deformation))))
    }
}
