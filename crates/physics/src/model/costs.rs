//! The two terms of the [slender law](super::slender), for any given faces.

use super::{Cell, Parabolas, Parameters, Twinning, Variant, terms};

/// The law's two terms at one cut through given faces, as energies per length in GPa·H.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    pub sloping_faces: f64,
    pub missed_period: f64,
}

impl Costs {
    /// The two energies, in GPa·H², of tangent parabolas of some length. The first goes as its
    /// inverse, and the second with it.
    pub fn of_needle(parameters: &Parameters, length: f64) -> Self {
        const CUTS: u8 = 40;
        let cell = Cell::new(parameters, &Parabolas::symmetric(1.0, 0.5).design());
        let cuts = (0..CUTS)
            .map(|cut| Self::at(&cell, parameters, (f64::from(cut) + 0.5) / f64::from(CUTS)));
        let mean = |of: fn(Self) -> f64| cuts.clone().map(of).sum::<f64>() / f64::from(CUTS);
        Self {
            sloping_faces: mean(|cut| cut.sloping_faces) / length,
            missed_period: mean(|cut| cut.missed_period) * length,
        }
    }

    /// The length at which the two are equal, and their sum is least.
    pub fn best_length(parameters: &Parameters) -> f64 {
        let unit = Self::of_needle(parameters, 1.0);
        (unit.sloping_faces / unit.missed_period).sqrt()
    }

    /// The first term is taken from every face, so that it holds for a fork too. The sawtooth u₁
    /// has the slope 2δ(χ − t) in y, with χ = 1 in variant 1, and ε₁₁ is its x-derivative less the
    /// mean. For one symmetric needle that is the law's formula.
    pub fn at(cell: &Cell, parameters: &Parameters, along: f64) -> Self {
        let (blueprint, Twinning { delta, theta }) = (cell.blueprint, parameters.twinning());
        let (block, s) = blueprint.block_at(along);
        let [section, behind, ahead] =
            [0.0, -1e-5, 1e-5].map(|step| cell.section_in(block, &terms(s + step)));
        let run = ahead.x - behind.x;
        let (t, growth) = (section.share(), (ahead.share() - behind.share()) / run);

        let (mut strain, mut mean, mut square) = (0.0, 0.0, 0.0);
        for layer in 0..blueprint.layers.len() {
            let is_one = blueprint.variant_in(block, layer) == Some(Variant::One);
            let slope = |face: usize| (ahead.faces[face] - behind.faces[face]) / run;
            let jump = |face| if is_one { slope(face) } else { 0.0 };
            let thickness = section.layer_thickness(layer);
            let low = strain - jump(layer);
            let high = low - growth * thickness;
            mean += thickness * (low + high) / 2.0;
            square += thickness * (low * low + low * high + high * high) / 3.0;
            strain = high + jump(blueprint.ceiling(layer));
        }
        let moduli = parameters.slender_moduli();
        let scale = 2.0 * delta * delta;
        Self {
            sloping_faces: moduli.along * scale * (square - mean * mean),
            missed_period: moduli.across * scale * (delta * (theta - t) * (1.0 - t)).powi(2),
        }
    }
}

#[cfg(test)]
mod tests {
    use test_support::assert_close;

    use super::*;
    use crate::model::slender::sawtooth;

    #[test]
    fn the_costs_of_a_symmetric_needle_are_the_laws_two_terms() {
        let parameters = Parameters::default();
        let cell = Cell::new(&parameters, &Parabolas::symmetric(5.0, 0.0).design());
        let costs = Costs::at(&cell, &parameters, 0.4);
        let (young, t, slope) = (parameters.material.young(), 0.1, 0.05);
        assert_close(costs.sloping_faces, young * 0.01 * slope * slope * sawtooth(t) / 6.0, 1e-8);
        assert_close(costs.missed_period, young * 2e-4 * (0.15 * 0.9_f64).powi(2), 1e-12);
    }
}
