//! The law of branching: the twin spacing that gives a plate the least energy.
//!
//! Fine twins make the front cheap, and coarse twins have less boundary. So the period halves N times
//! on the way to the front. In one doubling, a new needle of the minor variant opens in the middle of
//! each major layer, and its neighbours thin so that θ holds. Over the length ℓ that costs KH³/ℓ.
//! With the layer's length L and the boundary's energy σ, the energy per area of habit plane is
//!
//! ```text
//! ΓH/2ᴺ + [2σL + Σ (KH³/(4ᵍℓ_g) + (4·2ᵍ − 2)σℓ_g)] / (H√(1 + κ²))      g = 0 … N − 1,  Σℓ_g ≤ L
//! ```
//!
//! Lengths are in nm and energies per volume in MJ/m³, so that energies per area are in mJ/m².

use serde::{Deserialize, Serialize};

use super::{CubicDensity, Density, Tangent};
use crate::alloy::{HabitSection, Material};

/// The most doublings that are tried. That is far more than any layer within the limits needs.
const MAX_GENERATIONS: u32 = 30;

/// The pattern of twins that has the least energy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Branching {
    /// H: the twin period in the middle of the plate, measured across the layers.
    pub period_nm: f64,
    /// The length of each doubling along the layers, from the coarsest. The last one ends at the front.
    pub zones_nm: Vec<f64>,
    /// The energy of the front, the branches and the twin boundaries, in J per m² of habit plane.
    pub energy_per_area: f64,
}

impl Branching {
    /// N: how many times the period halves on the way to the front.
    pub fn generations(&self) -> usize {
        self.zones_nm.len()
    }

    /// The twin period at the front.
    pub fn finest_period_nm(&self) -> f64 {
        self.period_nm / 2_f64.powi(self.generations() as i32)
    }
}

/// K = Y(1 − θ)θ²/32, in MJ/m³. Y is the major variant's stiffness against the gradient a′⊗e_x, when
/// it is free to relax across the layers.
pub fn branching_stiffness(section: &HabitSection, material: &Material) -> f64 {
    let [_, major_well, _] = section.wells();
    let [_, major_axes, _] = section.relaxed_axes;
    let major = CubicDensity::new(material, major_well, major_axes);
    let [[xx, xy], [yx, yy]] = major.tangent(&Default::default(), Tangent::Exact);
    let relaxed = xx - xy * yy.try_inverse().unwrap_or_default() * yx;
    let jump = section.twin_jump;
    let theta = section.fraction;
    1e3 * jump.dot(&(relaxed * jump)) * (1.0 - theta) * theta * theta / 32.0
}

#[derive(Clone, Copy, Debug)]
pub struct BranchingLaw {
    /// Γ, the energy of the front.
    pub front_energy: f64,
    /// K, the stiffness against a doubling.
    pub stiffness: f64,
    /// √(1 + κ²), the length of the habit plane's trace for each period.
    pub trace_length: f64,
    /// σ, the energy of a twin boundary.
    pub twin_energy: f64,
    /// L, the length of a layer.
    pub layer_length: f64,
}

impl BranchingLaw {
    /// The pattern of least energy over all N. The energy falls with N up to the best one, and then
    /// rises.
    pub fn best(&self) -> Branching {
        let mut best = self.with_generations(0);
        for next in (1..=MAX_GENERATIONS).map(|count| self.with_generations(count)) {
            if next.energy_per_area >= best.energy_per_area {
                break;
            }
            best = next;
        }
        best
    }

    /// The best pattern with just so many doublings.
    ///
    /// Let p ≥ 0 be the multiplier of the constraint Σℓ_g ≤ L, and w_g = (4·2ᵍ − 2)σ. Then the best
    /// zones are ℓ_g = H^(3/2) √(K/(4ᵍ(w_g + p))), which leaves one equation for H, or else for p.
    pub fn with_generations(&self, count: u32) -> Branching {
        // These three are for H = 1.
        let zones = |push: f64| {
            (0..count).map(move |g| (self.bending(1.0, g) / (self.boundaries(g) + push)).sqrt())
        };
        let length = |push: f64| zones(push).sum::<f64>();
        let pull = |push: f64| {
            let of_zone = |(g, zone): (u32, f64)| {
                2.0 * self.bending(1.0, g) / zone - self.boundaries(g) * zone
            };
            (0..).zip(zones(push)).map(of_zone).sum::<f64>()
        };
        // H times the slope of the energy in H. The zones are optimal, so their change does not count.
        let slope = |period: f64, pull: f64| {
            let layers = period * period.sqrt() * pull - 2.0 * self.twin_energy * self.layer_length;
            self.front_share(period, count as usize) + layers / (period * self.trace_length)
        };
        let free_pull = pull(0.0);
        let mut push = 0.0;
        let mut period_nm = root(|period| slope(period, free_pull));
        if period_nm.powf(1.5) * length(0.0) > self.layer_length {
            let filling = |push: f64| (self.layer_length / length(push)).powf(2.0 / 3.0);
            push = root(|push| slope(filling(push), pull(push)));
            period_nm = filling(push);
        }
        let zones_nm: Vec<_> = zones(push).map(|zone| period_nm.powf(1.5) * zone).collect();
        let energy =
            self.elastic_energy(period_nm, &zones_nm) + self.boundary_energy(period_nm, &zones_nm);
        Branching { period_nm, zones_nm, energy_per_area: energy / 1e3 }
    }

    /// What the front and the twin boundaries cost at this period, if the twins do not branch.
    pub fn plain_costs(&self, period: f64) -> [f64; 2] {
        [self.elastic_energy(period, &[]), self.boundary_energy(period, &[])]
    }

    /// The elastic energy of the front and the doublings together, per area of habit plane.
    pub fn elastic_energy(&self, period: f64, zones: &[f64]) -> f64 {
        let branches = (0..).zip(zones).map(|(g, length)| self.bending(period, g) / length);
        self.front_share(period, zones.len()) + branches.sum::<f64>() / (period * self.trace_length)
    }

    fn boundary_energy(&self, period: f64, zones: &[f64]) -> f64 {
        let extra = (0..).zip(zones).map(|(g, length)| self.boundaries(g) * length).sum::<f64>();
        (2.0 * self.twin_energy * self.layer_length + extra) / (period * self.trace_length)
    }

    fn front_share(&self, period: f64, generations: usize) -> f64 {
        self.front_energy * period / 2_f64.powi(generations as i32)
    }

    /// KH³/4ᵍ.
    fn bending(&self, period: f64, generation: u32) -> f64 {
        self.stiffness * period.powi(3) / 4_f64.powi(generation as i32)
    }

    /// w_g: the energy per length of the boundaries that a doubling has beyond the plain laminate's two.
    fn boundaries(&self, generation: u32) -> f64 {
        (4.0 * 2_f64.powi(generation as i32) - 2.0) * self.twin_energy
    }
}

/// Where a rising function of a positive number passes zero, to eight digits.
fn root(rising: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (1e-30, 1e30_f64);
    for _ in 0..34 {
        let middle = (low * high).sqrt();
        if rising(middle) < 0.0 {
            low = middle;
        } else {
            high = middle;
        }
    }
    high
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use test_support::{assert_close, seeded};

    use super::*;

    fn law(layer_length: f64) -> BranchingLaw {
        BranchingLaw {
            front_energy: 8.0,
            stiffness: 6.5,
            trace_length: 1.4,
            twin_energy: 50.0,
            layer_length,
        }
    }

    #[test]
    fn the_spacing_goes_as_the_root_of_the_length_and_with_branching_as_its_power_two_thirds() {
        let exponent = |pattern: fn(BranchingLaw) -> Branching| {
            (pattern(law(1e12)).period_nm / pattern(law(1e6)).period_nm).log10() / 6.0
        };
        assert_close(exponent(|law| law.with_generations(0)), 0.5, 1e-7);
        assert_close(exponent(|law| law.best()), 2.0 / 3.0, 0.005);
        assert_close(law(1e6).with_generations(0).period_nm, (1e8_f64 / (8.0 * 1.4)).sqrt(), 1e-7);
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn no_other_count_period_or_zone_has_less_energy(powers in [-3.0..2.0_f64, -3.0..2.0, -1.0..4.0, 1.0..7.0]) {
            let [front_energy, stiffness, twin_energy, layer_length] = powers.map(|power| 10_f64.powf(power));
            let law = BranchingLaw { front_energy, stiffness, twin_energy, layer_length, trace_length: 1.3 };
            let least = law.best().energy_per_area;
            for pattern in (0..20).map(|count| law.with_generations(count)) {
                prop_assert!(least <= pattern.energy_per_area);
                let fits = |zones: &[f64]| zones.iter().sum::<f64>() <= layer_length * (1.0 + 1e-9);
                prop_assert!(fits(&pattern.zones_nm));
                for (wider, longer) in [(1.01, 1.0), (0.99, 1.0), (1.0, 1.01), (1.0, 0.99)] {
                    let period = wider * pattern.period_nm;
                    let mut zones = pattern.zones_nm.clone();
                    if let Some(zone) = zones.first_mut() {
                        *zone *= longer;
                    }
                    let energy = law.elastic_energy(period, &zones) + law.boundary_energy(period, &zones);
                    prop_assert!(!fits(&zones) || energy / 1e3 >= pattern.energy_per_area * (1.0 - 1e-12));
                }
            }
        }
    }
}
