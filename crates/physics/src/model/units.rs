//! From the model's units to real ones.

use base::notation::unit::Unit;
use serde::{Deserialize, Serialize};

/// What the user knows of the real crystal.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Units {
    /// H, in nm.
    pub period: Option<f64>,
    /// σ, the energy of a twin boundary, in mJ/m².
    pub twin_energy: Option<f64>,
    /// Whether numbers are shown in real units once there is a period.
    pub are_real: bool,
}

impl Default for Units {
    fn default() -> Self {
        Self { period: None, twin_energy: None, are_real: true }
    }
}

impl Units {
    /// The H in nm that is assumed until the user gives one.
    const EXAMPLE_PERIOD: f64 = 2000.0;
    /// The σ in mJ/m² that is assumed until the user gives one.
    const EXAMPLE_TWIN_ENERGY: f64 = 50.0;

    /// H in nm, if numbers are to be shown in real units.
    pub fn shown_period(&self) -> Option<f64> {
        if self.are_real { self.period } else { None }
    }

    /// The unit of a length in periods.
    pub fn length(&self) -> Unit {
        match self.shown_period() {
            None => Unit::plain("H"),
            Some(period @ ..100.0) => Unit { symbol: "nm", factor: period },
            Some(period) => Unit { symbol: "µm", factor: period / 1e3 },
        }
    }

    /// The unit of a curvature in 1/H.
    pub fn curvature(&self) -> Unit {
        let symbol = match self.shown_period() {
            None => "H⁻¹",
            Some(..100.0) => "nm⁻¹",
            Some(_) => "µm⁻¹",
        };
        Unit { symbol, factor: self.length().factor.recip() }
    }

    /// The unit of E. The real one is the energy of one period, for each metre of depth.
    pub fn energy(&self) -> Unit {
        let Some(period) = self.shown_period() else { return Unit::plain("GPa·H²") };
        // One GPa·nm² is one nJ/m.
        let factor = period * period;
        match period {
            ..1e3 => Unit { symbol: "nJ/m", factor },
            _ => Unit { symbol: "µJ/m", factor: factor / 1e3 },
        }
    }

    /// The unit of an energy per length of needle, in GPa·H.
    pub fn energy_per_length(&self) -> Unit {
        match self.shown_period() {
            None => Unit { symbol: "MPa·H", factor: 1e3 },
            Some(period) => Unit { symbol: "mJ/m²", factor: 1e3 * period },
        }
    }

    /// H in nm, as set or else as in the example.
    pub fn period_or_example(&self) -> f64 {
        self.period.unwrap_or(Self::EXAMPLE_PERIOD)
    }

    /// σ in mJ/m², as set or else as in the example.
    pub fn twin_energy_or_example(&self) -> f64 {
        self.twin_energy.unwrap_or(Self::EXAMPLE_TWIN_ENERGY)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn real_numbers_carry_the_period() {
        let units = |period| Units { period: Some(period), ..Units::default() };
        assert_eq!(units(50.0).length().write(6.712, 3), "336 nm");
        assert_eq!(units(2000.0).length().write(6.712, 3), "13.4 µm");
        // 2.878 MPa × (50 nm)² = 7.195 nJ/m.
        assert_eq!(units(50.0).energy().write(2.878e-3, 4), "7.195 nJ/m");
        assert_eq!(units(2000.0).energy().write(1e-3, 2), "4.0 µJ/m");
        assert_eq!(Units { are_real: false, ..units(50.0) }.length().write(2.0, 2), "2.0 H");
    }
}
