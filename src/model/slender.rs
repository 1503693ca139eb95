//! The slender law: the energy of a needle in the limit δ → 0.
//!
//! With t(x) the share of variant 1, Y = d₁₁ − d₁₂²/d₁₁ and the paper's normalisation,
//!
//! ```text
//! E = (Y/2) ∫ [ δ² t′² (t³ + (1 − t)³)/6  +  2δ⁴ (θ − t)² (1 − t)² ] dx
//! ```
//!
//! The first term is the strain ε₁₁ that sloping faces force. The second is the strain ε₂₂ by which
//! a laminate of the wrong share misses the period, however it turns. The best t makes them equal:
//!
//! ```text
//! |t′| = √12 δ |θ − t| (1 − t) / √(t³ + (1 − t)³)
//! E    = (Y δ³/√3) ∫ |θ − t| (1 − t) √(t³ + (1 − t)³) dt
//! ```

use super::{Twinning, Variant, Vec2};
use crate::alloy::Material;

/// The θ above which the law gives less energy to a taper of variant 2, whatever δ and the material.
pub(crate) fn crossing() -> f64 {
    let energy =
        |theta, variant| Taper { twinning: Twinning { delta: 1.0, theta }, variant }.cost();
    let (mut below, mut above) = (0.0_f64, 1.0);
    for _ in 0..30 {
        let theta = below.midpoint(above);
        let is_below = energy(theta, Variant::One) < energy(theta, Variant::Two);
        *if is_below { &mut below } else { &mut above } = theta;
    }
    below
}

/// The best taper of one variant, by the law.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Taper {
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
    pub fn energy(&self, material: &Material) -> f64 {
        material.young() * self.twinning.delta.powi(3) * self.cost()
    }

    /// E/(Yδ³).
    fn cost(&self) -> f64 {
        let theta = self.twinning.theta;
        let integrand = |q: f64| {
            let t = self.share(q);
            (theta - t).abs() * (1.0 - t) * sawtooth(t).sqrt()
        };
        self.full_thickness() * simpson(integrand, 0.0, 1.0, 8) / 3.0_f64.sqrt()
    }

    /// Points (x, thickness) from 0.1 % of the full thickness to 99.9 %.
    ///
    /// Variant 1 starts at x = 0. Variant 2 has an endless tail and so no start, and is placed to
    /// have half its thickness at `halfway`.
    pub fn profile(&self, halfway: f64) -> Vec<Vec2> {
        const STEPS: i32 = 50;
        // Both ends may be exponential, so the steps are even in v = ln(q/(1 − q)).
        let grown = |v: f64| 1.0 / (1.0 + (-v).exp());
        let pace = |v: f64| grown(v) * grown(-v) * self.run(grown(v));
        let stops = (-STEPS..=STEPS).map(|step| 7.0 * f64::from(step) / f64::from(STEPS));
        let (mut x, mut last) = (grown(-7.0) * self.run(0.0), -7.0);
        if self.variant == Variant::Two {
            x = halfway - simpson(pace, -7.0, 0.0, STEPS as u32);
        }
        let advance = |v: f64| {
            x += simpson(pace, std::mem::replace(&mut last, v), v, 1);
            Vec2::new(x, grown(v) * self.full_thickness())
        };
        stops.map(advance).collect()
    }

    /// dx/dq, where the needle has the share q of its full thickness.
    fn run(&self, q: f64) -> f64 {
        let (t, delta) = (self.share(q), self.twinning.delta);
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

pub(super) fn sawtooth(t: f64) -> f64 {
    t.powi(3) + (1.0 - t).powi(3)
}

fn simpson(f: impl Fn(f64) -> f64, from: f64, to: f64, panels: u32) -> f64 {
    let h = (to - from) / f64::from(panels);
    let panel = |a: f64| h / 6.0 * (f(a) + 4.0 * f(a + h / 2.0) + f(a + h));
    (0..panels).map(|index| panel(from + h * f64::from(index))).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Parameters;
    use crate::testing::assert_close;

    #[test]
    fn the_two_tapers_cost_the_same_at_three_tenths() {
        assert_close(crossing(), 0.300, 2e-3);
    }

    #[test]
    fn the_standard_profile_has_its_known_taper_length() {
        let profile = Taper::best(Parameters::default().twinning()).profile(f64::NAN);
        let x_at = |thickness: f64| {
            let [a, b] = profile.array_windows().find(|[_, b]| b.y > thickness).unwrap();
            a.x + (b.x - a.x) * (thickness - a.y) / (b.y - a.y)
        };
        assert_close(x_at(0.225) - x_at(0.025), 5.84, 2e-3);
    }
}
