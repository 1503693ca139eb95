//! A start for the fit, by trying a coarse grid of needles against a coarse copy of the picture.

use base::picture::Picture;
use base::watch::Cancelled;
use physics::model::{Twinning, Vec2};

use crate::PlacedNeedle;
use crate::marks::MarkedRow;
use crate::placed::stripe;
use crate::template::Shapes;

const THETAS: [f64; 6] = [0.12, 0.25, 0.4, 0.55, 0.7, 0.85];
const DELTAS: [f64; 9] = [0.015, 0.025, 0.04, 0.055, 0.075, 0.1, 0.135, 0.18, 0.25];
/// The shares of its thickness that a reverse needle may have where it first shows.
const LEADS: [f64; 4] = [0.01, 0.04, 0.1, 0.2];

/// The two clicks on the first needle give its direction. These errors in that are tried, as
/// sideways offsets of the far click in periods.
const MISSES: [f64; 3] = [0.0, -0.17, 0.17];

/// A start that matches less than this share as well as the best is not followed.
const LEAST_SCORE_SHARE: f64 = 0.87;

/// The samples along a needle and across its period, and the rows by which a click may be off.
const COLUMNS: usize = 20;
const ROWS: usize = 12;
const SLACK: usize = 2;

/// More needles would cost time and tell no more.
const MOST_TRIED: usize = 4;

/// How well a needle matches the picture, for each shift across it.
struct Matches([f64; 2 * SLACK + 1]);

/// Up to four first guesses for the row: the best with a small θ and with a large one, each bending
/// either way. Both θ are kept because a thin needle looks like the start of a thick one. Guesses
/// far worse than the best are left out, and the list is empty if the solver finds no needle.
pub(super) fn starts(
    picture: &Picture,
    marked: &MarkedRow,
    shapes: &mut Shapes<'_>,
) -> Result<Vec<Vec<PlacedNeedle>>, Cancelled> {
    let length = 1.3 * marked.chord.norm();
    let matches = |row: &[PlacedNeedle]| -> Vec<_> {
        let start = |needle: &PlacedNeedle, mark| needle.geometry().local(mark).x;
        let pairs = row.iter().zip(&marked.tips);
        pairs
            .map(|(needle, &mark)| Matches::of(picture, needle, start(needle, mark), length))
            .collect()
    };
    let mut best = [(); 2].map(|()| [(); 2].map(|()| (f64::NEG_INFINITY, 1.0, Vec::new())));
    for theta in THETAS {
        let Some(template) = shapes.solve(Twinning { delta: 0.1, theta }, 2)? else { continue };
        let leads = if template.has_edge() { &[0.0][..] } else { &LEADS };
        let ends = Vec::from_iter(leads.iter().flat_map(|&lead| MISSES.map(|miss| [lead, miss])));
        for (delta, &ends) in
            DELTAS.into_iter().flat_map(|delta| ends.iter().map(move |ends| (delta, ends)))
        {
            for (best, hand) in best[usize::from(theta > 0.6)].iter_mut().zip([1.0, -1.0]) {
                let row = marked.lay(&template, Twinning { delta, theta }, hand, ends);
                let matches = matches(&row[..row.len().min(MOST_TRIED)]);
                for sign in [1.0, -1.0] {
                    let score = matches.iter().map(|matches| matches.best(sign).0).sum();
                    if score > best.0 {
                        *best = (score, sign, row.clone());
                    }
                }
            }
        }
    }
    let best = best.concat();
    let least = LEAST_SCORE_SHARE * best.iter().map(|start| start.0).fold(0.0, f64::max);
    let promising = best.into_iter().filter(|(score, _, row)| *score >= least && !row.is_empty());
    let rows = promising.map(|(_, sign, row)| {
        let shifted = row.iter().zip(matches(&row));
        shifted.map(|(needle, matches)| matches.apply(sign, needle)).collect::<Vec<_>>()
    });
    Ok(rows.collect())
}

/// The needle that lies about `step` from this one. `sign` is that of its contrast.
pub(super) fn neighbour(
    picture: &Picture,
    needle: &PlacedNeedle,
    step: Vec2,
    sign: f64,
) -> PlacedNeedle {
    let tries = [1.0, 0.75, 1.25].map(|share| {
        let moved = PlacedNeedle { tip: needle.tip + share * step, ..needle.clone() };
        (Matches::of(picture, &moved, 0.0, needle.taper()[1]), moved)
    });
    let best = tries.iter().max_by(|a, b| a.0.best(sign).0.total_cmp(&b.0.best(sign).0));
    best.map_or_else(|| needle.clone(), |(matches, moved)| matches.apply(sign, moved))
}

impl Matches {
    /// The correlation of cover and grey, each less its mean across the needle.
    fn of(picture: &Picture, needle: &PlacedNeedle, start: f64, length: f64) -> Self {
        let (geometry, step) = (needle.geometry(), needle.period / ROWS as f64);
        let halvings = picture.halvings_for(step);
        let across = |row: usize, rows: usize| step * (row as f64 - (rows - 1) as f64 / 2.0);
        let mut sums = [[0.0; 3]; 2 * SLACK + 1];
        for column in 0..COLUMNS {
            let u = start + 0.2 * needle.period + length * column as f64 / COLUMNS as f64;
            let (middle, thickness) = geometry.section(u);
            let grey = |row| {
                picture
                    .signal_at(halvings, geometry.point(u, middle + across(row, ROWS + 2 * SLACK)))
            };
            let Some(greys) = (0..ROWS + 2 * SLACK).map(grey).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let covers = centred(std::array::from_fn(|row| {
                stripe(across(row, ROWS), thickness, 0.8 * step)
            }));
            for (sums, &greys) in sums.iter_mut().zip(greys.array_windows()) {
                for (grey, cover) in centred(greys).into_iter().zip(covers) {
                    *sums =
                        [sums[0] + grey * cover, sums[1] + grey * grey, sums[2] + cover * cover];
                }
            }
        }
        Self(sums.map(|[mixed, greys, covers]| mixed / (greys * covers).sqrt().max(1e-12)))
    }

    /// The best correlation of this sign, and its shift in periods.
    fn best(&self, sign: f64) -> (f64, f64) {
        let shift = |index: usize| (index as f64 - SLACK as f64) / ROWS as f64;
        let all = self.0.iter().enumerate().map(|(index, score)| (sign * score, shift(index)));
        all.fold(
            (sign * self.0[SLACK], 0.0),
            |best, next| if next.0 > best.0 { next } else { best },
        )
    }

    fn apply(&self, sign: f64, needle: &PlacedNeedle) -> PlacedNeedle {
        PlacedNeedle {
            tip: needle.geometry().point(0.0, self.best(sign).1 * needle.period),
            ..needle.clone()
        }
    }
}

fn centred(values: [f64; ROWS]) -> [f64; ROWS] {
    let mean = values.iter().sum::<f64>() / ROWS as f64;
    values.map(|value| value - mean)
}
