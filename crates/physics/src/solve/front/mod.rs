//! The front between austenite and twinned martensite. It takes the needle's mesh, assembler and
//! optimiser, with three displacements and three phases.

mod cascade;
mod level;
#[cfg(test)]
mod tests;

use base::notation::{choice, format};
use base::watch::uncancelled;
pub use cascade::{Effort, FrontProblem, FrontSolver, SolvedFront};
use serde::{Deserialize, Serialize};

use crate::alloy::{AlloyError, Material, Twin};
use crate::model::{Branching, BranchingLaw, limits};

/// Above this twinning shear, the density softens so much under compression that finer meshes may
/// find no minimum.
const MAX_TRUSTED_SHEAR: f64 = 0.4;

/// The least trusted angle between the habit plane and the layers, in degrees. On a front that
/// leans more, the energy falls slowly from level to level.
const MIN_TRUSTED_ANGLE: f64 = 15.0;

/// An estimated error above this share deserves a warning. It is a convention.
const LARGE_ERROR: f64 = 0.1;

choice! {
    /// How the solve of a front ended. Only a front that [has converged](Front::is_converged) has
    /// its energy and its shape.
    #[derive(Default)]
    pub enum FrontStatus {
        /// The shape is a local minimum of the energy.
        Converged = ("converged", "Converged"),
        /// It converged, but a neighbouring mesh level did not. So it may be an artefact of its mesh.
        Unconfirmed = ("converged", "Converged"),
        /// The twin's laminate fits austenite on no plane.
        NoHabitPlane = ("no-habit-plane", "No habit plane"),
        /// λ₂ is 1, so one variant fits austenite alone, and the front has no energy.
        NoTwins = ("no-twins", "No twins"),
        /// The layers lie within about 1° of the habit plane, so that they hardly meet it.
        Parallel = ("parallel", "Layers along the front"),
        /// The optimiser found no shape of least energy. The flat front's energy is still good.
        NoMinimum = ("no-minimum", "No minimum"),
        /// Not even the flat front's equilibrium was found.
        #[default]
        Stalled = ("stalled", "Stalled"),
    }
}

/// The front between austenite and twinned martensite. A number that it does not have is `None`.
///
/// With the twin period H, the front stores the energy ΓH for each area of habit plane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Front {
    /// How the solve ended.
    pub status: FrontStatus,
    /// θ*, the share of the minor variant.
    pub fraction: Option<f64>,
    /// The acute angle between the habit plane and the layers.
    pub angle_degrees: Option<f64>,
    /// Γ in MJ/m³, if the layers end bluntly on the habit plane.
    pub flat_energy: Option<f64>,
    /// Γ in MJ/m³, for the shape of least energy.
    pub energy: Option<f64>,
    /// The estimated error that the mesh leaves in `flat_energy`, as a share of it.
    pub flat_energy_error: Option<f64>,
    /// The estimated error that the mesh leaves in `energy`, as a share of it.
    pub energy_error: Option<f64>,
    /// The minor layer's width at the front, as a share of its full thickness.
    pub opening: Option<f64>,
    /// The depth of the zigzag along the layers, in periods.
    pub tooth: Option<f64>,
    /// K in MJ/m³. Halving the period H over the length ℓ costs KH³/ℓ for each period.
    pub branching_stiffness: Option<f64>,
    /// The number of unknown displacements.
    pub unknowns: usize,
    /// The time for meshing and the whole solve.
    pub seconds: f64,
    /// The twinning shear.
    pub shear: f64,
    /// Whether the other levels were solved too. If not, it is a preview and has no error estimate.
    pub is_checked: bool,
}

impl Front {
    /// Whether the shape is a local minimum on its mesh, confirmed by other meshes or not.
    pub fn is_converged(&self) -> bool {
        matches!(self.status, FrontStatus::Converged | FrontStatus::Unconfirmed)
    }

    /// Whether it converged, but has a warning.
    pub fn is_doubtful(&self) -> bool {
        self.is_converged() && !self.warnings().is_empty()
    }

    /// The pattern of twins that has the least energy, for the energy of a twin boundary in mJ/m² and
    /// the length of a layer from the front to the plate's middle. It is `None` unless the front has
    /// converged, and both numbers lie between 10⁻⁶ and 10¹².
    pub fn branching(&self, twin_energy: f64, layer_length_nm: f64) -> Option<Branching> {
        let are_sound =
            [twin_energy, layer_length_nm].iter().all(|value| (1e-6..=1e12).contains(value));
        if !are_sound {
            return None;
        }
        Some(self.law(twin_energy, layer_length_nm)?.best())
    }

    pub fn law(&self, twin_energy: f64, layer_length: f64) -> Option<BranchingLaw> {
        Some(BranchingLaw {
            front_energy: self.energy?,
            stiffness: self.branching_stiffness?,
            trace_length: self.angle_degrees?.to_radians().sin().recip(),
            twin_energy,
            layer_length,
        })
    }

    /// Sentences on why a number is missing, and on anything that makes the others doubtful.
    pub fn warnings(&self) -> Vec<String> {
        let is_solved = self.flat_energy.is_some();
        let mut warnings: Vec<_> = self.trouble().into_iter().collect();
        if is_solved && self.shear > MAX_TRUSTED_SHEAR {
            warnings.push(format!(
                "The twinning shear is {}. Above 0.4 this model of elasticity becomes too soft in compression, so its energies are doubtful.",
                format::fixed(self.shear, 2)
            ));
        }
        let is_oblique = self.angle_degrees.is_some_and(|angle| angle < MIN_TRUSTED_ANGLE);
        if is_solved && is_oblique {
            warnings.push("The habit plane lies within 15° of the layers. The mesh is then so skewed that Γ may be too high by more than its estimated error.".to_owned());
        }
        warnings
    }

    fn trouble(&self) -> Option<String> {
        let sentence = match self.status {
            FrontStatus::Converged => {
                let error =
                    format::percent(self.energy_error.filter(|&error| error > LARGE_ERROR)?);
                return Some(format!(
                    "This mesh is too coarse: Γ may be off by {error}. Raise the level."
                ));
            }
            FrontStatus::Unconfirmed => {
                "A neighbouring mesh level finds no minimum, so this one may be an artefact of its mesh."
            }
            FrontStatus::NoHabitPlane => {
                "This twin has no habit plane, so it has no front with austenite."
            }
            FrontStatus::NoTwins => {
                "λ₂ is 1, so one variant meets austenite with no twins. That front is flat, and stores no elastic energy."
            }
            FrontStatus::Parallel => {
                "The layers lie within about 1° of the habit plane. They hardly meet it, so no front is computed."
            }
            FrontStatus::NoMinimum => {
                "The optimiser found no shape of least energy for this front. Only the flat front's energy is given, which is an upper bound."
            }
            FrontStatus::Stalled => {
                "The solver found no equilibrium for this front, not even a flat one, so no energy is given."
            }
        };
        Some(sentence.to_owned())
    }
}

/// Finds the shape of least energy in which a twin's laminate meets austenite.
///
/// `habit` is an index into [`Twin::habit_planes`]. All three phases get the elastic constants of
/// `material`. The mesh `level` is from 2 to 7, and the program's default is 4.
///
/// ```
/// use needles_physics::{Alloy, FrontStatus, Material, solve_front};
///
/// let niti = Alloy::preset("ni-ti")?;
/// let front = solve_front(&niti.twins()[3], 0, &Material::preset("ni-ti")?, 4)?;
/// assert_eq!(front.status, FrontStatus::Converged);
/// assert!(front.energy < front.flat_energy);
///
/// // For twin boundaries of 50 mJ/m², in layers that are 1 mm long.
/// let twins = front.branching(50.0, 1e6).expect("the front has converged");
/// assert_eq!(twins.generations(), 6);
/// # Ok::<(), needles_physics::AlloyError>(())
/// ```
pub fn solve_front(
    twin: &Twin,
    habit: usize,
    material: &Material,
    level: u8,
) -> Result<Front, AlloyError> {
    let count = twin.habit_planes().len();
    if habit >= count.max(1) {
        return Err(AlloyError::NoSuchHabitPlane { index: habit, count });
    }
    if !limits::LEVEL.contains(level.into()) {
        return Err(AlloyError::LevelOutOfRange(level));
    }
    let problem = FrontProblem::new(twin, habit, material.checked()?, level);
    Ok(uncancelled(FrontSolver::default().solve(&problem, Effort::Checked, &())).front)
}
