//! Fitting the solver's needles to a picture's grey values.
//!
//! The fit needs a first guess, which `search` finds from the marks on a coarse grid of δ and θ.
//! Each needle is then fitted by `least_squares` to its own `band` of pixels. The distances between
//! the needles of the `row` give each its period. After that, the solver computes each needle's
//! shape and the shape is fitted again, until nothing moves. The `verdict` says whether the picture
//! supports the result, with the help of evidence that needs no model.
//!
//! The thresholds in this folder are empirical. They were chosen on simulated pictures, such as
//! those of `tests/fit.rs`.
//!
//! The first guess is the best match on a coarse grid of δ and θ, with the needles bending either way.
//! Levenberg and Marquardt's method then fits each needle's tip, angle, δ and θ to the pixels around it,
//! along with the blur, the contrast and the shading. The solver computes the faces for the new δ and θ,
//! and the two steps repeat until nothing moves. The kinds are compared by their residual on the same pixels.

mod band;
mod least_squares;
mod result;
mod row;
mod search;
mod verdict;

use base::picture::Picture;
use base::watch::{Cancelled, Watch};
use least_squares::Period;
use physics::alloy::Material;
use physics::model::Needle;
pub use result::{Fit, Measured, Summary};
use row::{Row, ShowNeedles};
use serde::{Deserialize, Serialize};
pub use verdict::Verdict;

use super::marks::{Flaw, MarkedRow};
use crate::template::Shapes;
use crate::{Marks, PlacedNeedle};

pub const FITTED_KINDS: [Needle; 3] = [Needle::Paper, Needle::Free, Needle::Reverse];

/// The fewest pixels in a period with which a start can be found.
const MIN_SPACING: f64 = 5.0;

/// A kind whose rough fit leaves this many times the residual of another is not refined.
const MAX_RESIDUAL_RATIO: f64 = 1.3;

const MAX_ROUNDS: usize = 10;

/// What to fit. The result depends on this and on the picture alone, and not on the sliders.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FitRequest {
    pub marks: Marks,
    /// The kinds to try, at least one. The one that fits best is the result.
    pub kinds: Vec<Needle>,
    pub material: Material,
}

/// Fits needles to the marks. `show` gets the needles as they stand after each step.
pub fn fit(
    picture: &Picture,
    request: &FitRequest,
    watch: &dyn Watch,
    show: &dyn Fn(Vec<PlacedNeedle>),
) -> Result<Fit, Cancelled> {
    let refuse = |verdict| Ok(Fit::refused(request.kinds[0], verdict));
    let marked = match request.marks.row() {
        Ok(marked) => marked,
        Err(flaw) => return refuse(Verdict::BadMarks(flaw)),
    };
    if !request.marks.all().iter().all(|&(point, _)| picture.shows_specimen_at(point)) {
        return refuse(Verdict::BadMarks(Flaw::Outside));
    }
    if marked.spacing < MIN_SPACING {
        return refuse(Verdict::TooThin);
    }
    let show_progress = |kind: Needle, needles| {
        show(needles);
        let done = request.kinds.iter().position(|&other| other == kind).unwrap_or(0);
        let share = (done as f32 + 0.5) / request.kinds.len() as f32;
        watch.progress(share, format_args!("trying {}", kind.phrase()));
    };
    let survey = verdict::trace_marked_layers(picture, &request.marks, &marked);
    let fit = match Verdict::of_marks(&marked) {
        Some(verdict) => Fit::refused(request.kinds[0], verdict),
        None => best_fit(picture, request, &marked, watch, &show_progress)?,
    };
    Ok(match fit.verdict.in_the_light_of(&survey, &marked) {
        Verdict::Holds => Fit { survey, ..fit },
        verdict => Fit { survey, ..Fit::refused(fit.kind, verdict) },
    })
}

/// The fit of one kind of needle.
struct Attempt<'a> {
    shapes: Shapes<'a>,
    row: Row,
}

fn best_fit(
    picture: &Picture,
    request: &FitRequest,
    marked: &MarkedRow,
    watch: &dyn Watch,
    show: ShowNeedles<'_>,
) -> Result<Fit, Cancelled> {
    let mut attempts = Vec::new();
    for &kind in &request.kinds {
        let mut shapes = Shapes::new(kind, request.material, watch);
        if let Some(row) = rough_fit(picture, marked, &mut shapes, show)? {
            attempts.push(Attempt { shapes, row });
        }
    }
    prefer_marked_layers(&mut attempts, |attempt| attempt.row.lies_on(marked));
    let rough_ratios = residual_ratios(attempts.iter().map(|attempt| &attempt.row).collect());
    for (attempt, ratio) in attempts.iter_mut().zip(rough_ratios) {
        if ratio < MAX_RESIDUAL_RATIO {
            settle(picture, &mut attempt.row, &mut attempt.shapes, show)?;
        }
    }
    let ratios = residual_ratios(attempts.iter().map(|attempt| &attempt.row).collect());
    let mut ranked: Vec<_> = attempts.iter().zip(ratios).collect();
    ranked.sort_by(|(_, a), (_, b)| a.total_cmp(b));
    let [(best, _), others @ ..] = &ranked[..] else {
        return Ok(Fit::refused(request.kinds[0], Verdict::Stalled));
    };
    let rivals = others.iter().map(|(attempt, ratio)| (attempt.shapes.kind, *ratio)).collect();
    Ok(Fit { rivals, ..Fit::of(picture, marked, best.shapes.kind, &best.row) })
}

/// Drops the attempts that lie off the marked layers, unless all do. The gaps between the needles
/// may fit as well as the needles do, but they are not what was meant.
fn prefer_marked_layers<T>(attempts: &mut Vec<T>, is_on_them: impl Fn(&T) -> bool) {
    if attempts.iter().any(&is_on_them) {
        attempts.retain(is_on_them);
    }
}

/// The residual of each row as a multiple of the least. They are compared on the very same pixels:
/// those of the row that fits its own pixels best.
fn residual_ratios(rows: Vec<&Row>) -> Vec<f64> {
    let reference = rows.iter().max_by(|a, b| a.explained().total_cmp(&b.explained()));
    let reference = match reference {
        Some(reference) if rows.len() > 1 => reference,
        _ => return vec![1.0; rows.len()],
    };
    let misfits: Vec<_> =
        rows.iter().map(|row| reference.misfit_of(row).max(f64::MIN_POSITIVE)).collect();
    let least = misfits.iter().copied().fold(f64::INFINITY, f64::min);
    misfits.iter().map(|misfit| (misfit / least).sqrt()).collect()
}

/// The best of the starts, after one round. `None` if the solver finds no needle of this kind at all.
fn rough_fit(
    picture: &Picture,
    marked: &MarkedRow,
    shapes: &mut Shapes<'_>,
    show: ShowNeedles<'_>,
) -> Result<Option<Row>, Cancelled> {
    let mut rows = Vec::new();
    for start in search::starts(picture, marked, shapes)? {
        let row = rows.push_mut(Row::new(picture, start, marked));
        row.refine(picture, Period::Free, shapes, show)?;
    }
    prefer_marked_layers(&mut rows, |row| row.lies_on(marked));
    let best = residual_ratios(rows.iter().collect()).iter().position(|&ratio| ratio == 1.0);
    Ok(best.map(|index| rows.swap_remove(index)))
}

fn settle(
    picture: &Picture,
    row: &mut Row,
    shapes: &mut Shapes<'_>,
    show: ShowNeedles<'_>,
) -> Result<(), Cancelled> {
    row.add_neighbours(picture);
    row.refine(picture, Period::Free, shapes, show)?;
    row.share_out_periods();
    for _ in 0..MAX_ROUNDS {
        row.refine(picture, Period::Held, shapes, show)?;
        let is_promising = row.explained() > row::MIN_EXPLAINED;
        if row.is_settled() || !is_promising {
            break;
        }
    }
    Ok(())
}
