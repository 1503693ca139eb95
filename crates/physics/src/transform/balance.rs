//! What martensite gains and costs in a plane specimen, from the model's constants alone. Lengths are
//! in cells, and energies in units of μδ².

use std::f64::consts::PI;

use super::elasticity::{BULK, STIFF_SHEAR};
use super::kernel::{PHASE_BARRIER, PHASE_WALL};
use super::{Setup, prepare};

impl Setup {
    /// ΛT: how much more energy a cell has as martensite than as austenite.
    pub fn martensite_excess(&self, temperature: f64) -> f64 {
        f64::from(prepare::plane_constants(self).latent_heat) * temperature
    }

    /// The work that a load does on a cell of the bar which turns into variant 1.
    pub fn work_of_load(&self, load: f64) -> f64 {
        load * self.full_strain() / self.delta
    }

    /// The first plate in this specimen, at this temperature.
    pub fn first_plate(&self, temperature: f64) -> FirstPlate {
        // Across a boundary with austenite η = ±m, so both gradient terms count.
        let stiffness = f64::from(PHASE_WALL + prepare::plane_constants(self).twin_wall) / 2.0;
        FirstPlate {
            drive: (-self.martensite_excess(temperature)).max(0.0),
            boundary_energy: PI / 4.0 * (f64::from(PHASE_BARRIER) * stiffness).sqrt(),
        }
    }
}

/// A thin, elliptic plate of one variant in flawless austenite. With the half axes a and c, it has the
/// energy
///
/// ```text
/// 4γa + πKc²/2 − πgac
/// ```
///
/// These are its boundaries, the strain around it, and its gain from the undercooling. The best
/// thickness is c = ga/K.
#[derive(Clone, Copy, Debug)]
pub struct FirstPlate {
    /// g, what each cell gains by transforming.
    drive: f64,
    /// γ.
    boundary_energy: f64,
}

impl FirstPlate {
    /// What the boundaries of a plate of this length cost.
    pub fn cost(&self, length: f64) -> f64 {
        2.0 * self.boundary_energy * length
    }

    /// The best thickness for a plate of this length.
    pub fn thickness(&self, length: f64) -> f64 {
        self.drive * length / stiffness_against_slip()
    }

    /// What a plate of this length gains at its best thickness, less the strain around it.
    pub fn gain(&self, length: f64) -> f64 {
        PI * (self.drive * length / 2.0).powi(2) / (2.0 * stiffness_against_slip())
    }

    /// The length from which a plate gains more than it costs, if it gains anything.
    pub fn paying_length(&self) -> Option<f64> {
        (self.drive > 0.0).then(|| self.cost(1.0) / self.gain(1.0))
    }
}

/// K, the energy factor of an edge dislocation that glides along a twin plane. It is
/// (c₁₁ + c₁₂) √(c₆₆(c₁₁ − c₁₂) / (c₁₁(c₁₁ + c₁₂ + 2c₆₆))) in the axes of that plane, where c₆₆ = 1.
fn stiffness_against_slip() -> f64 {
    let c11 = f64::from(BULK + STIFF_SHEAR);
    let c12 = f64::from(BULK - STIFF_SHEAR);
    (c11 + c12) * ((c11 - c12) / (c11 * (c11 + c12 + 2.0))).sqrt()
}
