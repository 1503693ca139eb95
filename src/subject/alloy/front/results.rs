//! The results of the front, and how they are found.

use std::sync::Arc;

use base::watch::Watch;
use physics::alloy::Alloy;
use physics::model::Branching;
use physics::solve::{Effort, Front, FrontProblem, FrontSolver};
use serde::{Deserialize, Serialize};

use super::sampled::SampledFront;
use super::survey::{Curve, CurveRequest, Planes, PlanesRequest};
use crate::subject::{Answered, Need, Options, Request, Schedule, Supply, Wanted};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct FrontResults {
    /// That of the chosen twin and habit plane.
    pub chosen: Option<Arc<SampledFront>>,
    pub planes: Option<Planes>,
    pub curve: Option<Curve>,
}

impl FrontResults {
    pub fn find(
        wanted: &Wanted<'_>,
        alloy: Option<&Alloy>,
        known: Self,
        supply: &mut impl Supply,
    ) -> Self {
        let (options, level) = (&wanted.options.alloy, wanted.parameters.level);
        let alloy = alloy.filter(|_| wanted.has(Need::Front));
        let Some((alloy, (_, twin))) = alloy.and_then(|alloy| Some((alloy, options.twin(alloy)?)))
        else {
            return Self::default();
        };
        let habit = options.habit_index(twin);
        let material = options.material();
        let shaping = if wanted.has(Need::FrontShape) { options.front.shaping } else { 1.0 };
        let problem = FrontProblem { shaping, ..FrontProblem::new(twin, habit, material, level) };
        let mut found =
            Self { chosen: supply.get(FrontRequest(problem), known.chosen), ..Self::default() };
        if wanted.has(Need::FrontSurvey) {
            found.planes = supply.get(PlanesRequest::new(alloy, material, level), None);
            found.curve =
                supply.get(CurveRequest::new(options, alloy, twin, material, level), None);
        }
        found
    }

    pub fn front(&self) -> Option<&Front> {
        Some(&self.chosen.as_ref()?.front)
    }

    /// The pattern of least energy behind the chosen front.
    pub fn branching(&self, options: &Options) -> Option<Branching> {
        self.front()?.branching(options.units.or_examples().1, options.alloy.front.layer_length)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct FrontRequest(pub FrontProblem);

impl Request for FrontRequest {
    type Answer = Arc<SampledFront>;
    const NAME: &str = "The solver of the front";
    const SCHEDULE: Schedule = Schedule::ByScreen;

    fn answer(self, known: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        let solve =
            || SampledFront::solve(&mut FrontSolver::default(), self.0, Effort::Checked, watch);
        Ok(known
            .filter(|known| known.problem == self.0 && known.front.is_checked)
            .map_or_else(solve, Ok)?)
    }
}
