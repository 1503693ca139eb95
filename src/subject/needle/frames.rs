//! The needles of an animation.

use std::sync::Arc;

use base::notation::format;
use base::watch::{Cancelled, Quiet, Watch};
use physics::model::Inputs;
use physics::solve::{Method, Solver};
use physics::study::{Plan, Study, Sweep};

use super::{Recording, SampledNeedle};
use crate::subject::{Wanted, WorkError};

/// A needle, and the words above it.
pub(crate) type Headed = (String, Arc<SampledNeedle>);

/// At most `frames` iterates, from the first to the last.
pub(crate) fn replay_frames(
    frames: u32,
    wanted: &Wanted<'_>,
    watch: &dyn Watch,
) -> Result<Vec<Headed>, Cancelled> {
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
) -> Result<Vec<Headed>, WorkError> {
    let sweep = Sweep { points: Some(frames), ..wanted.options.needle.sweep };
    let plan = Plan::new(study, wanted.parameters, &sweep).map_err(WorkError::encode)?;
    let mut solver = Solver::default();
    let mut needles = Vec::new();
    for case in plan.cases() {
        watch.progress(
            needles.len() as f32 / frames as f32,
            format_args!("needle {} of {frames}", needles.len() + 1),
        );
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
