//! Series of needles: the iterates of one solve, and the frames of an animation.

use std::sync::Arc;

use base::notation::format;
use base::watch::{Cancelled, Quiet, Watch};
use physics::model::{Inputs, Parameters};
use physics::solve::{Iterate, IterateSummary, Method, Solver};
use physics::study::{Plan, Study, Sweep};
use serde::{Deserialize, Serialize};

use crate::subject::needle::SampledNeedle;
use crate::subject::{Wanted, WorkError};

/// The numbers of each iterate.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct History {
    pub parameters: Parameters,
    pub steps: Vec<IterateSummary>,
}

impl History {
    /// Whether this solve took no step on any level, because `earlier` had found the answer.
    pub fn only_confirms(&self, earlier: &Self) -> bool {
        self.parameters == earlier.parameters
            && self.steps.windows(2).all(|pair| pair[0].level != pair[1].level)
    }
}

/// The iterates of one optimisation, kept to be played back.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Recording {
    pub parameters: Parameters,
    /// The iterates, of which there is at least one. The last needle is the finished solve.
    pub iterates: Vec<(IterateSummary, Arc<SampledNeedle>)>,
}

/// The displacements that a recording may hold, which take 8 bytes each.
const MAX_UNKNOWNS: usize = 20_000_000;

impl Recording {
    pub fn history(&self) -> History {
        let steps = self.iterates.iter().map(|(step, _)| *step).collect();
        History { parameters: self.parameters, steps }
    }

    /// Keeps every iterate of a solve. `None` if it ended before its first.
    pub fn of(
        solver: &mut Solver,
        parameters: &Parameters,
        method: Method,
        watch: &dyn Watch,
    ) -> Result<Option<Self>, Cancelled> {
        let mut iterates = Vec::new();
        let mut unknowns = 0;
        let mut keep = |iterate: &Iterate<'_>| {
            let sampled = SampledNeedle::passing(iterate);
            unknowns += sampled.deformation.displacement.len();
            // Late iterates on the finest meshes look alike, so past the limit each replaces the last.
            if unknowns > MAX_UNKNOWNS {
                iterates.pop();
            }
            iterates.push((iterate.step, sampled));
        };
        let solved = solver.run(parameters, method, watch, &mut keep)?;
        let parameters = solved.solution.parameters;
        let Some((_, last)) = iterates.last_mut() else { return Ok(None) };
        *last = SampledNeedle::finished(solved);
        Ok(Some(Self { parameters, iterates }))
    }
}

/// At most `frames` iterates, from the first to the last, each with its heading.
pub(crate) fn replay_frames(
    frames: u32,
    wanted: &Wanted<'_>,
    watch: &dyn Watch,
) -> Result<Vec<(String, Arc<SampledNeedle>)>, Cancelled> {
    let parameters = wanted.parameters;
    let recording = Recording::of(&mut Solver::default(), parameters, Method::FromWedge, watch)?;
    let all = recording.map_or_else(Vec::new, |recording| recording.iterates);
    let unit = wanted.options.units.energy();
    let count = all.len().min(frames as usize);
    let frame = |frame: usize| {
        let index = frame * (all.len() - 1) / (count - 1).max(1);
        let (step, sampled) = &all[index];
        let heading = format!("Iteration {index}: E = {}", unit.write(step.energy, 5));
        (heading, Arc::clone(sampled))
    };
    Ok((0..count).map(frame).collect())
}

pub(crate) fn sweep_frames(
    study: Study,
    frames: u32,
    wanted: &Wanted<'_>,
    watch: &dyn Watch,
) -> Result<Vec<(String, Arc<SampledNeedle>)>, WorkError> {
    let sweep = Sweep { points: Some(frames), ..wanted.options.needle.sweep };
    let plan = Plan::new(study, wanted.parameters, &sweep).map_err(WorkError::encode)?;
    let mut solver = Solver::default();
    let mut needles = Vec::new();
    for case in plan.cases() {
        let done = needles.len();
        watch
            .progress(done as f32 / frames as f32, format_args!("needle {} of {frames}", done + 1));
        let rounded = |value| format::rounded(value, 4);
        let change =
            |p: &mut Inputs| (p.delta, p.theta) = (rounded(case.delta), rounded(case.theta));
        let case = wanted.parameters.with(change).map_err(WorkError::encode)?;
        let sampled = SampledNeedle::finished(solver.solve(&case, &Quiet(watch))?);
        let (symbol, value) =
            if study == Study::Delta { ("δ", case.delta) } else { ("θ", case.theta) };
        needles.push((format!("{symbol} = {value:.3}"), sampled));
    }
    Ok(needles)
}
