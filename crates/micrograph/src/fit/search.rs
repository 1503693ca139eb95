//! A start for the fit, by trying a coarse grid of needles against a coarse copy of the picture.

use std::sync::Arc;

use base::picture::Picture;
use base::watch::Cancelled;
use physics::model::{Twinning, Vec2};

use crate::marks::MarkedRow;
use crate::placed::stripe;
use crate::template::Shapes;
use crate::{PlacedNeedle, Template};

const SMALL_THETAS: [f64; 4] = [0.12, 0.25, 0.4, 0.55];
const LARGE_THETAS: [f64; 2] = [0.7, 0.85];
const HANDS: [f64; 2] = [1.0, -1.0];
const DELTAS: [f64; 9] = [0.015, 0.025, 0.04, 0.055, 0.075, 0.1, 0.135, 0.18, 0.25];
/// The δ that is solved for each θ. The needles of `DELTAS` are scaled from that one.
const TEMPLATE_DELTA: f64 = 0.1;
/// The level of the mesh of those solves.
const TEMPLATE_LEVEL: u8 = 2;
/// The shares of its thickness that a reverse needle may have where it first shows.
const LEADS: [f64; 4] = [0.01, 0.04, 0.1, 0.2];

/// The two clicks on the first needle give its direction. These errors in that are tried, as
/// sideways offsets of the far click in periods.
const MISSES: [f64; 3] = [0.0, -0.17, 0.17];

/// A start that matches less than this share as well as the best is not followed.
const MIN_SCORE_SHARE: f64 = 0.87;

/// The samples along a needle.
const COLUMNS: usize = 20;
/// The samples across a period.
const ROWS: usize = 12;
/// The rows by which a click may be off.
const SLACK: usize = 2;

/// The most needles of a row that a start is scored on. More would cost time and tell no more.
const MAX_TRIED: usize = 4;

/// How well a needle matches the picture, for each shift across it.
struct Matches([f64; 2 * SLACK + 1]);

struct Shift {
    /// The correlation, times the sign of the contrast.
    score: f64,
    /// The shift across the needle, in periods.
    offset: f64,
}

/// A first guess for the row.
struct Start {
    score: f64,
    /// The sign of the needles' contrast.
    sign: f64,
    row: Vec<PlacedNeedle>,
}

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
    let mut starts: Vec<Start> = Vec::new();
    for thetas in [&SMALL_THETAS[..], &LARGE_THETAS] {
        let mut best =
            HANDS.map(|_| Start { score: f64::NEG_INFINITY, sign: 1.0, row: Vec::new() });
        for &theta in thetas {
            let Some(template) =
                shapes.solve(Twinning { delta: TEMPLATE_DELTA, theta }, TEMPLATE_LEVEL)?
            else {
                continue;
            };
            for (best, hand) in best.iter_mut().zip(HANDS) {
                for row in candidates(marked, &template, theta, hand) {
                    let matches = matches(&row[..row.len().min(MAX_TRIED)]);
                    for sign in [1.0, -1.0] {
                        let score = matches.iter().map(|matches| matches.best(sign).score).sum();
                        if score > best.score {
                            *best = Start { score, sign, row: row.clone() };
                        }
                    }
                }
            }
        }
        starts.extend(best);
    }
    let least = MIN_SCORE_SHARE * starts.iter().map(|start| start.score).fold(0.0, f64::max);
    starts.retain(|start| start.score >= least && !start.row.is_empty());
    let shifted_row = |start: &Start| {
        let pairs = start.row.iter().zip(matches(&start.row));
        pairs.map(|(needle, matches)| matches.shifted(start.sign, needle)).collect()
    };
    Ok(starts.iter().map(shifted_row).collect())
}

/// The rows to try for one θ and one hand.
fn candidates(
    marked: &MarkedRow,
    template: &Arc<Template>,
    theta: f64,
    hand: f64,
) -> Vec<Vec<PlacedNeedle>> {
    let leads = if template.has_edge() { &[0.0][..] } else { &LEADS };
    let mut rows = Vec::new();
    for delta in DELTAS {
        for &lead in leads {
            for miss in MISSES {
                rows.push(marked.place_needles(
                    template,
                    Twinning { delta, theta },
                    hand,
                    lead,
                    miss,
                ));
            }
        }
    }
    rows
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
    let best =
        tries.iter().max_by(|(a, _), (b, _)| a.best(sign).score.total_cmp(&b.best(sign).score));
    best.map_or_else(|| needle.clone(), |(matches, moved)| matches.shifted(sign, moved))
}

impl Matches {
    /// The correlation of cover and grey, each less its mean across the needle.
    fn of(picture: &Picture, needle: &PlacedNeedle, start: f64, length: f64) -> Self {
        let geometry = needle.geometry();
        let step = needle.period / ROWS as f64;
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
            for ([mixed, grey_squares, cover_squares], &greys) in
                sums.iter_mut().zip(greys.array_windows())
            {
                for (grey, cover) in centred(greys).into_iter().zip(covers) {
                    *mixed += grey * cover;
                    *grey_squares += grey * grey;
                    *cover_squares += cover * cover;
                }
            }
        }
        Self(sums.map(|[mixed, greys, covers]| mixed / (greys * covers).sqrt().max(1e-12)))
    }

    /// The shift with the best correlation of this sign.
    fn best(&self, sign: f64) -> Shift {
        let mut best = Shift { score: sign * self.0[SLACK], offset: 0.0 };
        for (index, correlation) in self.0.iter().enumerate() {
            let score = sign * correlation;
            if score > best.score {
                best = Shift { score, offset: (index as f64 - SLACK as f64) / ROWS as f64 };
            }
        }
        best
    }

    /// `needle`, moved across by the best shift.
    fn shifted(&self, sign: f64, needle: &PlacedNeedle) -> PlacedNeedle {
        PlacedNeedle {
            tip: needle.geometry().point(0.0, self.best(sign).offset * needle.period),
            ..needle.clone()
        }
    }
}

fn centred(values: [f64; ROWS]) -> [f64; ROWS] {
    let mean = values.iter().sum::<f64>() / ROWS as f64;
    values.map(|value| value - mean)
}
