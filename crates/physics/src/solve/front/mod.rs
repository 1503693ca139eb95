//! The front between austenite and twinned martensite. It takes the needle's mesh, assembler and
//! optimiser, with three displacements and three phases.

mod answer;
mod cascade;
mod level;
mod seed;
#[cfg(test)]
mod tests;

pub use answer::{Front, FrontStatus};
use base::watch::uncancelled;
pub use cascade::{Effort, FrontProblem, FrontSolver, SolvedFront};

use crate::alloy::{AlloyError, Material, Twin};
use crate::model::limits;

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
