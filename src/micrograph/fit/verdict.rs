//! Whether a picture supports a fit, and if not, why.

use serde::{Deserialize, Serialize};

use super::row::{LEAST_EXPLAINED, Member, Row, mean};
use crate::micrograph::marks::Flaw;
use crate::micrograph::picture::Picture;
use crate::model::limits;
use crate::notation::Limits;

/// Below this many pixels, a thin bright layer looks like a thicker faint one.
const LEAST_THICKNESS: f64 = 2.5;

/// The most by which the thin half of a taper may miss, as a share of the full thickness.
const MOST_TAPER_MISS: f64 = 0.2;

/// A line that runs beside a needle with this share of its contrast is another needle.
const MOST_STRAY_CONTRAST: f64 = 0.4;

/// The largest uncertainty of δ, as a share of it, that still says something.
pub(super) const MOST_UNCERTAINTY: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Verdict {
    Holds,
    BadMarks(Flaw),
    NoNeedles,
    NoTaper,
    NotNeighbours,
    TooThin,
    LeavesPicture,
    AtLimit(char),
    Stalled,
    Uncertain,
}

impl Verdict {
    pub(super) fn of(picture: &Picture, row: &Row) -> Self {
        let any = |test: &dyn Fn(&Member) -> bool| row.marked().any(test);
        let sign = mean(row.marked().map(|member| member.fitted.model.contrast().signum()));
        let thinnest = |member: &Member| {
            let needle = member.needle();
            needle.period * needle.share().min(1.0 - needle.share())
        };
        let is_at = |value, range: Limits| !(1.002 * range.min..0.998 * range.max).contains(&value);
        if any(&is_missing) || sign.abs() < 1.0 {
            Self::NoNeedles
        } else if any(&has_stray_line) {
            Self::NotNeighbours
        } else if any(&|member| !tapers_at_its_mark(member)) {
            Self::NoTaper
        } else if mean(row.marked().map(thinnest))
            < LEAST_THICKNESS * (1 << picture.halvings) as f64
        {
            Self::TooThin
        } else if any(&|member| !shows_taper(picture, member)) {
            Self::LeavesPicture
        } else if any(&|member| is_at(member.needle().twinning.delta, limits::DELTA)) {
            Self::AtLimit('δ')
        } else if any(&|member| is_at(member.needle().twinning.theta, limits::THETA)) {
            Self::AtLimit('θ')
        } else if !row.is_settled() {
            Self::Stalled
        } else {
            Self::Holds
        }
    }

    /// As the JSON and the CSV spell it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Holds => "converged",
            Self::BadMarks(_) => "bad-marks",
            Self::NoNeedles => "no-needles",
            Self::NoTaper => "no-taper",
            Self::NotNeighbours => "not-neighbours",
            Self::TooThin => "too-thin",
            Self::LeavesPicture => "leaves-picture",
            Self::AtLimit(_) => "at-limit",
            Self::Stalled => "stalled",
            Self::Uncertain => "uncertain",
        }
    }

    /// Why there is no fit.
    pub fn sentence(self) -> Option<String> {
        let reason = match self {
            Self::Holds => return None,
            Self::BadMarks(flaw) => &flaw.to_string(),
            Self::NoNeedles => "not every mark has a needle at it",
            Self::NoTaper => "the layers at the marks do not taper as these needles do",
            Self::NotNeighbours => {
                "other layers lie between the marked ones, which must be neighbours"
            }
            Self::TooThin => "the needles, or the gaps between them, are too few pixels thick",
            Self::LeavesPicture => "the taper leaves the picture before it ends",
            Self::AtLimit(name) => &format!("{name} runs into the end of its range"),
            Self::Stalled => "it does not settle on one shape",
            Self::Uncertain => "the needles leave δ uncertain by more than a fifth",
        };
        Some(format!("No fit: {reason}."))
    }
}

/// In a picture of one grey, only rounding is left to explain.
fn is_missing(member: &Member) -> bool {
    member.fitted.explained() < LEAST_EXPLAINED || member.fitted.model.contrast().abs() < 0.5
}

fn tapers_at_its_mark(member: &Member) -> bool {
    let (needle, model) = (member.needle(), &member.fitted.model);
    let (geometry, full) = (needle.geometry(), needle.period * needle.share());
    let place = geometry.straightened(member.mark.unwrap_or(needle.tip));
    let slack = needle.taper()[0] + 1.5 * needle.period;
    let is_marked = place.x > -slack
        && geometry.thickness(place.x) < 0.6 * full
        && place.y.abs() < 0.5 * needle.period;
    let thin = model
        .measure_thickness(&member.band)
        .into_iter()
        .filter(|at| geometry.thickness(at.x) < 0.6 * full);
    is_marked && mean(thin.map(|at| at.y - geometry.thickness(at.x))).abs() < MOST_TAPER_MISS * full
}

/// Whether some row of the band is off all along, which noise and dirt are not.
fn has_stray_line(member: &Member) -> bool {
    let (model, patches) = (&member.fitted.model, &member.band.patches);
    let mut rows = vec![(0.0, 0.0); patches.iter().map(|patch| patch.row + 1).max().unwrap_or(0)];
    for (patch, residual) in patches.iter().zip(model.residuals(&member.band)) {
        let (sum, pixels) = &mut rows[patch.row];
        (*sum, *pixels) = (*sum + patch.pixels * residual, *pixels + patch.pixels);
    }
    let fullest = rows.iter().map(|row| row.1).fold(0.0, f64::max);
    let most = MOST_STRAY_CONTRAST * model.contrast().abs();
    rows.iter().any(|&(sum, pixels)| pixels > 0.3 * fullest && (sum / pixels).abs() > most)
}

fn shows_taper(picture: &Picture, member: &Member) -> bool {
    let geometry = member.needle().geometry();
    member
        .needle()
        .taper()
        .iter()
        .all(|&u| picture.shows_specimen_at(geometry.point(u, geometry.middle(u))))
}
