//! Several traced needles together: their spacing, their share, and their likely neighbours.

use physics::model::Vec2;
use serde::{Deserialize, Serialize};

use super::needle::Finding;
use super::strip::{Pixels, Strip, median};
use crate::{Estimate, Line, Mask, Trace};

pub const MOST_LINES: usize = 40;

/// The cosine of 18°.
const LEAST_PARALLEL: f64 = 0.95;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Survey {
    /// In the order of the lines.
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
    /// Lines that `known` has traced already, in the same picture, are not traced again.
    pub fn new(pixels: &dyn Pixels, lines: &[Line], masks: &[Mask], known: Option<&Self>) -> Self {
        let known =
            known.filter(|known| known.masks == masks).map_or(&[][..], |known| &known.traces);
        let trace = |&line: &Line| {
            let found = known.iter().find(|trace| trace.line == line).cloned();
            found.unwrap_or_else(|| Trace::new(pixels, masks, line))
        };
        Self::of(pixels, lines.iter().map(trace).collect(), masks)
    }

    pub fn of(pixels: &dyn Pixels, traces: Vec<Trace>, masks: &[Mask]) -> Self {
        let mut survey = Self { traces, masks: masks.to_vec(), ..Self::default() };
        let warning =
            |(number, trace): (usize, &Trace)| Some(format!("Line {number} {}.", trace.flaw()?));
        survey.warnings = (1..).zip(&survey.traces).filter_map(warning).collect();
        match survey.spacing(pixels) {
            Ok(found) => (survey.period, survey.theta) = found.unzip(),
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
            let (numbers, gap) =
                ([a.number.min(b.number), a.number.max(b.number)], b.across - a.across);
            if a.trace.line.direction().dot(&b.trace.line.direction()).abs() < LEAST_PARALLEL {
                return Err(Obstacle::NotParallel(numbers));
            } else if !a.trace.resembles(b.trace) {
                return Err(Obstacle::Unlike(numbers));
            } else if gap < a.width.value.midpoint(b.width.value) {
                return Err(Obstacle::SameNeedle(numbers));
            }
            let side =
                a.trace.line.direction().perp(&(b.trace.line.0[1] - a.trace.line.0[1])).signum();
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
        let found = Vec::from_iter((1..).zip(&self.traces).filter_map(|(number, trace)| {
            Some((trace, number, trace.width()?, trace.thick_middle()))
        }));
        let Some((first, ..)) = found.first() else { return Vec::new() };
        let chord = |middle: &[Vec2]| middle[middle.len() - 1] - middle[0];
        let chords = found.iter().map(|(.., middle)| {
            chord(middle) * chord(middle).dot(&first.line.direction()).signum()
        });
        let along = chords.sum::<Vec2>().normalize();
        let rank = |(trace, number, width, middle): (_, _, _, Vec<Vec2>)| {
            let across = median(middle.iter().map(|point| along.perp(point)))?;
            Some(Ranked { trace, number, width, across })
        };
        let mut ranked: Vec<_> = found.into_iter().filter_map(rank).collect();
        ranked.sort_by(|a, b| a.across.total_cmp(&b.across));
        ranked
    }

    /// Lines along the next needle beyond either end of the row, where there is one.
    pub fn neighbours(&self, pixels: &dyn Pixels) -> Vec<Line> {
        let ranked = self.ranked();
        let outermost =
            ranked.first().into_iter().chain(ranked.last().filter(|_| ranked.len() > 1));
        let sides =
            outermost.flat_map(|needle| [-1, 1].map(|side| self.beside(pixels, needle, side)));
        let apart = |own: &Line, line: &Line| own.direction().perp(&(line.0[1] - own.0[1])).abs();
        let is_new = |line: &Line| {
            ranked.iter().all(|known| apart(&known.trace.line, line) > known.width.value)
        };
        sides.flatten().filter(is_new).collect()
    }

    /// How far from a needle's middle the next layer lies, on one side of it.
    fn next_layer(&self, pixels: &dyn Pixels, needle: &Ranked<'_>, side: isize) -> Option<f64> {
        // The user's line may run beside the needle, but its traced middle does not.
        let (length, middle) = (needle.trace.line.length(), needle.trace.thick_middle());
        let line = Line([middle[middle.len() / 3], middle[middle.len() - 1]]);
        let reach = (0.3 * length).max(8.0 * needle.width.value).min(length);
        let pitch = Strip::usual_pitch(line).min((needle.width.value / 4.0).max(1.0));
        let strip = Strip::new(pixels, &self.masks, line, reach.min(1500.0 * pitch), pitch);
        let profile = strip.typical(0.0, 1.0);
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

    fn beside(&self, pixels: &dyn Pixels, needle: &Ranked<'_>, side: isize) -> Option<Line> {
        let (line, offset) = (Line(needle.trace.ends()), self.next_layer(pixels, needle, side)?);
        // Its tip may lie before this needle's, so the line grows backward until it holds the tip.
        let tried = |share: f64| {
            let ends = [share, 1.0].map(|share| line.point(share * line.length(), offset));
            Trace::new(pixels, &self.masks, Line(ends))
        };
        let tries = [0.0, -0.35, -0.8]
            .into_iter()
            .map(tried)
            .take_while(|found| found.finding == Finding::Traced && found.resembles(needle.trace));
        let mut best = None;
        for found in tries {
            if !best.insert(found).starts_late() {
                break;
            }
        }
        best.map(|found| Line(found.ends().map(|end| end.map(|part| (10.0 * part).round() / 10.0))))
    }
}
