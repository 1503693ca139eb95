//! Following both faces of a needle, and measuring the thickness between them to a fraction of a pixel.
//!
//! Where the needle is thick, its faces lie halfway between its own grey and that of its surroundings.
//! Where it is thinner than the blur, it only gets fainter and no narrower. There its thickness is the
//! area under its profile, divided by the contrast that it has where it is thick.

use serde::{Deserialize, Serialize};

use super::strip::{Strip, median};

/// What a face pays for moving by one sample from cut to cut, against a score of about 1 for a clear edge.
const STEP_COST: f64 = 0.3;

/// The needle in a typical cut of its thick part, in samples and in the strip's own greys.
#[derive(Clone, Copy, Debug)]
pub(super) struct Section {
    pub width: f64,
    pub contrast: f64,
    /// The steepest rise of a face from one sample to the next.
    pub slope: f64,
}

impl Section {
    /// The section of the needle that lies on the line, or just beside it.
    pub fn of(profile: &[Option<f64>], middle: usize) -> Option<Self> {
        let near = (middle - 2..=middle + 2).filter_map(|at| Some((at, profile[at]?)));
        let (peak, height) = near.max_by(|(_, a), (_, b)| a.total_cmp(b))?;
        // Between crowded layers the surroundings are the darker half of the cut.
        let usual = median(profile.iter().flatten().copied())?;
        let ground = median(profile.iter().flatten().copied().filter(|&value| value <= usual))?;
        let contrast = height - ground;
        let is_inside =
            |value: &&Option<f64>| value.is_some_and(|value| value > ground + 0.45 * contrast);
        let first = peak - profile[..peak].iter().rev().take_while(is_inside).count();
        let end = peak + profile[peak..].iter().take_while(is_inside).count();
        let around = profile.get(first.checked_sub(3)?..end + 3)?;
        let slope = rises(around).flatten().map(f64::abs).fold(0.0, f64::max);
        let width = (end - first) as f64;
        (contrast > 0.0 && slope > 0.0).then_some(Self { width, contrast, slope })
    }
}

/// How steeply a cut rises at each of its inner samples.
fn rises(cut: &[Option<f64>]) -> impl Iterator<Item = Option<f64>> {
    cut.array_windows().map(|&[before, _, after]| Some((after? - before?) / 2.0))
}

/// For each cut, the samples at which the needle begins and ends, found by dynamic programming.
pub(super) fn follow_faces(strip: &Strip, section: &Section) -> Vec<[usize; 2]> {
    let count = strip.cuts.len();
    let samples = 2 * strip.middle + 1;
    let widest = ((1.5 * section.width) as usize + 2).min(samples - 3);
    let states: Vec<_> = (1..samples - 1)
        .flat_map(|low| (1..=widest).map(move |width| [low, low + width]))
        .collect();
    let index = |low: usize, high: usize| {
        let is_state = (1..samples - 1).contains(&low) && (low + 1..=low + widest).contains(&high);
        is_state.then(|| (low - 1) * widest + high - low - 1)
    };
    let mut totals = vec![0.0; states.len()];
    let mut origins = Vec::new();
    for (number, cut) in strip.cuts.iter().enumerate() {
        // A dark speck is worth no more than a clear face, and a masked sample nothing.
        let rises: Vec<_> =
            rises(cut).map(|rise| rise.map_or(0.0, |rise| (rise / section.slope).tanh())).collect();
        // The line's ends are on the needle. Between them it may bend away.
        let share = (number as f64 + 0.5) / count as f64;
        let slack = 2.0
            + 0.3 * section.width
            + 0.16 * share * (1.0 - share) * strip.line.length() / strip.pitch;
        // The best total of a path that ends in these faces, and the state that it comes from.
        let best_path_to = |&[low, high]: &[usize; 2]| {
            let mut best_total = f64::NEG_INFINITY;
            let mut best_from = 0;
            let Some(fall) = rises.get(high - 1) else { return (best_total, best_from) };
            let aside = ((low + high) as f64 / 2.0 - strip.middle as f64) / slack;
            let score = rises[low - 1] - fall - 0.25 * aside.powi(2) * (1.0 + aside.powi(2));
            for from_low in low - 1..=low + 1 {
                for from_high in high - 1..=high + 1 {
                    let Some(from) = index(from_low, from_high) else { continue };
                    let moves = from_low.abs_diff(low) + from_high.abs_diff(high);
                    let total = totals[from] + score - STEP_COST * moves as f64;
                    if total > best_total {
                        best_total = total;
                        best_from = from;
                    }
                }
            }
            (best_total, best_from)
        };
        let (next, from): (Vec<f64>, Vec<usize>) = states.iter().map(best_path_to).unzip();
        totals = next;
        origins.push(from);
    }
    let mut state = (0..states.len()).max_by(|&a, &b| totals[a].total_cmp(&totals[b])).unwrap_or(0);
    let mut path = Vec::new();
    for from in origins.iter().rev() {
        path.push(states[state]);
        state = from[state];
    }
    path.reverse();
    path
}

const MAX_STATIONS: usize = 32;

/// The blur that interpolating, and laying cuts on each other, add to that of the picture, in
/// samples.
const OWN_BLUR: f64 = 1.2;

/// The needle at one place, in pixels along the line and from it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Station {
    pub along: f64,
    pub centre: f64,
    pub thickness: f64,
}

/// What one averaged cut shows, in samples and greys.
struct Reading {
    along: f64,
    centre: f64,
    half_height_width: f64,
    area: f64,
    peak: f64,
}

/// Returns the stations, and the blur in pixels, unless no cut can be read.
pub(super) fn measure(
    strip: &Strip,
    path: &[[usize; 2]],
    section: &Section,
) -> Option<(Vec<Station>, f64)> {
    // A blurred edge is steepest at contrast/(σ√(2π)).
    let blur = (section.contrast / section.slope / 2.5).clamp(0.6, 0.45 * section.width.max(2.0));
    let size = path.len().div_ceil(MAX_STATIONS);
    let group = |first: usize| read_cuts(strip, first..(first + size).min(path.len()), path, blur);
    let readings: Vec<_> = (0..path.len()).step_by(size).filter_map(group).collect();
    let thick = || readings[2 * readings.len() / 3..].iter();
    let least_width = (3.4 * blur.hypot(OWN_BLUR))
        .min(0.85 * median(thick().map(|reading| reading.half_height_width))?);
    let least_peak = 0.3 * median(thick().map(|reading| reading.peak))?;
    let is_resolved =
        |reading: &&Reading| reading.half_height_width >= least_width && reading.peak > least_peak;
    // A faint bump near the tip can look wide too, so the resolved part is one stretch.
    let misjudged = |start: &usize| {
        let all = readings.iter().enumerate();
        all.filter(|(index, reading)| is_resolved(reading) != (index >= start)).count()
    };
    let start = (0..readings.len()).min_by_key(misjudged).unwrap_or(0);
    let nearest = &readings[start..(start + 5).min(readings.len())];
    let contrast = median(nearest.iter().map(|reading| reading.area / reading.half_height_width))?;
    let station = |(index, reading): (usize, &Reading)| {
        let thickness = if index >= start && is_resolved(&reading) {
            reading.half_height_width
        } else {
            (reading.area / contrast).min(reading.half_height_width.max(least_width))
        };
        let thickness = strip.pitch * thickness.max(0.0);
        Station { along: reading.along, centre: strip.offset(reading.centre), thickness }
    };
    let stations = readings.iter().enumerate().map(station);
    Some((stations.filter(|station| station.thickness.is_finite()).collect(), strip.pitch * blur))
}

fn read_cuts(
    strip: &Strip,
    cuts: std::ops::Range<usize>,
    path: &[[usize; 2]],
    blur: f64,
) -> Option<Reading> {
    let [low, high] = path[(cuts.start + cuts.end) / 2];
    let margin = (2.2 * blur).ceil() as usize + 2;
    let width = high - low;
    let centre_of = |cut: usize| path[cut][0].midpoint(path[cut][1]);
    // The cuts are laid on each other by their centres, so that a slanting needle stays sharp.
    let sample = |at: usize| {
        let in_cut = |cut: usize| {
            *strip.cuts[cut].get((centre_of(cut) + at).checked_sub(width.div_ceil(2) + margin)?)?
        };
        let known: Vec<f64> = cuts.clone().filter_map(in_cut).collect();
        (!known.is_empty()).then(|| known.iter().sum::<f64>() / known.len() as f64)
    };
    let profile: Vec<_> =
        (0..=2 * (width.div_ceil(2) + margin)).map(sample).collect::<Option<_>>()?;
    // The surroundings may be lighter on one side. Their grey is taken to run evenly under the needle.
    let last = profile.len() - 1;
    let middle = profile.len() / 2;
    let [left, right] =
        [&profile[..3], &profile[last - 2..]].map(|side| side.iter().sum::<f64>() / 3.0);
    let ground =
        |(at, value): (usize, &f64)| value - left - (right - left) * at as f64 / last as f64;
    let heights: Vec<_> = profile.iter().enumerate().map(ground).collect();
    // Each face has its own peak, since a wall may be darker than the inside.
    let downward: Vec<_> = heights[..=middle].iter().rev().copied().collect();
    let (below, lower_peak) = find_face(&downward, margin);
    let (above, upper_peak) = find_face(&heights[middle..], margin);
    let centres = cuts.clone().map(|cut| centre_of(cut) as f64);
    let centre = centres.sum::<f64>() / cuts.len() as f64 + (above - below) / 2.0;
    centre.is_finite().then(|| Reading {
        along: strip.step * (cuts.start + cuts.end) as f64 / 2.0,
        centre,
        half_height_width: below + above,
        area: heights[2..last - 1].iter().sum(),
        peak: lower_peak.midpoint(upper_peak),
    })
}

/// Where the heights fall to half their peak, in samples, and that peak. They run from the middle
/// `outward`, and the last `margin` of them lie outside the needle.
fn find_face(outward: &[f64], margin: usize) -> (f64, f64) {
    let inside = &outward[..outward.len() - margin + 1];
    let peak =
        inside.array_windows().map(|[a, b]| a.midpoint(*b)).fold(f64::NEG_INFINITY, f64::max);
    let near = &outward[..outward.len() - 1];
    let beyond = near.iter().rposition(|&height| height > peak / 2.0).unwrap_or(0);
    let share = (outward[beyond] - peak / 2.0) / (outward[beyond] - outward[beyond + 1]);
    (beyond as f64 + share.clamp(0.0, 1.0), peak)
}
