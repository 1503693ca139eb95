//! Following both faces of a needle through a strip, by dynamic programming.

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
    /// Of the needle that lies on the line, or just beside it.
    pub fn of(profile: &[Option<f64>], middle: usize) -> Option<Self> {
        let near = (middle - 2..=middle + 2).filter_map(|at| Some((at, profile[at]?)));
        let (peak, height) = near.max_by(|a, b| a.1.total_cmp(&b.1))?;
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

/// For each cut, the samples at which the needle begins and ends.
pub(super) fn follow(strip: &Strip, section: &Section) -> Vec<[usize; 2]> {
    let (count, samples) = (strip.cuts.len(), 2 * strip.middle + 1);
    let widest = ((1.5 * section.width) as usize + 2).min(samples - 3);
    let states = Vec::from_iter(
        (1..samples - 1).flat_map(|low| (1..=widest).map(move |width| [low, low + width])),
    );
    let index = |low: usize, high: usize| {
        (low >= 1 && low < samples - 1 && (low + 1..=low + widest).contains(&high))
            .then(|| (low - 1) * widest + high - low - 1)
    };
    let (mut totals, mut origins) = (vec![0.0; states.len()], Vec::new());
    for (number, cut) in strip.cuts.iter().enumerate() {
        // A dark speck is worth no more than a clear face, and a masked sample nothing.
        let rises: Vec<_> =
            rises(cut).map(|rise| rise.map_or(0.0, |rise| (rise / section.slope).tanh())).collect();
        // The line's ends are on the needle. Between them it may bend away.
        let share = (number as f64 + 0.5) / count as f64;
        let slack = 2.0
            + 0.3 * section.width
            + 0.16 * share * (1.0 - share) * strip.line.length() / strip.pitch;
        let best = |&[low, high]: &[usize; 2]| {
            let Some(fall) = rises.get(high - 1) else { return (f64::NEG_INFINITY, 0) };
            let aside = ((low + high) as f64 / 2.0 - strip.middle as f64) / slack;
            let score = rises[low - 1] - fall - 0.25 * aside.powi(2) * (1.0 + aside.powi(2));
            let mut best = (f64::NEG_INFINITY, 0);
            for (from_low, from_high) in
                (low - 1..=low + 1).flat_map(|a| (high - 1..=high + 1).map(move |b| (a, b)))
            {
                let Some(from) = index(from_low, from_high) else { continue };
                let total = totals[from] + score
                    - STEP_COST * (from_low.abs_diff(low) + from_high.abs_diff(high)) as f64;
                if total > best.0 {
                    best = (total, from);
                }
            }
            best
        };
        let (next, from): (Vec<f64>, Vec<usize>) = states.iter().map(best).unzip();
        totals = next;
        origins.push(from);
    }
    let mut state = (0..states.len()).max_by(|&a, &b| totals[a].total_cmp(&totals[b])).unwrap_or(0);
    let mut path = Vec::from_iter(origins.iter().rev().map(|from| {
        let here = state;
        state = from[here];
        states[here]
    }));
    path.reverse();
    path
}
