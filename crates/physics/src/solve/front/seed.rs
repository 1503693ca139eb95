//! Where the solve of a front starts.

use nalgebra::{DVector, dvector};

use crate::alloy::Material;
use crate::model::{Design, FrontCase, Place};
use crate::solve::problem::Problem;
use crate::solve::warm::{Seed, Trend, WarmStart};

impl WarmStart for FrontCase {
    const NEAR: f64 = 0.3;
    const MAX_AHEAD: f64 = 4.0;

    fn level(&self) -> u8 {
        self.level
    }

    fn position(&self) -> DVector<f64> {
        let Material { c11, c12, c44 } = self.material;
        let [soft, bulk] = [c11 - c12, c11 + 2.0 * c12].map(|modulus| (modulus / c44).ln() / 2.0);
        let fraction = self.section.fraction.ln();
        let lean = self.section.lean.asinh();
        let jump = 4.0 * self.section.twin_jump;
        dvector![fraction, lean, jump.x, jump.y, jump.z, soft, bulk, c44.ln() / 2.0]
    }

    fn remainder_unit(&self) -> f64 {
        self.section.fraction
    }

    fn predicted_design(&self, latest: &Seed<Self>, trend: Option<Trend<'_, Self>>) -> Design {
        match trend {
            Some(trend) => Design(latest.design.0.lerp(&trend.earlier.design.0, -trend.ahead)),
            None => latest.design.clone(),
        }
    }

    /// The displacement that leaves the minor layer unstrained across its thickness, and all of a plain
    /// laminate. In the austenite it fades away from the front, over about the minor layer's
    /// thickness.
    fn rigid(problem: &Problem<Self>, design: &Design) -> DVector<f64> {
        let (section, cell) = (problem.parameters.section, problem.parameters.cell(design));
        let cuts = problem.mesh.placement(&cell).sections;
        let fades =
            Vec::from_iter(cuts.iter().map(|cut| (cut.x.min(0.0) / section.fraction).exp()));
        problem.mesh.tabulate(|column, Place { across, .. }| {
            let cut = &cuts[column];
            let x = cut.x.max(0.0) + cut.follows_front * cell.front_at(across);
            let sawtooth = (1.0 - section.fraction) * cut.layer_thickness(0) * (0.5 - across.abs());
            fades[column] * (x * section.shape_strain + sawtooth * section.twin_jump)
        })
    }
}
