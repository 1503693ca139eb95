//! Fitting the solver's needles to a picture's grey values.
//!
//! A `search` finds starts from the marks. Each needle is fitted by `least_squares` to its own `band`
//! of pixels. That places the `row`, whose spacings give each needle its period. Then solving each
//! one's shape and fitting it take turns, until nothing moves. The `verdict` says whether the result holds.

mod band;
mod follower;
mod least_squares;
mod result;
mod row;
mod search;
mod shapes;
#[cfg(test)]
mod tests;
mod verdict;

pub(crate) use follower::Follower;
use least_squares::Period;
pub(crate) use result::{Estimate, Fit, Measured, Summary};
use row::Row;
use serde::{Deserialize, Serialize};
use shapes::Shapes;
use verdict::Verdict;

use super::marks::{Flaw, MarkedRow, Marks};
use super::picture::Picture;
use crate::model::{Material, Needle};
use crate::solve::Cancelled;

pub(crate) const FITTED_KINDS: [Needle; 3] = [Needle::Paper, Needle::Free, Needle::Reverse];

/// With fewer pixels in a period, not even a start can be found.
const LEAST_SPACING: f64 = 5.0;

/// A kind whose rough fit leaves this many times the residual of another is followed no further.
const HOPELESS: f64 = 1.3;

const MOST_ROUNDS: usize = 10;

/// With the picture, this decides the result. The sliders have no part in it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Request {
    pub marks: Marks,
    /// Of these, the one that fits best is the result. There is at least one.
    pub kinds: Vec<Needle>,
    pub material: Material,
}

pub(crate) fn fit(
    picture: &Picture,
    request: &Request,
    follower: &Follower<'_>,
) -> Result<Fit, Cancelled> {
    let refuse = |verdict| Ok(Fit::refused(request.kinds[0], verdict));
    let marked = match request.marks.row() {
        Err(lack) => return refuse(Verdict::BadMarks(lack)),
        Ok(_) if !request.marks.all().iter().all(|mark| picture.shows_specimen_at(mark.0)) => {
            return refuse(Verdict::BadMarks(Flaw::Outside));
        }
        Ok(marked) if marked.spacing < LEAST_SPACING => return refuse(Verdict::TooThin),
        Ok(marked) => marked,
    };
    let mut attempts = Vec::new();
    for &kind in &request.kinds {
        let mut shapes = Shapes::new(kind, request.material, follower.is_cancelled);
        attempts.extend(roughly(picture, &marked, &mut shapes, follower)?.map(|row| (shapes, row)));
    }
    let rough = ratios(Vec::from_iter(attempts.iter().map(|(_, row)| row)));
    for ((shapes, row), ratio) in attempts.iter_mut().zip(rough) {
        if ratio < HOPELESS {
            settle(picture, row, shapes, follower)?;
        }
    }
    let mut ranked: Vec<_> =
        attempts.iter().zip(ratios(Vec::from_iter(attempts.iter().map(|(_, row)| row)))).collect();
    ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
    let Some((((shapes, row), _), others)) = ranked.split_first() else {
        return refuse(Verdict::Stalled);
    };
    let rivals = others.iter().map(|((shapes, _), ratio)| (shapes.kind, *ratio)).collect();
    Ok(Fit { rivals, ..Fit::of(picture, &marked, shapes.kind, row) })
}

/// The residual of each row as a multiple of the least. They are compared on the very same pixels:
/// those of the row that explains its own best.
fn ratios(rows: Vec<&Row>) -> Vec<f64> {
    let judge = rows.iter().max_by(|a, b| a.explained().total_cmp(&b.explained()));
    let Some(judge) = judge.filter(|_| rows.len() > 1) else { return vec![1.0; rows.len()] };
    let misfits: Vec<_> =
        rows.iter().map(|row| judge.misfit_of(row).max(f64::MIN_POSITIVE)).collect();
    let least = misfits.iter().copied().fold(f64::INFINITY, f64::min);
    misfits.iter().map(|misfit| (misfit / least).sqrt()).collect()
}

/// The best of the starts, after one round. `None` if the solver finds no needle of this kind at all.
fn roughly(
    picture: &Picture,
    marked: &MarkedRow,
    shapes: &mut Shapes<'_>,
    follower: &Follower<'_>,
) -> Result<Option<Row>, Cancelled> {
    let mut rows = Vec::new();
    for start in search::starts(picture, marked, shapes)? {
        rows.push_mut(Row::new(picture, start, marked)).refine(
            picture,
            Period::Free,
            shapes,
            follower,
        )?;
    }
    let best = ratios(rows.iter().collect()).iter().position(|&ratio| ratio == 1.0);
    Ok(best.map(|index| rows.swap_remove(index)))
}

fn settle(
    picture: &Picture,
    row: &mut Row,
    shapes: &mut Shapes<'_>,
    follower: &Follower<'_>,
) -> Result<(), Cancelled> {
    row.add_neighbours(picture);
    row.refine(picture, Period::Free, shapes, follower)?;
    row.share_out_periods();
    for _ in 0..MOST_ROUNDS {
        row.refine(picture, Period::Held, shapes, follower)?;
        if row.is_settled() || !row.is_promising() {
            break;
        }
    }
    Ok(())
}
