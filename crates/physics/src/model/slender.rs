//! The slender law: the energy of a needle in the limit δ → 0.
//!
//! With t(x) the share of variant 1, and the [moduli](SlenderModuli) Y₁ and Y₂,
//!
//! ```text
//! E = ∫ [ Y₁ δ² t′² (t³ + (1 − t)³)/6  +  2 Y₂ δ⁴ (θ − t)² (1 − t)² ] dx
//! ```
//!
//! The first term is the strain ε₁₁ that sloping faces force. The second is the strain ε₂₂ by which
//! a laminate of the wrong share misses the period, however it turns. The best t makes them equal:
//!
//! ```text
//! |t′| = √(12 Y₂/Y₁) δ |θ − t| (1 − t) / √(t³ + (1 − t)³)
//! E    = 2 √(Y₁Y₂/3) δ³ ∫ |θ − t| (1 − t) √(t³ + (1 − t)³) dt
//! ```

use nalgebra::Matrix4;

use super::{Cell, Parabolas, Parameters, Place, Twinning, Variant, Vec2, bisect, terms};
use crate::alloy::{CubeAxes, Mat3, Material, Vec3};

/// The stiffnesses that a slender needle feels, in GPa.
#[derive(Clone, Copy, Debug)]
pub struct SlenderModuli {
    /// Y₁, against a stretch along the layers.
    pub along: f64,
    /// Y₂, against a stretch across them.
    pub across: f64,
    /// The stiffness against the twin's own shear. The law takes it as infinite, and fails sooner
    /// where it is low.
    pub shear: f64,
}

impl SlenderModuli {
    pub fn of_sheet(material: &Material) -> Self {
        Self { along: material.young(), across: material.young(), shear: material.c44 }
    }

    /// √(Y₁/Y₂), to which the length of the best taper is proportional.
    pub fn elongation(&self) -> f64 {
        (self.along / self.across).sqrt()
    }

    /// The moduli of a real twin. Each is the mean over the two variants. Those differ only if no
    /// half turn relates them.
    pub fn of_crystal(axes: &CubeAxes, material: &Material) -> Self {
        let mean = |strains| {
            let [one, two] = axes.0.map(|axes| relaxed_modulus(&axes, material, strains));
            one.midpoint(two)
        };
        Self {
            along: mean([(0, 0), (1, 1), (0, 1), (1, 2)]),
            across: mean([(1, 1), (0, 0), (0, 1), (0, 2)]),
            shear: mean([(0, 1), (0, 0), (1, 1), (1, 2)]),
        }
    }
}

/// The stiffness against the first of four strains, when the other three relax. Each strain is
/// given by its row and its column.
fn relaxed_modulus(axes: &Mat3, material: &Material, strains: [(usize, usize); 4]) -> f64 {
    let in_cube = |index: usize| -> Vec3 { axes.row(index).transpose() };
    let strains = strains.map(|(i, j)| (in_cube(i) * in_cube(j).transpose()).symmetric_part());
    let stiffness = Matrix4::from_fn(|i, j| material.stress(&strains[i]).dot(&strains[j]));
    stiffness.try_inverse().map_or(0.0, |compliance| compliance.m11.recip())
}

/// The θ above which the law gives less energy to a taper of variant 2, whatever δ and the material.
pub fn crossing() -> f64 {
    let energy =
        |theta, variant| Taper { twinning: Twinning { delta: 1.0, theta }, variant }.cost();
    let [below, _] =
        bisect([0.0, 1.0], 30, |theta| energy(theta, Variant::One) < energy(theta, Variant::Two));
    below
}

/// The best taper of one variant, by the law.
#[derive(Clone, Copy, Debug)]
pub struct Taper {
    pub twinning: Twinning,
    pub variant: Variant,
}

impl Taper {
    /// The taper that the law prefers.
    pub fn best(twinning: Twinning) -> Self {
        let [one, two] = [Variant::One, Variant::Two].map(|variant| Self { twinning, variant });
        if one.cost() <= two.cost() { one } else { two }
    }

    /// The taper of the other variant.
    pub fn other(self) -> Self {
        Self { variant: self.variant.other(), ..self }
    }

    /// E, in GPa·H².
    pub fn energy(&self, moduli: &SlenderModuli) -> f64 {
        (moduli.along * moduli.across).sqrt() * self.twinning.delta.powi(3) * self.cost()
    }

    /// E/(√(Y₁Y₂) δ³).
    fn cost(&self) -> f64 {
        let theta = self.twinning.theta;
        let integrand = |q: f64| {
            let t = self.share(q);
            (theta - t).abs() * (1.0 - t) * sawtooth(t).sqrt()
        };
        2.0 * self.full_thickness() * simpson(integrand, 0.0, 1.0, 8) / 3.0_f64.sqrt()
    }

    /// Points (x, thickness) from 0.1 % of the full thickness to 99.9 %.
    ///
    /// Variant 1 starts at x = 0. Variant 2 has an endless tail and so no start, and is placed to
    /// have half its thickness at `halfway`.
    pub fn profile(&self, moduli: &SlenderModuli, halfway: f64) -> Vec<Vec2> {
        const STEPS: i32 = 50;
        /// The v at which q is 99.9 %.
        const END: f64 = 7.0;
        let run = |q: f64| moduli.elongation() * self.length_per_share(q);
        // Both ends may be exponential, so the steps are even in v = ln(q/(1 − q)).
        let grown = |v: f64| 1.0 / (1.0 + (-v).exp());
        let pace = |v: f64| grown(v) * grown(-v) * run(grown(v));
        let stops = (-STEPS..=STEPS).map(|step| END * f64::from(step) / f64::from(STEPS));
        let mut x = match self.variant {
            Variant::One => grown(-END) * run(0.0),
            Variant::Two => halfway - simpson(pace, -END, 0.0, STEPS as u32),
        };
        let mut points = Vec::new();
        let mut last = -END;
        for v in stops {
            x += simpson(pace, last, v, 1);
            last = v;
            points.push(Vec2::new(x, grown(v) * self.full_thickness()));
        }
        points
    }

    /// dx/dq for Y₁ = Y₂, where the needle has the share q of its full thickness.
    fn length_per_share(&self, q: f64) -> f64 {
        let t = self.share(q);
        let delta = self.twinning.delta;
        sawtooth(t).sqrt() / (12.0_f64.sqrt() * delta * (1.0 - q) * (1.0 - t))
    }

    fn full_thickness(&self) -> f64 {
        self.twinning.share_of(self.variant)
    }

    /// t, where the needle has the share q of its full thickness.
    fn share(&self, q: f64) -> f64 {
        match self.variant {
            Variant::One => q * self.full_thickness(),
            Variant::Two => 1.0 - q * self.full_thickness(),
        }
    }
}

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
        let mean = |term: fn(Self) -> f64| cuts.clone().map(term).sum::<f64>() / f64::from(CUTS);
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

    /// The two terms as energy densities in GPa, at one place of a needle with symmetric faces.
    /// There ε₁₁ = 2δt′y, where y is the height above the middle of the layer.
    pub fn density(cell: &Cell, parameters: &Parameters, place: Place) -> Self {
        let (block, s) = cell.blueprint.block_at(place.along);
        let [section, behind, ahead] =
            [0.0, -1e-5, 1e-5].map(|step| cell.section_in(block, &terms(s + step)));
        let growth = (ahead.share() - behind.share()) / (ahead.x - behind.x);
        let (layer, share) = cell.blueprint.layer_at(place.across);
        let strain =
            2.0 * parameters.delta * growth * (share - 0.5) * section.layer_thickness(layer);
        let moduli = parameters.slender_moduli();
        Self {
            sloping_faces: moduli.along * strain * strain / 2.0,
            missed_period: missed_period(&moduli, parameters.twinning(), section.share()),
        }
    }

    /// The two terms at the cut `along`. The first is taken from every face, so that it holds for a
    /// fork too. The sawtooth u₁ has the slope 2δ(χ − t) in y, with χ = 1 in variant 1, and ε₁₁ is
    /// its x-derivative less the mean. For one symmetric needle that is the law's formula.
    pub fn at(cell: &Cell, parameters: &Parameters, along: f64) -> Self {
        let blueprint = cell.blueprint;
        let delta = parameters.delta;
        let (block, s) = blueprint.block_at(along);
        let [section, behind, ahead] =
            [0.0, -1e-5, 1e-5].map(|step| cell.section_in(block, &terms(s + step)));
        let run = ahead.x - behind.x;
        let t = section.share();
        let growth = (ahead.share() - behind.share()) / run;

        let mut strain = 0.0;
        let mut mean = 0.0;
        let mut square = 0.0;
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
            missed_period: missed_period(&moduli, parameters.twinning(), t),
        }
    }
}

/// The law's second term, which is the same all across the period.
fn missed_period(moduli: &SlenderModuli, Twinning { delta, theta }: Twinning, t: f64) -> f64 {
    moduli.across * (2.0 * delta * delta) * (delta * (theta - t) * (1.0 - t)).powi(2)
}

fn sawtooth(t: f64) -> f64 {
    t.powi(3) + (1.0 - t).powi(3)
}

fn simpson(f: impl Fn(f64) -> f64, from: f64, to: f64, panels: u32) -> f64 {
    let h = (to - from) / f64::from(panels);
    let panel = |a: f64| h / 6.0 * (f(a) + 4.0 * f(a + h / 2.0) + f(a + h));
    (0..panels).map(|index| panel(from + h * f64::from(index))).sum()
}

#[cfg(test)]
mod tests {
    use test_support::assert_close;

    use super::*;

    #[test]
    fn the_two_tapers_cost_the_same_at_three_tenths() {
        assert_close(crossing(), 0.300, 2e-3);
    }

    #[test]
    fn the_standard_profile_has_its_known_taper_length() {
        let standard = Parameters::default();
        let profile = Taper::best(standard.twinning()).profile(&standard.slender_moduli(), 0.0);
        let x_at = |thickness: f64| {
            let [a, b] = profile.array_windows().find(|[_, b]| b.y > thickness).unwrap();
            a.x + (b.x - a.x) * (thickness - a.y) / (b.y - a.y)
        };
        assert_close(x_at(0.225) - x_at(0.025), 5.84, 2e-3);
    }

    #[test]
    fn the_densities_add_up_to_the_costs_of_a_cut() {
        let parameters = Parameters::default();
        let cell = Cell::new(&parameters, &Parabolas::symmetric(5.0, 0.5).design());
        let along = 0.3;
        let over_layer = |layer: usize, term: fn(Costs) -> f64| {
            let [floor, ceiling] = cell.blueprint.layer_range(layer);
            let at =
                |share: f64| Place { along, across: floor + share * (ceiling - floor - 1e-12) };
            let mean =
                simpson(|share| term(Costs::density(&cell, &parameters, at(share))), 0.0, 1.0, 1);
            mean * cell.section(along).layer_thickness(layer)
        };
        let terms: [fn(Costs) -> f64; 2] =
            [|costs| costs.sloping_faces, |costs| costs.missed_period];
        for term in terms {
            let whole = term(Costs::at(&cell, &parameters, along));
            assert_close(over_layer(0, term) + over_layer(1, term), whole, 1e-8);
        }
    }

    #[test]
    fn the_costs_of_a_symmetric_needle_are_the_laws_two_terms() {
        let parameters = Parameters::default();
        let cell = Cell::new(&parameters, &Parabolas::symmetric(5.0, 0.0).design());
        let costs = Costs::at(&cell, &parameters, 0.4);
        let young = parameters.material.young();
        let t = 0.1;
        let slope = 0.05;
        assert_close(costs.sloping_faces, young * 0.01 * slope * slope * sawtooth(t) / 6.0, 1e-8);
        assert_close(costs.missed_period, young * 2e-4 * (0.15 * 0.9_f64).powi(2), 1e-12);
    }
}
