//! Whether a picture supports a fit, and if not, why.

use base::notation::Limits;
use base::picture::Picture;
use physics::model::{Vec2, limits};
use serde::{Deserialize, Serialize};

use super::row::{MIN_EXPLAINED, Member, Row, mean};
use crate::marks::{Flaw, MarkedRow};
use crate::trace::{Finding, Obstacle};
use crate::{Estimate, Line, Marks, Survey, Trace};

/// The least thickness of a layer, in pixels. Below it, a thin bright layer looks like a thicker
/// faint one.
const MIN_THICKNESS: f64 = 2.5;

/// The most by which the thin half of a taper may miss, as a share of the full thickness.
const MAX_TAPER_MISS: f64 = 0.2;

/// A line that runs beside a needle with this share of its contrast is another needle.
const MAX_STRAY_CONTRAST: f64 = 0.4;

/// The largest uncertainty of δ, as a share of it, that still says something.
pub(super) const MAX_UNCERTAINTY: f64 = 0.2;

/// The tangent of the most by which the line of fitted tips may lean from the layers' normal. The
/// theory allows δ(1 − θ), which is under 0.3.
const MAX_FITTED_LEAN: f64 = 0.4;

/// The same limit for the tips as they were clicked. Clicks are rough, so they get far more room.
const MAX_CLICKED_LEAN: f64 = 1.0;

/// A needle counts as thin where it has less than this share of its full thickness.
const THIN_SHARE: f64 = 0.6;

/// The least contrast of a needle, in levels of grey.
const MIN_CONTRAST: f64 = 0.5;

/// The most by which a tip may lie off the line through all of them, in spacings.
const MAX_STAGGER: f64 = 0.75;

/// Whether a fit holds, and if not, why. A `usize` is the number of a tip, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Verdict {
    #[error("the fit holds")]
    Holds,
    #[error(transparent)]
    BadMarks(Flaw),
    /// The tip that lies furthest from the line through all.
    #[error("the theory needs tips that lie on one boundary, but tip {0} is out of line")]
    Staggered(usize),
    /// The lean of the line of tips, in degrees.
    #[error(
        "the theory needs tips on a boundary at about right angles to the layers, but these lean by {0:.0}°"
    )]
    NotSquare(f64),
    #[error("no needle was found at tip {0}")]
    NoNeedles(usize),
    #[error("the layer at tip {0} does not narrow toward that mark")]
    NoTaper(usize),
    #[error(
        "the needle at tip {0} tapers, but no computed needle matches its shape and its brightness"
    )]
    OtherShape(usize),
    #[error("the point along the first needle lies between the needles that fit, and not on one")]
    OffLayer,
    #[error("another layer lies beside tip {} or {}, but the marked needles must be neighbours", .0[0], .0[1])]
    NotNeighbours([usize; 2]),
    #[error("the needles, or the gaps between them, are too few pixels thick")]
    TooThin,
    #[error("the taper from tip {0} leaves the picture before it ends")]
    LeavesPicture(usize),
    #[error("{0} runs into the end of its range at tip {1}")]
    AtLimit(char, usize),
    #[error("it does not settle on one shape")]
    Stalled,
    #[error("the needles leave δ uncertain by more than a fifth")]
    Uncertain,
}

impl Verdict {
    /// What rules out the theory's case before any fit.
    pub(super) fn of_marks(marked: &MarkedRow) -> Option<Self> {
        Self::of_tips(&marked.tips, marked, MAX_CLICKED_LEAN)
    }

    /// Whether these tips, in the order of the row, fail to lie on one boundary at right angles to the layers.
    fn of_tips(tips: &[Vec2], marked: &MarkedRow, most_lean: f64) -> Option<Self> {
        let along = marked.chord.normalize();
        let centre = tips.iter().sum::<Vec2>() / tips.len() as f64;
        let places =
            || tips.iter().map(|tip| (along.perp(&(tip - centre)), along.dot(&(tip - centre))));
        let lean = places().map(|(across, along)| across * along).sum::<f64>()
            / places().map(|(across, _)| across * across).sum::<f64>();
        let misses =
            places().map(|(across, along)| (along - lean * across).abs()).zip(&marked.order);
        let (miss, index) = misses.max_by(|(a, _), (b, _)| a.total_cmp(b))?;
        if miss > MAX_STAGGER * marked.spacing {
            Some(Self::Staggered(index + 1))
        } else {
            (lean.abs() > most_lean).then(|| Self::NotSquare(lean.abs().atan().to_degrees()))
        }
    }

    /// This verdict, or a truer one from the traced layers. A failed fit knows only that its needle
    /// does not match.
    pub(super) fn in_the_light_of(self, survey: &Survey, marked: &MarkedRow) -> Self {
        let first_with = |finding| {
            survey.traces.iter().position(|trace| trace.finding == finding).map(|index| index + 1)
        };
        let finding_at = |number: usize| survey.traces[number - 1].finding;
        let untapered = first_with(Finding::NoTaper);
        let is_any_traced = first_with(Finding::Traced).is_some();
        match self {
            // Noise can hide one needle's taper from the tracing, but not that of all.
            Self::Holds if !is_any_traced => return untapered.map_or(self, Self::NoTaper),
            Self::LeavesPicture(number) if finding_at(number) == Finding::NoTaper => {
                return Self::NoTaper(number);
            }
            Self::TooThin if !has_thick_layers(survey) => return self,
            Self::Holds
            | Self::BadMarks(_)
            | Self::Staggered(_)
            | Self::NotSquare(_)
            | Self::LeavesPicture(_)
            | Self::Uncertain => return self,
            _ => {}
        }
        if let Some(Obstacle::Skipped(numbers)) = survey.obstacle {
            return Self::NotNeighbours(numbers);
        }
        if let Some(number) = untapered {
            return Self::NoTaper(number);
        }
        if is_any_traced && let Some(leaning) = Self::of_tips(&marked.tips, marked, MAX_FITTED_LEAN)
        {
            return leaning;
        }
        let are_neighbours = survey.obstacle.is_none() && survey.period.is_some();
        match self {
            Self::NoNeedles(number) | Self::NoTaper(number)
                if finding_at(number) == Finding::Traced =>
            {
                Self::OtherShape(number)
            }
            Self::NotNeighbours([number, _]) if are_neighbours => Self::OtherShape(number),
            Self::TooThin => Self::OtherShape(1),
            _ => self,
        }
    }

    pub(super) fn of(picture: &Picture, marked: &MarkedRow, row: &Row) -> Self {
        let first = |test: &dyn Fn(&Member) -> bool| row.marked().position(test);
        let number = |place: usize| marked.order[place] + 1;
        // The tip of a reverse needle cannot be seen, so its fitted place says little.
        let with_edge = row.marked().filter(|member| member.needle().template.has_edge());
        let tips: Vec<_> = with_edge.map(|member| member.needle().tip).collect();
        let sign = mean(row.marked().map(|member| member.fitted.model.contrast().signum()));
        let thinnest = |member: &Member| {
            let needle = member.needle();
            needle.period * needle.share().min(1.0 - needle.share())
        };
        let is_at_limit =
            |value, range: Limits| !(1.002 * range.min..0.998 * range.max).contains(&value);
        let has_other_sign = |member: &Member| member.fitted.model.contrast() * sign <= 0.0;
        let is_too_thin =
            mean(row.marked().map(thinnest)) < MIN_THICKNESS * (1 << picture.halvings) as f64;
        let leaves_picture =
            |member: &Member| !member.is_in_sight(picture, member.needle().taper());
        let has_extreme_delta =
            |member: &Member| is_at_limit(member.needle().twinning.delta, limits::DELTA);
        let has_extreme_theta =
            |member: &Member| is_at_limit(member.needle().twinning.theta, limits::THETA);
        if let Some(place) = first(&is_missing).or(first(&has_other_sign)) {
            Self::NoNeedles(number(place))
        } else if let Some(place) = first(&has_stray_line) {
            Self::NotNeighbours([number(place), number(if place == 0 { 1 } else { place - 1 })])
        } else if !row.lies_on(marked) {
            Self::OffLayer
        } else if let Some(place) = first(&|member| !tapers_at_its_mark(member)) {
            Self::NoTaper(number(place))
        } else if is_too_thin {
            Self::TooThin
        } else if let Some(place) = first(&leaves_picture) {
            Self::LeavesPicture(number(place))
        } else if let Some(verdict) = Self::of_tips(&tips, marked, MAX_FITTED_LEAN) {
            verdict
        } else if let Some(place) = first(&has_extreme_delta) {
            Self::AtLimit('δ', number(place))
        } else if let Some(place) = first(&has_extreme_theta) {
            Self::AtLimit('θ', number(place))
        } else if !row.is_settled() {
            Self::Stalled
        } else {
            Self::Holds
        }
    }

    /// The verdict as the JSON and the CSV spell it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Holds => "converged",
            Self::BadMarks(_) => "bad-marks",
            Self::Staggered(_) => "staggered",
            Self::NotSquare(_) => "not-square",
            Self::NoNeedles(_) => "no-needles",
            Self::NoTaper(_) => "no-taper",
            Self::OtherShape(_) => "other-shape",
            Self::OffLayer => "off-layer",
            Self::NotNeighbours(_) => "not-neighbours",
            Self::TooThin => "too-thin",
            Self::LeavesPicture(_) => "leaves-picture",
            Self::AtLimit(..) => "at-limit",
            Self::Stalled => "stalled",
            Self::Uncertain => "uncertain",
        }
    }

    /// Why there is no fit.
    pub fn sentence(self) -> Option<String> {
        (self != Self::Holds).then(|| format!("No fit: {self}."))
    }
}

/// Whether every layer was traced, and both it and the gap beside it are easily thick enough to fit.
fn has_thick_layers(survey: &Survey) -> bool {
    let Some(period) = survey.period else { return false };
    let is_thick =
        |width: Estimate| width.value.min(period.value - width.value) > 2.0 * MIN_THICKNESS;
    survey.traces.iter().all(|trace| trace.width().is_some_and(is_thick))
}

/// Whether the band shows no needle. The contrast is tested too, because in a picture of one grey a
/// needle can explain rounding errors.
fn is_missing(member: &Member) -> bool {
    member.fitted.explained() < MIN_EXPLAINED || member.fitted.model.contrast().abs() < MIN_CONTRAST
}

fn tapers_at_its_mark(member: &Member) -> bool {
    let needle = member.needle();
    let model = &member.fitted.model;
    let geometry = needle.geometry();
    let full = needle.period * needle.share();
    let place = geometry.straightened(member.mark.unwrap_or(needle.tip));
    let slack = needle.taper()[0] + 1.5 * needle.period;
    let is_marked = place.x > -slack
        && geometry.thickness(place.x) < THIN_SHARE * full
        && place.y.abs() < 0.5 * needle.period;
    let thin = model
        .measure_thickness(&member.band)
        .into_iter()
        .filter(|at| geometry.thickness(at.x) < THIN_SHARE * full);
    is_marked && mean(thin.map(|at| at.y - geometry.thickness(at.x))).abs() < MAX_TAPER_MISS * full
}

/// Whether some row of bins has a large mean residual. A line beside the needle causes that,
/// whereas noise and dirt average out.
fn has_stray_line(member: &Member) -> bool {
    let model = &member.fitted.model;
    let bins = &member.band.bins;
    let mut rows = vec![(0.0, 0.0); bins.iter().map(|bin| bin.row + 1).max().unwrap_or(0)];
    for (bin, residual) in bins.iter().zip(model.residuals(&member.band)) {
        let (sum, pixels) = &mut rows[bin.row];
        *sum += bin.pixels * residual;
        *pixels += bin.pixels;
    }
    let fullest = rows.iter().map(|&(_, pixels)| pixels).fold(0.0, f64::max);
    let most = MAX_STRAY_CONTRAST * model.contrast().abs();
    rows.iter().any(|&(sum, pixels)| pixels > 0.3 * fullest && (sum / pixels).abs() > most)
}

/// Only the first needle has a mark at its far end. The ends of the others are looked for this many
/// spacings to the side of where parallel needles would have them.
const DETOURS: [f64; 5] = [0.0, -0.06, 0.06, -0.14, 0.14];

/// The marked layers as they look with no model, which tells the true cause of a failed fit. There
/// is one trace for each tip, in the order of the marks.
pub(super) fn trace_marked_layers(picture: &Picture, marks: &Marks, row: &MarkedRow) -> Survey {
    let first = Trace::new(picture, &[], Line([marks.tips[0], marks.tips[0] + row.chord]));
    let other = |&tip| {
        let across = first.line.direction().perp(&(tip - marks.tips[0]));
        let tried = |detour: f64| {
            let end = first.line.point(first.line.length(), across + detour * row.spacing);
            Trace::new(picture, &[], Line([tip, end]))
        };
        let found = DETOURS.into_iter().map(tried).find(|trace| trace.resembles(&first));
        found.unwrap_or_else(|| tried(0.0))
    };
    let mut traces = vec![first.clone()];
    traces.extend(marks.tips[1..].iter().map(other));
    Survey::of(picture, traces, &[])
}
