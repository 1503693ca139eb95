//! How each of the needle's results is computed.

use std::sync::Arc;

use base::notation::Choice;
use base::watch::Watch;
use physics::model::{Optimizer, Parameters, Units};
use physics::solve::{Method, Rival, Solution, Solver};
use physics::study::{Findings, ForkTrials, Plan, Study, Sweep, SweepError};
use serde::{Deserialize, Serialize};

use super::{
    ComparedNeedle, Comparison, Curve, History, OwnFaces, OwnNeedle, SampledNeedle, Slider,
};
use crate::subject::{Answered, Request, Schedule, WorkError};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct NeedleRequest(pub Parameters);

impl Request for NeedleRequest {
    type Answer = Arc<SampledNeedle>;
    const NAME: &str = "The solver";
    const SCHEDULE: Schedule = Schedule::ByScreen;

    fn answer(self, known: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        match known {
            Some(known) if known.answers(&self.0) => Ok(known),
            _ => Ok(SampledNeedle::finished(Solver::default().solve(&self.0, watch)?)),
        }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct PinRequest(pub Vec<Parameters>);

impl Request for PinRequest {
    type Answer = Vec<Arc<SampledNeedle>>;
    const NAME: &str = "The pinned needles";
    const SCHEDULE: Schedule = Schedule::Restart;

    fn answer(self, known: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        let needle = |parameters| {
            let known = known.iter().flatten().find(|known| known.answers(&parameters));
            NeedleRequest(parameters).answer(known.cloned(), watch)
        };
        self.0.into_iter().map(needle).collect()
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct OwnNeedleRequest(pub Parameters, pub OwnFaces);

impl Request for OwnNeedleRequest {
    type Answer = OwnNeedle;
    const NAME: &str = "Your needle";
    const SCHEDULE: Schedule = Schedule::ByScreen;

    fn answer(self, _: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        Ok(OwnNeedle::solve(&mut Solver::default(), &self.0, self.1, None, watch)?)
    }
}

/// The iterates from a straight wedge.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct HistoryRequest {
    pub parameters: Parameters,
    /// Whether the iterates of the other optimiser follow.
    pub compares: bool,
}

impl Request for HistoryRequest {
    type Answer = Vec<History>;
    const NAME: &str = "The history";
    const SCHEDULE: Schedule = Schedule::Restart;

    fn answer(self, known: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        let chosen = self.parameters.optimizer;
        let mut optimizers = vec![chosen];
        if self.compares {
            optimizers.extend(Optimizer::ALL.iter().filter(|&&other| other != chosen));
        }
        let known = known.unwrap_or_default();
        let mut histories = Vec::new();
        for optimizer in optimizers {
            let parameters =
                self.parameters.with(|p| p.optimizer = optimizer).map_err(WorkError::bad_input)?;
            if let Some(known) = known.iter().find(|known| known.parameters == parameters) {
                histories.push(known.clone());
                continue;
            }
            let mut steps = Vec::new();
            Solver::default().run(&parameters, Method::FromWedge, watch, &mut |iterate| {
                steps.push(iterate.step);
            })?;
            histories.push(History { parameters, steps });
        }
        Ok(histories)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct CurveRequest {
    pub slider: Slider,
    cases: Vec<Parameters>,
}

impl CurveRequest {
    /// The request for the curve through `parameters`. It stays the same while this slider moves.
    pub fn new(slider: Slider, parameters: &Parameters) -> Self {
        let slider = slider.or_delta(parameters);
        Self { slider, cases: slider.cases(parameters) }
    }
}

impl Request for CurveRequest {
    type Answer = Curve;
    const NAME: &str = "The curve of the live plots";
    const SCHEDULE: Schedule = Schedule::Restart;

    fn answer(self, _: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        let mut solver = Solver::default();
        let point = |case| solver.solve_quickly(case, watch).map(|solved| solved.solution);
        let points = self.cases.iter().map(point).collect::<Result<_, _>>()?;
        Ok(Curve { slider: self.slider, points })
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct ComparisonRequest(pub Vec<ComparedNeedle>);

impl Request for ComparisonRequest {
    type Answer = Comparison;
    const NAME: &str = "The comparison";
    const SCHEDULE: Schedule = Schedule::InTurn;

    fn answer(self, known: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        let known = known.unwrap_or_default().0;
        let solved = |wanted| match known.iter().find(|(needle, _)| *needle == wanted) {
            Some(known) => Ok(known.clone()),
            None => Ok((wanted, wanted.solve(watch)?)),
        };
        self.0.into_iter().map(solved).collect::<Result<_, _>>().map(Comparison)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct StudyRequest {
    pub study: Study,
    pub parameters: Parameters,
    pub sweep: Sweep,
}

impl StudyRequest {
    pub fn plan(&self) -> Result<Plan, SweepError> {
        Plan::new(self.study, &self.parameters, &self.sweep)
    }
}

impl Request for StudyRequest {
    type Answer = Arc<Findings>;
    const NAME: &str = "The study";
    const SCHEDULE: Schedule = Schedule::ByScreen;

    fn answer(self, known: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        let plan = self.plan().map_err(WorkError::bad_input)?;
        let known = known.filter(|known| known.plan == plan && known.is_complete());
        Ok(known.unwrap_or_else(|| Arc::new(plan.solve_all(watch))))
    }
}

/// A kind of needle that has much less energy than this solved one.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct RivalRequest(pub Solution);

impl PartialEq for RivalRequest {
    fn eq(&self, other: &Self) -> bool {
        self.0.parameters == other.0.parameters
    }
}

impl Request for RivalRequest {
    type Answer = Option<Rival>;
    const NAME: &str = "The search for a better needle";
    const SCHEDULE: Schedule = Schedule::Replace;

    fn answer(self, _: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        Ok(Rival::of(&self.0, watch)?)
    }
}

/// The forks that are set against this single needle.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct ForkRequest(Parameters);

impl ForkRequest {
    /// The request, if the period is set. Only a crystal of a known size has a verdict on forks.
    pub fn new(parameters: &Parameters, units: &Units) -> Option<Self> {
        if units.period.is_some() { ForkTrials::problem_of(parameters).map(Self) } else { None }
    }
}

impl Request for ForkRequest {
    type Answer = ForkTrials;
    const NAME: &str = "The trial of forks";
    const SCHEDULE: Schedule = Schedule::Replace;

    fn answer(self, _: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        Ok(ForkTrials::solve(&self.0, watch)?)
    }
}
