//! An animated GIF of the replay, or of a sweep.

use std::sync::Arc;

use super::error::ExportError;
use super::gather::{Watched, gather};
use super::page::{describe_over, lay_out};
use super::raster::Bitmap;
use crate::figure::{Content, Figure, Framing, Ranges, Recording, Specimen, ViewKind};
use crate::model::Inputs;
use crate::notation::{Choice, Limits, choice, format};
use crate::platform::Watch;
use crate::settings::{Background, Settings};
use crate::solve::{Cancelled, Solver, Until};
use crate::study::{MOST_POINTS, Plan, Study, Sweep};

pub(crate) const FRAMES: Limits = Limits::whole(2, MOST_POINTS);
pub(crate) const USUAL_FRAMES: u32 = 40;

/// The width in pixels. A GIF is for screens, so the dpi does not apply.
const WIDTH: f64 = 1000.0;

/// In hundredths of a second. Browsers slow down any frame that is shorter.
const SHORTEST_DELAY: usize = 2;

choice! {
    pub(crate) enum Animation {
        Replay = ("replay", "Replay as GIF"),
        Delta = ("delta", "Sweep of δ as GIF"),
        Theta = ("theta", "Sweep of θ as GIF"),
    }
}

impl Animation {
    /// The study whose range it sweeps.
    pub fn study(self) -> Option<Study> {
        match self {
            Self::Replay => None,
            Self::Delta => Some(Study::Delta),
            Self::Theta => Some(Study::Theta),
        }
    }

    /// Whether a view changes from frame to frame.
    pub fn suits(kind: ViewKind) -> bool {
        kind.shows_crystal() && kind != ViewKind::Shape
    }
}

struct Shot {
    specimen: Arc<Specimen>,
    heading: String,
}

pub(super) fn gif(
    animation: Animation,
    frames: u32,
    settings: &Settings,
    watch: &dyn Watch,
) -> Result<Vec<u8>, ExportError> {
    let duration = settings.page.duration.map(|seconds| (100.0 * seconds).round() as usize);
    let frames = duration.map_or(frames, |ticks| frames.min((ticks / SHORTEST_DELAY) as u32));
    let mut content = Content::default();
    gather(settings, &mut content, watch)?;
    let shots = match animation.study() {
        None => replay(settings, frames, watch)?,
        Some(study) => sweep(study, frames, settings, watch)?,
    };
    let cells = shots.iter().map(|shot| Framing::of(&shot.specimen.deformation.parameters));
    let (window, mut settings) = (cells.reduce(Framing::union), settings.clone());
    let mut figure = |settings: &mut Settings, shot: &Shot| {
        settings.parameters = shot.specimen.deformation.parameters;
        content.needle = Some(Arc::clone(&shot.specimen));
        let figure = describe_over(window, settings, &content);
        // A notice would move the panels, so the heading names a failure instead.
        let status = shot.specimen.failure().map_or_else(String::new, |failed| {
            format!(" ({})", failed.status.label().to_lowercase())
        });
        let heading = format!("{} {}{status}", figure.heading, shot.heading);
        Figure { heading, notice: None, ..figure }
    };
    // One scale for all frames, so that only the needle moves.
    let ranges = shots.iter().map(|shot| Ranges::of(&figure(&mut settings, shot)));
    ranges.reduce(Ranges::union).unwrap_or_default().lock(&mut settings.view);

    let mut encoder = None;
    let mut height = settings.page.extent().1;
    let delay = |index: usize| match (duration, animation) {
        (Some(ticks), _) => ticks * (index + 1) / shots.len() - ticks * index / shots.len(),
        (None, _) if index + 1 == shots.len() => 150,
        (None, Animation::Replay) => 35,
        (None, _) => 8,
    };
    for (index, shot) in shots.iter().enumerate() {
        if watch.is_cancelled() {
            return Err(ExportError::Cancelled);
        }
        watch.progress(
            index as f32 / shots.len() as f32,
            &format!("frame {} of {}", index + 1, shots.len()),
        );
        let figure = figure(&mut settings, shot);
        let drawing = lay_out(&settings, &figure, height).drawing;
        height = Some(drawing.size.y);
        let mut bitmap =
            Bitmap::of(&drawing, Background::White, 72.0 * WIDTH / f64::from(drawing.size.x))?;
        let (width, height) = (bitmap.width as u16, bitmap.height as u16);
        let mut frame = gif::Frame::from_rgba_speed(width, height, &mut bitmap.pixels, 10);
        frame.delay = delay(index) as u16;
        let encoder = match &mut encoder {
            Some(encoder) => encoder,
            None => encoder.insert(looping(width, height).map_err(ExportError::encode)?),
        };
        encoder.write_frame(&frame).map_err(ExportError::encode)?;
    }
    let encoder = encoder.ok_or_else(|| ExportError::encode("the optimiser made no step"))?;
    encoder.into_inner().map_err(ExportError::encode)
}

fn looping(width: u16, height: u16) -> Result<gif::Encoder<Vec<u8>>, gif::EncodingError> {
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[])?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    Ok(encoder)
}

/// At most `frames` iterates, from the first to the last.
fn replay(settings: &Settings, frames: u32, watch: &dyn Watch) -> Result<Vec<Shot>, Cancelled> {
    let parameters = &settings.parameters;
    let observer = &mut Watched(watch, parameters.level);
    let recording = Recording::of(observer, |observer| Solver::replay(parameters, observer))?;
    let all = recording.map_or_else(Vec::new, |recording| recording.iterates);
    let unit = settings.view.units.energy(parameters.model);
    let count = all.len().min(frames as usize);
    let shot = |shot: usize| {
        let index = shot * (all.len() - 1) / (count - 1).max(1);
        let (step, specimen) = &all[index];
        let heading = format!("Iteration {index}: E = {}", unit.write(step.energy, 5));
        Shot { specimen: Arc::clone(specimen), heading }
    };
    Ok((0..count).map(shot).collect())
}

fn sweep(
    study: Study,
    frames: u32,
    settings: &Settings,
    watch: &dyn Watch,
) -> Result<Vec<Shot>, ExportError> {
    let sweep = Sweep { points: Some(frames), ..settings.sweep };
    let plan = Plan::new(study, &settings.parameters, &sweep).map_err(ExportError::encode)?;
    let mut solver = Solver::default();
    let mut shots = Vec::new();
    for case in plan.cases() {
        watch.progress(
            shots.len() as f32 / frames as f32,
            &format!("needle {} of {frames}", shots.len() + 1),
        );
        let rounded = |value| format::rounded(value, 4);
        let change =
            |p: &mut Inputs| (p.delta, p.theta) = (rounded(case.delta), rounded(case.theta));
        let case = settings.parameters.with(change).map_err(ExportError::encode)?;
        let specimen =
            Specimen::finished(solver.solve(&case, &mut Until(|| watch.is_cancelled()))?);
        let (symbol, value) =
            if study == Study::Delta { ("δ", case.delta) } else { ("θ", case.theta) };
        shots.push(Shot { specimen, heading: format!("{symbol} = {value:.3}") });
    }
    Ok(shots)
}
