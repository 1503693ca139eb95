//! Computing what a figure or a table needs.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::error::ExportError;
use super::micrograph::examine;
use crate::figure::{Content, Exhibit, History, OwnNeedle, Specimen, ViewKind};
use crate::model::{Optimizer, Parameters};
use crate::notation::{Choice, format};
use crate::platform::Watch;
use crate::settings::Settings;
use crate::solve::{Cancelled, Iterate, Observer, Solver};

/// Reports the iterates of a cascade up to a level.
pub(crate) struct Watched<'a>(pub &'a dyn Watch, pub u8);

impl Observer for Watched<'_> {
    fn iterate(&mut self, iterate: &Iterate<'_>) {
        let step = iterate.step;
        let activity = format!(
            "level {} of {}: E = {}, |J′|/J = {}",
            step.level,
            self.1,
            format::significant(step.energy, 7),
            format::significant(step.gradient, 2)
        );
        self.0.progress(step.share_done(self.1), &activity);
    }

    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

/// Brings `content` up to date with everything that the current view shows.
pub(crate) fn gather(
    settings: &Settings,
    content: &mut Content,
    watch: &dyn Watch,
) -> Result<(), ExportError> {
    let (parameters, kind) = (&settings.parameters, settings.view.kind);
    needle(settings, content, watch)?;
    content.pinned =
        match settings.pinned.filter(|_| kind.shows_crystal() || kind == ViewKind::Costs) {
            Some(pinned) => Some(solved(&pinned, content.pinned.as_ref(), watch)?),
            None => None,
        };
    if kind == ViewKind::History {
        histories(settings, content, watch)?;
    }
    if kind == ViewKind::Plots && content.live.histories.is_empty() {
        let history = History::from_wedge(parameters, &mut Watched(watch, parameters.level))?;
        content.live.histories.push(history);
        content.live.trail.record(content.needle.as_ref().and_then(|needle| needle.solution));
    }
    if kind == ViewKind::Shape {
        let (quick, faces) =
            (OwnNeedle::quick(parameters), settings.view.own_shape.parabolas(parameters));
        let observer = &mut Watched(watch, quick.level);
        content.own = Some(OwnNeedle::solve(&mut Solver::default(), &quick, faces, observer)?);
    }
    let wanted = Exhibit::all(&settings.view, parameters);
    content.exhibits =
        content.exhibits.renewed(kind, &wanted, &mut Watched(watch, parameters.level))?;
    if kind == ViewKind::Micrograph {
        examine(settings, &mut content.examined, watch)?;
    }
    Ok(findings(settings, content, watch)?)
}

pub(super) fn needle(
    settings: &Settings,
    content: &mut Content,
    watch: &dyn Watch,
) -> Result<Arc<Specimen>, Cancelled> {
    let specimen = solved(&settings.parameters, content.needle.as_ref(), watch)?;
    Ok(Arc::clone(content.needle.insert(specimen)))
}

/// The needle of `parameters`, unless `known` is it already.
pub(crate) fn solved(
    parameters: &Parameters,
    known: Option<&Arc<Specimen>>,
    watch: &dyn Watch,
) -> Result<Arc<Specimen>, Cancelled> {
    match known.filter(|known| known.answers(parameters)) {
        Some(known) => Ok(Arc::clone(known)),
        None => Solver::default()
            .solve(parameters, &mut Watched(watch, parameters.level))
            .map(Specimen::finished),
    }
}

pub(crate) fn histories<'a>(
    settings: &Settings,
    content: &'a mut Content,
    watch: &dyn Watch,
) -> Result<&'a [History], Cancelled> {
    let chosen = settings.parameters;
    let others = Optimizer::ALL
        .iter()
        .filter(|&&other| settings.view.compares_optimizers && other != chosen.optimizer);
    let others = others.filter_map(|&other| chosen.with(|p| p.optimizer = other).ok());
    let history = |parameters: Parameters| {
        let known = content.histories.iter().find(|known| known.parameters == parameters);
        known.cloned().map_or_else(
            || History::from_wedge(&parameters, &mut Watched(watch, parameters.level)),
            Ok,
        )
    };
    content.histories =
        [chosen].into_iter().chain(others).map(history).collect::<Result<_, _>>()?;
    Ok(&content.histories)
}

pub(super) fn findings(
    settings: &Settings,
    content: &mut Content,
    watch: &dyn Watch,
) -> Result<(), Cancelled> {
    let Some(plan) = settings.plan() else { return Ok(()) };
    if !content.findings.as_ref().is_some_and(|known| known.plan == plan && known.is_complete()) {
        let (done, size) = (AtomicUsize::new(0), plan.size());
        let tick = || {
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            watch.progress(done as f32 / size as f32, &format!("point {done} of {size}"));
        };
        // The points of a study that is cut short stay, for whoever wants to keep them.
        let findings = Arc::new(plan.gather(&|| watch.is_cancelled(), &tick));
        if !content.findings.insert(findings).is_complete() {
            return Err(Cancelled);
        }
    }
    Ok(())
}
