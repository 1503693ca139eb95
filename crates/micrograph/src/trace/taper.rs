//! Fitting a straight, a parabolic and an exponential tip to a measured thickness.
//!
//! Each shape is tried on a grid of tips and lengths. The results are averaged by how likely each
//! trial is, so their uncertainty includes that of not knowing the shape.

use base::notation::{Choice, choice};
use serde::{Deserialize, Serialize};

use super::strip::median;
use super::thickness::Station;
use crate::Estimate;

choice! {
    pub enum TipShape {
        Straight = ("straight", "straight"),
        Parabolic = ("parabolic", "parabolic"),
        Exponential = ("exponential", "exponential"),
    }
}

/// Neighbouring stations share pixels and flaws, so this many count as one independent measurement.
const STATIONS_AS_ONE: f64 = 3.0;

/// A shape is named only if it is at least this likely.
const SURE: f64 = 0.9;

impl TipShape {
    /// The share of the full thickness, at `t` of its own lengths from the tip.
    fn share(self, t: f64) -> f64 {
        match self {
            Self::Straight => t.clamp(0.0, 1.0),
            Self::Parabolic => 1.0 - (1.0 - t.clamp(0.0, 1.0)).powi(2),
            Self::Exponential => 1.0 - (-2.5 * t.max(0.0)).exp(),
        }
    }

    /// The inverse of [`Self::share`].
    fn reaches(self, share: f64) -> f64 {
        match self {
            Self::Straight => share,
            Self::Parabolic => 1.0 - (1.0 - share).sqrt(),
            Self::Exponential => -(1.0 - share).ln() / 2.5,
        }
    }
}

/// A measured taper, all in pixels.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Taper {
    /// The thickness at the end of the line, and the distance from a tenth to nine tenths of that.
    pub width: Estimate,
    pub length: Estimate,
    /// Along the line: the tip, and where nine tenths of the width are reached.
    pub tip: f64,
    pub end: f64,
    pub shape: Option<TipShape>,
}

/// The curve w(x) = `full` · share((x − `tip`)/`scale`), in pixels along the line.
struct Trial {
    shape: TipShape,
    tip: f64,
    scale: f64,
    full: f64,
    /// The weighted sum of the squared misses.
    misfit: f64,
    /// The width, the length and the end, as in [`Taper`].
    width: f64,
    length: f64,
    end: f64,
}

impl Trial {
    /// Fits the full thickness by linear least squares.
    fn new(
        shape: TipShape,
        tip: f64,
        scale: f64,
        stations: &[Station],
        weights: &[f64],
        line_length: f64,
    ) -> Self {
        let shares: Vec<_> =
            stations.iter().map(|station| shape.share((station.along - tip) / scale)).collect();
        let sum = |term: &dyn Fn(f64, f64) -> f64| {
            let weighted = shares.iter().zip(stations).zip(weights);
            weighted
                .map(|((&share, station), weight)| weight * term(share, station.thickness))
                .sum::<f64>()
        };
        let full =
            sum(&|share, thickness| share * thickness) / sum(&|share, _| share * share).max(1e-12);
        let misfit = sum(&|share, thickness| (thickness - full * share).powi(2));
        let last = shape.share((0.97 * line_length - tip) / scale);
        let [start, end] = [0.1, 0.9].map(|share| tip + scale * shape.reaches(share * last));
        Self { shape, tip, scale, full, misfit, width: full * last, length: end - start, end }
    }

    fn miss(&self, station: &Station) -> f64 {
        let share = self.shape.share((station.along - self.tip) / self.scale);
        (station.thickness - self.full * share).abs()
    }
}

/// Every shape, on a grid of tips and scales that suits a line of this length.
fn try_all(stations: &[Station], weights: &[f64], length: f64) -> Vec<Trial> {
    let mut trials = Vec::new();
    for &shape in TipShape::ALL {
        for i in 0..36 {
            for j in 0..56 {
                let tip = length * (0.02 * f64::from(i) - 0.3);
                let scale = length * 0.015 * 1.095_f64.powi(j);
                trials.push(Trial::new(shape, tip, scale, stations, weights, length));
            }
        }
    }
    trials
}

/// Fits a taper to the stations. `blur` and the line's `length` are in pixels.
pub(super) fn fit(stations: &[Station], length: f64, blur: f64) -> Taper {
    let mut weights = vec![1.0; stations.len()];
    let mut trials = Vec::new();
    // The typical distance of a station from the best curve.
    let mut scatter = 0.0;
    // The second round discounts the stations that a flaw has spoiled.
    for _ in 0..2 {
        trials = try_all(stations, &weights, length);
        let finite = trials.iter().filter(|trial| trial.misfit.is_finite());
        let misses = match finite.min_by(|a, b| a.misfit.total_cmp(&b.misfit)) {
            Some(best) => stations.iter().map(|station| best.miss(station)).collect(),
            None => Vec::new(),
        };
        scatter = (1.5 * median(misses.iter().copied()).unwrap_or(0.0)).max(0.05);
        weights = misses.iter().map(|miss| (2.0 * scatter / miss).min(1.0).powi(2)).collect();
    }
    let least = trials.iter().map(|trial| trial.misfit).fold(f64::INFINITY, f64::min);
    let least = least.max(0.01 * stations.len() as f64);
    let likelihoods: Vec<_> = trials
        .iter()
        .map(|trial| {
            (least / trial.misfit.max(least)).powf(stations.len() as f64 / STATIONS_AS_ONE / 2.0)
        })
        .collect();
    let mean = |value: &dyn Fn(&Trial) -> f64| {
        let weighted =
            trials.iter().zip(&likelihoods).map(|(trial, likelihood)| likelihood * value(trial));
        weighted.sum::<f64>() / likelihoods.iter().sum::<f64>()
    };
    let estimate = |quantity: fn(&Trial) -> f64| {
        let value = mean(&quantity);
        Estimate { value, error: mean(&|trial| (quantity(trial) - value).powi(2)).sqrt() }
    };
    let width = estimate(|trial| trial.width);
    let taper = estimate(|trial| trial.length);
    // No scatter shows an error that all stations share. A face is placed to about a quarter of the
    // blur, and a dark wall shifts it by about a fifth of a pixel. That moves both ends of the taper too.
    let placing = (0.25 * blur).hypot(0.2);
    let shared = placing.hypot(scatter * (STATIONS_AS_ONE / stations.len() as f64).sqrt());
    Taper {
        width: Estimate { error: width.error.hypot(shared), ..width },
        length: Estimate {
            error: taper.error.hypot(1.5 * shared / width.value * taper.value),
            ..taper
        },
        tip: mean(&|trial| trial.tip),
        end: mean(&|trial| trial.end),
        shape: TipShape::ALL
            .iter()
            .copied()
            .find(|&shape| mean(&|trial| f64::from(trial.shape == shape)) > SURE),
    }
}
