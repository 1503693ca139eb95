//! Several traced needles together: their spacing, their share, and their likely neighbours.

use physics::model::Vec2;
use serde::{Deserialize, Serialize};

use super::needle::Finding;
use super::strip::{Pixels, Strip, median};
use crate::{Estimate, Line, Mask, Trace};

pub const MAX_LINES: usize = 40;

/// The least cosine between two lines that count as parallel, which is that of 18°.
const MIN_PARALLEL: f64 = 0.95;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Survey {
    /// The traces, in the order of the lines.
    pub traces: Vec<Trace>,
    pub masks: Vec<Mask>,
    /// The mean distance between neighbours at right angles to the layers, and the needles' share of it.
    pub period: Option<Estimate>,
    pub theta: Option<Estimate>,
    pub obstacle: Option<Obstacle>,
    pub warnings: Vec<String>,
}

/// Why the layers along two lines, by their numbers, have no spacing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Obstacle {
    #[error("lines {} and {} are not parallel", .0[0], .0[1])]
    NotParallel([usize; 2]),
    #[error("lines {} and {} lie on layers of opposite contrast", .0[0], .0[1])]
    Unlike([usize; 2]),
    #[error("lines {} and {} lie on the same needle", .0[0], .0[1])]
    SameNeedle([usize; 2]),
    #[error("another layer lies between lines {} and {}", .0[0], .0[1])]
    Skipped([usize; 2]),
}

/// A traced needle, by where its thick part lies across the layers.
struct Ranked<'a> {
    trace: &'a Trace,
    number: usize,
    across: f64,
    width: Estimate,
}

impl Survey {
    /// Traces each line, except those that `known` has traced already in the same picture.
    pub fn new(pixels: &dyn Pixels, lines: &[Line], masks: &[Mask], known: Option<&Self>) -> Self {
        let known: &[Trace] = match known {
            Some(known) if known.masks == masks => &known.traces,
            _ => &[],
        };
        let trace = |&line: &Line| {
            let found = known.iter().find(|trace| trace.line == line).cloned();
            found.unwrap_or_else(|| Trace::new(pixels, masks, line))
        };
        Self::of(pixels, lines.iter().map(trace).collect(), masks)
    }

    pub fn of(pixels: &dyn Pixels, traces: Vec<Trace>, masks: &[Mask]) -> Self {
        let mut survey = Self { traces, masks: masks.to_vec(), ..Self::default() };
        for (number, trace) in (1..).zip(&survey.traces) {
            if let Some(flaw) = trace.flaw() {
                survey.warnings.push(format!("Line {number} {flaw}."));
            }
        }
        match survey.spacing(pixels) {
            Ok(Some((period, theta))) => {
                survey.period = Some(period);
                survey.theta = Some(theta);
            }
            Ok(None) => {}
            Err(obstacle) => {
                survey.warnings.push(format!("There is no spacing, because {obstacle}."));
                survey.obstacle = Some(obstacle);
            }
        }
        survey
    }

    /// The period and θ, if at least two layers were found.
    fn spacing(&self, pixels: &dyn Pixels) -> Result<Option<(Estimate, Estimate)>, Obstacle> {
        let ranked = self.ranked();
        let [first, .., last] = &ranked[..] else { return Ok(None) };
        for [a, b] in ranked.array_windows() {
            let numbers = [a.number.min(b.number), a.number.max(b.number)];
            let gap = b.across - a.across;
            if a.trace.line.direction().dot(&b.trace.line.direction()).abs() < MIN_PARALLEL {
                return Err(Obstacle::NotParallel(numbers));
            } else if !a.trace.resembles(b.trace) {
                return Err(Obstacle::Unlike(numbers));
            } else if gap < a.width.value.midpoint(b.width.value) {
                return Err(Obstacle::SameNeedle(numbers));
            }
            let side =
                a.trace.line.direction().perp(&(b.trace.line.end() - a.trace.line.end())).signum();
            let next = self.next_layer(pixels, a, side as isize);
            if next.is_some_and(|offset| offset.abs() < 0.75 * gap) {
                return Err(Obstacle::Skipped(numbers));
            }
        }
        // A centre is known about as well as a width, and only the two outermost count in the mean.
        let placing =
            first.width.error.hypot(last.width.error) / ((ranked.len() - 1) as f64).sqrt();
        let gap =
            |[a, b]: &[Ranked<'_>; 2]| Estimate { value: b.across - a.across, error: placing };
        let period = Estimate::mean_of(ranked.array_windows().map(gap), 0.0);
        let width = Estimate::mean_of(ranked.iter().map(|needle| needle.width), 0.0);
        let value = width.value / period.value;
        let error = value * (width.error / width.value).hypot(period.error / period.value);
        Ok(Some((period, Estimate { value, error })))
    }

    /// The layers that were found, from one side to the other.
    fn ranked(&self) -> Vec<Ranked<'_>> {
        let layers = || self.traces.iter().filter(|trace| trace.width().is_some());
        let Some(first) = layers().next() else { return Vec::new() };
        // Each chord is turned to point the way of the first line.
        let chord = |trace: &Trace| {
            let middle = trace.thick_middle();
            let chord = middle[middle.len() - 1] - middle[0];
            chord * chord.dot(&first.line.direction()).signum()
        };
        let along = layers().map(chord).sum::<Vec2>().normalize();
        let mut ranked = Vec::new();
        for (number, trace) in (1..).zip(&self.traces) {
            if let Some(width) = trace.width()
                && let Some(across) =
                    median(trace.thick_middle().iter().map(|point| along.perp(point)))
            {
                ranked.push(Ranked { trace, number, across, width });
            }
        }
        ranked.sort_by(|a, b| a.across.total_cmp(&b.across));
        ranked
    }

    /// Lines along the next needle beyond either end of the row, where there is one.
    pub fn neighbours(&self, pixels: &dyn Pixels) -> Vec<Line> {
        let ranked = self.ranked();
        let outermost = match &ranked[..] {
            [first, .., last] => vec![first, last],
            fewer => fewer.iter().collect(),
        };
        let apart = |own: &Line, line: &Line| own.direction().perp(&(line.end() - own.end())).abs();
        let is_new = |line: &Line| {
            ranked.iter().all(|known| apart(&known.trace.line, line) > known.width.value)
        };
        let mut lines = Vec::new();
        for needle in outermost {
            for side in [-1, 1] {
                if let Some(line) = self.beside(pixels, needle, side)
                    && is_new(&line)
                {
                    lines.push(line);
                }
            }
        }
        lines
    }

    /// How far from a needle's middle the next layer lies, on one side of it.
    fn next_layer(&self, pixels: &dyn Pixels, needle: &Ranked<'_>, side: isize) -> Option<f64> {
        // The user's line may run beside the needle, but its traced middle does not.
        let length = needle.trace.line.length();
        let middle = needle.trace.thick_middle();
        let line = Line([middle[middle.len() / 3], middle[middle.len() - 1]]);
        let reach = (0.3 * length).max(8.0 * needle.width.value).min(length);
        let pitch = Strip::usual_pitch(line).min((needle.width.value / 4.0).max(1.0));
        let strip = Strip::new(pixels, &self.masks, line, reach.min(1500.0 * pitch), pitch);
        let profile = strip.median_cut(0.0, 1.0);
        let own = median(profile[strip.middle - 2..=strip.middle + 2].iter().flatten().copied())?;
        let level = median(profile.iter().flatten().copied())?.midpoint(own);
        let height =
            |step: &usize| profile[strip.middle.saturating_add_signed(side * *step as isize)];
        let is_layer = |step: &usize| height(step).is_some_and(|height| height > level);
        let is_gap = |step: &usize| height(step).is_some_and(|height| height <= level);
        // Out of this needle, across the gap, and through the next.
        let steps = (0..strip.middle)
            .skip_while(|step| is_layer(step) || (*step as f64) < needle.width.value / strip.pitch);
        let next: Vec<_> = steps.skip_while(is_gap).take_while(is_layer).collect();
        // A scratch is too thin to count.
        let (near, far) = (strip.pitch * *next.first()? as f64, strip.pitch * *next.last()? as f64);
        (far - near + strip.pitch > 0.25 * needle.width.value)
            .then(|| side as f64 * near.midpoint(far))
    }

    /// A line along the next needle on one side, rounded to a tenth of a pixel.
    fn beside(&self, pixels: &dyn Pixels, needle: &Ranked<'_>, side: isize) -> Option<Line> {
        let line = Line(needle.trace.ends());
        let offset = self.next_layer(pixels, needle, side)?;
        // Its tip may lie before this needle's, so the line grows backward until it holds the tip.
        let mut best = None;
        for start in [0.0, -0.35, -0.8] {
            let ends = [start, 1.0].map(|share| line.point(share * line.length(), offset));
            let found = Trace::new(pixels, &self.masks, Line(ends));
            if found.finding != Finding::Traced || !found.resembles(needle.trace) {
                break;
            }
            let holds_tip = !found.starts_late();
            best = Some(found);
            if holds_tip {
                break;
            }
        }
        best.map(|found| Line(found.ends().map(|end| end.map(|part| (10.0 * part).round() / 10.0))))
    }
}
