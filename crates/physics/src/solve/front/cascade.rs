//! The cascade from coarse meshes to fine ones, for a flat front and a shaped one together.

use base::watch::{Cancelled, Watch};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::level::Answer;
use super::{Front, FrontStatus};
use crate::alloy::{HabitSection, Material, Twin};
use crate::fem::{FrontField, Topology};
use crate::model::limits::COARSEST_LEVEL;
use crate::model::{Element, FrontCase, branching_stiffness};
use crate::solve::cascade::relative_error;
use crate::solve::problem::Optimised;
use crate::solve::warm::{CHECK_LEVEL, Level, Levels};

/// The tolerance on the coarse levels that only give a start and an error estimate.
const ROUGH: f64 = 3e-4;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct FrontProblem {
    /// The front to solve, or the status of a twin that has no front to solve.
    pub case: Result<FrontCase, FrontStatus>,
    /// Which shape's field is wanted, from the flat front at 0 to the best one at 1.
    pub shaping: f64,
}

impl FrontProblem {
    /// The front of one twin. `habit` is an index into the twin's habit planes, and `material` must
    /// be stable.
    pub fn new(twin: &Twin, habit: usize, material: Material, level: u8) -> Self {
        let section = match twin.habit_planes().get(habit) {
            _ if twin.fraction() == Some(0.0) => Err(FrontStatus::NoTwins),
            Some(plane) => HabitSection::new(twin, plane).ok_or(FrontStatus::Parallel),
            None => Err(FrontStatus::NoHabitPlane),
        };
        let case = section.map(|section| FrontCase { section, material, level, is_flat: false });
        Self { case, shaping: 1.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Effort {
    /// The whole cascade, with an estimate of the error.
    Checked,
    /// The same answer without the estimate. After a short move of a slider it skips the other levels.
    Quick,
}

pub struct SolvedFront {
    pub front: Front,
    /// The wanted shape with its Γ. If there is no best shape, it is the flat one.
    pub field: Option<(FrontField, f64)>,
}

/// The flat and the shaped answer of one level, as far as they were found.
#[derive(Default)]
struct Answers {
    flat: Option<Answer>,
    shaped: Option<Answer>,
}

/// Solves one front after another, and starts each from what the last ones left.
#[derive(Default)]
pub struct FrontSolver {
    flat: Levels<FrontCase>,
    shaped: Levels<FrontCase>,
    /// The level that solves a shape between the flat and the best one.
    between: Option<Level<FrontCase>>,
}

impl FrontSolver {
    pub fn solve(
        &mut self,
        problem: &FrontProblem,
        effort: Effort,
        watch: &dyn Watch,
    ) -> Result<SolvedFront, Cancelled> {
        let began = Instant::now();
        let case = match problem.case {
            Ok(case) => case,
            Err(status) => {
                let mut front = Front { status, is_checked: true, ..Front::default() };
                if status == FrontStatus::NoTwins {
                    front.fraction = Some(0.0);
                    front.flat_energy = Some(0.0);
                    front.energy = Some(0.0);
                }
                return Ok(SolvedFront { front, field: None });
            }
        };
        self.flat.free_beyond(case.level);
        self.shaped.free_beyond(case.level);
        let (answers, errors) = match effort {
            Effort::Checked => {
                let mut levels = self.solve_levels(&case, case.level.max(CHECK_LEVEL), watch)?;
                let own = usize::from(case.level - COARSEST_LEVEL);
                let flat_error = error(&levels, own, |answers| answers.flat.as_ref());
                let shaped_error = error(&levels, own, |answers| answers.shaped.as_ref());
                (levels.swap_remove(own), Some([flat_error, shaped_error]))
            }
            Effort::Quick => (self.solve_quickly(&case, watch)?, None),
        };
        let mut front = summary(&case, &answers, errors);
        let field = self.find_field(&case, answers, problem.shaping, watch)?;
        front.seconds = began.elapsed().as_secs_f64();
        Ok(SolvedFront { front, field })
    }

    /// Both answers of the case's own level. If its last ones are near, the coarser levels are skipped.
    fn solve_quickly(&mut self, case: &FrontCase, watch: &dyn Watch) -> Result<Answers, Cancelled> {
        let flat_case = FrontCase { is_flat: true, ..*case };
        if let Some(shaped) = self.level(case, FrontCase::TOLERANCE).continue_drag(watch)?
            && let Some(flat) = self.level(&flat_case, FrontCase::TOLERANCE).continue_drag(watch)?
        {
            return Ok(Answers { flat: Some(flat), shaped: Some(shaped) });
        }
        Ok(self.solve_levels(case, case.level, watch)?.pop().unwrap_or_default())
    }

    /// The answers of each level up to `finest`.
    fn solve_levels(
        &mut self,
        wanted: &FrontCase,
        finest: u8,
        watch: &dyn Watch,
    ) -> Result<Vec<Answers>, Cancelled> {
        let mut levels: Vec<Answers> = Vec::new();
        for number in COARSEST_LEVEL..=finest {
            let share = 4_f32.powi(i32::from(number) - i32::from(finest)) / 4.0;
            watch.progress(share, format_args!("the front on level {number} of {finest}"));
            let coarser_flat = levels.last().and_then(|coarser| coarser.flat.as_ref());
            let coarser_shaped = levels.last().and_then(|coarser| coarser.shaped.as_ref());
            let is_rough = number < wanted.level.min(CHECK_LEVEL);
            let tolerance = if is_rough { ROUGH } else { FrontCase::TOLERANCE };
            let flat_case = FrontCase { level: number, is_flat: true, ..*wanted };
            let shaped_case = FrontCase { is_flat: false, ..flat_case };
            let mut solve = |case: &FrontCase, start: Option<&Answer>| {
                let level = self.level(case, tolerance);
                match level.continue_drag(watch)? {
                    Some(answer) => Ok(Some(answer)),
                    None => level.solve(start.map(|answer| &*answer.seed), watch),
                }
            };
            let flat = solve(&flat_case, coarser_flat)?;
            let shaped = match (&flat, coarser_shaped) {
                (Some(_), Some(coarser)) => solve(&shaped_case, Some(coarser))?,
                // A search that fails is slow. Where three levels have found no minimum, finer ones do not try.
                (Some(flat), None) if number <= CHECK_LEVEL => solve(&shaped_case, Some(flat))?,
                _ => None,
            };
            levels.push(Answers { flat, shaped });
        }
        Ok(levels)
    }

    /// The field that [`FrontProblem::shaping`] asks for, with its Γ.
    fn find_field(
        &mut self,
        case: &FrontCase,
        answers: Answers,
        shaping: f64,
        watch: &dyn Watch,
    ) -> Result<Option<(FrontField, f64)>, Cancelled> {
        Ok(match (answers.flat, answers.shaped) {
            (_, Some(shaped)) if shaping == 1.0 => {
                Some(self.level(case, FrontCase::TOLERANCE).field(shaped))
            }
            (Some(flat), Some(shaped)) if shaping > 0.0 => {
                let level = Level::kept_in(&mut self.between, case, None);
                let answer = level.solve_between([&flat.seed, &shaped.seed], shaping, watch)?;
                answer.map(|answer| level.field(answer))
            }
            (flat, _) => {
                flat.map(|flat| self.level(&flat.seed.parameters, FrontCase::TOLERANCE).field(flat))
            }
        })
    }

    fn level(&mut self, case: &FrontCase, tolerance: f64) -> &mut Level<FrontCase> {
        let flat = self.flat.slot(case.level);
        let level = if case.is_flat {
            Level::kept_in(flat, case, None)
        } else {
            Level::kept_in(self.shaped.slot(case.level), case, flat.as_ref())
        };
        level.problem.tolerance = tolerance;
        level
    }
}

/// The relative error in the energy of one kind of front on the level `own`, from the three finest levels.
fn error(levels: &[Answers], own: usize, kind: fn(&Answers) -> Option<&Answer>) -> Option<f64> {
    let energy = |answers: &Answers| kind(answers).map(Answer::per_area);
    let [coarse, middle, fine] = levels.last_chunk()?.each_ref().map(energy);
    Some(relative_error(energy(&levels[own])?, coarse, middle?, fine?, Element::Cubic))
}

/// The numbers of a solve. `errors` are those of the flat and the shaped front. A preview has none.
fn summary(
    case: &FrontCase,
    Answers { flat, shaped }: &Answers,
    errors: Option<[Option<f64>; 2]>,
) -> Front {
    let is_checked = errors.is_some();
    let [flat_energy_error, energy_error] = errors.unwrap_or_default();
    let status = match (flat, shaped) {
        (None, _) => FrontStatus::Stalled,
        (Some(_), None) => FrontStatus::NoMinimum,
        (Some(_), Some(_)) if is_checked && energy_error.is_none() => FrontStatus::Unconfirmed,
        (Some(_), Some(_)) => FrontStatus::Converged,
    };
    let cell = shaped.as_ref().map(|shaped| case.cell(&shaped.seed.design));
    Front {
        status,
        fraction: Some(case.section.fraction),
        angle_degrees: Some(case.section.angle_degrees()),
        flat_energy: flat.as_ref().map(Answer::per_area),
        energy: shaped.as_ref().map(Answer::per_area),
        flat_energy_error,
        energy_error,
        opening: cell.map(|cell| cell.opening()),
        tooth: cell.map(|cell| cell.tooth()),
        branching_stiffness: Some(branching_stiffness(&case.section, &case.material)),
        unknowns: Topology::unknowns_for(case),
        shear: case.section.shear,
        is_checked,
        seconds: 0.0,
    }
}
