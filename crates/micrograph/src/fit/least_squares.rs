//! Fitting one needle to its band, by Levenberg and Marquardt's method.
//!
//! ```text
//! signal = B + (α + β (B − B̄)) ((1 − b) c + ρ b)
//! ```
//!
//! c and b are the blurred covers of the needles and of the block, and B is the smooth grey between
//! the needles. The contrast must not vary freely, or it would absorb the taper. A shading that
//! multiplies both greys makes it linear in B, with β = α/B̄ if the picture's black is true.

use nalgebra::{DMatrix, DVector, Matrix3, Vector3};
use physics::model::{Twinning, Vec2, limits};

use super::band::{Band, Bin};
use crate::PlacedNeedle;
use crate::placed::{Optics, stripe};

/// The indices of the unknowns. Those before `CONTRAST` move the faces.
const ALONG: usize = 0;
const ACROSS: usize = 1;
const ANGLE: usize = 2;
const LOG_DELTA: usize = 3;
const THETA: usize = 4;
const LOG_BLUR: usize = 5;
const SWELLING: usize = 6;
const LOG_PERIOD: usize = 7;
const CONTRAST: usize = 8;
const COUPLING: usize = 9;
const BLOCK: usize = 10;
/// Three terms of B's slope across the band, and then its spline along it.
const SLOPE: usize = 11;
const SPLINE: usize = 14;

// The priors are assumptions, and have been tried on simulated pictures only.
/// The standard deviation of the swelling's prior, as a share of the blur.
const SWELLING_DEVIATION: f64 = 0.08;
/// The standard deviation of the priors of β and ρ.
const GREY_DEVIATION: f64 = 0.3;

/// The longest step of each unknown that moves the faces. Lengths are in periods.
const MAX_STEP_SIZES: [f64; CONTRAST] = [2.0, 0.25, 0.05, 0.4, 0.15, 0.7, 0.05, 0.15];

/// The least distance between the spline's knots, in periods.
const KNOT_SPACING: f64 = 1.5;
/// The most pieces of the spline.
const MAX_PIECES: f64 = 14.0;

const MAX_STEPS: usize = 12;

/// How often one step is tried, each time with more damping.
const MAX_DAMPINGS: usize = 6;

/// The points at which the thickness is measured.
const STATIONS: usize = 28;

/// Whether the period of a reverse needle is fitted too. Its bend depends on the period, so holding
/// a wrong one would shift the needle. It stays free until the needles' places give the true periods.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Period {
    Free,
    Held,
}

/// A Gaussian prior on one unknown.
#[derive(Clone, Copy)]
struct Prior {
    unknown: usize,
    /// The unknown's present value less the prior's mean.
    residual: f64,
    deviation: f64,
}

/// How much of a bin is covered.
#[derive(Clone, Copy)]
struct Cover {
    /// (1 − b) c + ρ b, by the needles and the block together.
    total: f64,
    /// b, by the block alone.
    block: f64,
}

/// Everything that predicts the signal in a band: the needle, the optics and the greys.
#[derive(Clone, Debug)]
pub(super) struct BandModel {
    pub needle: PlacedNeedle,
    pub optics: Optics,
    /// The unknowns from `CONTRAST` on, at their indices.
    greys: DVector<f64>,
    /// B̄, the mean grey between the needles.
    background: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Fitted {
    pub model: BandModel,
    /// The weighted sum of squared residuals, and the same with no needle at all.
    pub misfit: f64,
    pub bare_misfit: f64,
    pub errors: StandardErrors,
}

/// The standard errors of a fit. Each is infinite if the band does not determine its unknown.
#[derive(Clone, Copy, Debug)]
pub(super) struct StandardErrors {
    /// Of the tip's place along the needle and across it, in periods.
    pub along: f64,
    pub across: f64,
    pub log_delta: f64,
    pub theta: f64,
}

pub(super) fn fit(band: &Band, needle: &PlacedNeedle, optics: Optics, period: Period) -> Fitted {
    let period = if needle.template.has_edge() { Period::Held } else { period };
    let pieces = (band.length / KNOT_SPACING).round().clamp(1.0, MAX_PIECES) as usize;
    let mut greys = DVector::zeros(SPLINE + pieces + 3);
    greys[BLOCK] = 1.0;
    let optics = Optics { blur: optics.blur.max(band.least_blur), ..optics };
    let mut model = BandModel { needle: needle.clone(), optics, greys, background: 0.0 };
    let bare = model.with_linear_greys(band, SLOPE);
    model = model.with_linear_greys(band, CONTRAST);
    model.background = weighted_mean(band, |bin| model.between(bin));
    model.greys[COUPLING] = model.usual_coupling();

    let count = band.bins.len().max(1) as f64;
    let mut misfit = model.misfit(band);
    let mut damping = 1e-4;
    let mut spread = None;
    for _ in 0..MAX_STEPS {
        let (mut normal, mut gradient) = model.normal_equations(band, period);
        let variance = misfit / count;
        let priors = model.priors(band);
        for Prior { unknown, residual, deviation } in priors {
            normal[(unknown, unknown)] += variance / deviation.powi(2);
            gradient[unknown] -= variance * residual / deviation.powi(2);
        }
        // The deviations stay as they were before the step, so that all trials have one objective.
        let penalty = |model: &BandModel| {
            let pairs = model.priors(band).into_iter().zip(priors);
            variance * pairs.map(|(now, held)| (now.residual / held.deviation).powi(2)).sum::<f64>()
        };
        let objective = misfit + penalty(&model);
        let mut gain = 0.0;
        for _ in 0..MAX_DAMPINGS {
            if let Some(step) = solve(&normal, &gradient, damping) {
                let tried = model.moved(&step, band);
                let tried_misfit = tried.misfit(band);
                let tried_gain = objective - tried_misfit - penalty(&tried);
                if tried_gain > 0.0 {
                    model = tried;
                    misfit = tried_misfit;
                    gain = tried_gain;
                    damping *= 0.1;
                    break;
                }
            }
            damping *= 20.0;
        }
        spread = Some((normal, variance));
        if gain == 0.0 || gain < 0.2 * variance {
            break;
        }
    }
    let error = |unknown: usize| {
        let (normal, variance) = spread.as_ref()?;
        let unit = DVector::from_fn(normal.nrows(), |row, _| f64::from(row == unknown));
        Some((variance * solve(normal, &unit, 0.0)?[unknown]).sqrt())
    };
    let [along, across, log_delta, theta] =
        [ALONG, ACROSS, LOG_DELTA, THETA].map(|unknown| error(unknown).unwrap_or(f64::INFINITY));
    let errors = StandardErrors { along, across, log_delta, theta };
    Fitted { model, misfit, bare_misfit: bare.misfit(band), errors }
}

impl Fitted {
    /// The share of the band's variance that the needle accounts for.
    pub fn explained(&self) -> f64 {
        (1.0 - self.misfit / self.bare_misfit).max(0.0)
    }
}

impl BandModel {
    pub fn contrast(&self) -> f64 {
        self.greys[CONTRAST]
    }

    pub fn residuals(&self, band: &Band) -> Vec<f64> {
        let covers = band.bins.iter().zip(self.covers(band));
        covers.map(|(bin, cover)| bin.signal - self.signal(bin, cover.total)).collect()
    }

    /// Points (u, thickness), each from the bins of one stretch alone, with the contrast held.
    pub fn measure_thickness(&self, band: &Band) -> Vec<Vec2> {
        let geometry = self.needle.geometry();
        let mut stations = vec![Vec::new(); STATIONS];
        for bin in &band.bins {
            let local = geometry.local(bin.at);
            if geometry.block(local, self.optics.blur) < 0.01 {
                let station = ((bin.along * STATIONS as f64) as usize).min(STATIONS - 1);
                stations[station].push((bin, local));
            }
        }
        // A stretch that the picture's edge cuts off does not show the needle whole.
        let is_whole = |bins: &&Vec<(&Bin, Vec2)>| {
            [-1.0, 1.0].iter().all(|side| bins.iter().any(|(bin, _)| side * bin.across > 0.3))
        };
        stations.iter().filter(is_whole).filter_map(|bins| self.thickness_in(bins)).collect()
    }

    /// The point (u, thickness) of one stretch, whose bins come with their local coordinates.
    fn thickness_in(&self, bins: &[(&Bin, Vec2)]) -> Option<Vec2> {
        let geometry = self.needle.geometry();
        // The changes in the thickness, in the middle and in B.
        let mut change = Vector3::zeros();
        for _ in 0..8 {
            let mut normal = Matrix3::zeros();
            let mut gradient = Vector3::zeros();
            for &(bin, local) in bins {
                let (middle, thickness) = geometry.section(local.x);
                let signal = |change: Vector3<f64>| {
                    let off_middle = local.y - middle - change.y;
                    let cover = stripe(off_middle, thickness + change.x, self.optics.blur);
                    self.signal(bin, cover + bin.others) + change.z
                };
                let now = signal(change);
                let slope =
                    Vector3::from_fn(|k, _| (signal(change + Vector3::ith(k, 1e-3)) - now) / 1e-3);
                normal += bin.pixels * slope * slope.transpose();
                gradient += bin.pixels * (bin.signal - now) * slope;
            }
            // Damp the shift of the middle, which is undetermined where the needle has no thickness.
            normal.m22 += normal.m11;
            let step = normal.try_inverse()? * gradient;
            change += step / (step.xy().amax() / (2.0 * self.optics.blur)).max(1.0);
        }
        let u = bins.iter().map(|(_, local)| local.x).sum::<f64>() / bins.len() as f64;
        Some(Vec2::new(u, geometry.thickness(u) + change.x))
    }

    fn misfit(&self, band: &Band) -> f64 {
        band.bins.iter().zip(self.residuals(band)).map(|(bin, r)| weight(bin) * r * r).sum()
    }

    fn covers(&self, band: &Band) -> Vec<Cover> {
        let geometry = self.needle.geometry();
        let cover = |bin: &Bin| {
            let local = geometry.local(bin.at);
            let block = geometry.block(local, self.optics.blur);
            let needles = geometry.cover(local, self.optics) + bin.others;
            Cover { total: (1.0 - block) * needles + self.greys[BLOCK] * block, block }
        };
        band.bins.iter().map(cover).collect()
    }

    fn signal(&self, bin: &Bin, cover: f64) -> f64 {
        let between = self.between(bin);
        between + self.contrast_over(between) * cover
    }

    fn contrast_over(&self, between: f64) -> f64 {
        self.greys[CONTRAST] + self.greys[COUPLING] * (between - self.background)
    }

    /// B, the grey between the needles at a bin.
    fn between(&self, bin: &Bin) -> f64 {
        self.terms(bin).iter().map(|&(unknown, term)| self.greys[unknown] * term).sum()
    }

    /// The unknowns that B has at a bin, with their factors.
    fn terms(&self, bin: &Bin) -> [(usize, f64); 7] {
        let pieces = self.greys.len() - SPLINE - 3;
        let piece = ((bin.along * pieces as f64) as usize).min(pieces - 1);
        let t = bin.along * pieces as f64 - piece as f64;
        let s = 1.0 - t;
        let first = SPLINE + piece;
        let x = 2.0 * bin.along - 1.0;
        let inner = |t: f64| (4.0 - 6.0 * t * t + 3.0 * t * t * t) / 6.0;
        [
            (SLOPE, bin.across),
            (SLOPE + 1, bin.across * x),
            (SLOPE + 2, bin.across * x * x),
            (first, s * s * s / 6.0),
            (first + 1, inner(t)),
            (first + 2, inner(s)),
            (first + 3, t * t * t / 6.0),
        ]
    }

    /// What the fit assumes where the band cannot tell: that layers look no thicker than they are,
    /// that black means no signal, and that the block is as grey as the needles.
    fn priors(&self, band: &Band) -> [Prior; 3] {
        let Optics { blur, swelling } = self.optics;
        let period = self.needle.period;
        [
            Prior {
                unknown: SWELLING,
                residual: swelling / period,
                deviation: SWELLING_DEVIATION * blur.max(4.0 * band.least_blur) / period,
            },
            Prior {
                unknown: COUPLING,
                residual: self.greys[COUPLING] - self.usual_coupling(),
                deviation: GREY_DEVIATION,
            },
            Prior { unknown: BLOCK, residual: self.greys[BLOCK] - 1.0, deviation: GREY_DEVIATION },
        ]
    }

    fn usual_coupling(&self) -> f64 {
        let coupling = self.greys[CONTRAST] / self.background;
        if (-1.0..10.0).contains(&coupling) { coupling } else { 0.0 }
    }

    /// This model with the greys from the index `first` on set by linear least squares: B alone from
    /// `SLOPE`, and α as well from `CONTRAST`.
    fn with_linear_greys(&self, band: &Band, first: usize) -> Self {
        let size = self.greys.len();
        let mut normal = DMatrix::zeros(size, size);
        let mut gradient = DVector::zeros(size);
        for (bin, cover) in band.bins.iter().zip(self.covers(band)) {
            let contrast = (CONTRAST, if first <= CONTRAST { cover.total } else { 0.0 });
            let terms: Vec<_> = [contrast].into_iter().chain(self.terms(bin)).collect();
            accumulate(&mut normal, &mut gradient, &terms, weight(bin), bin.signal);
        }
        let step = solve(&normal, &gradient, 0.0).unwrap_or_else(|| DVector::zeros(size));
        Self { greys: &self.greys + step, ..self.clone() }
    }

    fn normal_equations(&self, band: &Band, period: Period) -> (DMatrix<f64>, DVector<f64>) {
        let size = self.greys.len();
        let covers = self.covers(band);
        let nudges = MAX_STEP_SIZES.map(|longest| 1e-5 * longest);
        let moving = if period == Period::Free { CONTRAST } else { LOG_PERIOD };
        let nudge = |unknown| {
            DVector::from_fn(size, |row, _| if row == unknown { nudges[row] } else { 0.0 })
        };
        let nudged: Vec<_> =
            (0..moving).map(|unknown| self.nudged(&nudge(unknown)).covers(band)).collect();
        let mut normal = DMatrix::zeros(size, size);
        let mut gradient = DVector::zeros(size);
        let mut terms = Vec::new();
        for (index, (bin, &Cover { total: cover, block })) in
            band.bins.iter().zip(&covers).enumerate()
        {
            let between = self.between(bin);
            let contrast = self.contrast_over(between);
            let slope = |unknown: usize| {
                contrast * (nudged[unknown][index].total - cover) / nudges[unknown]
            };
            terms.clear();
            terms.extend((0..moving).map(|unknown| (unknown, slope(unknown))));
            let coupling = (between - self.background) * cover;
            terms.extend([(CONTRAST, cover), (COUPLING, coupling), (BLOCK, contrast * block)]);
            let gain = 1.0 + self.greys[COUPLING] * cover;
            terms.extend(self.terms(bin).map(|(unknown, term)| (unknown, gain * term)));
            let residual = bin.signal - between - contrast * cover;
            accumulate(&mut normal, &mut gradient, &terms, weight(bin), residual);
        }
        (normal, gradient)
    }

    fn nudged(&self, step: &DVector<f64>) -> Self {
        let needle = &self.needle;
        let Twinning { delta, theta } = needle.twinning;
        let needle = PlacedNeedle {
            tip: needle.geometry().point(needle.period * step[ALONG], needle.period * step[ACROSS]),
            angle: needle.angle + step[ANGLE],
            twinning: Twinning { delta: delta * step[LOG_DELTA].exp(), theta: theta + step[THETA] },
            ..needle.clone()
        };
        let needle = needle.with_period(needle.period * step[LOG_PERIOD].exp());
        let blur = self.optics.blur * step[LOG_BLUR].exp();
        let swelling = self.optics.swelling + self.needle.period * step[SWELLING];
        let greys = &self.greys + step;
        Self { needle, optics: Optics { blur, swelling }, greys, background: self.background }
    }

    /// Takes `step`, shortened to [`MAX_STEP_SIZES`], and keeps every unknown within its range.
    fn moved(&self, step: &DVector<f64>, band: &Band) -> Self {
        let excess = step.iter().zip(MAX_STEP_SIZES).map(|(step, longest)| step.abs() / longest);
        let mut moved = self.nudged(&(step / excess.fold(1.0, f64::max)));
        let Twinning { delta, theta } = moved.needle.twinning;
        moved.needle.twinning =
            Twinning { delta: limits::DELTA.clamp(delta), theta: limits::THETA.clamp(theta) };
        moved.needle.period = moved.needle.period.clamp(0.6 * band.period, 1.6 * band.period);
        moved.optics.blur = moved.optics.blur.min(0.4 * moved.needle.period).max(band.least_blur);
        moved
    }
}

fn weight(bin: &Bin) -> f64 {
    bin.pixels * bin.robust_weight
}

fn weighted_mean(band: &Band, value: impl Fn(&Bin) -> f64) -> f64 {
    let total: f64 = band.bins.iter().map(weight).sum();
    band.bins.iter().map(|bin| weight(bin) * value(bin)).sum::<f64>() / total
}

/// Adds one observation to the lower triangle. The unknowns of its `terms` must rise.
fn accumulate(
    normal: &mut DMatrix<f64>,
    gradient: &mut DVector<f64>,
    terms: &[(usize, f64)],
    weight: f64,
    residual: f64,
) {
    let size = normal.nrows();
    for (index, &(unknown, term)) in terms.iter().enumerate() {
        gradient[unknown] += weight * term * residual;
        let column = &mut normal.as_mut_slice()[unknown * size..][..size];
        for &(row, other) in &terms[index..] {
            column[row] += weight * term * other;
        }
    }
}

/// The damped step. The small terms on the diagonal give a zero step to an unknown with no effect.
fn solve(normal: &DMatrix<f64>, gradient: &DVector<f64>, damping: f64) -> Option<DVector<f64>> {
    let mut damped = normal.clone();
    damped.set_diagonal(&normal.diagonal().map(|entry| entry * (1.0 + damping + 1e-10) + 1e-9));
    let step = damped.cholesky()?.solve(gradient);
    step.sum().is_finite().then_some(step)
}
